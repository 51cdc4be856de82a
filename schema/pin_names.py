"""A pin's name taken apart: `+IN A`, `1IN+` and `VINA+` are each a name, a sign and a channel."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple, TypeVar

from .naming import fold

_SIGN = re.compile(r"\+|(?<![A-Za-z\d])-|-(?![A-Za-z\d])")
_MARKED = (re.compile(r"(?P<name>.+)(?P<mark>[1-8A-D])"), re.compile(r"(?P<mark>[1-8A-D])(?P<name>.+)"))
_NUMBERED = str.maketrans("ABCD", "1234")
_ANY_CHANNEL = "#"  # After a name in a data file.

_Job = TypeVar("_Job", bound=str)


class Named(NamedTuple):
    """A job, and the channel that the pin does it for."""

    job: str
    channel: str | None = None


def spelling(name: str) -> str:
    """The name without case and punctuation, and with its sign last."""
    sign = _SIGN.search(name)
    return fold(name) + (sign[0] if sign else "")


def by_spelling(jobs: Mapping[_Job, Iterable[str]]) -> dict[str, str]:
    """A data file's table of names, for `job_named`."""
    return {
        spelling(name.rstrip(_ANY_CHANNEL)) + _ANY_CHANNEL * name.endswith(_ANY_CHANNEL): job
        for job, names in jobs.items()
        for name in names
    }


def _readings(name: str) -> Iterator[tuple[str, str | None]]:
    """In `IN-A` the hyphen is a sign, and in `OUT-A` it is none, so both are tried."""
    letters, sign = fold(name), spelling(name).removeprefix(fold(name))
    yield from ((letters + sign + end, None) for end in ("", _ANY_CHANNEL))
    for match in filter(None, (pattern.fullmatch(letters) for pattern in _MARKED)):
        for own in (sign,) if sign or "-" not in name else ("-", ""):
            yield match["name"] + own + _ANY_CHANNEL, match["mark"].translate(_NUMBERED)


def job_named(name: str, jobs: Mapping[str, str]) -> Named | None:
    """The job of a pin of this name. Of `VOUT, VOUTA`, the first name that is known counts."""
    readings = (reading for own in (name, *re.split(r"[/,]", name)) for reading in _readings(own.strip()))
    return next((Named(jobs[text], channel) for text, channel in readings if text in jobs), None)
