"""Claims, read from prose of our own making."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from chipx.extract.document import Cell, Location, Paragraph, Table
from chipx.extract.meaning.claims import claims_for, scan_prose
from chipx.schema.claims import Action
from chipx.schema.storage import dumps, loads
from support import entry, protector

SYMBOLS = {
    "overcharge_detect_voltage": "VCU",
    "overcharge_release_voltage": "VCR",
    "overcharge_delay": "tOC",
    "overdischarge_detect_voltage": "VDL",
    "overdischarge_release_voltage": "VDR",
    "overdischarge_delay": "tOD",
    "discharge_overcurrent_voltage": "VDIP",
    "discharge_overcurrent_delay": "tDIP",
    "short_circuit_voltage": "VSIP",
    "short_circuit_delay": "tSIP",
    "charge_overcurrent_voltage": "VCIP",
    "charge_overcurrent_delay": "tCIP",
    "operating_current": "IDD",
}
ROWS = tuple(entry(key, typ=1, symbol=symbol) for key, symbol in SYMBOLS.items())


def read(*texts, rows=ROWS, part="XY100A", family=(), quotes=False, device_class=None):
    blocks = [Paragraph(t, Location(line=n)) if isinstance(t, str) else t for n, t in enumerate(texts, 1)]
    return claims_for(scan_prose(blocks, quotes=quotes), part, rows, family, device_class)[0]


def behaviour(*texts, **options):
    """Each claim as `protection action quantity direction level delay needs`."""

    def word(reference):
        return reference and (SYMBOLS.get(reference.key) or reference.key or reference.symbol or reference.value)

    told = (Action.DETECT, Action.RELEASE, Action.HELD_OFF, Action.PRIORITY)
    fields = (
        (c.protection, c.action, c.quantity, c.direction, word(c.threshold), word(c.delay), c.needs)
        for c in read(*texts, **options)
        if c.action in told
    )
    return sorted(" ".join(str(field) for field in claim if field) for claim in fields)


def stated(*texts, **options):
    return [(c.stated.key, c.stated.value) for c in read(*texts, **options) if c.action is Action.STATES]


OVERCHARGE = "overcharge detect cell_voltage above VCU tOC"
OVERDISCHARGE = "overdischarge detect cell_voltage below VDL tOD"
SHORT = "short_circuit detect vm_voltage above VSIP tSIP"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Once the cell voltage exceeds VCU for tOC, the part stops charging.", OVERCHARGE),
        ("The charge FET is turned off if VDD stays above the over-charge threshold for tOC.", OVERCHARGE),
        ("When VDD > VCU for longer than tOC, CO goes low.", OVERCHARGE),
        ("电芯电压升到过充保护电压以上，且历时超过过充保护延时，芯片即切断充电。", OVERCHARGE),
        ("電芯電壓高於過充電偵測電壓(VCU)達過充電延遲時間(tOC)後，晶片將關閉充電開關。", OVERCHARGE),
        ("若电芯电压达到 VCU 并保持 tOC，则禁止充电。", OVERCHARGE),
        ("With the cell voltage at VDL or lower for tOD, discharging is inhibited.", OVERDISCHARGE),
        ("電芯電壓跌至過放電檢測電壓之下，經過過放電延遲時間，則轉入過放狀態。", OVERDISCHARGE),
        ("If CS is no lower than the short circuit threshold (VSIP) for tSIP, the FET is switched off.", SHORT),
        ("CS 脚电压不小于 VSIP 且维持 tSIP，判定为短路。", SHORT),
        ("If CS is below VSIP for tSIP, the part stops discharging.", SHORT.replace("above", "below")),
        ("若 CS 脚电压小于 VCIP 达 tCIP，即停止充电。", "charge_overcurrent detect vm_voltage below VCIP tCIP"),
        (
            "Overcharge is cleared when the cell voltage falls below VCR.",
            "overcharge release cell_voltage below VCR",
        ),
        (
            "With a load attached, overcharge is released as soon as the cell voltage is less than VCU.",
            "overcharge release cell_voltage below VCU load",
        ),
        (
            "Discharging stays off and does not resume until the cell voltage is higher than VDR.",
            "overdischarge release cell_voltage above VDR",
        ),
        (
            "未连接充电器时，电芯电压回升到 VDR 以上即退出过放状态。",
            "overdischarge release cell_voltage above VDR no_charger",
        ),
        (
            "CS 脚电压低于 VCIP 时，电芯电压只要大于 VDL，过放状态即解除。",
            "overdischarge release cell_voltage above VDL charger",
        ),
        (
            "The overdischarge state is released once the cell voltage passes above VDL + VHD.",
            "overdischarge release cell_voltage above VDR",
        ),
        (
            "Power-down is released when a charger is attached and VDD - VM is greater than 1.1 V.",
            "power_down release vdd_minus_vm above 1.1 charger",
        ),
        ("VM 脚电压大于 1.4V 后，芯片进入休眠。", "power_down detect vm_voltage above 1.4"),
        (
            "Overcurrent detection does not operate while the cell voltage is above VCU.",
            "discharge_overcurrent held_off cell_voltage above VCU",
        ),
        ("0V 充电的优先级在充电过流保护之前。", "zero_volt_charging priority"),
    ],
)
def test_one_sentence(text, expected):
    assert behaviour(text) == [expected]


@pytest.mark.parametrize(
    "text",
    [
        "The part works normally while the cell voltage is higher than VDL and lower than VCU.",
        "Overcharge is not released even if the cell voltage is below VCR.",
        "电芯电压高于 VCU 时，过充状态不会解除。",
        "A faulty charger is noticed, and charging is stopped, only after the cell voltage is above VDL.",
        "In overcharge, a heavy load that pulls the cell voltage below VCU triggers the overcurrent protection.",
        "首次上电时，把 VM 与 VSS 短路即可进入正常状态。",
        "The part remains in the overdischarge state when the cell voltage is above VDR for tOD.",
    ],
)
def test_a_remark_is_no_claim(text):
    assert behaviour(text) == []


def test_one_sentence_can_start_and_end_a_protection():
    assert behaviour("结温高于 150℃ 时过温保护关断开关，温度降到 120℃ 以下后恢复正常。") == [
        "overtemperature detect temperature above overtemperature_detect",
        "overtemperature release temperature below 120.0",
    ]


def test_a_proviso_is_not_a_detection():
    assert behaviour("在 VM 低于 VDIP 的前提下，电芯电压低于 VDL 达 tOD，即停止放电。") == [OVERDISCHARGE]


def test_a_list_takes_its_verb_from_the_sentence_before():
    assert behaviour(
        "Overcharge is released in either of the following ways:",
        "1) The cell voltage sinks below VCR.",
        "2) A load is attached while the cell voltage is below VCU.",
    ) == ["overcharge release cell_voltage below VCR", "overcharge release cell_voltage below VCU load"]


def test_later_sentences_lean_on_earlier_ones():
    assert behaviour(
        "Short circuit",
        "If VM exceeds VSIP, discharging is stopped. This takes tSIP.",
        "Removing the load lets VM sink. The state is released when VM is below VDIP.",
    ) == [SHORT, "short_circuit release vm_voltage below VDIP no_load"]


def test_a_note_on_the_charger_qualifies_the_release():
    assert behaviour("电芯电压低于 VCR 时解除过充状态。", "只有移除充电器，过充状态才可解除。") == [
        "overcharge release cell_voltage below VCR no_charger"
    ]


def test_a_multiple_of_the_overcurrent_level_is_the_short_circuit():
    rows = (*ROWS[:6], entry("discharge_overcurrent_current", typ=2))
    assert behaviour("放电电流大于放电过流阈值的 4 倍即判定为短路。", rows=rows) == [
        "short_circuit detect discharge_current above short_circuit_current"
    ]


def test_a_sentence_runs_over_a_page_and_past_its_footer():
    def on(page, text, top):
        return Paragraph(text, Location(page=page, box=(0, top, 100, top + 10)))

    footers = [on(page, f"Acme protection IC, page {page}", 800) for page in (1, 2, 3)]
    blocks = (footers[0], on(2, "Once the cell voltage exceeds", 700), footers[1])
    blocks += (on(3, "the overcharge threshold for tOC, the part stops charging.", 50), footers[2])
    assert behaviour(*blocks) == [OVERCHARGE]
    assert {claim.evidence.page for claim in read(*blocks)} == {2}


def test_the_table_decides_what_a_symbol_means():
    rows = (*ROWS[:3], entry("overdischarge_detect_voltage", symbol="VOC"), entry("overdischarge_delay", symbol="tX1"))
    assert behaviour("If VDD is below VOC for tX1, discharging stops.", rows=rows) == [OVERDISCHARGE]


@pytest.mark.parametrize(
    ("feature", "expected"),
    [
        ("- Supply current 2.2 µA, standby 0.4 µA", [("operating_current", 2.2e-6), ("power_down_current", 4e-7)]),
        ("- 休眠时工作电流：80nA", [("power_down_current", 8e-8)]),
        ("- Quiescent current of 50 nA in sleep mode", [("power_down_current", 5e-8)]),
        ("- 内置 33mΩ 功率开关", [("on_resistance", 0.033)]),
        ("- Overcharge threshold 4.28 V (VDD = 3.6 V)", [("overcharge_detect_voltage", 4.28)]),
        ("- 充電過流檢測電壓 -120mV", [("charge_overcurrent_voltage", -0.12)]),
        ("- Two-level overcurrent protection", [("overcurrent_steps", 2)]),
        ("- 三級過電流保護", [("overcurrent_steps", 3)]),
        ("- Overcurrent threshold 0.1 / 0.2 V", []),
        ("- Overcharge protection for chargers of 28 V", []),
    ],
)
def test_numbers_in_features(feature, expected):
    assert stated("Features", feature) == expected


def test_a_range_and_its_accuracy_but_not_its_step():
    claims = read("特点", "- 过充检测电压 4.1V~4.5V（10mV 步进），精度 ±20mV")
    found = [(c.stated.value, c.stated.up_to, c.stated.tolerance) for c in claims if c.action is Action.STATES]
    assert found == [(4.1, 4.5, None), (None, None, 0.02)]


def test_histories_and_examples_state_nothing():
    sentence = "The overcharge delay is 250 ms."
    assert stated(sentence) == [("overcharge_delay", 0.25)]
    assert stated("Revision history", sentence) == []
    assert stated("For example, the overcharge delay is 250 ms.") == []


def test_a_rating_on_the_front_page_is_no_feature():
    def front_page(title):
        return [Paragraph(text, Location(page=1)) for text in (title, "- Supply current 90 µA")]

    assert stated(*front_page("Highlights")) == [("operating_current", 9e-5)]
    assert stated(*front_page("Absolute maximum ratings")) == []


def test_a_number_for_one_part_of_a_family():
    text, family = "The overcharge delay is 1 s (XY100B: 250 ms).", ("XY100", "XY100B")
    assert stated(text, part="XY100", family=family) == [("overcharge_delay", 1)]
    assert stated(text, part="XY100B", family=family) == [("overcharge_delay", 0.25)]


def test_symbols_are_looked_up_in_every_table():
    text = "The FET opens at the charger detection voltage (VCHA), after the overcharge delay (TOC), through RVMS."

    def given_symbols(*blocks):
        return {c.stated.symbol: c.stated.in_table for c in read(*blocks) if c.action is Action.MENTIONS}

    assert given_symbols(text) == {"VCHA": False, "TOC": True, "RVMS": False}
    assert given_symbols(text, Table((Cell("RVMS", 0, 0),)))["RVMS"]
    assert given_symbols(text, "Charger level VCHA -0.9 -0.7 -0.5 V")["VCHA"]
    assert given_symbols("VCHA RVMS") == {}


@pytest.mark.parametrize(
    ("key", "actions"),
    [
        ("zero_volt_charger_voltage", {"present"}),
        ("zero_volt_inhibit_voltage", {"absent", "held_off"}),
        (None, {"present", "absent"}),
    ],
)
def test_the_table_settles_the_zero_volt_option(key, actions):
    texts = ("0 V charging allowed", "0 V charging inhibited", "With the cell voltage below V0INH, nothing flows.")
    claims = read(*texts, rows=(*ROWS, entry(key, typ=1)) if key else ROWS)
    assert {claim.action for claim in claims if claim.protection == "zero_volt_charging"} == actions


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["Sleep current"], ["power_down present"]),
        (["Current in overdischarge"], ["overdischarge release", "power_down absent"]),
        (["Sleep current", "Current without power-down"], ["power_down absent", "power_down present"]),
    ],
)
def test_the_table_settles_the_power_down_option(names, expected):
    texts = ("With power-down", "Without power-down", "Overdischarge is cleared when the cell voltage exceeds VDR.")
    rows = (*ROWS, *(entry("power_down_current", typ=1e-6, name=name) for name in names))
    assert sorted(f"{c.protection} {c.action}" for c in read(*texts, rows=rows) if c.protection) == expected


def test_features_of_another_class_use_its_keys(tmp_path, monkeypatch):
    words = tmp_path / "buzzer.toml"
    words.write_text(
        '[classes.buzzer.terms]\ntone = ["tone"]\n[classes.buzzer.keys.tone]\nunit = "Hz"\nnames = ["tone"]\n',
        encoding="utf-8",
    )
    monkeypatch.setenv("CHIPX_VOCABULARY", str(words))
    texts = ("Features", "- Tone of 4 kHz, clock 32 kHz", "- Tone adjustable up to 9 kHz", "- 2 kHz tone")
    assert stated(*texts, rows=(entry("tone", typ=4000),), device_class="buzzer") == [("tone", 4000), ("tone", 2000)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("- VDS = 20 V, ID = 6 A", [("drain_source_voltage", 20), ("drain_current", 6)]),
        ("- RDS(on) < 28 mΩ @ VGS = 4.5 V, ID = 3 A", [("on_resistance", 0.028)]),
        (
            "- RDS(ON)(Typ.) = 22mΩ (VGS=4.5V), RDS(ON) = 30mΩ at VGS=2.5V",
            [("on_resistance", 0.022), ("on_resistance", 0.03)],
        ),
        ("- Low on-resistance at VGS = 2.5 V", []),
    ],
)
def test_a_feature_gives_numbers_by_the_tables_symbols_but_not_its_test_conditions(text, expected):
    symbols = {
        "drain_source_voltage": "VDS",
        "drain_current": "ID",
        "on_resistance": "RDS(ON)",
        "gate_source_voltage": "VGS",
    }
    rows = tuple(entry(key, typ=1, symbol=symbol) for key, symbol in symbols.items())
    assert stated("Features", text, rows=rows, device_class="mosfet") == expected


def test_sentences_are_kept_only_on_request():
    text = "Once the cell voltage exceeds VCU for tOC, the part stops charging."
    assert {claim.evidence.quote for claim in read(text)} == {None}
    assert {claim.evidence.quote for claim in read(text, quotes=True)} == {text}


def test_another_kind_of_device_has_no_protections():
    assert behaviour("If VDD is above VCU for tOC, the part stops charging.", rows=()) == []


WORDS = "VM VDD VCU VSIP tOC above below not when , . ; ( ) - + ± = / 1.5V 3 2ms 4uA to overcharge release load"
WORDS += " 过充 短路 电压 高于 以下 解除 停止放电 充电器 断开 休眠 。 特点 段 0V充电 İ ﬁ ² 9999999999999999999999"


@given(st.lists(st.lists(st.sampled_from(WORDS.split()), max_size=14).map(" ".join), max_size=4))
def test_any_prose_gives_claims_that_can_be_stored(texts):
    parameter_set = protector(fields={"claims": read(*texts)})
    assert loads(dumps(parameter_set)) == parameter_set
