"""Each rule on invented parts: a faulty case beside a sound one."""

import re
from dataclasses import replace

import pytest

from chipx.compare.checks import RULES, check
from chipx.schema.claims import Action, Claim, Direction, Protection, Quantity, Reference
from chipx.schema.derive import with_derived
from chipx.schema.device_classes import key_specs
from chipx.schema.evidence import Evidence
from chipx.schema.model import Doubt, DoubtCode, Origin, Parameter, Scope, Section, Unread, Waiver
from support import ROOT, entry, protector

BUILT_IN_FET = {"discharge_overcurrent_current": (2.5, 3, 3.5), "on_resistance": (None, 0.05, None)}


def rating(name, low, high, unit, **fields):
    fields = {"section": Section.ABSOLUTE_MAXIMUM, "evidence": Evidence(page=1)} | fields
    return Parameter(name=name, min=low, max=high, unit=unit, **fields)


def claim(action, protection=None, language="en", page=4, **fields):
    return Claim(
        action=Action(action),
        protection=protection and Protection(protection),
        language=language,
        evidence=Evidence(page=page),
        **fields,
    )


def switching(protection, action, direction, key="short_circuit_voltage", quantity="vm_voltage", **fields):
    level = Reference(key=key, in_table=True)
    return claim(
        action, protection, quantity=Quantity(quantity), direction=Direction(direction), threshold=level, **fields
    )


def states(key, value, unit, language="en", **fields):
    return claim("states", language=language, stated=Reference(key=key, value=value, unit=unit, **fields))


def mentions(symbol, key=None):
    return claim("mentions", stated=Reference(symbol=symbol, key=key))


def saying(*claims, **options):
    return protector(fields={"claims": claims}, **options)


def device(device_class, *rows):
    """An invented part of a class, from (key, min, typ, max)."""
    specs = key_specs(device_class)
    parameters = tuple(
        Parameter(
            key=key, name=key, min=low, typ=typ, max=high, unit=specs[key].unit,
            section=specs[key].found_in[0], evidence=Evidence(page=page),
        )
        for page, (key, low, typ, high) in enumerate(rows, 1)
    )  # fmt: skip
    return replace(protector(), device_class=device_class, parameters=parameters)


def found(parameter_set):
    return [f"{finding.severity} {finding.code}" for finding in check(parameter_set)]


ABNORMAL = switching("abnormal_charge_current", "detect", "below", "charger_detect_voltage")
CHARGING = {"charge_overcurrent_current": (2.5, 3, 3.5), "on_resistance": (None, 0.05, None)}

FAULTS = [
    (
        "warning prose_contradicts_prose",
        protector(
            fields={
                "claims": tuple(
                    claim("states", "short_circuit", stated=Reference(key="short_circuit_voltage", value=v, unit="V"))
                    for v in (1.4, 1.1)
                )
            },
            short_circuit_voltage=None,
        ),
        "1.4 V 1.1 V",
    ),
    (
        "warning tested_in_wrong_state",
        protector(
            extra=[
                entry("vm_pullup_resistance", typ=3e5, conditions=("VDD = 3.7 V",)),
                entry("vm_pulldown_resistance", typ=2e4, conditions=("VDD = 1.8 V",)),
            ]
        ),
        "3.7 V 1.8 V",
    ),
    (
        "warning denied_function",
        protector(extra=[entry("power_down_current", typ=1e-6, name="休眠电流", group="电流(无休眠功能)")]),
        "休眠电流 无休眠功能",
    ),
    (
        "warning prose_contradicts_table",
        replace(
            device("mosfet", ("on_resistance", None, 0.03, 0.04)),
            claims=(states("on_resistance", 0.028, "ohm", bound="max"),),
        ),
        "28 40",
    ),
    (
        "warning prose_contradicts_table",
        replace(device("diode", ("reverse_voltage", None, None, 40)), claims=(states("reverse_voltage", 60, "V"),)),
        "60 40",
    ),
    (
        "warning below_rating",
        device("mosfet", ("drain_source_voltage", None, None, -30), ("breakdown_voltage", -20, None, None)),
        "-20 -30",
    ),
    (
        "warning below_rating",
        device(
            "bipolar_transistor",
            ("emitter_base_voltage", None, None, 6),
            ("emitter_base_breakdown_voltage", 5, None, None),
        ),
        "5 6",
    ),
    (
        "warning exceeds_rating",
        device("linear_regulator", ("input_voltage_rating", -0.3, None, 6), ("input_voltage", 2, None, 7)),
        "7 6",
    ),
    (
        "warning levels_crossed",
        device("diode", ("forward_current", None, None, 3), ("surge_current", None, None, 0.8)),
        "3 800",
    ),
    ("error limits_out_of_order", protector(overcharge_delay=(0.7, 1.5, 1.3)), "0.7 / 1.5 / 1.3 s"),
    (
        "info limits_out_of_order",
        protector(extra=[entry("charger_detect_voltage", -0.9, -0.7, -0.5, swapped=True)]),
        "-500 / -700 / -900 mV",
    ),
    ("warning windows_overlap", protector(overcharge_release_voltage=(4.1, 4.2, 4.27)), "4.27 V 4.25 V"),
    ("error windows_overlap", protector(overdischarge_release_voltage=(2.3, 2.4, 2.45)), "2.5 V 2.4 V"),
    ("warning windows_overlap", protector(short_circuit_voltage=(0.15, 0.3, 0.4)), "160 mV 150 mV"),
    ("warning unit_mismatch", protector(extra=[entry("power_down_current", typ=1, unit="V")]), "V A"),
    ("warning sign_lost", protector(extra=[rating("Supply", 0.3, 7, "V")]), "300 mV 7 V"),
    ("warning sign_lost", protector(extra=[rating("贮存温度", 55, 125, "degC")]), "55 °C 125 °C"),
    ("warning sign_lost", protector(charge_overcurrent_voltage=(None, 0.1, None)), "100 mV"),
    (
        "warning exceeds_rating",
        protector(extra=[rating("结温", None, 125, "degC")], overtemperature_detect=(None, 135, None)),
        "135 °C 125 °C",
    ),
    (
        "info exceeds_rating",
        protector(extra=[rating("Junction temperature", None, 150, "degC")], overtemperature_detect=(130, 145, 160)),
        "160 °C 150 °C",
    ),
    (
        "warning exceeds_rating",
        protector(extra=[rating("Input", -0.3, 6, "V"), rating("Input", 2, 7, "V", section=Section.RECOMMENDED)]),
        "7 V 6 V",
    ),
    (
        "warning dissipation_exceeded",
        protector(extra=[rating("Power dissipation", None, 0.3, "W")], **BUILT_IN_FET),
        "450 mW 300 mW",
    ),
    (
        "warning dissipation_exceeded",
        protector(
            extra=[rating("Junction", None, 125, "degC"), rating("Junction to ambient", None, 250, "degC/W")],
            **BUILT_IN_FET,
        ),
        "450 mW 400 mW",
    ),
    ("warning package_mismatch", protector(extra=[rating("θJA, SOP-8", None, 150, "degC/W")]), "SOP-8 SOT-23-6"),
    ("warning undefined_symbol", saying(mentions("VCHA", "charger_detect_voltage"), mentions("RX1")), "VCHA RX1"),
    (
        "info undefined_symbol",
        saying(mentions("IQQ", "power_down_current"), extra=[entry("power_down_current", typ=1e-7, symbol="IPD")]),
        "IQQ IPD",
    ),
    ("warning prose_contradicts_table", saying(states("overcharge_delay", 0.9, "s")), "900 ms 1.3 s"),
    ("warning prose_contradicts_table", saying(states("operating_current", 5e-6, "A", bound="max")), "5 µA 6 µA"),
    ("warning prose_contradicts_table", saying(states("overcharge_detect_voltage", 4.3, "V", up_to=4.5)), "4.28"),
    (
        "warning prose_contradicts_table",
        saying(states("overcharge_detect_voltage", None, "V", tolerance=0.025)),
        "±25 mV 4.31",
    ),
    ("warning prose_contradicts_table", saying(states("overcurrent_steps", 3, None)), "3 2"),
    (
        "warning prose_contradicts_table",
        saying(ABNORMAL, charger_detect_voltage=(None, -0.1, None), **CHARGING),
        "2 A 2.5 A",
    ),
    (
        "warning translation_mismatch",
        saying(states("on_resistance", 0.04, "ohm", "zh"), states("on_resistance", 0.05, "ohm")),
        "40 mΩ 50 mΩ",
    ),
    (
        "warning translation_mismatch",
        saying(
            switching("short_circuit", "release", "below", language="zh"),
            switching("short_circuit", "release", "below", "discharge_overcurrent_voltage"),
        ),
        "Chinese English",
    ),
    ("error inverted_condition", saying(switching("short_circuit", "detect", "below")), "below above"),
    (
        "error inverted_condition",
        saying(switching("overcharge", "release", "above", "overcharge_release_voltage", "cell_voltage")),
        "above below",
    ),
]

SOUND = [
    protector(extra=[rating("PD, ZQX", None, 0.6, "W"), rating("PD, DIP-8", None, 1, "W")]),
    protector(extra=[rating("Avalanche energy", None, 0.09, "J", typ=0.3, section=Section.ELECTRICAL)]),
    saying(
        states("overcharge_delay", 4, "s"),
        overcharge_delay=None,
        extra=[entry("overcharge_delay", 5, 6, 7, scope=Scope(parts=("XY100A",)))],
    ),
    replace(
        device("linear_regulator", ("output_voltage", 1.7, 1.8, 1.9)), claims=(states("output_voltage", 1.2, "V"),)
    ),
    replace(
        device("linear_regulator", ("output_current", 0.25, None, None)), claims=(states("output_current", 0.2, "A"),)
    ),
    protector(extra=[rating("Logic 1 input voltage", 2.4, None, "V", typ=1.5, section=Section.ELECTRICAL)]),
    protector(extra=[rating("θJA, SOT-23", None, 150, "degC/W")]),
    protector(extra=[rating("PD, SOP-8", None, 1, "W"), rating("PD, DIP-8", None, 2, "W")]),
    saying(states("overdischarge_detect_voltage", 2.5, "V", bound="max")),
    protector(
        fields={"cells": (3, 4), "claims": (switching("short_circuit", "release", "above"),)},
        short_circuit_voltage=None,
    ),
    replace(device("diode", ("reverse_voltage", None, None, 85)), claims=(states("reverse_voltage", 75, "V"),)),
    replace(
        device("linear_regulator", ("dropout_voltage", None, 1.1, 1.3)), claims=(states("dropout_voltage", 1, "V"),)
    ),
    device("mosfet", ("drain_source_voltage", None, None, -30), ("breakdown_voltage", -30, -34, None)),
    device("diode", ("reverse_voltage", None, None, 100), *(("breakdown_voltage", v, None, None) for v in (75, 100))),
    protector(),
    protector(overdischarge_release_voltage=(2.4, 2.5, 2.6)),
    protector(overcharge_release_voltage=(4.15, 4.2, 4.25)),
    protector(extra=[rating("Supply", 2, 5.5, "V"), rating("Soldering temperature", 240, 280, "degC")]),
    protector(extra=[rating("Power dissipation", None, 0.45, "W")], **BUILT_IN_FET),
    protector(extra=[rating("θJA, SOP-8", None, 150, "degC/W"), rating("θJA, SOT26", None, 250, "degC/W")]),
    protector(
        extra=[rating("Operating junction", -40, 85, "degC"), rating("Highest junction", None, 150, "degC")],
        overtemperature_detect=(None, 135, None),
    ),
    saying(states("overcharge_delay", 1.0, "s"), states("operating_current", 6e-6, "A")),
    saying(states("operating_current", 8e-6, "A", bound="max"), states("overcurrent_steps", 2, None)),
    saying(states("overcharge_detect_voltage", 4.0, "V", up_to=4.5)),
    saying(*(states("overcharge_detect_voltage", None, "V", tolerance=t) for t in (0.02, 0.03))),
    saying(ABNORMAL, charger_detect_voltage=(None, -0.2, None), **CHARGING),
    saying(charger_detect_voltage=(None, -0.1, None), **CHARGING),
    saying(mentions("VIOV2", "discharge_overcurrent2_voltage"), discharge_overcurrent2_current=(None, 5, None)),
    saying(*(switching("short_circuit", "detect", "above", language=language) for language in ("zh", "en"))),
]


@pytest.mark.parametrize(("expected", "parameter_set", "words"), FAULTS)
def test_a_fault_is_found_once_with_its_values_and_place(expected, parameter_set, words):
    assert found(parameter_set) == [expected]
    finding = check(parameter_set)[0]
    assert all(word in finding.message for word in words.split())
    assert finding.evidence[0].place in finding.message


@pytest.mark.parametrize(("expected", "parameter_set", "words"), FAULTS)
def test_a_finding_in_chinese_has_no_english_sentence(expected, parameter_set, words):
    (finding,) = check(parameter_set, language="zh")
    assert f"{finding.severity} {finding.code}" == expected
    assert "页" in finding.message
    assert not re.search(r"\b(the|is|but|and|with|page|of|maker)\b", finding.message)


@pytest.mark.parametrize(("page", "severity"), [(2, "info"), (3, "error")])
def test_left_overs_on_its_page_take_the_blame_from_the_maker(page, severity):
    part = protector(overcharge_delay=(0.7, 1.5, 1.3))
    (finding,) = check(replace(part, source=replace(part.source, unread=(Unread("left over", page=page),))))
    assert (finding.severity, "misread" in finding.message) == (severity, severity == "info")


@pytest.mark.parametrize(
    ("code", "cells", "unit"),
    [
        (DoubtCode.OUT_OF_ORDER, ("5×10^{10}", "10^{14}", "Ω"), "ohm"),
        (DoubtCode.OUT_OF_ORDER, ("0.5 µs", "±150ns"), "s"),
        (DoubtCode.UNIT_MISMATCH, ("75 mW", "A"), "A"),
        (DoubtCode.UNIT_MISMATCH, ("20", "mW"), "ohm"),
        (DoubtCode.UNIT_MISMATCH, ("125", "W W/°C"), "W"),
        (DoubtCode.OUT_OF_ORDER, ("94 V−0",), "V"),
        (DoubtCode.OUT_OF_ORDER, ("1.8", "-", "6.0", "V"), "V"),
        (DoubtCode.SIGN_LOST, ("+4.75 to +5.25", "V"), "V"),
    ],
)
def test_what_is_more_often_misread_than_misprinted_is_only_information(code, cells, unit):
    place = Evidence(page=1, cells=cells)
    row = rating("Row", 4.75, 5.25, unit, doubts=(Doubt(code, "odd"),), needs_review=True, evidence=place)
    assert [finding.severity for finding in check(protector(extra=[row]))] == ["info"]


def test_a_familys_front_page_may_give_the_rating_of_another_member():
    part = replace(device("diode", ("reverse_voltage", None, None, 40)), claims=(states("reverse_voltage", 60, "V"),))
    assert found(replace(part, source=replace(part.source, parts=("XY140", "XY160")))) == []


def test_a_row_that_is_doubted_for_another_reason_is_not_the_makers_fault():
    doubts = (Doubt(DoubtCode.OUT_OF_ORDER, "odd"), Doubt(DoubtCode.AMBIGUOUS, "two columns"))
    row = entry("power_down_current", 3e-6, 1e-6, 2e-6, doubts=doubts, needs_review=True)
    assert found(protector(extra=[row])) == ["info limits_out_of_order"]


@pytest.mark.parametrize("parameter_set", SOUND)
def test_a_sound_datasheet_has_no_findings(parameter_set):
    assert found(parameter_set) == []


def test_every_code_is_tested_and_documented():
    codes = {rule.code for rule in RULES}
    assert codes == {expected.split()[1] for expected, _, _ in FAULTS}
    manual = (ROOT / "docs" / "checks.md").read_text(encoding="utf-8")
    assert all(f"`{code}`" in manual for code in codes)


def test_a_release_that_follows_its_detection_cannot_cross_it():
    part = protector(overcharge_release_voltage=None, overcharge_hysteresis_voltage=(0.02, 0.05, 0.08))
    part = replace(part, parameters=with_derived(part.parameters))
    assert part.get("overcharge_release_voltage").max > part.get("overcharge_detect_voltage").min
    assert found(part) == []


@pytest.mark.parametrize("code", [DoubtCode.SIGN_LOST, DoubtCode.UNIT_MISMATCH, DoubtCode.OUT_OF_ORDER])
def test_a_correction_clears_what_the_extractor_doubted(code):
    cells = Evidence(page=1, cells=("5 ~ 9", "V"))
    row = rating("Pin", None, 9, "V", doubts=(Doubt(code, "odd"),), needs_review=True, evidence=cells)
    (finding,) = check(protector(extra=[row]))
    assert code in finding.code
    assert "5 ~ 9 V" in finding.message
    assert found(protector(extra=[replace(row, origin=Origin.OVERRIDE)])) == []


def test_a_value_added_by_a_correction_defines_its_symbol():
    added = entry("charger_detect_voltage", typ=-0.7, origin=Origin.OVERRIDE)
    assert found(saying(mentions("VCHA", "charger_detect_voltage"), extra=[added])) == []


def test_the_resistance_of_one_fet_counts_twice():
    row = entry("on_resistance", None, 0.02, 0.025, name="Resistance of each FET")
    assert found(saying(states("on_resistance", 0.045, "ohm"), extra=[row])) == []
    assert found(saying(states("on_resistance", 0.06, "ohm"), extra=[row])) == ["warning prose_contradicts_table"]


def test_a_symbol_may_be_on_a_page_that_was_not_read():
    part = saying(mentions("VCHA", "charger_detect_voltage"))
    source = replace(part.source, unread=(Unread("is an image", page=3),))
    assert found(replace(part, source=source)) == ["info undefined_symbol"]


def test_a_misread_row_is_not_held_against_the_text():
    doubts = (Doubt(DoubtCode.AMBIGUOUS, "two columns"),)
    row = entry("power_down_current", typ=1e-6, doubts=doubts, needs_review=True)
    assert found(saying(states("power_down_current", 1e-7, "A"), extra=[row])) == []


@pytest.mark.parametrize(
    ("subject", "expected"),
    [
        (None, {"RX1, RX2": "known"}),
        ("RX1, RX2", {"RX1, RX2": "known"}),
        ("rx2", {"RX1": None, "RX2": "known"}),
        ("RX3", {"RX1, RX2": None}),
    ],
)
def test_a_waiver_covers_its_subjects_only(subject, expected):
    waivers = (Waiver(code="undefined_symbol", subject=subject, reason="known"), Waiver(code="sign_lost", reason="x"))
    part = protector(fields={"claims": (mentions("RX1"), mentions("RX2")), "waivers": waivers})
    assert {finding.subject: finding.waived for finding in check(part)} == expected
