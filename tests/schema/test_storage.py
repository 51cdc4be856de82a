import json

import jsonschema
import pytest

from chipx.schema import ChipxError, json_schema, load, save
from chipx.schema.storage import dumps
from support import entry, protector


def test_a_set_comes_back_whole_and_as_the_same_bytes(tmp_path):
    original = protector(extra=[entry("on_resistance", typ=0.045, name="导通电阻", temperature=(-40.0, 85.0))])
    save(original, tmp_path / "a.json")
    assert load(tmp_path / "a.json") == original
    assert dumps(load(tmp_path / "a.json")).encode() == (tmp_path / "a.json").read_bytes()


def test_the_schema_is_strict_and_describes_every_field():
    schema = json_schema()
    jsonschema.Draft202012Validator.check_schema(schema)
    records = [d for d in (schema, *schema["$defs"].values()) if d.get("type") == "object"]
    assert all(record["additionalProperties"] is False for record in records)
    assert [n for record in records for n, field in record["properties"].items() if "description" not in field] == []


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: d["parameters"][1].update(typ="4.1"), r"parameters\[1\]\.typ: '4.1'"),
        (lambda d: d["parameters"][0].update(colour=1), r"parameters\[0\]: .*colour"),
        (lambda d: d["parameters"][0].update(min=9), r"parameters\[0\]\.min: 9 is above max"),
        (lambda d: d["parameters"][0].update(unit="mV"), r"parameters\[0\]\.unit: mV has a prefix"),
        (lambda d: d["parameters"][0].pop("unit"), r"parameters\[0\]: 'unit' is a required"),
        (lambda d: d["packages"][0]["pins"][0].update(role="grid"), r"packages\[0\]\.pins\[0\]\.role"),
        (lambda d: d.update(schema_version=2), "schema_version: 2 was written by a newer chipx"),
    ],
)
def test_errors_name_the_file_and_the_field(tmp_path, change, message):
    change(data := json.loads(dumps(protector())))
    (path := tmp_path / "bad.json").write_text(json.dumps(data), encoding="utf-8")
    with pytest.raises(ChipxError, match=rf"bad\.json: {message}"):
        load(path)


@pytest.mark.parametrize(("text", "message"), [('{\n"part": }', "line 2"), ("[]", "top level"), ('{"a": NaN}', "JSON")])
def test_what_is_no_set_is_refused(tmp_path, text, message):
    (path := tmp_path / "bad.json").write_text(text, encoding="utf-8")
    with pytest.raises(ChipxError, match=rf"bad\.json: .*{message}"):
        load(path)


def test_an_invalid_set_is_not_written(tmp_path):
    with pytest.raises(ChipxError, match="min"):
        save(protector(overcharge_delay=(2, 1, 0.5)), tmp_path / "a.json")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_set_saved_by_notepad_opens(tmp_path, encoding):
    (path := tmp_path / "a.json").write_bytes(dumps(protector()).replace("\n", "\r\n").encode(encoding))
    assert load(path) == protector()


def test_a_set_in_another_encoding_opens_though_it_begins_as_written(tmp_path):
    noted = protector(fields={"notes": ("Held at 25 °C, ±2 µA",)})
    (path := tmp_path / "a.json").write_bytes(dumps(noted).encode("cp1252"))
    assert load(path) == noted


def test_a_set_with_a_few_signs_in_gbk_is_never_garbled(tmp_path):
    (path := tmp_path / "a.json").write_bytes(dumps(protector(fields={"notes": ("At 25°C",)})).encode("gb18030"))
    with pytest.raises(ChipxError, match="save it as UTF-8"):
        load(path)
    noted = protector(fields={"notes": ("25°±1, 就",)})
    path.write_text(dumps(noted), encoding="utf-8")
    assert load(path) == noted


def test_sets_that_are_loaded_together_share_their_like_rows(tmp_path):
    originals, known = [protector(), protector(overcharge_delay=(0.5, 2, 3))], {}
    for number, original in enumerate(originals):
        save(original, tmp_path / f"{number}.json")
    first, second = (load(tmp_path / f"{number}.json", known) for number in range(2))
    assert [first, second] == originals
    assert [b.key for a, b in zip(first.parameters, second.parameters, strict=True) if a is not b] == [
        "overcharge_delay"
    ]


def test_like_rows_of_one_set_stay_two_rows(tmp_path):
    save(protector(extra=[entry("on_resistance", typ=0.045)] * 2), tmp_path / "a.json")
    first, second = (row for row in load(tmp_path / "a.json").parameters if row.key == "on_resistance")
    assert first == second
    assert first is not second


def test_a_fault_after_known_rows_is_told_at_its_place_every_time(tmp_path):
    save(protector(), path := tmp_path / "a.json")
    load(path, known := {})
    path.write_text(dumps(protector()).replace('"unit": "s"', '"unit": "ms"', 1), encoding="utf-8")
    place = [row.unit for row in protector().parameters].index("s")
    for _ in range(2):
        with pytest.raises(ChipxError, match=rf"parameters\[{place}\]\.unit"):
            load(path, known)
