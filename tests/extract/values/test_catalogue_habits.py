"""Tables with a row for each part, as makers box, head and stack them."""

from ruled_pages import Pages

from datasheets import read_all, table

RECTIFIERS = "# XY11 thru XY13 rectifiers\n\n## Maximum ratings and electrical characteristics\n\n"
COMMON = table("Parameter|Symbol|Min|Typ|Max|Unit", "Forward surge current|IFSM|||30|A", "Reverse current|IR|||0.5|mA")


def rows_of(parameter_set):
    return {p.symbol: (p.section.value, *p.values) for p in parameter_set.parameters if p.origin == "table"}


def test_a_table_of_parts_under_a_joint_title_holds_ratings_and_characteristics():
    parts = table("Symbols|VRRM (V)|VF (V)", "XY11-A|20|0.55", "XY12-A|40|0.60", "XY13-A|60|0.70")
    last = read_all(RECTIFIERS + COMMON + parts)[-1]
    assert last.part == "XY13-A"
    assert rows_of(last)["VRRM"] == ("absolute_maximum", None, None, 60)
    assert rows_of(last)["VF"] == ("electrical", None, None, 0.7)


def test_a_header_in_a_box_of_its_own_heads_the_parts_under_it():
    page = Pages("XYZ100", columns=(0, 110, 240, 370)).title("Electrical characteristics")
    page.grid("Type|Breakdown VBR Min. (V)|Clamping VC Max. (V)").grid("XYZ105|6.4|9.6", "XYZ106|6.7|11.4")
    assert rows_of(page.sets()[-1]) == {"VBR": ("electrical", 6.7, None, None), "VC": ("electrical", None, None, 11.4)}


def test_a_symbol_may_end_in_its_bound():
    parts = table("Model|Vmax (V)|Rmin (Ω)|R1max (Ω)", "XYZ010|30|0.7|15", "XYZ014|60|0.6|6")
    last = read_all("# XYZ010 fuses\n\n## Electrical characteristics\n\n" + parts)[-1]
    assert [p.values for p in last.parameters] == [(None, None, 60), (0.6, None, None), (None, None, 6)]


def test_dimensions_by_part_are_no_limits():
    sizes = table("Model|A Min.|A Max.|C Min.|C Max.", "XY11-A|4.3|4.7|0.5|1.0", "XY12-A|4.3|4.7|0.4|0.9")
    sets = read_all(RECTIFIERS + COMMON + "## Package dimensions\n\n" + sizes)
    assert {p.symbol for own in sets for p in own.parameters} == {"IFSM", "IR"}


def test_a_column_in_volts_under_a_header_in_amperes_is_the_test_voltage():
    parts = (
        "<table><tr><td rowspan=2>Type</td><td colspan=2>IR (µA) Max.</td><td rowspan=2>VF (V) Max.</td></tr>"
        "<tr><td>25 °C</td><td>VR (V)</td></tr>"
        "<tr><td>XYZ414</td><td>0.5</td><td>20</td><td>1.0</td></tr>"
        "<tr><td>XYZ415</td><td>0.1</td><td>50</td><td>1.2</td></tr></table>"
    )
    last = read_all("# XYZ414 diodes\n\n## Electrical characteristics\n\n" + parts)[-1]
    assert [(p.symbol, p.max) for p in last.parameters] == [("IR", 1e-7), ("VF", 1.2)]
    assert "VR = 50 V" in last.parameters[0].conditions
