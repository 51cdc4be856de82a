import pytest

from chipx.extract.notation.settings import amounts_set, cut_at_settings, opening_symbol, symbols_set
from datasheets import characteristics, read


@pytest.mark.parametrize(
    ("text", "amounts", "symbols"),
    [
        ("VS = ±15 V, TA = -40 to 85 °C unless noted", ["VS = ±15 V", "TA = -40 to 85 °C"], {"VS", "TA"}),
        ("VIN=VEN=5V and EN = GND", ["VEN=5V"], {"VIN", "VEN", "EN"}),
        ("VBIAS (VCC, VBS) = 15V", ["VBIAS (VCC, VBS) = 15V"], {"VBIAS (VCC, VBS)"}),
        ("(IC = 2 mA) VCE(sat)=1V", ["IC = 2 mA", "VCE(sat)=1V"], {"IC", "VCE(sat)"}),
        ("No load", [], set()),
    ],
)
def test_the_settings_of_a_text(text, amounts, symbols):
    assert (amounts_set(text), symbols_set(text)) == (amounts, symbols)


def test_a_text_is_cut_where_settings_begin():
    text = "Gain IC = 2 mA, VCE = 5 V IC = 9 mA"
    assert cut_at_settings(text) == ["Gain ", "IC = 2 mA, ", "VCE = 5 V ", "IC = 9 mA"]
    assert cut_at_settings(text, "IC") == ["Gain ", "IC = 2 mA, VCE = 5 V ", "IC = 9 mA"]
    assert (opening_symbol(text), opening_symbol(text[5:])) == (None, "IC")


def test_a_captions_split_supply_reaches_its_rows():
    table = characteristics("Offset voltage|VOS|||1|3|mV", title="Electrical characteristics (VS = ±15 V, TA = 25°C)")
    assert read(f"# QA372\n\n{table}").parameters[0].conditions == ("VS = ±15 V", "TA = 25°C")
