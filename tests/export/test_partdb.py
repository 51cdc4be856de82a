import json

import pytest

from chipx.export import write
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


@pytest.mark.parametrize(("symbol", "latex"), [("RON", "R_{ON}"), ("ΔR", "ΔR"), (r"\href{x}$", "hrefx")])
def test_symbols_become_harmless_latex(tmp_path, symbol, latex):
    assert exported(tmp_path, entry("on_resistance", typ=1.0, symbol=symbol))["parameters"][-1]["symbol"] == latex


def test_the_part_is_flagged_with_its_rows_and_its_maker_stays_one_name(tmp_path):
    assert exported(tmp_path)["needs_review"] is False
    part = exported(tmp_path, entry("on_resistance", typ=1.0, needs_review=True), manufacturer="A->B")
    assert (part["needs_review"], part["manufacturer"], part["footprint"]) == (True, "A→B", "SOT-23-6")


def test_the_file_is_ascii_so_that_its_encoding_cannot_be_guessed_wrong(tmp_path):
    write(protector(fields={"manufacturer": "甲电子"}), "partdb", tmp_path / "a.json")
    assert json.loads((tmp_path / "a.json").read_text(encoding="ascii"))[0]["manufacturer"] == "甲电子"
