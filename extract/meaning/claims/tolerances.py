"""How far apart words may stand and still belong together, and other sizes that reading prose depends on."""

from typing import NamedTuple


class Gaps(NamedTuple):
    """The most characters between two tokens."""

    space: int = 1  # Parts of one expression: "3 steps", "VM 短路".
    bracket: int = 2  # A word and what is set in brackets or after a slash: "4.2 V (typ.)".
    range_dash: int = 6  # The two numbers of "3.6 V to 4.6 V".
    adjective: int = 7  # "Power-down" and the "supply current" that it qualifies.
    denial: int = 8  # "Not" and the word that it denies; room for "yet be".
    name_to_number: int = 8  # A delay's name and its number: "tCU (typ. 1 s)".
    noun_to_verb: int = 10  # "Charger" and "connected"; room for "has been".
    article: int = 11  # "Below" and the level's name; room for "the" and an adjective.
    fet_to_verb: int = 22  # "Charge FET" and "turned off", in columns; room for "is then immediately".
    comparator: int = 60  # "Above" and its level, whose long name may come between.


class Widths(NamedTuple):
    """Lengths of text, in letters of English."""

    pin_label: int = 5  # Text no longer than this labels a pin or an axis.
    symbol: int = 3  # Anything shorter is a variable of a formula.
    short_word: int = 2  # 短路 alone, which after a pin's name is a verb.
    symbol_cell: int = 14  # A cell that holds a symbol alone.
    title: int = 75  # Longer lines are running text.
    heading: int = 120  # The longest of a section.
    prose: int = 50  # Shorter lines are labels, formulas or items.
    running_head: int = 60  # So much of a line tells whether it repeats on other pages.
    name_in_feature: int = 45  # From a name to its number, across the columns of a list of features.
    name_in_text: int = 22  # The same in a sentence, where more words mean another subject.
    name_after: int = 30  # From a number to a name that follows it.


class Reach(NamedTuple):
    """How many tokens are searched."""

    comparator: int = 5  # Back from a level, past its pins and bounds.
    trailing_side: int = 4  # On from a level to "or higher", past "(1.3 V typ.)".
    offset: int = 3  # On from a level to its number, its hysteresis or the end of its range.
    verb: int = 2  # To either side of "charger", "load" or a FET.


GAPS, WIDTHS, REACH = Gaps(), Widths(), Reach()

RUNNING_PAGES = 3  # A line at one height on so many pages is a header or a footer.
RUNNING_HEIGHT = 4  # Points within which two such lines are at one height.
FRONT_PAGES = 4  # A cover and a list of contents may come before the features.
TITLE_SHARE = 1 / 3  # A bullet of which less is a title's word is a feature that happens to use the word.
LARGEST_HYSTERESIS = 1.0  # Volts. A smaller number beside a cell's level is an offset from it, not its value.
COOLEST_JUNCTION = 60  # °C. Lower levels are the cell's, watched by a thermistor, and not the chip's own.
HOTTEST_CELL = 90  # °C. No thermistor on a cell is set higher.
OVERCURRENT_STEPS = (2, 3, 4)  # No protector has more, and one is not counted.
