"""`--debug`: each page drawn with the cells and column roles that were found, and what became of every figure."""

import io
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from ..schema.files import write_atomic
from ..schema.naming import safe_file_stem
from ..schema.pdfium import opened_page, opened_pdf, page_picture
from .audit.account import Account, Fate
from .audit.surface import box_around
from .document import Document, Table, Turn
from .readers.dispatch import is_pdf
from .tables import Tables
from .tables.columns import Role, covers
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
_SET_ASIDE = (130, 130, 130)
_FATES = {
    Fate.VALUE: (0, 150, 0),
    Fate.OTHER_PART: (0, 150, 170),
    Fate.RESTATED: (0, 150, 170),
    Fate.CONDITION: (40, 80, 230),
    Fate.LEFT_OVER: (240, 0, 160),
}
_KEY_LINE = 16  # Pixels for each line of the key under a page.


def _draw_figures(canvas: ImageDraw.ImageDraw, account: Account) -> None:
    """A frame around each figure, in the colour of its fate; a left-over is filled as well."""
    for (phrase, number), fate in account.figures():
        box = (phrase.x_at(number.start) - 1, phrase.top, phrase.x_at(number.end) + 1, phrase.bottom)
        colour, is_left = _FATES.get(fate, _SET_ASIDE), fate is Fate.LEFT_OVER
        canvas.rectangle([side * _SCALE for side in box], (*colour, 90 * is_left), (*colour, 255), 1 + is_left)


def _with_key(picture: Image.Image, account: Account | None) -> Image.Image:
    """The page over a strip that counts its figures by their fate."""
    counts = Counter(fate for _, fate in account.figures()) if account else Counter()
    lines = [(f"{counts[fate]} {fate}", _FATES.get(fate, _SET_ASIDE)) for fate in Fate if counts[fate]]
    lines = lines or [("no sign of specifications on this page", _SET_ASIDE)]
    keyed = Image.new("RGB", (picture.width, picture.height + _KEY_LINE * (len(lines) + 1)), "white")
    keyed.paste(picture)
    for index, (text, colour) in enumerate(lines):
        place = (_KEY_LINE, picture.height + _KEY_LINE * index)
        ImageDraw.Draw(keyed).text(place, text, colour, ImageFont.load_default(_KEY_LINE - 2))
    return keyed


def _fates_listing(accounts: Sequence[Account]) -> str:
    """Each printed line that has figures, with what became of them."""
    lines = []
    for account in accounts:
        by_line: dict[int, dict[Fate, list[str]]] = {}
        for (phrase, number), fate in account.figures():
            by_line.setdefault(phrase.line, {}).setdefault(fate, []).append(number.text)
        for index, fates in by_line.items():
            printed = account.surface.lines[index]
            place = account.surface.evidence(box_around(printed)).place
            lines.append(f"{place}: {' | '.join(phrase.text for phrase in printed)}")
            lines += [f"    {fate}: {' '.join(figures)}" for fate, figures in fates.items()]
    return "\n".join(lines) + "\n"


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


def draw_pages(data: bytes, stem: str, tables: Tables, accounts: Sequence[Account], folder: Path) -> None:
    """Write `STEM.txt` with every table, `STEM-figures.txt` with every figure, and a picture of each page of a PDF."""
    stem, document, readings = safe_file_stem(stem), tables.document, tables.stretches
    write_atomic(folder / f"{stem}.txt", _listing(document, readings))
    write_atomic(folder / f"{stem}-figures.txt", _fates_listing(accounts))
    if not is_pdf(data):
        return
    by_figures = sorted(accounts, key=lambda account: len(account.taken) + len(account.left_over))
    audited = {account.surface.page.number: account for account in by_figures if account.surface.page}
    with opened_pdf(data) as pdf:
        for number in range(1, len(pdf) + 1):
            account = audited.get(number)
            # Of a page with text in several directions, the one with the most values is drawn.
            drawn = account.surface.page if account else next((p for p in document.pages if p.number == number), None)
            places = (number, drawn.turn if drawn else None)
            own = [block for block in document.blocks if (block.location.page, block.location.turn) == places]
            turn = places[1] or Turn(0, 0, 0)
            with opened_page(pdf, number - 1) as page:
                scale = min(_SCALE / turn.shrink, _MOST_PIXELS / max(page.get_size()))
                picture = page_picture(page, "RGB", scale, turn.degrees)
            canvas = ImageDraw.Draw(picture, "RGBA")
            for table in (block for block in own if isinstance(block, Table)):
                _draw_table(canvas, table, readings)
            if account:
                _draw_figures(canvas, account)
            _with_key(picture, account).save(png := io.BytesIO(), "PNG")
            write_atomic(folder / f"{stem}-page{number:03}.png", png.getvalue())
