"""Which words are part numbers."""

import re
from functools import lru_cache

from ...schema.packages import find_packages
from .text import clean

_TOKEN = re.compile(
    r"(?<![A-Za-z0-9.=+-])(?:(?:[A-Z]{1,6}|bq|\d[A-Z]{1,2}|\d\d[A-Z]{1,3})-?\d{2}|[A-Z]{2,4}\d[A-Z]+\d|[A-Z]{2,4}-?\d\d?[A-Z]+\d)"
    r"[A-Z0-9xy]*(?:[-+][A-Z0-9xy]+|\.\d(?!\d*[a-z]))*\+?(?![a-z]{2})"
)
_NOT_PARTS = re.compile(
    r"(?:JESD|JS|IEC|ISO|UL|MIL|STD|EIA|AEC|MO|MS|IPC|J-STD|FR|MSL|REV|VER|FIG|NOTE|TEL|FAX|USB|CASE|PIN|NO|QC|EN|GB|RS|IATF|TS(?=16))-?\d"
    r"|[RCLDQUVITMP]\d\d$|V(?:DD|CC|SS|IN|OUT|BAT|DET|REL)\d|[A-Z]{1,2}\d+(?:V|A|MA|W)$(?<=^.{4})"
)
_SIBLING = re.compile(r"\b(?P<stem>[A-Z]{1,6}\d{2,}[A-Z]*)(?P<endings>(?:/[A-Z0-9]{1,4}(?![A-Za-z0-9]))+)")


def _siblings(match: re.Match[str]) -> str:
    """`XY548/549` is XY548 and XY549; `XY100/S` is XY100 and XY100S; `XY100A/B` is XY100A and XY100B."""
    stem = match["stem"]
    names = [stem]
    for ending in match["endings"].split("/")[1:]:
        letters = re.match(r"[A-Z]*", stem)
        if ending[0].isdigit() and letters:
            digits = re.sub(r"\D.*", "", stem[letters.end() :])
            names.append(letters[0] + digits[: max(0, len(digits) - len(re.sub(r"\D.*", "", ending)))] + ending)
        else:
            names.append(stem.rstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ") + ending)
    return " ".join(names)


@lru_cache(maxsize=4096)
def _is_part(token: str) -> bool:
    if len(token) < 4 or _NOT_PARTS.match(token):
        return False
    return not find_packages(re.split("(?<=\\d)-(?=[A-Z])", token)[0][:9]) or bool(re.match(r"(SC|TO)\d{4}", token))


@lru_cache(maxsize=8192)
def part_numbers(text: str) -> tuple[str, ...]:
    """The part numbers in `text`, in order. A number that wraps at its hyphen is rejoined."""
    plain = clean(text.replace("-\n", "-").replace("\n-", "-"))
    if "/" in plain:
        plain = _SIBLING.sub(_siblings, plain)
    found: list[str] = []
    for token in _TOKEN.findall(plain):
        first, _, last = token.partition("-")
        spans_family = len(first) > 3 and last[:3] == first[:3]
        found += [name for name in ((first, last) if spans_family else (token,)) if _is_part(name)]
    return tuple(name.replace("bq", "BQ") for name in found)
