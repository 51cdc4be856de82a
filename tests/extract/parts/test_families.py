import pytest

from datasheets import ANCHOR, OPENING, characteristics, doubts, read, read_all, table

OPTIONS = table(
    "Part number|Overcharge voltage VCU|Overcharge release VCL|Overcurrent VDIP (mV)|Delay code|0V charging|Power-down",
    "XY100-AA|4.280 V|4.080 V|80|1|Available|Yes",
    "XY100-AB|4.400 V|4.400 V|200|2|Unavailable|No",
    "XY100-AC|4.350 V|4.150 V|150|1|Ask|Ask",
)
CODES = table("Delay code|Overcharge delay tCU", "1|1.2 s", "2|250 ms")
RELATIVE = "Overcharge voltage|VCU||VCU-0.025|VCU|VCU+0.025|V"


def family(*rows, extra=""):
    return {s.part[-2:]: s for s in read_all(OPENING + OPTIONS + CODES + characteristics(*rows) + extra)}


def values(sets, key):
    return {name: [p.values for p in s.parameters if p.key == key] for name, s in sets.items()}


@pytest.mark.parametrize(
    "limits",
    [
        "VCU-0.022|VCU|VCU+0.022|V",
        "Vcu_set -22|Vcu_set|Vcu_set +22|mV",
        "VCU(S)-22mV|VCU(S)|VCU(S)+22mV|V",
        "VCU×0.995|VCU|VCU×1.005|V",
        "0.995*VCU|VCU|1.005*VCU|V",
        "VCU*99.5%|VCU|VCU*100.5%|V",
        "-0.5%||+0.5%|V",
        "-22||22|mV",
        "-0.022|VCU|+0.022|V",
        "|VCU±0.022||V",
        "VCU-0.022|4.2~4.5|VCU+0.022|V",
    ],
)
def test_relative_limits_become_absolute(limits):
    row = family(f"Overcharge voltage|VCU||{limits}")["AB"].get("overcharge_detect_voltage")
    assert (row.values, row.origin, doubts(row)) == ((4.378, 4.4, 4.422), "table", [])


def test_a_delay_comes_through_its_code_with_evidence_for_every_place():
    sets = family(RELATIVE, "Overcharge delay|tCU||tCU×0.8|tCU|tCU×1.2|ms")
    assert values(sets, "overcharge_delay")["AB"] == [(0.2, 0.25, 0.3)]
    row = sets["AA"].get("overcharge_delay")
    assert row.values == (0.96, 1.2, 1.44)
    assert [e.cells for e in row.supporting] == [("1",), ("1.2 s",)]


def test_bands_are_chosen_by_their_inequalities():
    sets = family(
        RELATIVE,
        "Overcharge release|VCL|VCL ≠ VCU|VCL-0.05|VCL|VCL+0.05|V",
        "||VCL = VCU|VCL-0.02|VCL|VCL+0.02|V",
        "Overcurrent|VDIP|VDIP < 100mV|VDIP-5|VDIP|VDIP+5|mV",
        "||0.1V ≤ VDIP ≤ 0.15V|VDIP-10|VDIP|VDIP+10|mV",
        "||VDIP > 0.15V|VDIP-20|VDIP|VDIP+20|mV",
    )
    assert values(sets, "overcharge_release_voltage")["AA"] == [(4.03, 4.08, 4.13)]
    assert values(sets, "overcharge_release_voltage")["AB"] == [(4.38, 4.4, 4.42)]
    assert values(sets, "discharge_overcurrent_voltage") == {
        "AA": [(0.075, 0.08, 0.085)],
        "AB": [(0.18, 0.2, 0.22)],
        "AC": [(0.14, 0.15, 0.16)],
    }


def test_rows_for_functions_that_a_part_lacks_are_left_out_or_flagged():
    sets = family(
        RELATIVE,
        "0V charger voltage|V0CH||1.2|||V",
        "0V inhibit voltage|V0IN||||0.5|V",
        "Power-down current|IPD|with power-down|||0.1|uA",
        "Current consumption in overdischarge|IOD|without power-down|||3|uA",
    )
    kept = {
        name: [(p.symbol, p.needs_review) for p in s.parameters[1:] if p.symbol in ("V0CH", "V0IN", "IPD", "IOD")]
        for name, s in sets.items()
    }
    assert kept["AA"] == [("V0CH", False), ("IPD", False)]
    assert kept["AB"] == [("V0IN", False), ("IOD", False)]
    assert kept["AC"] == [("V0CH", True), ("V0IN", True), ("IPD", True), ("IOD", True)]
    assert "2" in sets["AA"].notes[0]


@pytest.mark.parametrize("captions", [("(1) XY100-AA, XY100-AC", "(2) XY100-AB"), ("Delay code 1", "Delay code 2")])
def test_a_table_for_some_parts_only(captions):
    rows = (
        ("Overcharge delay|tCU||1|1.2|1.4|s", "Pulse|tP|||1||ms"),
        ("Overcharge delay|tCU||0.2|0.25|0.3|s", "Pulse|tP|||2||ms"),
    )
    header = "Parameter|Symbol|Conditions|Min|Typ|Max|Unit"
    sets = family(
        RELATIVE, extra="".join(f"{c}\n\n{table(header, *own)}" for c, own in zip(captions, rows, strict=True))
    )
    assert values(sets, "overcharge_delay") == {"AA": [(1, 1.2, 1.4)], "AB": [(0.2, 0.25, 0.3)], "AC": [(1, 1.2, 1.4)]}
    assert [p.typ for p in sets["AB"].parameters if p.symbol == "tP"] == [0.002]


def test_limits_around_another_parts_value_are_not_borrowed():
    sets = family("Overcharge voltage|VCU||4.255|4.28|4.305|V", "Overcharge release|VCL||4.03|4.08|4.13|V")
    assert sets["AA"].get("overcharge_detect_voltage").values == (4.255, 4.28, 4.305)
    other = sets["AB"].get("overcharge_detect_voltage")
    assert (other.values, doubts(other)) == ((None, 4.4, None), ["may_not_apply"])


def test_without_a_set_value_a_tolerance_is_never_a_limit():
    row = read(OPENING + characteristics("Overcharge voltage|VCU||-25||25|mV")).parameters[0]
    assert (row.values, doubts(row)) == ((None, None, None), ["unreadable"])


def test_parts_told_apart_by_condition():
    rows = ("Discharge overcurrent|IOD|XY100||1||A", "||XY100S||0.6||A")
    sets = read_all(OPENING + characteristics(ANCHOR, *rows))
    assert {s.part: [p.typ for p in s.parameters] for s in sets} == {"XY100": [4.3, 1], "XY100S": [4.3, 0.6]}
    assert sets[0].source.parts == ("XY100", "XY100S")


def test_a_row_that_names_one_part_overrules_the_general_row():
    rows = ("Discharge overcurrent|IOD|||1||A", "||XY100S||0.6||A")
    sets = read_all(OPENING + characteristics(ANCHOR, *rows))
    assert {s.part: [p.typ for p in s.parameters] for s in sets} == {"XY100": [4.3, 1], "XY100S": [4.3, 0.6]}


def test_the_makers_other_parts_do_not_get_this_ones_limits():
    others = table("Part|Overcharge VCU|Overdischarge VDL", "XY100|4.30 V|2.5 V", "XY200|4.40 V|2.8 V")
    assert read(OPENING + others + characteristics(ANCHOR, "Overdischarge|VDL||2.4|2.5|2.6|V")).part == "XY100"


def test_one_value_column_for_each_part():
    header = "Rating|Symbol|XY546|XY547/548|Unit"
    sets = read_all(characteristics("Collector voltage|VCEO|65|45|V", header=header, title="Maximum ratings"))
    assert {s.part: s.parameters[0].max for s in sets} == {"XY546": 65, "XY547": 45, "XY548": 45}


def test_options_named_by_suffix_or_set_across_the_top():
    by_suffix = table("Model|Overcharge VCU|Overdischarge VDL", "XY100-AA|4.28 V|2.4 V", "-AB|4.40 V|2.8 V")
    across = table("Model|XY100-AA|XY100-AB", "Overcharge VCU|4.28 V|4.40 V", "Overdischarge VDL|2.4 V|2.8 V")
    by_code = table("Product code|Overcharge VCU|Overdischarge VDL", "AA|4.28 V|2.4 V", "AB|4.40 V|2.8 V")
    for options in (by_suffix, across, by_code):
        sets = read_all(OPENING + options + characteristics(RELATIVE))
        assert {s.part: s.parameters[0].typ for s in sets} == {"XY100-AA": 4.28, "XY100-AB": 4.4}
