"""Cells that are merged over several lines, where no rule shows it."""

import pytest
from ruled_pages import Pages

from chipx.extract.document import Word
from chipx.extract.lines import TextLine
from chipx.extract.values.merged import spans_of

COLUMNS = (0, 120, 170, 290, 350, 410, 470)


@pytest.mark.parametrize(
    ("places", "count", "sizes"),
    [
        ((0, 2), 5, [2, 3]),
        ((0.5, 3), 5, [2, 3]),
        ((1, 3, 4.5), 6, [3, 1, 2]),
        ((0.2, 0.9), 2, [1, 1]),
        ((1, 2), 4, None),
        ((0.5, 1.5), 3, None),
    ],
)
def test_a_cells_text_stands_at_its_top_or_in_its_middle(places, count, sizes):
    texts = [TextLine("x", 12 * y, 9, (Word("x", 0, 12 * y - 4, 5, 12 * y + 4),)) for y in places]
    spans = spans_of(texts, [12 * line for line in range(count)])
    assert (spans and list(map(len, spans))) == sizes


def stacked(part, *lines):
    page = Pages(part, COLUMNS).title("Electrical characteristics").rule(6)
    page.row("Parameter", "Symbol", "Conditions", "Typ", "Max", "Unit").rule(6)
    for line in lines:
        page.row(*line.split("|"))
    return page.rule(6).row("Supply voltage", "VS", "", "5", "6", "V").rule(6).upright(*range(7)).sets()


def test_a_unit_in_the_middle_of_its_lines_holds_for_the_one_above_too():
    volts = enumerate(("|1|2|", "|3|4|uA", "|5|6|", "|7|8|", "|9|10|mA", "|11|12|"), 1)
    (found,) = stacked("XY100", *(f"{'Leakage|IL' if n == 1 else '|'}|VIN = {n} V{rest}" for n, rest in volts))
    assert [row.max for row in found.parameters[:6]] == [2e-6, 4e-6, 6e-6, 0.008, 0.01, 0.012]


def test_a_setting_beside_the_middle_one_of_stacked_parts_is_for_them_all():
    lines = ("Breakdown|VBR|" + " " * 14 + "XY150||300|V", "||IC = 1 mA XY151||350|V", "||" + " " * 14 + "XY152||400|V")
    found = stacked("XY150, XY151, XY152", *lines)
    assert [(part.parameters[0].max, part.parameters[0].conditions[0]) for part in found] == [
        (volts, "IC = 1 mA") for volts in (300, 350, 400)
    ]
