"""What the form offers and accepts, held against what Python makes of the saved file."""

import json
from dataclasses import replace

import pytest

from chipx.export.proof.prefill import prefill
from chipx.parameters.corrections.apply import apply_entry
from chipx.parameters.corrections.entries import ValueEntry
from chipx.parameters.corrections.review import review
from chipx.schema import Package, Parameter
from chipx.schema.model import Doubt, DoubtCode, Origin, Section
from proofing import DOUBTED, at, press, saved
from support import package, protector


@pytest.mark.parametrize(
    ("line", "fields"),
    [
        ("Series resistor | 100Ω | 100Ω | 200Ω", "Series resistor||Ω|100|100|200"),
        ("100Ω | 100Ω | 200Ω", "||Ω|100|100|200"),
        ("Series resistor 100 Ω 100 Ω 200 Ω", "Series resistor||Ω|100|100|200"),
        ("R1 | 470Ω | 1kΩ | 1.5 kΩ | on VDD", "R1 on VDD||Ω|470|1000|1500"),
        ("Filter | 22nF | 100nF", "Filter||nF"),
        ("Sleep current | 25℃ | — | 0.10 | 0.3 | µA", "Sleep current|25℃|µA||0.10|0.3"),
        ("Dropout | 5V | 1 | 2 | V", "Dropout|5V|V"),
        ("Offset | −3mV | - | 3mV | VDD=5V", "Offset|VDD=5V|mV|-3||3"),
        ("Sleep current VDD = 2 V 0.05 0.1 0.3 µA", "Sleep current|VDD=2 V|µA|0.05|0.1|0.3"),
        ("Output | 5 | V | 25℃", "Output|25℃|V"),
        ("Gain | 1 | 2 | 3", "Gain|||1|2|3"),
    ],
)
def test_a_left_overs_values_are_never_its_conditions(line, fields):
    assert "|".join(prefill(line).values()) == fields


def with_left_over(part, text):
    return protector(fields={"source": replace(part.source, unread=(replace(part.source.unread[0], text=text),))})


def added(page, folder, before):
    (row,) = (row for row in saved(page, folder).apply(before).parameters if row.origin is Origin.OVERRIDE)
    return row.conditions, row.values, row.unit


def test_values_that_carry_their_unit_are_added_as_offered(opened, part, tmp_path):
    before = with_left_over(part, "Series resistor | 100Ω | 100Ω | 200Ω")
    page = opened(before)
    press(page, "Enter")
    assert added(page, tmp_path, before) == ((), (100, 100, 200), "ohm")


def test_each_line_of_a_left_over_keeps_its_typing(opened, part):
    page = opened(with_left_over(part, "Rise 1 2 3 ms\nFall 4 5 6 ms"))
    page.fill("[name=label]", "Rise time")
    page.select_option("[name=printed]", "1")
    assert page.input_value("[name=label]") == "Fall"
    press(page, "Escape")
    assert page.input_value("[name=label]") == "Rise time"


@pytest.mark.parametrize(("unit", "words", "base"), [("mV", "another quantity", "V"), ("", "Give the unit", None)])
def test_an_added_row_takes_another_quantity_or_none_only_when_vouched_for(opened, part, tmp_path, unit, words, base):
    before = with_left_over(part, "Sleep current 1 2 3 µA")
    page = opened(before)
    page.fill("[name=unit]", unit)
    press(page, "Enter")
    assert words in page.inner_text("#check") and page.inner_text("#remaining").startswith("1 doubt remains")
    page.check("[name=sure]")
    press(page, "Enter")
    assert added(page, tmp_path, before)[2] == base


def one_row(unit, doubt=DoubtCode.LOW_CONFIDENCE):
    fields = {"needs_review": True, "doubts": (Doubt(doubt, "look"),), "evidence": at(100)}
    return protector(extra=[Parameter(section=Section.ELECTRICAL, name="Ripple", typ=2.0, unit=unit, **fields)])


@pytest.mark.parametrize(
    ("before", "unit", "key", "words"),
    [
        (one_row("V"), "mA", "", "another quantity"),
        (one_row("V"), "MV", "", "not a unit"),
        (one_row("V"), "", "", "Give the unit"),
        (one_row("V/√Hz"), "", "", "Give the unit"),
        (one_row(None, DoubtCode.UNIT_MISSING), "", "", "Give the unit"),
        (one_row(None), "V", "current_gain", "bare number"),
    ],
)
def test_a_row_takes_no_unit_of_another_quantity_nor_none(opened, before, unit, key, words):
    page = opened(before)
    page.select_option("[name=key]", key)
    page.fill("[name=unit]", unit)
    press(page, "Enter")
    assert words in page.inner_text("#check") and page.inner_text("#remaining").startswith("1 doubt remains")


@pytest.mark.parametrize(
    ("read", "typed", "key", "value"),
    [
        ("V", {"typ": "＋.5", "unit": "毫伏"}, "", (0.0005, "V")),
        ("V", {"typ": "−5."}, "", (-5, "V")),
        ("V", {"typ": "2E-1"}, "", (0.2, "V")),
        ("s", {"unit": "mS"}, "", (0.002, "s")),
        ("S", {}, "overcharge_delay", (2, "s")),
        ("degC", {"typ": "85", "unit": "C"}, "", (85, "degC")),
        ("degC/√W", {"typ": "3"}, "", (3, "degC/√W")),
        (None, {"unit": "mS"}, "", (0.002, "S")),
        (None, {"typ": "3"}, "", (3, None)),
        (None, {"unit": "kΩ"}, "", (2000, "ohm")),
    ],
)
def test_what_the_form_accepts_means_the_same_to_python(opened, tmp_path, read, typed, key, value):
    page = opened(before := one_row(read))
    for name, text in typed.items():
        page.fill(f"[name={name}]", text)
    page.select_option("[name=key]", key)
    page.click("#accept")
    assert added(page, tmp_path, before)[1:] == ((None, value[0], None), value[1])


def test_so_does_a_printed_prefix_that_nobody_would_type(opened, tmp_path):
    before = one_row("Hz")
    before = replace(before, parameters=(replace(before.parameters[-1], typ=0.002),))
    page = opened(before)
    assert page.input_value("[name=unit]") == "mHz"
    page.fill("[name=typ]", "3")
    press(page, "Enter")
    assert added(page, tmp_path, before)[1:] == ((None, 0.003, None), "Hz")


def test_so_does_every_spelling_of_a_unit(opened):
    before = protector()
    for base, power, spelling in json.loads(opened(before).text_content("#data"))["units"].values():
        entry = ValueEntry(part=before.part, revision="A", name="Ripple", add=True, typ=f"2 {spelling}")
        (row,) = (row for row in apply_entry(before, entry).parameters if row.name == "Ripple")
        assert (row.typ, row.unit) == (pytest.approx(2 * 10.0**power, abs=0), base), spelling


@pytest.mark.parametrize("name", ["SOT-23-6", None])
def test_a_renamed_pinout_takes_the_place_of_the_doubted_one(opened, tmp_path, name):
    before = protector(fields={"packages": (replace(package(name), **DOUBTED),)})
    page = opened(before)
    page.fill("[name=package]", "DFN-6")
    page.fill("[name=name6]", "EP")
    page.select_option("[name=role6]", "ground")
    page.click("#accept")
    after = saved(page, tmp_path).apply(before)
    assert (page.inner_text("#remaining"), review(after)) == ("No doubts remain", [])
    assert [(one.name, len(one.pins)) for one in after.packages] == [("DFN-6", 7)]


def test_renaming_one_of_two_pinouts_leaves_the_other_in_doubt(opened, tmp_path):
    rivals = tuple(replace(package(pins=pins), **DOUBTED) for pins in ("VM VDD VSS", "VSS VDD VM"))
    before = protector(fields={"packages": rivals})
    page = opened(before)
    press(page, "n", "e", *"SOT-89", "Enter")
    after = saved(page, tmp_path).apply(before)
    assert page.inner_text("#remaining") == "1 doubt remains"
    assert [(p.name, p.pins, p.needs_review) for p in after.packages] == [
        ("SOT-23-6", rivals[0].pins, True),
        ("SOT-89", rivals[1].pins, False),
    ]


def test_renaming_a_package_without_pins_settles_it(opened, tmp_path):
    before = protector(fields={"packages": (Package("SOT-23"),)})
    page = opened(before)
    press(page, "e", *"SOD-123", "Tab", "Tab", "A", "Tab", *"anode")
    page.click("#accept")
    after = saved(page, tmp_path).apply(before)
    assert ([one.name for one in after.packages], review(after)) == (["SOD-123"], [])
