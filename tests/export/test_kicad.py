import json
import re
from contextlib import closing
from dataclasses import replace

import pytest

from chipx.export import write
from chipx.schema import Package, Pin
from chipx.schema.model import PinRole, Scope
from exported import query
from support import entry, need, package, protector


def library(folder, *packages, part="XY100A", **fields):
    write(protector(part, fields={"packages": packages} | fields), "kicad", folder)
    return query(folder / "chipx.sqlite", "SELECT * FROM kicad_parts")


def s_expression(text):
    stack = [[]]
    for token in re.findall(r'"(?:[^"\\\n]|\\.)*"|[()]|[^\s()]+', text):
        if token == "(":
            stack.append([])
        elif token == ")":
            done = stack.pop()
            stack[-1].append(done)
        else:
            stack[-1].append(json.loads(token) if token.startswith('"') else token)
    ((tree,),) = stack
    return tree


def children(node, kind):
    return [child for child in node if isinstance(child, list) and child[0] == kind]


def drawn_pins(folder, reference):
    nickname, name = reference.split(":")
    tree = s_expression((folder / f"{nickname}.kicad_sym").read_text(encoding="utf-8"))
    (symbol,) = (node for node in children(tree, "symbol") if node[1] == name)
    pins = children(children(symbol, "symbol")[0], "pin")
    places = {tuple(round(float(v) / 2.54, 6) for v in children(pin, "at")[0][1:3]) for pin in pins}
    assert len(places) == len(pins) and all(v.is_integer() for place in places for v in place)
    return {children(pin, "number")[0][1]: (children(pin, "name")[0][1], pin[1]) for pin in pins}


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
    found = query(tmp_path / "chipx.sqlite", "SELECT on_resistance_max AS r FROM kicad_parts")
    assert [row["r"] for row in found] == ["1 Ω", "2 Ω", ""]
