"""The third stage: statements, each one printed value line with its unit, conditions and scope."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...schema.model import Section, Unread
from ..faults import contained
from ..notation.vocabulary import Vocabulary
from ..tables import Tables
from ..tables.option_tables import OptionTable
from ..tables.row import Row
from ..tables.sheet import Sheet, Stretch, unread_at
from ..tables.titles import joins_sections
from .catalogues import as_referred_to, caption_rows, catalogue_rows, references
from .conditions import Context, read_context
from .continuity import join_rows
from .rows import read_rows
from .sections import are_rated_voltages, runs_of, sections_of
from .statements import Statement, read_statements
from .worded_bounds import with_worded_bounds

_FOOTNOTE_REACH = 14  # Blocks after a table among which its footnotes stand.


@dataclass(frozen=True, slots=True)
class Values:
    """Every statement in printed order, and the tables that gave none."""

    statements: tuple[Statement, ...]
    unread: tuple[Unread, ...]

    @property
    def has_numbers(self) -> bool:
        """Whether anything was read at all."""
        return any(s.parameter.has_value or s.formulas or s.percents for s in self.statements)


def _printed_rows(sheet: Sheet, vocabulary: Vocabulary) -> Iterator[Row]:
    for item in sheet.content:
        if isinstance(item, Stretch):
            yield from read_rows(item.body, item.columns, item.first_row, vocabulary)
        else:
            yield item


def _titles_without_tables(tables: Tables, statements: Sequence[Statement]) -> Iterator[Unread]:
    found = {statement.parameter.section.value for statement in statements}
    for role, what in (("electrical", "electrical characteristics"), ("absolute_maximum", "maximum ratings")):
        if role in tables.titles and role not in found:
            yield unread_at(tables.titles[role], f"a title announces {what}, but no table could be read under it")


def _of_sheet(
    sheet: Sheet, tables: Tables, referrers: dict[str, Row], unread: list[Unread], vocabulary: Vocabulary
) -> Iterator[Statement]:
    """A table's statements. Rows that only refer to a column of a chart go to the `referrers` instead."""
    charted = {line for table in tables.options if table.section for text in table.headers for line in text.split("\n")}
    printed = list(_printed_rows(sheet, vocabulary))
    rows = with_worded_bounds(join_rows(printed, vocabulary), vocabulary) if sheet.columns else printed
    sections = sections_of(sheet, rows, vocabulary)
    following = tables.document.blocks[sheet.last_block + 1 : sheet.last_block + _FOOTNOTE_REACH]
    for section, own in sections:
        if charted:
            referrers |= {name: row for row in own for name in references(row) if name in charted}
            filled = [(row.name, row.symbol) for row in referrers.values()]
            own = [row for row in own if (row.name, row.symbol) not in filled]
        yield from read_statements(own, read_context(section, sheet.caption, following, vocabulary), unread, vocabulary)
    if not sections and sheet.own_title and sheet.title in ("electrical", "absolute_maximum") and printed:
        unread.append(unread_at(printed[0].location, "a table has no rows with a value and a unit"))


def _of_catalogue(
    table: OptionTable, section: Section, referrers: dict[str, Row], unread: list[Unread], vocabulary: Vocabulary
) -> Iterator[Statement]:
    rows = [as_referred_to(row, referrers) for row in catalogue_rows(table, vocabulary)]
    section = Section.ABSOLUTE_MAXIMUM if not table.caption and are_rated_voltages(rows, vocabulary) else section
    is_mixed = section is Section.ABSOLUTE_MAXIMUM or joins_sections(table.caption, vocabulary)
    for its, own in runs_of(rows, section, vocabulary, announced=True) if is_mixed else [(section, rows)]:
        yield from read_statements(own, Context(its, (table.caption,), is_catalogue=True), unread, vocabulary)
    yield from read_statements(list(caption_rows(table)), Context(section), unread, vocabulary)


def read_values(tables: Tables, vocabulary: Vocabulary) -> Values:
    """The statements of all parameter tables and lists, then those of tables with a row for each part."""
    statements, unread, referrers = list[Statement](), list[Unread](), dict[str, Row]()
    for sheet in tables.sheets:
        with contained("table", tables.document.blocks[sheet.last_block].location.evidence(), unread):
            statements += _of_sheet(sheet, tables, referrers, unread, vocabulary)
    for table in tables.options:
        if table.section:
            with contained("table", next(filter(None, table.records[0][1])).location.evidence(), unread):
                statements += _of_catalogue(table, Section(table.section), referrers, unread, vocabulary)
    return Values(tuple(statements), (*unread, *_titles_without_tables(tables, statements)))
