import gzip
import io
import random
import zipfile

import pytest
from documents import read, tables
from hypothesis import given
from hypothesis import strategies as st

from chipx.extract.document import RAISED
from chipx.extract.readers.sheets.delimited import find_delimiter
from chipx.extract.readers.text.converted import read_converted
from chipx.extract.readers.text.inline import markdown_text
from chipx.schema import limits
from chipx.schema.errors import ChipxError


def archive(**members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as out:
        for name, content in members.items():
            out.writestr(name, content)
    return stream.getvalue()


def workbook(content):
    return archive(**{"xl/workbook.xml": content})


BAD_FILES = {
    "empty.txt": (lambda: b"", "is empty"),
    "empty.pdf": (lambda: b"", "is empty"),
    "blank.txt": (lambda: " \r\n".encode("utf-16"), "is empty"),
    "page.PDF": (lambda: b"<!DOCTYPE html><h1>404 Not Found</h1>", "web page .* not a PDF"),
    "denied.pdf": (lambda: b'{"error": "denied"}', "text and not a PDF"),
    "junk.pdf": (lambda: random.Random(1).randbytes(4000), "not a PDF"),
    "junk.txt": (lambda: random.Random(1).randbytes(4000), "not text"),
    "a.docx": (lambda: archive(**{"word/document.xml": "x"}), "Word .* save it as PDF"),
    "a.xls": (lambda: b"\xd0\xcf\x11\xe0" + bytes(600), "old or password-protected Office"),
    "a.zip": (lambda: archive(**{"a.pdf": "%PDF-1.4"}), "archive; unpack"),
    "a.gz": (lambda: gzip.compress(b"x"), "archive; unpack"),
    "a.gif": (lambda: b"GIF89a" + bytes(20), "save it as PNG"),
    "cut.xlsx": (lambda: workbook("x" * 99)[:60], "cut short"),
    "damaged.xlsx": (lambda: workbook("x"), "workbook is damaged"),
    "bomb.xlsx": (lambda: workbook(bytes(limits.MAX_UNPACKED_BYTES + 1)), "bytes when unpacked"),
    "merged.xlsx": (lambda: workbook('<mergeCell ref="A1:XFD1048576"/>'), "table cells"),
    "large.txt": (lambda: b"a" * (limits.MAX_TEXT_BYTES + 1), "bytes of text"),
    "long.txt": (lambda: b"a" * (limits.MAX_LINE_LENGTH + 1), "characters in a line"),
    "lines.txt": (lambda: b"a\n" * (limits.MAX_LINES + 1), "lines"),
    "span.html": (lambda: b"<table><tr><td colspan=99999999>a</table>", "under one cell"),
    "grid.html": (lambda: b"<table>" + b"<tr><td colspan=999>a" * 999, "table cells"),
    "deep.html": (lambda: b"<div>" * 5000 + b"a", "nested too deeply"),
    "wide.txt": (lambda: b"a\t" * 40_000 + b"\n" + b"a\tb\n" * 99, "table cells"),
}


@pytest.mark.parametrize("name", BAD_FILES)
def test_a_bad_file_is_named_with_its_cause(name):
    content, cause = BAD_FILES[name]
    with pytest.raises(ChipxError, match=f"^{name}: .*{cause}"):
        read(content(), name)


PIECES = [
    *'|\t\n $*_{}^\\<>[]()`&#",;-:=!1a电²₁',
    *("**", "\\frac", "\\mathrm", "\\circ", "\\(", "<sub>", "</sup>", "<br>", "&#", "|---", "![", "](", "<b ", "<!--"),
    *(
        "<table>",
        "</table>",
        "<tr>",
        "<td>",
        "<td rowspan=3>",
        "<td colspan=2>",
        "<td rowspan=0>",
        "<html>",
        "^{",
        "_{",
    ),
]
markup = st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=60).map("".join)


@given(markup, st.sampled_from(["", "<table><tr><td>", "<html>", "|a|b|\n|-|-|\n|", "a\tb\tc\n", "a,b,c\na,b,c\n"]))
def test_any_text_gives_cells_that_do_not_overlap_or_one_line(text, start):
    try:
        document = read(start + text)
    except ChipxError as error:
        assert str(error).startswith("sheet.txt") and "\n" not in str(error)
        return
    for table in tables(document):
        covered = sum(cell is not None for row in table.grid() for cell in row)
        assert covered == sum(cell.rows * cell.columns for cell in table.cells)
        assert all(cell.location.line for cell in table.cells)


@given(
    st.decimals(-999, 999, places=3), st.sampled_from(["{}", "**{}**", "${}$", "<b>{}</b>", "{}<sup>2</sup>", "{}²"])
)
def test_markup_never_changes_a_number(number, form):
    assert RAISED.sub("", markdown_text(form.format(number))) == str(number)


@pytest.mark.parametrize("piece", [*PIECES, "**a ", " *a", " _a", "$a", "-|", "| ", "<b a=", '\t"', "${"])
def test_no_pattern_runs_away_on_a_line_of_one_piece(piece):
    """At this length, a pattern that backtracks without bound never returns."""
    line = piece * (20_000 // len(piece)) + "x"
    assert "x" in markdown_text(line)
    assert find_delimiter(line) is None
    try:
        assert read_converted(f"{line}\n\nend").blocks or piece.startswith("<")
    except ChipxError as error:
        assert "limit" in str(error) or "nested too deeply" in str(error)
