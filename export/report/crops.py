"""Pictures of the datasheet rows that values were read from."""

import base64
import hashlib
import io
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...schema.evidence import Evidence
from ...schema.fields import Box
from ...schema.model import Source, Unread

_SCALE = 2.0  # 144 dots an inch: sharp in print, and a few kilobytes a row.
_MARGIN = 2.0
_LARGEST_PAGE = 4000  # Pixels a side.
_GREYS = 8

Place = Evidence | Unread
Spot = tuple[str, int, Box]


@dataclass(frozen=True, slots=True)
class Crop:
    """A PNG as a data address, and its width on paper in points."""

    address: str
    width: int


def spot(source: Source, evidence: Place) -> Spot | None:
    """What identifies a picture; None where the evidence has no box."""
    return (source.sha256, evidence.page, evidence.box) if evidence.page and evidence.box else None


def find_datasheet(source: Source, places: Sequence[Path]) -> bytes | None:
    """The very PDF that a set was read from: one of the files in `places`, or in one of its folders by name."""
    name = Path(source.file.replace("\\", "/")).name
    for place in places:
        try:
            path = place / name if place.is_dir() else place
            data = path.read_bytes() if path.is_file() else b""
        except (OSError, ValueError):
            continue
        if b"%PDF" in data[:1024] and hashlib.sha256(data).hexdigest() == source.sha256:
            return data
    return None


def crops(wanted: Iterable[tuple[Source, Place]], places: Sequence[Path]) -> dict[Spot, Crop]:
    """A picture for each piece of evidence whose datasheet is at hand. Each page is drawn once."""
    spots: dict[Source, dict[int, set[Box]]] = defaultdict(lambda: defaultdict(set))
    for source, evidence in wanted:
        if evidence.page and evidence.box:
            spots[source][evidence.page].add(evidence.box)
    found: dict[Spot, Crop] = {}
    for source, pages in spots.items():
        if data := find_datasheet(source, places):
            found |= _from_pdf(data, source.sha256, pages)
    return found


def _from_pdf(data: bytes, digest: str, pages: dict[int, set[Box]]) -> dict[Spot, Crop]:
    import pypdfium2

    from ...schema.pdfium import opened_page, opened_pdf, page_picture

    found: dict[Spot, Crop] = {}
    try:
        with opened_pdf(data) as document:
            for number, boxes in pages.items():
                if number <= len(document):
                    with opened_page(document, number - 1) as page:
                        scale = min(_SCALE, _LARGEST_PAGE / max(*page.get_size(), 1))
                        image = page_picture(page, "L", scale)
                    found |= {(digest, number, box): crop for box in boxes if (crop := _cut(image, box, scale))}
    except pypdfium2.PdfiumError:
        pass  # The report then gives the place and the printed cells, as it does without the file.
    return found


def _cut(image: Any, box: Box, scale: float) -> Crop | None:
    left, top = (max(0, round((edge - _MARGIN) * scale)) for edge in box[:2])
    right, bottom = (min(size, round((edge + _MARGIN) * scale)) for edge, size in zip(box[2:], image.size, strict=True))
    if right <= left or bottom <= top:
        return None
    buffer = io.BytesIO()
    image.crop((left, top, right, bottom)).quantize(_GREYS).save(buffer, "PNG")
    return Crop("data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode(), round((right - left) / scale))
