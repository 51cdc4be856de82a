"""Working a proof sheet as a person does."""

import hashlib

from chipx.parameters.corrections import Corrections
from chipx.schema import Evidence
from chipx.schema.model import Doubt, DoubtCode, Source

DOUBTED = {"needs_review": True, "doubts": (Doubt(DoubtCode.LOW_CONFIDENCE, "the print is faint"),)}


def at(top, *cells):
    return Evidence(page=1, box=(50, top, 450, top + 20), cells=cells)


def source_of(path, **fields):
    return Source(file=path.name, sha256=hashlib.sha256(path.read_bytes()).hexdigest(), **fields)


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def download(page, folder):
    """Save, and put the file into `folder` under the name that the browser offers."""
    with page.expect_download() as started:
        page.keyboard.press("Control+s")
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def saved(page, folder):
    download(page, folder)
    return Corrections(folders=[folder])
