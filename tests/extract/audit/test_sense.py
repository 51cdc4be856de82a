import pytest

from chipx.extract.audit.sense import doubtful_name, nonsense, ratings_below_tests, spoilt_tolerance, without_limits
from chipx.extract.audit.twins import twins
from chipx.extract.audit.variants import mixed_variants
from chipx.extract.notation.vocabulary import load_vocabulary
from chipx.extract.parts.resolver import Resolver
from chipx.schema.evidence import Evidence
from chipx.schema.model import Expressions, Parameter, Scope, Section
from datasheets import characteristics, doubts, read


def entry(name="Level", unit="V", section=Section.ELECTRICAL, **fields):
    return Parameter(name=name, unit=unit, section=section, **fields)


@pytest.mark.parametrize(
    ("other", "count"),
    [
        (entry(typ=2.0), 2),
        (entry(typ=1.0), 0),
        (entry(typ=2.0, conditions=("VDD = 5 V",)), 0),
        (entry(typ=2.0, group="Channel B"), 0),
        (entry(typ=2.0, section=Section.RECOMMENDED), 0),
    ],
)
def test_twins_differ_in_their_values_alone(other, count):
    assert len(list(twins([entry(typ=1.0), other], Resolver(["XY100"], load_vocabulary())))) == count


def test_twins_are_flagged_in_a_set_without_a_class():
    found = read("# XY100 tone decoder\n\n" + characteristics("Level|VL|||1.5||V", "Level|VL|||2.5||V"))
    assert (found.device_class, [doubts(p) for p in found.parameters]) == (None, [["twin"], ["twin"]])
    assert "2.5" in found.parameters[0].doubts[0].message


@pytest.mark.parametrize(
    ("row", "codes"),
    [
        (entry("Supply current", "A", typ=5e6), ["implausible"]),
        (entry("Delay", "s", typ=2e9), ["implausible"]),
        (entry("Fall time", "s", typ=0.5), ["implausible"]),
        (entry("Fall time", "s", typ=5e-7), []),
        (entry("Charge timeout", "s", typ=18000.0), []),
        (entry("Input voltage", "A", typ=3.0), ["unit_mismatch"]),
        (entry("Overcurrent detection current", "V", symbol="VOC", typ=0.1), []),
        (entry("Dissipation", "W W/C", max=2.0), ["unit_mismatch"]),
        (entry("Isolation", "ohm", typ=10.0, evidence=Evidence(cells=("10^{12}",))), ["ambiguous"]),
        (entry("Reset time", "s", expressions=Expressions(typ="Above 50us")), ["unreadable"]),
        (entry("High level", expressions=Expressions(min="0.7*VDD")), []),
        (entry("Reverse leakage", "A", Section.ABSOLUTE_MAXIMUM, max=5e-6), ["ambiguous"]),
        (entry("Isolation resistance", "ohm", min=5e10), []),
        (entry("Input current", "μÀ", max=1.0), ["unreadable"]),
        (entry("210°C", "degC", max=180.0), ["ambiguous"]),
        (entry("", typ=1.0), ["ambiguous"]),
    ],
)
def test_what_no_engineer_would_believe(row, codes):
    assert [doubt.code.value for doubt in nonsense(row, load_vocabulary())] == codes


@pytest.mark.parametrize(("volts", "count"), [(30, 0), (600, 2)])
def test_a_rating_is_not_below_the_voltage_that_it_is_tested_at(volts, count):
    rating = entry(section=Section.ABSOLUTE_MAXIMUM, symbol="VDSS", max=30.0)
    leakage = entry("Leakage", "A", max=1e-6, conditions=(f"VDS = {volts} V, VGS = 0 V",))
    assert len(list(ratings_below_tests([rating, leakage]))) == count


def test_a_package_or_a_document_is_no_part():
    assert [bool(doubtful_name(part)) for part in ("SOT-23", "DS30123", "XY100", "DS1307")] == [1, 1, 0, 0]


def output(volts, condition, **fields):
    return entry("Output voltage", min=0.98 * volts, max=1.02 * volts, conditions=(condition,), **fields)


@pytest.mark.parametrize(
    ("rows", "count"),
    [
        ([output(1.8, "VIN = 3 V"), output(3.3, "VIN = 5 V")], 2),
        ([output(1.8, "SEL = 0"), output(3.3, "SEL = 1")], 0),
        ([output(3.3, "VIN = 5 V"), output(3.28, "VIN = 9 V")], 0),
        ([output(1.8, "VIN = 3 V", scope=Scope(parts=("XY100",))), output(3.3, "VIN = 5 V")], 0),
        ([entry(typ=1.0, conditions=("A grade",)), entry(typ=2.0, conditions=("B grade",))], 2),
        ([entry(typ=1.0, conditions=("SOT-23",)), entry(typ=2.0, conditions=("TO-252",))], 2),
        ([entry(typ=1.0, conditions=("rising",)), entry(typ=2.0, conditions=("falling",))], 0),
    ],
)
def test_rows_that_cannot_all_be_one_parts(rows, count):
    assert len(list(mixed_variants(rows, load_vocabulary()))) == count


def test_a_set_value_is_in_doubt_where_its_tolerance_was_not_read_in_full():
    spoilt = entry("Detection voltage accuracy", max=0.025, evidence=Evidence(page=4))
    lone = entry(key="overcharge_detect_voltage", typ=4.3, evidence=Evidence(page=2, cells=("4.30",)))
    place = spoilt_tolerance([], [entry("Supply current"), spoilt], load_vocabulary())
    ((doubted, doubt),) = without_limits([lone, entry(typ=1.0)], place)
    assert doubted is lone and "page 4" in doubt.message
