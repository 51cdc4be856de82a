import pytest
from drawn_pages import set_of

from chipx.schema.model import Origin
from datasheets import ANCHOR, characteristics, read, read_all, table

TITLE = (60, 60, "XY100", 20)
CHIP = ["VIN", "GND", "EN", "SS", "FB", "SW"]


def names(found):
    return {p.name: " ".join(pin.name for pin in p.pins) for p in found.packages if p.pins}


def legend(x, y, *own, mark="{}. {}"):
    return [(x, y + 11 * index, mark.format(index + 1, name)) for index, name in enumerate(own)]


def outline(x, y, own):
    """Two sides, numbered anticlockwise from the top left, with the names outside."""
    half, words = len(own) // 2, []
    for row in range(half):
        words += [(x - 14, y + 16 * row, own[row], 8, "right"), (x, y + 16 * row, str(row + 1), 8)]
        words += [(x + 50, y + 16 * row, str(len(own) - row), 8), (x + 68, y + 16 * row, own[-1 - row], 8)]
    return words


@pytest.mark.parametrize("mark", ["{}. {}", "{}.{}", "({}) {}", "{}: {}", "{} - {}", "{} {}", "Pin {} = {}"])
def test_a_legend_in_a_column(mark):
    found = set_of([TITLE, (300, 180, "TO-220"), *legend(300, 200, "Gate", "Drain", "Source", mark=mark)])
    (package,) = found.packages
    assert (package.name, package.origin, package.needs_review) == ("TO-220", Origin.DRAWING, False)
    assert [pin.role for pin in package.pins] == ["gate", "drain", "source"]


def test_a_numbered_heading_below_a_legend_is_no_pin():
    words = [(300, 180, "SOT-23"), *legend(300, 200, "B", "E", "C", mark="{} {}"), (200, 300, "4. Marking")]
    assert names(set_of([TITLE, *words])) == {"SOT-23": "B E C"}


def test_a_letterspaced_legend():
    found = set_of([TITLE, (300, 180, "TO-220"), *legend(300, 200, "G A T E", "D R A IN", "S O U R C E")])
    assert names(found) == {"TO-220": "GATE DRAIN SOURCE"}


def test_a_legend_on_one_line():
    found = set_of([TITLE, (300, 180, "TO-92"), (280, 200, "1. Collector  2. Base  3. Emitter")])
    assert names(found) == {"TO-92": "Collector Base Emitter"}


def test_a_legend_with_several_numbers_for_a_name():
    lines = [(300, 200, "1,2,3: Source"), (300, 212, "4: Gate"), (300, 224, "5,6,7,8: Drain")]
    assert names(set_of([TITLE, (300, 180, "SO-8"), *lines]))["SOP-8"].split()[2:5] == ["Source", "Gate", "Drain"]


def test_a_symbols_numbered_terminals():
    symbol = [(340, 200, "C(2)"), (290, 240, "B(3)"), (340, 280, "E(1)")]
    assert names(set_of([TITLE, (320, 170, "TO-126"), *symbol])) == {"TO-126": "E C B"}


def test_outlines_side_by_side_keep_their_own_sides_and_captions():
    other = ["SW", "GND", "FB", "EN", "VIN", "BST"]
    captions = [(155, 180, "SOT-23-6"), (315, 180, "DFN2x2-6")]
    found = set_of([TITLE, *captions, *outline(150, 200, CHIP), *outline(310, 200, other)])
    assert names(found) == {"SOT-23-6": " ".join(CHIP), "DFN2x2-6": " ".join(other)}


def test_the_evidence_covers_the_drawing():
    (package,) = set_of([TITLE, (155, 180, "SOT-23-6"), *outline(150, 200, CHIP)]).packages
    x0, top, x1, bottom = package.evidence.box
    assert 80 < x0 < 118
    assert 140 < top < 172
    assert 232 < x1 < 280
    assert 234 < bottom < 280


def test_a_name_under_an_overbar():
    found = set_of([TITLE, (155, 180, "SOT-23-6"), *outline(150, 200, CHIP)], lines=[(125, 224.5, 136, 224.5)])
    assert names(found) == {"SOT-23-6": "VIN GND /EN SS FB SW"}


def test_an_outline_with_a_side_that_has_no_names_gives_no_pinout():
    words = [word for word in outline(150, 200, CHIP) if word[2] not in CHIP[3:]]
    assert names(set_of([TITLE, *words])) == {}


def test_a_name_over_two_lines_is_flagged():
    (package,) = set_of(
        [TITLE, (155, 180, "SOT-23-6"), *outline(150, 200, CHIP), (136, 208, "Power", 8, "right")]
    ).packages
    assert [doubt.message for doubt in package.doubts] == ["some names run over two lines, of which one was read"]


def test_numbered_features_are_no_legend():
    assert names(set_of([TITLE, *legend(300, 200, "Low noise", "Fast", "Small")])) == {}


def test_two_legends_for_one_package_are_flagged():
    legends = [*legend(200, 200, "Ground", "VOUT", "VIN"), *legend(330, 200, "VIN", "Ground", "VOUT")]
    found = set_of([TITLE, (260, 180, "SOT-89"), *legends])
    assert [package.needs_review for package in found.packages] == [True, True]


def test_a_legend_that_could_be_of_two_packages_is_flagged():
    found = set_of([TITLE, (60, 100, "In TO-92 and SOT-23"), *legend(400, 450, "Base", "Emitter", "Collector")])
    assert {p.name: p.needs_review for p in found.packages} == {"TO-92": True, "SOT-23": True}


def test_of_an_outlines_styles_the_front_page_picks_one():
    styles = [(100, 189, "STYLE 1:"), *legend(110, 200, "BASE", "COLLECTOR", "EMITTER")]
    styles += [(250, 189, "STYLE 2:"), *legend(260, 200, "BASE", "EMITTER", "COLLECTOR")]
    found = set_of([TITLE, (400, 200, "TO-220"), (400, 212, "STYLE 2")], [(250, 60, "TO-220"), *styles])
    assert names(found) == {"TO-220": "BASE EMITTER COLLECTOR"}


def of_text(text):
    return read(f"# XY100\n\n{text}{characteristics(ANCHOR)}")


def test_a_legend_in_converted_text():
    assert names(of_text("SOT-23\n\n1. Gate\n2. Source\n3. Drain\n\n")) == {"SOT-23": "Gate Source Drain"}


@pytest.mark.parametrize("form", ["{} (Pin {}): what it does.", "{}（引脚 {}）：说明。"])
def test_a_paragraph_for_each_pin(form):
    text = "".join(form.format(name, index + 1) + "\n\n" for index, name in enumerate(CHIP))
    assert names(of_text(f"In SOT-23-6.\n\n{text}")) == {"SOT-23-6": " ".join(CHIP)}


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (("Pin|Name|Pin|Name", "1|VIN|3|EN", "2|GND|4|SW"), {None: "VIN GND EN SW"}),
        (("Pin|Description", "1|base", "2|emitter", "3|collector"), {None: "base emitter collector"}),
        (("Pin|XY100|Function", "1|VIN|a", "2|GND|b", "3|OUT|c"), {None: "VIN GND OUT"}),
        (("XY100|Pin name|Function", "1|VIN|a", "2|GND|b", "3|OUT|c"), {None: "VIN GND OUT"}),
        (("Package|1|2|3", "TO-92|E|B|C", "SOT-23|B|E|C"), {"TO-92": "E B C", "SOT-23": "B E C"}),
    ],
)
def test_forms_of_pin_table(rows, expected):
    assert names(of_text(table(*rows))) == expected


def test_a_table_that_leaves_pins_out_is_flagged():
    (package,) = of_text("SOT-23-5\n\n" + table("Name|SOT-23-5", "VIN|1", "GND|2", "EN|3", "OUT|5")).packages
    assert [doubt.message for doubt in package.doubts] == ["nothing was read for pin 4"]


def test_a_legend_out_of_order_under_a_caption_that_begins_with_a_number():
    lines = [(300, 180, "8-DIP"), (280, 200, "1. Cathode 2.3.4.5.7. NC"), (280, 211, "8. Ref 6. Anode")]
    assert names(set_of([TITLE, *lines])) == {"DIP-8": "Cathode NC NC NC NC Anode NC Ref"}


def test_a_legend_that_counts_upward_with_signs_and_several_words():
    lines = legend(300, 200, "Output", "VCC-", "Non-inverting input", "Inverting input", "VCC+")
    found = set_of([TITLE, (300, 170, "SOT-23-5"), *((x, 440 - y, text) for x, y, text in lines)])
    assert [pin.name for pin in found.packages[0].pins][1:3] == ["VCC-", "Non-inverting input"]


def test_one_legend_serves_the_packages_beside_it_whose_leads_stand_alike():
    captions = [(300, 100, "TO-92"), (300, 140, "TO-220"), (300, 180, "D-PAK")]
    found = set_of([TITLE, *captions, (280, 200, "1. Input 2. GND 3. Output")])
    assert names(found) == {"DPAK": "Input GND Output", "TO-220": "Input GND Output"}
    assert not any(package.needs_review for package in found.packages)


@pytest.mark.parametrize(("part", "expected"), [("XY100", "B E C"), ("XY100R", None)])
def test_a_reversed_pinout_is_not_the_plain_parts(part, expected):
    words = [(200, 188, "Standard"), *legend(200, 200, *"BEC"), (300, 188, "Reverse"), *legend(300, 200, *"EBC")]
    found = set_of([(60, 60, part, 20), (250, 160, "SOT-23"), *words])
    sure = [" ".join(pin.name for pin in package.pins) for package in found.packages if not package.needs_review]
    assert sure == ([expected] if expected else [])


def test_bands_in_a_pin_table():
    rows = (
        "Pin|Description",
        "SOT23|",
        "1|base",
        "2|emitter",
        "3|collector",
        "TO-92|",
        "1|emitter",
        "2|base",
        "3|collector",
    )
    assert names(of_text(table(*rows))) == {"SOT-23": "base emitter collector", "TO-92": "emitter base collector"}


def test_a_second_table_for_one_package_is_not_given_to_another():
    tables = [f"Type {n} (SOT-23)\n\n" + table("Pin|Name", "1|OUT", "2|GND", f"3|{n}") for n in ("LX", "EXT")]
    found = of_text("In SOT-23 and SOT-89.\n\n" + "\n".join(tables))
    assert [(p.name, p.needs_review) for p in found.packages if p.pins] == [("SOT-23", True)] * 2


def test_columns_that_are_headed_by_parts_take_those_parts_packages():
    codes = table("Package|Pitch|Code", "QFN10|0.4 mm|XY100Q", "MSOP10|0.5 mm|XY100E")
    pins = table("XY100E|XY100Q|Pin name", "1|2|VCC", "2|1|GND", "3~10|3~10|D0~D7")
    found = names(of_text(f"In QFN10 and MSOP10.\n\n{codes}\nPins\n\n{pins}"))
    assert {name: own[:13] for name, own in found.items()} == {"MSOP-10": "VCC GND D0 D1", "QFN-10": "GND VCC D0 D1"}


def test_a_pin_with_two_names_is_flagged():
    (package,) = of_text("SOT-23\n\n" + table("Pin|Name", "1|VIN", "2|GND", "3|OUT", "3|EN")).packages
    assert [doubt.message for doubt in package.doubts] == ["the table names pin 3 both OUT and EN"]


@pytest.mark.parametrize(("part", "name"), [("XY100-3.3", "BYP"), ("XY100-ADJ", "ADJ")])
def test_a_pin_that_differs_between_fixed_and_adjustable_versions(part, name):
    pins = table("Pin|Name", "1|IN", "2|GND", "3|EN", "4 (fixed)|BYP", "4 (adj.)|ADJ", "5|OUT")
    (package,) = read(f"# {part}\n\nSOT-23-5\n\n{pins}{characteristics(ANCHOR)}").packages
    assert (package.pins[3].name, package.needs_review) == (name, False)


def test_a_regulators_pins_by_their_initials():
    assert names(of_text(table("Package|1|2|3", "SOT-223|G|O|I"))) == {"SOT-223": "GND OUT IN"}


def test_another_products_package_is_not_listed():
    found = of_text("In DO-219AB.\n\nFootprint compatible with SMA\n\nSolder dip 260 °C\n\n")
    assert [package.name for package in found.packages] == ["DO-219AB"]


def test_each_part_of_a_family_has_its_own_column_of_pins_and_its_own_package():
    rows = ("Pin XY101|Pin XY102|Name", "1|1|VDD", "2|3|GND", "3~6|5~8|D0~D3", "-|2|EN", "-|4|CS")
    sets = read_all(f"# XY101/XY102\n\nIn 6-pin SOT23 and 8-pin SOT23.\n\n{table(*rows)}{characteristics(ANCHOR)}")
    assert {s.part: [(p.name, p.needs_review) for p in s.packages] for s in sets} == {
        "XY101": [("SOT-23-6", False)],
        "XY102": [("SOT-23-8", False)],
    }


def test_a_legend_midway_between_two_captions_is_flagged():
    found = set_of(
        [TITLE, (300, 180, "SOT-89"), *legend(300, 200, "Base", "Emitter", "Collector"), (300, 243, "TO-92")]
    )
    assert [package.needs_review for package in found.packages if package.pins] == [True]


def test_a_barred_name_that_is_a_picture_is_known_by_its_description():
    names_in_text = ["VCC", "GND", "BAT", "PROG"]
    text = "".join(f"{name}（引脚 {index + 1}）：说明。\n\n" for index, name in enumerate(names_in_text))
    text += "（引脚 5）：充电完成时拉低。\n\n（引脚 6）：充电状态输出。\n\n"
    assert names(of_text(f"In SOT-23-6.\n\n{text}")) == {"SOT-23-6": "VCC GND BAT PROG STDBY CHRG"}


def test_a_legend_in_one_cell():
    box = "<table><tr><td>Pin</td><td>Outline</td></tr><tr><td>Pin1 cathode<br>Pin2 anode</td><td>1 2</td></tr></table>"
    assert list(names(of_text(f"In SMA.\n\n{box}\n\n")).values()) == ["cathode anode"]


def test_a_ground_pin_may_be_named_with_its_pad():
    pins = table("Pin|Name", "1|VIN", "2|GND, Exposed Pad", "3|EN")
    assert of_text(pins).packages[0].pins[1].role == "ground"


def test_a_bare_number_beside_fixed_versions_has_the_adjustable_pinout():
    pins = table("Pin|Name", "1 (fixed)|GND", "1 (adj.)|ADJ", "2|OUT", "3|IN")
    rows = "Reference voltage|VREF|XY184|1.2|1.25|1.3|V", "Output voltage|VOUT|XY184-3.3|3.2|3.3|3.4|V"
    sets = read_all(f"# XY184 linear regulator\n\nTO-220\n\n{pins}{characteristics(*rows)}")
    assert {own.part: list(names(own).values()) for own in sets} == {
        "XY184": ["ADJ OUT IN"],
        "XY184-3.3": ["GND OUT IN"],
    }
