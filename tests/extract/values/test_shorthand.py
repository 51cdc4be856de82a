"""Values that a datasheet leaves to be understood: stars, lone figures, multiples, and limits in a caption."""

from ruled_pages import Pages

from datasheets import characteristics, read, read_all, table

DIODE = "# QD4101\n\nSchottky rectifier diode\n\n" + characteristics(
    "Repetitive peak reverse voltage|VRRM|40|V",
    "Peak forward surge current|IFSM|30|A",
    header="Parameter|Symbol|Value|Unit",
    title="Absolute maximum ratings",
)


def test_a_diodes_lone_figures_are_its_limits_but_not_its_capacitance():
    rows = ("Forward voltage|VF|0.55|V", "Reverse current|IR|0.5|mA", "Junction capacitance|CJ|90|pF")
    found = read(f"{DIODE}\n{characteristics(*rows, header='Parameter|Symbol|Value|Unit')}")
    keys = ("forward_voltage", "reverse_current", "junction_capacitance")
    assert [found.get(key).values for key in keys] == [(None, None, 0.55), (None, None, 0.0005), (None, 9e-11, None)]


def test_a_parameter_may_head_its_own_columns_with_temperatures():
    rows = (
        "<tr><th>Parameter</th><th>Symbol</th><th colspan=2>Value</th><th>Unit</th></tr>",
        "<tr><td rowspan=2>Maximum forward voltage</td><td rowspan=2>VF</td><td>TJ = 25°C</td><td>TJ = 100°C</td>",
        "<td rowspan=2>V</td></tr><tr><td>0.50</td><td>0.45</td></tr>",
        "<tr><td rowspan=2>Maximum reverse current</td><td rowspan=2>IR</td><td>TJ = 25°C</td><td>TJ = 100°C</td>",
        "<td rowspan=2>uA</td></tr><tr><td>20</td><td>900</td></tr>",
    )
    found = read(f"{DIODE}\n## Electrical characteristics\n\n<table>{''.join(rows)}</table>\n")
    volts = [(row.max, row.temperature) for row in found.parameters if row.symbol == "VF"]
    assert volts == [(0.5, (25, 25)), (0.45, (100, 100))]


def test_a_star_repeats_the_grade_on_its_left():
    header = "Parameter|QA463P Typ|QA463P Max|QA463PA Typ|QA463PA Max|Unit"
    rows = ("Offset voltage|10|20|20|50|uV", "Supply current|790|825|✻|✻|uA")
    better, lesser = read_all(f"# QA463P, QA463PA\n\n{characteristics(*rows, header=header)}")
    assert [row.max for row in better.parameters] == [2e-5, 8.25e-4]
    assert [row.max for row in lesser.parameters] == [5e-5, 8.25e-4]


def test_degrees_of_phase_in_a_cell_are_no_temperature():
    rows = ("Phase margin|PM||47°||", "Supply current|IDD||1|2|mA")
    found = read(f"# QA372\n\n{characteristics(*rows, header='Parameter|Symbol|Min|Typ|Max|Unit')}")
    assert (found.parameters[0].typ, found.parameters[0].unit) == (47, "deg")


def test_multiples_of_a_set_delay_need_no_unit_and_codes_may_stand_under_a_footnote():
    products = table("Product name|Overcharge detection voltage VCU (V)|Delay time", "QS7462A|4.28|1", "QS7462B|4.35|2")
    codes = table("|tCU (s)|tDL (ms)", "1|1.0|128", "2|0.5|64")
    rows = (
        "Overcharge detection voltage|VCU|VCU-0.02|VCU|VCU+0.02|V",
        "Overdischarge detection voltage|VDL|2.4|2.5|2.6|V",
        "Overcharge detection delay time|tCU|tCU × 0.8|tCU|tCU × 1.2|-",
    )
    text = characteristics(*rows, header="Parameter|Symbol|Min|Typ|Max|Unit")
    sets = read_all(f"# QS7462\n\nLithium battery protection IC\n\n{products}\n\\*1 Delay time\n\n{codes}\n{text}")
    assert [own.get("overcharge_delay").values for own in sets] == [(0.8, 1, 1.2), (0.4, 0.5, 0.6)]


def test_a_limit_in_the_caption_of_a_list_is_every_parts():
    rows = table("Type|Zener voltage VZ min (V)|Zener voltage VZ max (V)", "QZ5226B|3.1|3.5", "QZ5227B|3.4|3.8")
    caption = "## Electrical characteristics\n\nVF = 0.9 V max. @ IF = 10 mA for all types"
    sets = read_all(f"# QZ5226B\n\nZener diode\n\n{caption}\n\n{rows}")
    assert [[row.max for row in own.parameters if row.symbol == "VF"] for own in sets] == [[0.9], [0.9]]


def test_parts_side_by_side_share_a_value_where_only_some_are_ruled_apart():
    pages = Pages("QS12, QS13, QS14, QS15", (0, 170, 230, 280, 330, 380, 430, 480)).title("Electrical Characteristics")
    pages.rule(7).row("Parameter", "Symbol", "QS12", "QS13", "QS14", "QS15", "Unit").rule(7)
    top, middle = pages.rules
    pages.row("Maximum forward voltage", "VF", "       0.49", "", "       0.72", "", "V").rule(7)
    for column in (3, 5):
        pages.canvas.line(50 + pages.columns[column], top, 50 + pages.columns[column], middle)
    sets = pages.upright(0, 1, 2, 4, 6, 7).sets()
    assert [[row.max for row in own.parameters] for own in sets] == [[0.49], [0.49], [0.72], [0.72]]


def test_a_value_with_its_temperature_heads_no_column():
    rows = ("Reverse voltage|VRRM|200|400|V", "Average forward current|IF(AV)|15 @ TC = 150°C|14 @ TC = 145°C|A")
    ratings = characteristics(*rows, header="Rating|Symbol|QD1520|QD1540|Unit", title="Maximum ratings")
    assert [part.get("forward_current").max for part in read_all(f"# QD1520, QD1540 rectifier\n\n{ratings}")] == [
        15,
        14,
    ]


def test_a_bare_span_of_volts_chooses_among_a_regulators_versions():
    ratings = ("Input voltage|VI|(5.0 V - 18 V)|35|V", "Input voltage|VI|(20 V - 24 V)|40|V")
    outputs = ("Output voltage|VO|QR700-5.0|4.8|5|5.2|V", "Output voltage|VO|QR700-24.0|23|24|25|V")
    text = characteristics(*ratings, header="Rating|Symbol|Conditions|Value|Unit", title="Maximum ratings")
    found = read_all(f"# QR700 linear regulator\n\n{text}{characteristics(*outputs)}")
    assert [[row.max for row in part.parameters if row.symbol == "VI"] for part in found] == [[35], [40]]


def test_rating_over_the_middle_of_a_wide_column_heads_the_names():
    page = Pages("XY100", (0, 300, 360, 420, 470)).title("Maximum ratings").rule(4)
    page.row(" " * 26 + "Rating", "Symbol", "Value", "Unit").rule(4)
    page.row("Input voltage" + " " * 40 + "(pulsed for 2 ms)", "VI", "35", "V").rule(4)
    page.row("Junction temperature", "TJ", "150", "°C").rule(4).upright(*range(5))
    assert [(row.name, row.max) for row in page.entries()[:1]] == [("Input voltage (pulsed for 2 ms)", 35)]


def test_settings_beside_symbols_are_no_names_and_a_footer_is_no_row():
    page = Pages("XY100", (0, 60, 230, 270, 310, 350)).title("Electrical characteristics")
    page.row("Symbol", "", "Min", "Typ", "Max", "Unit")
    page.row("ICBO", "VCB=30V", "", "", "15", "nA").row("ICBO", "VCB=30V, TA=150°C", "", "", "5", "uA")
    page.at(50, page.y - 5).row("", "", "", "R1 (3-November 2009)")
    assert [(row.conditions, row.max, row.needs_review) for row in page.entries()] == [
        (("VCB=30V",), 1.5e-8, False),
        (("VCB=30V, TA=150°C",), 5e-6, False),
    ]
