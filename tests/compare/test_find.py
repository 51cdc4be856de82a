import io
import json

import openpyxl
import pytest
from in_process import run
from shelves import fet, part, rating, resistance

from chipx.compare import find
from chipx.export.report import render
from chipx.schema import ChipxError, save
from support import entry, protector

LIBRARY = [
    fet("XY18", rows=[resistance(1.8, 0.055)]),
    fet("XY25", rows=[resistance(2.5, 0.04), resistance(4.5, 0.03)], packages=("TO-236AB",), maker="Texas Instruments"),
    fet("XY45", rows=[resistance(4.5, 0.02)], volts=60, packages=("SOT-223",), arrangement="dual"),
    fet("XYTYP", rows=[resistance(2.5, None, 0.03)], packages=()),
    fet("XYFLAG", rows=[resistance(2.5, 0.03, needs_review=True)]),
    fet("XYPOOR", rows=[resistance(2.5, 0.09)], polarity="p_channel", volts=-20),
    protector(),
]


def names(*requirements, library=LIBRARY, kind="mosfet"):
    search = find(kind, requirements, library)
    return [{found.part for found in own} for own in (search.matches, search.unsure)]


def test_only_a_limit_under_conditions_as_harsh_is_a_match():
    search = find("mosfet", ["on_resistance <= 60 mohm @ 2.5 V"], LIBRARY)
    assert [(f.part, f.checks[0].value, f.checks[0].page) for f in search.matches] == [
        ("XY25", 0.04, 2),
        ("XY18", 0.055, 2),
    ]
    assert search.matches[0].checks[0].margin == pytest.approx(0.02)
    doubts = {found.part: found.checks[0].doubt for found in search.unsure}
    assert doubts == {"XY45": "other conditions", "XYTYP": "not guaranteed", "XYFLAG": "needs review"}


@pytest.mark.parametrize(
    "typed",
    [
        "RDS(on)≤60mΩ@VGS=-2.5V",
        "导通电阻＜＝６０ｍ＠２．５Ｖ",
        "On-resistance =< 0,06 @ 2500 mV, 25 °C",
        "on_resistance<=60mR@2V5",
    ],
)
def test_a_requirement_as_people_type_it(typed):
    assert names(typed)[0] == {"XY18", "XY25"}


@pytest.mark.parametrize(
    ("typed", "matches"),
    [
        ("on_resistance <= 30m", {"XY25", "XY45"}),
        ("on_resistance < 30m", {"XY45"}),
        ("on_resistance <= 1 @ 125 °C", set()),
        ("VDS > 30", {"XY45"}),
        ("VDS = 20 V", {"XYPOOR"}),
        ("VDS <= 25 V", {"XYPOOR"}),
        ("polarity = PMOS", {"XYPOOR"}),
        ("polarity != N沟道", {"XYPOOR"}),
        ("package = sot223 or TO-92", {"XY45"}),
        ("package != SOT23", {"XY45"}),
        ("maker = TI", {"XY25"}),
    ],
)
def test_signs_features_and_packages(typed, matches):
    assert names(typed)[0] == matches


def test_what_is_not_stated_is_unsure():
    assert names("package = SOT-23") == [{"XY18", "XY25", "XYFLAG", "XYPOOR"}, {"XYTYP"}]
    dual = [fet("XY2", pins="", arrangement="dual"), fet("XY3", pins="", arrangement="common_drain")]
    assert names("arrangement = common_drain", library=dual) == [{"XY3"}, {"XY2"}]
    assert names("arrangement = dual", library=dual)[0] == {"XY2", "XY3"}


def test_a_rating_on_a_heatsink_is_asked_for_by_name():
    cooled = [part("XY1", "mosfet", [rating("drain_current", 30, conditions=("Tc = 25 °C",))])]
    assert names("drain_current >= 20", library=cooled) == [set(), {"XY1"}]
    assert names("drain_current >= 20 @ Tc", library=cooled)[0] == {"XY1"}
    assert names("drain_current >= 20 @ Tc = 100 °C", library=cooled)[0] == set()


def test_a_test_current_without_its_unit_is_not_taken_for_the_rating():
    rows = [entry("forward_voltage", high=high, conditions=(at,)) for at, high in (("1.0", 0.6), ("3.1", 0.9))]
    diodes = [part("XY1", "diode", [rating("forward_current", 1), *rows])]
    assert names("VF <= 0.6 @ 1 A", library=diodes, kind="diode")[0] == {"XY1"}
    assert names("VF <= 0.8 @ 3.1 A", library=diodes, kind="diode") == [set(), set()]


def test_a_set_value_is_the_nominal_one():
    outputs = {"A": (3.2, 3.3, 3.4), "B": (3.2, None, 3.4), "C": (2.9, 3.0, 3.3), "D": (1.2, None, 5.4)}
    library = [part(name, "linear_regulator", [entry("output_voltage", *own)]) for name, own in outputs.items()]
    assert names("output_voltage = 3.3 V", library=library, kind="LDO") == [{"A", "B"}, {"D"}]


@pytest.mark.parametrize(
    ("typed", "said", "marked"),
    [
        ("on_resistence <= 1", "nearest: on_resistance", "on_resistence"),
        ("on_resistance <= 60 mV", "a value in Ω", "60 mV"),
        ("on_resistance <=> 6", "no such sign", "<=>"),
        ("on_resistance <= 1 @ 2.5 V, 3 A", "gate_voltage in V", "3 A"),
        ("on_resistance <= 1 @ 2.5", "with its unit", "2.5"),
        ("drain_current >= 1,000", "thousands or decimals", "1,000"),
        ("VDS >= -20", "leave out the sign", "-20"),
        ("polarity >= n_channel", "use = or !=", ">="),
        ("polarity = npn", "n_channel, p_channel", "npn"),
        ("on_resistance", "KEY <= VALUE", "on_resistance"),
    ],
)
def test_a_slip_is_underlined(typed, said, marked):
    done = run("find", "mosfet", typed)
    message, text, marks = done.stderr.splitlines()
    assert done.status == 2 and said in message
    assert "".join(sign for sign, mark in zip(text, marks, strict=False) if mark == "^") == marked


def test_a_mistyped_class_gets_the_nearest():
    with pytest.raises(ChipxError, match="nearest: mosfet"):
        find("mosfets", [], LIBRARY)


def test_without_a_match_the_hardest_requirement_is_named():
    text = render(find("mosfet", ["package = SOT-23 | SOT-223", "VDS >= 100"], LIBRARY), "text").decode()
    assert '"VDS >= 100" excluded the most: 6 of 6' in text and "XY45, 60 V" in text


def test_every_format_has_the_matches(tmp_path):
    for own in LIBRARY[:4]:
        save(own, tmp_path / "sets" / f"{own.part}.json")
    query = ("find", "mosfet", "on_resistance <= 60m @ 2.5 V", "--library", tmp_path / "sets")
    data = json.loads(run(*query, "--format", "json").stdout)
    assert [(m["part"], m["sha256"]) for m in data["matches"]] == [(s.part, s.source.sha256) for s in LIBRARY[1::-1]]
    assert len(data["unsure"]) == 2
    for form in ("text", "markdown", "html"):
        assert "40 mΩ at 2.5 V" in run(*query, "--format", form).stdout
        assert "余量 33%" in run(*query, "--format", form, "--lang", "zh").stdout
    search = find("mosfet", query[2], LIBRARY[:4])
    assert openpyxl.load_workbook(io.BytesIO(render(search, "xlsx")))["Matches"]["A2"].value == "XY25"
    assert "XY25,match,Texas Instruments,XY25.pdf,0.04,0.02,2," in render(search, "csv").decode()
    assert list(search.to_dataframe().query("status == 'match'").on_resistance) == [0.04, 0.055]
