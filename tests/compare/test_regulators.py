"""Regulators and chargers of two makers, who print the same things in other ways."""

from dataclasses import replace

import pytest
from shelves import part
from specimens import specimen

from chipx.compare import compare, find
from chipx.schema.model import Package
from support import entry

LDO, BUCK = "linear_regulator", "switching_regulator"


def judged(reference, candidate):
    other = replace(candidate, part="ZW600", source=replace(candidate.source, sha256="f" * 64))
    return compare([reference, other]).candidates[0]


def changed(kind, ours, theirs):
    return judged(specimen(kind, *ours), specimen(kind, *theirs))


@pytest.mark.parametrize(
    ("theirs", "electrical"), [("500 mA ", "falls_short"), ("1 A ", "meets"), ("1.5 A ", "meets"), ("", "meets")]
)
def test_the_current_in_the_title_is_a_main_limit(theirs, electrical):
    found = changed(LDO, [("low dropout", "1 A low dropout")], [("low dropout", f"{theirs}low dropout")])
    assert found.electrical == electrical
    assert [point.key for point in found.points] == ["rated_current"] * (electrical != "meets")


@pytest.mark.parametrize(
    ("kind", "pin", "name", "fit"),
    [(LDO, "|GND|", "|ADJ/GND|", "same"), (BUCK, "|FB|", "|VOUT/FB|", "same"), (BUCK, "|GND|", "|GND/FB|", "differs")],
)
def test_a_pin_of_two_names_has_the_job_of_this_part(kind, pin, name, fit):
    assert changed(kind, [], [(pin, name)]).fit == fit


def test_no_connection_will_do_for_a_pin_that_only_serves_the_chip():
    soft_start, unused = ([("|EN|Enable", f"|{name}|-")] for name in ("SS", "NC"))
    found = changed(BUCK, soft_start, unused)
    assert (found.fit, [point.code for point in found.points]) == ("same", ["pins_unused"])
    assert changed(BUCK, [], unused).fit == "differs"


def test_a_pad_may_be_in_the_name_or_beside_it():
    own = specimen(BUCK)
    padded, named, bare = (
        replace(own, packages=(Package(name, own.packages[0].pins, exposed_pad=pad),))
        for name, pad in (("SOP-8", True), ("ESOP-8", False), ("SOP-8", False))
    )
    assert judged(padded, named).verdict == "drop_in"
    assert [point.code for point in judged(named, bare).points] == ["pad_lacking"]


def test_a_thin_package_takes_the_same_pads():
    own = specimen(BUCK)
    thin = replace(own, packages=(replace(own.packages[0], name="TSOT-23-5"),))
    assert judged(own, thin).verdict == "drop_in"
    assert [point.code for point in judged(thin, own).points] == ["taller"]


def test_doubted_pins_are_to_be_confirmed_not_entered():
    own = specimen(LDO)
    (point,) = judged(own, replace(own, packages=(replace(own.packages[0], needs_review=True),))).points
    assert point.message.endswith("`chipx correct ZW600 --package SOT-23 --confirm`")


def test_a_typical_value_holds_at_room_temperature_whatever_its_row_says():
    typical = [("||2.6|3.3||A", "|||3.3||A")]
    found = changed(BUCK, typical, [("||2.6|3.3||A", "|TA=0°C to 70°C|1.0|1.4||A")])
    assert (found.electrical, found.points[0].key) == ("falls_short", "current_limit")
    assert changed(BUCK, typical, [("||2.6|3.3||A", "|||5||A")]).electrical == "meets"


def test_another_feedback_voltage_goes_before_another_frequency():
    found = changed(BUCK, [], [("0.588|0.6|0.612", "0.784|0.8|0.816"), ("520|650|780", "260|325|390")])
    assert [point.key for point in found.points] == ["feedback_voltage", "switching_frequency"]


def test_the_frequency_into_a_short_is_not_the_switching_frequency():
    folded = ("Fold-back frequency¦短路工作频率|FFB||", "Oscillator frequency¦开关频率|FSW|VOUT=0V|")
    assert changed(BUCK, [], [folded]).verdict == "drop_in"


def test_the_foot_of_a_range_is_worded_as_that():
    (point,) = changed(BUCK, [], [("||4.2||18|", "|TA=0°C to 70°C|4.8||18|")]).points
    assert point.text == "Input voltage is rated down to 4.8 V against 4.2 V"


def charger(*rows):
    return part("XY40", "linear_charger", [entry("float_voltage", 4.16, 4.2, 4.24), *rows], pins="input ground output")


def test_a_resistor_needs_no_ohm_sign():
    low, high = (
        entry("charge_current", 0.9 * amperes, amperes, 1.1 * amperes, conditions=(f"RPROG={kilo}K",))
        for amperes, kilo in ((0.1, 10), (0.5, 2))
    )
    assert judged(charger(high), charger(low, high)).electrical == "meets"


def test_a_recharge_level_is_compared_as_its_drop():
    drop, level = (
        charger(entry("recharge_threshold_voltage", *limits)) for limits in ((0.1, 0.15, 0.2), (4.0, 4.05, 4.1))
    )
    assert judged(drop, level).verdict == "drop_in"


def test_a_search_for_a_value_finds_no_neighbour():
    library = [part(f"XY{volts}", "tvs", [entry("standoff_voltage", high=volts)]) for volts in (22, 24, 26)]
    assert [found.part for found in find("tvs", ["standoff_voltage = 24 V"], library).matches] == ["XY24"]


def test_a_feature_is_searched_with_its_unit():
    library = [part(f"XY{amperes}", BUCK, rated_current=amperes) for amperes in ("1", "2")]
    assert [found.part for found in find(BUCK, ["rated_current >= 1500 mA"], library).matches] == ["XY2"]


def test_a_complementary_type_does_not_lend_its_polarity():
    own = specimen("bipolar_transistor", ("# XY500", "Complementary PNP types available\n\n# XY500"))
    assert own.attribute("polarity") == "npn"


def test_a_lost_minus_is_no_shortfall():
    own = specimen(BUCK)
    rows = tuple(
        replace(row, min=0.3, needs_review=True) if row.key == "input_voltage_rating" else row for row in own.parameters
    )
    assert [point.kind for point in judged(own, replace(own, parameters=rows)).points] == ["gap"]


def test_a_bias_supply_is_not_the_input_and_a_boards_layers_are_no_switches():
    text = "|Maximum VDD pin voltage|VDD|7|V|\n|Input voltage¦输入电压|VIN|-0.3 ~ 20|V|"
    found = specimen(
        BUCK,
        ("|Input voltage¦输入电压|VIN|-0.3 ~ 20|V|", text),
        ("synchronous step-down converter", "step-down converter\n\nVias join the top layer to the bottom layer."),
    )
    assert [row.max for row in found.parameters if row.key == "input_voltage_rating"] == [20]
    assert found.attribute("rectification") is None


@pytest.mark.parametrize(("theirs", "electrical"), [("0.238|0.25|0.262", "meets"), ("0.38|0.4|0.42", "falls_short")])
def test_an_led_driver_is_held_to_its_sense_threshold(theirs, electrical):
    old, new = "Feedback voltage¦反馈电压|VFB||0.588|0.6|0.612", "Current sense threshold|VCS||"
    assert changed(BUCK, [(old, f"{new}0.238|0.25|0.262")], [(old, new + theirs)]).electrical == electrical
