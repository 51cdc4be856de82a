from dataclasses import replace

import pytest

from chipx.schema.derive import with_derived
from chipx.schema.packages import find_packages, same_package
from chipx.schema.units import format_limits, format_value
from support import entry

DETECT = entry("overcharge_detect_voltage", 4.25, 4.3, 4.35)


def test_people_see_engineering_units():
    assert [format_value(*pair) for pair in ((0.128, "s"), (3e5, "ohm"), (0.001, "A"), (0.5, "degC"), (0, "V"))] == [
        "128 ms", "300 kΩ", "1 mA", "0.5 °C", "0 V",
    ]  # fmt: skip
    assert format_limits((None, 2.8e-6, 6e-6), "A") == "- / 2.8 / 6 µA"


def test_a_release_follows_from_a_hysteresis_with_worst_case_limits():
    release = with_derived([DETECT, entry("overcharge_hysteresis_voltage", 0.15, 0.2, 0.25)])[-1]
    assert (release.key, release.values, release.origin) == ("overcharge_release_voltage", (4.0, 4.1, 4.2), "derived")


def test_a_hysteresis_follows_from_a_release():
    rows = [entry("overdischarge_detect_voltage", 2.3, 2.4, 2.5), entry("overdischarge_release_voltage", 2.9, 3, 3.1)]
    assert with_derived(rows)[-1].values == (0.4, 0.6, 0.8)


def test_no_limit_is_derived_from_a_typical_value_and_doubt_is_inherited():
    release = with_derived([replace(DETECT, needs_review=True), entry("overcharge_hysteresis_voltage", typ=0.1)])[-1]
    assert (release.values, release.needs_review) == ((None, 4.2, None), True)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("SOT23-6, SOT26 or sot-23-6L.", ["SOT-23-6"]),
        ("in SOT-23-6.", ["SOT-23-6"]),
        ("SOT235 封装", ["SOT-23-5"]),
        ("DFN2*2-6L, DFN2020-6", ["DFN2x2-6"]),
        ("6-pin WSON, WSON (6)", ["WSON-6"]),
        ("SOIC8 or SOP-8", ["SOP-8"]),
        ("-40 to125, a person, SC8205", []),
    ],
)
def test_package_names(text, names):
    assert find_packages(text) == names


def test_packages_are_the_same_unless_something_stated_differs():
    assert same_package("DFN1x1", "DFN1x1-4")
    assert not any(same_package(*pair) for pair in (("SOT-23", "SOT-23-5"), ("DFN1x1-4", "DFN2x2-4"), (None, None)))
