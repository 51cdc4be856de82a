"""Bills as tools and people save them."""

import csv

import openpyxl
import pytest
from openpyxl.styles import Font

from chipx.compare.bom import read_bill
from chipx.compare.bom.designators import designators
from chipx.compare.bom.footprints import may_take, package_of
from chipx.compare.bom.part_numbers import named_in
from chipx.schema import ChipxError
from chipx.schema.naming import fold


@pytest.fixture
def read(tmp_path):
    def read(text, name="bill.csv", encoding="utf-8", **options):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return read_bill(tmp_path / name, **options)

    return read


def chips(bill):
    return [(" ".join(line.designators), line.part_number) for line in bill.lines if line.is_semiconductor]


SAME_BOARD = {
    "kicad": '"Reference","Qty","Value","Footprint"\n"Q1,Q2","2","XY2310","Lib:SOT-23"\n"R1","1","10k","Lib:R_0603"',
    "twice": "Singly:\nRef,Value\nQ1,XY2310\nQ2,XY2310\nR1,10k\n\nGrouped:\nRef,Value\nQ1 Q2,XY2310\nR1,10k",
    "kibom": "Component;Part;References;Value;Qty\n1;Q_NMOS;Q1 Q2;XY2310;2\n2;R;R1;10k;1\n\nComponent Count:;3",
    "eagle": "Qty;Value;Device;Package;Parts;MP;MPN\n2;MOSFET-N;MOSFET-N;SOT23;Q1, Q2;;XY2310\n1;10k;R-EU;R0603;R1;;",
    "partlist": "Partlist\n\nQty Value    Device   Parts\n2   XY2310   NMOS     Q1, Q2\n1   10k      R-EU     R1",
    "altium": "Name,Designator,Manufacturer Part Number 1,Manufacturer Part Number 2\nFET,Q1-Q2,XY2310,ZW77\n10k,R1,,",
    "orcad": "Board\nItem\tQuantity\tReference\tPart\n___\n\n1\t2\tQ1,\tXY2310\n\t\tQ2\n2\t1\tR1\t10k",
    "jlc": 'Comment,Designator,Footprint,LCSC Part #\nXY2310,"Q1,Q2",SOT-23,C20917\n10k,R1,0603,C25804',
    "sides": "Top Designator,Bottom Designator,Comment\nQ1,Q2,XY2310\n,R1,10k",
    "own_numbers": 'Part Number,Value,Ref Des\n100-0021,XY2310,"Q1,Q2"\n200-0007,10k,R1',
    "lcsc_numbers": 'Part Number,Value,Ref Des\nC20917,XY2310,"Q1,Q2"\nC25804,10k,R1',
    "chinese": "某板物料清单,,,\n序号,名称,规格型号,位号（Ref）\n1,场效应管,XY2310 SOT-23 30V/4A,Q1、Q2\n"
    "2,电阻,10K,R1\n合计,,,",
    "two_languages": "位号,型号,数量\nDesignator,Model,Qty\nQ1~Q2,XY2310,2\nR1,10k,1",
    "unquoted": "Designator,Value,Qty\nQ1,Q2,XY2310,2\nR1,10k,1",
    "inches": '"Ref","Value","Note"\n"Q1,Q2","XY2310","0.1" pitch"\n"R1","10k","1/8""',
    "unknown_titles": "Repère;Référence fabricant\nQ1 Q2;XY2310\nR1;10k",
    "no_header": '"Q1,Q2",XY2310\nR1,10k',
    "markdown": "# Pins\n|Name|Description|\n|-|-|\n|A0|in|\n\n|Ref|Part|\n|-|-|\n|Q1<br>Q2|[**XY2310**](a.pdf)|\n"
    "|R1|10k|",
    "html": "<table><tr><th>References</th><th>Value</th></tr><tr><td>Q1 Q2<td><a>XY2310</a><tr><td>R1<td>10k</table>",
    "xml": '<?xml version="1.0"?><export><components><comp ref="Q2"><value>XY2310</value></comp><comp ref="R1">'
    '<value>10k</value></comp><comp ref="Q1"><value>XY2310</value></comp></components></export>',
    "net": "(export (components (comp (ref Q1) (value FET) (fields (field (name MPN) XY2310)))"
    ' (comp (ref "R1") (value 10k)) (comp (ref "Q2") (value "FET") (fields (field (name "MPN") "XY2310")))))',
}


@pytest.mark.parametrize("tool", SAME_BOARD)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_each_tool_gives_the_same_board(read, tool, encoding):
    bill = read(SAME_BOARD[tool], encoding=encoding)
    assert chips(bill) == [("Q1 Q2", "XY2310")] and not bill.warnings
    assert [(line.designators, line.quantity) for line in bill.lines] == [(("Q1", "Q2"), 2), (("R1",), 1)]


def test_a_cart_has_no_designators_and_its_own_codes(read):
    bill = read(
        "Index,Quantity,Part Number,Manufacturer Part Number,Description\n"
        '1,"1,000",785-1-ND,XY2310,MOSFET N-CH 30V\n2,5,311-2-ND,AB12CD100,RES 100 OHM\n,,,,Subtotal'
    )
    assert chips(bill) == [("", "XY2310")] and [line.quantity for line in bill.lines] == [1000, 5]


@pytest.mark.parametrize(
    ("cell", "quantity", "wanted"),
    [
        ("R1-R3; R7", None, "R1 R2 R3 R7"),
        ("C08 - C10", 3, "C08 C09 C10"),
        ("U1-2", 1, "U1-2"),
        ("XY358-1, XY358-2", None, "XY358-1 XY358-2"),
        ("C  2,C  3", 2, "C2 C3"),
        ("U$3 C_IS1 R?", None, "U$3 C_IS1 R?"),
        ("REF**, -, #PWR01", None, ""),
        ("Serial label", 1, ""),
        ("+,-", 2, "+ -"),
    ],
)
def test_designators(cell, quantity, wanted):
    assert designators(cell, quantity) == wanted.split()


@pytest.mark.parametrize(
    ("cell", "code"),
    [
        ("XY34 40V/3A SMA", "XY34"), ("三端稳压IC XY9193-33", "XY9193-33"), ("XY1117 3.3 V (SOT-223)", "XY1117 3.3V"),
        ("XYZ 60A E6327", "XYZ 60A E6327"), ("9N9999(DNP)", "9N9999"), ("99N06", "99N06"), ("XY16LD,315", "XY16LD,315"),
        ("SMAX5.0A", "SMAX5.0A"), ("IC-XY2102", "XY2102"), ("Regulator_Linear:XY7805", "XY7805"), ("9926A", "9926A"),
        ("78M99", "78M99"), ("MIC9905", "MIC9905"), ("保护IC,XY01A,SOT23-6", "XY01A"), ("XY80 J3(BIN:2-3)", "XY80 J3"),
        ("XY4050 hex buffer", "XY4050"), ("XY4050BE (ACME)", "XY4050BE"), ("XY2596 adj", "XY2596 adj"),
        *((cell, None) for cell in ("4k7", "4n7", "100 nF 50V", "D_Zener", "5V1", "SOT-23", "0603", "LED0805", "Res3")),
    ],
)  # fmt: skip
def test_the_part_number_in_a_cell(cell, code):
    named = named_in(cell)
    assert (named and named.code) == code


@pytest.mark.parametrize(
    ("footprint", "package"),
    [
        ("Package_TO_SOT_SMD:SOT-23-5_HandSoldering", "SOT-23-5"), ("Diode_SMD:D_SOD-123", "SOD-123"),
        ("SOIC-8_3.9x4.9mm_P1.27mm", "SOP-8"), ("SOT-223-3_TabPin2", "SOT-223"), ("SOT23_6", "SOT-23-6"),
        ("SOT-23-3_L2.9-W1.3-P1.90-LS2.4-BR", "SOT-23"), ("SOT95P280X145-6N", "SOT-23-6"), ("DIOM5227X270N", "SMA"),
        ("TO-252-2_L6.6-W6.1", "TO-252"), ("SOT65P280X145-8N", None), ("SMA(DO-214AC)", "SMA"), ("603", None),
    ],
)  # fmt: skip
def test_the_package_of_a_footprint(footprint, package):
    assert package_of(footprint) == package


def test_a_footprint_takes_like_packages():
    assert may_take("SOT-23-6", "TSOT-23-6") and may_take("QFN-17", "VQFN-16") and may_take("SMA", "DO-214AC")
    assert (
        not may_take("SOT-23", "SOT-23-5") and not may_take("SOD-123", "SOD-323") and not may_take("QFN-20", "QFN-16")
    )


def test_letters_of_designators_mislead(read):
    rows = [
        "Q1,8MHz,Crystal_HC49",
        "U3,LED,LED_0805",
        "T1,XY547,TO-92",
        "B1,XY10S,SOP-4",
        "IC1,4040,DIP-16",
        "D1,D_Zener,",
    ]
    assert chips(read("\n".join(["Ref,Value,Footprint", *rows]))) == [
        ("T1", "XY547"),
        ("B1", "XY10S"),
        ("IC1", "4040"),
        ("D1", None),
    ]


def test_parts_that_are_left_off(read):
    rows = ["Q1,XY10,1,DNP,", "Q2,XY10/NC,1,,", "Q3,XY10,0,,", "Q4,XY10,1,,不贴", "Q5,NC9XY,1,no,", "C1,100 nF,1,,"]
    bill = read("\n".join(["Ref,Value,Qty,DNP,备注", *rows, "Not fitted", "Q6,XY10,1,,"]))
    assert [line.designators[0] for line in bill.lines if line.populated] == ["Q5", "C1"]
    assert bill.lines[1].part_number == "XY10"


def test_rival_columns_are_named_and_can_be_chosen(read):
    text = "Ref,MPN,Mfr Part Number\nQ1,XY2310,ZW3410\nQ2,,XY2310"
    bill = read(text)
    assert "'Mfr Part Number' and 'MPN'" in bill.warnings[0] and "--column" in bill.warnings[0]
    assert [bool(line.rivals) for line in bill.lines] == [True, False]
    for column in ("mpn", "2"):
        chosen = read(text, column=column)
        assert chosen.lines[0].part_number == "XY2310" and not chosen.warnings
    assert chips(read("Thing,Cost\nXY2310,1", column="Thing")) == [("", "XY2310")]
    with pytest.raises(ChipxError, match="choose from Ref, MPN"):
        read(text, column="Code")


def test_a_workbook_with_merged_struck_and_hidden_cells(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Board"], ["Ref", "Part"], ["Q1", "XY2310"], ["Q2"], ["D1", 4007], ["Q3", "ZW3410"]):
        book.active.append(row)
    book.active.merge_cells("B3:B4")
    book.active["A6"].font = book.active["B6"].font = Font(strike=True)
    book.copy_worksheet(book.active).sheet_state = "hidden"
    book.save(tmp_path / "bill.xlsx")
    bill = read_bill(tmp_path / "bill.xlsx")
    assert chips(bill) == [("Q1", "XY2310"), ("Q2", "XY2310"), ("D1", "4007"), ("Q3", "ZW3410")]
    assert [line.populated for line in bill.lines] == [True, True, True, False] and "hidden" in bill.warnings[0]


def symbol(reference, value, more=""):
    fields = f'(property "Reference" "{reference}") (property "Value" "{value}")'
    return f'(symbol (lib_id "a:b") (uuid "s{value}") {fields} {more})'


def sheet(uuid, file, more=""):
    return f'(sheet (uuid "{uuid}") (property "Sheetfile" "{file}") {more})'


def test_a_schematic_with_a_sheet_placed_twice(read, tmp_path):
    places = '(instances (project "p" (path "/root/a" (reference "Q1")) (path "/root/b" (reference "Q2"))))'
    (tmp_path / "leg.kicad_sch").write_text(f"(kicad_sch {symbol('Q1', 'XY2310', places)})", encoding="utf-8")
    own = [symbol("U1", "XY358"), symbol("U1", "XY358"), symbol("#PWR01", "GND"), symbol("U2", "XY99", "(dnp yes)")]
    own += [sheet("a", "leg.kicad_sch"), sheet("b", "leg.kicad_sch"), sheet("c", "gone.kicad_sch")]
    bill = read(f'(kicad_sch (uuid "root") (lib_symbols {symbol("U", "XY1")}) {" ".join(own)})', "top.kicad_sch")
    assert chips(bill) == [("Q1 Q2", "XY2310"), ("U1", "XY358"), ("U2", "XY99")]
    assert not bill.lines[2].populated and "gone.kicad_sch is missing" in bill.warnings[0]
    listed = '(symbol_instances (path "/a/sXY2310" (reference "Q7")))'
    assert chips(read(f"(kicad_sch {sheet('a', 'leg.kicad_sch')} {listed})", "six.kicad_sch")) == [("Q7", "XY2310")]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "is empty"), ("%PDF-1.4", "a PDF"), ("Ref,Value\n", "no lines"), ("just,some\nwords,here", "--column"),
        ('Ref,Value\nQ1,"XY\nQ2,ZW', "line 2"), ("(kicad_sch (symbol", "cut short"), ("<export><comp", "cut short"),
        (f"(kicad_sch {sheet('a', 'bill.csv.kicad_sch')})", "contains itself"), ("PK\x03\x04junk", "damaged"),
    ],
)  # fmt: skip
def test_what_is_no_bill_says_why(read, text, said):
    with pytest.raises(ChipxError, match=f"bill.csv.*{said}"):
        read(text, "bill.csv.kicad_sch")


def test_real_bills(bench):
    def labels(name):
        return list(csv.DictReader((bench / "boms" / name).read_text(encoding="utf-8").splitlines(), delimiter="\t"))

    bills = {row["file"]: read_bill(bench / "boms/files" / row["file"]).lines for row in labels("sources.tsv")}
    for row in (row for row in labels("sources.tsv") if row["placements"]):
        assert sum(len(line.designators) for line in bills[row["file"]]) == int(row["placements"]), row["file"]
    for row in labels("lines.tsv"):
        own = (line for line in bills[row["file"]] if row["designator"] in ("", *line.designators))
        assert {fold(line.part_number or "") for line in own if line.is_semiconductor} & {
            *map(fold, row["part"].split("|"))
        }, row
