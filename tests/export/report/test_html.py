import base64
import hashlib
import io
from dataclasses import replace

import lxml.html
import pypdfium2
import pytest
from packs import mosfet, product
from PIL import Image
from reportlab.pdfgen.canvas import Canvas

from chipx.compare import compare
from chipx.compare.pack.qualification import qualify
from chipx.export.report import render
from chipx.schema.evidence import Evidence
from chipx.schema.model import Origin, Source, Unread
from support import entry, package, protector

GREEN = "rgb(23, 117, 63)"


@pytest.mark.parametrize("count", [2, 12])
def test_the_page_works_offline_in_a_browser(browser, tmp_path, count):
    higher = [protector(f"XY{n}", overcharge_detect_voltage=(4.3, 4.33, 4.36)) for n in range(1, count)]
    file = tmp_path / "report.html"
    file.write_bytes(render(compare([protector(), *higher]), "html"))
    page = browser.new_page(viewport={"width": 1280, "height": 900})
    requests, complaints = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))
    page.goto(file.as_uri())
    assert (requests, complaints) == ([file.as_uri()], [])
    assert page.evaluate("document.documentElement.scrollWidth") <= 1280
    assert page.locator("section").first.get_attribute("id") == "verdicts"

    ours, theirs = (page.locator(".row").first.locator(".bar").nth(index).bounding_box() for index in (0, 1))
    start, size = ("x", "width") if count == 2 else ("y", "height")
    assert theirs[size] == pytest.approx(ours[size], abs=1)
    assert theirs[start] - ours[start] == pytest.approx(ours[size] * (5 / 6 if count == 2 else -5 / 6), abs=1)

    assert page.locator(".row:visible").count() == 11
    page.check("#differences-only")
    assert page.locator(".row:visible").count() == 1
    assert page.locator(".sources:visible").count() == 0
    page.click(".row:visible label")
    assert "xy.pdf page 2" in page.locator(".sources:visible").inner_text()


def colours(page, selector):
    """The colours of the text, border and background of every element that `selector` finds."""
    script = """found => found.flatMap(element => {
        const style = getComputedStyle(element);
        return [style.color, style.borderLeftColor, style.backgroundColor, getComputedStyle(element, '::before').color];
    })"""
    return set(page.eval_on_selector_all(selector, script))


@pytest.mark.parametrize("count", [1, 4])
@pytest.mark.parametrize(
    ("use", "green"), [({}, True), ({"load_current": 3}, False), ({"fet_resistance": None}, False)]
)
def test_a_drop_in_is_green_only_if_the_application_bears_it_out(browser, count, use, green):
    twins = [protector(f"XY{n}") for n in range(count)]
    comparison = compare([protector(), *twins], application=product(**({"fet_resistance": 0.05} | use)))
    assert {candidate.verdict for candidate in comparison.candidates} == {"drop_in"}
    page = browser.new_page()
    page.set_content(render(comparison, "html").decode())
    assert (GREEN in colours(page, "#verdicts *, #parameters thead *")) == green


@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_qualification_prints_on_a4_with_its_decision_beside_the_signatures(browser, language):
    result = qualify([protector()], product(load_current=2), fet=mosfet(), language=language)
    page = browser.new_page()
    page.set_content(render(result, "html").decode())
    with pypdfium2.PdfDocument(page.pdf(prefer_css_page_size=True)) as document:
        assert [round(side / 72 * 25.4) for side in document[0].get_size()] == [210, 297]
        last = "".join(document[len(document) - 1].get_textpage().get_text_range().split())
    assert ("XY100A+XY820:reject" if language == "en" else "XY100A+XY820：否决") in last
    assert "f" * 64 in last


def test_the_row_is_cropped_only_from_the_very_datasheet(tmp_path):
    pdf = tmp_path / "sheet.pdf"
    canvas = Canvas(str(pdf), pagesize=(600, 800))
    canvas.showPage()
    canvas.rect(100, 680, 200, 20, stroke=0, fill=1)  # The left half of the box below, counted from the bottom.
    canvas.save()
    source = Source(file="sheet.pdf", sha256=hashlib.sha256(pdf.read_bytes()).hexdigest())
    rows = [
        entry("power_down_current", high=1e-7, evidence=Evidence(page=2, box=(100, 100, 500, 120))),
        entry("on_resistance", typ=0.05, evidence=Evidence(page=9, box=(100, 100, 500, 120))),
    ]
    part = protector(extra=rows, fields={"source": source})

    def pictures(parameter_set, *places):
        page = render(compare([parameter_set, protector("XY2")]), "html", datasheets=places)
        return lxml.html.fromstring(page).xpath("//img/@src")

    (address,) = pictures(part, tmp_path)
    image = Image.open(io.BytesIO(base64.b64decode(address.partition(",")[2]))).convert("L")
    assert [image.getpixel((image.width * n // 4, image.height // 2)) for n in (1, 3)] == [0, 255]
    place = Evidence(page=2, box=(100, 100, 500, 120))
    drawn = replace(package(), origin=Origin.DRAWING, evidence=place)
    assert pictures(protector(fields={"source": source, "packages": (drawn,)}), tmp_path) == [address]
    left = replace(source, unread=(Unread("left over", page=2, box=place.box),))
    assert pictures(protector(fields={"source": left}), tmp_path) == [address]
    assert pictures(part, pdf.rename(tmp_path / "renamed.pdf")) == [address]
    assert not pictures(part, tmp_path)
    assert not pictures(replace(part, source=replace(source, sha256="0" * 64)), tmp_path / "renamed.pdf")
