"""Inline markup to the document model's plain text.

Every pattern here is bounded or stops at its own opening character, so none can run away.
"""

import html
import re

from .latex import formula_text, lowered, raised, symbol

_ATTRIBUTES = r"(?:\s[\w:-]{1,40}\s?=[^<>]*+|\s)?/?>"
_BREAK = re.compile(rf"</?(?:br|p|div|li){_ATTRIBUTES}", re.IGNORECASE)
_SCRIPT_TAG = re.compile(rf"<(/?)(sub|sup){_ATTRIBUTES}", re.IGNORECASE)
# Two ranges in one line, such as `-40~~85 or 0~~70`, are not struck out.
_STRUCK = re.compile(
    r"(?<![\w℃~\\])~~(?![\s~])[^~]{1,500}+~~|~~[^\s~]{1,40}+~~(?![-+\d])|<(s|del|strike)>[^<>]*+</\1>"
    r"|\\(?:sout|st|[xb]?cancel) ?\{(?:[^{}]|\{[^{}]*+\})*+\}|(?:.[\u0335\u0336])++",
    re.IGNORECASE,
)
_EMPTIED = re.compile(r"(\*\*|\$) +\1")
_OTHER_TAG = re.compile(
    rf"</?(?:a|b|i|u|ins|em|strong|span|font|small|big|code|mark|center|img|ul|ol|math|html|body|h[1-6]){_ATTRIBUTES}"
    r"|<!--[^<>]*-->",
    re.IGNORECASE,
)
_ENTITY = re.compile(r"&#?\w{1,10};")
_IMAGE = re.compile(r"!\[[^\[\]]*\]\([^()]*\)")
_LINK = re.compile(r"\[([^\[\]]*)\]\((?:#|\w{2,8}:|\.{0,2}/|[\w-]+\.[a-z]{2,4}\b)[^()]*\)")
_CODE = re.compile(r"`([^`]+)`")
# Only a pair that hugs its text is emphasis: a footnote star or a product (`3* IOD`, `DFN1*1`) is not.
_EMPHASES = (
    re.compile(r"(?<![A-Za-z0-9*\\])\*{2,3}(?![\s*])((?:[^*]|\*(?!\*)){1,500}?)(?<![\s\\])\*{2,3}(?!\*)"),
    re.compile(r"(?<![A-Za-z0-9*\\)])\*(?![\s*])([^*]+)(?<![\s\\,(，（])\*(?![A-Za-z0-9*(])"),
    re.compile(r"(?<![\w\\}])_{1,2}(?![\s_{])([^_]+)(?<![\s\\])_{1,2}(?![\w{])"),
)
_ESCAPE = re.compile(r"\\([*_~|#%&$<>\[\]().+`!=-])")

FORMULA = re.compile(r"(?<!\\)\$\$?([^$]+)(?<!\\)\$\$?|\\\(((?:[^\\]|\\[^()])++)\\\)")
_PRICES = re.compile(r"\d[^\\_^{=]*\s")
_GROUP = r"\{((?:[^{}]|\{[^{}]*+\})*+)\}"
_SUBSCRIPT = re.compile(rf" ?_ ?{_GROUP}")
_SUPERSCRIPT = re.compile(rf" ?\^ ?{_GROUP}|\^(\\circ|[+-]?\d+)")
_BARE_COMMAND = re.compile(r"\\([A-Za-z]+)( ?)")
# One letter and a subscript (`T_DL`), unlike a name with an underscore in it (`CHG_EN`).
_BARE_SUBSCRIPT = re.compile(r"(?<![A-Za-z0-9_/])([A-Za-zα-ωΔΨ]|Rθ) ?_(?=[A-Za-z0-9α-ω])")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿ", "0123456789+-=()n")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₐₑₒₓₕₖₗₘₙₚₛₜⱼᵢ", "0123456789+-()aeoxhklmnpstji")
_SUPERSCRIPT_RUN = re.compile(f"[{''.join(map(chr, _SUPERSCRIPTS))}]+")
_SUBSCRIPT_RUN = re.compile(f"[{''.join(map(chr, _SUBSCRIPTS))}]+")
_INVISIBLE = re.compile(r"[\x00-\x08\x0e-\x1f\x7f\xad\u200b-\u200f\u2060\ufeff]")
_SPACES = re.compile(r"[^\S\n]+")
_DEGREES = re.compile(r"° ?°? ?(?=[CF](?![A-Za-z]))")
_NO_MARKUP = re.compile(r"(?!.*~~)(?:[A-Za-z0-9\u4e00-\u9fff.,:;/()=+~%±-]+ ?)*+")


def markdown_text(source: str) -> str:
    """The plain text of a line or a cell of Markdown, with the HTML and LaTeX that converters mix in."""
    if _NO_MARKUP.fullmatch(source):
        return source.strip()
    text = _SPACES.sub(" ", source)
    if (kept := _STRUCK.sub(" ", text)) != text:
        text = _EMPTIED.sub(" ", kept)
    text = _CODE.sub(r"\1", _LINK.sub(r"\1", _IMAGE.sub("", text)))
    for emphasis in _EMPHASES:
        text = emphasis.sub(r"\1", text)
    if "<" in text:
        text = _SCRIPT_TAG.sub(lambda tag: "}" if tag[1] else "_{" if tag[2].lower() == "sub" else "^{", text)
        text = _OTHER_TAG.sub("", _BREAK.sub("\n", text))
    return plain_text(_ENTITY.sub(lambda entity: html.unescape(entity[0]), text))


def plain_text(source: str) -> str:
    """`source` with formulas, subscripts and superscripts resolved, and its spaces tidied."""
    if _NO_MARKUP.fullmatch(source):
        return source.strip()
    text = FORMULA.sub(_formula, _SPACES.sub(" ", _INVISIBLE.sub("", source)))
    text = _SUBSCRIPT.sub(lambda found: lowered(_script(found[1]), _before(found)), text)
    text = _SUPERSCRIPT.sub(lambda found: raised(_script(found[1] or found[2] or "")), text)
    text = _ESCAPE.sub(r"\1", _BARE_COMMAND.sub(_bare_command, text))
    text = _BARE_SUBSCRIPT.sub(r"\1", text)
    text = _SUPERSCRIPT_RUN.sub(lambda run: raised(run[0].translate(_SUPERSCRIPTS)), text)
    text = _SUBSCRIPT_RUN.sub(lambda run: lowered(run[0].translate(_SUBSCRIPTS), _before(run)), text)
    lines = (line.strip() for line in _DEGREES.sub("°", _SPACES.sub(" ", text)).split("\n"))
    return "\n".join(line for line in lines if line)


def _before(found: re.Match[str]) -> str:
    return found.string[max(found.start() - 1, 0) : found.start()]


def _script(source: str) -> str:
    return formula_text(source) if "\\" in source or "{" in source else source


def _formula(found: re.Match[str]) -> str:
    source = found[1] or found[2]
    is_price = found.string[found.end() : found.end() + 1].isdigit() and _PRICES.fullmatch(source)
    if is_price:
        return found[0]
    text = formula_text(source)
    return lowered(text, _before(found)) if source.lstrip().startswith("_") else text


def _bare_command(found: re.Match[str]) -> str:
    """A prefix such as `\\mu F` joins its unit; the space after any other command is a real one."""
    known = symbol(found[1])
    return found[0] if not known else known if known in ("μ", "θ", "Δ") else known + found[2]
