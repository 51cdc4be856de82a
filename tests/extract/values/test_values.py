import pytest
from hypothesis import given
from hypothesis import strategies as st

from chipx.extract.notation.quantity import parse_cell
from chipx.schema.formula import parse_formula
from chipx.schema.storage import dumps
from datasheets import ANCHOR, OPENING, characteristics, doubts, rating, read, row_of


@pytest.mark.parametrize(
    ("cells", "values", "unit"),
    [
        ("Delay|tX||80|128|-|mS", (0.08, 0.128, None), "s"),
        ("Delay|TX|||32||μS", (None, 32e-6, None), "s"),
        ("Transconductance|gfs|||29||mS", (None, 0.029, None), "S"),
        ("Level|VX||- 180|－150|−120|mV", (-0.18, -0.15, -0.12), "V"),
        ("Level|VX||４．１５|4. 2|—|V", (4.15, 4.2, None), "V"),
        ("Resistance|RX||10|20|30|ΚΩ", (1e4, 2e4, 3e4), "ohm"),
        ("Resistance|RX|||1.5||MΩ", (None, 1.5e6, None), "ohm"),
        ("Resistance|RX||100|1k|2 k|Ω", (100, 1000, 2000), "ohm"),
        ("Current|IX||||100|nA", (None, None, 1e-7), "A"),
        ("Current|IX|||3||Α", (None, 3, None), "A"),
        ("Current|IX||500uA|1 mA|2mA|", (0.0005, 0.001, 0.002), "A"),
        ("Current|IX||||±100|nA", (-1e-7, None, 1e-7), "A"),
        ("Shutdown temperature|TX|||120||°", (None, 120, None), "degC"),
        ("Level|VX|||4.30±0.05||V", (4.25, 4.3, 4.35), "V"),
        ("Level|VX|||4.3 V ± 25 mV||", (4.275, 4.3, 4.325), "V"),
        ("Delay|tX||-20%|10|+20%|ms", (0.008, 0.01, 0.012), "s"),
        ("Delay|tX||Typ×0.7|10|Typ×1.3|ms", (0.007, 0.01, 0.013), "s"),
        ("Level|VX||2.8|5~28|29|V", (2.8, None, 29), "V"),
        ("Level|VX||0,85|0,9|1,000|V", None, "V"),
        ("Delay|tX||800|1,000|1,200|ms", (0.8, 1, 1.2), "s"),
        ("Drift|KX|||0.6||mV/℃", (None, 0.0006, None), "V/degC"),
        ("Level|VX|||1.2<sup>1</sup>|1.4 (Note 2)|V", (None, 1.2, 1.4), "V"),
    ],
)
def test_values_and_units(cells, values, unit):
    row = row_of(cells)
    if values is None:
        assert row.needs_review, "a table with both decimal points and decimal commas leaves 1,000 open"
    else:
        assert (row.values, row.unit, doubts(row)) == (values, unit, [])


@pytest.mark.parametrize(
    ("cells", "values", "code"),
    [
        ("Level|VX||1|5|3|V", (1, 5, 3), "out_of_order"),
        ("Level|VX||5||3|V", (3, None, 5), "out_of_order"),
        ("Level|VX|||4.3.1||V", (None, None, None), "unreadable"),
        ("Level|VX|||NaN||V", (None, None, None), "unreadable"),
        ("Level|VX||1|2 mA|3|V", (1, None, 3), "unit_mismatch"),
        ("On resistance||||45||mW", (None, 0.045, None), "unit_mismatch"),
        ("Pull resistance|RX|||300||k", (None, 3e5, None), "unit_missing"),
        ("Leakage current|IX|||3||", (None, 3, None), "unit_missing"),
        ("Supply current|IDD|||3||mA", (None, 0.003, None), "implausible"),
        ("Charger detection voltage|VCHA|||0.7||V", (None, 0.7, None), "sign_lost"),
    ],
)
def test_what_is_guessed_or_unread_is_flagged(cells, values, code):
    row = row_of(cells)
    assert (row.values, doubts(row)) == (values, [code])


def test_decimal_commas_throughout_are_decimal():
    found = read(characteristics("Level|VA||4,250|4,30|4,350|V", "Level|VB||0,85|||V"))
    assert [(p.values, p.needs_review) for p in found.parameters] == [
        ((4.25, 4.3, 4.35), False),
        ((0.85, None, None), False),
    ]


def test_a_tolerance_column():
    found = read(characteristics("Level|4.3|±25mV|V", "Delay|10|±30%|ms", header="Parameter|Typ|Accuracy|Unit"))
    assert [p.values for p in found.parameters] == [(4.275, 4.3, 4.325), (0.007, 0.01, 0.013)]


def test_a_lone_ambiguous_comma_is_flagged():
    assert doubts(read(characteristics("Delay|tX|||1,000||ms")).parameters[0]) == ["ambiguous"]


def test_limits_by_magnitude_are_swapped_and_say_so():
    row = row_of("Charger detection voltage|VCHA||-0.1|-0.12|-0.15|V")
    assert (row.values, row.swapped, doubts(row)) == ((-0.15, -0.12, -0.1), True, [])


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("-0.3 to +6.0", (-0.3, None, 6)),
        ("-0.3～6", (-0.3, None, 6)),
        ("-0.3 ... 6", (-0.3, None, 6)),
        ("-0.3V-6V", (-0.3, None, 6)),
        ("-0.3 至 6", (-0.3, None, 6)),
        ("6", (None, None, 6)),
        ("-40", (None, None, -40)),
        ("≤ 6", (None, None, 6)),
        ("±12", (-12, None, 12)),
        ("Internally limited", (None, None, None)),
    ],
)
def test_ratings(text, values):
    (row,) = rating(f"Pin voltage|VX|{text}|V")
    assert (row.section, row.values, doubts(row)) == ("absolute_maximum", values, [])


def test_a_bound_relative_to_a_pin_is_null_with_its_expression():
    (row,) = rating("Pin voltage|VX|-0.3 to VDD+0.3|V")
    assert (row.values, row.expressions.max) == ((-0.3, None, None), "VDD+0.3")


@pytest.mark.parametrize("cells", ["Storage temperature|Tstg|55 ~ +150|°C", "Pin voltage|VX|0.3 to 7|V"])
def test_a_lost_minus_is_flagged_and_not_put_back(cells):
    (row,) = rating(cells)
    assert row.min > 0
    assert doubts(row) == ["sign_lost"]


def test_thermal_and_esd_rows_leave_the_ratings():
    rows = rating("Thermal resistance θJA / θJC||200 / 90|°C/W") + rating("Human body model|HBM|2|kV")
    assert [(p.section, p.symbol, p.typ or p.max) for p in rows] == [
        ("thermal", "θJA", 200),
        ("thermal", "θJC", 90),
        ("esd", "HBM", 2000),
    ]


def test_a_multiple_of_another_row_with_a_wrong_unit():
    rows = ("Discharge overcurrent|IOD|||0.7||A", "Short-circuit current|ISHORT|||3 x IOD||V")
    row = read(OPENING + characteristics(ANCHOR, *rows)).get("short_circuit_current")
    assert (row.typ, row.unit, doubts(row), row.evidence.cells) == (2.1, "A", ["unit_mismatch"], ("3 x IOD", "V"))


def test_a_formula_is_never_run(tmp_path):
    row = row_of(f"Level|VX|||open('{tmp_path.as_posix()}/made','w')||V")
    assert not row.has_value
    assert not list(tmp_path.iterdir())


PIECES = st.sampled_from([*"0123456789.,-+±~*×x/()%^ eE<≤", " to ", "VCU", "mV", "μs", "Typ", "000", "^{1}", "10^"])
CELLS = st.lists(PIECES, max_size=14).map("".join) | st.text(max_size=20)


@given(CELLS)
def test_no_cell_breaks_the_parsers(text):
    assert all(term.number is None or term.number.is_finite() for _, term in parse_cell(text).terms)
    formula = parse_formula(text)
    assert formula is None or formula.factor.is_finite()


@given(st.lists(CELLS, min_size=7, max_size=7))
def test_no_row_gives_an_invalid_set(cells):
    row = "|".join(" ".join(cell.replace("|", " ").split()) for cell in cells)
    assert '"typ": 4.3' in dumps(read(OPENING + characteristics(ANCHOR, "".join(filter(str.isprintable, row)))))


@pytest.mark.parametrize("piece", ["1", "1,", "1.", "(", "V", "A ", "- ", "1 ", "VCU=", ". ", "XY1/", "*", "电", "1-"])
def test_long_repetitions_end(piece):
    """A pattern that ran away on these would never finish."""
    text = piece * 20_000
    found = read(f"{OPENING}{text}\n\n" + characteristics(ANCHOR, "|".join([text[:12_000]] * 7)) + text)
    assert found.parameters[0].typ == 4.3
