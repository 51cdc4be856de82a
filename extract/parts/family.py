"""One list of parameters for each part that a datasheet covers."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ...schema.model import DoubtCode, Parameter, doubted
from ...schema.naming import fold
from ...schema.units import format_value
from ..notation.vocabulary import Vocabulary
from ..values.statements import Statement
from .applicability import applies, named_parts, scopes
from .labels import Labels
from .options import Option
from .set_values import RelativeRow, contradicts, from_option_table, is_relative, link_multiple, setting_for


def list_parts(main: str, statements: Sequence[Statement], options: Sequence[Option]) -> list[Option]:
    """The parts: those of an option table that bears on the rows, those that rows name, or the one."""
    needed = 1 if any(map(is_relative, statements)) else 2
    rows = {(row.key, row.symbol, row.unit): row for row in (statement.parameter for statement in statements)}.values()
    used = [len({id(s) for row in rows if (s := setting_for(row, option))}) for option in options]
    # A line that gives ranges for the family as a whole is no part.
    bearing = [o for o, count in zip(options, used, strict=True) if count >= max(needed, 0.4 * max(used))]
    named = list(dict.fromkeys(name for statement in statements for name in named_parts(statement, main)))
    if needed == 2 and not named and any(fold(option.part) == fold(main) for option in bearing):
        # The limits are this part's own, and the table only compares it with the maker's others.
        bearing = [option for option in bearing if fold(option.part).startswith(fold(main))]
    if len(bearing) > 1 or (bearing and needed == 1):
        return bearing
    if len(named) == 1 and fold(named[0]) != fold(main) and fold(named[0]).startswith(fold(main)):
        named.insert(0, main)  # Rows that name no part are for the plain one.
    if len(named) > 1:
        known = {option.part: option for option in options}
        return [known.get(name, Option(name)) for name in named]
    own = bearing or [o for o in options if fold(o.part) == fold(main)]
    return [replace(own[0], part=main) if len(own) == 1 else Option(main)]


def _keyed_by_option(statement: Statement, option: Option) -> Statement:
    """A row called only `Threshold` is explained by the option table's column for its symbol."""
    row = statement.parameter
    setting = setting_for(row, option) if is_relative(statement) and row.key is None else None
    return replace(statement, parameter=replace(row, key=setting.key)) if setting else statement


class Family:
    """A datasheet's rows, ready to be fitted to each of its parts."""

    def __init__(
        self,
        main: str,
        statements: Sequence[Statement],
        parts: Sequence[Option],
        matcher: Labels | None,
        vocabulary: Vocabulary,
    ) -> None:
        statements = [_keyed_by_option(statement, parts[0]) for statement in statements]
        self._statements, self._matcher, self._several = statements, matcher, len(parts) > 1
        self._scopes = scopes(statements, parts, main, vocabulary)
        self._rows = [
            RelativeRow(e, self._checked) if is_relative(e) else self._checked(link_multiple(e, statements))
            for e in statements
        ]

    def _checked(self, parameter: Parameter) -> Parameter:
        return self._matcher.checked(parameter) if self._matcher else parameter

    def _verdicts(self, option: Option) -> list[bool | str]:
        """For each row, whether it applies to the part, or why that cannot be told."""
        verdicts = [applies(index, self._scopes, option) for index in range(len(self._statements))]
        if not self._several:
            return [verdict or bool(scope.parts) for verdict, scope in zip(verdicts, self._scopes, strict=True)]
        # A row that names the part overrules the general row for the same quantity.
        for index, scope in enumerate(self._scopes):
            if verdicts[index] and scope.parts and self._statements[index].parameter.key:
                for sibling in scope.siblings:
                    if not self._scopes[sibling].parts and not self._statements[sibling].own_conditions:
                        verdicts[sibling] = False
        return verdicts

    def parameters(self, option: Option) -> tuple[tuple[Parameter, ...], int]:
        """The part's parameters, and how many rows were left out as being for other parts."""
        rows = []
        for row, verdict in zip(self._rows, self._verdicts(option), strict=True):
            if verdict:
                row = row.for_part(option) if isinstance(row, RelativeRow) else row
                rows.append(doubted(row, DoubtCode.MAY_NOT_APPLY, verdict) if isinstance(verdict, str) else row)
        rows = self._agreeing(rows, option) if self._several and option.settings else rows
        left_out = len(self._statements) - len(rows)
        present = {row.key for row in rows}
        only_there = {s.key: s for s in reversed(option.settings) if s.key and s.key not in present}
        rows += [self._checked(from_option_table(setting)) for setting in reversed(only_there.values())]
        return tuple(rows), left_out

    def _agreeing(self, rows: Sequence[Parameter], option: Option) -> list[Parameter]:
        """Without rows whose typical value is another part's. If no row is left for a key, its option value stands."""
        other = [contradicts(row, option) for row in rows]
        agreeing = Counter(row.key for row, setting in zip(rows, other, strict=True) if setting is None)
        kept = []
        for row, setting in zip(rows, other, strict=True):
            if setting is None:
                kept.append(row)
            elif not agreeing[row.key]:
                agreeing[row.key] += 1
                typical = format_value(row.typ, row.unit)
                message = f"it is from the option table; {row.evidence.place} gives limits only around {typical}"
                kept.append(doubted(from_option_table(setting), DoubtCode.MAY_NOT_APPLY, message))
        return kept
