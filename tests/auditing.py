"""A faulty reading put before the audit: the datasheet is read rightly, and its entries are then tampered with."""

from dataclasses import replace

from chipx.extract.audit import audit
from chipx.extract.hinting import hints_for
from chipx.extract.notation.vocabulary import load_vocabulary
from chipx.extract.pipeline import read_sets
from chipx.extract.readers.dispatch import read_document

ROWS = [
    dict(name="Start voltage", symbol="VST", cond="VDD = 3.6 V", min="1.10", typ="1.25", max="1.40", unit="V"),
    dict(name="Supply current", symbol="IDD", cond="VDD = 35 V", min="", typ="35", max="60", unit="mA"),
    dict(name="Hold time", symbol="tH", cond="", min="70", typ="70", max="130", unit="ms"),
    dict(name="Sense current", symbol="IS", cond="", min="2.2", typ="3.7", max="4.8", unit="mA"),
]


def document_of(data, name="xy.pdf"):
    return read_document(data, name, hints_for(load_vocabulary()))


def audited(data, tamper=lambda entry: entry, name="xy.pdf"):
    """The audited set, after `tamper` has changed each entry or dropped it by returning None."""
    document, vocabulary = document_of(data, name), load_vocabulary()
    (found,) = read_sets(document, name, "0" * 64, vocabulary, quotes=False).sets
    entries = tuple(filter(None, map(tamper, found.parameters)))
    found = replace(found, parameters=entries, source=replace(found.source, unread=()))
    return audit(document, [found], (), vocabulary).sets[0]


def changing(symbol, **changes):
    return lambda entry: replace(entry, **changes) if entry.symbol == symbol else entry


def dropping(*symbols):
    return lambda entry: None if entry.symbol in symbols else entry


def flagged(found):
    return {entry.symbol: " ".join(d.message for d in entry.doubts) for entry in found.parameters if entry.needs_review}
