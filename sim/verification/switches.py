"""Whether the FETs and outputs that a claim names are those that were seen to switch."""

from ...schema.claims import DISCHARGE_CURRENTS, Claim, Fet, Protection
from ..chip import State
from ..protector import STOP_CHARGE
from .bench import Bench, FailedError, Passed, UntestableError

_WITHOUT_A_FET = (Protection.POWER_DOWN, Protection.ZERO_VOLT_CHARGING)


def check_switches(bench: Bench, claim: Claim, state: State, passed: Passed) -> Passed:
    """`passed`, with what switched at the event that the test brought about.

    Which FET a protection must open follows from its purpose. The other must stay on in overcharge and overdischarge,
    or the cell could never recover; elsewhere that is the model's assumption, and no ground to fail.
    """
    say, event = bench.say, bench.seen
    if not claim.switches or event is None or claim.protection in _WITHOUT_A_FET:
        return passed
    conducts = {Fet.CHARGE: event.charge_fet, Fet.DISCHARGE: event.discharge_fet}
    own, ends = Fet.CHARGE if state in STOP_CHARGE else Fet.DISCHARGE, not event.entered

    def told(fet: Fet, on: bool) -> str:
        return say("switch.on" if on else "switch.off", fet=say(f"fet.{fet}"))

    def stays(fet: Fet) -> str:
        return (
            told(fet, conducts[fet]) if fet is own or not conducts[fet] else say("switch.stays", fet=say(f"fet.{fet}"))
        )

    said = [told(s.fet, bool(s.on)) if s.fet else say("switch.output", pin=s.output) for s in claim.switches]
    expected = say("switch.expected", event=event.told(say), switches=say.join(said))
    observed = say.join(map(stays, sorted(Fet, key=lambda fet: fet is not own)))
    moved = {switch.fet for switch in claim.switches if switch.fet and switch.on == ends}
    driven = {bench.design.outputs.get(switch.output.lower()) for switch in claim.switches if switch.output}
    if None in driven:
        raise UntestableError(say("missing.output"))
    wrong = {switch.fet for switch in claim.switches if switch.fet and switch.on != conducts[switch.fet]}
    both = claim.protection in DISCHARGE_CURRENTS and bench.chip.traits.overcurrent_opens_both
    crossed = not both and any(named and own not in named for named in (moved, driven))
    if state is not State.OVERTEMPERATURE and (crossed or own in wrong):
        raise FailedError(expected, observed)
    if wrong and state in (State.OVERCHARGE, State.OVERDISCHARGE):
        raise FailedError(expected, observed)
    if wrong:
        raise UntestableError(say("missing.other_fet", state=say.state(state)))
    return Passed(passed.expected, say("list.clauses").join((passed.observed, observed)))
