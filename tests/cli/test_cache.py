"""A datasheet is read once, and never served from a stale or broken entry."""

import shutil

import pytest

from chipx.extract import extract, pipeline
from chipx.extract.batch import cache
from chipx.parameters import Library, library
from chipx.schema.storage import save
from support import ROOT, protector


@pytest.fixture
def sheet(tmp_path, monkeypatch):
    monkeypatch.setenv("CHIPX_CACHE", str(tmp_path / "cache"))
    return shutil.copy(ROOT / "examples/XY2100A.md", tmp_path / "XY2100A.md")


@pytest.fixture
def readings(monkeypatch):
    done, read = [], pipeline.extract_bytes
    monkeypatch.setattr(pipeline, "extract_bytes", lambda *given, **more: done.append(1) or read(*given, **more))
    return done


def once(sheet, **options):
    return cache.extract_once(sheet, **{"quotes": False, **options})


def entries(sheet):
    return list((sheet.parent / "cache").rglob("*.sets"))


def test_the_second_reading_is_the_first(sheet, readings):
    assert once(sheet) == once(sheet) and len(readings) == 1
    assert once(sheet) == extract(sheet)


def test_whatever_decides_the_sets_is_read_anew(sheet, readings, monkeypatch):
    words = sheet.with_name("words.toml")
    changes = [
        lambda: sheet.write_text(sheet.read_text(encoding="utf-8") + "\nMore.\n", encoding="utf-8"),
        lambda: (
            words.write_text("version = 1\n", encoding="utf-8"),
            monkeypatch.setenv("CHIPX_VOCABULARY", str(words)),
        ),
        lambda: words.write_text("version = 1\n\n", encoding="utf-8"),
        lambda: monkeypatch.setattr(cache, "program_digest", lambda: "newer"),
        lambda: monkeypatch.setattr(cache, "_installed", lambda _: 1),
    ]
    once(sheet)
    for count, change in enumerate(changes, 2):
        change()
        once(sheet)
        assert len(readings) == count
    assert once(sheet, quotes=True) != once(sheet)
    assert once(shutil.copy(sheet, sheet.with_name("b.md")))[0].source.file == "b.md"


@pytest.mark.parametrize("spoil", [lambda data: data[:-9], lambda _: b"", lambda _: b"\x90"])
def test_a_broken_entry_is_a_miss(sheet, spoil):
    first = once(sheet)
    (entry,) = entries(sheet)
    entry.write_bytes(spoil(entry.read_bytes()))
    assert once(sheet) == first


def test_the_cache_is_bounded(sheet, monkeypatch):
    once(sheet)
    monkeypatch.setattr(cache, "MOST_BYTES", 2.5 * entries(sheet)[0].stat().st_size)
    for name in "abcd":
        once(shutil.copy(sheet, sheet.with_name(f"{name}.md")))
    assert len(entries(sheet)) == 2


@pytest.mark.parametrize("setting", ["off", "XY2100A.md"])
def test_without_a_cache_it_is_read_each_time(sheet, readings, monkeypatch, setting):
    monkeypatch.chdir(sheet.parent)
    monkeypatch.setenv("CHIPX_CACHE", setting)
    assert once(sheet) == once(sheet) and len(readings) == 2 and not entries(sheet)


def test_commands_and_libraries_share_the_cache(chipx, sheet):
    first = chipx("show", "XY2100A", "--library", ".").stdout
    assert chipx("show", "XY2100A", "--library", ".").stdout == chipx("show", sheet).stdout == first
    assert len(entries(sheet)) == 1


def test_naming_a_part_loads_no_other(tmp_path, monkeypatch):
    for number in range(5):
        save(protector(f"XY{number}"), tmp_path / f"{4 - number}.json")
    loaded, load = [], library.load
    monkeypatch.setattr(library, "load", lambda path, _: loaded.append(path.name) or load(path))
    assert Library(tmp_path).find("xy-1").part == "XY1" and loaded == ["3.json"]
