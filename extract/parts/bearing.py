"""Parts that their set values make: the lines of an option table that the rows need, and fixed output voltages."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from ...schema.formula import fold_symbol
from ...schema.model import Parameter, Scope, Section
from ..document import Table
from ..notation.vocabulary import Vocabulary
from ..tables import Tables
from ..values.statements import Place, Statement
from .accuracy import is_output_accuracy
from .by_option import bands_in
from .listings import Listing
from .options import Option, Setting
from .ordered import coded_voltages
from .resolver.labels import read_label
from .resolver.numbers import are_kin, begins, is_wildcard
from .set_values import is_relative, setting_for

_FULL_LINE = 0.4  # A line with fewer set values than this share of the fullest gives the family's ranges.
_NOMINAL_WITHIN = 0.03  # A band's voltage and the output under it differ by no more than this share.
_CODED = "Output voltage, from the part number"
_VOLTAGE = re.compile(r"(?<![\d.])(\d{1,2}(?:\.\d{1,2})?) ?V(?![A-Za-z])")
_FIXED_VERSION = re.compile(r"\d[A-Z\d]*-(\d{1,2}\.\d{1,2})$")


def without_other_products(
    statements: Sequence[Statement], own: Sequence[str], vocabulary: Vocabulary
) -> tuple[Sequence[Statement], list[Parameter]]:
    """The datasheet's own statements; and those of catalogues of other things, such as recommended inductors."""
    if not any(s.parameter.section is Section.ELECTRICAL and not s.in_catalogue for s in statements):
        return statements, []
    heads = {text for s in statements if s.in_catalogue for text in s.labels_at(Place.COLUMN)}
    names = {text: read_label(text, Place.COLUMN, vocabulary).wants.names for text in heads}
    others = {text for text in heads if names[text] and not any(are_kin(a, b) for a in names[text] for b in own)}
    foreign = {id(s): names[text] for s in statements for text in s.labels_at(Place.COLUMN) if text in others}
    rows = [replace(s.parameter, scope=Scope(parts=foreign[id(s)])) for s in statements if id(s) in foreign]
    return [statement for statement in statements if id(statement) not in foreign], rows


def _without_reels(options: Sequence[Option]) -> list[Option]:
    """A longer code with the same set values and packages is only another way to order the part."""
    alike: dict[object, list[str]] = defaultdict(list)
    kept = set()
    for option in sorted(options, key=lambda own: len(own.part)):
        shorter = alike[tuple((s.name, *s.bounds.values()) for s in option.settings), *option.features.items()]
        if not any(begins(name, option.part) for name in shorter):
            shorter.append(option.part)
            kept.add(option.part)
    return [option for option in options if option.part in kept]


def bearing_options(
    title: Sequence[str],
    statements: Sequence[Statement],
    options: Sequence[Option],
    vocabulary: Vocabulary,
    *,
    is_named: bool,
) -> list[Option]:
    """The options whose set values the rows need, or are chosen by. `is_named` is whether any row names a part."""
    if not any(option.settings for option in options):
        return []
    texts = {text for s in statements for text in (*s.own_conditions, s.parameter.name)}
    symbols = {operand for text in texts for band in bands_in(text) for pair in band for operand in pair[::2]}
    symbols |= {"VO" for s in statements if is_output_accuracy(s.parameter, vocabulary)}
    chosen_by = any(option.output and option.output.answers_to(symbols) for option in options)
    needed = 1 if chosen_by or any(map(is_relative, statements)) else 2
    rows = {(row.key, row.symbol, row.unit): row for row in (s.parameter for s in statements)}.values()
    used = [
        max(len({id(s) for row in rows if (s := setting_for(row, o))}), chosen_by and bool(o.output)) for o in options
    ]
    bearing = [o for o, count in zip(options, used, strict=True) if count >= max(needed, _FULL_LINE * max(used))]
    if fixed := [option for option in bearing if option.output]:
        # An adjustable part has a range where the others have their voltage.
        adjustable = [o for o in options if not o.output and len(o.settings) == len(fixed[0].settings)]
        bearing = [option for option in options if option in bearing or option in adjustable]
    if needed == 1 or any(statement.in_catalogue for statement in statements):
        return _without_reels(bearing) if needed == 1 else bearing
    if any(begins(option.part, name) for option in bearing for name in title):
        # The limits are the title's parts' own, and the table only compares them with the maker's others.
        bearing = [option for option in bearing if any(begins(name, option.part) for name in title)]
    if len(bearing) == 1:
        is_alone = len(title) == 1 and not is_named
        return [replace(bearing[0], part=title[0])] if is_alone else []
    return _without_reels(bearing)


def _as_suffix(volts: float) -> str:
    """As makers write them: 5.0 and 2.85, but 12."""
    return re.sub(r"(?<=\d\d)\.0$", "", f"{volts:.2f}".removesuffix("0"))


def nominal_voltages(
    statements: Sequence[Statement], main: str, vocabulary: Vocabulary
) -> dict[tuple[Place, str], str]:
    """The labels, such as `3.3 V` over a band or `VOUT = 3.3 V` in a row, that are for one fixed version of `main`."""
    voltages: dict[tuple[Place, str], set[str | None]] = defaultdict(set)
    symbols = "|".join(vocabulary["options"].all_of("output_symbols"))
    set_to = re.compile(rf"(?<![-+] )\b(?i:{symbols})(?:\(\w+\))? ?= ?([-\d. ]+V)")
    for statement in statements:
        row = statement.parameter
        middle = row.typ if row.min is None or row.max is None else row.typ or (row.min + row.max) / 2
        if row.unit != "V" or not middle or "output" not in vocabulary["options"].found(row.name):
            continue
        labels = {own: read_label(own[1], own[0], vocabulary) for own in statement.labels}
        names = [(place, name) for (place, _), label in labels.items() for name in label.wants.names]
        if any(not re.fullmatch(re.escape(main) + "[A-Z]{0,2}", name) for _, name in names):
            continue  # The number itself tells the version, unless it only adds a grade.
        for (place, text), label in labels.items():
            if any(own <= place < Place.CAPTION or own == place != Place.CAPTION for own, _ in names):
                continue
            # A device of no known class may be one part whose output is switched.
            said = [*label.words, *(set_to.findall(text) if row.key else ())]
            stated = map(float, _VOLTAGE.findall(" ".join(said)))
            near = (volts for volts in stated if abs(volts - abs(middle)) <= _NOMINAL_WITHIN * abs(middle))
            voltages[place, text].add(next(map(_as_suffix, near), None))
    found = {own: f"{main}-{volts}" for own, each in voltages.items() if len(each) == 1 for volts in each if volts}
    if len(set(found.values())) <= 1:
        return {}
    labels = {own: read_label(own[1], own[0], vocabulary) for s in statements for own in s.labels}
    words = {word: name for own, name in found.items() for word in labels[own].words if _VOLTAGE.search(word)}
    for own, label in labels.items():
        for word in () if label.wants.names else label.words:
            if word in words or "adjustable" in vocabulary["options"].found(word):
                found.setdefault(own, words.get(word, f"{main}-ADJ"))
    return found


def with_output(part: Option, vocabulary: Vocabulary) -> Option:
    """A number that ends in its voltage chooses among rows for `VOUT < 2.5 V`, as an option table's line does."""
    fixed = _FIXED_VERSION.search(part.part)
    return part if fixed is None or part.output else set_to(part, float(fixed[1]), vocabulary)


def _output(volts: float, vocabulary: Vocabulary) -> Setting:
    symbols = frozenset(map(fold_symbol, vocabulary["options"].all_of("output_symbols")))
    return Setting("Output voltage", symbols, None, "V", {"typ": volts}, ())


def set_to(part: Option, volts: float, vocabulary: Vocabulary) -> Option:
    """The part with this output voltage, unless it has one already."""
    output = _output(volts, vocabulary)
    return replace(part, by_name=dict.fromkeys(output.symbols, output) | part.by_name)


def with_coded_outputs(
    options: Sequence[Option],
    listings: Sequence[Listing],
    statements: Sequence[Statement],
    tables: Tables,
    vocabulary: Vocabulary,
) -> list[Option]:
    """A regulator whose rows give only a tolerance, and whose lists no voltages, has its output in its number."""
    accuracies = [s for s in statements if is_output_accuracy(s.parameter, vocabulary)]
    levels = [s for s in statements if s.parameter.key == "output_voltage" and s not in accuracies]
    if not (accuracies or levels) or not all(map(is_relative, levels)) or any(option.output for option in options):
        return list(options)
    found = {option.part: option for option in options}
    numbers = [name for name in dict.fromkeys((*found, *(own.name for own in listings))) if not is_wildcard(name)]
    cells = (cell.text for block in tables.text if isinstance(block, Table) for cell in block.cells)
    text = " ".join((*(paragraph.text for paragraph in tables.paragraphs), *cells))
    place = (accuracies or levels)[0].parameter.evidence
    for name, volts in coded_voltages(numbers, text).items():
        option = found.setdefault(name, Option(name))
        option.output = replace(_output(volts, vocabulary), name=_CODED, key="output_voltage", evidence=(place,))
        option.add(option.output)
    return list(found.values())
