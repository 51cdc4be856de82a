from dataclasses import replace

import pytest

from chipx.parameters.corrections.apply import apply
from chipx.parameters.corrections.entries import parse
from chipx.schema import ChipxError, Evidence, Package, Parameter
from chipx.schema.derive import with_derived
from chipx.schema.model import Doubt, DoubtCode, Expressions, Origin, Printed, Section, Waiver
from chipx.schema.storage import dumps, loads
from support import entry, package, protector

DOUBTED = {"needs_review": True, "doubts": (Doubt(DoubtCode.LOW_CONFIDENCE, "blurred"),)}
DELAY = 'key = "overcharge_delay"\n'


def part(*extra, name="XY100A", source=None, fields=None, **limits):
    made = protector(name, extra, fields, **limits)
    source = replace(made.source, **({"sha256": "ab" * 32, "revision": "B"} | (source or {})))
    return replace(made, parameters=with_derived(made.parameters), source=source)


def row(symbol="VX", values=(1.0, 2.0, 3.0), **fields):
    defaults = {"section": Section.ELECTRICAL, "name": "", "unit": "V"}
    return Parameter(symbol=symbol, min=values[0], typ=values[1], max=values[2], **(defaults | fields))


def outcome(parameter_set, *bodies, kind="value", tie='part = "XY100A"\nsha256 = "abababab"'):
    text = "".join(f"[[{kind}]]\n{tie}\n{body}\n" for body in bodies)
    return apply(parameter_set, parse(text, "c.toml"))


def corrected(*arguments, **options):
    result = outcome(*arguments, **options).parameter_set
    assert loads(dumps(result)) == result
    return result


def flagged_delay(*values, **options):
    return part(entry("overcharge_delay", *values, **DOUBTED), overcharge_delay=None, **options)


def test_a_correction_keeps_what_was_printed_and_where():
    before = flagged_delay(0.08, 1.28, 0.2)
    delay = corrected(before, DELAY + 'typ = "128 ms"\nreason = "a lost point"').get("overcharge_delay")
    assert delay.values == (0.08, 0.128, 0.2)
    assert (delay.origin, delay.needs_review, delay.doubts) == (Origin.OVERRIDE, False, ())
    assert delay.printed == Printed(0.08, 1.28, 0.2, "s")
    assert delay.evidence == before.get("overcharge_delay").evidence
    assert delay.notes == ("corrected: a lost point",)


def test_the_later_entry_wins_and_applying_twice_changes_nothing():
    bodies = (DELAY + 'typ = "1.1 s"', DELAY + 'typ = "1.2 s"\nmax = "-"')
    once = corrected(part(), *bodies)
    assert once.get("overcharge_delay").values == (0.7, 1.2, None)
    assert once.get("overcharge_delay").printed == Printed(0.7, 1.0, 1.3, "s")
    assert corrected(once, *bodies) == once


@pytest.mark.parametrize("typed", ['"900ms"', '"900 mS"', '"0.9 s"', '"900 毫秒"', '900\nunit = "ms"', '"9e5 µs"'])
def test_ways_to_type_a_value(typed):
    assert corrected(part(), f"{DELAY}typ = {typed}").get("overcharge_delay").typ == 0.9


def test_confirming_clears_the_flag_and_those_that_followed_from_it():
    before = part(entry("overcharge_release_voltage", 4.0, 4.1, 4.2, **DOUBTED), overcharge_release_voltage=None)
    assert before.get("overcharge_hysteresis_voltage").needs_review
    after = corrected(before, 'key = "overcharge_release_voltage"\nconfirm = true')
    assert after.get("overcharge_release_voltage").values == (4.0, 4.1, 4.2)
    assert not any(p.needs_review for p in after.parameters)


@pytest.mark.parametrize("change", ["confirm = true", 'typ = "100 ms"'])
def test_a_number_that_nobody_has_seen_is_not_vouched_for(change):
    body = f'{DELAY}was = {{min = 0.08, typ = 0.128, max = 0.2, unit = "s"}}\n{change}'
    assert not corrected(flagged_delay(0.08, 0.128, 0.2), body).get("overcharge_delay").needs_review
    drifted = corrected(flagged_delay(0.08, 0.128, 2.0), body).get("overcharge_delay")
    assert drifted.needs_review and "max changed" in drifted.doubts[0].message


def test_derived_values_and_formula_rows_follow_a_corrected_input():
    triple = entry(
        "short_circuit_current", typ=9.0, expressions=Expressions(typ="3*IOD"),
        derived_from=("discharge_overcurrent_current",),
    )  # fmt: skip
    before = part(entry("discharge_overcurrent_current", typ=3.0, symbol="IOD"), triple)
    after = corrected(before, 'key = "overcharge_detect_voltage"\ntyp = "4.3 V"', 'symbol = "IOD"\ntyp = "3.5 A"')
    assert after.get("overcharge_hysteresis_voltage").typ == 0.22
    assert after.get("short_circuit_current").typ == 10.5


def test_a_derived_value_fixed_by_hand_is_flagged_when_its_input_changes():
    fixed = 'key = "overcharge_hysteresis_voltage"\ntyp = "0.21 V"'
    after = corrected(part(), fixed, 'key = "overcharge_detect_voltage"\ntyp = "4.3 V"')
    assert after.get("overcharge_hysteresis_voltage").needs_review


def test_a_row_given_a_key_comes_first_and_keeps_its_flag():
    before = part(row("VDET", (4.2, 4.25, 4.3), **DOUBTED))
    first = corrected(before, 'symbol = "VDET"\nset_key = "overcharge_detect_voltage"').get("overcharge_detect_voltage")
    assert (first.symbol, first.origin, first.needs_review) == ("VDET", Origin.OVERRIDE, True)


def test_a_wrong_key_can_be_taken_away_without_losing_the_row():
    after = corrected(part(), DELAY + 'set_key = "none"')
    assert after.get("overcharge_delay") is None
    assert len(after.parameters) == len(part().parameters)


def test_a_row_is_found_after_rows_move_and_conditions_are_reworded():
    body = 'symbol = "VX"\nconditions = ["Ta=85C"]\nwas = {min = 4, typ = 5, max = 6, unit = "V"}\ntyp = "5.5 V"'
    cold, hot = row(conditions=("Ta=25C",)), row(values=(4.0, 5.0, 6.0), conditions=("Ta = 85C",))
    for rows in ((cold, hot), (hot, cold), (cold, replace(hot, conditions=("85 degC",)))):
        assert {p.typ for p in corrected(part(*rows), body).parameters if p.symbol == "VX"} == {2.0, 5.5}


def test_a_typed_bound_replaces_its_formula_only():
    before = part(row(values=(None, None, None), expressions=Expressions(min="VSS-0.3", max="VDD+0.3")))
    after = next(p for p in corrected(before, 'symbol = "VX"\nmin = "−0.3 V"').parameters if p.symbol == "VX")
    assert (after.min, after.expressions) == (-0.3, Expressions(max="VDD+0.3"))


def test_an_added_row_is_not_doubled_once_the_extractor_finds_it():
    body = DELAY + 'add = true\npage = 4\ntyp = "1.1 s"'
    added = corrected(part(overcharge_delay=None), body).get("overcharge_delay")
    assert (added.values, added.evidence, added.origin) == ((None, 1.1, None), Evidence(page=4), Origin.OVERRIDE)
    found = [p for p in corrected(part(), body).parameters if p.key == "overcharge_delay"]
    assert [(p.typ, p.needs_review) for p in found] == [(1.1, True)]


def test_a_pinout_fills_the_package_however_it_is_spelt():
    body = 'package = "sot26"\npins = [{number = 1, name = "DO", role = "discharge_gate"}]'
    after = corrected(part(fields={"packages": (Package("SOP-8"), Package("SOT-23-6"))}), body, kind="pinout")
    assert after.packages == (Package("SOP-8"), replace(package(pins="DO"), origin=Origin.OVERRIDE))


def test_a_waiver_goes_into_the_set():
    after = corrected(part(), 'code = "some_rule"\nsubject = "tCU"\nreason = "asked"', kind="waiver")
    assert after.waivers == (Waiver(code="some_rule", subject="tCU", reason="asked"),)


@pytest.mark.parametrize("tie", ['sha256 = "cdcdcdcd"', 'revision = "A"', 'revision = "B"\nsha256 = "cdcdcdcd"'])
def test_an_entry_for_another_revision_is_reported_and_not_applied(tie):
    result = outcome(part(), DELAY + 'typ = "1.1 s"', tie=f'part = "XY100A"\n{tie}')
    assert result.parameter_set == part() and result.files == ()
    (message,) = result.held_back
    assert message.startswith("c.toml line 1: ") and "not applied" in message and "revision B" in message


def test_the_report_ends_once_the_entry_is_made_again_for_this_revision():
    bodies = (f'revision = "{revision}"\n{DELAY}typ = "{typ} s"' for revision, typ in (("b", 1.2), ("A", 1.1)))
    result = outcome(part(), *bodies, tie='part = "XY100A"')
    assert (result.parameter_set.get("overcharge_delay").typ, result.held_back) == (1.2, ())


def test_another_makers_part_of_that_number_is_left_alone():
    other = part(fields={"manufacturer": "Bolt"})
    result = outcome(other, DELAY + 'typ = "1.1 s"', tie='part = "XY100A"\nmanufacturer = "Acme"\nrevision = "B"')
    assert (result.parameter_set, result.held_back) == (other, ())


def test_a_misspelt_part_is_reported():
    result = outcome(part(), DELAY + "confirm = true", tie='part = "XY10A"\nsha256 = "abababab"')
    assert "has no part XY10A" in result.held_back[0]


@pytest.mark.parametrize(("family", "typ", "expected"), [("true", 1.0, 1.1), ("true", 0.9, 0.9), ("false", 1.0, 1.0)])
def test_a_family_entry_reaches_only_the_parts_that_read_the_same(family, typ, expected):
    sibling = part(name="XY100B", source={"parts": ("XY100A", "XY100B")}, overcharge_delay=(0.7, typ, 1.3))
    body = f'{DELAY}family = {family}\nwas = {{min = 0.7, typ = 1, max = 1.3, unit = "s"}}\ntyp = "1.1 s"'
    result = outcome(sibling, body)
    assert (result.parameter_set.get("overcharge_delay").typ, result.held_back) == (expected, ())


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (DELAY + "typ = 900", "needs its unit"),
        (DELAY + 'typ = "1,200 s"', "thousands or decimals"),
        (DELAY + "typ = nan", "is not a value"),
        (DELAY + 'typ = "0.9-1.1 s"', "is not a value"),
        (DELAY + 'typ = "1 V"', "give min and max too"),
        (DELAY + 'min = "1 V"\ntyp = "2 V"\nmax = "3 V"', "is in s, not V"),
        (DELAY + 'min = "1 V"\ntyp = "1 s"', "one kind of unit"),
        (DELAY + 'typ = "900 s"', "out of order"),
        (DELAY + 'tpy = "1 s"', "unknown field tpy; did you mean typ"),
        (DELAY, "changes nothing"),
        (DELAY + 'family = true\ntyp = "1 s"', "needs `was`"),
        (DELAY + 'set_key = "overcharge_dealy"', "did you mean overcharge_delay"),
        (DELAY + 'section = "electric"\nconfirm = true', "section: must be one of electrical"),
        ('key = "overcharge_hysteresis_voltage"\nconfirm = true', "is worked out from"),
        ('symbol = "VY"\nconfirm = true', "no row fits VY"),
        ('symbol = "VX"\nconfirm = true', "fits 2 rows"),
        ("confirm = true", "name the row"),
    ],
)
def test_a_mistake_names_its_entrys_line(body, words):
    with pytest.raises(ChipxError, match=r"^c\.toml line 6: ") as caught:
        outcome(part(row(), row(conditions=("hot",))), DELAY + "confirm = true", body)
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("version = 2", "newer chipx"),
        ("\n\n[[value]\n", "line 3"),
        ("[value]\npart = 'A'", r"starts with \[\[value"),
        ("value = [{part = 'A', key = 'a', confirm = true}]", "value entry 1: give the datasheet's sha256"),
        ("[[waiver]]\npart = 'A'\nrevision = 'B'\ncode = 'a'", "needs a reason"),
        ("[[waiver]]\npart = 'A'\nrevision = 1.0\ncode = 'a'", "revision: must be text in quotes"),
        ("[[pinout]]\npart='A'\nrevision='B'\npackage='P'\npins=[{number=1, name='A', role='vdd'}]", "one of supply"),
    ],
)
def test_a_faulty_file_is_refused(text, words):
    with pytest.raises(ChipxError, match=words):
        parse(text, "c.toml")
