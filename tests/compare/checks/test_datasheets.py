"""The rules of the generic classes, from a datasheet's text to the finding."""

import pytest

from chipx.compare import check
from chipx.extract import extract
from support import ROOT


@pytest.mark.parametrize(
    ("sound", "faulty", "expected"),
    [
        ("", "", []),
        ("ID=250μA | 20 |", "ID=250μA | 16 |", ["below_rating"]),
        ("RDS(on) < 20 mΩ", "RDS(on) < 14 mΩ", ["prose_contradicts_table"]),
        ("RDS(on) < 20 mΩ at VGS = 4.5 V", "导通电阻：12mΩ（典型值）", ["prose_contradicts_table"]),
        ("- VDS = 20 V", "- VDS = 30 V", ["prose_contradicts_table"]),
        ("| 17.5 | 20 |", "| 27.5 | 20 |", ["limits_out_of_order"]),
    ],
)
def test_a_fault_planted_in_the_example_mosfet_is_found(tmp_path, sound, faulty, expected):
    text = (ROOT / "examples" / "XY8200.md").read_text(encoding="utf-8")
    assert sound in text
    path = tmp_path / "sheet.md"
    path.write_text(text.replace(sound, faulty), encoding="utf-8")
    assert [finding.code for finding in check(extract(path)[0]) if finding.severity != "info"] == expected
