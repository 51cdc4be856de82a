"""Pages of our own making, written from the top down: titles, lines of lists, and rows with or without rules."""

import io

from reportlab.pdfgen.canvas import Canvas

from chipx.extract.pipeline import extract_bytes
from typesetting import write

PITCH = 13


def led(name, value):
    """A list's line with a spaced leader."""
    return f"{name} {'. ' * 8}{value}".rstrip()


STORAGE = led("Storage temperature", "-65°C to 150°C")


class Pages:
    def __init__(self, part="XY100", columns=(0, 170, 230, 290, 350, 410, 470)):
        self.out, self.part, self.columns = io.BytesIO(), part, columns
        self.canvas = Canvas(self.out, invariant=True)
        self._head()

    def _head(self):
        write(self.canvas, 50, 800, self.part, 16)
        self.at(50, 740)

    def at(self, x, y):
        self.x, self.y, self.rules = x, y, []
        return self

    def turn(self):
        self.canvas.showPage()
        self._head()
        return self

    def title(self, text):
        write(self.canvas, self.x, self.y - 16, text, 12)
        return self.at(self.x, self.y - 24)

    def lines(self, *texts):
        for text in texts:
            self.row(text)
        return self

    def row(self, *cells):
        for x, text in zip(self.columns, cells, strict=False):
            write(self.canvas, self.x + x + 3 + 5 * (len(text) - len(text.lstrip())), self.y - 10, text.strip())
        self.y -= PITCH
        return self

    def rule(self, columns=2):
        self.canvas.line(self.x, self.y, self.x + self.columns[columns] + 90 * (columns == 2), self.y)
        self.rules.append(self.y)
        return self

    def upright(self, *places):
        for place in places:
            self.canvas.line(self.x + self.columns[place], self.rules[0], self.x + self.columns[place], self.rules[-1])
        return self.at(self.x, self.y - 8)

    def grid(self, *rows):
        """A fully ruled table of `a|b|c` rows."""
        width = rows[0].count("|") + 1
        self.rule(width)
        for row in rows:
            self.row(*row.split("|")).rule(width)
        return self.upright(*range(width + 1))

    def sets(self):
        self.canvas.save()
        return extract_bytes(self.out.getvalue(), "xy.pdf")

    def entries(self):
        return [p for p in self.sets()[0].parameters if p.origin == "table"]
