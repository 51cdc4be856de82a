import pytest
from specimens import SPECIMENS, keys_of, specimen

from chipx.schema import ChipxError
from chipx.schema.device_classes import key_specs
from datasheets import ANCHOR, OPENING, characteristics, doubts, read, row_of


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("kind", SPECIMENS)
def test_each_class_is_recognised_and_its_rows_get_their_keys(kind, language):
    found = specimen(kind, language=language)
    rows = [row for row in found.parameters if row.origin == "table"]
    assert (found.device_class, [row.key for row in rows]) == (kind, keys_of(kind))
    assert not any(row.needs_review for row in rows)


@pytest.mark.parametrize(
    ("kind", "title", "expected"),
    [
        ("mosfet", "for use as a load switch", "mosfet"),
        ("bipolar_transistor", "for switching regulators", "bipolar_transistor"),
        ("bipolar_transistor", "NPN phototransistor", None),
        ("diode", "Zener diode", None),
        ("diode", "瞬态抑制二极管", "tvs"),
    ],
)
def test_rows_outweigh_an_application_but_not_the_name_of_another_device(kind, title, expected):
    assert specimen(kind, (SPECIMENS[kind]["title"], title)).device_class == expected


CHARGER = ("Float voltage|VF||4.16|4.2|4.24|V", "Trickle threshold|VT|||2.9||V", "Charge current|ICHG|||1||A")


@pytest.mark.parametrize(
    ("title", "rows", "expected"),
    [
        ("supervisor", ("Overvoltage threshold|VOV|||4.5||V", "Undervoltage threshold|VUV|||2.7||V"), None),
        ("power module", ("Overvoltage level|VOV|||19||V", "Overvoltage delay|tOV|||10||ms"), None),
        ("SMPS controller", ("Supply current|ICC|||3||mA",), "switching_regulator"),
        ("battery charger", CHARGER, "linear_charger"),
        ("switch-mode battery charger", CHARGER, None),
        ("开关型锂电池充电芯片", CHARGER, None),
        ("diode", ("Forward voltage|VF|||1||V", "Reverse current|IR|||1||uA", "Clamping voltage|VC|||9||V"), None),
        ("controller with MOSFET", ("Recharge threshold|VR|||4.1||V",), None),
    ],
)
def test_in_doubt_there_is_no_class(title, rows, expected):
    assert read(f"# XY100 {title}\n\n" + characteristics(*rows)).device_class == expected


@pytest.mark.parametrize(
    ("changes", "polarity"),
    [
        ([], ["npn"]),
        ([("## Features", "Complement to the PNP type XY501.\n\n## Features")], ["npn"]),
        ([("NPN", "PNP")], ["pnp"]),
        ([("NPN", "silicon"), ("|70|", "|-70|"), ("|44|", "|-44|"), ("|0.4|", "|-0.4|")], ["pnp"]),
        ([("NPN", "silicon")], []),
        ([("NPN", "(NPN), XY501 (PNP)")], ["npn"]),
        ([("NPN", "(PNP), XY501 (NPN)")], ["pnp"]),
        ([("NPN", "complementary power"), ("## Features", "XY501 is the NPN type.\n\n## Features")], []),
        ([("|44|", "|-44|")], []),
    ],
)
def test_polarity_comes_from_the_title_or_the_signs_and_is_left_out_in_doubt(changes, polarity):
    assert [attribute.value for attribute in specimen("bipolar_transistor", *changes).attributes] == polarity


def test_a_part_of_a_complementary_pair_loses_the_rows_of_the_other():
    rows = "VCB=40V|||80|nA|", "NPN|||80|nA|\n|Collector cut-off current|ICBO|PNP|||-70|nA|"
    found = specimen("bipolar_transistor", ("NPN", "(PNP), XY501 (NPN)"), rows)
    assert [row.max for row in found.parameters if row.symbol == "ICBO"] == [-7e-8]


def test_a_mosfet_with_positive_limits_and_no_word_on_it_is_n_channel():
    assert specimen("mosfet", ("N-channel", "power")).attributes[0].value == "n_channel"


def test_a_condition_in_the_name_is_no_part_of_it():
    found = specimen("linear_regulator", ("Output voltage¦", "Output voltage (VIN = 5 V, VEN = 2 V)¦"))
    assert (found.get("output_voltage").typ, found.get("input_voltage")) == (2.8, None)


@pytest.mark.parametrize(
    ("kind", "old", "name", "key"),
    [
        ("linear_regulator", "Current limit¦限流值|ILIM", "Output current limit", "current_limit"),
        ("linear_regulator", "Output voltage¦输出电压|VOUT", "Output voltage accuracy", "output_voltage"),
        ("linear_regulator", "Dropout voltage¦输入输出压差|VDIF", "Input-output voltage", "dropout_voltage"),
        ("switching_regulator", "Quiescent current¦静态电流|IQ", "Input supply current", "quiescent_current"),
        ("mosfet", "Gate-source charge¦栅源电荷|Qgs", "Gate charge, gate to source", None),
    ],
)
def test_a_name_that_begins_like_another_is_read_whole(kind, old, name, key):
    assert [row.key for row in specimen(kind, (old, f"{name}|")).parameters if row.name == name] == [key]


def test_a_low_enable_pin_makes_a_supply_current_the_shutdown_current():
    assert specimen("linear_regulator", ("VEN=0V", "VEN ≤ 0.3 V")).get("shutdown_current").max == 5e-7


def test_the_dc_reverse_voltage_serves_where_there_is_no_repetitive_one():
    found = specimen("diode", ("|Repetitive peak reverse voltage¦反向重复峰值电压|VRRM|60|V|\n", ""))
    assert found.get("reverse_voltage").max == 56


def test_the_first_row_at_room_temperature_comes_first_whatever_its_supply():
    assert specimen("mosfet", ("VGS=4.5V, ID=4A", "VGS=10V, ID=4A")).get("on_resistance").max == 0.038
    assert specimen("mosfet", ("VGS=4.5V, ID=4A", "VGS=10V, TJ=125°C")).get("on_resistance").max == 0.055


def test_the_resistance_of_one_fet_is_not_that_of_both():
    assert row_of("单个MOS管导通电阻|RDS(on)|VGS=4.5V||18|22|mΩ").key == "single_fet_resistance"
    unclear = row_of("Drain-source on-resistance|RDS(on)|VGS=4.5V||18|22|mΩ")
    assert (unclear.key, doubts(unclear)) == ("on_resistance", ["ambiguous"])


OWN_MOSFET = """
[classes.mosfet]
signature = ["turn_on"]
terms.threshold = ["gate threshold"]
terms.charge = ["gate leakage"]
keys.turn_on = { unit = "V", names = ["threshold"] }
keys.gate_charge = { unit = "A", names = ["charge"] }
"""


def test_a_users_class_under_a_built_in_name_keeps_its_keys_and_gains_the_rest(tmp_path, monkeypatch):
    (file := tmp_path / "own.toml").write_text(OWN_MOSFET, encoding="utf-8")
    monkeypatch.setenv("CHIPX_VOCABULARY", str(file))
    found = specimen("mosfet")
    keys = {row.symbol: row.key for row in found.parameters}
    assert [keys[s] for s in ("VGS(th)", "IGSS", "Qg", "RDS(on)")] == ["turn_on", "gate_charge", None, "on_resistance"]
    assert (key_specs()["gate_charge"].unit, found.attributes[0].value) == ("A", "n_channel")
    assert read("# XY9\n\n" + characteristics("Gate threshold|VT|||1||V")).device_class == "mosfet"


def test_a_synonym_is_added_to_a_generic_class(tmp_path, monkeypatch):
    (file := tmp_path / "own.toml").write_text("[classes.diode.terms]\nrecovery = ['Erholzeit']", encoding="utf-8")
    monkeypatch.setenv("CHIPX_VOCABULARY", str(file))
    assert specimen("diode", ("Reverse recovery time", "Erholzeit"), ("trr", "t")).get("recovery_time").max == 25e-9


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("[classes.diode.compare]\ndeciding = ['speed']", "compare: speed is not among its keys"),
        ("[classes.diode.compare.keys]\nrecovery_time = { harsher = { load = 'higher' } }", "load is not among its"),
        ("[classes.diode.compare.keys]\nrecovery_time = { better = 'faster' }", "faster"),
        ("[classes.diode.compare.settings]\nx = { ratio = ['x', 'x'] }", "a ratio is of two settings"),
        ("[classes.diode]\nproof = ['reverse_voltage + colour']", "proof: colour is not among its keys"),
        ("[classes.diode]\nbased_on = 'valve'", "based_on must be amplifier, not valve"),
        ("[classes.tvs.attributes.direction.values.bidirectional]\nsuffix = '(C'", "is no regular expression"),
        ("[classes.zener.compare.keys]\nzener_voltage = { spread_by = 'grade' }", "grade is not among its attributes"),
        ("[classes.diode]\npin_roles = ['grid']", "grid"),
    ],
)
def test_a_mistake_in_the_rules_names_the_entry(tmp_path, content, cause):
    (file := tmp_path / "own.toml").write_text(content, encoding="utf-8")
    with pytest.raises(ChipxError, match=rf"own\.toml.*{cause}"):
        read(OPENING + characteristics(ANCHOR), vocabulary=[file])
