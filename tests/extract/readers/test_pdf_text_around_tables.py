"""Titles, frames and drawings that stand beside or right above one another."""

from drawn_pages import HEIGHT, pdf_of, set_of
from ruled_pages import Pages

from chipx.extract.pipeline import extract_bytes

CURRENTS = "Parameter|Symbol|Min|Typ|Max|Unit"


def test_a_frame_of_parts_is_not_read_across_the_text_beside_it():
    text = [(60, 120 + 14 * n, "Complementary silicon power transistors for amplifiers and switches") for n in range(6)]
    names = ("NPN", "QKP51A", "QKP51B", "PNP", "QKP52A", "QKP52B")
    framed = [(480, 120 + 14 * n, name, 9, "centre") for n, name in enumerate(names)]
    rows = (
        ("Parameter", "Symbol", "Min", "Typ", "Max", "Unit"),
        ("Saturation voltage", "VCE(sat)", "", "", "1.2", "V"),
        ("Collector cutoff current", "ICBO", "", "", "5", "uA"),
        ("DC current gain", "hFE", "25", "", "", ""),
    )
    pdf = pdf_of(
        [(60, 50, "QKP51A, QKP51B, QKP52A, QKP52B", 16), (60, 80, "Bipolar transistors"), *text, *framed],
        draw=lambda canvas: canvas.rect(440, HEIGHT - 200, 80, 95),
        rows=rows,
    )
    polarities = {s.part: [a.value for a in s.attributes if a.name == "polarity"] for s in extract_bytes(pdf, "q.pdf")}
    assert polarities == {"QKP51A": ["npn"], "QKP51B": ["npn"], "QKP52A": ["pnp"], "QKP52B": ["pnp"]}


def test_two_titles_side_by_side_are_no_header():
    left = [
        (60, 100, "Description", 11),
        *((60, 118 + 13 * n, "A charger for one cell, fed from a USB port") for n in range(3)),
    ]
    items = ("Input voltage: -0.3V to 8V", "Battery voltage: -0.3V to 7V", "Storage temperature: -65°C to 125°C")
    right = [(320, 100, "Absolute Maximum Ratings", 11), *((320, 118 + 13 * n, item) for n, item in enumerate(items))]
    found = set_of([(60, 50, "QC4356", 16), *left, *right])
    assert [row.max for row in found.parameters if row.section == "absolute_maximum"] == [8, 7, 125]


def test_a_line_for_one_part_is_not_the_end_of_the_caption_above():
    pages = Pages("QM7405, QM7408").title("Electrical Characteristics")
    for part, current in (("QM7405", "4"), ("QM7408", "6")):
        pages.lines("(IOUT = 0.5 A, CI = 0.33 uF, CO = 0.1 uF, unless otherwise specified)", f"For {part} (VIN = 14 V)")
        pages.grid(CURRENTS, f"Quiescent current|IQ||{current}|8|mA")
    assert {s.part: [row.typ for row in s.parameters] for s in pages.sets()} == {"QM7405": [0.004], "QM7408": [0.006]}


def test_a_dot_stands_for_pin_1():
    lines = {130: "VOUT||BP", 150: "5||4", 180: "|2|3", 200: "VIN|GND|EN", 225: "|SOT-23-5|"}
    words = [(60, 50, "QG9283", 16)]
    for y, line in lines.items():
        words += [(300 + 40 * n, y, text, 8, "centre") for n, text in enumerate(line.split("|")) if text]
    assert [pin.name for pin in set_of(words).packages[0].pins] == ["VIN", "GND", "EN", "BP", "VOUT"]


def test_a_part_beside_two_lines_of_limits_has_both():
    pages = Pages("QL1231-1.8, QL1231-3.3", (0, 110, 230, 290, 350, 410, 470)).title("Electrical Characteristics")
    pages.rule(6).row("Parameter", "Device", "Min", "Typ", "Max", "Unit").rule(6)
    for first, part, low in (("Output voltage", "QL1231-1.8", 1.7), ("", "QL1231-3.3", 3.2)):
        pages.row(first, part, f"{low + 0.05:.2f}", "", "", "V").row("", "", f"{low:.2f}", "", "", "V")
    sets = pages.rule(6).upright(*range(7)).sets()
    assert [[row.min for row in own.parameters] for own in sets] == [[1.75, 1.7], [3.25, 3.2]]


def test_a_part_on_a_bands_first_line_has_all_of_its_parameters():
    pages = Pages("QG76L00").title("Electrical Characteristics").rule(6).row(*CURRENTS.split("|")).rule(6)
    for part, volts, current in (("QG76L05A", "5", "3"), ("QG76L09A", "9", "4")):
        pages.row(part).row("Output voltage", "VO", "", volts, "", "V")
        pages.row("Quiescent current", "IQ", "", current, "", "mA").rule(6)
    found = {own.part: [row.typ for row in own.parameters] for own in pages.upright(*range(7)).sets()}
    assert found == {"QG76L05A": [5, 0.003], "QG76L09A": [9, 0.004]}


def test_a_part_holds_for_the_lines_under_its_own():
    pages = Pages("QN4172, QN4472", (0, 130, 190, 290, 350, 410)).title("Electrical Characteristics")
    pages.rule(5).row("Parameter", "Symbol", "Conditions", "Max", "Unit").rule(5).row("Forward voltage", "VF")
    pages.row(" QN4172", "", "IF = 10 mA", "0.9", "V").row(" QN4472", "", "IF = 5 mA", "0.7", "V")
    sets = pages.row("", "", "IF = 100 mA", "1.1", "V").rule(5).upright(*range(6)).sets()
    assert {own.part: [row.max for row in own.parameters] for own in sets} == {"QN4172": [0.9], "QN4472": [0.7, 1.1]}


def test_markings_under_the_parts_in_a_header_are_no_parts():
    pages = Pages("QTK310 THRU QTK320", (0, 170, 230, 300, 370, 420)).title("Maximum Ratings").rule(5)
    pages.row("Parameter", "Symbol", "QTK310", "QTK320", "Unit")
    for start, end in ((0, 170), (230, 370)):
        pages.canvas.line(50 + start, pages.y, 50 + end, pages.y)
    pages.row("Marking code", "", "T310", "T320").rule(5).row("Reverse voltage", "VRRM", "100", "200", "V").rule(5)
    sets = pages.row("Forward current", "IF", "3", "3", "A").rule(5).upright(*range(6)).sets()
    assert {own.part: own.parameters[0].max for own in sets} == {"QTK310": 100, "QTK320": 200}


def test_the_files_title_gives_way_to_the_list_of_parts():
    pages = Pages("Suppressor diodes", (0, 100, 200, 300)).title("Electrical Characteristics")
    pages.canvas.setTitle("DS19905")
    pages.grid("Part number|VBR min (V)|VBR max (V)", "QMAK10A|11.1|12.3", "QMAK12A|13.3|14.7", "QMAK15A|16.7|18.5")
    assert [own.part for own in pages.sets()] == ["QMAK10A", "QMAK12A", "QMAK15A"]
