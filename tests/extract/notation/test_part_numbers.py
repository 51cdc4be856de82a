import pytest

from chipx.extract.notation.part_numbers import part_numbers


@pytest.mark.parametrize(
    "name",
    [
        *("XY100", "2XY1427", "9905A", "Xy2300DS", "XyZA14DP", "XYZer22A-E", "XYZML5203PbF", "XY2946x2", "100N99"),
        *("XY1117-2.85", "XYZ5.0A", "XY2577-ADJ", "X6YZ6.8CA", "1.5XY18A", "X-9261AAGMD-G2GT2x", "xYZ52832"),
    ],
)
def test_a_name_is_kept_whole(name):
    assert part_numbers(f"The {name} is a device.") == (name,)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("XY557/560", "XY557 XY560"),
        ("XY556/7/8", "XY556 XY557 XY558"),
        ("2X3904/06", "2X3904 2X3906"),
        ("XY100A/B", "XY100A XY100B"),
        ("XY100/S", "XY100 XY100S"),
        ("XY117-1.5/-1.8/-2.5", "XY117-1.5 XY117-1.8 XY117-2.5"),
        ("XY117-3.3/5.0/ADJ", "XY117-3.3 XY117-5.0 XY117-ADJ"),
        ("XYD403/XYI403", "XYD403 XYI403"),
        ("XYR/U100", "XYR100 XYU100"),
        ("X54/74YZ00", "X54YZ00 X74YZ00"),
        ("XY100(1)D", "XY100D XY1001D"),
        ("XY100/NOPB", "XY100"),
        ("XY1700T-3302E/TT", "XY1700T-3302E"),
        ("XY100-XY107", "XY100 XY107"),
        ("XY100-XY100F-XY101", "XY100 XY100F XY101"),
        ("XY81I,M,AC, AI", "XY81I XY81M XY81AC XY81AI"),
        ("XY139/XY339, E/XY901, V", "XY139 XY339 XY339E XY901 XY901V"),
        ("XY109/110-26", "XY109-26 XY110-26"),
        ("XY78XX/A", "XY78XX XY78XXA"),
        ("XY705-SPECIFICATIONS", "XY705"),
        ("Characteristics-XY100, V = 5", "XY100"),
    ],
)
def test_abbreviated_lists_are_spelt_out(text, names):
    assert part_numbers(text) == tuple(names.split())


@pytest.mark.parametrize(
    "text",
    [
        "DO-201AD",
        "SOT-223",
        "TO-220AB",
        "S10-0111-Rev",
        "JESD22-A114",
        "AEC-Q101",
        "VOUT33",
        "1500V",
        "2000A",
        "Fig10",
        "0°C-85°C",
    ],
)
def test_packages_revisions_standards_symbols_and_quantities_are_no_parts(text):
    assert part_numbers(text) == ()


def test_a_suffix_after_two_numbers_is_for_both():
    assert part_numbers("XYZ1200/XYZ1201AR") == ("XYZ1200AR", "XYZ1201AR")
    assert part_numbers("XY358/XY358AD") == ("XY358", "XY358AD")


@pytest.mark.parametrize("name", ["STD99NQ17", "USB9914B", "ISO9921", "EN9322QI", "IPC990N04Q5", "JS9971"])
def test_a_part_may_begin_as_a_standard_does(name):
    assert part_numbers(f"{name} meets ISO9001, ISO26262, EN60950, JS-001, IPC610, MIL-STD-883 and USB20") == (name,)


def test_two_tolerances_in_one_number():
    assert part_numbers("QZX68-B/C3V3") == ("QZX68-B3V3", "QZX68-C3V3")
