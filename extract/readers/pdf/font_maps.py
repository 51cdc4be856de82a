"""What a PDF says of the glyphs that pdfium finds no character for.

pdfium discards a whole block of a font's Unicode map for one irregular entry, and does not know the glyph names
that printer drivers make of a character's number (`G45` for a minus). pdfminer reads the fonts' dictionaries.
"""

import io
import logging
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import Any

from .fonts import Font, program_of

Map = dict[int, int]

_NUMBERED_GLYPH = re.compile(r"[GgCc]([0-9A-Fa-f]{2,4})(?:\..*)?")
_HEX = rb"<([0-9A-Fa-f]{2,8})>\s*"
_BLOCK = re.compile(rb"beginbf(char|range)([^a-z]*+(?:[a-f][^a-z]*+)*+)")
_PAIR, _RANGE = re.compile(_HEX * 2), re.compile(_HEX * 3 + rb"|" + _HEX * 2 + rb"\[([^\[\]]*+)\]")
_LONGEST_RANGE = 256  # Codes.
_MAX_DEPTH = 4  # Forms within forms.
_PRINTABLE = range(0x20, 0x100)
_SURROGATES = range(0xD800, 0xE000)


def _unicode_map(source: bytes) -> dict[int, int]:
    found: dict[int, int] = {}
    for kind, block in _BLOCK.findall(source):
        if kind == b"char":
            found |= {int(code, 16): int(target[:4], 16) for code, target in _PAIR.findall(block)}
            continue
        for low, high, target, first, _, targets in _RANGE.findall(block):
            if target:
                count = min(int(high, 16) - int(low, 16) + 1, _LONGEST_RANGE)
                found |= {int(low, 16) + step: int(target[:4], 16) + step for step in range(count)}
            else:
                found |= {code: int(t[:4], 16) for code, t in enumerate(re.findall(_HEX, targets), int(first, 16))}
    return {code: target for code, target in found.items() if target >= _PRINTABLE.start and target not in _SURROGATES}


def _numbered_glyphs(differences: list[Any]) -> list[Map]:
    """What the numbers in the glyphs' names may mean: they are Windows codes, in decimal or in hexadecimal."""
    numbers, code = {}, 0
    for entry in differences:
        if isinstance(entry, int):
            code = entry
            continue
        if named := _NUMBERED_GLYPH.fullmatch(str(entry.name)):
            numbers[code] = named[1]
        code += 1
    bases = (10, 16) if all(number.isdigit() for number in numbers.values()) else (16,)
    readings = ({code: int(number, base) for code, number in numbers.items()} for base in bases)
    return [
        {code: ord(bytes([number]).decode("cp1252", "replace")) for code, number in reading.items()}
        for reading in readings
        if reading and all(number in _PRINTABLE for number in reading.values())  # Or they count glyphs.
    ]


class FontMaps:
    """The file is parsed only when a map is first asked for."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._maps: dict[int, tuple[Map, list[Map]]] = {}

    @cached_property
    def _resources(self) -> list[Any]:
        from pdfminer.pdfdocument import PDFDocument
        from pdfminer.pdfpage import PDFPage
        from pdfminer.pdfparser import PDFParser

        logging.getLogger("pdfminer").setLevel(logging.CRITICAL)
        with suppress(Exception):  # pdfminer lets through whatever its parsers raise; the shapes are then left.
            document = PDFDocument(PDFParser(io.BytesIO(self._data)), fallback=False)
            return [page.resources for page in PDFPage.create_pages(document)]
        return []

    def of(self, page: int, font: Font, handle: int | None) -> tuple[Map, list[Map]]:
        """From codes to characters in a font of page `page`: its Unicode map, and guesses from its glyphs' names."""
        with suppress(Exception):
            named = {id(f): f for f in _fonts_in(self._resources[page - 1]) if _is_called(f, font.name)}
            found = list(named.values())
            if len(found) > 1 and (program := program_of(handle)):
                found = [f for f in found if _program_in(f) == program]
            maps = [self._read(f) for f in found]
            sure = maps[0][0] if all(other == maps[0][0] for other, _ in maps) else {}
            return sure, [guess for _, guesses in maps for guess in guesses]
        return {}, []

    def _read(self, font: Any) -> tuple[Map, list[Map]]:
        if id(font) not in self._maps:
            stream, encoding = _get(font, "ToUnicode"), _get(font, "Encoding")
            self._maps[id(font)] = (
                _unicode_map(stream.get_data()) if hasattr(stream, "get_data") else {},
                _numbered_glyphs(_get(encoding, "Differences") or []),
            )
        return self._maps[id(font)]


def _get(dictionary: Any, key: str) -> Any:
    value: Any = dictionary.get(key) if hasattr(dictionary, "get") else None
    return value.resolve() if hasattr(value, "resolve") else value


def _fonts_in(resources: Any, depth: int = 0) -> Iterator[Any]:
    fonts, forms = _get(resources, "Font") or {}, _get(resources, "XObject") or {}
    yield from (_get(fonts, name) for name in fonts)
    for name in forms if depth < _MAX_DEPTH else ():
        if (inner := _get(_get(forms, name), "Resources")) is not resources:
            yield from _fonts_in(inner, depth + 1)


def _descendant(font: Any) -> Any:
    return _get({"first": (_get(font, "DescendantFonts") or [font])[0]}, "first")


def _is_called(font: Any, name: str) -> bool:
    """A subset's tag, such as `ABCDEF+`, does not count."""
    names = (getattr(_get(own, "BaseFont"), "name", "") for own in (font, _descendant(font)))
    texts = (own.decode("latin-1") if isinstance(own, bytes) else own for own in names)
    return name.rpartition("+")[2] in (text.rpartition("+")[2] for text in texts)


def _program_in(font: Any) -> bytes | None:
    descriptor = _get(_descendant(font), "FontDescriptor")
    streams = (_get(descriptor, key) for key in ("FontFile", "FontFile2", "FontFile3"))
    return next((bytes(stream.get_data()) for stream in streams if stream), None)
