import io
from dataclasses import replace

import pytest
from auditing import ROWS, audited, changing, dropping, flagged
from PIL import Image
from reportlab.lib.utils import ImageReader
from ruled_pages import Pages

from chipx.extract.audit import audit
from chipx.extract.hinting import hints_for
from chipx.extract.notation.vocabulary import load_vocabulary
from chipx.extract.pipeline import extract_bytes
from chipx.extract.readers.dispatch import read_document
from chipx.schema.model import Section
from datasheets import characteristics, table
from typesetting import Layout, typeset, write

CELLS = [["Parameter", "Symbol", "Conditions", "Min", "Typ", "Max", "Unit"], *(list(row.values()) for row in ROWS)]
HTML = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in CELLS)
FORMATS = {
    "xy.pdf": typeset(ROWS),
    "xy.md": ("# XY100\n\n" + characteristics(*("|".join(row) for row in CELLS[1:]))).encode(),
    "xy.html": f"<html><h1>XY100</h1><h2>Electrical characteristics</h2><table>{HTML}</table></html>".encode(),
    "xy.csv": "\n".join(",".join(row) for row in CELLS).encode(),
    "xy.txt": "\n".join(["XY100", "", *("".join(f"{cell:18}" for cell in row) for row in CELLS)]).encode(),
}


@pytest.mark.parametrize("name", FORMATS)
def test_a_whole_reading_leaves_nothing_over(name):
    found = audited(FORMATS[name], name=name)
    assert (found.source.unread, flagged(found)) == ((), {})
    assert (found.source.ledger.read, found.source.ledger.left_over) == (11, 0)


@pytest.mark.parametrize("name", FORMATS)
def test_a_lost_row_is_reported_with_its_text(name):
    found = audited(FORMATS[name], dropping("IS"), name)
    (unread,) = found.source.unread
    assert unread.text == "Sense current | IS | 2.2 | 3.7 | 4.8 | mA"
    assert (found.source.ledger.left_over, flagged(found)) == (3, {})
    assert unread.box if name == "xy.pdf" else unread.line


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize(
    ("symbol", "changes"),
    [
        ("IS", dict(max=None)),
        ("tH", dict(min=None)),  # The same figure is its typical value.
        ("IDD", dict(typ=None)),  # The same figure is in its condition.
        ("IS", dict(min=None, conditions=("2.2",))),
    ],
)
def test_one_lost_figure_is_reported_and_puts_its_row_in_doubt(name, symbol, changes):
    found = audited(FORMATS[name], changing(symbol, **changes), name)
    assert (found.source.ledger.left_over, list(flagged(found))) == (1, [symbol])


@pytest.mark.parametrize("rules", ["grid", "none"])
def test_a_continuation_without_a_header_is_missed_on_its_page(rules):
    found = audited(typeset(ROWS, Layout(rules=rules, break_after=2)), dropping("tH", "IS"))
    assert [(unread.page, len(unread.text.splitlines())) for unread in found.source.unread] == [(2, 2)]


def test_the_box_is_on_the_page_as_it_is_shown():
    data = typeset(ROWS, decorate=lambda canvas: canvas.setPageRotation(180))
    row = next(p for p in audited(data).parameters if p.symbol == "IS").evidence.box
    (unread,) = audited(data, dropping("IS")).source.unread
    assert row[1] < (unread.box[1] + unread.box[3]) / 2 < row[3]


def lines(*rows, top=520):
    def draw(canvas):
        for index, row in enumerate(rows):
            for column, text in enumerate(row.split("|")):
                write(canvas, 50 + 110 * column, top - 16 * index, text)

    return draw


@pytest.mark.parametrize(
    "rows",
    [
        ("Absolute maximum ratings", "Supply voltage ............ -0.3 V to 7 V"),
        ("Absolute maximum ratings", "Supply voltage: 7 V"),
        ("Kenngrösse|Zeichen|Wert|Einheit", "Spannung|UB|12|V", "Strom|IB|150|mA"),
        ("Idle current|XY100A|35|60|mA",),
        ("Release delay|1.2|2.0|2.8|ms",),
        ("A|1.2s|150ms|9ms", "B|1.2s|75ms|18ms", "C|4.6s|38ms|4ms"),
    ],
)
def test_values_that_no_table_holds_are_left_over(rows):
    own = {row["symbol"] for row in ROWS}
    found = audited(typeset(ROWS, decorate=lines(*rows)), lambda entry: entry if entry.symbol in own else None)
    assert rows[-1].replace("|", " | ")[:12] in found.source.unread[0].text


@pytest.mark.parametrize(
    "rows",
    [
        ("The output is held for 20 ms after 3.3 V is reached.",),
        ("Package dimensions", "Symbol|Min|Max|Unit", "A|1.05|1.25|mm", "b|0.30|0.50|mm"),
        ("External components", "Symbol|Min|Max|Unit", "R1|100|330|ohm", "C1|0.1|1.0|uF"),
        ("Supply current", "40", "30|5.5 V|mA", "20|3.3 V|mA", "10", "0", "|1|2|3|4"),
        ("Absolute maximum ratings @ 25°C", "The case must stay below 80°C."),
        ("Parameter|1N9001|1N9002|TSSOP-24|Unit",),
        ("Rank|O|Y", "hFE|70 ~ 140|120 ~ 240"),
        ("Pin description", "Name|Pin|Type", "DP|5|A", "DM|4|A"),
    ],
)
def test_other_figures_are_set_aside(rows):
    found = audited(typeset(ROWS, decorate=lines(*rows)))
    assert found.source.unread == ()


def test_rows_with_the_same_figures_on_one_line_of_html_are_told_apart():
    again = "<tr><td>Wake time</td><td>tW</td><td></td><td>70</td><td>70</td><td>130</td><td>ms</td></tr></table>"
    data = FORMATS["xy.html"].replace(b"</table>", again.encode())
    assert audited(data, name="xy.html").source.unread == ()
    assert audited(data, dropping("tH"), "xy.html").source.unread[0].text.startswith("Hold time")


def test_the_dash_of_an_empty_cell_is_no_sign():
    data = typeset([ROWS[0], ROWS[1] | dict(min="-")])
    assert "apart from its minus sign" in flagged(audited(data, changing("IDD", typ=-0.035)))["IDD"]


def test_a_pin_called_a_is_no_ampere():
    pins = "## Pins\n\n" + table("Pin|Name|Function", "1|K|Cathode", "2|A|Anode", "3|C|Case")
    assert audited(FORMATS["xy.md"] + pins.encode(), name="xy.md").source.unread == ()


def test_a_title_over_a_picture_is_reported():
    def draw(canvas):
        write(canvas, 50, 520, "Absolute maximum ratings", 12)
        canvas.drawImage(ImageReader(Image.new("L", (8, 8), 200)), 50, 330, 400, 170)

    (unread,) = audited(typeset(ROWS, decorate=draw)).source.unread
    assert ("may be a picture" in unread.reason, unread.text) == (True, "Absolute maximum ratings")


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        (dict(min=0.035, typ=None), "35 stands under Typ., but was read as min"),
        (dict(typ=35.0, max=60.0), "its line gives 60 mA"),
        (dict(unit=None, typ=35.0, max=60.0), "it has no unit, but mA stands beside it"),
        (dict(section=Section.RECOMMENDED), "its table is titled Electrical"),
    ],
)
def test_an_entry_is_held_against_what_stands_around_it(changes, reason):
    doubts = flagged(audited(FORMATS["xy.pdf"], changing("IDD", **changes)))
    assert list(doubts) == ["IDD"]
    assert reason in doubts["IDD"]


def test_a_value_that_follows_from_a_doubted_one_is_doubted():
    rows = ("Overcharge detection voltage|VCU||4.25|4.30|4.35|V", "Overcharge release voltage|VCL||4.0|4.1|4.2|V")
    data = ("# XY100 single-cell battery protection IC\n\n" + characteristics(*rows)).encode()
    found = audited(data, lambda entry: replace(entry, min=None) if entry.symbol == "VCL" else entry, "xy.md")
    assert found.get("overcharge_hysteresis_voltage").needs_review


def test_debug_draws_and_lists_what_became_of_every_figure(tmp_path):
    extract_bytes(FORMATS["xy.pdf"], "xy.pdf", debug=tmp_path)
    listing = next(tmp_path.glob("*-figures.txt")).read_text(encoding="utf-8")
    assert "1.40 | V\n    condition, name or note: 3.6\n    value: 1.10 1.25 1.40\n" in listing
    picture = Image.open(io.BytesIO(next(tmp_path.glob("*page001.png")).read_bytes()))
    assert (0, 150, 0) in {colour for _, colour in picture.getcolors(1 << 20)}


def test_a_column_under_an_unknown_word_for_min_is_no_condition():
    def retitle(canvas):
        lines("Parameter|Least|Typ|Max|Unit", "Wake level|2.0|2.5|3.0|V")(canvas)

    def as_condition(entry):
        return (
            replace(entry, min=None, typ=2.5, max=3.0, conditions=("Least = 2.0",)) if "Wake" in entry.name else entry
        )

    assert "Wake level | 2.0" in audited(typeset(ROWS, decorate=retitle), as_condition).source.unread[0].text


@pytest.mark.parametrize(("count", "reports"), [(2, 0), (6, 1)])
def test_many_lines_for_relatives_without_a_set_are_an_unread_table(count, reports):
    rows = [f"XY10{n}B|{n}.1|{n}.7|{n}9" for n in range(1, count + 1)]
    data = typeset(ROWS, decorate=lines(*rows))
    (found, *_) = extract_bytes(typeset(ROWS), "xy.pdf")
    document = read_document(data, "xy.pdf", hints_for(load_vocabulary(())))
    (checked,) = audit(document, [found], (), load_vocabulary(())).sets
    assert len(checked.source.unread) == reports


def test_the_other_half_of_a_row_with_a_misplaced_bound_is_doubted():
    vocabulary, (found,) = load_vocabulary(()), extract_bytes(FORMATS["xy.pdf"], "xy.pdf")
    others = [p for p in found.parameters if p.symbol != "IS"]
    (row,) = (p for p in found.parameters if p.symbol == "IS")
    halves = replace(row, min=None, typ=row.min, max=None, conditions=("A",)), replace(row, min=None)
    document = read_document(FORMATS["xy.pdf"], "xy.pdf", hints_for(vocabulary))
    (checked,) = audit(document, [replace(found, parameters=(*others, *halves))], (), vocabulary).sets
    assert "on its line, 2.2 stands under" in checked.parameters[-1].doubts[0].message


def test_a_bounded_setting_in_its_own_column_is_no_left_over():
    page = Pages(columns=(0, 150, 210, 270, 330, 390, 450)).title("Electrical characteristics")
    page.grid("Parameter|IO (mA)|Min|Typ|Max|Unit", "High level|<1|4.9|5|5.1|V", "Low level|<1|0|0.1|0.2|V")
    (found,) = page.sets()
    assert not found.source.unread
    assert not any(p.needs_review for p in found.parameters)
