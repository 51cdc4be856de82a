"""What a sentence comes to once an engineer has waived the finding on it."""

from dataclasses import replace

from ...schema.claims import Claim, Reference, sound_direction
from ...schema.model import ParameterSet

_NUMBER_CODES = ("prose_contradicts_table", "prose_contradicts_prose", "translation_mismatch")


def as_answered(claim: Claim, part: ParameterSet) -> tuple[Claim, str] | None:
    """The claim without the slips that are waived, and the reason given. None where no waiver is about it."""
    reasons = []

    def is_waived(subject: str | None, *codes: str) -> bool:
        found = [reason for code in codes if subject and (reason := part.waiver(code, subject))]
        reasons.extend(found)
        return bool(found)

    def tabled(stated: Reference | None) -> Reference | None:
        if stated and stated.value is not None and part.get(stated.key or "") and is_waived(stated.key, *_NUMBER_CODES):
            return Reference(key=stated.key, in_table=True)
        return stated

    sound = sound_direction(claim)
    if sound and claim.direction not in (None, sound) and is_waived(claim.protection, "inverted_condition"):
        claim = replace(claim, direction=sound)
    claim = replace(claim, threshold=tabled(claim.threshold), delay=tabled(claim.delay))
    return (claim, reasons[0]) if reasons else None
