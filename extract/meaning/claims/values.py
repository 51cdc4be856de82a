"""Named values: `overcharge release voltage (VCL)` becomes one token, and has a key."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from ....schema.claims import Reference
from ....schema.device_classes import key_specs
from .tokens import Kind, Token
from .tolerances import GAPS, WIDTHS

_NOUNS = frozenset({"voltage", "current", "level", "delay", "temperature", "hysteresis"})
_VOLTAGE_TOPICS = ("overcharge", "overdischarge", "balancing", "open_wire")
_CURRENT_TOPICS = ("discharge_overcurrent", "discharge_overcurrent2", "short_circuit", "charge_overcurrent")
_FIXED_KEYS = {
    ("charger_detect", "V"): "charger_detect_voltage",
    ("zero_volt_charging", "V"): "zero_volt_charger_voltage",
    ("zero_volt_inhibit", "V"): "zero_volt_inhibit_voltage",
    ("power_down", "A"): "power_down_current",
    ("operating", "A"): "operating_current",
    ("on_resistance", "ohm"): "on_resistance",
}
_TOUCHING = re.compile(r"[\s\-]*")
_BRACKET = re.compile(r"[\s(\[*]*")


def _naming_word(token: Token) -> str | None:
    """What `token` adds to the name of a value that it follows."""
    if token.kind is Kind.NAMING:
        return "release" if token.word == "recover" else token.word
    if token.kind is Kind.NUMBER and token.unit is None:
        return {1.0: "first", 2.0: "second"}.get(token.number or 0)
    if (token.kind, token.word) in ((Kind.EFFECT, "release"), (Kind.QUANTITY, "temperature")):
        return token.word if token.end - token.start <= len("temperature") else None
    return None


def _named_value(text: str, tokens: Sequence[Token], first: int) -> tuple[Token, int]:
    """The topic at `first` with the rest of its name and its symbol, and the index after them."""
    words: list[str] = []
    index = first + 1
    while index < len(tokens) and (word := _naming_word(tokens[index])):
        if not _TOUCHING.fullmatch(text, tokens[index - 1].end, tokens[index].start):
            break
        words.append(word)
        index += 1
    after = tokens[index] if index < len(tokens) else None
    symbol = None
    if after and after.kind is Kind.SYMBOL and _BRACKET.fullmatch(text, tokens[index - 1].end, after.start):
        symbol = after.word
        index += 1
    while not symbol and "release" in words and not _NOUNS.intersection(words[words.index("release") :]):
        words.pop()  # Here "release" is the verb.
        index -= 1
    topic = tokens[first].word
    if topic == "discharge_overcurrent" and "second" in words:
        topic = "discharge_overcurrent2"
    names_state = after and after.marks("state", "function") and after.start - tokens[index - 1].end <= GAPS.space
    kind = Kind.VALUE if symbol or (_NOUNS.intersection(words) and not names_state) else Kind.TOPIC
    return Token(kind, topic, tokens[first].start, tokens[index - 1].end, symbol=symbol, naming=frozenset(words)), index


def _follows(token: Token, earlier: Sequence[Token], kinds: tuple[Kind, ...], gap: int) -> bool:
    """Whether tokens of these kinds stand just before `token`."""
    return tuple(t.kind for t in earlier[-len(kinds) :]) == kinds and token.start - earlier[-1].end <= gap


def join_names(text: str, tokens: Sequence[Token], glossary: dict[str, Token]) -> list[Token]:
    """`tokens` with each name of a value, and each lone symbol, as one VALUE token.

    `glossary` gathers the names that symbols are given, for where they later stand alone.
    """
    joined: list[Token] = []
    index = 0
    while index < len(tokens):
        token = tokens[index]
        index += 1
        if token.kind is Kind.TOPIC:
            after_pin = _follows(token, joined, (Kind.PIN,), GAPS.space)
            if token.word == "short_circuit" and after_pin and token.end - token.start <= WIDTHS.short_word:
                continue  # Two pins are shorted; nothing is said of the protection.
            token, index = _named_value(text, tokens, index - 1)
            if "filler" in token.naming and _follows(token, joined, (Kind.COMPARE,), GAPS.article):
                token.kind = Kind.VALUE  # "Below the overcurrent detection" leaves out "level".
            if token.symbol:
                glossary.setdefault(token.symbol, token)
        elif token.kind is Kind.SYMBOL:
            if _follows(token, joined, (Kind.VALUE, Kind.AFTER), GAPS.bracket):
                joined[-2].symbol = joined[-2].symbol or token.word  # The name, "or lower", then the symbol.
                continue
            named = glossary.get(token.word, Token(Kind.VALUE, "", 0, 0, symbol=token.word))
            token = replace(named, start=token.start, end=token.end)
        joined.append(token)
    return joined


def key_for(topic: str, naming: frozenset[str], unit: str | None) -> str | None:
    """The protector key of a value of this topic in this unit."""
    release = "release" in naming
    role = "hysteresis" if "hysteresis" in naming else "release" if release else "detect"
    if topic in _VOLTAGE_TOPICS + _CURRENT_TOPICS and unit == "s":
        return f"{topic.removesuffix('2')}_release_delay" if release else f"{topic}_delay"
    if topic in _VOLTAGE_TOPICS and unit == "V":
        return f"{topic}_{role}_voltage"
    if topic in _CURRENT_TOPICS and unit in ("V", "A") and role == "detect":
        return f"{topic}_{'voltage' if unit == 'V' else 'current'}"
    if topic.endswith("temperature") and unit == "degC":
        return f"{topic}_{role}"
    if topic.endswith("temperature") and topic != "overtemperature" and unit == "s":
        return f"{topic}_delay"
    return _FIXED_KEYS.get((topic, unit or ""))


def plausible(key: str, stated: Reference) -> bool:
    """Whether the key can have this unit and number."""
    spec = key_specs().get(key)
    if spec is None or spec.unit != stated.unit:
        return False
    low, high = spec.plausible or (-math.inf, math.inf)
    return stated.value is None or low <= stated.value <= high
