"""Whether the FETs and outputs that a claim names are those that were seen to switch."""

from collections.abc import Callable

from ...schema.claims import DISCHARGE_CURRENTS, Claim, Fet, Protection
from ..protections import STOP_DISCHARGE, UNITS, Job, State
from ..protector import Event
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
    if bench.design.job is not Job.FULL_PROTECTION or state is State.BALANCING:
        return _check_levels(bench, claim, event, passed, lambda _: event.entered)
    conducts = {Fet.CHARGE: event.charge_fet, Fet.DISCHARGE: event.discharge_fet}
    own, ends = Fet.DISCHARGE if state in STOP_DISCHARGE else Fet.CHARGE, not event.entered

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
    both = both or UNITS[state].opens == set(Fet)
    crossed = not both and any(named and own not in named for named in (moved, driven))
    if state is not State.OVERTEMPERATURE and (crossed or own in wrong):
        raise FailedError(expected, observed)
    if wrong and state in (State.OVERCHARGE, State.OVERDISCHARGE):
        raise FailedError(expected, observed)
    if wrong:
        raise UntestableError(say("missing.other_fet", state=say.state(state)))
    passed = Passed(passed.expected, say("list.clauses").join((passed.observed, observed)))
    return _check_levels(bench, claim, event, passed, lambda pin: conducts[bench.design.outputs[pin.lower()]])


def _check_levels(bench: Bench, claim: Claim, event: Event, passed: Passed, conducts: Callable[[str], bool]) -> Passed:
    """An output is high while its N-channel FET conducts, and low while its P-channel one does."""
    say, p_channel, seen = bench.say, bench.design.p_channel, []
    for switch in claim.switches:
        if switch.output and switch.high is not None and p_channel is not None:
            high = conducts(switch.output) != p_channel
            said, is_at = (say(f"claim.output_{level}".lower(), pin=switch.output) for level in (switch.high, high))
            seen.append(say("switch.level", level=is_at, type=say(f"switch.{'p' if p_channel else 'n'}_channel")))
            if high != switch.high:
                raise FailedError(say("switch.expected", event=event.told(say), switches=said), seen[-1])
    return passed._replace(observed=say("list.clauses").join((passed.observed, *seen)))
