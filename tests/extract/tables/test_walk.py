import pytest
from PIL import Image, ImageDraw
from reportlab.lib.utils import ImageReader
from ruled_pages import Pages

from chipx.extract.hinting import hints_for
from chipx.extract.notation.vocabulary import load_vocabulary
from chipx.extract.readers.dispatch import read_document
from chipx.extract.tables import find_tables
from datasheets import characteristics, read, table

HEADER = "Parameter|Symbol|Min|Typ|Max|Unit"
SUPPLY, LEAK = "Supply current|IDD|1|2|3|mA", "Leakage current|IL|-|5|9|nA"
DIODE = (
    "Repetitive peak reverse voltage|VRRM|400|V",
    "Peak forward surge current|IFSM|30|A",
    "Maximum forward voltage at 1 A forward current|VF|1.1|V",
    "Maximum reverse current at rated blocking voltage|IR|5|uA",
    "Typical junction capacitance|CJ|15|pF",
    "Storage temperature|TSTG|-55 to 150|°C",
)


@pytest.mark.parametrize("title", ["Maximum Ratings and Electrical Characteristics", "Electrical data", "Overview"])
def test_ratings_and_characteristics_in_one_table(title):
    found = read(characteristics(*DIODE, header="Parameter|Symbol|Value|Unit", title=title)).parameters
    assert [p.symbol for p in found if p.section == "electrical"] == ["VF", "IR", "CJ"]
    assert [p.symbol for p in found if p.section == "absolute_maximum"] == ["VRRM", "IFSM", "TSTG"]


@pytest.mark.parametrize("title", ["4.7 Ports", "Table 9. Ports", "DC Operating Characteristics"])
def test_an_earlier_title_does_not_reach_past_another(title):
    text = characteristics("Supply|VDD|2||5|V", header=HEADER, title="Recommended operating conditions")
    found = read(f"{text}## {title}\n\n{table(HEADER, 'Low level|VIL|0||0.8|V')}").parameters
    assert [p.section for p in found] == ["recommended", "electrical"]


def test_one_header_serves_several_titled_boxes():
    page = Pages().grid(HEADER).title("Thermal characteristics").grid("Junction to case|RthJC|-|-|2.8|K/W")
    found = page.title("Electrical characteristics").grid(SUPPLY, LEAK).entries()
    assert [(p.section, p.max) for p in found] == [("thermal", 2.8), ("electrical", 3e-3), ("electrical", 9e-9)]


@pytest.mark.parametrize(("caption", "temperature"), [("(continued)", 25), ("(TA = 85°C)", 85)])
def test_the_next_page_goes_on_unless_its_caption_differs(caption, temperature):
    page = Pages().title("Electrical characteristics (TA = 25°C)").grid(HEADER, SUPPLY)
    found = page.turn().title(f"Electrical characteristics {caption}").grid(HEADER, LEAK).entries()
    assert found[1].temperature == (temperature, temperature)


def test_parts_head_the_columns_of_an_unruled_table():
    page = Pages("XY100 XY200").title("Absolute maximum ratings").row("Description", "Symbol", "XY100", "XY200")
    page.row("Supply voltage", "VDD", "60 V", "90 V").row("Pin current", "IP", "5 mA", "8 mA")
    sets = page.row("Storage temperature", "TSTG", "150 °C", "150 °C").sets()
    assert {s.part: s.parameters[0].max for s in sets} == {"XY100": 60, "XY200": 90}


def test_a_name_over_a_group_of_unruled_bounds():
    page = Pages("XY100A XY100B", (0, 130, 165, 200, 235, 270, 305, 340, 380)).title("Electrical characteristics")
    page.rule(8).row("", "", "XY100A", "", "", "XY100B").row("Parameter", *["Min", "Typ", "Max"] * 2, "Unit").rule(8)
    page.row("Supply current", *"123456", "mA").row("Output voltage", *"234567", "V").rule(8).upright(1, 4, 7)
    assert {s.part: s.parameters[1].values for s in page.sets()} == {"XY100A": (2, 3, 4), "XY100B": (5, 6, 7)}


def test_ratings_without_a_header_under_a_title_in_their_box():
    rows = ("ABSOLUTE MAXIMUM RATINGS||", "Forward current|IF|1 A", "Storage temperature|TS|-50 to 150°C")
    found = Pages().grid(*rows).entries()
    assert [(p.section, p.symbol, p.max) for p in found] == [
        ("absolute_maximum", "IF", 1),
        ("absolute_maximum", "TS", 150),
    ]


def test_a_table_under_its_own_heading_does_not_take_the_last_title():
    page = Pages().title("Electrical characteristics for type Q").grid(HEADER, SUPPLY).title("Leakage")
    page.grid(HEADER, LEAK).canvas.save()
    vocabulary = load_vocabulary()
    tables = find_tables(read_document(page.out.getvalue(), "xy.pdf", hints_for(vocabulary)), vocabulary)
    assert [sheet.caption for sheet in tables.sheets] == [["Electrical characteristics for type Q"], ["Leakage"]]


def test_a_summary_is_not_read_beside_the_tables_proper():
    page = Pages().title("Quick reference data").grid(HEADER, SUPPLY)
    assert len(page.title("Electrical characteristics").grid(HEADER, SUPPLY, LEAK).entries()) == 2


def test_two_tables_in_one_frame():
    page = Pages(columns=(0, 130, 230, 360, 460)).title("Absolute maximum ratings")
    page.grid("Parameter|Value|Parameter|Value", "Supply voltage|30 V|Junction temperature|150°C", "Input|7 V|Load|2 A")
    assert {p.name[:4]: p.max for p in page.entries()} == {"Supp": 30, "Inpu": 7, "Junc": 150, "Load": 2}


def test_only_the_bounds_are_headed_and_ruled():
    page = Pages(columns=(0, 200, 250, 300, 350, 380)).title("Electrical characteristics").rule(5)
    for row in ("|min.|typ.|max.|", "Threshold voltage|2|3|4|V", "Input capacitance||550||pF", "Leakage|||9|nA"):
        page.row(*row.split("|")).rule(5)
    assert [p.values for p in page.upright(2, 3).entries()] == [(2, 3, 4), (None, 550e-12, None), (None, None, 9e-9)]


def test_a_grid_that_is_a_picture_under_its_text():
    page = Pages().title("Electrical characteristics")
    picture = Image.new("L", (960, 202), 255)
    for x in page.columns:
        ImageDraw.Draw(picture).line([(2 * x + 10, 10), (2 * x + 10, 192)], width=2)
    for y in range(8):
        ImageDraw.Draw(picture).line([(10, 26 * y + 10), (950, 26 * y + 10)], width=2)
    page.canvas.drawImage(ImageReader(picture), page.x - 5, page.y - 96, 480, 101)
    page.row(*HEADER.split("|"))
    for number in range(6):
        page.row(f"Supply current of stage {number}", f"I{number}", "1", "2", "3", "mA")
    page.canvas.save()
    (drawn,) = read_document(page.out.getvalue(), "xy.pdf", hints_for(load_vocabulary())).pages
    assert (len(drawn.horizontals), len(drawn.verticals)) == (8, 7)


def test_lone_avalanche_figures_are_ratings():
    text = characteristics("Avalanche current|IAR|5|A", header="Parameter|Symbol|Value|Unit", title="Characteristics")
    assert [(p.section, p.max) for p in read(text).parameters] == [("absolute_maximum", 5)]


def test_a_numbered_caption_after_a_note_still_names_its_part():
    page = Pages("XY100A XY100B").title("Electrical characteristics").lines("(1)XY100A").grid(HEADER, SUPPLY)
    sets = page.lines("Note: Measured on a board.").turn().lines("(2)XY100B").grid(HEADER, LEAK).sets()
    assert {s.part: [p.symbol for p in s.parameters] for s in sets} == {"XY100A": ["IDD"], "XY100B": ["IL"]}


def test_a_title_over_a_picture_in_converted_text_is_reported():
    text = "## Absolute maximum ratings\n\n![](a.png)\n\n" + characteristics(SUPPLY, header=HEADER)
    assert [(place.line, "maximum ratings" in place.reason) for place in read(text).source.unread] == [(1, True)]
