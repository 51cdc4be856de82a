"""Each way of saying which parts a row is for."""

import pytest

from datasheets import characteristics, doubts, read, read_all, table

TITLE = "# XY710 regulator\n\n"


def by_part(text, symbol="IQ"):
    return {s.part: [p.typ for p in s.parameters if p.symbol == symbol] for s in read_all(text)}


def currents(*rows, **options):
    return characteristics(*(f"Quiescent current|IQ|{condition}||{typ}||A" for condition, typ in rows), **options)


def test_the_bare_number_is_a_part_beside_its_fixed_versions():
    rows = (
        "Line regulation|LR|XY710||1||V",
        "||XY710-2.85||2||V",
        "||XY710-2.8||3||V",
        "Adjust current|IQ|XY710||4||A",
        "Ground current|IQ|XY710-2.85/-2.8||5||A",
    )
    text = TITLE + characteristics(*rows, header="Parameter|Symbol|Device|Min|Typ|Max|Unit")
    assert by_part(text, "LR") == {"XY710": [1], "XY710-2.85": [2], "XY710-2.8": [3]}
    assert by_part(text) == {"XY710": [4], "XY710-2.85": [5], "XY710-2.8": [5]}


def test_a_row_for_a_part_is_also_for_its_gain_groups():
    gains = ("Gain|hFE|XY546A||180||", "||XY546B||290||", "||XY547A||190||")
    text = "# XY546, XY547\n\n" + currents(("XY546", 1), ("XY547", 2)) + characteristics("Leakage|IL|||1||A", *gains)
    assert by_part(text) == {"XY547": [2], "XY546A": [1], "XY546B": [1], "XY547A": [2]}


@pytest.mark.parametrize(
    ("first", "second"),
    [("XY7101/7102", "XY7103"), ("XY7101 to XY7102", "XY7103 only"), ("except XY7103", "XY7103")],
)
def test_lists_ranges_and_exceptions(first, second):
    text = "# XY7101, XY7102, XY7103\n\n" + currents((first, 1), (second, 2))
    assert by_part(text) == {"XY7101": [1], "XY7102": [1], "XY7103": [2]}


def test_a_wildcard_stands_for_its_place_alone():
    delays = characteristics("Delay|tD|XY71x2||4||s", "||XY71x4||6||s")
    assert by_part("# XY7102, XY7124\n\n" + currents(("XY7102", 1), ("XY7124", 2)) + delays, "tD") == {
        "XY7102": [4],
        "XY7124": [6],
    }


def test_captions_with_only_and_except():
    text = (
        "# XY440, XY445 模拟开关\n\n"
        + currents(("", 1), title="电气参数（不含 XY445）")
        + currents(("", 2), title="电气参数（仅 XY445）")
    )
    assert by_part(text) == {"XY440": [1], "XY445": [2]}


def test_a_table_for_each_version_and_a_closer_one_for_its_grade():
    tables = (
        currents(("", n), title=f"Electrical characteristics of {p}")
        for n, p in enumerate(["XY7805", "XY7805C", "XY7812"], 1)
    )
    assert (
        by_part("# XY7800 series\n\n" + "".join(tables)).items()
        >= {"XY7805": [1], "XY7805C": [2], "XY7812": [3]}.items()
    )


def test_bands_of_rows_under_their_output_voltage():
    rows = ("1.8V||||||", "Output voltage|VO||1.78|1.8|1.82|V", "3.3V||||||", "Output voltage|VO||3.27|3.3|3.33|V")
    text = TITLE + characteristics(*rows, "All versions||||||", "Quiescent current|IQ|||5||A")
    assert by_part(text, "VO") == {"XY710-1.8": [1.8], "XY710-3.3": [3.3]}
    assert by_part(text) == {"XY710-1.8": [5], "XY710-3.3": [5]}


def test_columns_headed_by_bare_digits_or_by_grades():
    digits = characteristics("Leakage|IQ|1|2|A", header="Parameter|Symbol|4001|4002|Unit")
    assert by_part("# 9X4001 rectifier\n\n" + digits) == {"9X4001": [1], "9X4002": [2]}
    grades = characteristics("Leakage|IQ|1|2|A", header="Parameter|Symbol|Typ (A grade)|Typ (B grade)|Unit")
    assert by_part(TITLE + grades) == {"XY710A": [1], "XY710B": [2]}


def test_a_polarity_is_learnt_from_the_columns_that_it_heads():
    ratings = characteristics(
        "Voltage|VCEO|45|-45|V", header="Rating|Symbol|NPN XY135|PNP XY136|Unit", title="Maximum ratings"
    )
    assert by_part("# XY135, XY136\n\n" + ratings + currents(("NPN", 1), ("PNP", -1))) == {"XY135": [1], "XY136": [-1]}


def test_a_grade_that_no_number_names_is_a_doubt():
    found = read(TITLE + currents(("Grade A", 1), ("Grade B", 2)))
    assert [(doubts(p)[0], p.scope.options) for p in found.parameters] == [
        ("may_not_apply", (f"grade {g}",)) for g in "AB"
    ]


def test_a_package_comes_from_the_ordering_table_or_is_a_doubt():
    rows = currents(("TO-252", 1), ("TO-220", 2))
    ordering = "## Ordering information\n\n" + table("Part number|Package", "XYD403|TO-252", "XYT403|TO-220")
    assert by_part("# XYD403/XYT403\n\n" + ordering + rows) == {"XYD403": [1], "XYT403": [2]}
    assert all("may_not_apply" in doubts(p) for s in read_all("# XYD403/XYT403\n\n" + rows) for p in s.parameters)


def test_the_ordered_voltage_chooses_bands_and_takes_its_accuracy():
    ordering = "## Ordering information\n\n" + table("Part number|Output voltage", "XY710A18|1.8V", "XY710A33|3.3V")
    rows = (
        "Output voltage accuracy|VO||-2||2|%",
        "Dropout voltage|VD|VO < 2.5V||0.8||V",
        "||VO ≥ 2.5V||0.2||V",
        "Quiescent current|IQ|VIN - VO = 5 V||60||uA",
    )
    low, high = read_all("# XY710 low dropout linear regulator\n\n" + ordering + characteristics(*rows))
    assert (low.get("dropout_voltage").typ, high.get("dropout_voltage").typ) == (0.8, 0.2)
    assert high.get("output_voltage").values == (3.234, 3.3, 3.366)
    assert high.get("quiescent_current")


def test_a_row_for_each_part():
    header = "Part number|Bidirectional|Breakdown VBR@IT Min (V)|Test current IT (mA)|Max leakage IR (μA)"
    rows = ("XYF5.0A|XYF5.0CA|6.4|10|50", "XYF50A|XYF50CA|55.6|1|2")
    sets = {s.part: s.parameters for s in read_all("# XYF5.0A\n\n" + characteristics(*rows, header=header))}
    assert list(sets) == ["XYF5.0A", "XYF5.0CA", "XYF50A", "XYF50CA"]
    assert [(p.symbol, p.values, p.conditions) for p in sets["XYF50CA"]] == [
        ("VBR", (55.6, None, None), ("IT = 1 mA",)),
        ("IR", (None, None, 2e-6), ()),
    ]


def test_a_chart_fills_the_cells_that_refer_to_it():
    main = characteristics("Supply current|IDD|||1|3|uA", "Dropout|VD|IOUT=30mA|||E-1|mV")
    lines = (f"{volts}|{drop}|{drop * 2}" for volts, drop in (("1.2", 460), ("1.8", 150), ("2.5", 100), ("3.3", 75)))
    chart = table("Nominal voltage|E-1<br>Dropout Max (mV)|E-2<br>Short current Typ (mA)", *lines)
    sets = {s.part: s for s in read_all(TITLE + main + chart)}
    assert list(sets) == ["XY710-1.2", "XY710-1.8", "XY710-2.5", "XY710-3.3"]
    (row,) = (p for p in sets["XY710-1.8"].parameters if p.symbol == "VD")
    assert (row.max, row.conditions) == (0.15, ("IOUT=30mA",))


def test_a_programmable_range_is_not_a_parts_limits_and_delays_follow_their_option():
    options = table("Part|Overcharge voltage (mV)|Overcharge delay (s)", "XY100A|4250|1", "XY100B|4200|2")
    rows = (
        "Overcharge programmable threshold range|VOV||3000||4575|mV",
        "Overcharge detection accuracy|VA|TA = 25°C|-10||10|mV",
        "Overcharge delay|tOV|1 s delay option|0.8|1|1.4|s",
        "||2 s delay option|1.8|2|2.7|s",
    )
    _, second = read_all("# XY100 single-cell battery protection IC\n\n" + options + characteristics(*rows))
    assert second.get("overcharge_detect_voltage").values == (4.19, 4.2, 4.21)
    assert [p.values for p in second.parameters if p.symbol == "tOV"] == [(1.8, 2, 2.7)]


def test_limits_of_two_set_values():
    options = table("Part|Overcharge voltage VDET|Overcharge hysteresis VHC", "XY100A|4.25V|0.1V", "XY100B|4.3V|0.2V")
    rows = (
        "Overcharge voltage|VDET||VDET-0.02|VDET|VDET+0.02|V",
        "Overcharge release|VREL||VDET-1.3VHC|VDET-VHC|VDET-0.7VHC|V",
    )
    _, second = read_all("# XY100 single-cell battery protection IC\n\n" + options + characteristics(*rows))
    assert second.get("overcharge_release_voltage").values == (4.04, 4.1, 4.16)


def test_a_range_of_factory_settings_names_no_one_setting():
    options = table("Part|Overcharge voltage VOV|Overcharge delay", "XY100A|4.25V|1s", "XY100B|4.3V|2s")
    row = "Overcharge detection voltage|VOV|Factory configuration: 3.9V to 4.5V in 25mV steps|-10||10|mV"
    _, second = read_all("# XY100 single-cell battery protection IC\n\n" + options + characteristics(row))
    assert second.get("overcharge_detect_voltage").values == (4.29, 4.3, 4.31)


def test_a_row_for_an_option_that_no_table_assigns_is_in_doubt():
    rows = ("Recovery delay|tR|1 s option|0.8|1|1.4|s", "||9 s option|8|9|10|s")
    assert [set(doubts(p)) for p in read(TITLE + characteristics(*rows)).parameters] == [{"may_not_apply"}] * 2


def test_a_span_of_lettered_parts_holds_only_the_letters_between():
    text = "# XY100A, XY100B, XY100D, XY100G, XY100M rectifiers\n\n" + currents(
        ("XY100A to XY100D", 1), ("XY100B", 1), ("XY100G to XY100M", 2)
    )
    found = by_part(text)
    assert (found["XY100A"], found["XY100D"], found["XY100G"], found["XY100M"]) == ([1], [1], [2], [2])


def test_letters_stand_for_the_number_before_them():
    text = "# XY710A, XY710B\n\n" + currents(("XY710A to C", 1), ("XY710D and F", 2))
    assert by_part(text) == {"XY710A": [1], "XY710B": [1], "XY710C": [1], "XY710D": [2], "XY710F": [2]}


def test_the_only_ratings_are_lent_in_doubt_to_a_part_that_their_caption_leaves_out():
    ratings = characteristics("Input voltage|VIN|9|V", header="Parameter|Symbol|Value|Unit", title="XY710B ratings")
    text = TITLE + ratings.replace("ratings", "absolute maximum ratings") + currents(("XY710A", 1), ("XY710B", 2))
    found = {s.part: [doubts(p) for p in s.parameters if p.symbol == "VIN"] for s in read_all(text)}
    assert found == {"XY710A": [["may_not_apply"]], "XY710B": [[]]}


def test_a_part_that_a_breakdown_passes_over_gets_an_entry_without_values():
    rows = [f"Input voltage|VIN|XY710{grade}|||9|V" for grade in "ABC"]
    rows += ["Quiescent current|IQ|XY710A||1||A", "||XY710B and the next||2||A"]
    (entry,) = [p for p in read_all(TITLE + characteristics(*rows))[-1].parameters if p.symbol == "IQ"]
    assert (entry.values, set(doubts(entry))) == ((None, None, None), {"may_not_apply"})


def test_an_adjustable_part_stays_beside_the_fixed_ones():
    options = table("Part|VOUT (V)|VIN (V)", "XY710-AE|0.6~5|2~6", "XY710-BE|1.5|2~6", "XY710-CE|1.8|2~6")
    rows = ("Output voltage accuracy|VOUT||-2||2|%", "Quiescent current|IQ|||1||A")
    assert by_part(TITLE + options + characteristics(*rows)) == {f"XY710-{c}E": [1] for c in "ABC"}


def test_ratings_in_a_column_for_each_package_are_in_doubt_where_the_parts_package_is_unknown():
    header, title = "Parameter|Symbol|TO-220|SOT-223|Unit", "Absolute maximum ratings"
    ratings = characteristics("Power dissipation|PD|20|2|W", header=header, title=title)
    first, _ = read_all(TITLE + ratings + currents(("XY710A", 1), ("XY710B", 2)))
    assert {p.max: set(doubts(p)) for p in first.parameters if p.symbol == "PD"} == {
        20: {"may_not_apply"},
        2: {"may_not_apply"},
    }


def test_a_year_is_no_short_form_of_a_part():
    rows = ("Latch-up by the standard of March 2009|IL|||1||A", "Quiescent current|IQ|||2||A")
    assert by_part("# XY2011 regulator\n\n" + characteristics(*rows), "IL") == {"XY2011": [1]}


def test_a_regulator_takes_the_rating_for_the_voltage_that_its_own_table_gives():
    rated = ("Input voltage|VI|for VO = 5 V to 18 V|35|V", "Input voltage|VI|for VO = 24 V|40|V")
    text = "# XY7805, XY7824 linear regulators\n\n" + characteristics(
        *rated, header="Parameter|Symbol|Conditions|Value|Unit", title="Absolute maximum ratings"
    )
    for part, volts in (("XY7805", "4.8|5|5.2"), ("XY7824", "23|24|25")):
        rows = f"Output voltage|VO||{volts}|V", "Dropout voltage|VD|||2||V", "Ripple rejection|RR||60|||dB"
        text += characteristics(*rows, title=f"Electrical characteristics of {part}")
    ratings = {own.part: [p.max for p in own.parameters if p.symbol == "VI"] for own in read_all(text)}
    assert ratings == {"XY7805": [35], "XY7824": [40]}


def test_rows_for_fixed_and_for_adjustable_versions():
    rows = (
        "Output voltage|VOUT|XY117-3.3|3.2|3.3|3.4|V",
        "Reference voltage|VREF|XY117-ADJ|1.2|1.25|1.3|V",
        "Quiescent current|IQ|VEN = 0 V, for fixed output voltage||5|10|mA",
        "Quiescent current|IQ|VEN = 0 V, for adjustable output voltage||1|2|mA",
    )
    sets = read_all("# XY117 linear regulator\n\n" + characteristics(*rows))
    assert {own.part: [p.max for p in own.parameters if p.symbol == "IQ"] for own in sets} == {
        "XY117-3.3": [0.01],
        "XY117-ADJ": [0.002],
    }


def test_columns_under_bare_letters_make_no_parts():
    rows = "Power dissipation|PD|75|80|108|mW", "Forward current|IF|30|30|25|mA"
    text = characteristics(*rows, header="Parameter|Symbol|R|G|B|Unit", title="Absolute maximum ratings")
    assert [own.part for own in read_all("# XY5060 lamp\n\n" + text)] == ["XY5060"]
