import io
import json
import random
import shlex
import shutil
from dataclasses import replace

import openpyxl
import pytest
from in_process import run
from shelves import fet, part, resistance

from chipx.compare import alternates, second_sources
from chipx.export.report import render
from chipx.schema import save
from support import ROOT

BOARD = ROOT / "examples" / "board"


@pytest.fixture
def source(tmp_path):
    def source(library, *rows, header="Designator,MPN,Footprint,Manufacturer,Value", **options):
        (tmp_path / "bill.csv").write_text("\n".join((header, *rows)), encoding="utf-8")
        return second_sources(tmp_path / "bill.csv", library, **options)

    return source


def names(line):
    return [one.candidate.part for one in line.alternates]


def test_other_makers_come_first_and_only_they_are_second_sources(source):
    own = [fet("XY10"), fet("XY11", maker="Acme Semiconductor"), fet("XY12", volts=10, maker="Weak")]
    others = [fet("ZW20", volts=40, maker="Zed"), fet("ZW21", volts=25, maker="Zed"), fet("ZW22", polarity="p_channel")]
    (line,) = source([*own, *others], "Q1,XY10-TR").lines
    assert (line.part, line.supply, names(line)) == ("XY10", "second_source", ["ZW20", "XY11", "ZW21"])
    assert source(own, "Q1,XY10").lines[0].supply == "no_second_source"


def test_a_feature_that_bites_is_no_second_source(source):
    library = [fet("XY10", automotive="yes"), fet("ZW20", maker="Zed")]
    assert [line.supply for line in source(library, "Q1,XY10", "Q2,ZW20").lines] == [
        "no_second_source",
        "second_source",
    ]


def test_the_shortlist_has_the_answers_of_the_whole_ranking(source):
    chance = random.Random(1)
    library = [
        fet(
            f"XY{number}", chance.choice((20, 30, 60, 100)), chance.choice((2, 3, 5, 8)),
            [resistance(gate, (0.02 + 0.1 / gate) * size) for gate in chance.sample((1.8, 2.5, 4.5, 10), 2)],
            packages=(chance.choice(("SOT-23", "SOT-323", "SOT-523")),), maker=f"Maker {number:03}",
            polarity=chance.choice(("n_channel", "p_channel")),
        )
        for number in range(100, 220) for size in [chance.choice((1, 2, 4))]
    ]  # fmt: skip
    result = source(library, *(f"Q1,{own.part}" for own in library[:25]), top=1)
    assert 0 < result.counts["second_source"] < 25
    for own, line in zip(library, result.lines, strict=False):
        ranking, (best,) = alternates(own, library), line.alternates
        assert (best.candidate.fit, best.candidate.electrical) == (ranking[0].fit, ranking[0].electrical)
        assert best.candidate in ranking


def test_the_maker_or_the_footprint_picks_one_of_several_datasheets(source):
    library = [fet("XY10"), fet("XY10", maker="Texas Instruments", packages=("SOT-223",))]
    lines = source(library, "Q1,XY10", "Q2,XY10,,TI", "Q3,XY10,SOT23", "Q4,XY10@acme").lines
    assert (lines[0].status, lines[0].choices) == ("ambiguous", ("XY10@Acme", "XY10@Texas"))
    assert [line.reference.name for line in lines[1:]] == ["XY10@Texas", "XY10@Acme", "XY10@Acme"]


def test_of_one_makers_revisions_the_latest_is_taken_and_told(source):
    sets = [fet("XY10", sheet=revision) for revision in ("1.10", "1.9")]
    (line,) = source([replace(s, source=replace(s.source, revision=s.source.file[:-4])) for s in sets], "Q1,XY10").lines
    assert line.reference.parameter_set.source.revision == "1.10" and line.findings[0].code == "several_datasheets"


def test_a_near_name_or_a_family_is_never_taken(source):
    library = [fet("XY540"), fet("XY47A", sheet="xy47"), fet("XY47B", sheet="xy47"), part("XY117", "linear_regulator")]
    lines = source(library, "Q1,XY540N", "Q2,XY47", "U1,XY117 1.2V", "Q3,XY540 J3Y", "Q4,XY540 30V", "R1,XY540").lines
    assert [line.status for line in lines] == [
        "no_datasheet",
        "ambiguous",
        "no_datasheet",
        "matched",
        "matched",
        "passive",
    ]
    assert lines[0].choices[0] == "XY540" and lines[1].choices == ("XY47A", "XY47B")


def test_the_footprint_says_which_package_is_compared(source):
    library = [fet("XY10", packages=("SOT-23", "SOT-323")), fet("ZW20", maker="Zed")]
    lines = source(library, "Q1,XY10,Lib:SOT-23", "Q2,XY10,SOT-323_SC-70").lines
    assert [line.alternates[0].candidate.fit for line in lines] == ["same", "differs"]


def test_findings(source):
    library = [fet("XY10"), fet("ZW20", packages=())]
    rows = "Q1,XY10,SOT-223", "Q2,XY10,,,ZW20", "Q3,XY10,,Zed", "Q4,ZW20,SOT-223", "Q5,XY10,TSOT-23,ACME,XY10"
    found = [[finding.code for finding in line.findings] for line in source(library, *rows).lines]
    assert found == [["footprint_differs"], ["value_differs"], ["maker_differs"], [], []]


def test_the_users_text_stays_text_and_alternates_lead_to_comparisons(source):
    library = [fet("XY10"), fet("ZW20", maker="Zed")]
    result = source(library, "Q1,XY10,=1+1,0603", "U1,<b>QV9</b>,\x1b[2J,", header="Ref,MPN,Note,Bin")
    book = openpyxl.load_workbook(io.BytesIO(render(result, "xlsx")))
    assert [cell.value for cell in book.worksheets[0][2]] == ["With a second source", 1]
    cells = book["Bill"][2]
    assert [(cell.value, cell.data_type) for cell in cells[:4]] == [
        (own, "s") for own in ("Q1", "XY10", "=1+1", "0603")
    ]
    sheet, row = cells[8].hyperlink.location.split("!A")
    assert cells[8].value == book[sheet.strip("'")][int(row)][1].value == "ZW20"
    page = render(result, "html").decode()
    assert "<b>QV9" not in page and 'href="#pair-0-0"' in page and 'id="pair-0-0"' in page
    assert "'=1+1" in render(result, "csv").decode() and b"<b>" not in render(result, "markdown")
    assert list(result.to_dataframe().alternates) == [["ZW20"], []]


def test_fail_on_and_the_printed_comparison(tmp_path):
    for own in (fet("XY10", packages=("SOT-23", "SOT-323")), fet("ZW20", maker="Zed")):
        save(own, tmp_path / "my sets" / f"{own.part}.json")

    def bom(row, *options):
        (tmp_path / "bill.csv").write_text(f"Ref,MPN,Footprint,DNP\n{row}\nU9,QV1234,,yes", encoding="utf-8")
        return run("bom", tmp_path / "bill.csv", "--library", tmp_path / "my sets", *options)

    faults = "no_second_source", "no_datasheet", "error"
    for row, statuses in (
        ("Q1,XY10,SOT-23", [0, 0, 0]),
        ("Q1,XY10,SOT-323", [1, 0, 0]),
        ("Q1,XY99", [1, 1, 0]),
        ("Q1,XY10,SMA", [1, 0, 1]),
    ):
        assert [bom(row, "--fail-on", fault).status for fault in faults] == statuses
    (command,) = (line for line in bom("Q1,XY10,SOT-323").stdout.splitlines() if "chipx compare" in line)
    assert json.loads(run(*shlex.split(command)[1:], "--format", "json").stdout)["candidates"][0]["fit"] == "differs"


def test_a_library_of_datasheets(tmp_path):
    folder = shutil.copytree(BOARD, tmp_path / "board")
    (folder / "broken.pdf").write_bytes(b"%PDF-1.4 nothing")
    run("extract", folder / "datasheets" / "XY140.md", "-o", folder / "sets")
    command = "bom", folder / "board.csv", "--library", folder
    assert run(*command, "-o", folder / "report.html", "--lang", "zh").status == 0
    done = run(*command, "--format", "json")
    assert "to 7 datasheets" in done.stderr and "broken.pdf" in done.stderr and "report.html" not in done.stderr
    lines = {line["designators"][0]: line for line in json.loads(done.stdout)["lines"]}
    assert [(lines[own]["status"], lines[own]["part"]) for own in ("D1", "Q1", "Q3", "R1")] == [
        ("matched", "XY140"), ("matched", "XY2310"), ("no_datasheet", None), ("passive", None),
    ]  # fmt: skip
    assert (lines["U1"]["part"], lines["U1"]["alternates"][0]["fit"]) == ("XY6033", "same")
    assert lines["Q1"]["alternates"][0]["part"] == "ZW3410" and not lines["Q4"]["populated"]
    assert "is also an input" in run(*command, "-o", folder / "datasheets" / "ZW3410.md").stderr


def test_an_alternate_must_fit_the_footprint_even_where_the_part_does_not(source):
    library = [fet("XY10"), fet("ZW20", maker="Zed")]
    right, wrong = source(library, "Q1,XY10,SOT-23", "Q2,XY10,TO-252").lines
    assert (right.supply, wrong.supply) == ("second_source", "no_second_source")
    assert wrong.alternates[0].candidate.fit == "differs"


def test_a_written_report_does_not_name_its_authors_folders(tmp_path):
    run("bom", BOARD / "board.csv", "--library", BOARD / "datasheets", "-o", tmp_path / "a.html")
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "--library datasheets" in page and ROOT.as_posix() not in page
