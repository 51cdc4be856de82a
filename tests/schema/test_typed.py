import pytest

from chipx.compare import load_application
from chipx.parameters.corrections import Corrections
from chipx.schema import ChipxError
from chipx.schema.typed import parse_value, read_quantity
from chipx.sim import load_scenario
from support import protector


@pytest.mark.parametrize(
    ("unit", "value", "spellings"),
    [
        ("ohm", 0.12, ["120m", "120 mΩ", "0.12", "120 mohm", "120mR", "120 mOhm", "0.12R", "R12", "0R12", "0,120 Ω"]),
        ("ohm", 4700, ["4k7", "4K7", "4.7 KOHM", "4,7 kΩ", "4 700", "4,700.0"]),
        ("ohm", 1e6, ["1M", "1 MΩ", "1 Mohm", "1,000,000"]),
        ("Ah", 0.8, ["800mah", "800 MAH", "800 mAh", "0.8 ah"]),
        ("V", 4.2, ["4V2", "4v2", "4,2 V", "４．２Ｖ", "4200 MV", "4.2\xa0V", "42e-1"]),
        ("A", -0.5, ["-500 MA", "−500mA", "-.5a"]),
        ("s", 0.005, ["5 MS", "5 mS", "5ms", "5000 µs", "5000US"]),
        ("s", 5400, ["1.5 h", "90 min", "1,5小时"]),
        ("S", 0.005, ["5 mS"]),
        ("Hz", 1.5e6, ["1.5 mhz", "1.5MHZ", "1M5"]),
        ("degC", -20, ["-20 C", "-20℃", "-20 °C"]),
    ],
)
def test_spellings_of_one_value(unit, value, spellings):
    assert {text: parse_value(text, unit) for text in spellings} == dict.fromkeys(spellings, value)


@pytest.mark.parametrize(
    ("text", "unit", "cause"),
    [
        ("700 MOHM", "ohm", "milliohms or megaohms"),
        ("120MR", "ohm", "milliohms or megaohms"),
        ("1,200 mA", "A", "thousands or decimals"),
        ("5 m", "s", "minutes or milliseconds"),
        *((text, "ohm", "is not a value in ohm") for text in ("25 mV", "nan", "", "1.2.3", "1.200,5", "4 2", True)),
    ],
)
def test_the_cause_is_named(text, unit, cause):
    with pytest.raises(ChipxError, match=cause):
        parse_value(text, unit)


def from_scenario(path, text):
    path.write_text(f'duration\xa0= 1\n[[step]]\nat = 0\nload = "{text}"\n', encoding="utf-8")
    return load_scenario(path).steps[0].load.resistance


def from_application(path, text):
    path.write_text(f'[cell]\nresistance\xa0= "{text}"\n', encoding="utf-8")
    return load_application(path).cell_resistance


def from_correction(path, text):
    part = protector(on_resistance=(None, 0.05, None))
    entry = f'[[value]]\npart\xa0= "XY100A"\nsha256 = "{part.source.sha256}"\nkey = "on_resistance"\ntyp = "{text}"\n'
    path.write_text(entry, encoding="utf-8")
    return Corrections(path).apply(part).get("on_resistance").typ


@pytest.mark.parametrize("read", [from_scenario, from_application, from_correction])
def test_every_kind_of_file_reads_them_alike_and_takes_a_no_break_space(read, tmp_path):
    assert [read(tmp_path / "a.toml", text) for text in ("0.7R", "700mR", "0,7 ohm")] == [0.7] * 3
    with pytest.raises(ChipxError, match="milliohms or megaohms"):
        read(tmp_path / "a.toml", "700 MOHM")


@pytest.mark.parametrize(("text", "read"), [("5 mS", (0.005, "S")), ("1 MW", (1e6, "W")), ("3 mHz", (0.003, "Hz"))])
def test_without_a_wanted_unit_a_spelling_means_what_it_does_in_print(text, read):
    assert read_quantity(text) == read
