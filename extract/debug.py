"""`--debug`: each page drawn with the cells and column roles that were found."""

import io
from collections.abc import Sequence
from pathlib import Path

from PIL import ImageDraw, ImageFont

from ..schema.files import write_atomic
from ..schema.naming import safe_file_stem
from .document import Document, Table, Turn
from .readers.dispatch import is_pdf
from .readers.pdf import open_pdf
from .tables.headers import Role, covers
from .tables.sheet import Stretch

_SCALE = 1.6
_MOST_PIXELS = 6000
_UNREAD = (150, 150, 150)
_COLOURS = {
    Role.NAME: (31, 119, 180),
    Role.SYMBOL: (148, 103, 189),
    Role.CONDITIONS: (140, 86, 75),
    Role.MIN: (23, 190, 207),
    Role.TYP: (44, 160, 44),
    Role.MAX: (214, 39, 40),
    Role.VALUE: (255, 127, 14),
    Role.UNIT: (188, 160, 0),
}


def _draw_table(canvas: ImageDraw.ImageDraw, table: Table, readings: Sequence[Stretch]) -> None:
    columns = [column for reading in readings if reading.table is table for column in reading.columns]
    for cell in table.cells:
        roles = [column.role for column in columns if covers(cell, column.x0, column.x1) and column.role]
        colour = _COLOURS.get(roles[0], _UNREAD) if len(set(roles)) == 1 else _UNREAD
        canvas.rectangle([side * _SCALE for side in cell.location.box or ()], (*colour, 40), (*colour, 255))
    top = (table.location.box or (0, 0))[1] * _SCALE
    for column in dict.fromkeys(columns):
        colour = _COLOURS.get(column.role or Role.IGNORED, _UNREAD)
        canvas.rectangle((column.x0 * _SCALE, top - 14, column.x1 * _SCALE, top), (*colour, 230))
        canvas.text((column.x0 * _SCALE + 2, top - 14), str(column.role), "white", ImageFont.load_default(12))


def _listing(document: Document, readings: Sequence[Stretch]) -> str:
    lines = []
    for table in (block for block in document.blocks if isinstance(block, Table)):
        roles = [" | ".join(str(c.role) for c in reading.columns) for reading in readings if reading.table is table]
        lines.append(f"table at {table.location.evidence().place}: {'; '.join(roles) or 'no parameter columns'}")
        lines += ["    " + " | ".join(" ".join(c.text.split()) if c else "" for c in row) for row in table.grid()]
    return "\n".join(lines) + "\n"


def draw_pages(data: bytes, stem: str, document: Document, readings: Sequence[Stretch], folder: Path) -> None:
    """Write `STEM.txt`, which lists every table found, and for a PDF a picture of each page."""
    stem = safe_file_stem(stem)
    write_atomic(folder / f"{stem}.txt", _listing(document, readings))
    if not is_pdf(data):
        return
    with open_pdf(data, stem) as pdf:
        for number in range(1, len(pdf) + 1):
            page, own = pdf[number - 1], [block for block in document.blocks if block.location.page == number]
            turn = next((block.location.turn for block in own if block.location.turn), Turn(0, 0, 0))
            scale = min(_SCALE / turn.shrink, _MOST_PIXELS / max(page.get_size()))
            picture = page.render(scale=scale, rotation=turn.degrees).to_pil().convert("RGB")
            page.close()
            canvas = ImageDraw.Draw(picture, "RGBA")
            for table in (block for block in own if isinstance(block, Table)):
                _draw_table(canvas, table, readings)
            picture.save(png := io.BytesIO(), "PNG")
            write_atomic(folder / f"{stem}-page{number:03}.png", png.getvalue())
