import pytest
from documents import grids, prose, read, tables

HEADER = ["Item", "Min", "Max"]


@pytest.mark.parametrize(
    "text",
    [
        "| Item | Min | Max |\n|---|:-:|--:|\n| Level | | 4.3 |\n",
        "Item | Min | Max\n--- | --- | ---\nLevel | | 4.3\n",
        "+------+-----+-----+\n| Item | Min | Max |\n+======+=====+=====+\n| Level | | 4.3 |\n+---+---+---+\n",
        "Item\tMin\tMax\n\t\t\nLevel\t\t4.3\n",
        "<table><tr><th>Item<th>Min<th>Max<tr><td>Level<td><td>4.3</table>",
        "<!DOCTYPE html><table><thead><tr><td>Item<td>Min<td>Max<tbody><tr><td><p>Level<td>&nbsp;<td>4.3</table>",
    ],
)
def test_each_kind_of_table_keeps_its_empty_cells(text):
    assert grids(read(text)) == [[HEADER, ["Level", "", "4.3"]]]


def test_kinds_mix_in_one_file_and_every_row_has_its_line():
    document = read(
        '<div align="center">Acme</div>\n# Title\n| a | b |\n|---|---|\n| c | d |\n\ne\tf\ng\th\n\n'
        "<table>\n<tr><td>i</td></tr>\n<tr><td>j</td></tr>\n</table>\nThe end."
    )
    lines = {cell.text: cell.location.line for table in tables(document) for cell in table.cells}
    assert lines == {"a": 3, "b": 3, "c": 5, "d": 5, "e": 7, "f": 7, "g": 8, "h": 8, "i": 11, "j": 12}
    assert [block.location.line for block in document.blocks] == [1, 2, 3, 7, 10, 14]


def test_a_one_cell_line_stays_among_tabbed_rows_but_prose_after_them_does_not():
    document = read("Item\tMin\tMax\nDelays\nWait\t1\nNote: none.\n")
    assert grids(document) == [[HEADER, ["Delays", "", ""], ["Wait", "1", ""]]]
    assert prose(document) == ["Note: none."]


def test_indented_lists_are_no_table():
    assert prose(read("\t- one\n\t- two\n1.\tthree\n2.\tfour\n")) == ["one", "two", "1. three", "2. four"]


def test_bars_within_a_cell_divide_nothing():
    document = read("| a | b |\n|---|---|\n| $|V_M|$ | \\|I\\| |\n")
    assert grids(document)[0][1] == ["|VM|", "|I|"]


@pytest.mark.parametrize(
    "text",
    [
        "| Item | Min | Max |\n|---|---|---|\n| a|b | 1 | 2 |\n| c | 3 | 4 |\n",
        "\nItem\tMin\tMax\na\tb\t1\t2\nc\t3\t4\n",
    ],
)
def test_a_row_with_too_many_cells_is_reported_and_not_shifted(text):
    document = read(text)
    assert grids(document) == [[HEADER, ["c", "3", "4"]]]
    assert [unread.line for unread in document.unread] == [3]


def test_a_table_of_another_width_may_follow_at_once():
    document = read("| a | b |\n|-|-|\n| c | d |\n| Item | Min | Max |\n|-|-|-|\n| e | 1 | 2 |\n")
    assert [len(grid[0]) for grid in grids(document)] == [2, 3]


def test_spans_cover_their_places_and_end_with_the_table():
    document = read(
        "<table><tr><td rowspan=2>a<td colspan='2'>b<tr><td rowspan=9>c<td>V<sub>DD</sub><br>x<tr><td>d<td>e</table>"
    )
    assert grids(document) == [[["a", "b", "b"], ["a", "c", "VDD\nx"], ["d", "c", "e"]]]
    assert tables(document)[0].merges_known


def test_a_page_is_read_as_a_browser_shows_it():
    document = read(
        "<html><head><title>XY1</title><style>p{}</style></head><body><table><tr><td><h1>Ratings</h1>"
        "<ul><li>one<li>two <script>x</script>more</ul><p><b>Bold</b></p><table><caption>Limits</caption>"
        '<tr><td>1<span style="display:none">9</span><td>2</table>after</td></tr></table></body></html>'
    )
    assert prose(document) == ["Ratings", "one", "two more", "Bold", "Limits", "after"]
    assert [b.text for b in document.blocks if getattr(b, "heading", False)] == ["Ratings", "Bold", "Limits"]
    assert (grids(document), document.title) == ([[["1", "2"]]], "XY1")


def test_headings_items_and_wrapped_lines():
    document = read(
        "## Features\n**Ratings**\nPlain title\n- first\n- second\n* by design\n\n"
        "When the cell stays above the threshold for longer than the delay\nthe switch opens.\nNext title\n"
    )
    assert [block.heading for block in document.blocks[:3]] == [True, True, False]
    assert prose(document)[3:] == [
        "first",
        "second",
        "* by design",
        "When the cell stays above the threshold for longer than the delay the switch opens.",
        "Next title",
    ]
