import pytest

from datasheets import ANCHOR, characteristics, read


@pytest.mark.parametrize(
    ("phrase", "cells"),
    [
        ("single-cell", (1,)),
        ("2 to 4 cells", (2, 3, 4)),
        ("3/4/5 节", (3, 4, 5)),
        ("两串", (2,)),
        ("2-serial- or 3-serial-cell", (2, 3)),
        ("4-6S lithium", (4, 5, 6)),
        ("type-12 cell", ()),
        ("one cellular", ()),
    ],
)
def test_the_first_phrase_with_a_count_gives_the_cells(phrase, cells):
    assert read(f"# XY100 {phrase} battery protection IC\n\n" + characteristics(ANCHOR)).cells == cells
