"""Which parts a datasheet is about, and what each of them gets."""

import pytest

from datasheets import characteristics, read_all, table

ROW = "Supply current|IQ|||1||A"
PLAIN = characteristics(ROW)


def parts_of(text):
    return [found.part for found in read_all(text)]


def by_part(text, symbol="IQ"):
    return {s.part: [p.typ for p in s.parameters if p.symbol == symbol and not p.needs_review] for s in read_all(text)}


def test_a_span_has_only_the_numbers_that_are_printed():
    listed = table("Part number|Marking", "XY1202|AB")
    assert parts_of("# XY1201 thru XY1204\n\n" + listed + PLAIN) == ["XY1201", "XY1202", "XY1204"]


def test_the_one_grade_over_a_table_is_its_part():
    text = "# XY334, XY335\n\n" + characteristics("Current|IQ|1|A", header="Parameter|Symbol|XY334AI, XY335AI Typ|Unit")
    assert by_part(text) == {"XY334": [1], "XY335": [1]}


def test_a_voltage_and_a_grade_make_one_part():
    bands = ("XY4040C||||||", "Current|IQ|||{}1||A", "XY4040D||||||", "Current|IQ|||{}2||A")
    tables = (
        characteristics(*(row.format(volts[0]) for row in bands), title=f"XY4040-{volts} electrical characteristics")
        for volts in ("2.5", "5.0")
    )
    expected = {"XY4040C-2.5": [21], "XY4040D-2.5": [22], "XY4040C-5.0": [51], "XY4040D-5.0": [52]}
    assert by_part("# XY4040\n\n" + "".join(tables)) == expected


@pytest.mark.parametrize("heading", ["Related parts", "Device comparison"])
def test_other_products_are_no_parts(heading):
    others = table("Part|Supply current IQ (A)|Offset VOS (V)", "XY340x|1|2", "XY370x|3|4", "XZ372|5|6")
    text = f"# XY3401, XY3402\n\n## {heading}\n\n{others}" + characteristics(ROW, "Offset|VOS|||2||V")
    assert parts_of(text) == ["XY3401", "XY3402"]


def test_pins_and_packages_are_no_parts():
    rows = (ROW, "Pull-up|RP|PA11||1||ohm", "||PA12||2||ohm")
    thermal = characteristics(
        "Junction|RJA|3|4|°C/W", header="Parameter|Symbol|PACK220|XY100DR|Unit", title="Thermal data"
    )
    assert parts_of("# XY100\n\n" + characteristics(*rows) + thermal) == ["XY100"]


def test_the_name_of_a_series_is_no_part():
    tables = (characteristics(ROW, title=f"XY78M{volts} electrical characteristics") for volts in ("05", "12"))
    assert parts_of("# XY78M00 series\n\n" + "".join(tables)) == ["XY78M05", "XY78M12"]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["XY54|SOT-23 single", "XY54C|SOT-23 common cathode", "XY54C-HQ|SOT-23 common cathode"], ["XY54", "XY54C"]),
        (["XY54|DIP-8", "XY54G|DIP-8", "XY54S|SOP-8", "XY54STR|SOP-8"], ["XY54", "XY54S"]),
        (["XY54DJ|SOT-23", "XY54DT|SOP-8"], ["XY54"]),
    ],
)
def test_an_arrangement_or_a_suffix_for_another_package_is_a_part(lines, expected):
    assert parts_of("# XY54\n\n" + table("Order code|Package", *lines) + PLAIN) == expected


def test_a_footnote_gives_a_row_to_one_part():
    rows = characteristics(ROW, "Watchdog (1)|tW|||2||s", "Reset time (2)|tP|||3||s")
    text = "# XY1201, XY1204\n\n" + rows + "(1) Applies to XY1204 only. (2) The XY1204 is tested by sample.\n"
    assert (by_part(text, "tW"), by_part(text, "tP")) == ({"XY1201": [], "XY1204": [2]}, {"XY1201": [3], "XY1204": [3]})


def test_a_band_holds_beyond_a_heading_that_each_band_has():
    def band(number):
        return f"XY32{number}||||||", f"Output|VO|||{number}||V", "NOISE||||||", f"Current|IQ|||{number}||A"

    assert by_part("# XY3212, XY3220\n\n" + characteristics(*band(12), *band(20))) == {"XY3212": [12], "XY3220": [20]}


def test_a_caption_inside_the_frame_starts_the_next_table():
    header = "Parameter|Symbol|Conditions|Min|Typ|Max|Unit"
    rows = characteristics(ROW, "XY7915||||||", header, "Supply current|IQ|||2||A", title="XY7905 characteristics")
    assert by_part("# XY79xx\n\n" + rows) == {"XY7905": [1], "XY7915": [2]}


def test_a_row_at_one_versions_output_voltage():
    rows = ["Output voltage|VOUT|VOUT = 1.8 V|1.78|1.8|1.82|V", "||VOUT = 3.3 V|3.27|3.3|3.33|V"]
    rows += ["Dropout voltage|VD|VOUT < 2.5 V||0.4||V", "||VOUT ≥ 2.5 V||0.2||V", "Quiescent current|IQ|||1||uA"]
    text = "# XY710 low dropout linear regulator\n\n" + characteristics(*rows)
    assert by_part(text, "VOUT") == {"XY710-1.8": [1.8], "XY710-3.3": [3.3]}
    assert by_part(text, "VD") == {"XY710-1.8": [0.4], "XY710-3.3": [0.2]}


def test_parts_under_the_header_of_the_values():
    rows = ("Collector current|XY3968|1.5|A", "|XY3970|4|A")
    found = read_all(
        "# XY3968, XY3970\n\n" + characteristics(*rows, header="Parameter|Rating|Rating|Unit", title="Maximum ratings")
    )
    assert {s.part: [p.max for p in s.parameters] for s in found} == {"XY3968": [1.5], "XY3970": [4]}


def test_a_grade_takes_the_settings_of_the_line_above_and_outranks_its_stem():
    rows = ("Gain|hFE|(IC = 2 mA) XY557||1||", "||A series devices||2||", "||B series devices||3||")
    found = read_all("# XY557A, XY557B\n\n" + characteristics(ROW, *rows))
    assert [(p.typ, p.conditions[0]) for s in found for p in s.parameters[1:]] == [
        (2, "(IC = 2 mA)"),
        (3, "(IC = 2 mA)"),
    ]


def test_a_title_may_shorten_the_end_of_its_span():
    rows = table("Parameter|Symbol|XY22|XY24|XY210|Unit", "Peak reverse voltage|VRRM|20|40|100|V")
    sets = read_all("# XY22-210 rectifiers\n\n## Maximum ratings\n\n" + rows)
    assert {own.part: own.parameters[0].max for own in sets} == {"XY22": 20, "XY24": 40, "XY210": 100}
