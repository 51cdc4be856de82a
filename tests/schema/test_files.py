import codecs

import pytest
from hypothesis import given
from hypothesis import strategies as st

from chipx.extract.pipeline import extract_bytes
from chipx.schema.errors import ChipxError
from chipx.schema.files import decode, read_toml, write_atomic
from chipx.schema.storage import dumps, load
from support import protector

SIMPLIFIED = "参数\t典型值\t单位\n过充电检测电压\t4.28\tV\n工作电流\t3\tμA\n温度\t±25\t℃\n"
TRADITIONAL = "參數\t典型值\t單位\n過充電檢測電壓\t4.28\tV\n工作電流\t3\tμA\n溫度\t±25\t℃\n"


@pytest.mark.parametrize("text", [SIMPLIFIED, TRADITIONAL, "a = 1\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "gb18030", "gbk"])
def test_chinese_text_reads_the_same_however_it_is_saved(text, encoding):
    assert decode(text.encode(encoding), "f") == text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (TRADITIONAL, "big5"),
        ('reason = "原廠確認"', "big5"),
        ('reason = "原厂确认"', "gb18030"),
        ("时间,电流\n0,1\n", "gb18030"),
        *((f"I,3,{unit}\n", "cp1252") for unit in ("µA", "µs", "°C", "±2", "–0.3", "Größe für µA", "25 °C ± 2")),
        ("\ufeff电压", "gb18030"),
    ],
)
def test_code_pages_are_told_apart_by_very_few_characters(text, encoding):
    assert decode(text.encode(encoding), "f") == text.lstrip("\ufeff")


@pytest.mark.parametrize("encoding", ["gb18030", "big5"])
@pytest.mark.parametrize(("unit", "size"), [("μA", 6e-6), ("mΩ", 6e-3), ("kΩ", 6e3), ("μs", 6e-6), ("℃", 6), ("°C", 6)])
def test_a_lone_sign_in_a_chinese_code_page_is_read_or_its_doubt_gives_the_way_out(encoding, unit, size):
    rows = "Parameter,Symbol,Min,Typ,Max,Unit\nSupply voltage,VDD,2,3,5,V\n"
    rows += f"Output voltage,VO,1,2,3,V\nOther,X,1,3,6,{unit}\n"
    row = extract_bytes(rows.encode(encoding), "XY100.csv")[0].parameters[2]
    assert any("save it as UTF-8" in doubt.message for doubt in row.doubts) or (
        row.max == pytest.approx(size) and row.unit in ("A", "ohm", "s", "degC")
    )


def test_what_is_no_text_names_its_cause():
    with pytest.raises(ChipxError, match="f: not text"):
        decode(bytes(range(256)) * 4, "f")


def test_line_ends_and_stray_marks_are_normalised():
    assert decode(codecs.BOM_UTF8 * 2 + b"a\r\nb\rc\r\r\nd\n\x1a", "f") == "a\nb\nc\nd\n"


@given(st.binary(max_size=200))
def test_any_bytes_give_text_or_one_line(data):
    try:
        assert "\r" not in decode(data, "f")
    except ChipxError as error:
        assert str(error).startswith("f: ") and "\n" not in str(error)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_set_saved_by_notepad_loads(tmp_path, encoding):
    original = protector(fields={"manufacturer": "示例半导体"})
    (tmp_path / "a.json").write_bytes(dumps(original).replace("\n", "\r\n").encode(encoding))
    assert load(tmp_path / "a.json") == original


def test_toml_nested_without_end_is_one_line(tmp_path):
    (tmp_path / "a.toml").write_text("a = " + "[" * 5000, encoding="utf-8")
    with pytest.raises(ChipxError, match=r"a\.toml: not valid TOML"):
        read_toml(tmp_path / "a.toml")


def test_a_failed_write_leaves_nothing_behind(tmp_path):
    (tmp_path / "taken").mkdir()
    with pytest.raises(ChipxError, match="cannot be written"):
        write_atomic(tmp_path / "taken", "text")
    assert [path.name for path in tmp_path.iterdir()] == ["taken"]


def test_unseen_spaces_between_a_key_and_its_value(tmp_path):
    (tmp_path / "a.toml").write_text("cells\xa0=\u30002\n", encoding="utf-8")
    assert read_toml(tmp_path / "a.toml") == {"cells": 2}
