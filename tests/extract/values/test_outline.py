"""Tables whose rows are told apart by indents and by lines that are shared."""

from ruled_pages import Pages

from datasheets import characteristics, doubts, read, read_all

HEADER = ("Parameter", "Symbol", "Min", "Typ", "Max", "Unit")
TESTED = ("Parameter", "Symbol", "Conditions", "Min", "Max", "Unit")
MOUNTINGS = (("TA", 1, 8), ("TC", 3, 24))
LIMITS = ("Tested<br>limit", "Design<br>limit")
WIDE = (0, 130, 180, 350, 400, 450, 500)


def stacked(*lines, header=HEADER, **options):
    """A table with rules between its columns, but none between its rows."""
    pages = Pages(**options).title("Electrical Characteristics").rule(6).row(*header).rule(6)
    for line in lines:
        pages.row(*line.split("|"))
    return pages.rule(6).upright(*range(7))


def test_a_part_heads_all_that_is_indented_under_it_and_nothing_after():
    sets = stacked(
        "TIMING",
        "  XY100A",
        "    Shortest pulse|tW|||90|ns",
        "    Delay to the output|tD|||70|ns",
        "  XY100B",
        "    Shortest pulse|tW|||30|ns",
        "    Delay to the output|tD|||20|ns",
        "  Rise time|tR|||5|ns",
        "  Start-up time|tS|||8|ns",
        part="XY100A/XY100B",
    ).sets()
    assert {s.part: [round(p.max * 1e9) for p in s.parameters] for s in sets} == {
        "XY100A": [90, 70, 5, 8],
        "XY100B": [30, 20, 5, 8],
    }
    assert [p.group for p in sets[0].parameters] == ["XY100A", "XY100A", "TIMING", "TIMING"]


def test_a_name_and_a_symbol_that_wrap_are_no_headings():
    lines = ("Supply current per channel,|IA, IB,|||3|mA", "  Quiescent|IC", "Input threshold|VT|1||2|V")
    first, second = stacked(*lines).entries()
    assert (first.name, first.symbol) == ("Supply current per channel, Quiescent", "IA, IB, IC")
    assert second.group is None


def test_a_value_between_two_others_is_its_own_where_it_has_a_unit():
    entries = stacked("Black level|VB||0.6||V", "Input resistance|RI|2|||kohm", "Capacitance|CI||4||pF").entries()
    assert [p.values for p in entries] == [(None, 0.6, None), (2000, None, None), (None, 4e-12, None)]


def test_a_setting_holds_until_it_is_set_anew():
    lines = ("Current gain|hFE|IC = 5 mA", "||for XY100A|30", "||for XY100B|20", "||IC = 2 A")
    lines += ("||for XY100A|15", "||for XY100B|10", "Leakage|ICBO|VCB = 9 V||1|uA", "Saturation|VSAT|||1|V")
    sets = stacked(*lines, header=TESTED, columns=WIDE, part="XY100A/XY100B").sets()
    gains = [(p.min, p.conditions[0], p.needs_review) for p in sets[1].parameters if p.symbol == "hFE"]
    assert gains == [(20, "IC = 5 mA", False), (10, "IC = 2 A", False)]


def test_a_line_with_only_a_range_of_temperature_keeps_the_settings_above():
    lines = ("High level|VOH|RL = 100 kohm|4.9||V", "||-40°C < TA < 85°C|4.8||V")
    lines += ("||RL = 2 kohm|4.7||V", "||-40°C < TA < 85°C|4.6||V")
    entries = stacked(*lines, header=TESTED, columns=WIDE).entries()
    assert [p.conditions[0] for p in entries] == ["RL = 100 kohm"] * 2 + ["RL = 2 kohm"] * 2
    assert not any(p.needs_review for p in entries)


def test_a_temperature_after_a_semicolon_is_for_the_value_beside_it():
    lines = ("Breakdown voltage|VBR|ID = 1 mA;|60||V", "||Tj = -55°C|54||V")
    room, cold = stacked(*lines, header=TESTED, columns=WIDE).entries()
    assert (room.temperature, cold.temperature, cold.conditions[0]) == (None, (-55, -55), "ID = 1 mA")


def test_words_far_to_the_right_of_a_name_tell_its_values_apart():
    pages = stacked("Average current|IO|||8|A", "of the rectifier||||16|A")
    for y, text in ((693, "per leg"), (680, "per device")):
        pages.canvas.drawString(165, y, text)
    assert [(p.max, p.conditions, p.needs_review) for p in pages.entries()] == [
        (8, ("per leg",), False),
        (16, ("per device",), False),
    ]


def test_names_that_begin_alike_are_one_each():
    entries = stacked("Discharge level (air)|VESD|||15|kV", "Discharge level (contact)||||8|kV").entries()
    assert [(p.name, p.conditions) for p in entries] == [("Discharge level", (c,)) for c in ("(air)", "(contact)")]


def test_a_derating_is_for_the_mounting_above_it():
    rows = [f"Dissipation @ {at} = 25°C<br>Derate above 25°C|PD|{w}<br>{d}|W<br>mW/°C" for at, w, d in MOUNTINGS]
    text = characteristics(*rows, header="Parameter|Symbol|Value|Unit", title="Maximum ratings")
    deratings = read("# XY100\n\n" + text).parameters[1::2]
    assert [(p.conditions[-1], doubts(p)) for p in deratings] == [("@ TA = 25°C", []), ("@ TC = 25°C", [])]


def test_a_symbol_on_a_line_of_its_own_is_for_the_cases_under_it():
    rows = ("Rise time|tR|||||", "Sinking||||90|200|ns", "Fall time|tF|||||", "Sinking||||20|100|ns")
    found = read("# XY100\n\n" + characteristics(*rows)).parameters
    assert [(p.symbol, p.conditions, doubts(p)) for p in found] == [(s, ("Sinking",), []) for s in ("tR", "tF")]


def test_a_rule_that_is_painted_over_divides_nothing():
    pages = Pages().title("Electrical Characteristics")
    pages.grid("|".join(HEADER), "Drift|dV||3||mV", "||||40|", "On resistance|RON|||70|ohm")
    pages.canvas.setFillGray(1)
    for left, right in ((0, 170), (170, 230), (410, 470)):
        pages.canvas.rect(51 + left, 676, right - left - 2, 2, stroke=0, fill=1)
    assert [(p.symbol, p.max, p.unit) for p in pages.entries()[1:]] == [("RON", 40, "ohm"), ("RON", 70, "ohm")]


def test_a_column_for_each_quantity_and_a_line_for_each_colour():
    text = characteristics("Red|20|1.9-2.1", "Blue|20|3.0-3.3", header="Colour|Current (mA)|Voltage (V)")
    assert [(p.values, p.conditions) for p in read("# XY100\n\n" + text).parameters] == [
        ((1.9, None, 2.1), ("Red", "Current = 20 mA")),
        ((3.0, None, 3.3), ("Blue", "Current = 20 mA")),
    ]


def test_a_voltage_code_completes_the_part_numbers():
    header = "Type|Voltage code|Reverse voltage VRRM (V)|Leakage current IRRM max. (mA)"
    text = characteristics("XY25MT..|20|200|3", "XY25MT..|60|600|3", header=header, title="Maximum ratings")
    sets = read_all("# XY25MT20 series\n\n" + text)
    assert {s.part: [(p.section.value, p.max) for p in s.parameters] for s in sets} == {
        f"XY25MT{code}": [("absolute_maximum", code * 10), ("electrical", 0.003)] for code in (20, 60)
    }


def test_units_with_marks_a_square_and_a_nominal_value():
    rows = ("Dissipation|PD|150|*1 mW *2", "Fusing|I2t|9|A<sup>2</sup>s", "Reference|VR|2.5|V nom", "Leakage|IL|2|∝A")
    found = read("# XY100\n\n" + characteristics(*rows, header="Parameter|Symbol|Value|Unit")).parameters
    assert [(p.typ, p.unit) for p in found] == [(0.15, "W"), (9, "A2s"), (2.5, "V"), (2e-6, "A")]
    assert not any(map(doubts, found))


def test_a_supply_current_of_many_amperes_has_lost_its_prefix():
    (row,) = read("# XY100\n\n" + characteristics("Supply current|IDD|||190|250|A")).parameters
    assert doubts(row) == ["implausible"]


def test_figures_in_brackets_are_a_row_of_their_own_and_in_doubt():
    rows = ("Dark current|ID|||0.02 (3)|0.2 (12)|uA", "Leakage|IL||||5 (1)|uA")
    found = read("# XY100\n\n" + characteristics(*rows)).parameters
    assert [(p.max, p.needs_review) for p in found] == [(2e-7, False), (12e-6, True), (5e-6, False)]


def test_one_part_heads_the_values_of_a_frame_whose_rules_overshoot():
    pages = Pages(columns=(0, 250, 400, 470)).title("Maximum Ratings")
    pages.grid("Model|XY100|Units", "Reverse voltage|40|V", "Forward current|5|A")
    for y in (716, 703, 690, 677):
        pages.canvas.line(520, y, 524, y)
    assert [(p.section.value, p.max) for p in pages.entries()] == [("absolute_maximum", 40), ("absolute_maximum", 5)]


def test_parts_over_groups_of_a_typical_value_and_two_kinds_of_limit():
    heads = [f"{part}<br>{word}" for part in ("XY35", "XY35C, XY35D") for word in ("Typical", *LIMITS)]
    text = characteristics("Supply current|50|70||55||90|uA", header="|".join(("Parameter", *heads, "Unit")))
    sets = read_all("# XY35/XY35C/XY35D\n\n" + text)
    assert [s.parameters[0].values for s in sets] == [(None, 50e-6, 70e-6), *[(None, 55e-6, 90e-6)] * 2]


def test_a_setting_beside_the_middle_of_a_stack_of_parts_is_for_them_all():
    sets = stacked(
        "DC current gain XY100A|hFE|100||250|",
        "(IC = 5 mA) XY100B||160||400|",
        "XY100C||250||600|",
        "(IC = 90 mA)||40|||",
        part="XY100A/XY100B/XY100C",
    ).sets()
    assert [[(p.min, p.conditions[0]) for p in s.parameters] for s in sets] == [
        [(least, "(IC = 5 mA)"), (40, "(IC = 90 mA)")] for least in (100, 160, 250)
    ]


def test_a_line_of_a_list_of_markings_does_not_head_the_table_under_it():
    table = characteristics("Supply current|IDD||1|2|3|mA").replace("\n\n", "\n\nXY100B : 7B\n\n", 1)
    sets = read_all(f"# XY100A/XY100B\n\n{table}")
    assert [(s.part, p.typ, p.needs_review) for s in sets for p in s.parameters] == [
        ("XY100A", 0.002, False),
        ("XY100B", 0.002, False),
    ]


def test_a_part_with_its_voltage_heads_the_table_under_it():
    tables = (
        characteristics(f"Supply current|IDD|||{current}||mA").replace("\n\n", f"\n\n{caption}\n\n", 1)
        for caption, current in (("XY100A: 3V", 2), ("XY100B: 5V", 4))
    )
    sets = read_all("# XY100A/XY100B\n\n" + "".join(tables))
    assert [(s.part, p.typ) for s in sets for p in s.parameters] == [("XY100A", 0.002), ("XY100B", 0.004)]


def test_a_box_whose_values_are_all_for_both_parts_keeps_the_header_above():
    pages = Pages(part="XY100A/XY100B").title("Electrical Characteristics")
    pages.rule(5).row("Parameter", "Symbol", "XY100A", "XY100B", "Unit").rule(5)
    pages.row("Supply current", "IDD", "1", "2", "mA").rule(5).upright(*range(6))
    pages.title("Thermal Characteristics").rule(5).row("Shutdown temperature", "TSD", "150", "", "°C").rule(5)
    pages.row("Hysteresis", "THYS", "20", "", "°C").rule(5).upright(0, 1, 2, 4, 5)
    pages.title("Switching Characteristics").rule(5).row("Rise time", "tR", "30", "40", "ns").rule(5)
    sets = pages.row("Fall time", "tF", "50", "60", "ns").rule(5).upright(*range(6)).sets()
    assert [[(p.symbol, p.typ) for p in s.parameters if p.unit == "s"] for s in sets] == [
        [("tR", 3e-8), ("tF", 5e-8)],
        [("tR", 4e-8), ("tF", 6e-8)],
    ]
