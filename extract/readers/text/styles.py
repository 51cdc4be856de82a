"""What a page's CSS does to an element: hides it, strikes it out, raises or lowers it."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import TypeAlias

import tinycss2
from cssselect import HTMLTranslator, SelectorError, parse
from lxml import etree

Element: TypeAlias = etree._Element
Style = dict[str, str]

_MOST_RULES = 2_000  # That bear on what is seen; each is a search of the whole page.
_NOTHING = re.compile(r"0*\.?0+(?:[a-z]{2,3}|%)?")
_FAR_OFF = re.compile(r"-\d{3,}")
_WHITES = frozenset({"white", "#fff", "#ffffff", "rgb(255,255,255)"})
_CLEAR = re.compile(r"transparent|rgba\(.*,0*\.?0+\)")
_SHORTHANDS = {"text-decoration-line": "text-decoration", "background-color": "background"}
_WATCHED = frozenset(
    {"display", "visibility", "opacity", "font-size", "color", "background", "text-decoration", "vertical-align"}
    | {"left", "top", "text-indent", "height", "max-height", "width", "overflow", "clip", "mso-hide"}
)
_INHERITED = "visibility", "font-size", "color", "background"
_ATTRIBUTES = {"color": "color", "bgcolor": "background"}
_SCRIPTS = {"super": "sup", "sub": "sub"}
_INLINE = (1_000, 0, 0)  # The specificity of a style attribute, above any selector's.


def _declarations(source: object) -> Iterator[tuple[str, str, bool]]:
    for item in tinycss2.parse_declaration_list(source, skip_comments=True, skip_whitespace=True):
        if item.type == "declaration" and (name := _SHORTHANDS.get(item.lower_name, item.lower_name)) in _WATCHED:
            yield name, "".join(tinycss2.serialize(item.value).lower().split()), item.important


def _is_for_screens(media: str) -> bool:
    """Rules for print or for small screens do not say what a reader sees on a full-size screen."""
    return "max-" not in media and "dark" not in media and ("print" not in media or "screen" in media)


def _rules(source: str) -> Iterator[tuple[str, object]]:
    for rule in tinycss2.parse_stylesheet(source, skip_comments=True, skip_whitespace=True):
        if rule.type == "qualified-rule":
            yield tinycss2.serialize(rule.prelude), rule.content
        elif (
            rule.type == "at-rule"
            and rule.lower_at_keyword == "media"
            and _is_for_screens(tinycss2.serialize(rule.prelude))
        ):
            inner = tinycss2.parse_rule_list(rule.content or [])
            yield from ((tinycss2.serialize(r.prelude), r.content) for r in inner if r.type == "qualified-rule")


def _styles_of(root: Element, sheets: list[str]) -> dict[Element, Style]:
    """The properties that bear on what is seen, for each element that sets one, after the cascade."""
    found: list[tuple[bool, tuple[int, ...], Element, str, str]] = []
    rules = [
        (prelude, own) for sheet in sheets for prelude, body in _rules(sheet) if (own := list(_declarations(body)))
    ]
    for prelude, declarations in rules[:_MOST_RULES]:
        with suppress(SelectorError, etree.XPathError, RecursionError):  # A browser skips such a rule too.
            for selector in parse(prelude):
                elements = () if selector.pseudo_element else root.xpath(HTMLTranslator().selector_to_xpath(selector))
                for element in elements:  # type: ignore[union-attr]
                    found += [(i, selector.specificity(), element, name, value) for name, value, i in declarations]  # type: ignore[misc]
    for element in root.iter():
        found += [
            (False, (), element, name, element.get(a, "").lower())
            for a, name in _ATTRIBUTES.items()
            if a in element.attrib
        ]
        if inline := element.get("style"):
            found += [(important, _INLINE, element, name, value) for name, value, important in _declarations(inline)]
    styles: dict[Element, Style] = {}
    for _, _, element, name, value in sorted(found, key=lambda entry: entry[:2]):
        styles.setdefault(element, {})[name] = value
    return styles


def remove_unseen(root: Element, sheets: list[str]) -> None:
    """Take out of the tree what is hidden or struck out. A hidden cell that keeps its room is left empty."""
    styles = _styles_of(root, sheets)
    # A style sheet in another file may give light text a dark ground.
    stack = [(root, {"background": "unknown"} if root.find(".//link[@rel='stylesheet']") is not None else {})]
    while stack:
        element, outer = stack.pop()
        own = styles.get(element, {})
        style = _inherited(own, outer)
        if _takes_no_room(own):
            element.set("hidden", "")
        elif _hides_content(own) or "line-through" in own.get("text-decoration", ""):
            for inner in element.iter():
                inner.text, inner.tail = None, inner.tail if inner is element else None
        else:
            if element.tag in ("span", "font", "small") and own.get("vertical-align") in _SCRIPTS:
                element.tag = _SCRIPTS[own["vertical-align"]]
            if _hides_text(style):
                element.text = None
                for child in element:
                    child.tail = None
            stack += [(child, style) for child in element]


def _takes_no_room(style: Style) -> bool:
    """Whether the element is left out of the page, so that a cell's neighbours close up."""
    return style.get("display") == "none" or style.get("visibility") == "collapse" or style.get("mso-hide") == "all"


def _hides_content(style: Style) -> bool:
    """Whether nothing within the element shows, whatever its own style."""
    squeezed = any(_NOTHING.fullmatch(style.get(side, "")) for side in ("height", "max-height", "width"))
    return (
        bool(_NOTHING.fullmatch(style.get("opacity", "")))
        or any(_FAR_OFF.match(style.get(side, "")) for side in ("left", "top", "text-indent"))
        or (squeezed and style.get("overflow") == "hidden")
        or bool(re.fullmatch(r"rect\((?:[01](?:px)?,?){4}\)", style.get("clip", "")))
    )


def _inherited(style: Style, outer: Style) -> Style:
    """What holds for an element's own text, given what holds for its parent's."""
    own = {name: style[name] for name in _INHERITED if name in style}
    return outer | {name: value for name, value in own.items() if value not in ("inherit", "none")} if own else outer


def _hides_text(style: Style) -> bool:
    """Whether text with this inherited style cannot be seen."""
    colour, ground = style.get("color", ""), style.get("background", "white")
    blends = colour == ground or {colour, ground} <= _WHITES or bool(_CLEAR.fullmatch(colour))
    return blends or style.get("visibility") == "hidden" or bool(_NOTHING.fullmatch(style.get("font-size", "")))
