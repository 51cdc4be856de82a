"""A fault of chipx's own costs one row, table or page."""

import pytest
from auditing import ROWS

from chipx.extract import audit, parts, values
from chipx.extract.parts import by_option
from chipx.extract.pipeline import extract_bytes
from chipx.extract.readers import layout
from chipx.extract.tables import option_tables, pins, walk
from chipx.extract.values import statements
from chipx.schema import ChipxError
from datasheets import characteristics, read
from typesetting import typeset

TEXT = "# XY100\n\n" + characteristics("Current|IQ|||1||A", "Delay|tD|odd||2||s") + "Timing\n\n"
TEXT += characteristics("Pulse width|tW|other||3||s", title="Timing requirements")


def failing(monkeypatch, module, name, word):
    real = getattr(module, name)

    def faulty(*arguments, **options):
        if word in repr(arguments[:2]):
            raise IndexError("out of range")
        return real(*arguments, **options)

    monkeypatch.setattr(module, name, faulty)


@pytest.mark.parametrize(
    ("module", "name", "word", "kept", "what"),
    [
        (statements, "own_conditions", "odd", ["IQ", "tW"], "row"),
        (by_option, "bands_in", "odd", ["IQ", "tW"], "row"),
        (values, "join_rows", "odd", ["tW"], "table"),
        (walk, "read_columns", "odd", ["tW"], "table"),
    ],
)
def test_the_rest_is_read_and_the_place_reported(monkeypatch, module, name, word, kept, what):
    failing(monkeypatch, module, name, word)
    with pytest.raises(IndexError):
        read(TEXT)
    monkeypatch.delenv("CHIPX_STRICT")
    found = read(TEXT)
    assert [row.symbol for row in found.parameters] == kept
    (place,) = (place for place in found.source.unread if "chipx failed" in place.reason)
    assert (f"on this {what} (IndexError" in place.reason, place.line) == (True, 8 if what == "row" else 5)


def test_a_page_that_cannot_be_audited_is_reported(monkeypatch):
    failing(monkeypatch, audit, "draw_up", "")
    monkeypatch.delenv("CHIPX_STRICT")
    (found,) = extract_bytes(typeset(ROWS), "xy.pdf")
    assert (len(found.parameters), [place.page for place in found.source.unread]) == (len(ROWS), [1])


def test_a_fault_in_the_pinouts_costs_no_row(monkeypatch):
    failing(monkeypatch, parts, "find_all_packages", "")
    monkeypatch.delenv("CHIPX_STRICT")
    found = read(TEXT)
    assert (len(found.parameters), "pinouts" in found.source.unread[0].reason) == (3, True)


def test_a_page_that_cannot_be_laid_out_is_named(monkeypatch):
    failing(monkeypatch, layout, "find_ruled", "")
    monkeypatch.delenv("CHIPX_STRICT")
    with pytest.raises(ChipxError, match="page 1: chipx failed on this page"):
        extract_bytes(typeset(ROWS), "xy.pdf")


def test_a_condition_that_holds_the_letters_of_a_range_word():
    assert read("# XY100\n\n" + characteristics("Delay|tD|t = toff||2||s")).parameters[0].conditions == ("t = toff",)


@pytest.mark.parametrize(("module", "name"), [(pins, "_layout"), (option_tables, "_heads_parameters")])
def test_a_fault_in_looking_for_pins_or_options_costs_no_row(monkeypatch, module, name):
    failing(monkeypatch, module, name, "")
    monkeypatch.delenv("CHIPX_STRICT")
    found = read(TEXT)
    assert (len(found.parameters), "chipx failed on this table" in found.source.unread[0].reason) == (3, True)
