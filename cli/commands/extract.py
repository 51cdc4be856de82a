"""`chipx extract`."""

from collections import Counter
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ...schema.errors import ChipxError
from ...schema.inputs import protect
from ...schema.limits import MAX_SECONDS
from ...schema.printable import printable
from ...schema.wording import counted
from ..output import Format, emit_json, warn
from ..reading import progress, warn_unread

if TYPE_CHECKING:
    from ...extract.batch.run import Options, Report

EXAMPLES = (
    "Examples:\n\n"
    "chipx extract xy100.pdf -o sets/\n\n"
    "chipx extract datasheets/ -o sets/ --jobs 4\n\n"
    "chipx extract xy100.pdf -o sets/ --debug pages/\n\n"
    "chipx extract scans/ -o sets/ --scheduler tcp://127.0.0.1:8786"
)

_INTERRUPTED = 130
_SETS_LISTED = 12


def run(
    paths: Annotated[
        list[Path],
        typer.Argument(metavar="PATH...", readable=False, help="Datasheets, or folders to search recursively."),
    ],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder for the sets.")],
    jobs: Annotated[
        int | None, typer.Option("--jobs", "-j", metavar="N", min=1, help="Files at once; by default one a core.")
    ] = None,
    debug: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Draw each page with its cells and what became of every figure.")
    ] = None,
    quotes: Annotated[bool, typer.Option("--quotes", help="Keep the sentences behind claims.")] = False,
    cross_check: Annotated[
        bool, typer.Option("--cross-check", help="Have pdfplumber parse PDFs too, and flag what differs (slower).")
    ] = False,
    vocabulary: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Add your own words or device class (TOML).")
    ] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
    timeout: Annotated[float, typer.Option(metavar="SECONDS", help="Give up on a file after this long.")] = MAX_SECONDS,
    force: Annotated[
        bool, typer.Option("--force", help="Read unchanged files too, and replace edited sets (keeping a copy).")
    ] = False,
    format_: Annotated[Format, typer.Option("--format", help="How to print the summary.")] = Format.TEXT,
) -> None:
    """Read datasheets and write one parameter set for each part.

    Takes PDF, PNG, JPEG, Markdown, HTML, text, CSV and XLSX. Running again skips what is unchanged.
    """
    from ...extract.batch.discover import find_files
    from ...extract.batch.run import Options, Status
    from ...schema.device_classes import user_files

    if not 0 < timeout < 1e6:
        raise ChipxError(f"--timeout {timeout:g}: give more than 0 and less than a million seconds")
    words = user_files(vocabulary or ())
    if words:
        from ...extract.notation.vocabulary import load_vocabulary

        load_vocabulary(words)  # A faulty vocabulary is one error, not one for each datasheet.
    files = find_files(paths, [output, *words, *([debug] if debug else [])])
    if not files:
        raise ChipxError(f"{', '.join(map(str, paths))}: no files to read")
    protect([*files, *words])
    options = Options(
        output=output,
        jobs=jobs,
        scheduler=scheduler,
        quotes=quotes,
        vocabulary=words,
        debug=debug,
        force=force,
        seconds=timeout,
        cross_check=cross_check,
    )
    reports = _extract(files, options)
    failed = sum(report.status is Status.FAILED for report in reports)
    if format_ is Format.JSON:
        emit_json(_as_json(reports, output), None)
    elif len(reports) > 1 or not failed:
        print(printable("\n".join(_summary(reports, output))))
    if failed or any(report.withheld for report in reports):
        raise typer.Exit(2 if failed == len(reports) else 1)


def _extract(files: Sequence[Path], options: "Options") -> list["Report"]:
    """Run under a progress bar, telling of each problem as it comes."""
    from ...extract.batch.run import extract_files

    reports = []
    try:
        with progress(len(files)) as advance, closing(extract_files(files, options, advance)) as results:
            for report in results:
                reports.append(report)
                _tell_problems(report)
    except KeyboardInterrupt:
        warn(f"interrupted after {len(reports)} of {len(files)} files; run the same command again to finish")
        raise typer.Exit(_INTERRUPTED) from None
    return reports


def _tell_problems(report: "Report") -> None:
    if report.error:
        warn(f"error: {report.error}")
    warn_unread(report.path, report.ledger, report.unread)
    for warning in report.warnings:
        warn(f"warning: {warning}")


def _totals(reports: Sequence["Report"]) -> dict[str, int]:
    statuses = Counter(report.status.value for report in reports)
    return {
        **{f"files_{status}": statuses[status] for status in ("read", "unchanged", "duplicate", "failed")},
        "files_complete": sum(report.ledger is not None and not report.unread for report in reports),
        "files_partly_read": sum(bool(report.unread) for report in reports),
        "parts_written": sum(len(r.sets) - len(r.withheld) for r in reports if r.status == "read"),
        "parts_withheld": sum(len(report.withheld) for report in reports),
        "values_to_review": sum(written.to_review for report in reports for written in report.sets),
    }


def _summary(reports: Sequence["Report"], output: Path) -> list[str]:
    totals = _totals(reports)
    written = [s for report in reports if report.status == "read" for s in report.sets if s.file not in report.withheld]
    lines = [
        f"{output / s.file}" + (f"  ({s.to_review} to review)" if s.to_review else "")
        for s in (written if len(written) <= _SETS_LISTED else ())
    ]
    lines.append(
        f"{counted(len(written), 'part')} written to {output} from {counted(totals['files_read'], 'file')}, "
        f"{counted(totals['values_to_review'], 'value')} to review, {counted(totals['files_failed'], 'file')} failed"
    )
    others = (
        ("files_unchanged", "file", "unchanged and skipped"),
        ("files_duplicate", "duplicate file", "skipped"),
        ("files_complete", "file", "with nothing left over: every figure in the tables is accounted for"),
        ("files_partly_read", "file", "with pages or rows that could not be read; chipx review shows them"),
        ("parts_withheld", "edited or read-only set", "not overwritten"),
    )
    return lines + [f"{counted(totals[key], noun)} {what}" for key, noun, what in others if totals[key]]


def _as_json(reports: Sequence["Report"], output: Path) -> dict[str, object]:
    from ...schema.storage import to_plain

    files = [
        {
            "path": report.path,
            "status": report.status.value,
            "sets": [{"part": s.part, "path": str(output / s.file), "to_review": s.to_review} for s in report.sets],
            "unread": to_plain(report.unread),
            "ledger": to_plain(report.ledger),
            "warnings": list(report.warnings),
            "error": report.error,
        }
        for report in reports
    ]
    return {"summary": _totals(reports), "files": files}
