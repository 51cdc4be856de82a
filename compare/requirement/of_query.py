"""What a typed query requires: `on_resistance <= 60 mohm @ 2.5 V`, `polarity = n_channel`, `package = SOT-23`."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from rich.cells import cell_len

from ...schema.alternate_rules import Better, KeyRule
from ...schema.attributes import AttributeSpec
from ...schema.conditions import Conditions, normal_temperature
from ...schema.device_classes import DeviceClass, device_class, device_classes, user_files
from ...schema.errors import ChipxError
from ...schema.naming import fold
from ...schema.packages import find_packages
from ...schema.ratings import ratings_for
from ...schema.typed import plain, read_quantity
from ...schema.units import display_unit
from .entry import Bound, Level
from .hold import Requirement

PACKAGE, MAKER, CELLS = "package", "maker", "cells"
_OTHER_NAMES = {
    "封装": PACKAGE,
    "footprint": PACKAGE,
    "manufacturer": MAKER,
    "厂商": MAKER,
    "品牌": MAKER,
    "节数": CELLS,
}
_SIGNS = {"≤": "<=", "≦": "<=", "≥": ">=", "≧": ">=", "≠": "!=", "==": "=", "=<": "<=", "=>": ">=", "<>": "!="}
_SIGN = re.compile(r"[<>=!≤≥≦≧≠]+")
_CONDITION = re.compile(r"(?:[^,;、]|(?<=\d),(?=\d))+")
_CHOICE = re.compile(r"(?:(?! or )[^|,或])+")
_SPAN = re.compile(r"(.*?\d.*?)\s*(?:\.\.+|~|to|至)\s*(.+)")
_HOT_SIDES = {"TA": False, "TAMB": False, "TJ": False, "T": False, "TC": True, "TCASE": True}
_SET_VALUE = 0.01  # The share by which a value may miss an `=`, unless the key's rule says otherwise.


class QueryError(ChipxError):
    """A requirement that cannot be read. Its message goes on with the user's text, and a line that marks the place."""


@dataclass(frozen=True, slots=True)
class Limit:
    """A requirement on a number. `=` holds it from both sides."""

    text: str
    key: str
    unit: str | None
    requirements: tuple[Requirement, ...]


@dataclass(frozen=True, slots=True)
class Choice:
    """A requirement on a feature, the package, the maker or the cell count. Any one of `values` will do."""

    text: str
    key: str
    sign: str
    values: tuple[str, ...]


class _Piece(NamedTuple):
    """A stretch of the user's text, which can say what is wrong with itself."""

    whole: str
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.whole[self.start : self.end].strip()

    def fault(self, message: str) -> QueryError:
        start = self.whole.index(self.text, self.start)
        marks = " " * cell_len(self.whole[:start]) + "^" * max(cell_len(self.text), 1)
        return QueryError(f"{message}\n    {self.whole}\n    {marks}")

    def cut(self, mark: str) -> tuple["_Piece", "_Piece | None"]:
        at = self.whole.find(mark, self.start, self.end)
        return (self, None) if at < 0 else (self._replace(end=at), self._replace(start=at + len(mark)))

    def each(self, pattern: re.Pattern[str]) -> list["_Piece"]:
        found = pattern.finditer(self.whole, self.start, self.end)
        return [_Piece(self.whole, *match.span()) for match in found if match[0].strip()] or [self]

    def quantity(self, unit: str | None) -> tuple[float, str | None] | None:
        try:
            return read_quantity(self.text, unit)
        except ChipxError as error:
            raise self.fault(str(error)) from None


def _looked_up(typed: str, spellings: Iterable[tuple[str, str]]) -> tuple[str | None, str]:
    """The first name that has this spelling; else none, and the nearest names."""
    known: dict[str, str] = {}
    for spelling, name in spellings:
        known.setdefault(fold(spelling), name)
    known.pop("", None)
    if fold(typed) in known:
        return known[fold(typed)], ""
    from rapidfuzz import fuzz, process

    near = process.extract(fold(typed), [own for own in known if own[2:]], scorer=fuzz.WRatio, score_cutoff=70)
    if names := list(dict.fromkeys(known[match[0]] for match in near))[:3]:
        return None, f"nearest: {', '.join(names)}"
    return None, f"choose from {', '.join(dict.fromkeys(known.values()))}"


def class_named(typed: str) -> str:
    """The device class that the user means, by its name, a label, or a word that only its datasheets use."""
    classes = device_classes(user_files())
    spellings = [(own, name) for name, device in classes.items() for own in (name, device.label, device.label_zh)]
    mentions = [(word, name) for name, device in classes.items() for word in device.mentions]
    users = {name for word, name in mentions if fold(word) == fold(typed)}
    name, hint = _looked_up(typed, spellings)
    if name is None and len(users) != 1:
        raise ChipxError(f"{typed}: no such device class; {hint}")
    return name or users.pop()


def _spellings(class_name: str, device: DeviceClass) -> Iterator[tuple[str, str]]:
    ratings = {name: rating for name, rating in ratings_for(class_name).items() if rating.sections}
    yield from ((name, name) for name in (*device.all_keys, *device.attributes, *ratings, PACKAGE, MAKER, CELLS))
    yield from _OTHER_NAMES.items()
    for specs in (device.all_keys, device.attributes, ratings):
        yield from ((label, name) for name, spec in specs.items() for label in (spec.label, spec.label_zh))
    yield from ((symbol, key) for key, spec in device.all_keys.items() for symbol in spec.symbols)


def _feature_value(piece: _Piece, name: str, spec: AttributeSpec) -> str:
    if spec.figures or not spec.values:
        if spec.unit and (found := piece.quantity(spec.unit)) and found[1] in (None, spec.unit):
            return spec.value_of(found[0])
        return _count(piece, name) if spec.figures else piece.text
    spellings = [(value, value) for value in spec.values]
    spellings += [(own, value) for value, meant in spec.values.items() for own in (meant.label, meant.label_zh)]
    spellings += [(word, value) for value, meant in spec.values.items() for word in meant.words if "{" not in word]
    if (value := _looked_up(piece.text, spellings)[0]) is None:
        raise piece.fault(f"{name} has no such value; choose from {', '.join(spec.values)}")
    return value


def _count(piece: _Piece, name: str) -> str:
    if not re.fullmatch(r"\d{1,9}(\.\d+)?", piece.text):
        raise piece.fault(f"{name} is a plain number")
    return f"{float(piece.text):g}"


def _choice(key: str, sign: _Piece, value: _Piece, device: DeviceClass) -> Choice:
    spec, meant = device.attributes.get(key), _SIGNS.get(sign.text, sign.text)
    if meant not in ("=", "!=") and key != CELLS and not (spec and spec.figures):
        raise sign.fault(f"{key} is no number; use = or !=")
    values = []
    for piece in value.each(_CHOICE):
        piece = piece._replace(start=piece.start + 3) if piece.text.startswith("or ") else piece
        if spec:
            values.append(_feature_value(piece, key, spec))
        elif key == PACKAGE:
            values += find_packages(piece.text)[:1] or [piece.text.upper()]
        else:
            values.append(_count(piece, key) if key == CELLS else piece.text)
    return Choice(value.whole, key, meant, tuple(values))


def _temperature(piece: _Piece) -> tuple[float, float] | None:
    span = _SPAN.fullmatch(piece.text)
    ends = [read_quantity(end, "degC") for end in (span.groups() if span else [piece.text])]
    if not (ends[0] and ends[-1]) or ends[-1][1] != "degC" or ends[0][1] not in (None, "degC"):
        return None
    return normal_temperature((min(ends[0][0], ends[-1][0]), max(ends[0][0], ends[-1][0])))


def _with_condition(so_far: Conditions, piece: _Piece, key: str, device: DeviceClass, rating: bool) -> Conditions:
    """`2.5 V`, `VGS = 2.5 V`, `125 °C`, `-40..85 °C`, `Tc`, `Tc = 100 °C` or `10 s`."""
    rules, rule = device.compare, device.compare.keys.get(key, KeyRule())
    before, after = piece.cut("=")
    symbol, value = (fold(before.text), after) if after else ("", piece)
    if fold(piece.text) in _HOT_SIDES:
        return so_far._replace(cooled=rating and _HOT_SIDES[fold(piece.text)])
    found = value.quantity(None)
    if not symbol or symbol in _HOT_SIDES:
        bare = (found[0], found[0]) if symbol and found and found[1] is None else None
        if temperature := _temperature(value) or (bare and normal_temperature(bare)):
            return so_far._replace(
                temperature=temperature, cooled=so_far.cooled or (rating and _HOT_SIDES.get(symbol, False))
            )
    if found is None or found[1] is None:
        raise value.fault("a condition is a number with its unit, such as 2.5 V or 85 °C")
    number, unit = abs(found[0]), "s" if found[1] == "S" else found[1]
    settings = {name: rules.settings[name] for name in rule.harsher or () if name in rules.settings}
    for name, setting in settings.items():
        named = not symbol or symbol in map(fold, (name, *setting.symbols))
        if named and setting.unit == unit and name not in dict(so_far.bias):
            return so_far._replace(bias=(*so_far.bias, (name, number)))
    if rating and unit == "s":
        return so_far._replace(duration=number)
    if not rating and rule.harsher is None and not rules.conditions_are_method:
        return so_far._replace(figures=tuple(sorted((*so_far.figures, (unit, number)))))
    known = [f"{name} in {display_unit(setting.unit)[0]}" for name, setting in settings.items() if setting.unit]
    raise piece.fault(f"{key} is not compared by this condition; it takes {', '.join([*known, 'a temperature'])}")


def _limit(key: str, sign: _Piece, rest: _Piece, class_name: str) -> Limit:
    device, meant = device_class(class_name), _SIGNS.get(sign.text, sign.text)
    spec, rule = device.all_keys.get(key), device.compare.keys.get(key, KeyRule())
    unit = (spec.unit if spec else ratings_for(class_name)[key].unit) or None
    value, where = rest.cut("@")
    if meant == "!=":
        raise sign.fault(f"{key} is a number; use <=, >=, <, > or =")
    found = value.quantity(unit)
    if found is None or found[1] not in (None, unit):
        wanted = f"a value in {display_unit(unit)[0]}" if unit else "a plain number"
        raise value.fault(f"{key} is {wanted}; conditions follow after @")
    if found[0] < 0 and unit != "degC" and (device.either_sign or rule.better in (Better.LOWER, Better.HIGHER)):
        raise value.fault(f"{key} is compared by its size; leave out the sign, and ask for the polarity apart")
    rating = spec is None or spec.found_in[0] != "electrical"
    conditions = Conditions()
    for piece in where.each(_CONDITION) if where else ():
        conditions = _with_condition(conditions, piece, key, device, rating)
    slack = min(rule.same_share or rule.alike or _SET_VALUE, _SET_VALUE) if meant == "=" else None
    needs = (
        Requirement(
            topic=key, bound=bound, level=Level(found[0]), conditions=conditions, slack=slack, strict=meant in "<>"
        )
        for bound in Bound
        if meant in bound
    )
    return Limit(rest.whole, key, unit, tuple(needs))


def parse(typed: str, class_name: str) -> Limit | Choice:
    """One requirement on a part of this class. A QueryError marks the place that cannot be read."""
    text = " ".join(plain(typed).split())
    found = _SIGN.search(text.partition("@")[0])
    if found is None:
        raise _Piece(text, 0, len(text)).fault(
            'a requirement is "KEY <= VALUE", with >=, <, >, = or !=; keep the quotes'
        )
    name, sign, rest = (_Piece(text, *span) for span in ((0, found.start()), found.span(), (found.end(), len(text))))
    if _SIGNS.get(sign.text, sign.text) not in ("<=", ">=", "<", ">", "=", "!="):
        raise sign.fault("no such sign; use <=, >=, <, >, = or !=")
    if not rest.text or not name.text:
        raise (rest if name.text else name).fault(f"a {'value' if name.text else 'key'} is missing")
    device = device_class(class_name)
    key, hint = _looked_up(name.text, _spellings(class_name, device))
    if key is None:
        keys = ", ".join(dict.fromkeys(own for _, own in _spellings(class_name, device)))
        raise name.fault(f"{class_name} has no such key; {hint if keys in hint else f'{hint}. All: {keys}'}")
    if key not in device.all_keys and (key in device.attributes or key in (PACKAGE, MAKER, CELLS)):
        return _choice(key, sign, rest, device)
    return _limit(key, sign, rest, class_name)
