import pytest
from drawn_pages import pdf_of
from ruled_pages import Pages

from chipx.extract.notation.vocabulary import load_vocabulary
from chipx.extract.parts.identity import identify
from chipx.extract.readers.dispatch import read_document
from chipx.extract.tables import find_tables

TITLE = (60, 60, "XY100", 20)


def identity_of(data, name="sheet.pdf"):
    return identify(find_tables(read_document(data, name), load_vocabulary()), load_vocabulary())


def test_the_title_outweighs_another_chip_in_the_text():
    prose = [(60, 150 + 30 * i, "It works together with the ZZ900 as a host.") for i in range(6)]
    assert identity_of(pdf_of([TITLE, *prose])).part == "XY100"


def test_the_title_outweighs_metadata_left_by_a_template():
    assert identity_of(pdf_of([TITLE], title="ZZ900 datasheet")).part == "XY100"


def test_metadata_names_a_part_whose_title_is_a_picture():
    assert identity_of(pdf_of([(60, 200, "Its marking is like that of ZZ900.")], title="XY100 data")).part == "XY100"


@pytest.mark.parametrize("head", ["ZZOS307B - MAY 2031", "Document Number: ZZ9000"])
def test_a_document_number_in_the_running_head_is_no_part(head):
    line = (300, 40, head)
    assert identity_of(pdf_of([(60, 200, "XY100", 12), line], *[[line]] * 5)).part == "XY100"


def test_a_short_name_counts_only_as_a_title():
    assert identity_of(pdf_of([(60, 60, "XY1D", 20)])).part == "XY1D"
    assert identity_of(pdf_of([(60, 200, "XY1D")])).part is None


def test_a_title_with_a_space_in_the_name():
    assert identity_of(pdf_of([(60, 60, "XYZ 229, XYZ 230", 20)])).title == "XYZ229, XYZ230"


def test_an_encoded_file_name_in_the_metadata_is_no_part():
    assert identity_of(pdf_of([(60, 60, "Notes")], title="<4D6963726F736F667420576F7264202D204A58>")).part is None


def test_a_title_of_several_lines_lists_its_parts():
    lines = [(60, 50, "XY101 - XY103,", 18), (60, 70, "XY200A, B", 18), (60, 300, "Replaces ZZ900", 9)]
    found = identity_of(pdf_of(lines))
    assert (found.part, found.title) == ("XY101", "XY101 - XY103, XY200A, B")


@pytest.mark.parametrize(
    ("footer", "maker"),
    [
        ("www.onsemi.com", "ON Semiconductor"),
        ("Semiconductor Components Industries, LLC", "ON Semiconductor"),
        ("安森美", "ON Semiconductor"),
        ("Copyright 2031 Sample Microelectronics Co., Ltd.", "Sample Microelectronics"),
        ("深圳市示例微电子有限公司", "深圳市示例微电子有限公司"),
        ("Samplix reserves the right to change this sheet", "Samplix"),
        ("www.samplix.com", "samplix.com"),
        ("www.alldatasheet.com", None),
        ("Nevertheless semiconductor devices can fail", None),
        ("Maximum ratings of the MPS-A99", None),
    ],
)
def test_the_maker_in_a_footer(footer, maker):
    assert identity_of(pdf_of([TITLE, (60, 810, footer)])).manufacturer == maker


def test_a_resellers_stamp_does_not_outweigh_the_maker():
    stamp = (60, 820, "Sample Trading Co., Ltd.")
    assert identity_of(pdf_of([TITLE, stamp], *[[stamp]] * 5, author="Micrel, Inc.")).manufacturer == "Micrel"


def test_the_pages_own_brand_outweighs_a_new_owners_cover():
    own = [(60, 810, "Fairchild Semiconductor")]
    pages = [[TITLE, (60, 810, "www.onsemi.com")], own, own, own]
    assert identity_of(pdf_of(*pages)).manufacturer == "Fairchild Semiconductor"


def test_a_recommended_capacitors_maker_is_not_the_maker():
    assert identity_of(pdf_of([TITLE, (60, 300, "C1: Murata, 10 uF")])).manufacturer is None


def test_a_users_vocabulary_adds_a_maker(tmp_path):
    (path := tmp_path / "own.toml").write_text('[words.maker_names]\n"Samplix Devices" = ["smplx.com"]\n', "utf-8")
    vocabulary = load_vocabulary((path,))
    document = read_document(pdf_of([TITLE, (60, 810, "www.smplx.com")]), "sheet.pdf")
    assert identify(find_tables(document, vocabulary), vocabulary).manufacturer == "Samplix Devices"


def test_a_number_of_no_usual_shape_is_known_by_its_label():
    page = Pages("MODEL NO: 7070QRG4").title("Absolute maximum ratings")
    assert page.grid("Parameter|Symbol|Value|Unit", "Forward current|IF|30|mA").sets()[0].part == "7070QRG4"
