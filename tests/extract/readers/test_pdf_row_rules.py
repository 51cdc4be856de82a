"""Tables that have rules between their rows only."""

import io

from reportlab.pdfgen.canvas import Canvas

from chipx.extract.pipeline import extract_bytes
from typesetting import write

LEFT, RIGHT, PITCH = 50, 545, 16


def sets_of(title, caption, lines):
    """`lines` are lists of `(x, text)`, centred but for the names; or a rule's `(start, end)`."""
    canvas = Canvas(stream := io.BytesIO(), pagesize=(595, 842))
    write(canvas, LEFT, 790, title, 16)
    write(canvas, LEFT, 720, caption, 11)
    y = 700
    for line in lines:
        if isinstance(line, tuple):
            canvas.line(line[0], y + 11, line[1], y + 11)
            continue
        for x, text in line:
            write(canvas, x, y, text, 8, "centre" if x > LEFT + 10 else "left")
        y -= PITCH
    canvas.save()
    return {found.part: found.parameters for found in extract_bytes(stream.getvalue(), "sheet.pdf")}


RULE = LEFT, RIGHT
PARTS = [(300 + 45 * i, f"QD{4101 + i}") for i in range(5)]


def ratings(*rows):
    header = [(55, "Parameter"), (240, "Symbol"), *PARTS, (525, "Unit")]
    volts = [(55, "Repetitive peak reverse voltage"), (240, "VRRM"), (525, "V")]
    volts += [(x, str(100 * (i + 1))) for i, (x, _) in enumerate(PARTS)]
    lines = [RULE, header, RULE, volts, RULE, *(line for row in rows for line in (row, RULE))]
    return sets_of("QD4101 - QD4105 Rectifier", "Maximum Ratings", lines)


def rows_of(sets, symbol):
    return [next(row for row in rows if row.symbol == symbol) for _, rows in sorted(sets.items())]


def test_a_value_is_for_the_parts_on_which_it_is_centred():
    sets = ratings(
        [(55, "Average forward current"), (240, "IO"), (390, "1.5"), (525, "A")],
        [(55, "Peak surge current"), (240, "IFSM"), (345, "40"), (457, "30"), (525, "A")],
    )
    assert [row.max for row in rows_of(sets, "VRRM")] == [100, 200, 300, 400, 500]
    assert [row.max for row in rows_of(sets, "IO")] == [1.5] * 5
    assert [row.max for row in rows_of(sets, "IFSM")] == [40, 40, 40, 30, 30]
    assert not any(row.needs_review for rows in sets.values() for row in rows)


def test_values_that_are_centred_on_no_run_of_parts_are_in_doubt():
    sets = ratings([(55, "Peak surge current"), (240, "IFSM"), (300, "40"), (480, "30"), (525, "A")])
    assert all(row.needs_review for row in rows_of(sets, "IFSM"))


def test_parts_above_the_bounds_head_their_own_groups():
    bounds = list(zip(range(290, 500, 40), ["Min", "Typ", "Max"] * 2, strict=True))
    values = list(zip(range(290, 500, 40), ["1.1", "1.2", "1.3", "2.1", "2.2", "2.3"], strict=True))
    lines = [
        RULE,
        [(55, "Parameter"), (240, "Symbol"), (330, "QV310A"), (450, "QV310B"), (525, "Unit")],
        (270, 510),
        bounds,
        RULE,
        [(55, "Output voltage"), (240, "VOUT"), *values, (525, "V")],
        RULE,
        [(55, "Supply current"), (240, "IDD"), (330, "15"), (450, "25"), (525, "mA")],
        RULE,
    ]
    sets = sets_of("QV310A, QV310B", "Electrical Characteristics", lines)
    assert [row.values for row in rows_of(sets, "VOUT")] == [(1.1, 1.2, 1.3), (2.1, 2.2, 2.3)]
    assert [row.typ for row in rows_of(sets, "IDD")] == [0.015, 0.025]


def test_a_rule_that_stops_short_leaves_the_name_and_the_unit_to_both_rows():
    header = [(55, "Parameter"), (200, "Symbol"), (290, "Conditions"), (380, "Min"), (430, "Typ"), (480, "Max")]
    lines = [
        RULE,
        [*header, (525, "Unit")],
        RULE,
        [(290, "Thresholds of the detectors")],
        RULE,
        [(290, "TA = 25 °C"), (380, "4.25"), (430, "4.28"), (480, "4.31")],
        (240, 505),
        [(55, "Detection voltage"), (200, "VDET"), (290, "TA = 85 °C"), (380, "4.22"), (480, "4.34"), (525, "V")],
        RULE,
        [(55, "Supply current"), (200, "IDD"), (430, "3"), (525, "mA")],
        RULE,
    ]
    [rows] = sets_of("QV320", "Electrical Characteristics", lines).values()
    assert [(row.symbol, row.min, row.unit, row.conditions) for row in rows[:2]] == [
        ("VDET", 4.25, "V", ("TA = 25 °C",)),
        ("VDET", 4.22, "V", ("TA = 85 °C",)),
    ]
    assert {row.group for row in rows} == {"Thresholds of the detectors"}


def test_two_ranges_with_units_of_their_own_are_two_rows():
    lines = [
        RULE,
        [(55, "Parameter"), (240, "Symbol"), (400, "Value"), (525, "Unit")],
        RULE,
        [(55, "Feedback pin voltage"), (240, "VFB"), (400, "-0.3 to VIN"), (525, "V")],
        [(55, "Enable pin voltage"), (240, "VEN"), (400, "-0.5 to 7"), (525, "V")],
        RULE,
    ]
    [rows] = sets_of("QV330", "Absolute Maximum Ratings", lines).values()
    assert [(row.symbol, row.min) for row in rows] == [("VFB", -0.3), ("VEN", -0.5)]


def test_a_table_goes_on_under_the_title_of_its_next_section():
    lines = [
        RULE,
        [(55, "Parameter"), (240, "Symbol"), (380, "Min"), (430, "Typ"), (480, "Max"), (525, "Unit")],
        RULE,
        [(55, "Supply current"), (240, "IDD"), (430, "3"), (525, "mA")],
        RULE,
        [(55, "Switching characteristics")],
        RULE,
        [(55, "Rise time"), (240, "tr"), (480, "25"), (525, "ns")],
        RULE,
    ]
    [rows] = sets_of("QV340", "Electrical Characteristics", lines).values()
    assert [(row.symbol, row.typ, row.max) for row in rows] == [("IDD", 0.003, None), ("tr", None, 2.5e-8)]


def test_a_gain_without_a_symbol_takes_no_unit_from_the_row_above():
    lines = [
        RULE,
        [(55, "Parameter"), (380, "Min"), (430, "Typ"), (480, "Max"), (525, "Unit")],
        RULE,
        [(55, "Saturation voltage"), (480, "0.3"), (525, "V")],
        RULE,
        [(55, "DC current gain"), (380, "100"), (480, "300")],
        RULE,
    ]
    [rows] = sets_of("QT350", "Electrical Characteristics", lines).values()
    assert [(row.max, row.unit) for row in rows] == [(0.3, "V"), (300, None)]
