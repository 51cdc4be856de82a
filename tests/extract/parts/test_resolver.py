"""One label, and the parts that it is for."""

import pytest

from chipx.extract.notation.vocabulary import load_vocabulary
from chipx.extract.parts.resolver import ALL, Resolver
from chipx.extract.values.statements import Place

PARTS = ["XY193", "XY393", "XY393B", "XY903", "XY903B"]


def answer(text, place=Place.ROW, parts=PARTS):
    reach = Resolver(parts, load_vocabulary()).resolve(text, place)
    return "all" if reach is ALL else f"unknown {reach.unknown}" if reach.unknown else " ".join(sorted(reach.parts))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("XY393", "XY393 XY393B"),
        ("XY193/393B", "XY193 XY393B"),
        ("XYx93B", "XY393B"),
        ("XY193 thru XY393", "XY193 XY393 XY393B"),
        ("XY193...XY393", "XY193 XY393 XY393B"),
        ("XY193AI", "XY193"),
        ("B versions only", "XY393B XY903B"),
        ("仅限 B 版本", "XY393B XY903B"),
        ("Type B", "XY393B XY903B"),
        ("XY193~XY393 suffix B", "XY393B"),
        ("non-B versions", "XY193 XY393 XY903"),
        ("非 B 版本", "XY193 XY393 XY903"),
        ("XY393 (without suffix B)", "XY393"),
        ("except XY393", "XY193 XY903 XY903B"),
        ("VDD = 5 V, XY393 除外", "XY193 XY903 XY903B"),
        ("除 XY393 外", "XY193 XY903 XY903B"),
        ("I = 1 mA (XY193)", "XY193"),
    ],
)
def test_some_parts(text, expected):
    assert answer(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        *("V = 30 V (XY193: 26 V)", "V = 30 V; XY193: V = 26 V", "V = 30 V, 26 V for XY193", "OUT15 = off"),
        *("All inputs except CLK", "USB Type-B cable", "解除电压", "t = toff", "P suffix package", "N/A", "2 MHZ"),
    ],
)
def test_all_parts(text):
    assert answer(text) == "all"


@pytest.mark.parametrize(
    ("text", "called"),
    [
        ("Grade C", "grade C"),
        ("XY195", "XY195"),
        ("ZK700 only", "ZK700"),
        ("193Z", "193Z"),
        ("non-C versions", "all but grade C"),
    ],
)
def test_unknown(text, called):
    assert answer(text) == f"unknown {called}"


@pytest.mark.parametrize(
    ("place", "text", "expected"),
    [
        (Place.NOTE, "Applies to XY193 only. It is tested by sample.", "XY193"),
        (Place.NOTE, "Not available on the XY903.", "XY193 XY393 XY393B"),
        (Place.NOTE, "The XY193 is measured with a pulse.", "all"),
        (Place.CAPTION, "Electrical characteristics of XY903B", "XY903B"),
        (Place.CAPTION, "Electrical characteristics, B grade", "XY393B XY903B"),
        (Place.CAPTION, "Thigh = 125 °C for XY193, XY393", "all"),
        (Place.COLUMN, "903", "XY903 XY903B"),
        (Place.COLUMN, "XY 193", "XY193"),
        (Place.COLUMN, "B", "XY393B XY903B"),
    ],
)
def test_what_a_text_means_depends_on_its_place(place, text, expected):
    assert answer(text, place) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("XY710-3.3", "XY710T-3.3"),
        ("XY710-2.8", "XY710-2.8"),
        ("3.3 V version", "XY710T-3.3"),
        ("XY46W", "XY46AW"),
        ("74HC", "Z74HC245"),
        ("HC245", "Z74HC245"),
        ("XYF120", "SZXYF120"),
    ],
)
def test_other_forms_of_a_number(text, expected):
    parts = ["XY710T-3.3", "XY710-2.8", "XY710-2.85", "XY46AW", "XY46A", "Z74HC245", "Z74HCT245", "SZXYF120"]
    assert answer(text, parts=parts) == expected
