"""Placing parts of an exported library in a schematic, and asking KiCad's own command line about it."""

import json
import os
import shutil
import subprocess
from functools import cache
from pathlib import Path
from uuid import uuid4

import sexpdata

from exported import kicad_rows
from support import need

_ORIGIN = 50.8


def run(folder, *arguments):
    """kicad-cli, with settings of its own."""
    need(shutil.which("kicad-cli"), "KiCad 9's kicad-cli is not on PATH")
    homes = {name: str(folder / "home") for name in ("KICAD_CONFIG_HOME", "KICAD_DOCUMENTS_HOME", "XDG_CACHE_HOME")}
    done = subprocess.run(["kicad-cli", *arguments], cwd=folder, env=os.environ | homes, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def stock(*names):
    """A path within KiCad's own libraries."""
    root = Path(shutil.which("kicad-cli") or ".").resolve().parents[1] / "share" / "kicad"
    need((root / names[0]).is_dir(), f"KiCad's {names[0]} are absent")
    return root.joinpath(*names)


@cache
def _parsed(text):
    return sexpdata.loads(text)


def read(path):
    return _parsed(path.read_text(encoding="utf-8"))


def children(node, kind):
    return [child for child in node if isinstance(child, list) and str(child[0]) == kind]


def field(node, kind):
    return children(node, kind)[0][1]


def symbol(folder, reference):
    nickname, name = reference.split(":")
    file = f"{nickname}.kicad_sym"
    library = read(folder / file if nickname == "chipx_symbols" else stock("symbols", file))
    return next(node for node in children(library, "symbol") if node[1] == name)


def pins(node):
    return [pin for unit in children(node, "symbol") for pin in children(unit, "pin")]


def wired(folder):
    """For each part, the ends of its pins, each with a net that is named after the pin."""
    return {
        row["id"]: [
            (f"{row['id']}.{field(pin, 'name')}", *children(pin, "at")[0][1:3])
            for pin in pins(symbol(folder, row["symbol"]))
        ]
        for row in kicad_rows(folder)
    }


def _copy(folder, row):
    """The library part as a schematic holds it."""
    original = symbol(folder, row["symbol"])
    texts = {name: row[column] for column, name in row["fields"].items()} | {"Footprint": row["footprint"]}
    texts |= {"Description": row["description"], "ki_keywords": row["keywords"], "ki_fp_filters": row["footprint"]}
    body = []
    for node in original[2:]:
        if str(node[0]) == "symbol":
            node = [node[0], node[1].replace(original[1], row["id"]), *node[2:]]
        elif str(node[0]) == "property":
            node = [*node[:2], texts.pop(node[1], node[2]), *node[3:]]
        body.append(node)
    body += [[sexpdata.Symbol("property"), name, text] for name, text in texts.items()]
    return sexpdata.dumps([original[0], f"chipx:{row['id']}", *body])


def place(folder, wires):
    """Write a schematic with the library's parts as they are now, and labels where `wires` end."""
    rows = {row["id"]: row for row in kicad_rows(folder)}
    items = [f"(lib_symbols {' '.join(_copy(folder, rows[key]) for key in wires)})"]
    for number, (key, ends) in enumerate(wires.items(), 1):
        left = number * _ORIGIN
        items.append(
            f'(symbol (lib_id "chipx:{key}") (at {left:.2f} {_ORIGIN} 0) (unit 1) (in_bom yes) (on_board yes) '
            f'(uuid "{uuid4()}") (property "Reference" "U{number}" (at 0 0 0)))'
        )
        items += [f'(label "{net}" (at {left + x:.2f} {_ORIGIN - y:.2f} 0) (uuid "{uuid4()}"))' for net, x, y in ends]
    sheet = f'(kicad_sch (version 20241209) (generator "test") (uuid "{uuid4()}") (paper "A0") {" ".join(items)})'
    libraries = [
        ("chipx", "Database", folder / "chipx.kicad_dbl"),
        ("chipx_symbols", "KiCad", folder / "chipx_symbols.kicad_sym"),
        ("Battery_Management", "KiCad", stock("symbols", "Battery_Management.kicad_sym")),
    ]
    table = " ".join(f'(lib (name "{n}") (type "{t}") (uri "{path.as_posix()}"))' for n, t, path in libraries)
    files = {"a.kicad_sch": sheet, "a.kicad_pro": "{}", "sym-lib-table": f"(sym_lib_table (version 7) {table})"}
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")


def library_complaints(folder):
    """What KiCad finds on loading each placed part from the library, and holding it against the schematic's copy."""
    run(folder, "sch", "erc", "a.kicad_sch", "--format", "json", "-o", "erc.json")
    (sheet,) = json.loads((folder / "erc.json").read_text(encoding="utf-8"))["sheets"]
    return sorted(found["description"] for found in sheet["violations"] if found["type"].startswith("lib_symbol"))


def pads_by_net(folder):
    """The pads that each label reaches."""
    run(folder, "sch", "export", "netlist", "a.kicad_sch", "-o", "a.net")
    nets = children(children(read(folder / "a.net"), "nets")[0], "net")
    pads = {field(net, "name"): " ".join(sorted(field(node, "pin") for node in children(net, "node"))) for net in nets}
    return {name[1:]: own for name, own in pads.items() if name.startswith("/")}
