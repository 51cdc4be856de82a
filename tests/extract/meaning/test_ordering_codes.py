import pytest

from datasheets import characteristics, read_all, table

CHIP = characteristics("Supply current|ICC|||1|2|mA")
ORDERING = "## Ordering information\n\n"


def codes(text):
    return {own.part: {code.code: code.package for code in own.ordering_codes} for own in read_all(text)}


def test_a_code_has_the_package_of_its_row_or_its_column():
    rows = table("Order number|Package", "XY358IDBVR|SOT-23 DBV 5", "XY358IDR|SOIC-8", "XY358/359|SOIC-8")
    columns = table("TO-92|SOT-89|Temperature", "XY358LP|XY358PK|0 to 70")
    assert codes(f"# XY358 amplifier\n\n{CHIP}{ORDERING}{rows}{ORDERING}{columns}") == {
        "XY358": {"XY358IDBVR": "SOT-23-5", "XY358IDR": "SOP-8", "XY358LP": "TO-92", "XY358PK": "SOT-89"}
    }


def test_other_products_are_no_codes():
    text = "XY358-T1 (reel)\n\nFor more current see XY358N\n\nAutomotive: XY358-Q1\n\n"
    related = "## Related products\n\n" + table("Part|Package", "XY358W|SOT-23")
    assert codes(f"# XY358 amplifier\n\n{CHIP}{ORDERING}{text}{related}")["XY358"] == {"XY358-T1": None}


def test_codes_of_voltages_that_have_no_set_are_left_out():
    rows = table("Order number|Package", "XY700K-3.3|SOT-23", "XY700K-5.0|SOT-23", "XY700K|SOT-23")
    found = codes(f"# XY700 supervisor\n\n{CHIP}{ORDERING}{rows}")
    assert all(
        code.endswith(part[5:]) and (part != "XY700" or code == "XY700K") for part in found for code in found[part]
    )
    assert any(found.values())


def test_a_transistors_ranks():
    gain = characteristics(
        "DC current gain|hFE|IC=2mA|110||800|", "Collector saturation voltage|VCE(sat)|IC=10mA|||0.3|V"
    )
    ratings = table("Parameter|Symbol|Value|Unit", "Collector-emitter voltage|VCEO|45|V", "Collector current|IC|100|mA")
    ranks = table("Rank|A|B", "hFE|110-220|200-800")
    text = f"# XY557 NPN transistor\n\n## Absolute maximum ratings\n\n{ratings}{gain}## hFE classification\n\n{ranks}"
    assert codes(text) == {"XY557": {"XY557-A": None, "XY557-B": None}}


@pytest.mark.parametrize(
    ("part", "ranks"),
    [
        ("XY557B", ("Rank|A|B", "hFE|110-220|200-800")),
        ("XY557-GR", ("档位|Y|GR", "范围|110～220|200～800", "丝印|1A|1B")),
        ("XY557-25", ("Gain group|Min|Max", "-16|110|220", "-25|200|800")),
        ("XY557B", ("Classification|XY557A|XY557B", "hFE|110 to 220|200 to 800")),
    ],
)
def test_a_part_of_one_rank_has_that_ranks_gain(part, ranks):
    gain = characteristics(
        "DC current gain|hFE|IC=2mA|110||800|",
        "DC current gain|hFE|IC=100mA|40|||",
        "Collector saturation voltage|VCE(sat)|IC=10mA|||0.3|V",
    )
    ratings = table("Parameter|Symbol|Value|Unit", "Collector-emitter voltage|VCEO|45|V", "Collector current|IC|100|mA")
    text = f"# {part} NPN transistor\n\n## Absolute maximum ratings\n\n{ratings}{gain}## hFE ranks\n\n{table(*ranks)}"
    found = next(own for own in read_all(text) if own.part == part)
    gains = [(row.min, row.max, row.needs_review) for row in found.parameters if row.key == "current_gain"]
    assert (gains[0], gains[-1]) == ((200, 800, False), (40, None, False))
