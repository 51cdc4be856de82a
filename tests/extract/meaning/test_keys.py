import pytest

from chipx.schema import ChipxError
from datasheets import ANCHOR, OPENING, characteristics, read, row_of

NAMES = """
overcharge_release_voltage|過充電解除電壓|X|4.1|V
overcharge_release_voltage|Over-charge Recovery Voltage|VOCR|4.1|V
overcharge_release_voltage|Over voltage release threshold|VOVR|4.1|V
overcharge_hysteresis_voltage|过充回滞|Vнс|0.1|V
overcharge_delay|Output delay of over-charge|tVDET1|1|s
overcharge_delay|过充电电压检测延迟|X|100|ms
overdischarge_detect_voltage|Under-voltage threshold|X|2.5|V
overdischarge_detect_voltage|Over-discharge cut-off voltage|X|2.5|V
overdischarge_detect_voltage|九七旦加|VDL|2.5|V
overdischarge_detect_voltage|過放電保護門檻|X|2.5|V
overdischarge_release_voltage|Release voltage from over-discharge|VREL2|3.0|V
overdischarge_delay|Output delay of over-discharge|tVDET2|20|ms
discharge_overcurrent_voltage|Excess discharge-current threshold|VDET3|0.15|V
discharge_overcurrent_voltage|过电流1检测电压|X|150|mV
discharge_overcurrent_voltage|Discharging overcurrent detection voltage|X|0.1|V
discharge_overcurrent_current|过放电流保护|X|3|A
discharge_overcurrent_current|Over-discharge current detection|X|3|A
discharge_overcurrent_delay|Output delay of excess discharge-current|tVDET3|12|ms
discharge_overcurrent_delay|过放电过流延时|X|10|ms
discharge_overcurrent2_voltage|Overcurrent 2 detection voltage|X|0.5|V
discharge_overcurrent2_current|二级放电过流|X|7|A
short_circuit_voltage|Overcurrent 2 (short circuit) voltage|X|1.2|V
short_circuit_voltage|负载短路检测电压|X|0.85|V
short_circuit_delay|Overcurrent delay (2)|X|10|us
short_circuit_delay|Short-circuit protection response time|X|200|us
charge_overcurrent_voltage|Excess charge-current threshold|VDET4|-0.1|V
charge_overcurrent_voltage|Over-current detection voltage while charging|X|-0.1|V
charge_overcurrent_current|Over-charge current|X|3|A
charge_overcurrent_current|充电过流门限|loc|1|A
charge_overcurrent_delay|充电过流保护延时|X|8|ms
charger_detect_voltage|充电器检测电压|X|-0.7|V
overtemperature_detect|Thermal shutdown temperature|X|140|°C
overtemperature_release|过温保护恢复温度|X|110|°C
overtemperature_hysteresis|Thermal shutdown hysteresis|X|20|°C
zero_volt_charger_voltage|Minimum operating voltage for 0V charging|Vst|1.5|V
zero_volt_charger_voltage|0-V charge start voltage|X|1.2|V
zero_volt_inhibit_voltage|Maximum battery voltage for inhibition of charger|Vnochg|1.1|V
zero_volt_inhibit_voltage|电池电压(禁止向0V电池充电)|X|0.5|V
operating_current|Quiescent current|X|2|uA
operating_current|正常工作电流|X|2|uA
operating_current|Current drain|IDD|2|uA
power_down_current|Standby current|X|0.1|uA
power_down_current|过放电时消耗电流|X|1.5|uA
power_down_current|Over-discharge current|X|1.5|uA
power_down_current|Shipping mode current|X|10|nA
on_resistance|内置 MOSFET 导通阻抗|X|45|mΩ
on_resistance|Equivalent switch resistance|RSS(ON)|45|mΩ
vm_pullup_resistance|VM-VDD 间电阻|X|300|kΩ
vm_pulldown_resistance|Resistance from VM to ground|X|20|kΩ
vm_pulldown_resistance|Reset resistance for excess discharge-current|Rshort|50|kΩ
|DO pin output low level|VDL|0.1|V
|CO pin output voltage "L"|VCL|0.1|V
overcharge_release_delay|Overcharge release delay|X|16|ms
discharge_overcurrent_release_voltage|Overcurrent release voltage|X|1|V
|Overvoltage charger detection voltage|X|8|V
|Operating voltage|VDD|3.6|V
|CO pin resistance H|RCOH|5|kΩ
|VM leakage current|IVM|1|uA
|Maximum continuous discharge current|X|3|A
"""


@pytest.mark.parametrize("case", NAMES.strip().split("\n"))
def test_name_symbol_unit_and_range_decide_together(case):
    key, name, symbol, typ, unit = case.split("|")
    row = row_of(f"{name}|{symbol}|||{typ}||{unit}")
    assert (row.key, row.needs_review) == (key or None, False)


def test_a_bare_name_takes_its_meaning_from_its_group():
    rows = ("Overdischarge||||||", "Detection voltage|||2.4|2.5|2.6|V", "Release voltage|||2.9|3.0|3.1|V")
    found = read(OPENING + characteristics(ANCHOR, *rows))
    assert [p.key for p in found.parameters[1:3]] == ["overdischarge_detect_voltage", "overdischarge_release_voltage"]


def test_conditions_tell_rows_of_one_name_apart():
    rows = ("Supply current|IDD|normal||3||uA", "||sleep mode||0.1||uA")
    found = read(OPENING + characteristics(ANCHOR, *rows))
    assert (found.get("operating_current").typ, found.get("power_down_current").typ) == (3e-6, 1e-7)


def test_the_first_of_a_key_is_at_room_temperature_and_nearest_3_6_volts():
    rows = (
        "Overcharge voltage|VCU|Ta = -40 to 85°C|4.2|4.3|4.4|V",
        "||Ta = 25°C|4.25|4.3|4.35|V",
        *(f"On resistance|RON|VDD = {volts} V||{ohms}||mΩ" for volts, ohms in ((4.2, 40), (3.7, 45), (3.0, 55))),
    )
    found = read(OPENING + characteristics(*rows))
    assert (found.get("overcharge_detect_voltage").min, found.get("on_resistance").typ) == (4.25, 0.045)
    assert found.parameters[1].temperature == (-40, 85)


def test_another_device_gets_no_protector_keys():
    found = read("# XY555 LED driver\n\n" + characteristics("Supply current|IDD|||3||uA", "Short delay|tS|||9||us"))
    assert (found.device_class, [p.key for p in found.parameters]) == (None, [None, None])


def test_a_linear_charger_is_a_class_of_data_alone():
    rows = (
        "Float voltage|VFLOAT||4.16|4.2|4.24|V",
        "Trickle charge current|ITRIKL|||90||mA",
        "Trickle threshold|VTRIKL|||2.9||V",
        "Termination current|ITERM|||70||mA",
        "Supply current|ICC|charging||200||uA",
        "||standby||50||uA",
    )
    found = read("# XY700 linear charger\n\n" + characteristics(*rows))
    assert found.device_class == "linear_charger"
    assert [p.key for p in found.parameters] == [
        "float_voltage", "trickle_current", "trickle_threshold_voltage", "termination_current",
        "charging_supply_current", "standby_supply_current",
    ]  # fmt: skip


OWN_WORDS = """
[words.headers]
typ = ["Richtwert"]

[classes.battery_protector.terms]
overdischarge = ["Tiefentladung"]

[classes.regulator]
signature = ["dropout_voltage"]
terms.dropout = ["dropout"]
keys.dropout_voltage = { unit = "V", names = ["dropout"], plausible = [0.01, 2] }
"""


def test_users_add_synonyms_and_classes(tmp_path, monkeypatch):
    (file := tmp_path / "own.toml").write_text(OWN_WORDS, encoding="utf-8")
    text = OPENING + characteristics(ANCHOR, "Tiefentladung|X|||2.5||V").replace("Typ", "Richtwert")
    assert read(text).parameters[1].key is None
    row = read(text, vocabulary=[file]).parameters[1]
    assert (row.key, row.typ, row.needs_review) == ("overdischarge_detect_voltage", 2.5, False)
    monkeypatch.setenv("CHIPX_VOCABULARY", str(file))
    found = read("# XY1117\n\n" + characteristics("Dropout|VD|||1.1||V"))
    assert (found.device_class, found.parameters[0].key) == ("regulator", "dropout_voltage")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("[words.headers]\ntpy = ['x']", "words.headers.tpy"),
        ("[classes.a.keys.b]\nnames = []", "classes.a.keys.b: a new key needs a unit"),
        ("[classes.a.keys.b]\nunit = 'V'\nnames = ['c']", "classes.a.keys.b: c is not among its terms"),
        ("[classes.a.keys.b]\nunit = 'mV'", "classes.a.keys.b: the unit must be unprefixed"),
        ("[classes.a]\ncolour = 1", "colour"),
        ("[classes", "not valid TOML"),
        ("version = 2", "newer chipx"),
    ],
)
def test_a_mistake_in_a_vocabulary_names_the_entry(tmp_path, content, cause):
    (file := tmp_path / "own.toml").write_text(content, encoding="utf-8")
    with pytest.raises(ChipxError, match=r"own\.toml") as error:
        read(characteristics(ANCHOR), vocabulary=[file])
    assert cause in str(error.value)
