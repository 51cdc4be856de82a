import json
import sys

import pytest

from chipx.export import write
from chipx.schema import ChipxError, Parameter
from chipx.schema.model import Section
from exported import check_partdb_rules
from support import entry, protector


def exported(tmp_path, *rows, **fields):
    write(protector(extra=rows, fields=fields), "partdb", tmp_path / "a.json")
    (part,) = json.loads((tmp_path / "a.json").read_text(encoding="utf-8"))
    check_partdb_rules(part)
    return part


@pytest.mark.parametrize(
    ("values", "expected", "text"),
    [((2.0, None, 2.0), [None, 2.0, None], "equal"), ((1.0, 5.0, 3.0), [None] * 3, "out of order: 1 / 5 / 3 Ω")],
)
def test_bounds_that_part_db_refuses_are_kept_in_another_form(tmp_path, values, expected, text):
    row = exported(tmp_path, entry("on_resistance", *values))["parameters"][-1]
    assert [row["value_min"], row["value_typical"], row["value_max"]] == expected
    assert text in row["value_text"]


@pytest.mark.parametrize(
    ("symbol", "unit", "latex"),
    [
        ("RDS(on)", "ohm", "R_{DS(on)}"),
        ("RθJA", "degC/W", "R_{θJA}"),
        ("PD", "W", "P_{D}"),
        ("Tstg", "degC", "T_{stg}"),
        ("PSRR", "dB", "PSRR"),
        ("PSRR", "V", "PSRR"),
        ("CMRR", "dB", "CMRR"),
        ("THD", "%", "THD"),
        ("INL", "LSB", "INL"),
        ("tr, tf", "s", "tr, tf"),
        ("ΔR", "ohm", "ΔR"),
        (r"\href{x}$", "ohm", "hrefx"),
    ],
)
def test_symbols_become_harmless_latex_with_a_subscript_only_after_their_quantity(tmp_path, symbol, unit, latex):
    row = Parameter(section=Section.ELECTRICAL, name="Figure", symbol=symbol, typ=1.0, unit=unit)
    assert exported(tmp_path, row)["parameters"][-1]["symbol"] == latex


def test_the_part_is_flagged_with_its_rows_and_its_maker_stays_one_name(tmp_path):
    assert exported(tmp_path)["needs_review"] is False
    part = exported(tmp_path, entry("on_resistance", typ=1.0, needs_review=True), manufacturer="A->B")
    assert (part["needs_review"], part["manufacturer"], part["footprint"]) == (True, "A→B", "SOT-23-6")


def test_the_file_is_ascii_so_that_its_encoding_cannot_be_guessed_wrong(tmp_path):
    write(protector(fields={"manufacturer": "甲电子"}), "partdb", tmp_path / "a.json")
    assert json.loads((tmp_path / "a.json").read_text(encoding="ascii"))[0]["manufacturer"] == "甲电子"


MANY = [protector(f"XY{n}") for n in range(2000)]


def test_each_file_can_be_uploaded_and_none_outlives_the_next_export(tmp_path):
    (tmp_path / "a-2.json").write_text("mine", encoding="utf-8")
    result = write(MANY, "partdb", tmp_path / "a.json")
    files = [tmp_path / name for name in ("a.json", "a.2-of-3.json", "a.3-of-3.json")]
    assert all(file.stat().st_size <= 2_000_000 for file in files) and "a.2-of-3.json, a.3-of-3.json" in result.notes[0]
    assert [part["name"] for file in files for part in json.loads(file.read_bytes())] == [own.part for own in MANY]
    write(MANY[0], "partdb", tmp_path / "a.json")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a-2.json", "a.json"]


def test_a_users_file_with_a_sequels_name_stops_the_export(tmp_path):
    (tmp_path / "a.2-of-3.json").write_text("mine", encoding="utf-8")
    with pytest.raises(ChipxError, match="not written by chipx"):
        write(MANY[0], "partdb", tmp_path / "a.json")
    assert [path.read_text(encoding="utf-8") for path in tmp_path.iterdir()] == ["mine"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs a device with a path")
def test_a_stream_is_not_split(tmp_path):
    (tmp_path / "a.json").symlink_to("/dev/null")
    assert write(MANY, "partdb", tmp_path / "a.json").notes == ()
    assert [path.name for path in tmp_path.iterdir()] == ["a.json"]
