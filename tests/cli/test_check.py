import json
from dataclasses import replace

import pytest

from chipx.schema.model import Waiver
from chipx.schema.storage import save
from support import protector

OVERLAPPING = {"overcharge_release_voltage": (4.1, 4.2, 4.27)}


@pytest.fixture(autouse=True)
def sets(tmp_path):
    faulty = protector("XY200", **OVERLAPPING)
    save(protector(), tmp_path / "sound.json")
    save(faulty, tmp_path / "faulty.json")
    save(replace(faulty, part="XY[red]201\x1b[2J"), tmp_path / "sibling.json")
    save(replace(faulty, waivers=(Waiver(code="windows_overlap", reason="measured"),)), tmp_path / "waived.json")


def test_json_goes_to_the_file(chipx, tmp_path):
    done = chipx("check", "sound.json", "faulty.json", "--format", "json", "-o", "out.json")
    assert (done.returncode, done.stdout) == (0, "")
    (finding,) = json.loads((tmp_path / "out.json").read_text(encoding="utf-8"))["findings"]
    assert (finding["part"], finding["code"], finding["severity"]) == ("XY200", "windows_overlap", "warning")
    assert "4.27 V" in finding["message"]
    assert [place["page"] for place in finding["evidence"]] == [2, 2]


@pytest.mark.parametrize(
    ("file", "level", "status"), [("faulty", "warning", 1), ("faulty", "error", 0), ("waived", "info", 0)]
)
def test_fail_on(chipx, file, level, status):
    done = chipx("check", f"{file}.json", "--fail-on", level)
    assert done.returncode == status
    assert ("measured" in done.stdout) == (file == "waived")


def test_a_family_is_told_a_finding_once_and_its_text_stays_text(chipx):
    report = chipx("check", "faulty.json", "sibling.json", "sound.json").stdout
    assert report.count("windows_overlap") == 1
    assert "XY[red]201" in report
    assert "\x1b" not in report
    assert "no findings" in report
    assert max(map(len, report.splitlines())) <= 80


@pytest.mark.parametrize(("suffix", "start"), [("xlsx", b"PK"), ("html", b"<!DOCTYPE"), ("json", b"{"), ("md", b"# ")])
def test_the_suffix_chooses_the_format(chipx, tmp_path, suffix, start):
    assert chipx("check", "faulty.json", "-o", f"out.{suffix}").returncode == 0
    content = (tmp_path / f"out.{suffix}").read_bytes()
    assert content.lstrip().startswith(start)
    assert suffix == "xlsx" or b"4.27 V" in content


def test_a_suffix_that_names_no_format_is_refused(chipx, tmp_path):
    assert chipx("check", "faulty.json", "-o", "out.docx").returncode == 2
    assert not (tmp_path / "out.docx").exists()


def test_a_missing_file_is_one_line(chipx):
    done = chipx("check", "absent.json")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "absent.json" in done.stderr
