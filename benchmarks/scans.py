"""How well OCR reads: the benchmark's scans, and four protector PDFs rasterised at 200 dpi and skewed.

    python benchmarks/scans.py ../shared/bench

It needs the extra `ocr`, and takes about ten minutes.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pypdfium2 as pdfium
from PIL import Image

DOTS_PER_INCH = 200
SKEW_DEGREES = {"DW01A_Fortune": 0.7, "DW03D_Fuman": -0.5, "XB5358D0_XySemi": 1.0, "IP3005A_Injoinic": -0.8}


def rasterise(source: Path, target: Path, degrees: float) -> None:
    """A copy of the PDF that holds only JPEG pictures of its pages."""
    with pdfium.PdfDocument(source) as document:
        pages = [page.render(scale=DOTS_PER_INCH / 72).to_pil().convert("RGB") for page in document]
    pages = [page.rotate(degrees, Image.Resampling.BICUBIC, fillcolor="white") for page in pages]
    pages[0].save(target, save_all=True, append_images=pages[1:], resolution=DOTS_PER_INCH)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bench", type=Path)
    bench = parser.parse_args().bench
    score = [sys.executable, str(bench / "score.py"), "--chipx", f'"{sys.executable}" -m chipx.cli', "-v"]
    subprocess.run([*score, str(bench / "vendor"), "--group", "scan"], check=True)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "files").mkdir()
        (folder / "labels").mkdir()
        for stem, degrees in SKEW_DEGREES.items():
            rasterise(bench / "vendor" / "files" / f"{stem}.pdf", folder / "files" / f"{stem}.pdf", degrees)
            for labels in (bench / "vendor" / "labels").glob(f"{stem}.*"):
                shutil.copyfile(labels, folder / "labels" / labels.name)
        listing = "file\tgroup\n" + "".join(f"{stem}.pdf\trasterised\n" for stem in SKEW_DEGREES)
        (folder / "sources.tsv").write_text(listing, encoding="utf-8")
        subprocess.run([*score, scratch], check=True)


if __name__ == "__main__":
    os.environ["CHIPX_STRICT"] = "1"
    main()
