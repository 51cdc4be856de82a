"""What must hold whatever the target."""

import re
from dataclasses import replace
from io import BytesIO

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from chipx.export import to_dataframe, write
from chipx.schema import ChipxError, Package, Parameter, Pin
from chipx.schema.model import Attribute, Doubt, DoubtCode, Expressions, PinRole, Scope, Section
from chipx.schema.naming import display_names
from exported import MARK, READERS, csv_rows, keyed_values, spice_parameters, write_part_list
from support import entry, protector

DOUBTS = (Doubt(DoubtCode.SIGN_LOST, "a minus sign seems lost " * 40),)
FLAGGED = protector(
    extra=[
        entry("overcharge_delay", 0.08, 0.128, 0.2, name="过充延迟", needs_review=True, doubts=DOUBTS),
        entry("overcharge_delay", 0.05, 0.125, 0.3, conditions=("Ta=-40 to 85 °C",)),
        entry("charger_detect_voltage", -1.1, -0.7, -0.3),
        entry("power_down_current", high=1e-7),
    ],
    overcharge_delay=None,
)


def exported(folder, sets, to, **options):
    if to == "inventree":
        options["part_list"] = write_part_list(folder / "list.csv", display_names(sets))
    write(sets, to, folder / f"out.{to}", **options)
    return list(READERS[to](folder / f"out.{to}").values())


def namesake(maker, revision, digest, delay):
    made = protector(fields={"manufacturer": maker}, overcharge_delay=(None, delay, None))
    return replace(made, source=replace(made.source, revision=revision, sha256=digest * 64))


NAMESAKES = [namesake("甲电子", "A", "1", 1.0), namesake("乙电子", "A", "2", 2.0), namesake("乙电子", "B", "3", 3.0)]


@pytest.mark.parametrize("to", READERS)
def test_numbers_and_review_marks_come_back(tmp_path, to):
    assert exported(tmp_path, [FLAGGED], to) == [keyed_values(FLAGGED)]


@pytest.mark.parametrize("to", READERS)
def test_reviewed_only_leaves_a_value_out_and_no_other_row_takes_its_place(tmp_path, to):
    expected = {key: value for key, value in keyed_values(FLAGGED).items() if key != "overcharge_delay"}
    assert exported(tmp_path, [FLAGGED], to, reviewed_only=True) == [expected]


@pytest.mark.parametrize("to", READERS)
def test_namesakes_stay_apart(tmp_path, to):
    assert exported(tmp_path, NAMESAKES, to) == [keyed_values(s) for s in NAMESAKES]


TEXT = st.sampled_from(
    ["", " ", "=1+1", "@A", "-x", "a'); DROP TABLE parts;--", 'q"\\', "A\nB\x1b", "名" * 300, "é", "E", "e"]
)
NUMBER = st.sampled_from([None, 0.0, -0.3, 1e-12, 4.25, 2.5e9])
AWKWARD_ROWS = st.builds(
    Parameter,
    section=st.sampled_from(Section),
    name=TEXT,
    symbol=st.none() | TEXT,
    conditions=st.lists(TEXT, max_size=2).map(tuple),
    min=NUMBER,
    typ=NUMBER,
    max=NUMBER,
    unit=st.sampled_from([None, "s", "S", "H", "h", "%", "degC", "degC/W", "%/degC", "dB", "LSB", "V/√Hz", "=A"]),
    expressions=st.none() | st.builds(Expressions, max=TEXT),
    needs_review=st.booleans(),
)


@pytest.mark.parametrize("to", READERS)
@settings(max_examples=15)
@given(rows=st.lists(AWKWARD_ROWS, min_size=4, max_size=10), text=TEXT)
def test_awkward_rows_break_no_rule_and_harm_no_other_value(tmp_path_factory, to, rows, text):
    pins = (Pin("1", f"P{text}", PinRole.OTHER),)
    part = protector(extra=rows + rows[:2], fields={"manufacturer": text, "packages": (Package(text, pins),)})
    assert exported(tmp_path_factory.mktemp("x"), [part], to) == [keyed_values(part)]


def test_csv_opens_in_excel_and_runs_no_formula(tmp_path):
    part = replace(FLAGGED, manufacturer="=1+1")
    write([part, part], "csv", tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_bytes().startswith(b"\xef\xbb\xbfpart,")
    rows = csv_rows(tmp_path / "a.csv")
    assert len(rows) == len(part.parameters)
    row = next(row for row in rows if row["name"] == "过充延迟")
    assert (row["manufacturer"], row["page"], row["source_cells"]) == ("'=1+1", "2", "0.08 | 0.128 | 0.2")


def test_wide_has_one_row_a_part_and_names_what_is_flagged(tmp_path):
    result = write([FLAGGED, protector("XY200")], "csv", tmp_path / "a.csv", wide=True)
    rows = csv_rows(tmp_path / "a.csv")
    shown = [(r["part"], r["overcharge_delay_typ"], r["power_down_current_max"], r["needs_review"]) for r in rows]
    assert shown == [("XY100A", "0.128", "0.0000001", "overcharge_delay"), ("XY200", "1", "", "")]
    assert result.notes[0].endswith(": 1")


def test_the_workbook_has_filters_frozen_headers_and_coloured_flags(tmp_path):
    write(replace(FLAGGED, manufacturer="=1+1"), "xlsx", tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert book.sheetnames == ["Parameters", "Parts", "Pins"]
    for sheet in book:
        assert sheet.freeze_panes == "B2" and sheet.auto_filter.ref == sheet.dimensions
    for sheet in book.worksheets[:2]:
        body = [cell for row in sheet.iter_rows(min_row=2) for cell in row]
        assert [cell.value for cell in body if cell.fill.fill_type and cell.data_type == "n"] == [0.08, 0.128, 0.2]
        assert all(cell.data_type != "f" for cell in body)


def test_the_dataframe_has_typed_columns_even_when_empty():
    frame = to_dataframe(FLAGGED)
    assert frame[frame.needs_review].typ.tolist() == [0.128]
    assert frame.dtypes.equals(to_dataframe([]).dtypes) and frame["min"].dtype == "float64"
    assert len(to_dataframe([FLAGGED], keyed_only=True)) == len(frame) - 1
    assert to_dataframe(NAMESAKES, wide=True).overcharge_delay_typ.tolist() == [1.0, 2.0, 3.0]


def test_spice_keeps_namesakes_apart_and_goes_on_after_a_part_without_a_model(tmp_path):
    result = write([protector("XM1", fields={"device_class": None}), *NAMESAKES], "spice", tmp_path / "a.lib")
    models = spice_parameters(tmp_path / "a.lib")
    assert [own["ov_td"] for name, own in models.items() if not name.endswith("_PACK")] == [1.0, 2.0, 3.0]
    assert [failure.split(":")[0] for failure in result.failures] == ["XM1"]


def test_spice_marks_or_leaves_out_a_flagged_value(tmp_path):
    path = tmp_path / "a.lib"
    write(FLAGGED, "spice", path, corner="max")
    assert spice_parameters(path)["XY100A"]["ov_td"] == 0.2
    assert f"* {MARK}: overcharge_delay" in path.read_text(encoding="ascii")
    result = write(FLAGGED, "spice", path, corner="max", reviewed_only=True)
    assert spice_parameters(path)["XY100A"]["ov_td"] not in (0.2, 0.3)
    assert "without overcharge_delay" in result.notes[0]


@pytest.mark.parametrize(
    ("to", "options", "words"),
    [("sqlite", {"wide": True}, "--wide is for csv and xlsx"), ("pdf", {}, "not an export format"),
     ("spice", {"corner": "hot"}, "not a corner"), ("kicad", {"odbc_driver": "a};b"}, "name alone")],
)  # fmt: skip
def test_a_wrong_option_writes_nothing(tmp_path, to, options, words):
    with pytest.raises(ChipxError, match=words):
        write(FLAGGED, to, tmp_path / "out", **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("to", READERS)
def test_class_polarity_scope_and_pin_roles_arrive(tmp_path, to):
    pins = tuple(Pin(str(n), role[0].upper(), PinRole(role)) for n, role in enumerate(("gate", "source", "drain"), 1))
    fet = replace(
        protector("XY23", fields={"device_class": "mosfet", "packages": (Package("SOT-23", pins),)}),
        parameters=(entry("on_resistance", high=0.05, name="RDS", scope=Scope(options=("grade B",))),),
        attributes=(Attribute("polarity", "p_channel"),),
    )
    options = {"part_list": write_part_list(tmp_path / "list.csv", ["XY23"])} if to == "inventree" else {}
    write(fet, to, out := tmp_path / "out", **options)
    if to == "xlsx":
        text = str([list(sheet.values) for sheet in openpyxl.load_workbook(BytesIO(out.read_bytes()))])
    else:
        text = "".join(path.read_text("utf-8", "ignore") for path in (out.iterdir() if out.is_dir() else [out]))
    assert "FET on-resistance" not in text
    assert re.search("mosfet" if to != "inventree" else "On-resistance max", text, re.IGNORECASE)
    assert re.search("p.channel", text, re.IGNORECASE) and "with grade B" in text
    assert {"kicad": '"Reference" "Q"', "csv": ""}.get(to, "drain") in text  # A CSV file has no pins.
