"""Test settings, such as `VGS = 4.5 V`, `EN=GND` or `TA = -40 to 85 °C`, and where they stand in a text."""

import re
from functools import lru_cache
from typing import NamedTuple

_AMOUNT = r"[-+±]? ?[\d.]+(?: ?(?!to|an)[a-zA-Zμ°Ω]{1,3})?"
_SETTING = re.compile(
    r"(?<![A-Za-z])(?P<symbol>[A-Za-z][A-Za-z\d_]*(?: ?\([\w+, -]*\))?(?:-[A-Z]+)?)\)? ?= ?"
    rf"(?:(?P<amount>{_AMOUNT}(?: ?(?:to|~) ?{_AMOUNT})?)(?![a-z])|(?=(?P<word>[-+±]? ?[\w.]*)))"
)


class Setting(NamedTuple):
    """A symbol and its value, which `is_amount` where it is a number or a range. `start` is its place in the text."""

    symbol: str
    value: str
    is_amount: bool
    text: str
    start: int


@lru_cache(maxsize=8192)
def settings_of(text: str) -> tuple[Setting, ...]:
    """The settings in `text`. In `VIN = VEN = 5 V` there are two."""
    return tuple(
        Setting(
            own["symbol"], own["amount"] or own["word"], bool(own["amount"]), own[0] + (own["word"] or ""), own.start()
        )
        for own in (_SETTING.finditer(text) if "=" in text else ())
    )


def symbols_set(*texts: str) -> set[str]:
    """The symbols to which the texts give values."""
    return {setting.symbol for text in texts for setting in settings_of(text)}


def opening_symbol(text: str) -> str | None:
    """The symbol of the setting with which `text` begins."""
    return next((setting.symbol for setting in settings_of(text) if not setting.start), None)


def amounts_set(text: str) -> list[str]:
    """The settings that give a number, as they are printed."""
    return [setting.text for setting in settings_of(text) if setting.is_amount]


def cut_at_settings(text: str, symbol: str | None = None) -> list[str]:
    """What stands before the first setting, or the first of `symbol`; then each, with all up to the next."""
    starts = [
        own.start for own in settings_of(text) if symbol in (None, own.symbol) and text[: own.start][-1:] in " ,;\n"
    ]
    return [text[start:end] for start, end in zip([0, *starts], [*starts, None], strict=True)]
