"""Rows of delimited text: which is a header, which has slipped, and what a comma in a number means."""

import re
from collections import Counter
from collections.abc import Sequence

from ...schema.model import Unread
from ...schema.rows import TextRow

_ASIDE = re.compile(r"[(（{][^(（{})）]*[)）}]")
_VALUE = re.compile(r"(?<![A-Za-z\d])\d")
_NUMBER = re.compile(r"\d++([.,])\d++")
_GROUPED = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_HEADER_CELLS = 3  # Two are a label and its value.
_TELLING_VALUES = 2  # One decimal comma may be a slip.


def is_header(row: TextRow) -> bool:
    """Several cells, and no number outside brackets or names."""
    return len(row.filled) >= _HEADER_CELLS and not any(_VALUE.search(_ASIDE.sub("", text)) for text in row.filled)


def without_shifted(rows: Sequence[TextRow], delimiter: str) -> tuple[list[TextRow], list[Unread]]:
    """An unquoted delimiter within a cell moves every later value one column on, so such a row is not read."""
    usual = max(Counter(len(row.texts) for row in rows).most_common(1), default=(0, 0))[0]
    kept, unread, width = [], [], 0
    for row in rows:
        if is_header(row):
            width = max(width, len(row.texts))
        # Converters drop a header's empty cells from tab-separated text, so there the other rows must differ too.
        signs = any(row.texts[width:]), len(row.texts) > max(width, usual)
        if width and (all(signs) if delimiter == "\t" else any(signs)):
            reason = f"a row has {len(row.texts)} cells under a header of {width}; quote cells that hold {delimiter!r}"
            unread.append(Unread(reason, line=row.line))
        else:
            kept.append(row)
    return kept, unread


def settle_decimal_commas(rows: list[TextRow]) -> list[TextRow]:
    """Where values such as `0,85` occur and none such as `0.85`, `4,250` is 4.25, and `1.000` is in doubt."""
    values = (found for row in rows for text in row.texts[1:] if (found := _NUMBER.fullmatch(text.lstrip("+-−± "))))
    marks = [value[1] for value in values if not _GROUPED.fullmatch(value[0])]
    if set(marks) != {","} or len(marks) < _TELLING_VALUES:
        return rows

    def settled(text: str) -> str:
        number = text.lstrip("+-−± ")
        if not _NUMBER.fullmatch(number):
            return text
        return text.replace(",", ".") if "," in text else f"{text} or {text.replace('.', '')}?"

    return [TextRow(row.line, [*row.texts[:1], *map(settled, row.texts[1:])]) for row in rows]
