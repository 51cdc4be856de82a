from dataclasses import replace

import openpyxl
import pytest

from chipx.export import write
from chipx.export.inventree.part_list import read_part_list
from chipx.export.inventree.words import words
from chipx.schema import ChipxError, Parameter
from chipx.schema.model import Attribute, Expressions, Section
from exported import checked_inventree_values, inventree_rows, read_inventree, units, write_part_list
from support import protector


def export(tmp_path, sets, names):
    return write(sets, "inventree", tmp_path / "out", part_list=write_part_list(tmp_path / "list.csv", names))


def row(unit, **fields):
    return Parameter(section=Section.ELECTRICAL, name="Gain", unit=unit, **fields)


def test_pint_knows_every_unit_that_can_reach_a_template():
    simple = sorted(words().units)
    for unit in (*simple, *words().lone_units, *(f"{a}/{b}" for a in simple for b in simple)):
        assert unit in units() and units().Quantity(-2.5, unit).to(unit).magnitude == -2.5


def test_formulas_and_unknown_units_get_templates_without_units(tmp_path):
    rows = [row("V", min=-0.3, expressions=Expressions(max="VDD+0.3")), row("LSB", typ=2.0), row("A")]
    export(tmp_path, protector(extra=rows), ["XY100A"])
    assert [(t["name"], t["units"], v["data"]) for t, v in checked_inventree_values(tmp_path / "out")[-4:]] == [
        ("Gain (Electrical) [V] min", "V", "-0.3"),
        ("Gain (Electrical) [V] max formula", "", "VDD+0.3"),
        ("Gain (Electrical) [LSB] typ", "", "2"),
        ("Gain (Electrical) [A] text", "", "-"),
    ]


@pytest.mark.parametrize("pair", [("s", "S"), ("h", "H"), ("V/s", "V/S")])
def test_units_that_differ_only_in_case_never_share_a_template(tmp_path, pair):
    export(tmp_path, [protector(f"X{n}", [row(unit, typ=7.0)]) for n, unit in enumerate(pair)], ["X0", "X1"])
    assert tuple(t["units"] for t, v in checked_inventree_values(tmp_path / "out") if v["data"] == "7") == pair


def test_values_go_only_to_a_part_that_is_surely_meant(tmp_path):
    acme, bolt = (replace(protector(m, fields={"manufacturer": m}), part="XY1") for m in ("Acme", "Bolt"))
    sets = [acme, bolt, protector("XY2"), protector("XY3"), protector("XY4-3.3")]
    result = export(tmp_path, sets, ["XY1", "XY2", "XY2", " xy3", "XY4-33"])
    assert list(read_inventree(tmp_path / "out")) == ["4"]
    assert [failure.split(":")[0] for failure in result.failures] == ["XY1@Acme", "XY1@Bolt", "XY2"]
    assert [part["name"] for part in inventree_rows(tmp_path / "out", "new-parts")] == ["XY4-3.3"]


def test_long_files_are_split_and_none_outlives_the_next_export(tmp_path):
    names = [f"XY{n}" for n in range(160)]
    export(tmp_path, [protector(name) for name in names], names)
    assert len(inventree_rows(tmp_path / "out", "parameters")) == 160 * 33 > 5000
    result = write(protector(), "inventree", tmp_path / "out")
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["new-parts.csv", "templates.csv"]
    assert "--part-list" in result.notes[0]


def test_a_users_file_of_the_same_name_stops_the_export(tmp_path):
    (tmp_path / "parameters.csv").write_text("mine", encoding="utf-8")
    with pytest.raises(ChipxError, match="not written by chipx"):
        write(protector(), "inventree", tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["parameters.csv"]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Category ID,ID,Name,IPN\r\n3,7,XY1,IC-1\r\n", "utf-8-sig"),
        ("My parts\n\npk;name;IPN\n\n7;XY1;IC-1\n", "utf-8"),
        ("ID\t名称\t内部零件号\n7\tXY1\tIC-1\n", "utf-16"),
    ],
)
def test_part_lists_as_they_are_saved(tmp_path, text, encoding):
    (tmp_path / "list.csv").write_bytes(text.encode(encoding))
    assert read_part_list(tmp_path / "list.csv") == {"XY1": {7}, "IC-1": {7}}


def test_a_part_list_in_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for cells in (("ID", "Name"), (7, "XY1")):
        book.active.append(cells)
    book.save(tmp_path / "list.xlsx")
    assert read_part_list(tmp_path / "list.xlsx") == {"XY1": {7}}


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"Name\nXY1\n", "no columns ID and Name"), (b"ID,Name\nx,XY1\n", "row 2"), (b"PK\x03\x04", "not a readable")],
)
def test_a_faulty_part_list_is_named(tmp_path, data, cause):
    (tmp_path / "list.csv").write_bytes(data)
    with pytest.raises(ChipxError, match=rf"list\.csv.*{cause}"):
        read_part_list(tmp_path / "list.csv")


def test_a_second_export_adds_only_the_templates_that_inventree_lacks(tmp_path):
    export(tmp_path, protector(), ["XY100A"])
    has = (tmp_path / "out" / "templates.csv").read_text(encoding="utf-8")
    has = has.replace("Overcharge delay typ,s", "OVERCHARGE DELAY TYP,s").replace("delay max,s", "delay max,ms", 1)
    (tmp_path / "has.csv").write_text(has, encoding="utf-8")
    lists = {"part_list": tmp_path / "list.csv", "template_list": tmp_path / "has.csv"}
    result = write(protector(extra=[row("V", typ=1.0)]), "inventree", tmp_path / "out", **lists)
    new = [template["name"] for template in inventree_rows(tmp_path / "out", "templates")]
    assert new == ["Overcharge delay max 2", "Gain (Electrical) [V] typ"]
    assert {"OVERCHARGE DELAY TYP", *new} <= {v["template"] for v in inventree_rows(tmp_path / "out", "parameters")}
    assert "other units" in result.notes[0]


def test_a_list_in_the_output_folder_is_not_replaced(tmp_path):
    write(protector(), "inventree", tmp_path)
    with pytest.raises(ChipxError, match="is also an input"):
        write(protector(), "inventree", tmp_path, template_list=tmp_path / "templates.csv")


def test_words_are_kept_and_no_apostrophe_reaches_the_database(tmp_path):
    rows = [row("V", expressions=Expressions(min="-VDD")), replace(row(None, symbol="内部限制"), name="+5 V load")]
    export(tmp_path, protector(extra=rows), ["XY100A"])
    assert [(t["name"], v["data"]) for t, v in checked_inventree_values(tmp_path / "out")[-2:]] == [
        ("Gain (Electrical) [V] min formula", "(-VDD)"),
        ("(+5 V load (Electrical) text)", "内部限制"),
    ]


def test_near_matches_are_named_and_get_no_values(tmp_path):
    result = export(tmp_path, protector("XY8205"), ["XY8205A", "XY", "XY8206"])
    assert "has XY8205A;" in result.notes[0]
    assert not inventree_rows(tmp_path / "out", "parameters")


TEMPLATE_HEADERS = (
    "ID,Name,Units,Description,Model Type,Checkbox,Choices,Selection List,Enabled,Unique",
    "pk,name,units,description,model_type,checkbox,choices,selectionlist,enabled,unique",
    "ID,名称,单位,描述,模型类型,勾选框,选项,选择列表,已启用,Unique",
)


@pytest.mark.parametrize("header", TEMPLATE_HEADERS)
@pytest.mark.parametrize(
    ("settings", "name"),
    [
        ("part.part,False,,,True,0", "polarity"),
        (",FALSE,,,TRUE,", "polarity"),
        ("part.part,True,,,True,0", "Polarity 2"),
        ("part.part,1,,,1,0", "Polarity 2"),
        ('part.part,False,"NPN,PNP",,True,0', "Polarity 2"),
        ("part.part,False,,4,True,0", "Polarity 2"),
        ("part.part,False,,,False,0", "Polarity 2"),
        ("part.part,False,,,True,1", "Polarity 2"),
        ("company.supplierpart,False,,,True,0", "Polarity 2"),
    ],
)
def test_a_template_is_reused_only_if_it_keeps_any_value(tmp_path, header, settings, name):
    (tmp_path / "has.csv").write_text(f"{header}\n1,polarity,,,{settings}\n", encoding="utf-8")
    fet = protector(fields={"device_class": "mosfet", "attributes": (Attribute("polarity", "n_channel"),)})
    lists = {"part_list": write_part_list(tmp_path / "list.csv", ["XY100A"]), "template_list": tmp_path / "has.csv"}
    result = write(fet, "inventree", tmp_path / "out", **lists)
    assert [v["template"] for v in inventree_rows(tmp_path / "out", "parameters") if v["data"] == "N-channel"] == [name]
    is_new = name in [template["name"] for template in inventree_rows(tmp_path / "out", "templates")]
    assert is_new == bool(result.notes) == (name == "Polarity 2")


def test_values_for_templates_that_were_not_seen_come_with_the_way_to_check(tmp_path):
    assert "--template-list" in export(tmp_path, protector(), ["XY100A"]).notes[0]
