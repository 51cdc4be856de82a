import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from chipx.compare.checks import check
from chipx.export import write
from chipx.schema import ChipxError
from chipx.schema.model import Waiver
from exported import query
from support import protector

DELAYS = "SELECT id, part, typ FROM parts JOIN parameters ON id = part_id WHERE key = 'overcharge_delay' ORDER BY id"


@pytest.fixture
def database(tmp_path):
    write([protector("XY1"), protector("XY2")], "sqlite", tmp_path / "a.db")
    return tmp_path / "a.db"


def test_exporting_again_updates_and_leaves_all_else_alone(database):
    query(database, "CREATE TABLE stock AS SELECT id, 500 AS count FROM parts")
    query(database, "ALTER TABLE parts ADD COLUMN shelf TEXT")
    query(database, "UPDATE parts SET shelf = 'B4'")
    write([protector("XY3"), protector("XY1", overcharge_delay=(1.0, 2.0, 3.0))], "sqlite", database)
    assert [tuple(r.values()) for r in query(database, DELAYS)] == [(1, "XY1", 2.0), (2, "XY2", 1.0), (3, "XY3", 1.0)]
    assert (
        query(database, "SELECT count, shelf FROM stock JOIN parts USING (id)") == [{"count": 500, "shelf": "B4"}] * 2
    )
    assert len(query(database, "SELECT * FROM pins")) == 18


def test_a_failure_half_way_changes_nothing(database):
    query(database, "CREATE TRIGGER no BEFORE INSERT ON parts BEGIN SELECT RAISE(ABORT, 'no new parts'); END")
    before = query(database, DELAYS)
    with pytest.raises(ChipxError, match="no new parts; nothing was changed"):
        write([protector("XY1", overcharge_delay=None), protector("XY3")], "sqlite", database)
    assert query(database, DELAYS) == before


def test_a_users_table_of_the_same_name_is_never_touched(tmp_path):
    query(tmp_path / "own.db", "CREATE TABLE Parts AS SELECT 1 AS mine")
    with pytest.raises(ChipxError, match="that chipx did not make"):
        write(protector(), "sqlite", tmp_path / "own.db")
    assert query(tmp_path / "own.db", "SELECT name FROM sqlite_master") == [{"name": "Parts"}]


def test_a_file_of_another_kind_or_version_is_left_as_it_is(database):
    query(database, "UPDATE chipx_meta SET version = 2")
    with pytest.raises(ChipxError, match="another version"):
        write(protector(), "sqlite", database)
    database.write_text("my notes, which are no database", encoding="utf-8")
    with pytest.raises(ChipxError, match="not a database"):
        write(protector(), "sqlite", database)
    assert database.read_text(encoding="utf-8").startswith("my notes")


def test_findings_are_stored_with_their_waivers(tmp_path):
    part = protector(overcharge_release_voltage=(4.4, 4.5, 4.6))
    code = check(part)[0].code
    write(replace(part, waivers=(Waiver(code=code, reason="it's known"),)), "sqlite", tmp_path / "a.db")
    assert {"code": code, "waived": "it's known"} in query(tmp_path / "a.db", "SELECT code, waived FROM findings")


def test_a_file_of_the_first_release_keeps_its_rows(tmp_path):
    path = tmp_path / "a.db"
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(Path(__file__).with_name("first_release.sql").read_text(encoding="utf-8"))
    query(path, "CREATE TABLE attributes AS SELECT 'mine' AS name")
    before = {table: query(path, f"SELECT * FROM {table}") for table in ("parts", "parameters", "pins", "attributes")}
    write(protector("XY2"), "sqlite", path)
    for table, rows in before.items():
        assert rows and query(path, f"SELECT {', '.join(rows[0])} FROM {table}")[: len(rows)] == rows
    assert [row["part"] for row in query(path, DELAYS)] == ["XY1", "XY2"]
