"""What a report to sign must hold, in every format."""

import io
import re
from dataclasses import replace
from importlib.metadata import version

import lxml.html
import openpyxl
import pytest
from packs import mosfet, product

from chipx.compare import compare
from chipx.compare.pack.qualification import qualify
from chipx.export.report import render
from chipx.extract import extract
from chipx.schema.model import Ledger, Origin, Printed, Unread, Waiver
from support import ROOT, entry, protector

HOSTILE = "=1+1 <script>x</script>"


def text_of(result, form):
    data = render(result, form)
    if form == "xlsx":
        cells = [cell for sheet in openpyxl.load_workbook(io.BytesIO(data)) for row in sheet for cell in row]
        assert all(cell.data_type != "f" for cell in cells)
        return " ".join(str(cell.value) for cell in cells)
    if form == "html":
        page = lxml.html.fromstring(data)
        assert not page.xpath("//script")
        return page.body.text_content()
    return data.decode()


def reviewed():
    row = entry(
        "power_down_current", high=2e-7, origin=Origin.OVERRIDE,
        printed=Printed(max=0.2, unit="A"), notes=("corrected: the prefix is lost",),
    )  # fmt: skip
    part = protector(extra=[row], fields={"waivers": (Waiver(code="sign_lost", reason="seen on paper"),)})
    left = Unread("figures were left over", page=7, text=HOSTILE)
    return replace(part, source=replace(part.source, revision="K2", unread=(left,), ledger=Ledger(read=9, left_over=3)))


@pytest.mark.parametrize("form", ["html", "markdown", "xlsx"])
@pytest.mark.parametrize("command", ["compare", "qualify"])
def test_a_report_names_what_a_signature_rests_on(command, form):
    part, use = reviewed(), product(name=HOSTILE, fet_resistance=0.05)
    if command == "compare":
        result = compare([part, protector("XY2")], application=use)
    else:
        result = qualify([part], use, fet=mosfet())
    text = text_of(result, form)
    expected = [
        "K2",
        part.source.sha256,
        "200 mA",
        "200 nA",
        "the prefix is lost",
        "seen on paper",
        "3 more left unread",
    ]
    assert [piece for piece in (*expected, f"chipx {version('chipx')}") if piece not in text] == []


def test_what_was_not_compared_is_listed():
    page = lxml.html.fromstring(render(compare([protector(), protector("XY2", operating_current=None)]), "html"))
    assert "Operating current" in page.get_element_by_id("not-compared").text_content()


@pytest.mark.parametrize("form", ["text", "html", "markdown", "xlsx"])
def test_a_verdict_is_never_told_without_a_failed_margin(form):
    comparison = compare([protector(), protector("XY2")], application=product(load_current=3, fet_resistance=0.05))
    assert "fails the application" in text_of(comparison, form)


def test_a_chinese_qualification_has_no_english_sentence():
    (fet,) = extract(ROOT / "examples" / "XY8200.md")
    parts = [*extract(ROOT / "examples" / "XY2100A.md"), replace(reviewed(), waivers=())]
    text = text_of(qualify(parts, product(load_current=3), fet=fet, language="zh"), "html")
    assert re.findall(r"\b(?:the|is|of|and|not|with|at|page|line)\b", text.replace("the prefix is lost", "")) == []
