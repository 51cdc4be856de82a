"""The known inconsistencies of real datasheets: each is found, and vanishes when a copy is mended."""

import csv
import re
from dataclasses import replace
from functools import cache

import pytest

from chipx.compare.checks import check
from chipx.extract.document import Paragraph
from chipx.extract.notation.vocabulary import load_vocabulary
from chipx.extract.pipeline import interpret
from chipx.extract.readers.dispatch import read_document

ROWS = {"RVMD": "300 kΩ", "RVMS": "20 kΩ", "VSHORT": "1.2 V", "VCHA": "-0.7 V", "V0CHA": "1.2 V"}


def rows(before, layout, *symbols):
    """The substitution that puts a row for each symbol before the row that begins with `before`."""
    lines = (layout.format(symbol, *ROWS[symbol].split()) + "\n" for symbol in symbols)
    return f"(?m)^(?={before})", "".join(lines)


RELEASED_BELOW = [(r"higher(?= than short)", "lower")]
# (part, code): a word of the message, and the substitutions that mend the datasheet.
KNOWN = {
    ("BRCL3160MF", "translation_mismatch"): ("VSHORT", RELEASED_BELOW),
    ("BRCL3160MF", "inverted_condition"): ("VSHORT", RELEASED_BELOW),
    ("BRCL3160MF", "undefined_symbol"): (
        "RVMD",
        [rows(r"\| Equivalent", "| Level | {} | | | {} | | {} |", "RVMD", "RVMS", "VSHORT")],
    ),
    ("BRCL3160MF", "dissipation_exceeded"): ("585 mW", [(r"\| 400 ", "| 600 ")]),
    ("BRCL3230ZF", "translation_mismatch"): ("steps", [("2 段", "3 段"), *RELEASED_BELOW]),
    ("BRCL3230ZF", "limits_out_of_order"): ("magnitude", [(r"-0.1\t-0.12\t-0.15", "-0.15\t-0.12\t-0.1")]),
    ("BRCL3230ZF", "windows_overlap"): ("130 °C", [(r"115\t130", "115\t120")]),
    ("BRCL3230ZF", "exceeds_rating"): ("140 °C", [(r"\t125\t°C", "\t160\t°C")]),
    ("BRCL3230ZF", "dissipation_exceeded"): ("720 mW", [(r"\t400\t", "\t800\t")]),
    ("BRCL3230ZF", "prose_contradicts_table"): ("2.7 A", [(r"-0.1\t-0.12\t-0.15", "-0.2\t-0.22\t-0.25")]),
    ("FBP01", "undefined_symbol"): (
        "VDU",
        [("VDU", "VDR"), rows("VDIP\t", "{}\tLevel\t\t\t{}\t\t{}", "VCHA", "RVMD", "RVMS")],
    ),
    ("FBP01", "inverted_condition"): ("VCHA", [("之间电压低于", "之间电压高于")]),
    ("MX3510", "inverted_condition"): (
        "VSHORT",
        [("或低于短路", "或高于短路"), ("电压高于短路", "电压低于短路"), ("变得低于", "变得高于")],
    ),
    ("MX3510", "undefined_symbol"): (
        "VSHORT",
        [
            (r"\{DU\}", "{DR}"),
            ("（负载短路检测电压）", ""),
            rows("检测电流\t", "Level\t{}\t\t\t{}\t\t{}", "VSHORT", "V0CHA"),
        ],
    ),
    ("M9606", "unit_mismatch"): ("IOD", [(r"(?<=OD\} \| \| )V", "A")]),
    ("M9606", "sign_lost"): ("65", [(r"\| (5\.5|40|65) ~", r"| -\1 ~")]),
    ("M9606", "package_mismatch"): ("SOT-23-5", [("SOT23-5", "DFN1*1")]),
    ("DW01A", "prose_contradicts_table"): ("10 ms", [("is 10ms", "is 40ms")]),
    ("DW01A", "sign_lost"): ("0.3", [(r"^0\.3(?= to 10)", "-0.3")]),
    ("DW03D", "prose_contradicts_table"): ("3.8 µA", [("3.8uA", "4.0uA"), (r"1\.3 ?V", "1.0V")]),
    ("XB5358D0", "inverted_condition"): (
        "VSHORT",
        [("or below short", "or above short"), *RELEASED_BELOW, ("lower(?= than the charger)", "higher")],
    ),
}


@cache
def document_of(path):
    return read_document(path.read_bytes(), path.name)


def mended(path, substitutions):
    """A text file is mended before it is read, a PDF after."""

    def mend(text):
        for pattern, replacement in substitutions:
            text = re.sub(pattern, replacement, text)
        return text

    def mend_cell(cell):
        text = mend(cell.text)
        return cell if text == cell.text else replace(cell, text=text, words=())

    if path.suffix == ".txt":
        return read_document(mend(path.read_text(encoding="utf-8")).encode(), path.name)
    document = document_of(path)
    blocks = (
        replace(b, text=mend(b.text)) if isinstance(b, Paragraph) else replace(b, cells=tuple(map(mend_cell, b.cells)))
        for b in document.blocks
    )
    return replace(document, blocks=tuple(blocks))


def findings(document, part):
    sets = interpret(document, "sheet", "0" * 64, load_vocabulary(), quotes=False).sets
    return check(next(parameter_set for parameter_set in sets if parameter_set.part == part))


@pytest.fixture(scope="module")
def listed(bench):
    with (bench / "findings.tsv").open(encoding="utf-8", newline="") as file:
        return {(row["part"], row["code"]): bench / row["file"] for row in csv.DictReader(file, delimiter="\t")}


def test_every_listed_finding_has_a_case(listed):
    assert listed.keys() == KNOWN.keys()


@pytest.mark.parametrize(("part", "code"), KNOWN)
def test_found_and_gone_when_mended(listed, part, code):
    word, substitutions = KNOWN[part, code]
    before = findings(document_of(listed[part, code]), part)
    after = findings(mended(listed[part, code], substitutions), part)
    assert any(word in finding.message for finding in before if finding.code == code)
    assert [finding.message for finding in after if finding.code == code] == []
    assert {finding.code for finding in after} <= {finding.code for finding in before}
