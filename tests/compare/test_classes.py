from dataclasses import replace

import pytest
from specimens import SPECIMENS, specimen

from chipx.compare import alternates, compare
from chipx.extract import extract
from chipx.schema.model import Package, Pin, PinRole
from support import ROOT

P_CHANNEL = (("N-channel", "P-channel"), ("N沟道", "P沟道"))
MINUS = (("|30|", "|-30|"), ("|4.4|", "|-4.4|"), ("|0.6|0.9|1.4|", "|-0.6|-0.9|-1.4|"), ("|1|uA", "|-1|uA"))
REFUSES_FLAT_CELL = ((": available", ": not available"), ("允许向", "禁止向"))
SILENT_ON_FLAT_CELL = (("0 V battery charging: available.¦允许向 0V 电池充电。", ""),)
NEEDS_CHARGER = (
    ("by itself, without a charger, when", "only when a charger is connected and"),
    ("无需连接充电器即可自动", "必须连接充电器才能"),
)
BIN = "|DC current gain¦直流电流增益|hFE|VCE=2V, IC=50mA, bin L|60||140||\n"


def judged(reference, candidate, **options):
    (found,) = compare([reference, replace(candidate, part="XY600")], **options).candidates
    return found.verdict.value, {reason.code for reason in found.reasons}


def verdict(reference, candidate):
    (found,) = alternates(reference, [replace(candidate, part="XY600")])
    return found.verdict


CASES = [
    ("mosfet", [("|30|", "|45|"), ("|31|38|", "|20|26|"), ("VDS=24V", "VDS=45V")], "drop_in", "limits_inside"),
    ("mosfet", [("VGS=2.5V, ID=2A||44|55", "VGS=1.8V, ID=2A||44|52")], "drop_in", "limits_inside"),
    ("mosfet", [("VGS=4.5V, ID=4A||31|38", "VGS=10V, ID=4A||20|24"), ("|44|55|", "|30|36|")], "drop_in", "same_pinout"),
    ("mosfet", [("±12", "±20"), ("VGS=12V", "VGS=±20V"), ("|1.1||nC", "|0.8||nC")], "drop_in", "limits_inside"),
    ("mosfet", [("SOT-23", "TO-236AB")], "drop_in", "same_pinout"),
    ("mosfet", [("VGS=2.5V, ID=2A||44|55", "VGS=10V, ID=2A||18|22")], "pin_compatible", "not_guaranteed"),
    ("mosfet", [("VGS=2.5V, ID=2A||44|55", "VGS=10V, ID=2A||60|70")], "pin_compatible", "limit_higher"),
    ("mosfet", [("VGS=2.5V, ID=2A||44|55", "VGS=1.8V, ID=2A||70|90")], "pin_compatible", "not_guaranteed"),
    ("mosfet", [("VDS=24V", "VDS=16V")], "drop_in", "not_compared"),
    ("mosfet", [("|ID|4.4", "|ID (TC=25°C)|9")], "pin_compatible", "not_guaranteed"),
    ("bipolar_transistor", [("NPN", "")], "undetermined", "polarity_unknown"),
    ("mosfet", [("|4.4|", "|2.2|")], "pin_compatible", "limit_lower"),
    ("mosfet", [("|4.4|", "|2.1|")], "not_alternate", "limit_lower"),
    ("mosfet", P_CHANNEL, "not_alternate", "polarity_differs"),
    ("mosfet", [*P_CHANNEL, *MINUS], "not_alternate", "polarity_differs"),
    ("bipolar_transistor", [("IC=200mA, IB=20mA|||0.4", "IC=500mA, IB=50mA|||0.3")], "drop_in", "limits_inside"),
    ("bipolar_transistor", [("IB=20mA|||0.4", "IB=40mA|||0.3")], "undetermined", "eased"),
    ("bipolar_transistor", [("|Base sat", BIN + "|Base sat")], "pin_compatible", "limit_lower"),
    ("bipolar_transistor", [("NPN", "PNP")], "not_alternate", "polarity_differs"),
    ("diode", [("|60|", "|100|"), ("VR=60V", "rated VR¦额定反向电压")], "drop_in", "limits_inside"),
    ("diode", [("SMA", "DO-214AC")], "drop_in", "same_pinout"),
    ("diode", [("IF=2A|||0.68", "IF=1A|||0.5")], "pin_compatible", "not_guaranteed"),
    ("diode", [("SMA", "SMB")], "functional", "package_differs"),
    ("diode", [("|60|", "|25|")], "not_alternate", "limit_lower"),
    ("linear_regulator", [("150mA||190|280", "300mA||170|250"), ("|68|", "|75|")], "drop_in", "limits_inside"),
    ("linear_regulator", [("150mA||190|280", "50mA||70|100")], "pin_compatible", "not_guaranteed"),
    ("linear_regulator", [("2.744|2.8|2.856", "2.7|2.8|2.9")], "pin_compatible", "limit_wider"),
    ("linear_regulator", [("2.744|2.8|2.856", "2.793|2.85|2.907")], "not_alternate", "set_value_differs"),
    ("switching_regulator", [("4.2||18", "4.1||24"), ("~ 20", "~ 28")], "drop_in", "limits_inside"),
    ("switching_regulator", [("|EN|", "|ENB|")], "pin_compatible", "enable_polarity_differs"),
    ("switching_regulator", [("4.2||18", "4.5||16")], "pin_compatible", "limit_narrower"),
    ("switching_regulator", [("0.588|0.6|0.612", "0.784|0.8|0.816")], "pin_compatible", "limit_higher"),
    ("battery_protector", [("VDD-26", "VCC-30")], "drop_in", "limits_inside"),
    ("battery_protector", [("VDD-26", "VDD-14")], "pin_compatible", "limit_higher"),
    ("battery_protector", [("VDD+0.4", "VDD+0.3")], "pin_compatible", "limit_lower"),
    ("battery_protector", REFUSES_FLAT_CELL, "pin_compatible", "zero_volt_charging_differs"),
    (
        "battery_protector",
        NEEDS_CHARGER,
        "pin_compatible",
        "overdischarge_recovery_differs",
    ),
    (
        "battery_protector",
        [("the load is removed", "a charger is connected"), ("移除负载", "连接充电器")],
        "pin_compatible",
        "overcurrent_release_differs",
    ),
    ("battery_protector", SILENT_ON_FLAT_CELL, "undetermined", "feature_unknown"),
]  # fmt: skip


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize(("kind", "changes", "expected", "code"), CASES)
def test_verdicts_in_each_class(kind, changes, expected, code, language):
    reference, candidate = specimen(kind, language=language), specimen(kind, *changes, language=language)
    found, codes = judged(reference, candidate, language=language)
    assert (found, code in codes) == (expected, True), codes


@pytest.mark.parametrize("kind", SPECIMENS)
def test_a_part_is_a_drop_in_for_its_translation(kind):
    assert verdict(specimen(kind), specimen(kind, language="zh")) == "drop_in"


def test_p_channel_parts_are_compared_by_magnitude_with_or_without_signs():
    signed = specimen("mosfet", *P_CHANNEL, *MINUS)
    assert verdict(signed, specimen("mosfet", *P_CHANNEL)) == "drop_in"
    assert verdict(signed, specimen("mosfet", *P_CHANNEL, *MINUS, ("|-30|", "|-40|"))) == "drop_in"
    assert verdict(signed, specimen("mosfet", *P_CHANNEL, *MINUS, ("|-30|", "|-20|"))) == "pin_compatible"
    assert verdict(signed, specimen("mosfet", *P_CHANNEL, *MINUS, ("|-1|uA", "|-5|uA"))) == "pin_compatible"


def test_every_grade_that_is_sold_under_the_name_must_fit():
    reference = specimen("battery_protector")
    first = reference.get("overcharge_detect_voltage")

    def with_grade(low, typ, high, mark="Grade B"):
        grade = replace(first, min=low, typ=typ, max=high, conditions=(mark, *first.conditions))
        return replace(reference, parameters=(*reference.parameters, grade))

    assert verdict(reference, with_grade(4.26, 4.275, 4.29)) == "drop_in"
    assert verdict(reference, with_grade(4.4, 4.425, 4.45)) == "pin_compatible"
    assert verdict(reference, with_grade(4.4, 4.425, 4.45, "VSET = 4.425 V")) == "pin_compatible"


def test_every_pinout_that_is_sold_in_the_package_must_fit():
    part, turned = specimen("bipolar_transistor"), specimen("bipolar_transistor", ("|1|E", "|3|E"), ("|3|C", "|1|C"))
    both = replace(part, packages=part.packages + turned.packages)
    assert (verdict(part, both), verdict(both, both)) == ("undetermined", "drop_in")


def test_a_suffix_may_stand_for_one_of_a_datasheets_packages():
    part = specimen("linear_regulator")
    part = replace(part, packages=(*part.packages, Package("TO-92")))
    found = alternates(part, [replace(part, part="XY500R"), replace(part, part="XY501")])
    assert [(c.part, c.verdict) for c in found] == [("XY501", "drop_in"), ("XY500R", "undetermined")]


def test_a_part_for_another_cell_is_an_error():
    reference = specimen("battery_protector", ("4.25|4.275|4.3", "3.7|3.75|3.8"), ("4.02|4.07|4.12", "3.5|3.55|3.6"))
    result = compare([reference, replace(specimen("battery_protector"), part="XY600")])
    assert result.candidates[0].verdict == "not_alternate"
    assert [(f.part, f.severity) for f in result.findings if f.code == "another_set_value"] == [("XY600", "error")]


def test_two_leads_need_no_pin_numbers_but_three_do():
    def bare(package):
        return replace(specimen("diode"), packages=(Package(package),))

    assert verdict(specimen("diode"), bare("DO-214AC")) == "drop_in"
    assert verdict(bare("SOT-23"), bare("SOT-23")) == "undetermined"


@pytest.mark.parametrize(("theirs", "expected"), [("S2 G2 S1 G1", "drop_in"), ("S1 G2 S2 G1", "functional")])
def test_the_halves_of_a_dual_part_may_be_renumbered_but_not_crossed(theirs, expected):
    def dual(names):
        roles = {"S": PinRole.SOURCE, "G": PinRole.GATE}
        pins = tuple(Pin(str(number), name, roles[name[0]]) for number, name in enumerate(names.split(), 1))
        return replace(specimen("mosfet"), packages=(Package("SOP-8", pins),))

    assert verdict(dual("S1 G1 S2 G2"), dual(theirs)) == expected


def test_the_deciding_rows_come_first_and_line_up_by_their_conditions():
    swapped = specimen("mosfet", ("VGS=4.5V, ID=4A||31|38", "VGS=2.5V, ID=3A||40|50"), ("VGS=2.5V, ID=2A", "VGS=4.5V"))
    rows = compare([specimen("mosfet"), replace(swapped, part="XY600")]).rows
    assert [(row.label, row.values[1].parameter.max) for row in rows[:4]] == [
        ("Drain-source voltage", 30), ("Continuous drain current", 4.4),
        ("On-resistance (4.5 V)", 0.055), ("On-resistance (2.5 V)", 0.05),
    ]  # fmt: skip
    assert [row.deciding for row in rows] == sorted((row.deciding for row in rows), reverse=True)


def test_alternates_are_of_the_same_class():
    library = [replace(specimen(kind), part=kind) for kind in SPECIMENS]
    assert [found.part for found in alternates(specimen("diode"), library)] == ["diode"]


def test_a_set_stored_without_a_class_is_not_called_another_device():
    part = specimen("mosfet")
    stored = replace(part, device_class=None, parameters=tuple(replace(row, key=None) for row in part.parameters))
    assert verdict(part, stored) == "undetermined"


def test_a_further_class_takes_one_file(monkeypatch):
    examples = ROOT / "examples"
    monkeypatch.setenv("CHIPX_VOCABULARY", str(examples / "diac.toml"))
    (low,), (high,) = (extract(examples / name) for name in ("XY32D.md", "XY40D.md"))
    assert (low.device_class, verdict(low, low), verdict(low, high)) == ("diac", "drop_in", "not_alternate")
    assert (examples / "diac.toml").read_text("utf-8") in (ROOT / "docs" / "class-files.md").read_text("utf-8")


def test_a_diode_with_two_leads_is_no_pair():
    pair = specimen("diode", ("Schottky rectifier", "common cathode Schottky rectifier"))
    pair = replace(pair, packages=(Package("TO-220AB"),))
    codes = [judged(pair, replace(specimen("diode"), packages=(Package(name),)))[1] for name in ("TO-220AC", "TO-220")]
    assert ["arrangement_differs" in own for own in codes] == [True, False]


@pytest.mark.parametrize(("watts", "expected"), [("40", "drop_in"), ("2", "pin_compatible")])
def test_tens_of_watts_are_on_a_heatsink_whether_or_not_the_row_says_so(watts, expected):
    silent = specimen("bipolar_transistor", ("|PC|500|mW", f"|PC|{watts}|W"))
    cooled = specimen("bipolar_transistor", ("|PC|500|mW", f"|PC (Tc=25°C)|{watts}|W"))
    assert verdict(silent, cooled) == expected
