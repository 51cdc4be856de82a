"""Rows that reach the wrong parts, or none, are reported."""

from dataclasses import replace

import pytest
from ruled_pages import Pages

from chipx.extract.audit import audit
from chipx.extract.hinting import hints_for
from chipx.extract.notation.vocabulary import load_vocabulary
from chipx.extract.pipeline import read_sets
from chipx.extract.readers.dispatch import read_document
from datasheets import doubts

HEADER = "Parameter|Conditions|Min|Typ|Max|Unit"


def in_columns(page):
    page.title("Absolute maximum ratings").grid("Parameter|Symbol|XY101|XY102|Unit", "Supply voltage|VDD|60|90|V")


def in_rows(page):
    page.title("Electrical characteristics").grid(HEADER, "Supply current|XY101|||60|A", "Supply current|XY102|||90|A")


def in_captions(page):
    for part, most in (("XY101", 60), ("XY102", 90)):
        page.title(f"{part} electrical characteristics").grid(HEADER, f"Supply current||||{most}|A").at(50, 500)


def audited(draw, deal):
    """The sets after the audit, with the two parts' rows dealt anew, and without a trace of whose they were."""
    page, words = Pages("XY101 XY102"), load_vocabulary()
    draw(page)
    page.canvas.save()
    document = read_document(page.out.getvalue(), "xy.pdf", hints_for(words))
    sets = read_sets(document, "xy.pdf", "0" * 64, words, quotes=False).sets
    first, second = (tuple(replace(p, scope=None, conditions=()) for p in own.parameters) for own in sets)
    dealt = deal(first, second)
    unclaimed = [row for row in (*first, *second) if not any(row in own for own in dealt)]
    sets = [replace(own, parameters=rows) for own, rows in zip(sets, dealt, strict=True)]
    return audit(document, sets, unclaimed, words).sets


def doubted(found):
    return [p.max for p in found.parameters if "may_not_apply" in doubts(p)]


@pytest.mark.parametrize("draw", [in_columns, in_rows, in_captions])
class TestDealing:
    def test_rightly(self, draw):
        assert [(doubted(s), s.source.unread) for s in audited(draw, lambda a, b: (a, b))] == [([], ())] * 2

    def test_to_the_neighbour(self, draw):
        assert [doubted(s) for s in audited(draw, lambda a, b: (b, a))] == [[90], [60]]

    def test_to_everybody(self, draw):
        assert [doubted(s) for s in audited(draw, lambda a, b: (a + b, a + b))] == [[90], [60]]

    def test_to_nobody(self, draw):
        _, second = audited(draw, lambda a, b: (a, ()))
        assert any("XY102" in report.reason and report.text.startswith("Supply") for report in second.source.unread)
