"""Rows of text, as CSV and Markdown tables hold them. Datasheets and bills of materials both come so."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from .errors import ChipxError

Merges = Mapping[tuple[int, int], tuple[int, int]]
"""The line and column of a merged cell's corner, to how many lines and columns it covers."""

PIPE = re.compile(r"(?<!\\)\|")
_PIPE_RULE = re.compile(r"[|+]?(?: *+:?[-=]++:? *+(?:[|+]|$))++")
_DECLARATION = re.compile(r'"?sep=([,;\t|])"?[,;\t]*\n', re.IGNORECASE)
_FORCED_TEXT = re.compile(r'="([^"]*)"')


@dataclass(frozen=True, slots=True)
class TextRow:
    """The texts of one row's cells, and the line on which it starts."""

    line: int
    texts: Sequence[str]

    @property
    def filled(self) -> list[str]:
        """The texts that are not empty."""
        return [text for text in self.texts if text]


@dataclass(frozen=True, slots=True)
class Sheet:
    """The rows of one worksheet, or of one table of a text."""

    title: str = ""
    rows: Sequence[TextRow] = ()
    merges: Merges = field(default_factory=dict)
    hidden: bool = False


def declared_delimiter(text: str) -> str | None:
    """The character that a first line such as `sep=;` names."""
    declared = _DECLARATION.match(text)
    return declared[1] if declared else None


def csv_rows(text: str, delimiter: str) -> list[TextRow]:
    """The records that are not empty."""
    if declared := _DECLARATION.match(text):
        text = text[declared.end() - 1 :]
    text = re.sub(rf'" ++(?=[{delimiter}\n])', '"', text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows, line = [], 1
    try:
        for fields in reader:
            if any(fields):
                rows.append(TextRow(line, [_FORCED_TEXT.sub(r"\1", own) for own in fields]))
            line = reader.line_num + 1
    except csv.Error as error:
        raise ChipxError(f"line {line}: not valid CSV ({error}); look for an unpaired quotation mark") from None
    return rows


def is_pipe_rule(line: str) -> bool:
    """Whether the line is the rule under a Markdown table's header."""
    line = line.strip()
    return ("|" in line or line.startswith("+")) and bool(_PIPE_RULE.fullmatch(line))


def pipe_cells(line: str) -> list[str]:
    """The cells of a Markdown table's line."""
    cells = PIPE.split(line.strip())
    return cells[not cells[0] : len(cells) - (not cells[-1])]
