import re

import pytest
from specimens import SPECIMENS

from chipx.compare.requirement.profile import Profile
from chipx.schema.device_classes import device_classes
from chipx.schema.errors import ChipxError
from chipx.sim.conduct import conduct
from datasheets import ANCHOR, characteristics, read, read_all, table

OVERDISCHARGE = "Overdischarge detection voltage|VDL||2.4|2.5|2.6|V"
DELAY = "Overcharge delay|tCU||0.8|1|1.2|s"
ROWS = {
    "battery protection IC": (ANCHOR, OVERDISCHARGE, DELAY),
    "low dropout regulator": ("Output voltage|VOUT||3.2|3.3|3.4|V", "Dropout voltage|VDO|||0.2|0.3|V"),
    "step-down converter": ("Feedback voltage|VFB||0.58|0.6|0.62|V", "Switching frequency|FSW||1|1.2|1.4|MHz"),
    "linear battery charger": (
        "Float voltage|VFLOAT||4.16|4.2|4.24|V",
        "Trickle threshold voltage|VTRIKL||2.8|2.9|3|V",
    ),
    "switching diode": ("Forward voltage|VF||||1|V", "Reverse current|IR||||1|uA"),
}
PROTECTOR, LDO, BUCK, CHARGER, DIODE = ROWS


@pytest.mark.parametrize(
    ("title", "text", "name", "value"),
    [
        (PROTECTOR, "Two P-channel MOSFETs sit in the positive lead.", "fet_type", "p_channel"),
        (PROTECTOR, "外接两只 P 沟道场效应管。", "fet_type", "p_channel"),
        (PROTECTOR, "On a flat cell DO rises to VDD, so the FET is turned off.", "fet_type", "p_channel"),
        (PROTECTOR, "过放时 DO 变为低电平，放电 MOS 管关断。", "fet_type", "n_channel"),
        (PROTECTOR, "CO is an N-channel MOSFET with an open drain.", "fet_type", None),
        (PROTECTOR, "CO drives a PMOS gate. DO drives an NMOS gate.", "fet_type", "optional"),
        (PROTECTOR, "It can balance its cells, and blow a fuse.", "job", None),
        (LDO, "Take EN low to turn on the output.", "enable_polarity", "active_low"),
        (LDO, "Take EN low to turn off the output, and high to turn it on.", "enable_polarity", "active_high"),
        (LDO, "The shutdown input is active low.", "enable_polarity", "active_high"),
        (LDO, "CE 使能端低电平有效。", "enable_polarity", "active_low"),
        (LDO, "EN has an internal pull-down.", "open_enable", "off"),
        (LDO, "EN 引脚不能悬空。", "open_enable", "undefined"),
        (LDO, "Tie EN to GND for normal operation.", "enable_polarity", "active_low"),
        (LDO, "A low-current EN input turns on the device when high.", "enable_polarity", "active_high"),
        (LDO, "The output is off when EN floats.", "open_enable", "off"),
        (LDO, "With EN low, a switch connects VOUT to ground.", "output_discharge", "yes"),
        (LDO, "A ceramic capacitor at the output will make the loop unstable.", "output_capacitor", "esr"),
        (LDO, "Put a ceramic capacitor at the input and a tantalum one at the output.", "output_capacitor", "esr"),
        (LDO, "It does not oscillate with ceramic output capacitors.", "output_capacitor", "ceramic"),
        (LDO, "It has not been tested to AEC-Q100.", "automotive", None),
        (LDO, "It gives an output current of 250 mA.", "rated_current", "0.25"),
        (BUCK, "It is a 2.5 A, 20 V step-down regulator.", "rated_current", "2.5"),
        (BUCK, "A Schottky diode goes from SW to ground.", "rectification", "diode"),
        (LDO, "The output is live as long as EN is low.", "enable_polarity", "active_low"),
        (LDO, 'EN "H": normal operation "L": stopped', "enable_polarity", "active_high"),
        (LDO, "Connect EN to VIN if not used.", "enable_polarity", "active_high"),
        (LDO, "EN 为高时芯片进入待机。", "enable_polarity", "active_low"),
        (LDO, "EN has high impedance, and the reference is always on.", "enable_polarity", None),
        (LDO, "With no connection to EN the regulator does not start.", "open_enable", "off"),
        (LDO, "Pull up EN with a 47 kΩ resistor.", "open_enable", None),
        (LDO, "In standby a small FET dumps the output charge.", "output_discharge", "yes"),
        (LDO, "In standby the output is discharged by the load.", "output_discharge", None),
        (LDO, "No tantalum needed: an MLCC keeps the loop stable.", "output_capacitor", "ceramic"),
        (LDO, "输出若用陶瓷电容，须串入一只电阻。", "output_capacitor", "esr"),
        (LDO, "Automotive qualified, PPAP available.", "automotive", "yes"),
        (LDO, "商用产品，非车规。", "automotive", "no"),
        (BUCK, "It has an internal low-side MOSFET.", "rectification", None),
        (BUCK, "It eliminates the external Schottky diode.", "rectification", "synchronous"),
        (BUCK, "Switching pauses when the load is small.", "light_load", "skips"),
        (CHARGER, "STAT is low in a charge and high-Z when it is not.", "status_output", "open_drain"),
        (CHARGER, "STAT: L = charging, H = complete, Hi-Z = no supply.", "status_output", "driven"),
        (BUCK, "It never skips pulses.", "light_load", "forced_pwm"),
        (CHARGER, "STAT is low in a charge and high when it is complete.", "status_output", "driven"),
        (CHARGER, "IBAT × RPROG = 900 V", "current_law", "900"),
        (LDO, "It has an auto discharge function.", "output_discharge", "yes"),
        (LDO, "There is no output discharge.", "output_discharge", "no"),
        (LDO, "Auto discharge is an option.", "output_discharge", "optional"),
        (LDO, "It is stable with a ceramic capacitor.", "output_capacitor", "ceramic"),
        (LDO, "It is not stable with a ceramic capacitor.", "output_capacitor", "esr"),
        (LDO, "AEC-Q100 qualified.", "automotive", "yes"),
        (LDO, "Not AEC-Q100 qualified.", "automotive", "no"),
        (LDO, "An AEC-Q100 qualified part is available.", "automotive", None),
        (BUCK, "A non-synchronous design.", "rectification", "diode"),
        (BUCK, "An external Schottky diode is not needed.", "rectification", "synchronous"),
        (BUCK, "轻载时进入 PFM 模式。", "light_load", "skips"),
        (BUCK, "It runs in forced PWM, without pulse skipping.", "light_load", "forced_pwm"),
        (CHARGER, "The resistor sets IBAT = 1100 V / RPROG.", "current_law", "1100"),
        (CHARGER, "状态指示端为开漏输出。", "status_output", "open_drain"),
        (DIODE, "A dual diode with a common cathode.", "arrangement", "common_cathode"),
    ],
)
def test_what_is_said_in_words(title, text, name, value):
    part = read(f"# XY100 {title}\n\n{text}\n\n" + characteristics(*ROWS[title]))
    assert part.device_class
    assert part.attribute(name) == value


@pytest.mark.parametrize(
    ("title", "job"),
    [("cell balancer and protection IC", "balancing"), ("锂电池二级保护芯片", "overvoltage_only")],
)
def test_a_chip_without_overdischarge_rows_has_another_job(title, job):
    assert read(f"# XY100 {title}\n\n" + characteristics(ANCHOR, DELAY)).attribute("job") == job


def test_each_part_takes_its_own_line_of_a_product_list():
    lines = ("XY100A|4.3 V|2.5 V|Auto recovery|Yes", "XY100B|4.3 V|2.4 V|Charger required|No", "XY100C|4.3 V|2.3 V|-|-")
    listed = table("Part|VCU|VDL|Overdischarge release|0 V charge function", *lines)
    parts = read_all(f"# XY100 {PROTECTOR}\n\n## Product list\n\n{listed}" + characteristics(*ROWS[PROTECTOR]))
    assert [(part.attribute("overdischarge_recovery"), part.attribute("zero_volt_charging")) for part in parts] == [
        ("by_itself", "allowed"), ("charger", "inhibited"), (None, None),
    ]  # fmt: skip
    assert parts[0].attributes[0].evidence.line == 7


def test_a_row_that_answers_in_words_settles_what_the_features_leave_open():
    answers = table("Function|Setting", "0 V battery charging|Not available", "休眠功能|有")
    opening = f"# XY100 {PROTECTOR}\n\n## Features\n\n- 0 V charging available / unavailable\n\n"
    stated = conduct(read(opening + answers + characteristics(*ROWS[PROTECTOR])))
    assert (stated["zero_volt_charging"].value, stated["power_down"].value) == ("inhibited", "yes")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("After overdischarge it sleeps until a charger is plugged in.", "charger"),
        ("After overdischarge it takes a charging source to bring the pack back.", "charger"),
        ("过放后，电压回升不会解除保护，需充电激活。", "charger"),
        ("After overdischarge the pack is live again; no charger has to be attached.", "by_itself"),
    ],
)
def test_recovery_in_loose_words_becomes_a_claim(text, value):
    part = read(f"# XY100 {PROTECTOR}\n\n" + characteristics(*ROWS[PROTECTOR]) + f"\n## Operation\n\n{text}\n")
    assert conduct(part)["overdischarge_recovery"].value == value
    assert part.attribute("overdischarge_recovery") is None


def test_any_heading_ends_the_list_of_features():
    opening = f"# XY100 {PROTECTOR}\n\n## Features\n\n- Small\n\n## Data\n\n" + characteristics(*ROWS[PROTECTOR])
    text = "\n## Overdischarge\n\nBelow VDL it stops discharging.\n"
    text += "\n## Overcurrent\n\nIt is released when the load is removed.\n"
    assert "overdischarge_recovery" not in conduct(read(opening + text))


def test_a_short_circuit_current_is_not_the_current_limit():
    rows = ("Short circuit current limit|IOS|||0.3||A", "Peak output current|IO|||0.8||A")
    part = read(f"# XY100 {LDO}\n\n" + characteristics(*ROWS[LDO], *rows))
    assert [row.typ for row in part.parameters if row.key == "current_limit"] == [0.8]


def test_a_column_of_notes_may_hold_the_conditions():
    rows = table(
        "Parameter|Symbol|Notes|Max|Unit", "Forward voltage|VF|IF = 2 mA|0.7|V", "Reverse current|IR|VR = 9 V|1|uA"
    )
    part = read(f"# XY100 {DIODE}\n\n## Electrical characteristics\n\n{rows}")
    assert "IF = 2 mA" in part.get("forward_voltage").conditions


@pytest.mark.parametrize(
    "heads",
    [
        "齐纳电压 VZ 下限 (V)|齐纳电压 VZ 标称 (V)|齐纳电压 VZ 上限 (V)",
        "Zener voltage VZ min (V)|Nominal Zener voltage VZ (V)|Zener voltage VZ max (V)",
    ],
)
def test_a_catalogues_three_columns_are_one_row(heads):
    rows = table(f"Part number|{heads}|Zener impedance ZZT max (Ω)", "XY100|6.1|6.2|6.3|20")
    part = read(f"# XY100 Zener diode\n\n## Electrical characteristics\n\n{rows}")
    assert [row.values for row in part.parameters if row.key == "zener_voltage"] == [(6.1, 6.2, 6.3)]


@pytest.mark.parametrize(
    ("row", "value"),
    [
        ("Output voltage high|VOH|VS = 3 V|2.95|2.98||V", "yes"),
        ("Output swing from rail|VO|||20|60|mV", "yes"),
        ("Output voltage high|VOH|VS = 5 V|3.4|3.6||V", None),
    ],
)
def test_a_row_may_show_that_an_output_reaches_the_rail(row, value):
    rows = ("Input offset voltage|VOS|||1|3|mV", "Gain bandwidth|GBW|||2||MHz", "Slew rate|SR|||1||V/us", row)
    assert read("# XY100 operational amplifier\n\n" + characteristics(*rows)).attribute("rail_to_rail_output") == value


def test_a_chargers_rows_give_its_law():
    rows = ("Charge current|IBAT|RPROG = 12 kΩ|90|100|110|mA", "Charge current|IBAT|RPROG = 3 kΩ|360|400|440|mA")
    part = read(f"# XY100 {CHARGER}\n\n" + characteristics(*ROWS[CHARGER], *rows))
    assert Profile("XY100", part).features["current_law"].value == "1200"


def test_a_rule_with_an_unknown_concept_is_refused(tmp_path):
    path = tmp_path / "words.toml"
    path.write_text('[attributes.enable_polarity.values.active_low]\nrules = ["low awake"]\n', encoding="utf-8")
    with pytest.raises(ChipxError, match="the rule 'low awake' needs known concepts"):
        device_classes((path,))


def test_a_title_or_a_graph_in_a_table_is_no_answer():
    rows = ("0 V battery charge inhibit function||||||", "0 V charging allowed versus temperature|||1|2|3|V")
    part = read(f"# XY100 {PROTECTOR}\n\n" + characteristics(*ROWS[PROTECTOR], *rows))
    assert part.attribute("zero_volt_charging") is None


def test_the_titles_arrangement_is_not_that_of_another_suffix():
    rows = table("Parameter|Symbol|XY120C|XY120A|Unit", "Peak repetitive reverse voltage|VRRM|200|200|V")
    text = "# XY120C common cathode rectifier\n\nCommon anode types have another suffix.\n\n## Maximum ratings\n\n"
    sets = read_all(text + rows + characteristics(*ROWS[DIODE]))
    found = {own.part: [a.value for a in own.attributes if a.name == "arrangement"] for own in sets}
    assert found == {"XY120C": ["common_cathode"], "XY120A": ["optional"]}


GAINS = ("DC current gain|hFE||50||200|", "Collector-emitter saturation voltage|VCE(sat)||||0.4|V")


@pytest.mark.parametrize(
    ("opening", "expected"),
    [
        (["NPN", "XY100", "PNP", "XY101"], ["npn", "pnp"]),
        (["XY100", "PNP", "XY101", "NPN"], ["pnp", "npn"]),
        (["XY100", "(PNP)", "XY101", "(NPN)"], ["pnp", "npn"]),
        (["NPN", "XY100", "PNP", "XY101", "Silicon"], [None, None]),
    ],
)
def test_a_stack_of_words_and_numbers_is_read_in_pairs(opening, expected):
    text = "\n\n".join(["# XY100, XY101 complementary power transistors", *opening, characteristics(*GAINS)])
    assert [part.attribute("polarity") for part in read_all(text)] == expected


def test_parts_that_are_named_with_unlike_values_do_not_share_the_first():
    opening = ["# XY100, XY101 transistors", "Reverse the supply for a PNP test.", "XY100 (NPN)", "XY101 (PNP)"]
    parts = read_all("\n\n".join([*opening, characteristics(*GAINS)]))
    assert [part.attribute("polarity") for part in parts] == ["npn", "pnp"]


def test_a_half_bridge_is_no_bridge():
    part = read("# XY100 common anode half bridge rectifier diode\n\n" + characteristics(*ROWS[DIODE]))
    assert part.attribute("arrangement") == "common_anode"


@pytest.mark.parametrize(
    ("kind", "title", "name", "value"),
    [
        ("diode", "QD2045CT rectifier", "arrangement", "common_cathode"),
        ("diode", "QD2045CTR rectifier", "arrangement", "common_anode"),
        ("diode", "QD2045CT common anode rectifier", "arrangement", "common_anode"),
        ("bipolar_transistor", "2SC9002 transistor", "polarity", "npn"),
        ("tvs", "QT500 transient voltage suppressor", "direction", None),
    ],
)
def test_a_number_states_a_feature_only_by_a_convention(kind, title, name, value):
    rows = (line.strip().rpartition("|")[0] for line in re.sub("¦[^|]*", "", SPECIMENS[kind]["ratings"]).split("\n"))
    ratings = characteristics(*rows, header="Parameter|Symbol|Value|Unit", title="Absolute maximum ratings")
    found = read(f"# {title}\n\n{ratings}")
    assert (found.device_class, found.attribute(name)) == (kind, value)
