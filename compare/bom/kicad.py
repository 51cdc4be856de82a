"""KiCad's netlists and schematics as the table that KiCad would export from them."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from ...schema.errors import ChipxError
from ...schema.files import read_text
from ...schema.rows import Sheet, TextRow

Component = dict[str, str]
Node = list[Any]

_FIRST = ("Reference", "Qty", "Value", "Footprint")
_INTERNAL = re.compile(r"(?i)ki_.*|sim\..*|sheet ?(?:name|file)")
_FLAGS = {"dnp": "DNP", "exclude_from_bom": "Exclude from BOM", "exclude_from_board": "Exclude from Board"}
_MOST_SHEETS = 10_000


def _sheet(components: Iterable[Component]) -> Sheet:
    """Like components share a line. The units of one symbol count once."""
    merged: dict[object, Component] = {}
    for place, component in enumerate(components):
        reference = component.get("Reference", "")
        if not reference.startswith("#"):
            own = merged.setdefault(place if reference.endswith("?") else reference, {})
            own |= {
                name: text
                for name, text in component.items()
                if text and name not in own and not _INTERNAL.fullmatch(name)
            }
    groups: dict[frozenset[tuple[str, str]], list[str]] = {}
    for component in merged.values():
        fields = frozenset(item for item in component.items() if item[0] != "Reference")
        groups.setdefault(fields, []).append(component.get("Reference", ""))

    def in_order(reference: str) -> list[object]:
        return [int(piece) if piece.isdecimal() else piece for piece in re.split(r"(\d{1,9})", reference)]

    header = list(dict.fromkeys((*_FIRST, *(name for component in merged.values() for name in component))))
    lines = sorted(
        ((sorted(own, key=in_order), fields) for fields, own in groups.items()), key=lambda g: in_order(g[0][0])
    )
    cells = (dict(fields) | {"Reference": ", ".join(own), "Qty": str(len(own))} for own, fields in lines)
    rows = [header, *([own.get(name, "") for name in header] for own in cells)]
    return Sheet(rows=[TextRow(line, texts) for line, texts in enumerate(rows, 1)])


def _with_flags(properties: Iterable[tuple[str, str]]) -> Component:
    return {_FLAGS.get(name, name): "yes" if name in _FLAGS else text for name, text in properties}


def xml_netlist(root: Any) -> Sheet:
    """The components of the XML that KiCad hands to its BOM scripts."""

    def component(element: Any) -> Component:
        source = element.find("libsource")
        return {
            **_with_flags((own.get("name", ""), own.get("value", "")) for own in element.iterfind("property")),
            **{own.get("name", ""): own.text or "" for own in element.iterfind("fields/field")},
            "Reference": element.get("ref", ""),
            "Value": element.findtext("value", ""),
            "Footprint": element.findtext("footprint", ""),
            "Description": "" if source is None else source.get("description", ""),
        }

    return _sheet(map(component, root.iterfind("components/comp")))


def _parsed(text: str, path: Path) -> Node:
    import sexpdata

    class Parser(sexpdata.Parser):  # type: ignore[misc]
        def atom(self, token: str) -> str:
            return token  # `0603` is no number.

    try:
        (root,) = Parser(text, line_comment="\0").parse()
    except Exception:  # The library has no common class for its errors.
        raise ChipxError(f"{path}: the file is damaged or cut short; save it again in KiCad") from None
    return list(root)


def _children(node: Node, *names: str) -> list[Node]:
    """What lies at the end of a path of names."""
    found = [own for own in node if isinstance(own, list) and own[:1] == [names[0]]]
    return [below for own in found for below in _children(own, *names[1:])] if names[1:] else found


def _word(node: Node, *names: str) -> str:
    return next((own[1] for own in _children(node, *names) if own[1:] and isinstance(own[1], str)), "")


def _properties(node: Node) -> Component:
    pairs = ([word for word in own[1:] if isinstance(word, str)][-2:] for own in _children(node, "property"))
    return {pair[0]: pair[1] for pair in pairs if pair[1:]}


def netlist(text: str, path: Path) -> Sheet:
    """The components of a `.net` file."""

    def component(node: Node) -> Component:
        fields = _children(node, "fields", "field")
        return {
            **_with_flags((_word(own, "name"), _word(own, "value")) for own in _children(node, "property")),
            **{_word(own, "name"): own[-1] for own in fields if own[2:] and isinstance(own[-1], str)},
            "Reference": _word(node, "ref"),
            "Value": _word(node, "value"),
            "Footprint": _word(node, "footprint"),
            "Description": _word(node, "libsource", "description"),
        }

    return _sheet(map(component, _children(_parsed(text, path), "components", "comp")))


def _flags(node: Node) -> Component:
    said = {"dnp": _word(node, "dnp") == "yes", "exclude_from_bom": _word(node, "in_bom") == "no"}
    said["exclude_from_board"] = _word(node, "on_board") == "no"
    return {_FLAGS[name]: "yes" for name, is_set in said.items() if is_set}


class _Schematic:
    """A sheet that is placed twice has other designators each time, filed under the path of identifiers to it."""

    def __init__(self, root: Node, path: Path, warnings: list[str]) -> None:
        self._root, self._path, self._warnings = root, path, warnings
        self._files = {path.resolve(): root}
        self._visits = 0
        # KiCad 6 keeps all designators in the root sheet; later versions keep them with each symbol.
        self._listed = {
            str(own[1]): _word(own, "reference") for own in _children(root, "symbol_instances", "path") if own[1:]
        }

    def components(self) -> Iterator[Component]:
        return self._of(self._root, (self._path,), "", {})

    def _reference(self, symbol: Node, route: str) -> str | None:
        instances = {
            str(own[1]): _word(own, "reference") for own in _children(symbol, "instances", "project", "path") if own[1:]
        }
        exact = instances.get(f"/{_word(self._root, 'uuid')}{route}") or self._listed.get(
            f"{route}/{_word(symbol, 'uuid')}"
        )
        return exact or next((reference for own, reference in instances.items() if route and own.endswith(route)), None)

    def _of(self, sheet: Node, paths: tuple[Path, ...], route: str, inherited: Component) -> Iterator[Component]:
        self._visits += 1
        if self._visits > _MOST_SHEETS:
            raise ChipxError(f"{self._path}: more than the limit of {_MOST_SHEETS:,} sheets")
        for symbol in _children(sheet, "symbol"):
            own = _properties(symbol) | inherited | _flags(symbol)
            yield own | {"Reference": self._reference(symbol, route) or own.get("Reference", "")}
        for child in _children(sheet, "sheet"):
            names = (text for name, text in _properties(child).items() if text.endswith(".kicad_sch"))
            path = paths[-1].parent / next(names, "").replace("\\", "/")
            if not path.is_file():
                self._warnings.append(f"{paths[-1]}: its sheet {path.name} is missing, and so are that sheet's parts")
            elif path.resolve() in map(Path.resolve, paths):
                raise ChipxError(f"{path}: the sheet contains itself")
            else:
                if path.resolve() not in self._files:
                    self._files[path.resolve()] = _parsed(read_text(path), path)
                below = f"{route}/{_word(child, 'uuid')}"
                yield from self._of(self._files[path.resolve()], (*paths, path), below, inherited | _flags(child))


def schematic(text: str, path: Path, warnings: list[str]) -> Sheet:
    """The symbols of a schematic and of its sub-sheets. A sheet whose file is missing adds to `warnings`."""
    return _sheet(_Schematic(_parsed(text, path), path, warnings).components())
