"""Amplifiers, suppressors, Zener diodes and references, as their makers print them."""

from dataclasses import replace
from pathlib import Path

import pytest
from in_process import run
from shelves import part
from specimens import SPECIMENS, specimen

from chipx.compare import alternates, compare
from chipx.compare.fit.pins import job_of
from chipx.schema import save
from chipx.schema.model import Pin, PinRole
from support import entry

AMPLIFIER_PINS = SPECIMENS["op_amp"]["pins"]


def answer(reference, candidate):
    other = replace(candidate, part="XY600", source=replace(candidate.source, sha256="1" * 64))
    return compare([reference, other]).candidates[0]


def keys(found):
    return [point.key for point in found.all_points]


def with_row(kind, row, *changes):
    """The specimen with one more electrical row."""
    last = SPECIMENS[kind]["rows"].split("\n")[-1].strip().split("¦")[0]
    return specimen(kind, (f"|{last}¦", f"|{row}|\n|{last}¦"), *changes)


def with_pins(names):
    old = "".join(f"|{line}|\n" for line in AMPLIFIER_PINS.split("\n"))
    return specimen("op_amp", (old, "".join(f"|{n}|{name}|-|\n" for n, name in enumerate(names.split(","), 1))))


@pytest.mark.parametrize(
    ("names", "fit"),
    [
        ("1OUT,1IN-,1IN+,GND,2IN+,2IN-,2OUT,VCC", "same"),
        ("VOUTA,VINA-,VINA+,VSS,VINB+,VINB-,VOUTB,VDD", "same"),
        ("OUT B,IN-B,IN+B,-VS,IN+A,IN-A,OUT A,+VS", "same"),
        ("OUT1,IN1(-),IN1(+),VEE,IN2(+),IN2(-),OUT2,VCC", "same"),
        ("OUTA,+INA,-INA,V-,+INB,-INB,OUTB,V+", "differs"),
        ("OUT2,IN1-,IN1+,V-,IN2+,IN2-,OUT1,V+", "differs"),
        ("OUT1,IN2-,IN1+,V-,IN2+,IN1-,OUT2,V+", "differs"),
        ("OUTA,-INA,+INA,V+,+INB,-INB,OUTB,V-", "unknown"),  # Against the usual pinout, so flagged.
    ],
)
def test_an_amplifiers_pins_compare_by_job_and_channel(names, fit):
    assert answer(specimen("op_amp"), with_pins(names)).fit == fit


def test_a_dual_op_amp_has_a_usual_pinout():
    part = specimen("op_amp")
    found = answer(part, replace(part, packages=(replace(part.packages[0], pins=()),)))
    assert (found.fit, [point.code for point in found.points]) == ("same", ["usual_pins"])


@pytest.mark.parametrize(
    ("rating", "key", "electrical"),
    [
        ("|VS|±9|", "split_supply_rating", "meets"),
        ("|VS|±8|", "split_supply_rating", "falls_short"),
        ("|VS|18 or ±9|", "supply_voltage_rating", "meets"),
        ("|VCC+|9|V|\n|Supply voltage|VCC-|-9|", "split_supply_rating", "meets"),
    ],
)
def test_a_split_supply_counts_twice(rating, key, electrical):
    split = specimen("op_amp", ("|VS|18|", rating))
    assert (split.parameters[0].key, answer(specimen("op_amp"), split).electrical) == (key, electrical)
    assert answer(split, specimen("op_amp", ("|VS|18|", "|VS|12|"))).electrical == "falls_short"


def test_an_offset_of_either_sign_is_no_tolerance():
    assert specimen("op_amp").get("offset_voltage").values == (-0.0022, None, 0.0022)


@pytest.mark.parametrize(("total", "points"), [("840", []), ("900", ["supply_current"])])
def test_supply_currents_are_those_of_one_channel(total, points):
    both = specimen("op_amp", ("current per amplifier", "current"), ("|310|420|", f"|620|{total}|"))
    assert keys(answer(specimen("op_amp"), both)) == points


@pytest.mark.parametrize(
    ("cells", "points"),
    [
        ("VS=3V|0||2", []),
        ("VS=±15V|-15||14", []),
        ("|(V-) - 0.1||(V+) - 1", []),
        ("VS=15V|0||13", ["common_mode_range"]),
        ("VS=±15V|±12|±13|", ["common_mode_range"]),
        ("|0||VCC-1.5", ["common_mode_range"]),
    ],
)
def test_an_input_range_is_measured_from_the_rails(cells, points):
    ours, theirs = (with_row("op_amp", f"Common-mode voltage range|VCM|{own}|V") for own in ("VS=5V|0||4", cells))
    assert keys(answer(ours, theirs)) == points


@pytest.mark.parametrize("condition", ["Full range", "Tmin ≤ Tamb ≤ Tmax", "TA=TA(MAX)", "Note 1"])
def test_a_limit_for_all_temperatures_does_not_loosen_that_at_room(condition):
    reference = with_row("op_amp", f"Input bias current|IB|{condition}|||200|nA")
    assert answer(reference, specimen("op_amp", ("|12|70|", "|12|100|"))).electrical == "falls_short"


def test_a_typical_main_value_must_be_answered():
    reference = specimen("op_amp", ("|2.1|3.2|", "||3.2|"))
    silent = replace(reference, parameters=tuple(r for r in reference.parameters if r.key != "gain_bandwidth"))
    assert answer(reference, silent).electrical == "falls_short"


def test_a_fast_response_at_a_large_overdrive_hides_no_slow_one():
    found = answer(specimen("comparator"), specimen("comparator", ("|620|900|", "|2000|3000|")))
    assert (found.electrical, keys(found)) == ("falls_short", ["response_time"])


@pytest.mark.parametrize(
    ("change", "electrical"),
    [
        (("IPP=14A", "IPP=13.8A"), "meets"),
        (("IPP=14A", "IPP=1.4A"), "falls_short"),
        (("power (8/20 μs)", "power (10x1000us)"), "meets"),
        (("|PPP|330|", "|PPP|Minimum 330|"), "meets"),
        (("||||12|", "|||12||"), "meets"),
        (("||||12|", "||||24|"), "incompatible"),
        (("unidirectional", "bi-directional"), "incompatible"),
    ],
)
def test_a_suppressor_must_take_the_same_surge(change, electrical):
    assert answer(specimen("tvs"), specimen("tvs", change)).electrical == electrical


def test_the_power_of_a_short_pulse_answers_no_long_one():
    long = specimen("tvs", ("power (8/20 μs)", "power (10/1000 μs)"))
    assert answer(long, specimen("tvs", ("|PPP|330|", "|PPP|1000|"))).electrical == "falls_short"


def test_suppressors_of_unknown_direction_are_not_known_to_meet():
    silent = replace(specimen("tvs", ("unidirectional ", "")), packages=())
    assert answer(silent, silent).electrical == "unknown"


@pytest.mark.parametrize(("percent", "electrical"), [(2, "falls_short"), (5, "meets")])
def test_a_tolerance_in_words_gives_a_nominal_voltage_its_limits(percent, electrical):
    nominal = specimen("zener", ("|4.85|5.1|5.36|", "||5.1||"), ("- SOT-23", f"- Tolerance ±{percent}%\n- SOT-23"))
    assert answer(nominal, specimen("zener")).electrical == electrical


def test_the_released_example_of_a_users_zener_class_still_works(monkeypatch):
    monkeypatch.setenv("CHIPX_VOCABULARY", str(Path(__file__).with_name("own_zener.toml")))
    part, other = specimen("zener"), specimen("zener", ("|4.85|5.1|5.36|", "|5.3|5.6|5.9|"))
    own = ("zener_voltage", "zener_impedance")
    stored = replace(part, parameters=tuple(r if r.key in own else replace(r, key=None) for r in part.parameters))
    assert [answer(*pair).verdict for pair in ((part, part), (stored, stored), (part, other))] == [
        "drop_in",
        "drop_in",
        "not_alternate",
    ]
    assert answer(part, specimen("zener", ("|||55|", "|||80|"))).electrical == "falls_short"


def test_a_users_keys_may_take_the_rows_of_built_in_main_limits(tmp_path, monkeypatch):
    text = "[classes.zener]\nsignature = ['vz']\nterms.vz = ['zener voltage']\nkeys.vz = { unit = 'V', names = ['vz'] }"
    (file := tmp_path / "own.toml").write_text(text, encoding="utf-8")
    monkeypatch.setenv("CHIPX_VOCABULARY", str(file))
    part = specimen("zener")
    assert answer(part, part).verdict == "drop_in"
    assert answer(part, specimen("zener", ("|4.85|", "|4.5|"))).electrical == "falls_short"


def test_without_a_class_like_rows_make_no_alternate(tmp_path):
    part = replace(specimen("op_amp"), device_class=None)
    elsewhere = replace(part.source, sha256="1" * 64)
    stranger, namesake = replace(part, part="XY700", source=elsewhere), replace(part, source=elsewhere)
    found = alternates(part, [stranger, namesake, replace(part, part="XY501")])
    assert sorted(one.part[:5] for one in found) == ["XY500", "XY501"]
    assert alternates(specimen("op_amp"), [stranger]) == []
    save(part, tmp_path / "part.json")
    for form in ("text", "json", "csv"):
        done = run("alternates", tmp_path / "part.json", "--format", form)
        assert "no class for XY500" in done.stdout + done.stderr


@pytest.mark.parametrize(("top", "warned"), [(5.0, False), (3.8, True)])
def test_an_input_range_from_rail_to_rail_needs_no_words(top, warned):
    span = entry("common_mode_range", 0.0, None, top, conditions=("VS = 5 V",))
    parts = [part("XY10", "op_amp", rail_to_rail_input="yes"), part("ZW20", "op_amp", [span], maker="Zed")]
    points = compare(parts).candidates[0].all_points
    assert any(point.key == "rail_to_rail_input" for point in points) is warned


@pytest.mark.parametrize("name", ["A2/K1", "AC"])
def test_the_middle_pin_of_a_series_pair_has_several_names(name):
    theirs = Pin("3", name, PinRole.ANODE if "/" in name else PinRole.OTHER)
    assert job_of(theirs) == job_of(Pin("3", "K1/A2", PinRole.CATHODE)) != job_of(Pin("3", "K", PinRole.CATHODE))
