"""Verification can fail: no field of a claim can be made wrong and still pass. Nor does it fail on assumptions."""

from dataclasses import replace

import pytest

from chipx.schema.claims import Action, Condition, Direction, Fet, Needs, Protection, Quantity, Reference, Switch
from chipx.sim import Corner, verify
from support import protector

RELEASE_DELAY = {"overcharge_release_delay": (0.012, 0.016, 0.02)}
SAME_QUANTITY = ({"vm_voltage", "discharge_current"}, {"vm_voltage", "charge_current"})
OTHER_LEVELS = (Reference(key="overdischarge_release_voltage"), Reference(key="short_circuit_current"))


def with_switches(claim):
    if claim.action not in ("detect", "release") or claim.protection in ("power_down", "zero_volt_charging"):
        return claim
    fet = Fet.CHARGE if claim.protection in ("overcharge", "charge_overcurrent") else Fet.DISCHARGE
    switches = (Switch(fet=fet, on=claim.action == "release"), Switch(output="CO" if fet == "charge" else "DO"))
    timed = (claim.protection, claim.action) == ("overcharge", "release")
    return replace(claim, switches=switches, delay=Reference(key="overcharge_release_delay") if timed else claim.delay)


def mutations(claim):
    """Each field with each other value that says something else."""
    if claim.threshold:
        recovery = (claim.protection, claim.action) == ("zero_volt_charging", "release")  # That of overdischarge.
        yield from (("protection", other) for other in Protection if not (recovery and other == "overdischarge"))
        yield from (("action", other) for other in (Action.DETECT, Action.RELEASE, Action.HELD_OFF, Action.ABSENT))
        yield from (("quantity", other) for other in Quantity if {other, claim.quantity} not in SAME_QUANTITY)
        yield "direction", claim.direction.opposite
        yield from (
            ("threshold", other) for other in OTHER_LEVELS if other.key[:-8] != (claim.threshold.key or "")[:-8]
        )
    yield from (("delay", other) for other in (Reference(value=0.0555, unit="s"), Reference(key="overdischarge_delay")))
    yield from (("needs", other) for other in Needs)
    yield "provided", Condition(quantity=Quantity.VM_VOLTAGE, direction=Direction.ABOVE, threshold=OTHER_LEVELS[0])
    yield "only", True
    if claim.switches and claim.protection != "overtemperature":
        fet, pin = claim.switches
        yield "switches", (replace(fet, fet=next(other for other in Fet if other != fet.fet)), pin)
        yield "switches", (replace(fet, on=not fet.on), pin)
        yield "switches", (fet, Switch(output="DO" if pin.output == "CO" else "CO"))


def test_no_mutated_claim_passes(part, monkeypatch):
    monkeypatch.setattr("chipx.sim.verification.results.CORNERS", (Corner.TYP,))
    survivors, killed = [], 0
    for claim in map(with_switches, part().claims):
        for name, value in mutations(claim):
            if getattr(claim, name) != value:
                result = verify(part([replace(claim, **{name: value})], **RELEASE_DELAY))[0]
                if result.status == "pass" or (name == "switches" and result.status != "fail"):
                    survivors.append((result.claim, name, value))
                assert bool(result.taken_over) == (result.status == "from_text")
                killed += result.status == "fail"
    assert survivors == []
    assert killed > 200


@pytest.mark.parametrize(
    "assumed",
    [
        {"discharge_overcurrent_delay": None},
        {"discharge_overcurrent_delay": (None, 2e-4, None), "short_circuit_delay": (1e-4, 1.5e-4, 2.5e-4)},
    ],
)
def test_a_claim_does_not_fail_on_an_assumed_delay(claim, assumed):
    claims = (claim("short_circuit", "detect", "vm_voltage", "above", "short_circuit_voltage"),)
    results = verify(protector(fields={"claims": claims}, **assumed))
    assert "fail" not in {result.status for result in results}
    assert "only an assumed value" in results[-1].observed


def test_a_claim_does_not_fail_on_the_assumed_fets(claim):
    claims = (claim("discharge_overcurrent", "detect", "vm_voltage", "above", "discharge_overcurrent_voltage"),)
    mixed = protector(fields={"claims": claims}, short_circuit_voltage=None, short_circuit_current=(1.0, 1.5, 2.0))
    assert {result.status for result in verify(mixed)} == {"untestable"}
    assert {result.status for result in verify(mixed, fet_resistance=0.05)} == {"fail"}


def test_a_claim_whose_columns_are_empty_at_every_corner_is_untestable(claim):
    claims = (claim("overcharge", "detect"),)
    chip = protector(
        fields={"claims": claims}, overcharge_delay=(None, 1.0, None), overcharge_detect_voltage=(4.2, None, 4.3)
    )
    assert {result.status for result in verify(chip)} == {"untestable"}
