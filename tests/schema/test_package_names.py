import pytest

from chipx.schema.packages import find_packages, pin_count, same_package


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


@pytest.mark.parametrize("text", ["CSP", "CSP 6", "from 4.5V-to-18V", "CPC1999", "SMAJ5.0A"])
def test_what_is_no_package(text):
    assert find_packages(text) == []


def test_two_terminal_packages():
    assert [pin_count(name) for name in ("SMB", "SOD-123", "DO-41", "TO-220")] == [2, 2, 2, None]
