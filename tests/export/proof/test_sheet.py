"""The proof sheet in a real browser, and what it saves in the real commands."""

import random
from dataclasses import replace

import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from chipx.export.proof import proof_sheet
from chipx.parameters.corrections.review import review
from chipx.schema import Evidence, Package, Parameter, save
from chipx.schema.completeness import is_complete
from chipx.schema.model import Ledger, Origin, Section
from exported import csv_rows
from proofing import DOUBTED, at, press, saved, source_of
from support import entry, package, protector

MARKUP = '</script><img src=x onerror="document.title=1"> "\\\x7f'
FILE = "chipx-corrections.toml"


def test_a_correction_a_confirmation_and_an_added_row_reach_compare_by_keyboard_alone(chipx, opened, part, tmp_path):
    save(part, tmp_path / "a.json")
    save(protector("XY200", power_down_current=(None, None, 1e-7)), tmp_path / "b.json")
    chipx("correct", "a.json", "operating_current", "--max", "7 uA")
    with (tmp_path / FILE).open("a", encoding="utf-8") as file:
        file.write("# Asked the maker\n")
    assert chipx("review", "a.json", "-o", "proof.html").returncode == 0
    page = opened()
    assert (page.inner_text("#remaining"), page.inner_text("#subject")) == ("3 doubts remain", "Overcharge delay")
    assert "Incomplete" in page.inner_text("#state")

    press(page, "e", "Tab", *"128", "Enter", "Enter")
    page.reload()
    assert page.inner_text("#remaining") == "1 doubt remains"
    press(page, "e", *["Tab"] * 7, *"Power", "Enter")
    assert page.inner_text("#remaining") == "No doubts remain"
    saved(page, tmp_path)

    assert "# Asked the maker" in (tmp_path / FILE).read_text(encoding="utf-8")
    chipx("compare", "a.json", "b.json", "-o", "report.csv")
    fields = [f"XY100A {field}" for field in ("min", "typ", "max", "needs_review")]
    compared = {row["key"]: [row[field] for field in fields] for row in csv_rows(tmp_path / "report.csv")}
    assert compared["overcharge_delay"] == ["0.08", "0.128", "0.2", "false"]
    assert compared["overdischarge_delay"] == ["0.07", "0.1", "0.13", "false"]
    assert compared["power_down_current"] == ["0.00000005", "0.0000001", "0.0000003", "false"]
    assert compared["operating_current"] == ["", "0.000003", "0.000007", "false"]
    assert "Nothing left over" in chipx("review", "a.json").stdout


def test_each_side_shows_its_partner(opened, part):
    page = opened(part)
    picture, box = page.locator(".page img").bounding_box(), page.locator(".page .selected").bounding_box()
    scale = picture["width"] / 500
    assert (box["x"] - picture["x"], box["y"] - picture["y"]) == pytest.approx((50 * scale, 100 * scale), abs=2)
    page.click(".page .left")
    assert "Sleep current" in page.inner_text(".row.selected")
    page.click(".row.flagged >> nth=1")
    assert page.get_attribute(".page .selected", "title") == "Overdischarge delay"


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("typ", "1,5", "not a number"),
        ("typ", "900", "out of order"),
        ("unit", "V", "is in s"),
        ("unit", "msek", "not a unit"),
        ("unit", "", "Give the unit"),
    ],
)
def test_a_slip_is_shown_as_it_is_typed_and_not_taken(opened, part, name, text, words):
    page = opened(part)
    page.fill(f"[name={name}]", text)
    assert words in page.inner_text("#check")
    press(page, "Enter")
    assert page.inner_text("#remaining") == "3 doubts remain · 1 typed, not applied"


def test_an_answer_goes_to_the_parts_that_share_the_row_or_to_one(opened, part, tmp_path):
    source = replace(part.source, parts=("XY100A", "XY100B", "XY100C"))
    own = replace(part.get("overcharge_delay"), evidence=at(120))  # The same numbers in another row.
    family = [replace(part, part=name, source=source) for name in source.parts]
    family[2] = replace(family[2], parameters=(own, part.get("overdischarge_delay")))
    page = opened(*family)
    assert page.locator(".page .foreign").count() == 1 and "all 2 parts" in page.inner_text("#together")
    press(page, "x", "Enter")
    press(page, "x")
    assert page.input_value("#part").startswith("XY100B")
    assert not page.is_checked("[name=together]")
    after = [saved(page, tmp_path).apply(one) for one in family]
    assert [one.get("overcharge_delay") is None for one in after] == [True, True, False]
    assert [one.get("overdischarge_delay").needs_review for one in after] == [False, False, False]
    assert [is_complete(one.source) for one in after] == [True, False, False]


def test_a_left_over_counts_until_each_of_its_lines_is_answered(opened, part, tmp_path):
    left_over = replace(part.source.unread[0], text="Timing\nRise 1 2 3 ms\nFall 4 5 6 ms")
    before = protector(fields={"source": replace(part.source, unread=(left_over,), ledger=Ledger(left_over=6))})
    page = opened(before)
    press(page, "Enter")
    half = saved(page, tmp_path).apply(before).source
    assert (half.unread[0].text, half.ledger.left_over) == ("Timing\nFall 4 5 6 ms", 3)
    press(page, "Enter")
    after = saved(page, tmp_path).apply(before)
    assert [(p.name, p.typ) for p in after.parameters if p.origin is Origin.OVERRIDE] == [
        ("Rise", 2e-3),
        ("Fall", 5e-3),
    ]
    assert is_complete(after.source)
    press(page, "u")
    assert page.inner_text("#remaining") == "1 doubt remains"


def test_giving_a_row_the_numbers_that_it_lacked_answers_their_left_over(opened, part, tmp_path):
    left_over = replace(part.source.unread[0], text="Sleep current | VDD=2V | 0.1 | 0.3 | µA")
    row = entry("power_down_current", high=3e-7, evidence=at(300, "0.3", "µA"), **DOUBTED)
    before = protector(extra=[row], fields={"source": replace(part.source, unread=(left_over,))})
    page = opened(before)
    assert page.inner_text("#remaining") == "2 doubts remain"
    page.fill("[name=typ]", "0.2")
    press(page, "Enter")
    assert not is_complete(saved(page, tmp_path).apply(before).source)
    press(page, "u")
    page.fill("[name=typ]", "0.1")
    press(page, "Enter")
    assert page.inner_text("#remaining") == "No doubts remain"
    assert is_complete(saved(page, tmp_path).apply(before).source)


def test_choosing_one_of_two_pinouts_for_a_package_drops_the_other(opened, tmp_path):
    rivals = tuple(replace(package(pins=pins), **DOUBTED) for pins in ("VM VDD VSS", "VSS VDD VM"))
    before = protector(fields={"packages": rivals})
    page = opened(before)
    press(page, "n", "Enter")
    assert page.inner_text("#remaining") == "No doubts remain"
    assert [(p.pins, p.needs_review) for p in saved(page, tmp_path).apply(before).packages] == [(rivals[1].pins, False)]


def test_one_pinout_is_confirmed_and_another_entered(opened, tmp_path):
    before = protector(fields={"packages": (replace(package(), origin=Origin.DRAWING, **DOUBTED), Package("SOT-23"))})
    page = opened(before)
    press(page, "Enter")
    for n, (name, role) in enumerate([("G", "gate"), ("S", "source"), ("D", "drain")]):
        page.fill(f"[name=name{n}]", name)
        page.select_option(f"[name=role{n}]", role)
    page.click("#accept")
    after = saved(page, tmp_path).apply(before)
    assert after.packages[0].pins == package().pins and review(after) == []
    assert [(pin.number, pin.role) for pin in after.packages[1].pins] == [
        ("1", "gate"),
        ("2", "source"),
        ("3", "drain"),
    ]


def test_a_text_source_shows_its_lines_and_markup_stays_text(opened, tmp_path):
    (tmp_path / "xy.md").write_text(f"# XY100\n\n{MARKUP} | 1 | V\n", encoding="utf-8")
    row = Parameter(section=Section.ELECTRICAL, name=MARKUP, typ=1.0, unit="V", evidence=Evidence(line=3), **DOUBTED)
    before = protector(MARKUP, fields={"source": source_of(tmp_path / "xy.md")}, extra=[row])
    page = opened(before, language="zh")
    assert MARKUP[:20] in page.inner_text(".text .selected") and page.locator("img").count() == 0
    assert page.inner_text("#remaining") == "还有 1 处疑问"
    page.fill("[name=reason]", MARKUP)
    press(page, "Enter")
    assert (f"confirmed: {MARKUP}",) in [p.notes for p in saved(page, tmp_path).apply(before).parameters]


def test_without_the_very_datasheet_the_cells_are_shown(opened, part, tmp_path):
    (tmp_path / "xy.pdf").write_bytes(b"%PDF-1.4 another revision")
    page = opened(part)
    assert "--datasheets" in page.inner_text("#datasheet")
    assert "80 │ 182 │ 200 │ ms" in page.inner_text(".text .selected")


def test_noisy_pages_stay_small_and_a_family_stores_them_once(tmp_path):
    canvas = Canvas(str(tmp_path / "scan.pdf"), pagesize=(500, 800))
    noise = Image.frombytes("L", (1000, 1600), random.Random(1).randbytes(1000 * 1600))
    canvas.drawImage(ImageReader(noise), 0, 0, 500, 800)
    canvas.save()
    fields = {"source": source_of(tmp_path / "scan.pdf"), "parameters": (entry("overcharge_delay", 1, evidence=at(9)),)}
    sheet = proof_sheet([replace(protector(f"XY{n}"), **fields) for n in range(200)], datasheets=[tmp_path])
    (picture,) = (piece.partition('"')[0] for piece in sheet.split("data:image/webp")[1:])
    assert len(picture) < 280_000 and len(sheet) - len(picture) < 200_000


@pytest.mark.parametrize(
    ("output", "words"),
    [("proof.pdf", "names no format"), ("a.json", "also an input"), ("xy.html", "also an input")],
)
def test_another_suffix_or_an_input_is_refused_as_the_output(chipx, tmp_path, output, words):
    (tmp_path / "xy.html").write_text("<p>XY100</p>", encoding="utf-8")
    save(protector(fields={"source": source_of(tmp_path / "xy.html")}), tmp_path / "a.json")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    done = chipx("review", "a.json", "-o", output)
    assert done.returncode == 2 and words in done.stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
