"""How complete a parameter set is, in plain words. Every command and report says it the same way."""

from collections.abc import Sequence

from .fields import Language
from .model import Ledger, Source, Unread
from .wording import counted

_PLACES_NAMED = 8  # Pages or lines that a sentence lists; more would bury it.

_SENTENCES: dict[str, dict[Language, str]] = {
    "complete": {
        "en": "Nothing left over: {values} read; every other figure in its tables is accounted for.",
        "zh": "无遗漏：已读取 {read} 个数值，表格中的其余数字均有着落。",
    },
    "left_over": {
        "en": "Incomplete: {values} read, {left_over} more left unread{where}.",
        "zh": "不完整：已读取 {read} 个数值，另有 {left_over} 个未读取{where}。",
    },
    "unread": {
        "en": "Incomplete: {places} could not be read{where}.",
        "zh": "不完整：有 {count} 处未能读取{where}。",
    },
    "unaudited": {
        "en": "Completeness unknown: this set was not checked against the figures on its pages.",
        "zh": "完整性未知：该参数集未与页面上的数字核对。",
    },
}


def _where(unread: Sequence[Unread], language: Language) -> str:
    pages = sorted({place.page for place in unread if place.page})
    numbers = pages or sorted({place.line for place in unread if place.line})
    if not numbers:
        return ""
    shown = [*map(str, numbers[:_PLACES_NAMED]), *["..."] * (len(numbers) > _PLACES_NAMED)]
    if language == "zh":
        return f"（第 {'、'.join(shown)} {'页' if pages else '行'}）"
    return f" ({'page' if pages else 'line'}{'s' * (len(numbers) > 1)} {', '.join(shown)})"


def is_complete(source: Source) -> bool:
    """Whether the datasheet was audited and nothing in it was left unread."""
    return source.ledger is not None and not source.unread


def completeness(source: Source, language: Language = "en") -> str:
    """One sentence on how much of the datasheet was read, and where to look for the rest."""
    return describe_reading(source.ledger, source.unread, language)


def describe_reading(ledger: Ledger | None, unread: Sequence[Unread], language: Language = "en") -> str:
    """`completeness`, for whoever holds the ledger and the unread places without their set."""
    counts = ledger or Ledger()
    kind = ("left_over" if counts.left_over else "unread") if unread else "complete" if ledger else "unaudited"
    return _SENTENCES[kind][language].format(
        read=counts.read,
        values=counted(counts.read, "value"),
        left_over=counts.left_over,
        count=len(unread),
        places=counted(len(unread), "place"),
        where=_where(unread, language),
    )
