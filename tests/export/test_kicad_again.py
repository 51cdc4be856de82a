"""The library in KiCad itself, and what exporting again does to schematics that use it."""

import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

import kicad
from chipx.export import write
from chipx.export.kicad import stock
from chipx.schema import ChipxError, Package, Pin
from chipx.schema.model import PinRole
from exported import kicad_rows, query
from support import ROOT, entry, package, protector

STORED = ROOT / "tests" / "stored" / "1" / "kicad"


def pinout(name, **roles):
    return Package(name, tuple(Pin(str(n), pin, PinRole(role)) for n, (pin, role) in enumerate(roles.items(), 1)))


def part(name, device_class, own, *rows, **fields):
    return replace(protector(name, fields={"device_class": device_class, "packages": (own,)} | fields), parameters=rows)


# The parts of the stored library.
BORROWING = part("XY100A", "battery_protector", package(), entry("on_resistance", high=0.06))
DRAWN = part(
    "XY200A", "battery_protector", package("MSOP-8", "VDD DO CO VM NC NC TST VSS"), entry("overcharge_delay", typ=1.0)
)
DIODE = part("XD10", "diode", pinout("SOD-123", A="anode", K="cathode"), entry("forward_voltage", high=1.0))
FET = part("XM23", "mosfet", pinout("SOT-23", G="gate", S="source", D="drain"), entry("on_resistance", high=0.05))
PARTS = [BORROWING, DRAWN, DIODE, FET]


@pytest.fixture
def stored(tmp_path):
    """A library as the first release wrote it."""
    shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)
    with closing(sqlite3.connect(tmp_path / "chipx.sqlite")) as database:
        database.executescript((STORED / "chipx.sql").read_text(encoding="utf-8"))
    return tmp_path


def keys(folder):
    return {(row["part"], row["manufacturer"], row["package"]): row["id"] for row in kicad_rows(folder)}


def test_kicad_loads_each_part_with_its_symbol(tmp_path):
    write([*PARTS, part("XU1", None, pinout(None, 甲="other", B="other"))], "kicad", tmp_path)
    kicad.place(tmp_path, kicad.wired(tmp_path))
    assert kicad.library_complaints(tmp_path) == []
    assert {"XD10.K": "1", "XD10.A": "2", "XM23.D": "3", "XU1.甲": "1"}.items() <= kicad.pads_by_net(tmp_path).items()

    write([BORROWING, DRAWN, DIODE, replace(FET, packages=(pinout("SOT-23", S="source"),))], "kicad", tmp_path)
    changed, gone = kicad.library_complaints(tmp_path)
    assert "'XM23' doesn't match" in changed and "'XU1' not found" in gone


def test_what_is_borrowed_is_as_kicad_has_it(tmp_path):
    for name, terminals in stock.stock_terminals().items():
        pins = kicad.pins(kicad.symbol(tmp_path, name))
        theirs = {kicad.field(pin, "number"): tuple(kicad.children(pin, "at")[0][1:]) for pin in pins}
        assert theirs == {terminal.number: terminal.place for terminal in terminals}
    for footprint in stock._stock().footprints.values():
        library, name = footprint.name.split(":")
        pads = kicad.children(kicad.read(kicad.stock("footprints", f"{library}.pretty", f"{name}.kicad_mod")), "pad")
        assert sorted(int(pad[1]) for pad in pads) == list(range(1, footprint.pads + 1))


def test_a_schematic_from_the_first_release_keeps_its_links_and_its_wires(stored):
    wires = kicad.wired(stored)
    kicad.place(stored, wires)
    before = kicad.pads_by_net(stored)
    assert kicad.library_complaints(stored) == []
    result = write(PARTS, "kicad", stored)
    # Each is still found, and differs by the empty fields of other classes.
    assert ["doesn't match" in complaint for complaint in kicad.library_complaints(stored)] == [True] * len(PARTS)
    assert [note.rpartition(": ")[2] for note in result.notes if "last export" in note] == ["XD10"]

    kicad.place(stored, wires)  # As Update Symbols from Library does.
    assert kicad.library_complaints(stored) == []
    assert before["XD10.A"] == "1" and kicad.pads_by_net(stored) == before | {"XD10.A": "2", "XD10.K": "1"}


def test_wires_stay_on_their_pins_when_roles_numbers_or_pads_change(stored):
    wires = kicad.wired(stored)
    kicad.place(stored, wires)
    before = kicad.pads_by_net(stored)
    changed = [
        replace(BORROWING, packages=(package(pins="CO VM DO NC VDD VSS"),)),
        replace(DRAWN, packages=(replace(DRAWN.packages[0], exposed_pad=True),)),
        replace(FET, packages=(pinout("SOT-23", Gate="other", S="ground", D="supply"),)),
    ]
    del wires["XD10"], before["XD10.A"], before["XD10.K"]
    notes = "\n".join(write(changed, "kicad", stored).notes) + "\n"
    assert all(end in notes for end in ("round it is: XY100A\n", "is placed: XY200A\n", "own copies: XD10\n"))
    symbols = (stored / "chipx_symbols.kicad_sym").read_bytes()
    assert not any("last export" in note for note in write(changed, "kicad", stored).notes)
    assert (stored / "chipx_symbols.kicad_sym").read_bytes() == symbols
    kicad.place(stored, wires)
    assert kicad.library_complaints(stored) == []
    assert kicad.pads_by_net(stored) == before | {"XY100A.CO": "1", "XY100A.DO": "3"}


def test_a_drawn_symbol_is_not_exchanged_for_a_borrowed_one(tmp_path):
    write(replace(BORROWING, packages=(replace(package(), needs_review=True),)), "kicad", tmp_path)
    before = kicad.wired(tmp_path)
    write(BORROWING, "kicad", tmp_path)
    assert kicad.wired(tmp_path) == before and kicad_rows(tmp_path)[0]["footprint"]


def test_the_pads_number_that_was_given_in_kicad_stays(tmp_path):
    padded = replace(DRAWN, packages=(replace(DRAWN.packages[0], exposed_pad=True),))
    write(padded, "kicad", tmp_path)
    path = tmp_path / "chipx_symbols.kicad_sym"
    path.write_text(path.read_text("utf-8").replace('(number "EP"', '(number "9"'), "utf-8")
    kicad.run(tmp_path, "sym", "upgrade", path.name)
    wires = kicad.wired(tmp_path)
    assert not any("EP" in note or "last export" in note for note in write(padded, "kicad", tmp_path).notes)
    kicad.place(tmp_path, wires)
    assert kicad.pads_by_net(tmp_path)["XY200A.EP"] == "9"


def test_a_part_keeps_its_key_beside_a_new_package_or_namesake(tmp_path):
    acme = replace(FET, manufacturer="Acme")
    bolt = replace(FET, manufacturer="Bolt", source=replace(FET.source, sha256="b" * 64))
    write(acme, "kicad", tmp_path)
    write([bolt, replace(acme, packages=(Package("TO-92"), Package("TO-236AB")))], "kicad", tmp_path)
    assert keys(tmp_path) == {
        ("XM23", "Acme", "TO-236AB"): "XM23",
        ("XM23", "Acme", "TO-92"): "XM23@Acme_TO-92",
        ("XM23", "Bolt", "SOT-23"): "XM23@Bolt",
    }
    write(bolt, "kicad", tmp_path)
    assert keys(tmp_path) == {("XM23", "Bolt", "SOT-23"): "XM23@Bolt"}


def test_fields_keep_their_names_and_a_users_table_stays(stored):
    query(stored / "chipx.sqlite", "CREATE TABLE kicad_class_mine AS SELECT 7 AS stock")
    write(PARTS, "kicad", stored)
    write(FET, "kicad", stored)
    assert kicad_rows(stored)[0]["fields"]["on_resistance_max"] == "On resistance max"
    tables = query(stored / "chipx.sqlite", "SELECT name FROM sqlite_master WHERE type = 'table' ORDER BY name")
    assert [table["name"] for table in tables] == ["kicad_class_mine", "kicad_class_mosfet", "kicad_parts"]


@pytest.mark.parametrize("text", ["(kicad_symbol_lib (symbol", '(a (symbol "x" (symbol "y" (pin))))', ""])
def test_a_damaged_symbol_library_stops_the_export_before_it_changes_anything(stored, text):
    (stored / "chipx_symbols.kicad_sym").write_text(text, encoding="utf-8")
    before = {path: path.read_bytes() for path in stored.iterdir()}
    with pytest.raises(ChipxError, match=r"chipx_symbols\.kicad_sym: not a symbol library"):
        write(PARTS, "kicad", stored)
    assert {path: path.read_bytes() for path in stored.iterdir()} == before
