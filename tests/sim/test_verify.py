from dataclasses import replace

import pytest

from chipx.schema.claims import Reference
from chipx.schema.evidence import Evidence
from chipx.schema.model import Waiver
from chipx.sim import verify
from chipx.sim.behaviour import differing_scenarios, verification_summary
from chipx.sim.limits import label
from chipx.sim.protector import Protector
from support import protector


def having(status, parameter_set):
    return [result for result in verify(parameter_set) if result.status == status]


def test_a_correct_text_holds_at_every_corner(part):
    results = verify(part())
    assert sum(result.corner != "mixed" for result in results) == 3 * len(part().claims)
    assert [result for result in results if result.status not in ("pass", "from_text")] == []
    passed = {result.behavior for result in results if result.status == "pass"}
    assert passed >= {"overcharge_detect", "overcharge_release", "short_circuit_detect", "overtemperature_release"}
    assert not passed & {"power_down_detect", "discharge_overcurrent_held_off", "zero_volt_charging_priority"}


def test_every_reversed_claim_fails_and_names_its_place(part):
    claims = part().claims
    for index, claim in enumerate(claims):
        if claim.direction:
            wrong = replace(claim, direction=claim.direction.opposite, evidence=Evidence(page=9))
            failures = having("fail", part([*claims[:index], wrong, *claims[index + 1 :]]))
            assert [(f.location, f.corner) for f in failures][:3] == [
                ("page 9, English", corner) for corner in ("typ", "min", "max")
            ], claim


@pytest.mark.parametrize(
    ("key", "limits", "behavior"),
    [
        ("overcharge_release_voltage", (4.35, 4.4, 4.45), "overcharge_release"),
        ("overdischarge_release_voltage", (2.3, 2.35, 2.4), "overdischarge_release"),
        ("overtemperature_release", (130, 140, 150), "overtemperature_release"),
        ("short_circuit_current", (1, 2, 2.2), "discharge_overcurrent_detect"),
    ],
)
def test_a_level_on_the_wrong_side_of_another_fails(part, key, limits, behavior):
    assert {f.corner for f in having("fail", part(**{key: limits})) if f.behavior == behavior} >= {"min", "typ", "max"}


def test_a_release_that_crosses_at_one_corner_fails_there(part):
    failures = having("fail", part(overcharge_release_voltage=(4.03, 4.08, 4.35)))
    assert [(f.behavior, f.corner) for f in failures] == [("overcharge_release", "max")]


def test_crossing_limits_of_a_release_without_hysteresis_are_no_failure(part):
    chip = part(overdischarge_release_voltage=(2.4, 2.5, 2.6))
    assert not having("fail", chip)
    assert {result.corner for result in having("overlap", chip)} == {"min", "mixed"}


@pytest.mark.parametrize("name", ["overcharge", "overdischarge", "discharge_overcurrent", "short_circuit"])
def test_a_removed_delay_is_untestable(part, name):
    results = [r for r in verify(part(**{f"{name}_delay": None})) if r.behavior == f"{name}_detect"]
    assert [r.status for r in results] == ["untestable"] * 3
    assert results[0].observed.startswith("no table gives the") and results[0].observed.endswith("delay")


def test_a_missing_limit_is_not_replaced_by_the_typical(part):
    (result,) = having("no_limit", part(overcharge_delay=(None, 1.0, 1.3)))
    assert (result.corner, result.observed) == ("min", "the table gives no minimum for the overcharge delay")


def test_a_value_that_needs_review_is_untestable(part):
    chip = part()
    rows = tuple(replace(row, needs_review=row.key == "short_circuit_delay") for row in chip.parameters)
    results = having("untestable", replace(chip, parameters=rows))
    assert {(r.behavior, r.observed) for r in results} == {
        ("short_circuit_detect", f"the {label('short_circuit_delay')} needs review (page 2)")
    }


@pytest.mark.parametrize(
    ("key", "value", "unit", "bound", "status"),
    [
        ("overdischarge_delay", 0.025, "s", None, "fail"),
        ("overdischarge_delay", 0.1, "s", None, "pass"),
        ("overdischarge_delay", 0.13, "s", None, "pass"),
        ("overdischarge_delay", 0.13, "s", "typ", "fail"),
        ("overcharge_detect_voltage", 4.3, "V", None, "pass"),
        ("overcharge_detect_voltage", 4.35, "V", None, "fail"),
    ],
)
def test_a_number_in_the_text_is_the_expectation(part, claim, key, value, unit, bound, status):
    stated = claim(None, "states", stated=Reference(key=key, value=value, unit=unit, bound=bound))
    assert verify(part([stated]))[0].status == status


def test_a_rule_in_the_text_that_stops_a_charge_which_the_table_allows_fails(part, claim):
    rule = [claim("abnormal_charge_current", "detect", "vm_voltage", "below", "charger_detect_voltage")]
    failure = verify(part(rule, charger_detect_voltage=(-0.07, -0.06, -0.05)))[0]
    assert (failure.status, failure.expected) == ("fail", "a 1.584 A charge goes on: the table allows up to 1.6 A")
    assert "above 1.2 A" in failure.observed
    assert verify(part(rule, charge_overcurrent_current=None))[0].status == "from_text"


def test_below_a_negative_level_is_ambiguous_and_no_pass(part, claim):
    rules = [
        claim("abnormal_charge_current", action, "vm_voltage", "below", "charger_detect_voltage")
        for action in ("detect", "release")
    ]
    result = verify(part(rules, charge_overcurrent_current=None))[3]
    assert result.status == "untestable" and "by size" in result.observed


def test_a_function_is_held_against_the_table(part, claim):
    inhibiting = {"zero_volt_charger_voltage": None, "zero_volt_inhibit_voltage": (0.4, 0.5, 0.6)}
    present, absent = claim("zero_volt_charging", "present"), claim("zero_volt_charging", "absent")
    assert [verify(part([c]))[0].status for c in (present, absent)] == ["pass", "fail"]
    assert [verify(part([c], **inhibiting))[0].status for c in (present, absent)] == ["fail", "pass"]
    assert verify(part([present, absent]))[0].status == "untestable"
    assert verify(part([claim("overtemperature", "absent")]))[0].status == "fail"


def test_a_model_whose_timers_do_not_reset_is_caught(part, monkeypatch):
    react = Protector.react

    def forgetful(self, time, reading):
        running = dict(self._since)
        event = react(self, time, reading)
        self._since = self._since if event else running | self._since
        return event

    monkeypatch.setattr(Protector, "react", forgetful)
    monkeypatch.setattr("chipx.sim.verification.bench._runs_of", lambda *_: {})  # Those are the sound model's.
    assert "short_circuit_detect" in {failure.behavior for failure in having("fail", part())}


def test_a_set_without_claims_is_untestable_not_passed():
    assert [result.status for result in verify(protector())] == ["untestable"]


def test_the_core_datasheets_fail_where_they_are_wrong_and_nowhere_else(core_parts):
    failures = {(f.part, f.behavior, f.language) for s in core_parts.values() for f in having("fail", s)}
    assert failures == {
        ("MX3510", "short_circuit_detect", "zh"),
        ("MX3510", "short_circuit_release", "zh"),
        ("BRCL3160MF", "short_circuit_release", "en"),
        ("BRCL3230ZF", "short_circuit_release", "en"),
        ("BRCL3230ZF", "abnormal_charge_current_detect", "zh"),
        ("BRCL3230ZF", "abnormal_charge_current_detect", "en"),
    }
    assert all(len(having("pass", s)) > 10 for s in core_parts.values())


def test_the_summary_names_each_failed_claim_once(part):
    summary = verification_summary(part(overcharge_release_voltage=(4.35, 4.4, 4.45)))
    assert summary.failed > len(summary.failures) > 0
    assert "no model" in verification_summary(protector(fields={"cells": (7,)})).no_model


def test_only_scenarios_in_which_parts_differ_are_listed(part):
    twin, weak = part(name="XY301"), part(name="XY302", discharge_overcurrent_current=(1.8, 2.0, 2.2))
    assert differing_scenarios([part(), twin]) == []
    (inrush,) = [d for d in differing_scenarios([part(), twin, weak]) if d.scenario == "inrush"]
    assert [outcome.differs for outcome in inrush.outcomes] == [False, False, True]
    assert inrush.outcomes[2].summary == "discharge overcurrent detected at 15 ms"


def test_a_waiver_excuses_the_slip_that_it_names_and_no_other(part, claim):
    def statuses(said, *waivers):
        own = replace(part([said]), waivers=tuple(Waiver(code=c, subject=s, reason="asked") for c, s in waivers))
        return {result.status for result in verify(own)}

    key, inverted = "overcharge_detect_voltage", ("inverted_condition", "overcharge")
    wrong_side = claim("overcharge", "detect", "cell_voltage", "below", key)
    wrong_number = replace(wrong_side, threshold=Reference(key=key, value=3.9, unit="V"))
    assert statuses(wrong_side) == statuses(wrong_side, ("inverted_condition", "short_circuit")) == {"fail"}
    assert statuses(wrong_side, inverted) == {"waived"}
    assert "fail" in statuses(wrong_number, inverted)
    assert statuses(wrong_number, inverted, ("prose_contradicts_table", key)) == {"waived"}
