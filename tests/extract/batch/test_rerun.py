"""What a run does to an output folder. Jobs run in this process here; test_processes.py covers the workers."""

import json
import shutil
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import replace

import pytest

from chipx.extract.batch import run
from chipx.extract.batch.discover import find_files, legible
from chipx.extract.batch.folder import Folder
from chipx.extract.batch.job import Extracted, run_job
from chipx.extract.batch.state import open_state
from chipx.schema.errors import ChipxError
from chipx.schema.inputs import one_command
from chipx.schema.origins import STATE_FILE
from chipx.schema.storage import dumps, load
from support import ROOT, protector


@pytest.fixture
def extract(tmp_path, monkeypatch):
    """With `backwards`, the first file finishes last."""

    def go(backwards=False, source="in", output="out", **options):
        held = []

        def submit(job):
            future, outcome = Future(), run_job(job, tmp_path / "scratch")
            go.jobs += 1
            held.append((future, outcome)) if backwards else future.set_result(outcome)
            return future

        def advance():
            if held:
                future, outcome = held.pop()
                future.set_result(outcome)

        real_wait = run.wait
        with monkeypatch.context() as patch, one_command():
            patch.setattr(run, "on_this_machine", contextmanager(lambda jobs: (yield submit, 9)))
            patch.setattr(run, "wait", lambda *a, **k: advance() or real_wait(*a, **k))
            files = find_files([tmp_path / source], [tmp_path / output])
            return list(run.extract_files(files, run.Options(output=tmp_path / output, **options), lambda: None))

    go.jobs = 0
    return go


def statuses(reports):
    return [report.status for report in reports]


def threshold(path):
    return load(path).get("overcharge_detect_voltage").typ


def edit(path):
    path.write_bytes(path.read_bytes().replace(b"4.28", b"4.27"))


def test_only_what_changed_is_read_again(sheet, extract, tmp_path):
    for name, part in (("a.md", "XY100A"), ("b.md", "XY200A"), ("c.md", "XY300A")):
        sheet(name, part)
    extract()
    sheet("b.md", "XY200A", typ="4.30")
    (tmp_path / "out" / "XY300A.json").unlink()
    assert statuses(extract()) == ["unchanged", "read", "read"]
    assert extract.jobs == 5
    assert {p.stem: threshold(p) for p in tmp_path.glob("out/*.json")} == {
        "XY100A": 4.28,
        "XY200A": 4.3,
        "XY300A": 4.28,
    }


def test_another_chipx_vocabulary_or_option_reads_everything_again(sheet, extract, tmp_path, monkeypatch):
    sheet("a.md")
    words = tmp_path / "words.toml"
    words.write_text("", encoding="utf-8")
    assert statuses(extract() + extract(quotes=True) + extract(vocabulary=(words,))) == ["read"] * 3
    assert statuses(extract(vocabulary=(words,))) == ["unchanged"]
    words.write_text("# changed", encoding="utf-8")
    assert statuses(extract(vocabulary=(words,))) == ["read"]
    monkeypatch.setattr(run, "program_digest", lambda: "newer")
    assert statuses(extract(vocabulary=(words,))) == ["read"]


def test_namesakes_get_the_same_names_in_any_finishing_order_and_across_runs(sheet, extract, written):
    for name, fields in (("a.md", {}), ("b.md", {"maker": "Borealis"}), ("c.md", {"revision": "B"})):
        sheet(name, **fields)
        extract(output="stepwise")
    extract()
    extract(backwards=True, output="backwards")
    assert written() == written("backwards") == written("stepwise")
    first, second, third = sorted(name for name in written() if name != STATE_FILE)
    assert (first, third) == ("XY100A.json", "XY100A@revB.json") and second.startswith("XY100A@Borealis")


def test_a_new_revision_saved_over_the_old_keeps_both_sets(sheet, extract, tmp_path):
    sheet("a.md")
    extract()
    sheet("a.md", revision="B", typ="4.30")
    (report,) = extract()
    assert {p.stem: threshold(p) for p in tmp_path.glob("out/*.json")} == {"XY100A": 4.28, "XY100A@revB": 4.3}
    assert "another datasheet's XY100A" in report.warnings[0]


def test_an_edited_set_is_kept_until_forced_and_then_copied(sheet, extract, tmp_path):
    path = tmp_path / "out" / "XY100A.json"
    sheet("a.md")
    extract()
    edit(path)
    assert "edited" in extract()[0].warnings[0]
    sheet("a.md", typ="4.30")
    for _ in range(2):
        assert (extract()[0].withheld, threshold(path)) == (("XY100A.json",), 4.27)
    extract(force=True)
    assert (threshold(path), threshold(path.with_name("XY100A.json.1.edited"))) == (4.3, 4.27)


def test_without_its_state_a_folder_still_loses_nothing(sheet, extract, tmp_path, written):
    sheet("a.md")
    sheet("b.md", "XY200A")
    extract()
    edit(tmp_path / "out" / "XY200A.json")
    (tmp_path / "out" / STATE_FILE).write_bytes(b'\xff{"sha256": "cut sh')
    before = written()
    assert [report.withheld for report in extract()] == [(), ("XY200A.json",)]
    assert written() | {STATE_FILE: b""} == before | {STATE_FILE: b""}
    assert statuses(extract())[0] == "unchanged"


def test_a_strangers_file_keeps_its_name(sheet, extract, tmp_path, written):
    sheet("a.md")
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "xy100a.json").write_bytes(b"notes")
    (report,) = extract()
    assert written()["xy100a.json"] == b"notes"
    assert report.sets[0].file.startswith("XY100A@")


def test_a_deleted_sets_name_may_go_to_another_datasheet(sheet, extract, tmp_path):
    sheet("b.md")
    extract()
    (tmp_path / "out" / "XY100A.json").unlink()
    sheet("a.md", revision="B", typ="4.30")
    extract()
    assert {p.stem: threshold(p) for p in tmp_path.glob("out/*.json")} == {"XY100A": 4.3, "XY100A@revA": 4.28}
    assert statuses(extract()) == ["unchanged", "unchanged"]


def test_debug_output_comes_back_even_for_an_unchanged_file(sheet, extract, tmp_path, written):
    sheet("a.md")
    extract()
    assert statuses(extract(debug=tmp_path / "pages")) == ["read"]
    assert b"VCU" in b"".join(written("pages").values())


def test_copies_are_read_once(sheet, extract):
    sheet("a.md")
    sheet("old/a copy.md")
    assert statuses(extract() + extract()) == ["read", "duplicate", "unchanged", "duplicate"]
    assert extract.jobs == 1


def extracted(part):
    own = protector(part)
    return Extracted(part, None, own.source, 0, dumps(own))


def test_a_part_number_cannot_leave_the_folder_or_take_anothers_file(tmp_path):
    parts = ["../../up", "/up", "C:\\up", "..", "NUL", "A/B", "A_B", "a_b", "电" * 300]
    out = tmp_path / "deep" / "out"
    out.mkdir(parents=True)
    Folder(out, force=False).store([extracted(part) for part in parts], ())
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert {path.parent for path in files} == {out}
    assert sorted(load(path).part for path in files) == sorted(parts)
    assert len({path.name.casefold() for path in files}) == len(parts)


def test_a_part_that_is_no_longer_given_goes_unless_edited(tmp_path):
    folder = Folder(tmp_path, force=False)
    earlier = folder.store([extracted(part) for part in ("A1", "A2", "A3")], ()).sets
    edit(tmp_path / "A3.json")
    stored = folder.store([replace(extracted("A1"), to_review=1)], earlier)
    assert sorted(path.stem for path in tmp_path.iterdir()) == ["A1", "A3"]
    assert len(stored.warnings) == 2


def test_two_runs_cannot_share_a_folder(tmp_path):
    with open_state(tmp_path), pytest.raises(ChipxError, match="another chipx"), open_state(tmp_path):
        pass


def test_the_search_leaves_out_clutter_and_chipxs_own_files(sheet, tmp_path):
    wanted = [sheet("a.md"), sheet("电池 资料/B.TXT")]
    for name in (".git/x", "~$a.xlsx", "Thumbs.db", "XY100A.json", "pages/1.png"):
        sheet(name)
    folder = tmp_path / "in"
    assert find_files([folder, wanted[0]], [folder, folder / "pages"]) == wanted


@pytest.mark.skipif("sys.platform == 'win32'", reason="needs symbolic links and names that are bytes")
def test_link_loops_and_names_in_a_code_page(sheet, tmp_path):
    path = sheet("a.md")
    (tmp_path / "in" / "loop").symlink_to(tmp_path / "in")
    assert find_files([tmp_path / "in"], []) == [path]
    assert legible("资料/" + "电池.pdf".encode("gb18030").decode("utf-8", "surrogateescape")) == "资料/电池.pdf"


def project(tmp_path, name):
    """A copy of `in` and `out` in the folder `name`."""
    (tmp_path / name).mkdir()
    for folder in ("in", "out"):
        shutil.copytree(tmp_path / folder, tmp_path / name / folder)
    return tmp_path / name


@pytest.mark.parametrize("copied", [False, True])
def test_a_moved_or_copied_project_behaves_as_before(sheet, extract, tmp_path, copied):
    sheet("a.md")
    extract()
    new = project(tmp_path, "elsewhere")
    if not copied:
        shutil.rmtree(tmp_path / "in")
        shutil.rmtree(tmp_path / "out")
    edit(new / "in" / "a.md")
    extract(source="elsewhere/in", output="elsewhere/out")
    assert {p.name: threshold(p) for p in new.glob("out/*.json")} == {"XY100A.json": 4.27}


def released_folder(out, former):
    """An output folder as the first release wrote it, from a datasheet at `former`."""
    stored = ROOT / "tests" / "stored" / "1" / "extracted"
    out.mkdir()
    shutil.copy(stored / "XY100A.json", out)
    record = json.loads((stored / "state.jsonl").read_text(encoding="utf-8"))
    (out / STATE_FILE).write_text(json.dumps(record | {"path": str(former or record["path"])}) + "\n", encoding="utf-8")


@pytest.mark.parametrize("former", [None, "C:\\work\\project\\in\\a.md"])
def test_the_first_releases_state_follows_a_move(sheet, extract, tmp_path, former):
    released_folder(tmp_path / "out", former)
    sheet("a.md", typ="4.27")
    extract()
    assert {p.name: threshold(p) for p in tmp_path.glob("out/*.json")} == {"XY100A.json": 4.27}


@pytest.mark.parametrize(("copied", "sets"), [(True, 1), (False, 2)])
def test_the_first_releases_state_tells_a_copy_from_a_namesake(sheet, extract, tmp_path, copied, sets):
    sheet("a.md")
    released_folder(tmp_path / "out", tmp_path / "old" / "in" / "a.md")
    old = project(tmp_path, "old")
    if not copied:
        shutil.rmtree(old / "out")
    sheet("a.md", typ="4.27")
    extract()
    assert len(list(tmp_path.glob("out/*.json"))) == sets


def test_asking_for_the_cross_check_reads_again_and_the_ledger_is_remembered(sheet, extract):
    sheet("a.md")
    (first,), (second,) = extract(), extract()
    assert (second.status, second.ledger, first.ledger.read) == ("unchanged", first.ledger, 9)
    assert statuses(extract(cross_check=True)) == ["read"]


@pytest.mark.parametrize("force", [False, True])
def test_a_read_only_set_is_kept_and_the_run_goes_on(sheet, extract, tmp_path, force):
    sheet("a.md")
    extract()
    kept = tmp_path / "out" / "XY100A.json"
    kept.chmod(0o444)
    sheet("a.md", typ="4.27")
    sheet("b.md", "XY200A")
    first, second = extract(force=force)
    assert (first.withheld, threshold(kept), second.sets[0].file) == ((kept.name,), 4.28, "XY200A.json")
    kept.chmod(0o644)
    extract()
    assert threshold(kept) == 4.27


def test_a_read_only_set_is_not_removed(tmp_path):
    earlier = Folder(tmp_path, force=False).store([extracted("A1"), extracted("A2")], ()).sets
    (tmp_path / "A2.json").chmod(0o444)
    (warning,) = Folder(tmp_path, force=False).store([extracted("A1")], earlier).warnings
    assert "read-only, so kept" in warning and (tmp_path / "A2.json").exists()
