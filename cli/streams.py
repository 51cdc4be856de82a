"""Standard output and error: readable in any encoding, and quiet once they have failed."""

import codecs
import io
import os
import re
import sys
import unicodedata
from contextlib import suppress

_HANDLER = "chipx-stand-ins"
_STAND_INS = {
    **{"μ": "u", "Ω": "ohm", "°": "deg", "±": "+/-", "≤": "<=", "≥": ">=", "≦": "<=", "≧": ">=", "≈": "~", "≠": "!="},
    **{"×": "x", "·": "*", "−": "-", "–": "-", "—": "-", "─": "-", "━": "-", "│": "|", "•": "*", "√": "sqrt"},
    **{"→": "->", "←": "<-", "↑": ">", "↓": "<", "Δ": "d", "θ": "theta", "η": "eta", "∞": "inf", "‰": "permille"},
    **{"‘": "'", "’": "'", "“": '"', "”": '"', "、": ",", "。": ".", "⁄": "/", "²": "^2", "³": "^3"},
}
_GAP = re.compile(r"( {2,})")


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(sign) in "WF" else 1 for sign in text)


def _stand_in(sign: str, encoding: str) -> str:
    if sign.encode(encoding, "ignore"):
        return sign
    if sign in _STAND_INS:
        return _STAND_INS[sign]
    pieces = unicodedata.normalize("NFKD", sign)  # ℃ is °C, and é is e with an accent.
    if pieces == sign:
        return "?" * _width(sign)
    return "".join(_stand_in(piece, encoding) for piece in pieces if not unicodedata.combining(piece))


def readable(line: str, encoding: str) -> str:
    """`line` with ASCII for the signs that `encoding` lacks. The gaps after them shrink, so columns stay in line."""
    result, excess = [], 0
    for piece in _GAP.split(line):
        gap = _GAP.fullmatch(piece)
        plain = " " * max(1, len(piece) - excess) if gap else "".join(_stand_in(sign, encoding) for sign in piece)
        excess += _width(plain) - _width(piece)
        result.append(plain)
    return "".join(result)


def _use_stand_ins(stream: io.TextIOWrapper) -> None:
    def rest_of_line(error: UnicodeError) -> tuple[bytes, int]:
        if not isinstance(error, UnicodeEncodeError):
            raise error
        rest = error.object[error.start :].partition("\n")[0]
        return readable(rest, stream.encoding).encode(stream.encoding), error.start + len(rest)

    name = f"{_HANDLER}-{stream.encoding}"
    codecs.register_error(name, rest_of_line)
    stream.reconfigure(errors=name)


def prepare() -> None:
    """Make both streams take any text. One that the caller has closed takes it and shows nothing."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.TextIOWrapper(io.BytesIO(), "utf-8", "replace"))
        elif isinstance(stream, io.TextIOWrapper):
            if codecs.lookup(stream.encoding).name.startswith("utf"):
                stream.reconfigure(errors="replace")
            else:
                _use_stand_ins(stream)


def drop_unwritten() -> None:
    """Discard what a stream cannot take, or Python would try again on leaving and print a traceback."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
