"""How amplifiers, suppressors, Zener diodes and references are called, and what is said of them."""

import pytest
from specimens import SPECIMENS, specimen

from datasheets import characteristics, read, read_all, table

TITLES = {"op_amp": "op amp", "comparator": "comparator", "tvs": "TVS diode", "zener": "Zener diode"}
RAILS = ("rail_to_rail_input", "rail_to_rail_output")


def saying(kind, text):
    return specimen(kind, (SPECIMENS[kind]["title"], f"{TITLES[kind]}\n\n{text}"))


@pytest.mark.parametrize(
    ("text", "sides"),
    [
        ("Rail-to-rail input and output", "io"),
        ("RRIO, low noise", "io"),
        ("Inputs and output swing rail to rail", "io"),
        ("Rail-to-Rail I/O", "io"),
        ("Input common-mode range extends 200 mV beyond both supply rails", "i"),
        ("Ground-sensing input, rail-to-rail output", "o"),
        ("High input impedance and rail-to-rail output swing", "o"),
        ("The output is rail-to-rail; the input is not rail-to-rail.", "o"),
        ("Output swings to within 20 mV of either rail", "o"),
        ("The input range includes the negative rail", ""),
        ("Inputs are clamped by diodes to the supply rails", ""),
        ("轨至轨输入和输出", "io"),
        ("输入输出均为轨到轨", "io"),
        ("满摆幅输出，输入共模范围包含地", "o"),
    ],
)
def test_which_side_is_rail_to_rail(text, sides):
    part = saying("op_amp", text)
    assert "".join(side for side, name in zip("io", RAILS, strict=True) if part.attribute(name) == "yes") == sides


@pytest.mark.parametrize(
    ("kind", "feature", "text", "value"),
    [
        ("op_amp", "least_gain", "Unity-gain stable", "unity"),
        ("op_amp", "least_gain", "Stable at a gain of 1", "unity"),
        ("op_amp", "least_gain", "Not unity-gain stable", "above_unity"),
        ("op_amp", "least_gain", "Decompensated\n\nStable for gains ≥ 5", "5"),
        ("op_amp", "least_gain", "It is stable in closed-loop gains of 10 or more.", "10"),
        ("op_amp", "least_gain", "Minimum stable gain: 7 V/V", "7"),
        ("op_amp", "least_gain", "Gain of +4 stable", "4"),
        ("op_amp", "least_gain", "闭环增益不小于 5 时稳定", "5"),
        ("op_amp", "least_gain", "Stable with gains of five or more", "5"),
        ("op_amp", "least_gain", "At gains of 10 or more it is stable with any capacitive load.", None),
        ("op_amp", "least_gain", "High open-loop gain of 120 dB", None),
        ("op_amp", "channels", "Single-supply, dual op amp", "dual"),
        ("op_amp", "channels", "This op amp runs from single or dual supplies.", None),
        ("op_amp", "channels", "Single, dual and quad op amps", "optional"),
        ("op_amp", "channels", "单电源四运放", "quad"),
        ("comparator", "output_type", "Open-collector outputs", "open_drain"),
        ("comparator", "output_type", "The output needs an external pull-up resistor.", "open_drain"),
        ("comparator", "output_type", "No external pull-up is needed.", "push_pull"),
        ("comparator", "output_type", "Push-pull or open-drain output", "optional"),
        ("comparator", "output_type", "漏极开路输出", "open_drain"),
        ("tvs", "direction", "Bi-Directional", "bidirectional"),
        ("tvs", "direction", "It clamps surges of either polarity.", "bidirectional"),
        ("tvs", "direction", "The band marks the cathode.", "unidirectional"),
        ("tvs", "direction", "双向保护", "bidirectional"),
        ("zener", "tolerance", "Voltage tolerance is ±10%. Add suffix A for ±5% tolerance.", "optional"),
        ("zener", "tolerance", "稳压值精度 ±2%", "2"),
    ],
)
def test_features_in_words(kind, feature, text, value):
    assert saying(kind, text).attribute(feature) == value


def test_a_leakage_shows_an_open_output():
    row = "|Output leakage current|ILK|VO=5V||1|50|nA|\n|Supply current¦"
    part = specimen("comparator", (" with a push-pull output", ""), ("|Supply current¦", row))
    assert part.attribute("output_type") == "open_drain"


def test_in_a_family_of_both_directions_the_suffix_tells():
    header = "Unidirectional|Bidirectional|Stand-off voltage VRWM (V)|Clamping voltage VC (V)|Pulse current IPP (A)"
    text = "# XYT series TVS diodes\n\nThe band marks the cathode.\n\n## Electrical characteristics\n\n"
    text += table(header, "XYT12A|XYT12CA|12|20|19", "XYT15A|XYT15CA|15|25|16", "XYT18A|XYT18CA|18|30|13")
    found = {part.part: part.attribute("direction") for part in read_all(text)}
    assert (found["XYT15A"], found["XYT15CA"]) == ("unidirectional", "bidirectional")


def test_a_column_in_another_unit_under_a_quantitys_heading_is_its_test():
    text = """<h1>XYZ series Zener diodes</h1><h2>Electrical characteristics</h2><table>
<tr><th rowspan=3>Type<th colspan=2>Zener voltage<th colspan=2>Leakage current<th rowspan=3>Surge current<br>ISM, Amps
<tr><th>VZ<th>IZT<th colspan=2>IR @ VR
<tr><th>V<th>mA<th>µA Max<th>Volts
<tr><td>XYZ51<td>5.1<td>20<td>4<td>2<td>1.2
<tr><td>XYZ62<td>6.2<td>15<td>3<td>4<td>1.1
<tr><td>XYZ75<td>7.5<td>10<td>2<td>5<td>0.9</table>"""
    part = next(part for part in read_all(text) if part.part == "XYZ62")
    assert [(row.key, row.values, row.conditions) for row in part.parameters] == [
        ("zener_voltage", (None, 6.2, None), ("IZT = 15 mA",)),
        ("reverse_current", (None, None, 3e-6), ("VR = 4 Volts",)),
        (None, (None, 1.1, None), ()),
    ]


AMPLIFIER = ("Input offset voltage|VOS||||1|mV", "Input bias current|IB||||9|nA", "Common-mode rejection|CMRR||90|||dB")
SERIES = (
    "Output voltage|VOUT||2.49|2.5|2.51|V", "Dropout voltage|VDO||||0.2|V", "Quiescent current|IQ||||90|uA",
    "Line regulation|||||1|mV", "Load regulation|||||2|mV",
)  # fmt: skip
CLAMP = ("Working voltage|VRWM||||5|V", "Clamping voltage|VC||||12|V")


@pytest.mark.parametrize(
    ("title", "rows", "expected"),
    [
        ("instrumentation amplifier with three op amps", AMPLIFIER, None),
        ("current sense amplifier", AMPLIFIER, None),
        ("low-noise precision amplifier", AMPLIFIER, "op_amp"),
        ("voltage monitor with a comparator", AMPLIFIER, None),
        ("low dropout voltage reference", SERIES, "voltage_reference"),
        ("low dropout regulator with a precise voltage reference", SERIES, "linear_regulator"),
        ("Zener transient voltage suppressor", CLAMP, "tvs"),
        ("multilayer varistor for ESD protection", CLAMP, None),
    ],
)
def test_neighbouring_devices_are_told_apart(title, rows, expected):
    assert read(f"# XY100 {title}\n\n" + characteristics(*rows)).device_class == expected


def test_a_stand_off_voltage_may_be_only_the_test_of_the_leakage():
    text = "# XY100 TVS diode\n\n" + characteristics("Leakage current|IRM|VRM=15V|||1|uA", CLAMP[1])
    assert read(text).get("standoff_voltage").max == 15


def test_half_a_degree_is_no_split_supply():
    assert not read("# XY100\n\n" + characteristics(CLAMP[0], "Error|ERR|||±1/2||°C")).parameters[1].has_value
