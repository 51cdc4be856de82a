"""Any set that the schema accepts goes through every command and export: to a result or a plain error."""

import json
from dataclasses import replace
from functools import cache
from pathlib import Path
from random import Random

import pytest
from in_process import run

from chipx.export.formats import Format
from chipx.extract import extract
from chipx.schema import ChipxError, Package, json_schema, save
from chipx.schema.device_classes import device_classes, key_specs
from chipx.schema.model import PinRole
from chipx.schema.storage import loads, to_plain
from support import ROOT, entry, package, protector

EXAMPLES = ROOT / "examples"
SCHEMA = json_schema()
TEXTS = (
    "",
    " ",
    "-",
    "x",
    "1",
    "EP",
    "VDD",
    "VDD=0V",
    "Ta=",
    "VGS=-4.5V",
    "1/0",
    "=1+1",
    "{a}",
    "A\nB\x1b",
    "名" * 150,
)
NUMBERS = (0, 0.0, -0.0, 1, -1, 0.1, 3.6, -4.3, 1e-12, 5e-324, 1e9, 1e299, -1e299)
WHOLE_NUMBERS = (0, 1, 2, 3, 5, 17, 10**6)
WORDS = {
    "key": tuple(key_specs()),
    "device_class": tuple(device_classes()),
    "unit": ("V", "A", "ohm", "s", "degC", "%", "degC/W"),
    "name": ("polarity", "SOT-23-6"),
    "value": ("n_channel", "p_channel", "npn"),
}


def resolved(schema):
    return SCHEMA["$defs"][schema["$ref"].rpartition("/")[2]] if "$ref" in schema else schema


def invented(random, schema, field=""):
    """A value for this piece of the schema, with a liking for the empty and the extreme."""
    schema = resolved(schema)
    if "enum" in schema:
        return random.choice(schema["enum"])
    if "anyOf" in schema:
        return invented(random, random.choice(schema["anyOf"]), field)
    if schema["type"] == "object":
        wanted = (name for name in schema["properties"] if name in schema["required"] or random.random() < 0.4)
        return {name: invented(random, schema["properties"][name], name) for name in wanted}
    if schema["type"] == "array":
        items = schema.get("prefixItems") or [schema["items"]] * random.choice((0, 1, 3))
        return [invented(random, item, field) for item in items]
    if schema["type"] == "string":
        usual = WORDS.get(field, WORDS["key"] if "pattern" in schema else TEXTS)
        return random.choice(usual if "pattern" in schema or random.random() < 0.6 else TEXTS)
    return random.choice(
        {"number": NUMBERS, "integer": WHOLE_NUMBERS, "boolean": (True, False)}.get(schema["type"], [None])
    )


def change(random, record, schema):
    """Give one field, at any depth, an invented value."""
    fields = resolved(schema)["properties"]
    nested = [(name, own) for name, value in record.items() if isinstance(value, list) for own in value]
    nested += [(name, value) for name, value in record.items() if name == "source"]
    if (nested := [pair for pair in nested if isinstance(pair[1], dict)]) and random.random() < 0.93:
        name, own = random.choice(nested)
        change(random, own, fields[name].get("items", fields[name]))
    else:
        name = random.choice([*fields, *(bound for bound in ("min", "typ", "max") if bound in fields)])
        record[name] = invented(random, fields[name], name)


def of_class(name):
    rows = tuple(entry(key, 1.0, 2.0, 3.0) for key in device_classes()[name].keys)
    return replace(protector(), device_class=name, parameters=rows)


@cache
def sound_sets():
    found = [extract(EXAMPLES / name)[0] for name in ("XY2100A.md", "XY8200.md")]
    return [json.dumps(to_plain(one)) for one in (found[0], protector(), *map(of_class, device_classes()), found[1])]


def odd_set(random, text):
    """A sound set after many changes, each of which the schema accepts. Sheer chance would reach no deep code."""
    for _ in range(random.choice((5, 20, 80))):
        data = json.loads(text)
        change(random, data, SCHEMA)
        try:
            loads(changed := json.dumps(data))
        except ChipxError:
            continue
        text = changed
    return text


def command_lines(random):
    def report():
        return f"--format {random.choice(('text', 'markdown', 'json', 'csv', 'xlsx', 'html'))} -o out {language()}"

    def language():
        return f"--lang {random.choice(('en', 'zh'))}"

    return [
        *("validate sets", "list --library sets", "show sets/a.json", "review sets", "review sets -o out.html"),
        "correct sets/a.json overcharge_delay --typ 1 --unit s --reason test -o new.toml",
        *(f"check sets {report()}", f"compare sets {report()}", f"compare sound.json sets --full {language()}"),
        f"compare sets/a.json sound.json --fet fet.json --application pack.toml {report()}",
        f"alternates sets/a.json --library sets {language()}",
        f"qualify sets sound.json --fet fet.json --application pack.toml {report()}",
        f"verify sets/a.json {language()}",
        f"simulate sets --scenario short_circuit --format {random.choice(('text', 'json', 'csv', 'svg', 'html'))}",
        "simulate sets/a.json --scenario inrush --monte-carlo 3",
        *(f"export sets --to {to} -o to-{to}" + " --part-list list.csv" * (to == "inventree") for to in Format),
    ]


def lay_out(random):
    sound = random.choice(sound_sets()[:2] if random.random() < 0.6 else sound_sets()[2:])
    files = {
        "sound.json": sound,
        "fet.json": odd_set(random, sound_sets()[-1]),
        "list.csv": "ID,Name\n1,XY2100A\n2,XY100A\n",
    }
    files |= {f"sets/{name}.json": odd_set(random, sound) for name in "ab"}
    files["sets/b.json"] = files["sets/b.json"].replace(json.loads(sound)["source"]["sha256"], "b" * 64)
    files["pack.toml"] = (EXAMPLES / "pack.toml").read_text(encoding="utf-8")
    Path("sets").mkdir()
    for name, text in files.items():
        Path(name).write_text(text, encoding="utf-8")


@pytest.mark.parametrize("seed", range(12))
def test_no_internal_error(tmp_path, monkeypatch, seed):
    monkeypatch.chdir(tmp_path)
    lay_out(random := Random(seed))
    done = {line: run(*line.split()) for line in command_lines(random)}
    assert done["validate sets"].status == 0
    for line, one in done.items():
        assert one.status < 2 or one.stderr.splitlines()[-1].startswith("error: "), (line, one.stderr)


def test_a_pin_without_a_name(tmp_path):
    nameless = Package("SOT-23-6", tuple(replace(pin, name="", role=PinRole.OTHER) for pin in package().pins))
    save(protector(fields={"packages": (nameless,)}), path := tmp_path / "a.json")
    assert [run("compare", *order).status for order in ((path, "FBP01"), ("FBP01", path))] == [0, 0]
