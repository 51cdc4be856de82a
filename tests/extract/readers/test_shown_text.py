import pytest

from chipx.extract.document import Table
from chipx.extract.readers.dispatch import read_document

TABLE = "| Name | Max |\n|---|---|\n| a | 1 |\n{}| b | 2 |\n"
GRID = [["Name", "Max"], ["a", "1"], ["b", "2"]]


def grids(text):
    tables = (block for block in read_document(text.encode(), "xy").blocks if isinstance(block, Table))
    return [[[cell.text if cell else None for cell in row] for row in table.grid()] for table in tables]


def page(style, rows):
    return f"<html><style>{style}</style><table id=t><tr><th>Name<th>Max{rows}</table>"


@pytest.mark.parametrize(
    "old",
    ["<!-- | c | 3 | -->\n", "<!--\n| c | 3 |\n\n| d | 4 |\n-->\n", "[//]: # (| c | 3 |)\n", "| ~~c~~ | <s>3</s> |\n"],
)
def test_old_rows_within_a_markdown_table_are_passed_over(old):
    assert grids(TABLE.format(old)) == [GRID]


@pytest.mark.parametrize(
    "around",
    [
        "<!--\n{}-->",
        "<div hidden>\n\n{}\n</div>",
        '<style>.x{{display:none}}</style>\n<div class="x"><div>\n\n{}</div></div>',
    ],
)
def test_a_hidden_markdown_table_is_not_read(around):
    assert grids(around.format(TABLE.format("| c | 3 |\n")) + "\n\n" + TABLE.format("")) == [GRID]


@pytest.mark.parametrize("old", ['<span style="text-decoration: line-through">9</span>', "<!-- 9 > 8 -->", "**~~9~~**"])
def test_an_old_value_in_a_markdown_cell(old):
    assert grids(TABLE.format("").replace("| 1", f"| {old} 1")) == [GRID]


def test_lines_keep_their_numbers_after_a_comment():
    (table,) = read_document(("<!--\n\n-->\n" + TABLE.format("")).encode(), "xy").blocks
    assert table.cells[-1].location.line == 7


@pytest.mark.parametrize("mark", ["> ", ">", "> > ", "  > "])
def test_a_quoted_table_is_read(mark):
    assert grids("".join(mark + line for line in TABLE.format("").splitlines(keepends=True))) == [GRID]


@pytest.mark.parametrize(
    "style",
    [
        *(".old { display: none }", "#t tr.x.old, p {DISPLAY:none!important} #t tr.x.old {display: table-row}"),
        *("@media screen { [data-rev='1'] { visibility: collapse } }", "tr:nth-child(3) { display: none } a::b {}"),
    ],
)
def test_a_row_that_a_style_sheet_hides(style):
    assert grids(page(style, "<tr><td>a<td>1<tr class='x old' data-rev=1><td>c<td>3<tr><td>b<td>2")) == [GRID]


@pytest.mark.parametrize(
    "style",
    [
        *("visibility: hidden", "opacity: 0", "font-size: 0px", "color: #FFF", "color: transparent"),
        *("text-decoration: red line-through", "position: absolute; left: -9999px", "color: red; background: red"),
    ],
)
def test_a_value_that_a_style_hides_leaves_its_cell_in_place(style):
    rows = "<tr><td class=old>c<td>1<tr><td>b<td><span class=old><b>9</b>9</span>2"
    assert grids(page(f".old {{ {style} }}", rows)) == [[["Name", "Max"], ["", "1"], ["b", "2"]]]


@pytest.mark.parametrize(
    "style",
    [
        *("@media print { td { display: none } }", "td { display: none } #t td { display: table-cell }"),
        *("/* td {opacity:0} */", "td { color: white } tr { background-color: navy }"),
    ],
)
def test_styles_that_hide_nothing(style):
    assert grids(page(style, "<tr><td>a<td>1<tr><td>b<td>2")) == [GRID]


def test_an_exponent_that_is_raised_by_a_style():
    assert grids(page(".up {vertical-align: super}", "<tr><td>a<td>10<span class=up>12</span>"))[0][1][1] == "10^{12}"


@pytest.mark.parametrize("tag", ["<font size=2>", "<b><span class=a>"])
def test_formatting_tags_that_are_never_closed(tag):
    assert grids(page("", "<tr><td>a<td>1<tr><td>b<td>2").replace("<table", tag * 3000 + "<table")) == [GRID]
