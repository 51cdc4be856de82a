import pytest

from chipx.schema.packages import find_packages, fullest, pin_count, same_package


@pytest.mark.parametrize(
    ("first", "second"),
    [("SOT-23", "TO-236AB"), ("SMA", "DO-214AC"), ("D-PAK", "TO-252-3"), ("SO-8", "SOIC-8"), ("SOT-323", "SC-70")],
)
def test_names_of_one_package(first, second):
    assert same_package(first, second)


@pytest.mark.parametrize(
    ("first", "second"),
    [("SMA", "DO-214AA"), ("SOT-23-5", "TO-236AB"), ("TO-220", "TO-220F"), ("SOT-323", "SOT-363"), ("SMA", "SMAF")],
)
def test_names_of_two_packages(first, second):
    assert not same_package(first, second)


@pytest.mark.parametrize("text", ["CSP", "CSP 6", "from 4.5V-to-18V", "CPC1999", "SMAJ5.0A", "Call toll free"])
def test_what_is_no_package(text):
    assert find_packages(text) == []


def test_two_terminal_packages():
    assert [pin_count(name) for name in ("SMB", "SOD-123", "DO-41", "TO-220")] == [2, 2, 2, None]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("D^{2}Pak", "D2PAK"),
        ("8-DIP", "DIP-8"),
        ("TO-3PH", "TO-3PH"),
        ("PG-HSOF-8-1", "HSOF"),
        ("10-Lead Plastic MSOP", "MSOP-10"),
        ("6 引脚 SOT-23 封装", "SOT-23-6"),
        ("SOT-23 (5)", "SOT-23-5"),
        ("5-Lead TO-220", "TO-220-5"),
        ("TO−220 FULLPAK", "TO-220F"),
        ("8-Lead SOIC (150 mil)", "SOP-8"),
        ('14-Lead SOIC 13" reel', "SOP-14"),
        ("SOIC8E", "SOP-8"),
        ("SOT108-1", "SOT-108"),
        ("T0-92", "TO-92"),
        ("DO - 41", "DO-41"),
        ("Mini MELF", "MINIMELF"),
        ("Case: ABS", "ABS"),
        ("PowerPAK® SO-8", "POWERPAK-SO-8"),
    ],
)
def test_spellings(text, name):
    assert find_packages(text) == [name]


@pytest.mark.parametrize(
    "text", ["Solder dip 275 °C", "www.sot23.example", "VDSOP1", "CSP2", "0 to -18", "0 to - 220 V", "Abs. max. case"]
)
def test_look_alikes(text):
    assert find_packages(text) == []


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [
        ("TO-252-2L", "DPAK-3", True),
        ("SOT-223-4", "SOT-223-3", True),
        ("TSOP-6", "SOT-23-6", True),
        ("Micro3", "SOT-23", True),
        ("TO-220AC", "TO-220", True),
        ("TO-220AC", "TO-220AB", False),
        ("PowerPAK SO-8", "SO-8", False),
        ("TO-92L", "TO-92", False),
        ("TO-263-5", "TO-263-3", False),
    ],
)
def test_leads_and_makers_names(first, second, same):
    assert same_package(first, second) is same


def test_the_fullest_name_and_then_the_usual_one():
    assert [fullest(names) for names in (["DFN-6", "DFN2x2-6"], ["TO-236AB", "SOT-23"])] == ["DFN2x2-6", "SOT-23"]
