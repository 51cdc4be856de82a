import json

from packs import mosfet
from pytest import approx
from rich.cells import cell_len

from chipx.schema import save
from support import ROOT, protector

APPLICATION = ("--application", ROOT / "examples" / "pack.toml")


def test_the_example_is_approved_in_80_columns(chipx):
    done = chipx("qualify", ROOT / "examples" / "XY2100A.md", "--fet", ROOT / "examples" / "XY8200.md", *APPLICATION)
    assert (done.returncode, done.stdout.split()[0]) == (0, "approve")
    assert max(map(cell_len, done.stdout.splitlines())) <= 80


def test_json_cites_both_datasheets_and_a_rejection_exits_with_1(chipx, tmp_path):
    save(protector(), tmp_path / "protector.json")
    save(mosfet(), tmp_path / "fet.json")
    done = chipx("qualify", "protector.json", "--fet", "fet.json", *APPLICATION, "-o", "out.json")
    data = json.loads((tmp_path / "out.json").read_text(encoding="utf-8"))
    assert (done.returncode, data["decision"], data["parts"][0]["decision"]) == (1, "reject", "reject")
    load = next(check for check in data["checks"] if check["check"] == "load_current")
    assert [load[field] for field in ("status", "worst", "limit", "margin")] == [
        "fail",
        *map(approx, (0.115 / 0.12, 1.2, 0.115 / 0.12 - 1.2)),
    ]
    assert [(place["file"], place["page"]) for place in load["evidence"]] == [("xy.pdf", 2), ("fet.pdf", 2)]

    compared = chipx("compare", "protector.json", "FBP01", "--fet", "fet.json", *APPLICATION, "--format", "json")
    ours = [(m["check"], m["margin"]) for m in json.loads(compared.stdout)["margins"] if m["part"] == "XY100A"]
    assert ours == [(check["check"], check["margin"]) for check in data["checks"]]
