"""Whatever is changed in a part, its card, its table and its rank tell one story."""

import random
from dataclasses import replace

import pytest
from specimens import SPECIMENS, specimen

from chipx.compare import alternates, compare
from chipx.compare.alternates.table import OUTSIDE
from chipx.parameters import Library
from chipx.schema.alternate_rules import KeyRule
from chipx.schema.device_classes import device_class
from chipx.schema.model import Attribute, Origin, Package, PinRole


def _with_row(part, index, *rows):
    return replace(part, parameters=(*part.parameters[:index], *rows, *part.parameters[index + 1 :]))


def _worse_rows(row, rng):
    """The row with one statement made worse: a range of ratings shrinks, a window of limits grows."""
    covers = row.section != "electrical" or row.key in ("input_voltage", "standoff_voltage")
    for bound, outward in (("min", -1), ("max", 1)):
        if (value := getattr(row, bound)) is not None:
            step = abs(value) * rng.uniform(0.001, 0.4) * (-outward if covers else outward)
            yield replace(row, **{bound: value + step})
        elif formula := getattr(row.expressions, bound, None):
            shrunk = f"VDD{float(formula[3:]) * rng.uniform(0.1, 0.9):+.2f}"
            yield replace(row, expressions=replace(row.expressions, **{bound: shrunk}))
    if row.key and row.values.count(None) == 2 and row.typ:
        yield replace(row, typ=row.typ * (0.88 if row.key == "ripple_rejection" else 1.12))
    if row.key:
        yield replace(row, needs_review=True)


def _worse_parts(part, rng):
    device, (package,) = device_class(part.device_class), part.packages
    for index, row in enumerate(part.parameters):
        if row.origin != "derived":
            yield from ((worse, _with_row(part, index, worse)) for worse in _worse_rows(row, rng))
        if row.key in device.compare.deciding and not device.compare.keys.get(row.key, KeyRule()).or_else:
            yield row, _with_row(part, index)
    for index, pin in enumerate(package.pins):
        moved = replace(pin, name="X", role=rng.choice([role for role in PinRole if role is not pin.role]))
        pins = (*package.pins[:index], moved, *package.pins[index + 1 :])
        yield moved, replace(part, packages=(replace(package, pins=pins),))


def _answer(reference, candidate):
    (found,) = alternates(reference, [replace(candidate, part="XY600")])
    return found


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", SPECIMENS)
def test_with_any_one_limit_or_pin_worse_a_part_is_no_drop_in(kind, seed):
    part = specimen(kind)
    assert _answer(part, part).verdict == "drop_in"
    verdicts = [(change, _answer(part, worse).verdict) for change, worse in _worse_parts(part, random.Random(seed))]
    assert len(verdicts) > 15
    assert [change for change, found in verdicts if found == "drop_in"] == []


@pytest.mark.parametrize("kind", SPECIMENS)
def test_with_any_one_feature_that_will_not_do_a_part_is_no_drop_in(kind):
    part, tried = specimen(kind), 0
    roles = {pin.role for pin in part.packages[0].pins}

    def having(name, value):
        others = (attribute for attribute in part.attributes if attribute.name != name)
        return replace(part, attributes=(*others, Attribute(name=name, value=value, origin=Origin.OVERRIDE)))

    for name, spec in device_class(kind).attributes.items():
        for ours, asked in spec.values.items() if spec.pin in (None, *roles) else ():
            for theirs, given in spec.values.items():
                if theirs not in (ours, asked.kind_of) and ours not in (*given.replaces, given.kind_of):
                    tried += 1
                    assert name in [point.key for point in _answer(having(name, ours), having(name, theirs)).points]
    assert tried


def _pairs():
    rng, bundled = random.Random(1), Library().sets()
    yield from (rng.sample(bundled, 2) for _ in range(12))
    for part in map(specimen, SPECIMENS):
        for _ in range(6):
            changed = part
            for _ in range(4):
                changed = rng.choice(list(_worse_parts(changed, rng)))[1]
            yield from ([part, replace(changed, part="XY600")], [changed, replace(part, part="XY600")])


def test_every_card_agrees_with_its_rows():
    shortfalls = 0
    for pair in _pairs():
        result = compare(pair, fet_resistance=0.05)
        (card,) = result.candidates
        assert len(card.points) <= 6
        assert [point.harm for point in card.points] == sorted((point.harm for point in card.points), reverse=True)
        assert (card.verdict == "drop_in") == ((card.fit, card.electrical, card.points) == ("same", "meets", ()))
        if card.electrical == "incompatible":
            continue
        told = {check.requirement.source for point in card.points for check in point.checks}
        named = {point.key for point in card.all_points}
        for row in result.rows:
            value = row.values[1]
            if value.relation in OUTSIDE and row.key != "breakdown_voltage":
                assert row.source in told or row.key in named, row.label
            if row.deciding and card.electrical == "meets":
                assert value.relation not in OUTSIDE or row.source.rule.decided_by or row.source.goal == "wider"
        by_source = {row.source: row.values[1] for row in result.rows}
        for check in (check for point in card.points for check in point.checks if check.status == "short"):
            shown = by_source[check.requirement.source]
            assert shown.relation in OUTSIDE
            assert shown.parameter.key == check.entry.parameter.key
            shortfalls += 1
    assert shortfalls > 100


def test_a_higher_pulsed_rating_answers_no_steady_one():
    reference = specimen("mosfet")
    brief = specimen("mosfet", ("|ID|4.4", "|ID (t ≤ 10 s)|5.5"))
    found = _answer(reference, brief)
    assert (found.electrical, found.points[0].key) == ("falls_short", "drain_current")
    assert _answer(brief, specimen("mosfet", ("|ID|4.4", "|ID|5.5"))).verdict == "drop_in"


def test_a_missing_pinout_hides_no_shortfall():
    weaker = specimen("linear_regulator", ("150mA||190|280", "150mA||290|380"))
    found = _answer(specimen("linear_regulator"), replace(weaker, packages=()))
    assert (found.fit, found.electrical) == ("unknown", "falls_short")
    assert [(point.kind, point.key) for point in found.points] == [("shortfall", "dropout_voltage"), ("gap", None)]


def test_the_usual_pinout_gives_a_fit_and_no_drop_in():
    part = specimen("mosfet")
    found = _answer(part, replace(part, packages=(replace(part.packages[0], pins=()),)))
    assert (found.fit, found.verdict, [point.kind for point in found.points]) == (
        "same",
        "undetermined",
        ["assumption"],
    )


@pytest.mark.parametrize(("package", "fit"), [("GBU", "same"), ("KBPC", "unknown")])
def test_bridges_with_their_leads_in_one_line_have_a_usual_pinout(package, fit):
    bridge = specimen("diode", ("Schottky rectifier", "bridge rectifier"))
    first, second = (replace(bridge, part=name, packages=(Package(package),)) for name in ("QB406", "RB406"))
    assert _answer(first, second).fit == fit


def test_a_flagged_output_voltage_still_tells_another_part():
    other = specimen("linear_regulator", ("2.744|2.8|2.856", "4.9|5|5.1"))
    flagged = replace(other, parameters=tuple(replace(row, needs_review=True) for row in other.parameters))
    assert _answer(specimen("linear_regulator"), flagged).electrical == "incompatible"


@pytest.mark.parametrize(
    ("ours", "theirs", "fit"), [("CHRG", "STAT", "same"), ("BS", "BST", "same"), ("BS", "PG", "differs")]
)
def test_pins_compare_by_their_job(ours, theirs, fit):
    def with_pin(name):
        part = specimen("switching_regulator")
        first, *rest = part.packages[0].pins
        pins = (replace(first, name=name, role=PinRole.OTHER), *rest)
        return replace(part, packages=(replace(part.packages[0], pins=pins),))

    assert _answer(with_pin(ours), with_pin(theirs)).fit == fit


def test_a_figure_under_a_heading_of_values_is_a_limit():
    def unheaded(volts):
        part = specimen("diode")
        row = replace(part.get("forward_voltage"), typ=volts, max=None, unheaded=True)
        return _with_row(part, part.parameters.index(part.get("forward_voltage")), row)

    assert [_answer(unheaded(1.1), unheaded(volts)).electrical for volts in (1.0, 1.15)] == ["meets", "falls_short"]


def test_an_exposed_pad_is_a_difference():
    part = specimen("switching_regulator")
    padded = replace(part, packages=(replace(part.packages[0], exposed_pad=True),))
    assert [_answer(*pair).points[0].code for pair in ((part, padded), (padded, part))] == ["pad_added", "pad_lacking"]


def test_a_collector_current_is_the_same_under_a_caption_for_the_case():
    cased = specimen("bipolar_transistor", ("Collector current¦", "Collector current (Tc = 25°C)¦"))
    assert _answer(specimen("bipolar_transistor"), cased).electrical == "meets"
