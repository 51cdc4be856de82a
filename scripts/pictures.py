"""Draw docs/images: a report on invented parts, and the proof sheet of one with a misprint and an odd header.

python scripts/pictures.py
"""

import io
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import typeset_example as example
from PIL import Image
from playwright.sync_api import sync_playwright
from reportlab.lib.pagesizes import A4
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.platypus import SimpleDocTemplate

from chipx.export.proof import proof_sheet
from chipx.extract import extract

ROOT = Path(__file__).resolve().parents[1]
EXAMPLES, IMAGES = ROOT / "examples", ROOT / "docs" / "images"
ODD_HEADER = """
Delay|Fast|Usual|Slow|Unit
Release delay|1.2|2.0|2.8|ms
Wake-up delay|0.6|1.1|1.6|ms
"""


def typeset(path: Path) -> None:
    pdfmetrics.registerFont(UnicodeCIDFont(example.FONT))
    misprinted = example.CHARACTERISTICS.replace("80|100|120", "80|1000|120")
    story = [
        example.text("XY3300 单节锂电池保护芯片 Single-cell battery protection IC", 15),
        example.table(example.OPTIONS, [65, 70, 75, 80, 80, 70, 60]),
        example.text("电气特性 Electrical characteristics (Ta=25℃)", 12, 10),
        example.table("\n".join(misprinted.strip().split("\n")[:11]), [170, 62, 76, 54, 50, 54, 48]),
        example.text("Timing", 9, 10),
        example.table(ODD_HEADER, [120, 50, 50, 50, 40]),
        example.text("引脚说明 Pin description", 12, 14),
        example.table(example.PINS, [60, 70, 220]),
    ]
    SimpleDocTemplate(str(path), pagesize=A4, leftMargin=36, rightMargin=36, title="XY3300").build(story)


def screenshot(page_file: Path, name: str, script: str = "") -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1280, "height": 760})
        page.goto(page_file.as_uri())
        page.evaluate(script)
        picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(IMAGES / name, optimize=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        datasheet, sheet, report = (Path(folder, name) for name in ("XY3300.pdf", "proof.html", "report.html"))
        typeset(datasheet)
        sheet.write_text(proof_sheet(extract(datasheet), datasheets=[datasheet]), encoding="utf-8")
        screenshot(sheet, "proof.png", "document.querySelector('#datasheet').scrollTop = 90")
        parts = [EXAMPLES / "XY2100A.md", EXAMPLES / "XY3300.pdf"]
        subprocess.run([sys.executable, "-m", "chipx.cli", "compare", *parts, "-o", report], check=True)
        screenshot(report, "report.png")
