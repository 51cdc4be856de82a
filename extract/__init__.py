"""Datasheets to parameter sets."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

from ..schema.files import read_bytes
from ..schema.inputs import protect
from ..schema.model import ParameterSet

__all__ = ["extract"]


def extract(
    path: str | Path,
    *,
    quotes: bool = False,
    vocabulary: Iterable[str | Path] = (),
    debug: str | Path | None = None,
    cross_check: bool = False,
) -> list[ParameterSet]:
    """One parameter set for each part that the datasheet covers. Bad input raises ChipxError.

    `quotes` keeps the sentence behind each claim, and `vocabulary` names data files of further words. `debug` is a
    folder into which each page is drawn with its cells, its column roles and what became of every figure.
    `cross_check` has pdfplumber parse a PDF too, and flags the values on which the two readers disagree.
    """
    from .pipeline import extract_bytes

    data, words = read_bytes(Path(path)), tuple(vocabulary)
    protect(digests=[hashlib.sha256(data).hexdigest()])
    return extract_bytes(data, str(path), quotes=quotes, vocabulary=words, debug=debug, cross_check=cross_check)
