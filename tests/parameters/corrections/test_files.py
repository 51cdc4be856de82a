from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from chipx.cli.parts import Parts
from chipx.parameters.corrections import CorrectedLibrary, Corrections, CorrectionWarning, drafts
from chipx.parameters.corrections.apply import apply_entry
from chipx.parameters.corrections.entries import ValueEntry, parse, to_entry
from chipx.parameters.corrections.selectors import RowNames
from chipx.parameters.corrections.sequence import fingerprint
from chipx.parameters.corrections.writing import append
from chipx.schema import ChipxError, Evidence, Parameter, save
from chipx.schema.model import Origin, Section
from support import protector

PART = protector()


def delay_entry(typ, **fields):
    return to_entry(drafts.identity(PART) | {"key": "overcharge_delay", "typ": f"{typ} s"} | fields, ValueEntry)


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(PART, tmp_path / "sets" / "maker" / "a.json")
    return tmp_path


@pytest.mark.parametrize(
    ("place", "argument", "library"),
    [
        (".", "sets/maker/a.json", []),
        ("sets/maker", "sets/maker/a.json", []),
        ("sets", "sets", []),
        ("sets/maker", "sets#XY100A", []),
        ("sets/maker", "XY100A", ["sets"]),
    ],
)
def test_the_conventional_file_needs_no_flag(project, capsys, place, argument, library):
    append(project / place / "chipx-corrections.toml", delay_entry(1.1))
    assert Parts([project / folder for folder in library], None).one(argument).get("overcharge_delay").typ == 1.1
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("applied corrections from") and line.endswith("chipx-corrections.toml")


def test_named_files_win_over_found_ones(project, monkeypatch):
    for name, typ in (("chipx-corrections.toml", 1.1), ("team.toml", 1.2), ("mine.toml", 1.25)):
        append(project / name, delay_entry(typ))
    monkeypatch.setenv("CHIPX_CORRECTIONS", "team.toml")
    assert Corrections().apply(PART).get("overcharge_delay").typ == 1.2
    assert Corrections(["mine.toml"]).apply(PART).get("overcharge_delay").typ == 1.25
    with pytest.raises(ChipxError, match=r"absent\.toml: no such file"):
        Corrections(["absent.toml"]).apply(PART)


def test_python_users_get_the_same_sets_and_warnings(project):
    append(project / "sets" / "chipx-corrections.toml", delay_entry(1.1))
    library = CorrectedLibrary(["sets"], bundled=False)
    assert library.sets() == [library.find("XY100A")] == Parts(None, None).each(["sets"])
    assert library.find("XY100A").get("overcharge_delay").typ == 1.1
    newer = replace(PART, source=replace(PART.source, sha256="0" * 64))
    with pytest.warns(CorrectionWarning, match="another datasheet"):
        assert Corrections(folders=["sets"]).apply(newer) == newer


def test_a_folder_passes_over_other_json_with_a_warning(project, capsys):
    (project / "sets" / "notes.json").write_text("[]", encoding="utf-8")
    parts = Parts(None, None)
    assert parts.each(["sets"]) == [PART]
    assert len(parts.left_out) == 1 and "notes.json" in capsys.readouterr().err


def test_a_folder_without_sets_does_not_hide_a_part_of_its_name(project):
    for name in ("XY100A", "empty"):
        (project / name).mkdir()
    assert Parts([project / "sets"], None).one("XY100A") == PART
    with pytest.raises(ChipxError, match="holds no parameter sets"):
        Parts(None, None).each(["empty"])


def test_appending_keeps_comments_and_any_text(project):
    path, own = project / "c.toml", "# 已与厂家确认\nversion = 1  # keep\n"
    path.write_text(own, encoding="utf-16")
    added = delay_entry(1.1, reason='a "quote"\n[[value]]\n\\ and \x1b')
    append(path, added)
    text = path.read_text(encoding="utf-8")
    assert text.startswith(own)
    assert [located.entry for located in parse(text, "c.toml")] == [added]


@pytest.mark.parametrize("text", ["[[value]\n", "value = []\n"])
def test_a_file_that_cannot_be_added_to_is_left_untouched(project, text):
    (project / "c.toml").write_text(text, encoding="utf-8")
    with pytest.raises(ChipxError, match=r"c\.toml"):
        append(project / "c.toml", delay_entry(1.1))
    assert (project / "c.toml").read_text(encoding="utf-8") == text


LOOK_ALIKE_ROWS = st.lists(
    st.builds(
        Parameter,
        key=st.sampled_from([None, "charger_detect_voltage"]),
        section=st.sampled_from([Section.ELECTRICAL, Section.RECOMMENDED]),
        name=st.sampled_from(["", "输入"]),
        symbol=st.sampled_from([None, "V+", "V-"]),
        conditions=st.sampled_from([(), ("hot",)]),
        group=st.sampled_from([None, "Inputs"]),
        unit=st.just("V"),
        evidence=st.just(Evidence(page=1)),
    ),
    min_size=1,
    max_size=8,
)


@given(LOOK_ALIKE_ROWS, st.data())
def test_the_name_that_review_offers_corrects_that_row_and_no_other(rows, data):
    rows = [replace(row, typ=float(n), evidence=Evidence(page=1, cells=(str(n),))) for n, row in enumerate(rows)]
    chosen = data.draw(st.sampled_from(rows))
    before = replace(PART, parameters=tuple(rows))
    fields = drafts.identity(PART) | drafts.existing_row(before, RowNames(rows).shortest(chosen)) | {"confirm": True}
    after = apply_entry(before, to_entry(fields, ValueEntry))
    assert [row.typ for row in after.parameters if row.origin is Origin.OVERRIDE] == [chosen.typ]


def test_a_fingerprint_is_what_saved_sheets_hold():
    entry = ValueEntry(part="XY100A", revision="B", key="overcharge_delay", typ="1.1 s", reason="any")
    assert fingerprint(entry) == "c8410af49280"
