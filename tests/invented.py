"""Whole datasheets typeset from known values, with makers' habits mixed at random."""

import io
import random
from dataclasses import dataclass, field
from decimal import Decimal

from reportlab.pdfgen.canvas import Canvas

from typesetting import HEADERS, TITLES, write

BOUNDS = ("min", "typ", "max")
FAMILIES = ("one part", "device column", "name cell", "column groups", "table each", "row each")
# English and Chinese names, symbol, a typical value, its unit, the unprefixed unit and the prefix's power of ten.
QUANTITIES = (
    ("Reference voltage", "基准电压", "V_REF", 1.25, "V", "V", 0),
    ("Supply current", "工作电流", "I_DD", 46, "µA", "A", -6),
    ("Start-up time", "启动时间", "t_SS", 3.4, "ms", "s", -3),
    ("Offset voltage", "失调电压", "V_OS", -27, "mV", "V", -3),
    ("Clock frequency", "时钟频率", "f_CK", 620, "kHz", "Hz", 3),
    ("Sink current", "灌电流", "I_SK", 18, "mA", "A", -3),
    ("Input capacitance", "输入电容", "C_IN", 7.3, "pF", "F", -12),
)
RATINGS = (
    ("Supply voltage", "电源电压", -0.3, 6.5, "V", "V"),
    ("Input voltage", "输入电压", -0.5, 12, "V", "V"),
    ("Storage temperature", "存储温度", -55, 150, "°C", "degC"),
)
WORDS = {
    "en": dict(ratings="Absolute Maximum Ratings", value="Value", device="Device", part="Part number", to=" to "),
    "zh": dict(ratings="绝对最大额定值", value="数值", device="型号", part="型号", to=" ~ "),
}
WIDTHS = dict(name=128, symbol=44, device=58, cond=74, bound=34, value=80, unit=38, part=70)
LINE = 12


@dataclass
class Invented:
    """The file, the habits chosen, and for each part its (section, unit, min, typ, max) rows."""

    habits: dict
    expected: dict = field(default_factory=dict)
    data: bytes = b""


class _Pen:
    def __init__(self, habits):
        self.out, self.habits = io.BytesIO(), habits
        self.canvas, self.y = Canvas(self.out, invariant=True), 0
        self.new_page(first=True)

    def new_page(self, first=False):
        if not first:
            self.canvas.showPage()
        write(self.canvas, 50, 800, "XY710 timing controller", 14)
        self.y = 770

    def title(self, text):
        write(self.canvas, 50, self.y - 22, text, 12)
        self.y -= 30

    def row(self, cells, widths):
        """One ruled or unruled row. A cell is its text, or that with the number of columns that it spans."""
        cells = [cell if isinstance(cell, tuple) else (cell, 1) for cell in cells]
        height = LINE * max(text.count("\n") + 1 for text, _ in cells) + 5
        x, column, rules = 50, 0, self.habits["rules"]
        for text, span in cells:
            width = sum(widths[column : column + span])
            for number, line in enumerate(text.split("\n")):
                place = (x + 3, "left") if column == 0 else (x + width / 2, "centre")
                write(self.canvas, place[0], self.y - LINE * (number + 1), line, 8, place[1])
            if rules == "grid":
                self.canvas.rect(x, self.y - height, width, height)
            x, column = x + width, column + span
        if rules == "horizontal":
            for y in (self.y, self.y - height):
                self.canvas.line(50, y, x, y)
        self.y -= height

    def table(self, header, rows, widths):
        cut = self.habits["break after"]
        for row in [*header, *rows[:cut]]:
            self.row(row, widths)
        if rows[cut:]:
            self.new_page()
            for row in [*(header if self.habits["header repeated"] else []), *rows[cut:]]:
                self.row(row, widths)


def _limits(chance, typical, shown):
    typ = Decimal(f"{typical * chance.uniform(0.6, 1.4):.3g}")
    numbers = dict(zip(BOUNDS, sorted([typ * 8 / 10, typ, typ * 12 / 10]), strict=True))
    return {bound: f"{numbers[bound].normalize():f}" for bound in shown}


def _ratings(pen, sheet, language):
    words, zh = WORDS[language], language == "zh"
    pen.title(words["ratings"])
    rows = [(row[zh], f"{row[2]}{words['to']}{row[3]}", row[4]) for row in RATINGS]
    if sheet.habits["ratings"] == "table":
        for row in [(HEADERS[language]["name"], words["value"], HEADERS[language]["unit"]), *rows]:
            pen.row(row, [160, 90, 40])
    for name, limits, unit in rows if sheet.habits["ratings"] == "dot leaders" else ():
        write(pen.canvas, 50, pen.y - LINE, f"{name} {'.' * 50} {limits} {unit}", 9)
        pen.y -= LINE + 2
    for rows in sheet.expected.values():
        rows += [("absolute_maximum", unit, low, None, high) for _, _, low, high, _, unit in RATINGS]


def _values(chance, sheet):
    """For each quantity, each part's printed limits. Some are the same for all parts."""
    habits, values = sheet.habits, []
    for *_, typical, _, unit, power in QUANTITIES:
        choices = ["min", "typ", "max"] if habits["bounds"] == "in words" else ["min typ max", "typ max", "typ", "max"]
        shown = chance.choice(choices).split()
        shared = chance.random() < 0.5 and habits["family"] in ("device column", "name cell")
        first = _limits(chance, typical, shown)
        own = {part: first if shared else _limits(chance, typical, shown) for part in sheet.expected}
        values.append(own)
        for part, limits in own.items():
            numbers = (float(Decimal(limits[bound]).scaleb(power)) if bound in limits else None for bound in BOUNDS)
            sheet.expected[part].append(("electrical", unit, *numbers))
    return values


def _parameter_rows(sheet, values, parts):
    """The table's rows as cells by role."""
    habits = sheet.habits
    for quantity, own in zip(QUANTITIES, values, strict=True):
        unit = quantity[4]
        after = f" {unit}" if habits["unit"] == "in the value" else ""
        name = quantity[habits["language"] == "zh"] + (f" ({unit})" if habits["unit"] == "in the name" else "")
        row = dict(name=name, symbol=quantity[2], cond="V_DD = 5 V", unit=unit, device="")

        def cells(part, prefix="", own=own, after=after):
            worded = next(iter(own[part]))
            limits = {prefix + b: own[part][b] + after if b in own[part] else habits["blank"] for b in BOUNDS}
            return limits | dict(bound=worded.capitalize() + ".", value=own[part][worded] + after)

        if habits["family"] == "column groups":
            yield row | cells(parts[0]) | cells(parts[1], "2")
        elif len(parts) == 1 or own[parts[0]] is own[parts[1]]:
            yield row | cells(parts[0])
        elif habits["family"] == "device column":
            yield row | cells(parts[0]) | dict(device=parts[0])
            yield row | cells(parts[1]) | dict(device=parts[1], name="", symbol="")
        else:
            stacked = {role: f"\n{text}\n{cells(parts[1])[role]}" for role, text in cells(parts[0]).items()}
            yield row | stacked | dict(name="\n".join([name, *(f": {part}" for part in parts)]))


def _characteristics(pen, sheet, values, parts):
    habits = sheet.habits
    names = HEADERS[habits["language"]] | WORDS[habits["language"]] | dict(bound="")
    names |= {"2" + bound: names[bound] for bound in BOUNDS} | (dict(typ="TOP") if habits["misprint"] else {})
    bounds = ["bound", "value"] if habits["bounds"] == "in words" else list(BOUNDS)
    roles = ["name", "symbol", "device" if habits["family"] == "device column" else "cond", *bounds]
    roles += ["2" + bound for bound in BOUNDS] * (habits["family"] == "column groups")
    roles += ["unit"] * (habits["unit"] == "in a column")
    header = [[names[role] for role in roles]]
    if habits["family"] == "column groups":
        header.insert(0, ["", "", "", *((part, 3) for part in parts), *[""] * ("unit" in roles)])
    rows = [[row[role] for role in roles] for row in _parameter_rows(sheet, values, parts)]
    pen.table(header, rows, [WIDTHS.get(role, 40 if habits["family"] == "column groups" else 52) for role in roles])


def _catalogue(pen, sheet, values):
    language, chosen = sheet.habits["language"], list(zip(QUANTITIES, values, strict=True))[:3]
    first = next(iter(sheet.expected))
    columns = [(quantity, own, bound) for quantity, own in chosen for bound in own[first]]
    above = [(f"{q[language == 'zh']}\n{q[2]} ({q[4]})", len(own[first])) for q, own in chosen]
    pen.row([WORDS[language]["part"], *above], widths := [62, *(96 / len(own[first]) for _, own, _ in columns)])
    pen.row(["", *(HEADERS[language][bound] for *_, bound in columns)], widths)
    for part, rows in sheet.expected.items():
        pen.row([part, *(own[part][bound] for _, own, bound in columns)], widths)
        del rows[len(RATINGS) + len(chosen) :]


def invent(seed):
    chance = random.Random(seed)
    family = FAMILIES[seed % len(FAMILIES)]
    habits = {
        "family": family,
        "language": chance.choice(["en", "zh"]),
        "rules": "grid" if family == "row each" else chance.choice(["grid", "grid", "horizontal", "none"]),
        "ratings": chance.choice(["table", "dot leaders"]),
        "bounds": "in columns"
        if family in ("column groups", "row each")
        else chance.choice(["in columns"] * 3 + ["in words"]),
        "unit": chance.choice(["in a column"] * 3 + ["in the value", "in the name"]),
        "blank": chance.choice(["", "-"]),
        "break after": chance.choice([99, 99, 3, 5]),
        "header repeated": chance.random() < 0.5,
    }
    habits["misprint"] = habits["language"] == "en" and chance.random() < 0.2
    parts = ["XY710"] if family == "one part" else ["XY710A", "XY710B"]
    sheet, pen = Invented(habits, {part: [] for part in parts}), _Pen(habits)
    _ratings(pen, sheet, habits["language"])
    values = _values(chance, sheet)
    for own in [[part] for part in parts] if family == "table each" else [parts]:
        pen.title(TITLES[habits["language"]] + (f" {own[0]}" if family == "table each" else ""))
        if family == "row each":
            _catalogue(pen, sheet, values)
        else:
            _characteristics(pen, sheet, values, own)
    pen.canvas.save()
    sheet.data = pen.out.getvalue()
    return sheet
