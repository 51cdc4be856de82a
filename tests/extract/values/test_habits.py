"""Bounds in words, shared conditions, and what converters do to rows."""

import pytest

from chipx.extract.notation.quantity import parse_cell
from datasheets import characteristics, doubts, read, read_all

TITLE = "# XY710 controller\n\n"


def rows_of(*rows, **options):
    return read(TITLE + characteristics(*rows, **options)).parameters


def test_a_column_of_words_names_the_bound():
    rows = rows_of("VT|On voltage|Max.|1.55|V", "VG|Gate voltage|Min.|0.2|V", header="Symbol|Parameter||Value|Unit")
    assert [p.values for p in rows] == [(None, None, 1.55), (0.2, None, None)]


def test_the_name_or_the_title_names_the_bound():
    lines = ("Maximum leakage|IR|5|uA", "Typical capacitance|CJ|40|pF", "最小击穿电压|VBR|60|V")
    rows = rows_of(*lines, header="Parameter|Symbol|Value|Unit")
    assert [p.values for p in rows] == [(None, None, 5e-6), (None, 4e-11, None), (60, None, None)]


def test_limits_under_the_typical_value_with_a_pair_for_all_temperatures():
    lines = ("Output|VO|12||V", "|||11.6/11.4|V(min)", "|||12.4/12.6|V(max)")
    room, wide = rows_of(
        *lines,
        header="Parameter|Symbol|Typical|Limit|Units",
        title="Electrical characteristics (TJ = 25°C; boldface over -40°C to 125°C)",
    )
    assert (room.values, wide.values) == ((11.6, 12, 12.4), (11.4, None, 12.6))
    assert wide.temperature == (-40, 125) and "TJ = 25°C" not in wide.conditions


def test_misprinted_headers():
    (row,) = rows_of("Load current|IL|1|2|3|A", header="Prameter|Smybol|MIN|TOP|Maximun|Unit")
    assert (row.symbol, row.values, doubts(row)) == ("IL", (1, 2, 3), [])


def test_a_hot_line_keeps_the_settings_of_the_line_above():
    _, hot = rows_of("Leakage|IDSS|VDS=30V, VGS=0V|||1|uA", "||TJ=55°C|||5|uA")
    assert hot.conditions == ("VDS=30V, VGS=0V", "TJ=55°C")


def test_one_condition_beside_two_lines_is_for_both_and_parts_are_dealt_apart():
    row = "Breakdown<br>: XY710A<br>: XY710B|VBR|IC=1mA|<br>45<br>80|||V"
    sets = read_all(TITLE + characteristics(row))
    assert [(s.part, p.min, p.conditions[-1]) for s in sets for p in s.parameters] == [
        ("XY710A", 45, "IC=1mA"),
        ("XY710B", 80, "IC=1mA"),
    ]


def test_settings_in_columns_and_in_the_symbol_and_a_unit_in_the_name():
    (row,) = rows_of("High level (mV)|VOH @ TA=85°C|4.5|1|2|3", header="Parameter|Symbol|VCC (V)|Min|Typ|Max")
    assert (row.symbol, row.max, row.conditions) == ("VOH", 0.003, ("TA=85°C", "VCC = 4.5 V"))


def test_cells_that_a_converter_moved_left():
    _, moved = rows_of("Leakage|IL|||1|2|uA", "Output|VO IO=1mA|3.2|3.3|3.4|V|")
    assert (moved.symbol, moved.conditions, moved.values) == ("VO", ("IO=1mA",), (3.2, 3.3, 3.4))


def test_lines_that_a_converter_ran_together():
    sets = read_all(TITLE + characteristics("Dropout|VD|XY710A XY710B||140 180|210 290|mV"))
    assert {s.part: s.parameters[0].values for s in sets} == {
        "XY710A": (None, 0.14, 0.21),
        "XY710B": (None, 0.18, 0.29),
    }


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("10^{12}", {"value": 1e12}),
        ("10¹²", {"value": 1e12}),
        ("2×10⁻³", {"value": 0.002}),
        ("10^{2}", {"value": None}),
        ("Above 50µs", {"min": 50}),
        ("-55 --- +150", {"min": -55, "max": 150}),
        ("260°C for 10 s", {"value": 260}),
        ("1.8A/5V", {"value": 1.8}),
        ("*4 80", {"value": 80}),
        ("● 2.5", {"value": 2.5}),
        ("(XY101, XY102) -0.3 to 18", {"min": -0.3, "max": 18}),
        ("-0.3 V 至 VDD + 0.3 V 或 3.9 V", {"min": -0.3, "max": None}),
        ("-0.3～+VCC+0.3", {"min": -0.3, "max": None}),
        ("300~900ms Typ:600ms", {"min": 300, "typ": 600, "max": 900}),
        ("4.200-0.035V,4.200+0.025V", {"min": 4.165, "typ": 4.2, "max": 4.225}),
    ],
)
def test_ways_of_writing_a_value(text, numbers):
    assert {bound: term.number and float(term.number) for bound, term in parse_cell(text).terms} == numbers


def test_a_limit_in_brackets_after_the_typical_value():
    rows = rows_of("Forward voltage|VF|1.9 (≤ 2.4)|V", "Gain|G|80 (≥ 50)|dB", header="Parameter|Symbol|Value|Unit")
    assert [p.values for p in rows] == [(None, 1.9, 2.4), (50, 80, None)]


def test_a_diodes_recovery_rows_share_their_settings():
    lines = ("Recovery time|trr|IF = 2 A||30||ns", "Recovery charge|Qrr|VR = 40 V||20||")
    assert [set(p.conditions) for p in rows_of(*lines)] == [{"IF = 2 A", "VR = 40 V"}] * 2


def test_a_row_at_the_highest_junction_temperature_is_not_at_the_captions():
    lines = ("Forward voltage|VF|IF = 1 A; Tj = Tj max|||0.8|V", "Forward voltage|VF|IF = 1 A|||1|V")
    found = read(
        "# XY710 rectifier diode\n\n" + characteristics(*lines, title="Electrical characteristics (Tj = 25°C)")
    )
    assert {p.max: p.temperature for p in found.parameters} == {0.8: None, 1: (25, 25)}
    assert found.get("forward_voltage").max == 1


def test_a_part_holds_down_to_the_next_part():
    lines = [
        f"Supply current|IS|{setting}|||{most}|mA"
        for setting, most in (("XY101", 6), ("TA = 125°C", 7), ("TA = 85°C", 8), ("XY102", 12), ("TA = 125°C", 13))
    ]
    found = read_all("# XY101, XY102\n\n" + characteristics(*lines))
    assert [[row.max for row in part.parameters] for part in found] == [[0.006, 0.007, 0.008], [0.012, 0.013]]


def test_a_first_column_of_conditions_names_the_rows_where_no_other_does():
    rows = rows_of("Supply voltage|2.7|5.5|V", "Supply current||9|mA", header="Condition|Min|Max|Unit")
    assert [(row.name, row.max) for row in rows] == [("Supply voltage", 5.5), ("Supply current", 0.009)]
