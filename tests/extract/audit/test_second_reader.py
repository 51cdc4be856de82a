import json
import subprocess
import sys
from dataclasses import replace

import pytest
from auditing import ROWS, document_of, flagged

from chipx.extract import extract
from chipx.extract.document import Paragraph, Table
from chipx.extract.hinting import hints_for
from chipx.extract.notation.vocabulary import load_vocabulary
from chipx.extract.pipeline import interpret
from chipx.extract.readers.layout import lay_out
from typesetting import Layout, typeset


def read(document, pdf=None):
    (found,) = interpret(document, "xy.pdf", "0" * 64, load_vocabulary(), quotes=False, pdf=pdf).sets
    return found


@pytest.mark.parametrize("rules", ["grid", "horizontal", "none"])
def test_a_table_that_our_layout_missed_is_taken_from_pdfplumber(rules):
    document = document_of(typeset(ROWS, Layout(rules=rules, break_after=2, repeat_header=True)))
    missed = [
        Paragraph("a jumble", block.location) if isinstance(block, Table) and block.location.page == 2 else block
        for block in document.blocks
    ]
    found = read(replace(document, blocks=tuple(missed)))
    assert [p.values for p in found.parameters] == [p.values for p in read(document).parameters]
    assert (len(found.parameters), found.source.unread) == (4, ())


@pytest.mark.parametrize(("printed", "decoded", "symbols"), [("3.7", "3.1", ["IS"]), ("ms", "s", ["tH"]), ("", "", [])])
def test_the_cross_check_flags_what_pdfminer_decodes_otherwise(printed, decoded, symbols):
    data = typeset(ROWS)
    document = document_of(data)
    words = [word.changed(text=decoded) if word.text == printed else word for word in document.pages[0].words]
    pages = (replace(document.pages[0], words=words),)
    document = replace(document, pages=pages, blocks=lay_out(pages, hints_for(load_vocabulary())).blocks)
    assert flagged(read(document)) == {}
    doubts = flagged(read(document, data))
    assert list(doubts) == symbols
    assert all("a second reader" in message and printed in message for message in doubts.values())


def test_a_page_that_pdfplumber_cannot_parse_is_named():
    assert "Not cross-checked" in read(document_of(typeset(ROWS)), b"%PDF-1.4 and no more").notes[-1]


def test_pdfplumber_is_not_loaded_where_nothing_is_left_over(tmp_path):
    (tmp_path / "xy.pdf").write_bytes(typeset(ROWS))
    code = "import sys; from chipx.extract import extract; extract(sys.argv[1]); sys.exit('pdfplumber' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code, tmp_path / "xy.pdf"], check=False).returncode == 0


def test_the_commands_say_how_complete_a_set_is(chipx, tmp_path):
    (tmp_path / "xy.pdf").write_bytes(typeset(ROWS))
    done = chipx("extract", tmp_path / "xy.pdf", "-o", tmp_path / "out", "--cross-check", "--format", "json")
    result = json.loads(done.stdout)
    assert (result["summary"]["files_complete"], result["files"][0]["ledger"]["read"]) == (1, 11)
    assert "Nothing left over: 11 values read" in chipx("show", tmp_path / "out" / "XY100.json").stdout
    assert extract(tmp_path / "xy.pdf", cross_check=True) == extract(tmp_path / "xy.pdf")
