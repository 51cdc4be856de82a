import csv
import io
import json
import string
import tomllib
from dataclasses import replace

import lxml.html
import openpyxl
import pytest
from rich.cells import cell_len

from chipx.compare import compare, load_application
from chipx.export.report import ReportFormat, render
from chipx.export.report.terminal import terminal
from chipx.schema.model import Parameter, Section
from support import ROOT, entry, package, protector

HOSTILE = "=1+1 <script>x</script> [bold]a|b[/] \x1b[2J"


def parts(count=3):
    shifted = [
        protector(f"XY{number}00B", overcharge_detect_voltage=(4.3, 4.33, 4.36 + number / 100))
        for number in range(2, count)
    ]
    return [protector(), *shifted, protector("XY900Z", fields={"packages": (package(pins="CO VM DO NC VDD VSS"),)})]


def hostile():
    row = Parameter(section=Section.ELECTRICAL, name=HOSTILE, max=1.0, unit="V", conditions=(HOSTILE,))
    return compare([protector(name, [row], {"manufacturer": HOSTILE}) for name in (HOSTILE, "<b>XY2</b>")])


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("count", [2, 6, 20])
@pytest.mark.parametrize("everything", [False, True])
def test_the_terminal_report_fits_80_columns_and_has_every_part(language, count, everything):
    application = load_application(ROOT / "examples" / "application.toml")
    comparison = compare(parts(count), application=application, language=language)
    text = terminal(comparison, 80, everything=everything).plain
    assert max(map(cell_len, text.splitlines())) <= 80
    assert text.startswith("结论" if language == "zh" else "Verdicts")
    assert text.count("↑") >= count - 2
    assert all(text.count(name) >= 2 for name in comparison.names)


def test_chinese_labels_leave_the_columns_aligned():
    lines = terminal(compare(parts(2), language="zh"), 80).plain.splitlines()
    rows = [line for line in lines if line.startswith(("过充检测电压", "短路延迟时间", "工作电流"))]
    assert len(rows) == 3
    assert len({cell_len(line) for line in rows}) == 1


def test_json_has_the_documented_shape():
    data = json.loads(render(compare(parts()), "json"))
    assert data["reference"] == "XY100A"
    assert [(c["part"], c["verdict"]) for c in data["candidates"]] == [
        ("XY200B", "pin_compatible"),
        ("XY900Z", "functional"),
    ]
    assert "Overcharge detection is higher" in data["candidates"][0]["reasons"][0]
    assert [(v["typ"], v["relation"]) for v in data["rows"][0]["values"]] == [
        (4.28, None),
        (4.33, "higher"),
        (4.28, "same"),
    ]
    assert {"part", "code", "severity", "message", "evidence"} <= data["findings"][0].keys()
    assert [summary["part"] for summary in data["verification"]] == ["XY100A", "XY200B", "XY900Z"]


def test_scenarios_that_differ_are_reported():
    comparison = compare([protector(), protector("XY2", short_circuit_delay=(0.002, 0.003, 0.004))])
    (difference,) = comparison.scenarios
    for form in ("text", "markdown", "html"):
        assert difference.outcomes[1].summary in render(comparison, form).decode()


def test_csv_and_the_data_frame_are_unprefixed_and_the_workbook_is_for_people():
    comparison = compare(parts())
    lines = list(csv.DictReader(io.StringIO(render(comparison, "csv").decode("utf-8-sig"))))
    assert lines[0]["XY200B relation"] == "pin_compatible"
    assert [line["XY100A typ"] for line in lines if line["key"] == "short_circuit_delay"] == ["0.0003"]
    assert comparison.to_dataframe().set_index("key").loc["short_circuit_delay", "XY100A typ"] == 0.0003
    book = openpyxl.load_workbook(io.BytesIO(render(comparison, "xlsx")))
    assert book.sheetnames[:2] == ["Verdicts", "Parameters"]
    assert [row[2:6] for row in book["Parameters"].values if row[0] == "Short-circuit delay"] == [("µs", 200, 300, 400)]


def test_a_value_in_another_unit_keeps_that_unit():
    odd = protector("XY2", [entry("overcharge_delay", None, 0.5, None, unit="V")], overcharge_delay=None)
    assert "500 mV" in render(compare([protector(), odd]), "markdown").decode()


def test_datasheet_text_stays_text():
    comparison = hostile()
    text = render(comparison, "text").decode()
    assert "[bold]a|b[/]" in text and "\x1b" not in text
    markdown = render(comparison, "markdown").decode()
    assert r"&lt;script&gt;x&lt;/script&gt; \[bold\]a\|b" in markdown
    assert "<script" not in markdown and "<b>" not in markdown
    page = lxml.html.fromstring(render(comparison, "html"))
    assert not page.xpath("//script") and "<script>x</script>" in page.text_content()
    cells = [cell for line in csv.reader(io.StringIO(render(comparison, "csv").decode("utf-8-sig"))) for cell in line]
    assert not any(cell.startswith("=") for cell in cells)
    book = openpyxl.load_workbook(io.BytesIO(render(comparison, "xlsx")))
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)


@pytest.mark.parametrize("form", ReportFormat)
def test_every_format_copes_with_an_empty_set_and_gives_the_same_bytes_again(form):
    def report():
        return render(
            compare([replace(protector(), parameters=(), packages=()), protector("XY2")], language="zh"), form
        )

    assert report() == report() != b""


@pytest.mark.parametrize("file", ["compare/sentences.toml", "export/report/labels.toml"])
def test_both_languages_have_every_entry_with_the_same_fields(file):
    for entries in tomllib.loads((ROOT / file).read_text(encoding="utf-8")).values():
        for name, texts in entries.items():
            english, chinese = ({field for _, field, _, _ in string.Formatter().parse(text) if field} for text in texts)
            assert english == chinese, name
