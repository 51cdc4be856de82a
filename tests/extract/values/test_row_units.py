import pytest

from chipx.extract.notation.text import clean
from chipx.extract.pipeline import extract_bytes


def row(name, unit):
    table = "| Parameter | Min | Typ | Max | Unit |\n|-|-|-|-|-|\n| Supply voltage | 1 | 2 | 3 | V |\n"
    table += f"| {name} | | 20 | | {unit} |"
    (found,) = extract_bytes(f"# XY100\n\n## Electrical Characteristics\n\n{table}\n".encode(), "xy.md")
    return found.parameters[1]


@pytest.mark.parametrize(
    ("name", "printed", "value", "unit"),
    [
        ("Dropout voltage", "MV", 0.02, "V"),
        ("Dropout voltage", "mv", 0.02, "V"),
        ("Output current", "MA", 0.02, "A"),
        ("Output current", "ma", 0.02, "A"),
        ("Input current", "µa", 2e-5, "A"),
        ("Input current", "NA", 2e-8, "A"),
        ("Input current", "na", 2e-8, "A"),
        ("Delay time", "Ms", 0.02, "s"),
        ("Delay time", "MS", 0.02, "s"),
        ("Delay time", "NS", 2e-8, "s"),
        ("Input capacitance", "PF", 2e-11, "F"),
        ("Clock frequency", "mhz", 2e7, "Hz"),
        ("Clock frequency", "MHZ", 2e7, "Hz"),
        ("Input resistance", "MΩ", 2e7, "ohm"),
        ("Drift", "MV/°C", 0.02, "V/degC"),
        ("Operate point", "Gs", 20, "Gs"),
    ],
)
def test_a_unit_in_the_wrong_case_is_read_as_an_engineer_would(name, printed, value, unit):
    found = row(name, printed)
    assert (found.typ, found.unit) == (value, unit)


@pytest.mark.parametrize(("name", "printed"), [("Input resistance", "MOHM"), ("Load capacitance", "MF")])
def test_a_prefix_that_could_be_either_is_flagged(name, printed):
    assert row(name, printed).needs_review


@pytest.mark.parametrize(
    ("printed", "plain"),
    [
        ("10^{12}", "10^12"),
        ("10¹²", "10^12"),
        ("10⁻³", "10^-3"),
        ("2 × 10^{5}", "2 × 10^5"),
        ("110^{12}", "110"),
        ("4.25¹", "4.25"),
        ("340•", "340"),
        ("340②", "340"),
    ],
)
def test_an_exponent_is_kept_and_a_footnote_mark_is_not(printed, plain):
    assert clean(printed) == plain
