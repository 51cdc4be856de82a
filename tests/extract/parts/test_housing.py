"""Which of a family's packages and features are whose."""

import pytest

from chipx.parameters.library import pick
from chipx.parameters.ordering import as_ordered
from datasheets import ANCHOR, characteristics, read_all, table

ROWS = characteristics("Supply current|IQ|||1||A")


def packages(text):
    return {s.part: [package.name for package in s.packages] for s in read_all(text + ROWS)}


def test_each_part_has_the_packages_that_are_listed_with_it():
    listed = table("Order code|Package", "XY5471EZT|SOT-23-6", "XY5474EKA|SOT-23-8", "XY5474ETA|DFN-8")
    expected = {"XY5471": ["SOT-23-6"], "XY5474": ["SOT-23-8", "DFN-8"]}
    assert packages("# XY5471, XY5474\n\n" + listed) == expected


def test_a_sentence_may_say_which_package_is_whose():
    said = "A fast switch. The XY150 comes in a TO-220 package. The XY150S comes in a TO-263 package.\n\n"
    assert packages("# XY150, XY150S\n\n" + said) == {"XY150": ["TO-220"], "XY150S": ["TO-263"]}


def test_a_part_that_no_list_houses_keeps_all_the_packages():
    listed = table("Order code|Package", "XY101D|SOP-8", "XY102P|DIP-8")
    assert packages("# XY101, XY102, XY103\n\n" + listed)["XY103"] == ["SOP-8", "DIP-8"]


def test_a_listed_gain_group_in_another_package_is_a_part():
    listed = table("Type|Package", "XY857A|SOT-23", "XY857AW|SOT-323", "XY857B|SOT-23")
    gains = characteristics("Current|IQ|XY857A|100|||A", "||XY857B|200|||A")
    found = {s.part: (s.packages[0].name, s.parameters[0].min) for s in read_all("# XY857\n\n" + listed + gains)}
    assert found == {"XY857A": ("SOT-23", 100), "XY857AW": ("SOT-323", 100), "XY857B": ("SOT-23", 200)}


@pytest.mark.parametrize(
    ("name", "expected"),
    [("XY910K6-AA", ["SOT-23-6"]), ("XY910K-AA", ["SOT-23-5"]), ("XY910xx-AA", ["SOT-23-5", "SOT-23-6"])],
)
def test_an_ordering_code_picks_its_package_from_a_set_with_a_wildcard(name, expected):
    options = table("Part number|VCU (V)|VDL (V)", "XY910xx-AA|4.30|2.5", "XY910xx-AB|4.25|2.4")
    listed = table("Order code|Package", "XY910K-AA|SOT-23-5", "XY910K6-AA|SOT-23-6")
    rows = characteristics("Overcharge detection voltage|VCU||VCU-0.025|VCU|VCU+0.025|V")
    sets = read_all("# XY910 battery protection IC\n\n" + options + listed + rows)
    assert [package.name for package in as_ordered(name, pick(name, sets)).packages] == expected


def test_a_feature_goes_to_the_parts_that_its_clause_names():
    said = "The XY100A drives N-channel MOSFETs. The XY100B drives P-channel MOSFETs.\n\n"
    rows = characteristics(ANCHOR, "Overdischarge detection voltage|VDL||2.4|2.5|2.6|V")
    sets = read_all("# XY100A, XY100B battery protection IC\n\n" + said + rows)
    assert [s.attribute("fet_type") for s in sets] == ["n_channel", "p_channel"]


def test_a_number_that_is_sold_beside_its_gain_groups_is_a_part():
    listed = table("Order code|Package", "XY139|TO-126", "XY139-10|TO-126", "XY139-16|TO-126")
    gains = characteristics("Supply current|IQ|||1||A", "Current|IC|XY139-10|10|||A", "||XY139-16|16|||A")
    assert [found.part for found in read_all("# XY139\n\n" + listed + gains)] == ["XY139", "XY139-10", "XY139-16"]
