from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from chipx.compare import alternates, compare
from chipx.compare.comparison import ranked
from chipx.schema.claims import Action, Claim, Protection
from chipx.schema.errors import ChipxError
from chipx.schema.model import Expressions, Package, Parameter, Pin, PinRole, Section, Unread
from support import entry, package, protector

HOT = {"overtemperature_detect": (120, 130, 140)}


def judged(candidate, reference=None, **options):
    (found,) = compare([reference or protector(), candidate], **options).candidates
    return found.verdict, {reason.code: str(reason) for reason in found.reasons}


def other(extra=(), **changes):
    fields = {name: changes.pop(name) for name in ("packages", "cells", "device_class", "claims") if name in changes}
    return protector("XY200B", extra, fields, **changes)


def built_in(part="XY300C", **limits):
    currents = {"discharge_overcurrent_current": (2.5, 2.8, 3.1), "short_circuit_current": (13, 16, 19)}
    volts = {"discharge_overcurrent_voltage": None, "short_circuit_voltage": None}
    fields = {"packages": (package("SOT-23-5", "NC VSS VDD VM VM"),)}
    return protector(part, fields=fields, **(volts | currents | {"on_resistance": (0.04, 0.05, 0.06)} | limits))


def left_over(part, text):
    return replace(part, source=replace(part.source, unread=(Unread("figures", page=2, text=text),)))


def rating(name, low, high, unit="V", **fields):
    return Parameter(section=Section.ABSOLUTE_MAXIMUM, name=name, min=low, max=high, unit=unit, **fields)


@pytest.mark.parametrize(
    "candidate",
    [
        other(),
        other(overcharge_detect_voltage=(4.26, 4.285, 4.31)),
        other(operating_current=(None, 1e-6, 2e-6)),
        other(packages=(package("DFN2x2-6"), package("SOT26"))),
        other(cells=()),
    ],
)
def test_equal_or_inside_is_a_drop_in(candidate):
    assert judged(candidate)[0] == "drop_in"


@pytest.mark.parametrize(
    ("limits", "code", "effect"),
    [
        ({"overcharge_detect_voltage": (4.3, 4.33, 4.36)}, "limit_higher", "takes the cell higher"),
        ({"overcharge_detect_voltage": (4.22, 4.25, 4.28)}, "limit_lower", "before a normal charge ends"),
        ({"overcharge_detect_voltage": (4.23, 4.28, 4.33)}, "limit_wider", "higher, or it may trip"),
        ({"overdischarge_detect_voltage": (None, 2.8, None)}, "limit_higher", "shuts off sooner"),
        ({"discharge_overcurrent_voltage": (0.08, 0.1, 0.12)}, "limit_lower", "a normal load may trip it"),
        ({"operating_current": (None, 3e-6, 8e-6)}, "limit_higher", "drains faster"),
    ],
)
def test_a_limit_outside_is_named_with_its_direction_and_effect(limits, code, effect):
    verdict, reasons = judged(other(**limits))
    assert verdict == "pin_compatible"
    assert effect in reasons[code]


def test_a_negative_threshold_nearer_zero_trips_sooner():
    reference = protector(charge_overcurrent_voltage=(-0.18, -0.15, -0.12))
    _, reasons = judged(other(charge_overcurrent_voltage=(-0.13, -0.1, -0.07)), reference)
    assert "a normal charge may trip it" in reasons["limit_higher"]


@pytest.mark.parametrize(
    ("candidate", "verdict", "code"),
    [
        (other(overcharge_detect_voltage=(None, 4.28, None)), "pin_compatible", "not_guaranteed"),
        (other(overcharge_delay=None), "pin_compatible", "not_guaranteed"),
        (
            other([entry("overcharge_delay", 0.7, 1, 1.3, needs_review=True)], overcharge_delay=None),
            "undetermined",
            "unreviewed",
        ),
        (other(short_circuit_voltage=None), "pin_compatible", "missing_protection"),
        (other(packages=()), "undetermined", "package_unknown"),
        (other(packages=(package(None),)), "undetermined", "package_unknown"),
        (other(packages=(Package("SOT-23-6"),)), "undetermined", "pinout_unknown"),
        (other(packages=(package(pins="DO VM CO NC VDD"),)), "undetermined", "pins_unlisted"),
        (left_over(other(overcharge_delay=None), "Overcharge delay | 1.2 | s"), "undetermined", "unread"),
        (left_over(other(), "Overcharge detection voltage | 4.425 | V"), "undetermined", "unread"),
        (left_over(other(), "Overcharge detection voltage drift | 40 | %"), "drop_in", "same_pinout"),
        (left_over(other(), "Overcharge detection voltage | V | Hold level | 7 | V"), "drop_in", "same_pinout"),
        (left_over(other(), "Reel diameter | 178 | mm"), "drop_in", "same_pinout"),
        (other(short_circuit_voltage=None, short_circuit_delay=None), "pin_compatible", "missing_protection"),
        (other(**HOT), "pin_compatible", "added_protection"),
        (other([rating("Supply voltage", -0.3, 6)]), "drop_in", "limits_inside"),
        (other(packages=(replace(package(), needs_review=True),)), "undetermined", "pinout_unknown"),
        (other(overcharge_detect_voltage=(4.35, 4.38, 4.41)), "pin_compatible", "limit_higher"),
        (other(overcharge_detect_voltage=(4.36, 4.39, 4.42)), "not_alternate", "set_value_differs"),
        (other(overcharge_detect_voltage=(4.0, 4.03, 4.06)), "pin_compatible", "limit_lower"),
        (other(overcharge_detect_voltage=(3.99, None, 4.05)), "not_alternate", "set_value_differs"),
        (other(packages=(package(pins="DO VM CO TST VDD VSS"),)), "pin_compatible", "idle_pin_differs"),
        (other(packages=(package(pins="CO VM DO NC VDD VSS"),)), "functional", "pinout_differs"),
        (other(packages=(package("DFN2x2-6"),)), "functional", "package_differs"),
        (replace(built_in(), packages=()), "functional", "fets_built_in"),
        (other(cells=(2,)), "not_alternate", "cells_differ"),
        (other(device_class="charger"), "not_alternate", "device_differs"),
    ],
)
def test_what_stands_in_the_way_decides_the_verdict(candidate, verdict, code):
    found, reasons = judged(candidate)
    assert (found, code in reasons) == (verdict, True)


def test_typical_only_thresholds_of_two_datasheets_show_no_drop_in():
    limits = {"discharge_overcurrent_voltage": (None, 0.14, None)}
    reference = protector(**limits)
    assert judged(other(**limits), reference)[0] == "undetermined"
    assert judged(replace(reference, part="XY100B"), reference)[0] == "drop_in"


def test_a_leadless_package_without_a_size_is_not_shown_to_fit():
    reference = protector(fields={"packages": (package("DFN2x2-6"),)})
    verdict, reasons = judged(other(packages=(package("DFN-6"),)), reference)
    assert (verdict, "size_unknown" in reasons) == ("undetermined", True)


def test_an_exposed_pad_may_be_numbered():
    def with_pad(number):
        return (Package("DFN2x2-6", (*package().pins, Pin(number, "EPAD", PinRole.GROUND))),)

    assert judged(other(packages=with_pad("EP")), protector(fields={"packages": with_pad("7")}))[0] == "drop_in"


def test_a_guarantee_over_temperature_must_be_answered():
    wide = entry("overcharge_detect_voltage", 4.22, 4.28, 4.34, temperature=(-40, 85))
    assert judged(other(), protector(extra=[wide]))[0] == "pin_compatible"
    assert judged(other([wide]), protector(extra=[wide]))[0] == "drop_in"


def test_refusing_a_flat_cell_is_a_difference():
    allows = protector(zero_volt_charger_voltage=(1.2, None, None))
    refuses = Claim(protection=Protection.ZERO_VOLT_CHARGING, action=Action.ABSENT, language="en")
    verdict, reasons = judged(other(claims=(refuses,)), allows)
    assert (verdict, "zero_volt_charging_differs" in reasons) == ("pin_compatible", True)


@pytest.mark.parametrize(("high", "verdict"), [(6, "pin_compatible"), (8, "drop_in"), (12, "drop_in")])
def test_ratings_line_up_across_languages_and_must_cover(high, verdict):
    reference = protector(extra=[rating("Supply voltage", -0.3, 8)])
    assert judged(other([rating("电源电压", -0.3, high)]), reference)[0] == verdict


def test_formulas_are_equal_whatever_the_supply_is_called():
    def rated(formula):
        return [rating("Supply voltage", -0.3, None, expressions=Expressions(max=formula))]

    assert judged(other(rated("VCC+0.3")), protector(extra=rated("VDD+0.3")))[0] == "drop_in"
    assert judged(other(rated("VDD+0.1")), protector(extra=rated("VDD+0.3")))[0] == "pin_compatible"
    assert judged(other(rated("VDD+0.5")), protector(extra=rated("VDD+0.3")))[0] == "drop_in"


def test_a_rating_from_ground_is_a_number():
    reference = protector(
        extra=[rating("Supply voltage", None, None, expressions=Expressions("VSS-0.3", None, "VSS + 12"))]
    )
    assert "6 V against 12 V" in judged(other([rating("Supply voltage", -0.3, 6)]), reference)[1]["limit_lower"]


def test_a_typical_value_may_drift_to_an_open_side_only_where_it_is_no_threshold():
    def leakage(typ):
        return [Parameter(section=Section.ELECTRICAL, name="Leakage", typ=typ, max=1e-6, unit="A")]

    assert judged(other(leakage(1e-7)), protector(extra=leakage(2e-7)))[0] == "drop_in"
    quick, slow = {"overcharge_delay": (None, 0.01, 0.2)}, {"overcharge_delay": (None, 0.1, 0.2)}
    assert judged(other(**quick), protector(**slow))[0] == "pin_compatible"


def test_volts_and_amperes_need_the_fet_resistance():
    for pair in ((built_in(), protector()), (protector(), built_in())):
        assert "--fet-resistance" in judged(*pair)[1]["needs_fet_resistance"]
    _, reasons = judged(built_in(), fet_resistance=0.05)
    assert not {"needs_fet_resistance", "not_given", "limit_higher", "limit_lower"} & reasons.keys()
    assert "2.5/2.8/3.1 A against 4.8/5.6/6.4 A" in str(
        compare([protector(), built_in()], fet_resistance=0.025).candidates[0].reasons
    )


def test_a_negative_threshold_becomes_a_positive_current_in_order():
    rows = compare([protector(charge_overcurrent_voltage=(-0.2, -0.15, -0.1)), built_in()], fet_resistance=0.05).rows
    (row,) = (row for row in rows if row.key == "charge_overcurrent_current")
    assert row.values[0].parameter.values == (2, 3, 4)


def transistor(part, gains=((0.01, 100), (0.1, 30)), sign=1):
    rows = [rating("Collector-base voltage", None, sign * 60), rating("Collector current", None, sign * 0.2, "A")]
    rows += [
        Parameter(section=Section.ELECTRICAL, name="DC gain", symbol="hFE", min=gain, conditions=(f"IC = {current} A",))
        for current, gain in gains
    ]
    pins = tuple(Pin(str(number), name, PinRole.OTHER) for number, name in enumerate("BEC", 1))
    return replace(
        protector(part), device_class=None, cells=(), parameters=tuple(rows), packages=(Package("SOT-23", pins),)
    )


def test_rows_without_keys_line_up_by_their_conditions():
    assert "limit_lower" not in judged(transistor("QB", ((0.1, 40), (0.01, 100))), transistor("QA"))[1]
    assert (
        "min 20 against min 30"
        in judged(transistor("QB", ((0.1, 20), (0.01, 100))), transistor("QA"))[1]["limit_lower"]
    )
    verdict, reasons = judged(transistor("QB", ((0.05, 20), (0.01, 100))), transistor("QA"))
    assert (verdict, "class_unknown" in reasons) == ("undetermined", True)


def test_a_complementary_transistor_is_no_alternate():
    assert judged(transistor("QB", sign=-1), transistor("QA"))[0] == "not_alternate"


def test_one_symbol_for_two_meanings_does_not_line_up():
    def row(name):
        return Parameter(section=Section.ELECTRICAL, name=name, symbol="VX", max=0.5, unit="V")

    rows = compare([protector(extra=[row("Output low level")]), other([row("Charger threshold")])]).rows
    assert [[v.relation for v in r.values] for r in rows if r.key is None] == [[None, "missing"], [None, "extra"]]


@pytest.mark.parametrize(("theirs", "differ"), [("Vcc=3600mV", False), ("VDD = 3.9V", True), ("rising", False)])
def test_conditions_differ_by_their_numbers(theirs, differ):
    def part(name, condition):
        return protector(name, [entry("power_down_current", None, None, 1e-7, conditions=(condition,))])

    rows = compare([part("XY1", "VDD = 3.60 V, VM = 0 V"), part("XY2", theirs)]).rows
    assert [row.key for row in rows if row.differs] == ["power_down_current"] * differ


bounds = st.lists(st.integers(4200, 4360), min_size=3, max_size=3).map(lambda v: tuple(n / 1000 for n in sorted(v)))


@given(bounds, st.tuples(st.booleans(), st.booleans()))
def test_only_a_window_shown_to_be_inside_is_a_drop_in(limits, given_ends):
    low, typ, high = limits
    candidate = other(overcharge_detect_voltage=(low if given_ends[0] else None, typ, high if given_ends[1] else None))
    (found,) = alternates(protector(), [candidate])
    assert (found.verdict == "drop_in") == (all(given_ends) and low >= 4.25 and high <= 4.31)


def test_the_library_is_ranked_by_verdict_then_closeness():
    library = [
        protector("TWO", fields={"cells": (2,)}),
        built_in("ELSEWHERE"),
        protector("FAR", overcharge_detect_voltage=(4.33, 4.36, 4.39)),
        protector("NEAR", overcharge_detect_voltage=(4.26, 4.29, 4.32)),
        protector("SAME"),
        protector(),
    ]
    assert [c.part for c in alternates(protector(), library)] == ["SAME", "NEAR", "FAR", "ELSEWHERE", "TWO"]


@pytest.mark.parametrize("options", [{"fet_resistance": 0}, {"fet_resistance": 50}, {"language": "fr"}])
def test_bad_options_are_refused(options):
    with pytest.raises(ChipxError):
        compare([protector(), other()], **options)


def test_a_ranking_may_pass_over_the_limits_of_parts_for_another_job():
    library = [protector("TWO", fields={"cells": (2,)}), protector("SLOW", overcharge_delay=(1, 2, 3))]
    whole, brief = (ranked(protector(), library, every_limit=wanted)[1] for wanted in (True, False))
    assert brief[0] == whole[0]
    assert (brief[1].candidate.verdict, brief[1].candidate.checks) == ("not_alternate", ())
    assert brief[1].candidate.points == whole[1].candidate.points
