"""Reading each export back as its target would, to find the numbers and review marks in it."""

import csv
import json
import re
import sqlite3
from collections import defaultdict
from contextlib import closing
from dataclasses import dataclass
from functools import cache

import openpyxl
import pint

from chipx.schema.device_classes import key_label, key_specs
from chipx.schema.model import BOUNDS
from chipx.schema.typed import parse_value

MARK = "NEEDS REVIEW"


@dataclass(frozen=True)
class Value:
    bounds: tuple
    flagged: bool


@cache
def units():
    return pint.UnitRegistry(autoconvert_offset_to_baseunit=True)


def csv_rows(path, encoding="utf-8-sig"):
    with path.open(encoding=encoding, newline="") as file:
        return list(csv.DictReader(file))


def query(path, sql):
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.row_factory = sqlite3.Row
        return [dict(row) for row in connection.execute(sql)]


def _from_long_table(rows):
    parts, yes = defaultdict(dict), (True, "true")
    for row in rows:
        if row["is_primary"] in yes:
            bounds = tuple(None if row[bound] in (None, "") else float(row[bound]) for bound in BOUNDS)
            parts[row["part"]][row["key"]] = Value(bounds, row["needs_review"] in yes)
    return parts


def read_csv(path):
    return _from_long_table(csv_rows(path))


def read_xlsx(path):
    header, *rows = openpyxl.load_workbook(path)["Parameters"].values
    return _from_long_table(dict(zip(header, row, strict=True)) for row in rows)


def read_sqlite(path):
    return _from_long_table(query(path, "SELECT parts.id AS part, p.* FROM parameters p JOIN parts ON id = part_id"))


def check_partdb_rules(part):
    assert 0 < len(part["name"]) <= 255 and part["category"]
    identities = [(p["name"].casefold(), p["group"].casefold()) for p in part["parameters"]]
    assert len(set(identities)) == len(identities)
    for p in part["parameters"]:
        assert p["_type"] == "Part" and p["name"].strip()
        for field, length in {"name": 255, "symbol": 20, "unit": 50, "group": 255, "value_text": 255}.items():
            assert len(p[field]) <= length
        numbers = [v for v in (p["value_min"], p["value_typical"], p["value_max"]) if v is not None]
        assert numbers == sorted(numbers) and all(isinstance(v, float) for v in numbers)
        assert p["value_min"] is None or p["value_min"] != p["value_max"]


def read_partdb(path):
    parts, keys = defaultdict(dict), {key_label(key): key for key in key_specs()}
    for part in json.loads(path.read_text(encoding="utf-8")):
        check_partdb_rules(part)
        for p in part["parameters"]:
            if p["name"] in keys:
                value = Value((p["value_min"], p["value_typical"], p["value_max"]), MARK in p["value_text"])
                parts[part["name"]].setdefault(keys[p["name"]], value)
    return parts


def inventree_rows(folder, stem):
    files = [csv_rows(path, "utf-8") for path in sorted(folder.glob(f"{stem}*.csv"))]
    assert all(len(rows) <= 5000 for rows in files)
    return [row for rows in files for row in rows]


def checked_inventree_values(folder):
    """Each value with its template, after InvenTree's rules and pint have had their say."""
    rows = inventree_rows(folder, "templates")
    templates = {row["name"]: row for row in rows}
    assert len({row["name"].casefold() for row in rows}) == len(rows)
    for row in rows:
        assert 0 < len(row["name"]) <= 100 and len(row["units"]) <= 25 and len(row["description"]) <= 250
        assert not row["units"] or row["units"] in units()
    values = inventree_rows(folder, "parameters")
    assert len({(value["template"], int(value["model_id"])) for value in values}) == len(values)
    for value in values:
        template = templates[value["template"]]
        assert 0 < len(value["data"]) <= 500 and len(value["note"]) <= 500 and value["model_type"] == "part.part"
        if template["units"]:
            bare = units().Quantity(value["data"])
            assert bare.unitless and value["data"].isascii()
            assert units().Quantity(bare.magnitude, template["units"]).magnitude == float(value["data"])
    return [(templates[value["template"]], value) for value in values]


def read_inventree(folder):
    found = defaultdict(dict)
    for template, value in checked_inventree_values(folder):
        if (match := re.fullmatch(r"chipx key (\w+), (\w+)", template["description"])) and template["units"]:
            assert template["units"] == key_specs()[match[1]].unit
            found[value["model_id"], match[1]] |= {match[2]: float(value["data"]), "flagged": MARK in value["note"]}
    parts = defaultdict(dict)
    for (part, key), own in found.items():
        parts[part][key] = Value(tuple(own.get(bound) for bound in BOUNDS), own["flagged"])
    return parts


def kicad_rows(folder):
    """The rows of every table that the settings name, each with the `fields` that KiCad shows of it."""
    tables = json.loads((folder / "chipx.kicad_dbl").read_text(encoding="utf-8"))["libraries"]
    return [
        row | {"fields": {field["column"]: field["name"] for field in table["fields"]}}
        for table in tables
        for row in query(folder / "chipx.sqlite", f"SELECT * FROM {table['table']}")
    ]


def read_kicad(folder):
    parts = defaultdict(dict)
    for row in kicad_rows(folder):
        for key, spec in key_specs().items():
            texts = [row.get(f"{key}_{bound}", "") for bound in BOUNDS]
            plain = [text.removesuffix(f" ({MARK})") for text in texts]
            bounds = tuple(parse_value(t, spec.unit) if re.fullmatch(r"-?[\d.]+ \S+", t) else None for t in plain)
            if any(texts):
                parts[row["id"]][key] = Value(bounds, plain != texts)
    return parts


def spice_parameters(path):
    """The parameters of each subcircuit."""
    blocks = re.findall(r"^\.subckt (\w+) .*\n((?:\+.*\n)+)", path.read_text(encoding="ascii"), re.MULTILINE)
    assert len({name.upper() for name, _ in blocks}) == len(blocks)
    return {name: {k: float(v) for k, v in re.findall(r"(\w+)=(\S+)", text)} for name, text in blocks}


# Each gives, for each part as its target names it, the first row of each key.
READERS = {
    "csv": read_csv,
    "xlsx": read_xlsx,
    "sqlite": read_sqlite,
    "partdb": read_partdb,
    "inventree": read_inventree,
    "kicad": read_kicad,
}


def keyed_values(parameter_set):
    """What a reader should find for a set."""
    firsts = (parameter_set.get(p.key) for p in parameter_set.parameters if p.key)
    return {p.key: Value(p.values, p.needs_review) for p in firsts}


def write_part_list(path, names):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("ID", "Name", "IPN"), *((n, name, "") for n, name in enumerate(names, 1))])
    return path
