import json
import re
from contextlib import closing
from dataclasses import replace

import pytest
from in_process import run

import kicad
from chipx.export import write
from chipx.schema import Package, Pin
from chipx.schema.model import PinRole, Scope
from datasheets import ANCHOR, OPENING, characteristics, read, table
from exported import kicad_rows
from support import entry, need, package, protector


def library(folder, *packages, part="XY100A", **fields):
    write(protector(part, fields={"packages": packages} | fields), "kicad", folder)
    return kicad_rows(folder)


def drawn_pins(folder, reference):
    pins = kicad.pins(kicad.symbol(folder, reference))
    places = {tuple(round(v / 2.54, 6) for v in kicad.children(pin, "at")[0][1:3]) for pin in pins}
    assert len(places) == len(pins) and all(v.is_integer() for place in places for v in place)
    return {kicad.field(pin, "number"): (kicad.field(pin, "name"), str(pin[1])) for pin in pins}


@pytest.mark.parametrize(
    ("name", "pins", "symbol"),
    [
        ("SOT-23-6", "DO VM CO NC VDD VSS", "Battery_Management:AP9101CK6"),
        ("SOT-23-6", "DO VM CO TST VDD VSS", "Battery_Management:DW01A"),
        ("SOT-23-5", "VM VDD VSS DO CO", "Battery_Management:AP9101CK"),
        ("SOT-23-6", "CO VM DO NC VDD VSS", "chipx_symbols:"),
        ("SOT-23-6", "DO VM CO NC VDD", "chipx_symbols:"),
        ("DFN2x2-6", "DO VM CO NC VDD VSS", "chipx_symbols:"),
    ],
)
def test_a_stock_symbol_only_where_every_role_and_the_footprint_match(tmp_path, name, pins, symbol):
    (row,) = library(tmp_path, package(name, pins))
    assert row["symbol"].startswith(symbol)
    assert row["footprint"] == (f"Package_TO_SOT_SMD:{name}" if name.endswith(f"23-{len(pins.split())}") else "")


def test_a_generated_symbol_has_the_tables_pins_on_the_grid(tmp_path):
    odd = Pin("EP", 'a") (b\\\n', PinRole.OTHER)
    (row,) = library(tmp_path, Package("SOT-23-5", (*package(pins="VDD DO NC VM VSS").pins, odd)))
    assert drawn_pins(tmp_path, row["symbol"]) == {
        "1": ("VDD", "power_in"), "2": ("DO", "output"), "3": ("NC", "no_connect"), "4": ("VM", "passive"),
        "5": ("VSS", "power_in"), "EP": ('a")_(b\\', "passive"),
    }  # fmt: skip
    assert row["footprint"] == ""


def test_each_package_is_a_part_with_a_key_that_kicad_keeps(tmp_path):
    rows = library(tmp_path, package(), Package("A:B"), Package("A/B"), part="XY<1>")
    assert [row["id"] for row in rows] == ["XY_1__SOT-23-6", "XY_1__A_B", "XY_1__A_B_2"]
    assert [bool(row["symbol"]) for row in rows] == [True, False, False]


def test_the_library_answers_kicads_queries_through_odbc(tmp_path):
    try:
        import pyodbc
    except ImportError:
        pyodbc = None
    library(tmp_path, package(), manufacturer="甲电子")
    settings = json.loads((tmp_path / "chipx.kicad_dbl").read_text(encoding="utf-8"))
    target = settings["source"]["connection_string"].replace("${CWD}", str(tmp_path))
    need(pyodbc and re.search("{(.*?)}", target)[1] in pyodbc.drivers(), "the SQLite ODBC driver is absent")
    (table,) = settings["libraries"]
    with closing(pyodbc.connect(target)) as connection:
        cursor = connection.execute(f'SELECT * FROM "{table["table"]}" WHERE "{table["key"]}" = ?', "XY100A")
        row = dict(zip((column[0] for column in cursor.description), cursor.fetchone(), strict=True))
    fields = {field["name"]: row[field["column"]] for field in table["fields"]}
    assert (fields["Value"], fields["Manufacturer"], fields["Operating current typ"]) == ("XY100A", "甲电子", "3 µA")
    assert all(row[column] for column in (table["symbols"], table["footprints"], *table["properties"].values()))


@pytest.mark.parametrize(
    "unsure",
    [
        Package("SOT-23-6"),
        replace(package(), needs_review=True),
        Package("SOT-23-6", (*package().pins, Pin("EP", "EP", PinRole.GROUND))),
        Package("SOT-23-6", (*package().pins, Pin("6", "VDD", PinRole.SUPPLY))),
    ],
)
def test_no_footprint_unless_the_pins_are_surely_its_pads(tmp_path, unsure):
    (row,) = library(tmp_path, unsure)
    assert (row["footprint"], row["symbol"].startswith("Battery")) == ("", False)
    assert row["needs_review"] == "Pinout" * unsure.needs_review


def test_each_package_has_the_value_that_was_printed_for_it(tmp_path):
    rows = [entry("on_resistance", high=n, scope=Scope(packages=(name,))) for n, name in enumerate("AB", 1)]
    write(protector(extra=rows, fields={"packages": tuple(map(Package, "ABC"))}), "kicad", tmp_path)
    assert [row["on_resistance_max"] for row in kicad_rows(tmp_path)] == ["1 Ω", "2 Ω", ""]


@pytest.mark.parametrize(
    ("name", "anode", "cathode", "pads"),
    [
        *((name, "1", "2", "21") for name in (None, "SOD-123", "SMA", "DO-41", "SC-76", "DFN1x0.6-2", "Axial")),
        ("SOD-323", "2", "1", "21"),
        (None, "A", "K", "21"),
        # Their footprints count pads by position, or there is a lead that the pinout leaves out.
        ("SOT-23", "1", "3", "13"),
        ("SOT-23", "1", "2", "12"),
        ("TO-220-2", "1", "2", "12"),
        ("DFN2x2-3", "1", "2", "12"),
        (None, "1", "3", "13"),
    ],
)
def test_a_two_lead_diode_has_its_cathode_on_pad_1(tmp_path, name, anode, cathode, pads):
    pins = (Pin(anode, "A", PinRole.ANODE), Pin(cathode, "K", PinRole.CATHODE))
    (row,) = library(tmp_path, Package(name, pins), device_class=None)
    found = {pin: number for number, (pin, _) in drawn_pins(tmp_path, row["symbol"]).items()}
    assert found["A"] + found["K"] == pads


def in_msop(text):
    pins = (f"{n}|{name}|" for n, name in enumerate(("VDD", "DO", "CO", "VM", "NC", "NC", "TEST", "VSS"), 1))
    listed = table("Pin|Name|Description", *pins)
    return f"{OPENING}{text}\n\n## Pin description\n\n{listed}{characteristics(ANCHOR)}"


@pytest.mark.parametrize(
    ("text", "padded"),
    [
        *((f"Package: {name}", True) for name in ("MSOP-8-EP", "MSOP8/PP", "MSOP-8L (EP)", "8-lead MSOP-EP")),
        ("It comes in an MSOP-8 with an exposed pad.", True),
        ("Package: MSOP-8\n\nSolder the thermal pad to ground.", True),
        ("采用底部带有散热片的 MSOP-8 封装", True),
        ("Package: MSOP-8\n\nKeep the pad of pin 1 small.", False),
        ("Package: MSOP-8, ESD tested", False),
        ("It comes in MSOP-8; also in DFN-6 with an exposed pad.", False),
    ],
)
def test_a_package_with_an_exposed_pad_gets_a_pin_for_it_and_no_footprint_without_it(tmp_path, text, padded):
    write(read(in_msop(text)), "kicad", tmp_path)
    (row,) = (row for row in kicad_rows(tmp_path) if row["package"] == "MSOP-8")
    assert row["footprint"] == ("" if padded else "Package_SO:MSOP-8_3x3mm_P0.65mm")
    assert ("EP" in drawn_pins(tmp_path, row["symbol"])) == padded


@pytest.mark.parametrize(("printed", "typed"), [("MSOP-8-EP", "MSOP-8"), ("MSOP-8", "MSOP-8-EP")])
def test_a_corrected_pinout_keeps_or_states_the_pad(tmp_path, monkeypatch, printed, typed):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "xy.md").write_text(in_msop(f"Package: {printed}"), encoding="utf-8")
    pins = ",".join(f"{n}=P{n}:other" for n in range(1, 9))
    assert run("correct", "xy.md", "--package", typed, "--pins", pins).status == 0
    assert run("export", "xy.md", "--to", "kicad", "-o", "out").status == 0
    (row,) = kicad_rows(tmp_path / "out")
    found = drawn_pins(tmp_path / "out", row["symbol"])
    assert (row["footprint"], found["1"][0], "EP" in found) == ("", "P1", True)


def test_a_part_has_only_the_fields_of_its_class(tmp_path):
    fet = replace(protector("XM1", fields={"device_class": "mosfet"}), parameters=(entry("on_resistance", high=0.05),))
    write([protector(), fet, replace(fet, part="XU1", device_class=None, parameters=())], "kicad", tmp_path)
    fields = {row["id"]: list(row["fields"].values()) for row in kicad_rows(tmp_path)}
    assert fields["XM1"] == [*fields["XU1"], "On-resistance max"] and len(fields["XU1"]) == 6
    assert "Overcharge delay typ" in fields["XY100A"] and "On-resistance max" not in fields["XY100A"]
