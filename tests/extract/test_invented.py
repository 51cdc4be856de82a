"""On datasheets typeset from known values, every value is read rightly or reported."""

from collections import Counter
from functools import cache

import pytest

from chipx.extract.pipeline import extract_bytes
from invented import invent

SEEDS = range(120)


@cache
def outcome(seed):
    """The sheet, and for each part its rows that are missing, its unflagged rows that are wrong, and its reports."""
    sheet = invent(seed)
    sets = {found.part: found for found in extract_bytes(sheet.data, "invented.pdf")}
    results = []
    for part, expected in sheet.expected.items():
        found = sets.get(part) or next(iter(sets.values()))
        rows = [((p.section, p.unit, *p.values), p.needs_review) for p in found.parameters]
        missing = Counter(expected) - Counter(row for row, _ in rows)
        wrong = [row for row, flagged in rows if not flagged and row not in expected]
        results.append((missing.total(), wrong, sum(flagged for _, flagged in rows), found.source.unread))
    return sheet, results


@pytest.mark.parametrize("seed", SEEDS)
def test_every_value_is_read_rightly_or_reported(seed):
    sheet, results = outcome(seed)
    for missing, wrong, flagged, unread in results:
        assert not wrong, sheet.habits
        assert unread or missing <= flagged, sheet.habits


def test_nearly_all_are_read():
    outcomes = [outcome(seed) for seed in SEEDS]
    expected = sum(len(rows) for sheet, _ in outcomes for rows in sheet.expected.values())
    assert sum(missing for _, results in outcomes for missing, *_ in results) <= 0.02 * expected
