"""Characters whose code is not what the page shows: symbol fonts, private-use codes, unmapped glyphs, false maps.

A Symbol font's `m` is µ and its `W` is Ω, so believing the text layer turns 3 µA into 3 mA. In a font of
mathematical signs, the minus is often a `2` and the ± a `6`.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pypdfium2.raw as pdfium_c
from numpy.typing import NDArray

from .calls import Flags, Indexes
from .characters import Characters
from .font_maps import FontMaps
from .fonts import program_of
from .shapes import UNKNOWN, recognise

SPACE = 32
_SYMBOL_FONT = dict(
    zip(
        "abcdefghjklmnpqrstuwxyzDFGLPQSWY@£³´¹»®¬·¥¾×¸",
        "αβχδεφγηϕκλμνπθρστυωξψζΔΦΓΛΠΘΣΩΨ≈≤≥×≠≈→←•∞-·÷",
        strict=True,
    )
)
_ASCII, _CONTROLS, _PRIVATE_USE = range(0x21, 0x7F), range(0x7F, 0xA0), range(0xE000, 0xF900)
_SYMBOL_AREA = range(0xF021, 0xF100)  # Where Windows puts the codes of a symbol font.
_NO_CHARACTERS, _LAST_CHARACTER = range(0xFFFD, 0xFFFF), 0x10FFFF
_GLYPH_ORDER = 29  # A TrueType font usually numbers its glyphs as ASCII does, less this.
_ACCENTED, _DIGITS = range(0xC0, 0x100), range(0x30, 0x3A)
_LAST_BYTE = 0xFF
# Adobe's own codes: for the bar that lengthens an arrow, and for signs with and without serifs.
_ADOBE = {0xF8E7: "-", 0xF6D9: "©", 0xF6DA: "®", 0xF6DB: "™", 0xF8E8: "®", 0xF8E9: "©", 0xF8EA: "™"}
_UNIT_SIGNS = (0xF06D, 0xF057, 0xF0B0, 0xF0B1)
_UNIT_LETTERS = np.isin(np.arange(128), list(b"AVFHWSs"))
_MATHEMATICAL = "-+±×°=≤≥<>~μΩ"
_NO_INK = 0.02  # Points.
_MAX_SHAPES = 1_500  # Glyphs that are drawn and compared, in one document.
_PATTERN_TILES = 8  # Repeats of one glyph on a page.
_SIGN_FONT_CODES = 12  # A font that shows more kinds of glyph on a page is one of text.
_WORDY_CODES = 5  # Kinds of unmapped glyph in a font from which they may spell words, and its maps are looked up.
_SCRAMBLED_SHARE, _SCRAMBLED_CODES = 0.3, 120  # Of a page's characters, and kinds of them: then it is work for OCR.
_BORNE_OUT, _SAMPLE = (
    0.75,
    12,
)  # The share of so many glyphs that must look as their codes say, for a font to be believed.


def _within(codes: NDArray[np.uint32], span: range) -> Flags:
    return np.asarray((codes >= span.start) & (codes < span.stop))


def _is_no_character(codes: NDArray[np.uint32]) -> Flags:
    odd = (codes < SPACE) | _within(codes, _CONTROLS) | _within(codes, _PRIVATE_USE) | (codes > _LAST_CHARACTER)
    return np.asarray(odd | _within(codes, _NO_CHARACTERS))


def _may_be_unit_sign(codes: NDArray[np.uint32]) -> Flags:
    """Where µ or Ω may pass for a letter: m before a unit, and W."""
    before_unit = np.append(_UNIT_LETTERS[np.minimum(codes[1:], len(_UNIT_LETTERS) - 1)], False)[: len(codes)]
    return np.asarray(((codes == ord("m")) & before_unit) | (codes == ord("W")), bool)


def _is_stray_accent(characters: Characters) -> Flags:
    """An accented letter that is in no word is often a dash or a degree sign, under another system's encoding."""
    codes = characters.codes
    accented = _within(codes, _ACCENTED) & (codes != ord("×")) & (codes != ord("Ø"))
    if not accented.any():
        return np.asarray(accented)
    small = _within(codes, range(ord("a"), ord("z") + 1))
    return np.asarray(accented & ~np.roll(small, -1) & (characters.spaced | ~np.roll(small, 1)))


def _mend_leaders(codes: NDArray[np.uint32]) -> None:
    """No word has one accented letter four times running: those are ellipses under another system's encoding."""
    places = np.flatnonzero(_within(codes, _ACCENTED))
    for back in (1, 2, 3) if len(places) else ():
        places = places[codes.take(places - back, mode="wrap") == codes[places]]
    for code in set(codes[places].tolist()):
        codes[codes == code] = ord("…")


def _stands_alone(fonts: Indexes) -> Flags:
    """Where a character's font is neither that of the one before nor that of the one after."""
    changes = fonts[1:] != fonts[:-1]
    return np.asarray(np.append(True, changes) & np.append(changes, True))


def _is_shading(characters: Characters, fonts: Indexes) -> Flags:
    """Old typesetters shade a cell with rows of one glyph, from a font of patterns that has no name."""
    codes, shading = characters.codes, np.zeros(len(fonts), bool)
    nameless = np.array([not font.name for font in characters.fonts], bool)[fonts] & ~_within(codes, _ASCII)
    if not nameless.any():
        return shading
    repeated = nameless & (codes == np.roll(codes, 1))
    for font, code in set(zip(fonts[repeated].tolist(), codes[repeated].tolist(), strict=True)):
        own = (fonts == font) & (codes == code)  # In another nameless font the code is a letter.
        if (repeated & own).sum() > max(_PATTERN_TILES, own.sum() / 2):
            shading |= own
    return shading


@dataclass(slots=True)
class SymbolReader:
    """Corrects the codes of one document, and remembers what each of its odd glyphs turned out to be."""

    maps: FontMaps
    may_lose_code_32: bool = False
    _shapes: dict[tuple[int, int, float, str | None], str] = field(default_factory=dict)
    _programs: dict[int, int] = field(default_factory=dict)

    def correct(self, characters: Characters, page_number: int) -> None:
        """Rewrite the codes in place. A glyph that turns out to be blank becomes a space."""
        codes = characters.codes
        if not len(codes):
            return
        self._programs.clear()
        fonts, drawn = characters.runs.font_numbers[characters.run], characters.runs.drawn[characters.run]
        special = np.array([font.symbol or font.dingbats for font in characters.fonts], bool)[fonts]
        shading = _is_shading(characters, fonts)
        codes[shading], drawn = SPACE, drawn & ~shading
        unmapped = characters.unmapped & drawn & ~special
        for number in sorted(set(fonts[unmapped].tolist())):
            own = np.flatnonzero(unmapped & (fonts == number))
            unmapped[own] = self._by_maps(characters, own, number, page_number)
        unknown = (unmapped | _is_no_character(codes)) & drawn
        if unknown.sum() > _SCRAMBLED_SHARE * len(codes) and len(np.unique(codes[unknown])) > _SCRAMBLED_CODES:
            codes[unknown & ~special] = ord(UNKNOWN)
            unknown &= special
        alone = _stands_alone(fonts) & drawn & _within(codes, _ASCII) & ~special & ~unknown
        custom = np.array([font.custom for font in characters.fonts], bool)[fonts]
        if (lettered := alone & custom).any():
            lettered &= _may_be_unit_sign(codes)
        for number in set(fonts[alone].tolist()):
            own = fonts == number
            if characters.fonts[number].textual or len(set(codes[own].tolist())) > _SIGN_FONT_CODES:
                alone &= ~own
        alone |= _is_stray_accent(characters) & drawn & ~special & ~unknown
        for i in np.flatnonzero((special & drawn) | unknown | alone | lettered).tolist():
            font, code, index = int(fonts[i]), int(codes[i]), int(characters.indexes[i])
            if characters.fonts[font].dingbats:
                sign = "•"
            elif special[i] and (code in _SYMBOL_AREA or code in _ADOBE or not unknown[i]):
                sign = _from_symbol_font(code)
            elif unknown[i]:
                sign = self._unmapped(characters, index, font, code)
            elif lettered[i]:
                sign = self._by_shape(characters, index, font, code, "mμ" if code == ord("m") else "WΩ")
                sign = chr(code) if sign == UNKNOWN else sign
            else:
                sign = chr(code) if chr(code) in _MATHEMATICAL else self._by_shape(characters, index, font, code)
                sign = sign if sign in _MATHEMATICAL else chr(code)
            codes[i] = ord(sign)
        _mend_leaders(codes)
        if not unknown.any():
            return
        digits = _within(codes, _DIGITS)
        codes[unknown & (codes == ord("O")) & np.roll(digits, 1) & np.roll(digits, -1)] = ord("0")
        for i in np.flatnonzero(unknown & ((codes == ord("l")) | (codes == ord("I")))).tolist():
            # Without serifs the two look the same; an I stands before a capital or a subscript, or opens a word.
            opens = characters.spaced[i] or not chr(codes[i - 1]).isalpha()
            following = chr(codes[(i + 1) % len(codes)])
            codes[i] = ord("I" if following.isupper() or (opens and following in "nmsf") else "l")

    def _by_maps(self, characters: Characters, own: Indexes, number: int, page_number: int) -> Flags:
        """Give the unmapped glyphs `own` of one font what the file says of them. Returns which are still unknown."""
        font, codes = characters.fonts[number], characters.codes[own]
        kinds, firsts, counts = np.unique(codes, return_index=True, return_counts=True)
        commonest = [(int(kinds[k]), int(characters.indexes[own[firsts[k]]])) for k in np.argsort(-counts)[:_SAMPLE]]

        def is_borne_out(guess: dict[int, int]) -> bool:
            pairs = [(guess.get(code), self._by_shape(characters, index, number, code)) for code, index in commonest]
            seen = [said == ord(sign) for said, sign in pairs if sign.isascii() and sign.isalnum()]
            return bool(seen) and sum(seen) >= _BORNE_OUT * len(seen)

        def guesses() -> Iterator[dict[int, int]]:
            if (
                len(plain := [code for code in kinds.tolist() if code >= SPACE and code not in _CONTROLS])
                >= len(kinds) / 2
            ):
                yield {code: code for code in plain}
            if len(kinds) >= _WORDY_CODES:
                yield {
                    code: code + _GLYPH_ORDER for code in kinds.tolist() if SPACE <= code + _GLYPH_ORDER < _ASCII.stop
                }
                yield from (
                    g for g in self.maps.of(page_number, font, handle)[1] if np.isin(codes, list(g)).mean() > _BORNE_OUT
                )

        handle = characters.font_handles[number]
        found = next(filter(is_borne_out, guesses()), {})
        if not found and (len(kinds) >= _WORDY_CODES or kinds.max() > _LAST_BYTE):
            found = self.maps.of(page_number, font, handle)[0]
        # Where code 32 is no space, pdfium still drops it beside one.
        self.may_lose_code_32 |= len(kinds) >= _WORDY_CODES and kinds.min() < SPACE - 1 and found.get(SPACE) != SPACE
        characters.codes[own] = [found.get(code, code) for code in codes.tolist()]
        return np.isin(codes, list(found), invert=True)

    def _unmapped(self, characters: Characters, index: int, font: int, code: int) -> str:
        if pdfium_c.FPDFText_IsHyphen(characters.text_page, index) == 1:
            return "-"
        sign = self._by_shape(characters, index, font, code)
        if sign == UNKNOWN and (code in _UNIT_SIGNS or (code < _PRIVATE_USE.start and chr(code) in "°±µ")):
            return _from_symbol_font(code)
        return sign

    def _by_shape(self, characters: Characters, index: int, font: int, code: int, among: str | None = None) -> str:
        left, bottom, right, top = characters.text_page.get_charbox(index)
        if min(right - left, top - bottom) < _NO_INK:
            return " " if code <= SPACE else UNKNOWN
        handle = characters.font_handles[font]
        if font not in self._programs:  # Subsets of one font share its name, and number their glyphs anew.
            self._programs[font] = hash((characters.fonts[font].name, program_of(handle) or handle))
        identity = self._programs[font], code, round((right - left) / (top - bottom), 2), among
        if code == 0 or code in _NO_CHARACTERS:  # Many glyphs may share such a code.
            identity = len(self._shapes), code, 0.0, None
        if identity not in self._shapes:
            if len(self._shapes) >= _MAX_SHAPES:
                return UNKNOWN
            self._shapes[identity] = recognise(characters.page, characters.text_page, index, among)
        return self._shapes[identity]


def _from_symbol_font(code: int) -> str:
    if code in _ADOBE:
        return _ADOBE[code]
    if code in _SYMBOL_AREA:
        plain = chr(code & 0xFF)
        return _SYMBOL_FONT.get(plain, plain if plain.isascii() or plain in "°±" else "•")
    if code in _PRIVATE_USE or code > _LAST_CHARACTER:
        return UNKNOWN
    return chr(code) if chr(code) == "×" else _SYMBOL_FONT.get(chr(code), chr(code))
