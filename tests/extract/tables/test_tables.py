import pytest

from chipx.extract.tables.list_items import split_items
from chipx.schema import ChipxError
from datasheets import ANCHOR, OPENING, characteristics, doubts, read, table

LIMITS = (4.25, 4.3, 4.35)


def html(*rows):
    cells = (
        "".join(f"<td {cell.partition('#')[2]}>{cell.partition('#')[0]}</td>" for cell in row.split("|"))
        for row in rows
    )
    return "## Electrical characteristics\n\n<table>" + "".join(f"<tr>{row}</tr>" for row in cells) + "</table>\n"


@pytest.mark.parametrize(
    "text",
    [
        characteristics("V|4.35|4.25|4.3|VCU|过充电压", header="单位|最大值|最小值|正常值|符号|参数"),
        characteristics("過充電壓|VCU|4.25|4.3|4.35|V", header="項目|符號|最小|標準|最大|單位", title="電氣特性"),
        characteristics("Overcharge|4.25|4.3|4.35", header="参数/Parameter|Min (V)|Typ (V)|Max (V)"),
        characteristics("Overcharge|4.25 / 4.3 / 4.35|V", header="Parameter|Min/Typ/Max|Unit"),
        characteristics("|Min|Typ|Max|", "Overcharge|4.25|4.3|4.35|V", header="Parameter|Limits|||Unit"),
        characteristics("1|Overcharge|4.25|4.3|4.35|V|A", header="No.|Item|MIN.|TYP.|MAX.|Units|Test circuit"),
        html("Item#rowspan=2|Value#colspan=3|Unit#rowspan=2", "Min|Typ|Max", "Overcharge|4.25|4.3|4.35|V"),
        html("Item|Specification#colspan=3|Unit", "Overcharge|4.25|4.3|4.35|V"),
        html("Parameter#colspan=2|Min Typ Max#colspan=3|Unit", "VCU|Overcharge|4.25|4.3|4.35|V"),
    ],
)
def test_headers(text):
    (row,) = read(OPENING + text).parameters
    assert (row.key, row.values, row.unit, doubts(row)) == ("overcharge_detect_voltage", LIMITS, "V", [])


def test_groups_continued_conditions_and_merged_names():
    rows = (
        "Currents||||||",
        "Supply current|IDD|VDD=3.6V||3||uA",
        "||VM=0V||||",
        "||VDD=4.2V||4||",
        "Leakage|IL|Conditions||1||nA",
    )
    found = read(characteristics(*rows)).parameters
    assert [(p.group, p.name, p.symbol, p.conditions, p.typ) for p in found] == [
        ("Currents", "Supply current", "IDD", ("VDD=3.6V", "VM=0V"), 3e-6),
        ("Currents", "Supply current", "IDD", ("VDD=4.2V",), 4e-6),
        ("Currents", "Leakage", "IL", (), 1e-9),
    ]


def test_a_symbol_that_closes_the_name():
    rows = ("Storage temperature, Tstg|-55 to 150|°C", "Collector voltage (VCEO)|40|V", "Between VM and VDD|20|V")
    found = read(characteristics(*rows, header="Parameter|Value|Unit", title="Maximum ratings"))
    assert [p.symbol for p in found.parameters] == ["Tstg", "VCEO", None]


def test_a_table_resumes_without_its_header():
    found = read(OPENING + characteristics(ANCHOR) + "Page 2\n\n" + table("Overcharge delay|tCU|||128||ms"))
    assert found.get("overcharge_delay").values == (None, 0.128, None)


def test_rows_that_resume_are_no_list_of_parts_for_their_numbered_symbols():
    rows = ("Overcharge delay|TOC|||80||ms", "Overcurrent delay|TOI1|||10||ms", "Short-circuit delay|TOI2|||50||us")
    found = read(OPENING + characteristics(ANCHOR) + "Page 2\n\n" + table(*rows, "Release delay|TOI3|||2||ms"))
    assert [row.typ for row in found.parameters if (row.symbol or "").startswith("TOI")] == [0.01, 5e-5, 0.002]


def test_two_lists_side_by_side_in_one_line():
    items = split_items("VDD pin ...... -0.3 V to 6 V\tJunction ...... 150 °C")
    assert [(item.name, *item.values) for item in items] == [("VDD pin", "-0.3 V to 6 V"), ("Junction", "150 °C")]


def test_two_tables_side_by_side():
    rows = ("VDD pin|-0.3 ~ 6V|Storage temperature|-55 ~ 150°C", "ESD||Junction|150°C", "HBM|2000V||")
    found = read("## 绝对最大额定值\n\n" + table(*rows)).parameters
    assert [(p.section, p.name, p.min, p.max) for p in found] == [
        ("absolute_maximum", "VDD pin", -0.3, 6),
        ("esd", "HBM", None, 2000),
        ("absolute_maximum", "Storage temperature", -55, 150),
        ("absolute_maximum", "Junction", None, 150),
    ]


@pytest.mark.parametrize("title", ["Electrical characteristics", "Mechanical data"])
def test_ratings_are_known_by_content_under_a_wrong_title(title):
    rows = ("Supply voltage|7|V", "Storage temperature|-55 to 150|°C")
    found = read(characteristics(*rows, header="Parameter|Value|Unit", title=title))
    assert {p.section for p in found.parameters} == {"absolute_maximum"}


def test_components_and_dimensions_are_not_parameters():
    components = table("Symbol|Min|Typ|Max|Unit", "R1|100|330|470|Ω", "C1|0.01|0.1|1|uF")
    dimensions = table(
        "Symbol|Min|Typ|Max|Unit", "A|0.9|1.0|1.1|mm", "e|0.9|0.95|1|mm", "L|0.3|0.4|0.5|mm", "θ|0|4|8|°"
    )
    assert len(read(characteristics(ANCHOR) + components + dimensions).parameters) == 1


def test_recommended_conditions_have_their_own_section():
    found = read(characteristics("Supply|VDD||2||5|V", title="推荐工作条件"))
    assert found.parameters[0].section == "recommended"


def test_footnotes_and_caption_conditions():
    rows = (ANCHOR, "Short delay|*tS|||200||us", "Level (Note 2)|VX|||1||V")
    text = characteristics(*rows, title="Electrical characteristics (Ta=25°C, VDD=3.6V)")
    found = read(text + "\\* Guaranteed by design.\n\nNote 2: Measured on a board.\n").parameters
    assert [p.by_design for p in found] == [False, True, False]
    assert (found[1].symbol, found[2].name, found[0].conditions) == ("tS", "Level", ("Ta=25°C", "VDD=3.6V"))


def test_a_table_that_cannot_be_read_is_reported():
    found = read(characteristics(ANCHOR) + "## Absolute maximum ratings\n\n" + table("a|1|2|3", "b|4|5|6"))
    assert found.source.unread[0].line == 9


def test_text_without_a_table_is_refused():
    with pytest.raises(ChipxError, match=r"xy\.md: no parameter table"):
        read("A letter about XY100, with 3 V in it.\n")


def pins_of(text):
    packages = read(text + characteristics(ANCHOR)).packages
    return {p.name: " ".join(f"{pin.number}:{pin.role}" for pin in p.pins) for p in packages}


def test_pins_with_lists_ranges_and_a_pad():
    rows = ("引脚号|名称|说明", "1|VDD|", "2、3|GND|", "4-5|VM|", "6|T1|测试脚", "EPAD|GND|")
    assert pins_of("XY100 采用 DFN2*2-6L 封装。\n\n" + table(*rows)) == {
        "DFN2x2-6": "1:supply 2:ground 3:ground 4:sense 5:sense 6:test EP:ground"
    }


def test_one_numbering_for_each_package():
    rows = ("Name|SOT25|SOT26|Function", "VM|1|2|", "DO|2|1|", "NC|-|3|")
    assert pins_of(table(*rows)) == {
        "SOT-23-5": "1:sense 2:discharge_gate",
        "SOT-23-6": "1:discharge_gate 2:sense 3:not_connected",
    }


def test_identity():
    opening = "# XY2120 2-cell battery protection IC\n\n© 2031 Sample Microelectronics Co., Ltd.\n\nRev. 2.1\n\n"
    found = read(opening + characteristics(ANCHOR))
    assert (found.part, found.manufacturer, found.source.revision) == ("XY2120", "Sample Microelectronics", "2.1")
    assert (found.cells, found.device_class) == ((2,), "battery_protector")
