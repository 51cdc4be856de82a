"""Captions, type and notations that would give a right number a wrong meaning."""

import pytest
from ruled_pages import STORAGE, Pages, led

from chipx.extract.notation.quantity import parse_cell
from datasheets import characteristics, doubts, read, read_all, table

TITLE = "# XY710 amplifier\n\n"
LIMITED, TYPICAL = "Offset voltage|VOS|||1|4|mV", "Bandwidth|GBW|||2||MHz"


@pytest.mark.parametrize(
    ("caption", "limits"),
    [
        ("TA = -40°C to 85°C. Typical values are at TA = 25°C.", (-40, 85)),
        ("Limits hold over the operating temperature range; typical values at 25°C", None),
        ("TA = TMIN to TMAX, typical values are at TA = 25°C", None),
        ("TA = 25°C; typical values are at 25°C and 5 V", (25, 25)),
    ],
)
def test_a_temperature_of_the_typical_values_is_not_that_of_the_limits(caption, limits):
    text = characteristics(LIMITED, TYPICAL).replace("\n\n", f"\n\n{caption}\n\n", 1)
    limited, _ = read(TITLE + text).parameters
    assert limited.temperature == limits


def test_bold_limits_hold_over_the_whole_range():
    title = "Electrical characteristics (TJ = 25°C; boldface limits apply over -40°C to 125°C)"
    page = Pages("XY710").title(title).rule(6).row("Parameter", "Symbol", "Min", "Typ", "Max", "Unit").rule(6)
    page.canvas.setFont("Helvetica-Bold", 9)
    page.canvas.drawString(page.x + page.columns[4] + 3, page.y - 10, "4")
    page.row("Offset voltage", "VOS", "", "1", "", "mV").rule(6).row("Supply current", "IQ", "", "1", "2", "mA").rule(6)
    assert [p.temperature for p in page.upright(*range(7)).entries()] == [(-40, 125), (25, 25)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("5 000", {"value": 5000}),
        ("- 55 ---- +125", {"min": -55, "max": 125}),
        ("Minimum 400", {"min": 400}),
        ("+36 or ±18", {"value": 36}),
    ],
)
def test_notations(text, expected):
    assert {bound: term.number for bound, term in parse_cell(text).terms} == expected


def test_a_share_of_the_supply_is_no_voltage():
    _, row = read(TITLE + characteristics(TYPICAL, "Logic high|VH||0.75 (V+)|||V")).parameters
    assert (row.min, row.expressions.min, doubts(row)) == (None, "0.75 (V+)", [])


def test_a_heading_that_ends_the_page_before():
    page = Pages().at(50, 90).title("Absolute maximum ratings").turn()
    found = page.grid("Parameter|Symbol|Min|Max|Unit", "Supply|VDD|-0.3|6|V", "Input|VI|-0.3|5|V").entries()
    assert {p.section for p in found} == {"absolute_maximum"}


def test_the_test_column_of_a_zener_table_is_a_condition():
    lines = ("XY4728|3.3|100|1", "XY4729|3.6|90|1", "XY4730|3.9|50|2")
    rows = table("Type|Zener voltage VZ (V)|Reverse current IR at VR (uA)|Reverse current IR at VR (V)", *lines)
    *_, last = read_all("# XY4728 thru XY4730\n\n## Electrical characteristics\n\n" + rows)
    assert [(p.unit, p.conditions) for p in last.parameters] == [("V", ()), ("A", ("VR = 2 V",))]


def test_a_part_above_the_first_of_several_values_is_not_for_them_all():
    page = Pages("XY807-16 XY807-25", (0, 170, 230, 290, 350)).title("Electrical characteristics")
    page.rule(4).row("Parameter", "Symbol", "Min", "Unit").rule(4).row("Supply current", "IQ").row("XY807-16")
    page.y += 7
    page.row("", "", "1", "A").row("XY807-25", "", "2", "A").row("(VDD = 5 V)", "", "3", "A").rule(4)
    found = {s.part: [p.min for p in s.parameters] for s in page.upright(*range(5)).sets()}
    assert found["XY807-16"][0] == 1 and 2 not in found["XY807-16"] and 1 not in found["XY807-25"]


@pytest.mark.parametrize("dot", ["●", "•"])
def test_a_dotted_row_holds_over_the_whole_range(dot):
    rows = "Offset voltage|VOS||||4|mV", f"Offset voltage|VOS|{dot}|||6|mV"
    room, wide = read(TITLE + characteristics(*rows, title="Electrical characteristics (TA = 25°C)")).parameters
    assert (room.temperature, wide.temperature) == ((25, 25), None)
    assert wide.conditions == ("over the full temperature range",)
    assert doubts(room) == doubts(wide) == []


@pytest.mark.parametrize(
    ("value", "unit", "expected"),
    [("1.4/2", "V min/V max", (1.4, None, 2, "V")), ("45 to 55", "% duty cycle", (45, None, 55, "%"))],
)
def test_units_with_words(value, unit, expected):
    text = characteristics(f"Level|{value}|{unit}", "Supply current|3|mA max", header="Parameter|Limit|Unit")
    row = read(TITLE + text).parameters[0]
    assert (*row.values, row.unit) == expected


def test_a_pulsed_rating_in_brackets_is_a_row_of_its_own():
    text = characteristics(
        "Collector current|IC|3 (Pulse 6)|A", header="Item|Symbol|Value|Unit", title="Maximum ratings"
    )
    assert [(p.max, p.conditions) for p in read(TITLE + text).parameters] == [(3, ()), (6, ("Pulse",))]


def test_a_line_of_header_words_heads_the_columns_before_ruled_bounds():
    page = Pages("XY710", columns=(0, 70, 250, 330, 370, 400, 430, 460))
    page.title("Electrical characteristics").row("Symbol", "Conditions", "", "Characteristic Values")
    page.rules.append(page.y)
    page.row("", "", "", "Min.", "Typ.", "Max.").rule(7)
    page.row("VGS(th)", "ID = 4 mA", "", "3.0", "4.0", "5.0", "V").rule(7)
    page.row("IDSS", "VDS = 20 V", "", "1", "2", "25", "mA").rule(7).upright(4, 5)
    first = page.entries()[0]
    assert (first.symbol, first.conditions, first.values, first.unit) == ("VGS(th)", ("ID = 4 mA",), (3, 4, 5), "V")


@pytest.mark.parametrize(
    ("value", "unit", "expected"),
    [("-0.3, +5.0", "V", (-0.3, None, 5, "V")), ("120", "mArms / mADC", (None, None, 0.12, "A"))],
)
def test_ratings_in_rarer_notations(value, unit, expected):
    text = "## Maximum ratings\n\n" + table("Item|Symbol|Value|Unit", f"Load|XL|{value}|{unit}")
    (row,) = read(TITLE + text).parameters
    assert (*row.values, row.unit) == expected


def test_a_name_that_ends_in_its_first_qualifier_shares_the_rest():
    page = Pages("XY710", columns=(0, 200, 260, 320)).title("Absolute maximum ratings").rule(3)
    page.row("Parameter", "Value", "Unit").rule(3)
    page.row("Drain current - Continuous", "24", "A").row("- Pulsed", "70", "A").rule(3).upright(0, 1, 2, 3)
    assert [(p.name, p.conditions, p.max) for p in page.entries()] == [
        ("Drain current", ("- Continuous",), 24),
        ("Drain current", ("- Pulsed",), 70),
    ]


def test_watts_are_ohms_where_name_and_symbol_both_say_so():
    (row,) = read(TITLE + characteristics("On resistance|RDS|||45||mW")).parameters
    assert (row.typ, row.unit, doubts(row)) == (0.045, "ohm", [])


def test_rows_that_differ_only_in_their_footnotes_are_told_apart():
    rows = "Power dissipation (Note 3)|PD|300|mW", "Power dissipation (Note 4)|PD|500|mW"
    found = read(TITLE + "## Maximum ratings\n\n" + table("Item|Symbol|Value|Unit", *rows)).parameters
    assert [(p.conditions, doubts(p)) for p in found] == [(("as in note 3",), []), (("as in note 4",), [])]


def test_a_list_takes_the_settings_under_its_title():
    page = Pages("XY710").title("Absolute maximum ratings").lines("TC = 25°C, unless otherwise specified")
    page.lines(led("Drain current", "100 A"), STORAGE)
    assert page.entries()[0].conditions == ("TC = 25°C",)


def test_a_table_of_gains_needs_no_unit():
    gains = table("|XY846A Min|XY846A Max|XY846B Min|XY846B Max", "hFE IC = 2 mA|110|220|200|450")
    sets = read_all("# XY846A, XY846B transistors\n\n" + characteristics("Cut-off|ICBO||||15|nA") + gains)
    assert [own.parameters[-1].values for own in sets] == [(110, None, 220), (200, None, 450)]


def test_a_tall_first_cell_of_names_is_no_panel():
    page = Pages("XY710", columns=(0, 260, 310, 360, 410, 460)).title("Electrical characteristics")
    page.grid("Parameter|Symbol|Min|Max|Unit").rule(5).row("Output voltage", "VO")
    for step in range(1, 10):
        page.row(f"(IO = {step} mA)", "", f"4.{step}", f"5.{step}", "V")
    last = page.rule(5).upright(*range(6)).entries()[-1]
    assert (last.name, last.conditions, last.min) == ("Output voltage", ("(IO = 9 mA)",), 4.9)
