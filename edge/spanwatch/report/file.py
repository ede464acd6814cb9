"""`spanwatch report`: from a station's database to one page."""

import time
from datetime import date
from pathlib import Path

from spanwatch.base.errors import InputError
from spanwatch.base.outputs import check_output, refuse_inputs, writing
from spanwatch.base.untyped import Document
from spanwatch.config import Config
from spanwatch.report.contents import contents
from spanwatch.report.page import render
from spanwatch.store.database import open_for_reading

_SUFFIXES = ".html", ".htm"
_MARK = b'<meta name="generator" content="spanwatch '
_PRINTED = "station", "as_of", "answers", "code_checks", "year_before", "not_reconstructed"


def check_report_file(output: Path, *logs: Path) -> None:
    """Raise InputError, before any work, if a report could not be written there."""
    if output.suffix.casefold() not in _SUFFIXES:
        raise InputError(f"{output}: a report's name ends in .html.")
    refuse_inputs(output, logs)
    check_output(output, _is_page)


def write_report(config: Config, database: Path, output: Path, as_of: date | None = None) -> Document:
    """Returns what the first screen says, with the figures behind it."""
    with open_for_reading(database, config.station.id) as db:
        report = contents(config, db, as_of, time.time_ns())
    page = render(report)
    with writing(output, _is_page) as draft:
        draft.write_text(page, encoding="utf-8", errors="replace")
    return {"file": str(output), "details": report["status"]["details"]} | {k: report[k] for k in _PRINTED}


def _is_page(path: Path) -> bool:
    with path.open("rb") as file:
        return _MARK in file.read(4096)
