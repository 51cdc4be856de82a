import pytest
from ruled_pages import STORAGE, Pages, led

from chipx.extract.pipeline import extract_bytes
from chipx.extract.tables.list_items import split_items

TITLE = "Absolute Maximum Ratings"


def listed(*lines, title=TITLE):
    return Pages().title(title).lines(*lines, STORAGE).entries()[:-1]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("Power .......727mW", [("Power", "727mW")]),
        ("Power . . . . . 0.5 W", [("Power", "0.5 W")]),
        ("Power (TA=70°C)-------- 0.22W", [("Power (TA=70°C)", "0.22W")]),
        ("Small case (derate 9 mW/°C) . . 900 mW", [("Small case (derate 9 mW/°C)", "900 mW")]),
        ("存储温度…… -65℃->+150℃", [("存储温度", "-65℃ to +150℃")]),
        ("输出电流 1.8A/5V", [("输出电流", "1.8A")]),
        ("VIN：7V；BAT：6V", [("VIN", "7V"), ("BAT", "6V")]),
        ("Gate (RGS = 20kΩ) . . . . VDG\t100\tV", [("Gate (RGS = 20kΩ)", "100")]),
        ("SW .... -0.3V (-5V for 10ns) to 18V (20V for 10ns)", [("SW", "-0.3V to 18V")]),
        ("With a capacitor, lower the current by 20%.", []),
        ("1uF\t16V", []),
        ("Input ..... 0 to 9 V Storage heat ..... 150 °C", [("Input", "0 to 9 V"), ("Storage heat", "150 °C")]),
    ],
)
def test_one_line(line, expected):
    assert [(item.name, *item.values) for item in split_items(line)] == expected


def test_items_under_a_heading():
    found = listed(
        "Power dissipation", led("  SOT-23", "300 mW"), led("  SOT-89", "500 mW"), led("Pin current", "2 mA")
    )
    assert [(p.name, p.conditions, p.max) for p in found] == [
        ("Power dissipation", ("SOT-23",), 0.3),
        ("Power dissipation", ("SOT-89",), 0.5),
        ("Pin current", (), 0.002),
    ]


def test_a_value_under_its_name():
    (found,) = listed(led("Switch voltage", ""), "-0.3 V to 21 V")
    assert (found.name, found.min, found.max) == ("Switch voltage", -0.3, 21)


def test_a_worded_upper_end_keeps_the_lower():
    (found,) = listed(led("Other pins", "-0.3V to the lower of (VDD + 0.3V) or +6V"))
    assert (found.min, found.max) == (-0.3, None)


def test_ratings_with_leaders_need_no_title():
    assert [(p.section, p.max) for p in listed(led("Supply", "9 V"), title="Li its")] == [("absolute_maximum", 9)]


def test_two_lists_side_by_side_keep_their_titles():
    page = Pages().title(TITLE).lines(led("Supply voltage", "9 V"), led("Input voltage", "7 V"), STORAGE)
    page.at(320, 740).title("Operating Ratings").lines(led("Supply voltage", "3 V to 5 V"), led("Load", "0 A to 1 A"))
    assert [p.section for p in page.entries()] == ["absolute_maximum"] * 3 + ["recommended"] * 2


def test_a_list_does_not_run_on_into_a_drawing():
    page = Pages().title(TITLE).lines(STORAGE, "Note 1: Beyond these the part may fail.").row("T1IN", "16V")
    assert len(page.entries()) == 1


def test_a_box_of_names_and_values_is_a_list():
    page = Pages().title(TITLE).rule().row("Parameter", "Rating").rule()
    for cells in ("VCC|-0.3 V to +6 V", "V+|(VCC - 0.3 V) to +14 V", "Input voltages|", "  RIN|30 V", "  TIN|5 V"):
        page.row(*cells.split("|"))
    found = page.row("Storage temperature", "-65°C to +150°C").rule().upright(1).entries()
    assert [(p.name, p.max) for p in found[:3]] == [("VCC", 6), ("V+", 14), ("Input voltages RIN", 30)]


def test_a_list_in_text():
    text = f"# XY100\n\n## {TITLE}\n\n- Supply voltage: -0.3 V to 6 V\n- Lead temperature: 260°C, 10 s\n"
    (found,) = extract_bytes(text.encode(), "xy.md")
    assert [p.max for p in found.parameters] == [6, 260]


def test_parts_listed_over_several_lines():
    (found,) = listed("Input voltage", "XY100-1.8, XY100-2.5,", led("XY100", "20 V"))
    assert (found.name, found.max) == ("Input voltage", 20)


@pytest.mark.parametrize("value", ["260∞C", "260°C •"])
def test_a_degree_sign_from_the_wrong_font_and_a_mark(value):
    assert [item.name for item in split_items(f"Lead temperature .... {value}")] == ["Lead temperature"]


def test_an_untitled_list_goes_on_through_a_leader_of_one_dot():
    found = listed(led("Supply", "9 V"), "Operating Temperature Range (Note 2) . -40°C to 85°C", title="Li its")
    assert [p.max for p in found] == [9, 85]
