"""`spanwatch report`: from a station's database to one page."""

import time
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from spanwatch.base.errors import InputError
from spanwatch.base.outputs import check_output, refuse_inputs, writing
from spanwatch.config import Config
from spanwatch.engine.monitors.fatigue.code_check import DamageCheck
from spanwatch.engine.monitors.fatigue.status import DetailStatus
from spanwatch.report.answers import Answers, answers
from spanwatch.report.contents import Contents, YearBefore, read_contents
from spanwatch.report.page import render
from spanwatch.station.recount import open_recounted

_SUFFIXES = ".html", ".htm"
_MARK = b'<meta name="generator" content="spanwatch '


@dataclass(frozen=True)
class WrittenReport:
    """The result of `spanwatch report`. docs/report.md describes the fields."""

    file: str
    details: dict[str, DetailStatus]
    station: str
    as_of: str | None
    answers: Answers
    code_checks: dict[str, DamageCheck]
    year_before: YearBefore | None
    not_reconstructed: list[str]


def check_report_file(output: Path, *logs: Path) -> None:
    """Raise InputError, before any work, if a report could not be written there."""
    if output.suffix.casefold() not in _SUFFIXES:
        raise InputError(f"{output}: a report's name ends in .html.")
    refuse_inputs(output, logs)
    check_output(output, _is_page)


def report_page(config: Config, database: Path, as_of: date | None) -> tuple[Contents, str]:
    """The report's contents, and its HTML."""
    with open_recounted(config, database) as db:
        report = read_contents(config, db, as_of, time.time_ns())
    return report, render(report)


def write_report(config: Config, database: Path, output: Path, as_of: date | None = None) -> WrittenReport:
    """Write the page, and return what its first screen says, with the figures behind that."""
    report, page = report_page(config, database, as_of)
    with writing(output, _is_page) as draft:
        draft.write_text(page, encoding="utf-8", errors="replace")
    return WrittenReport(
        file=str(output),
        details=report.status.details,
        station=report.status.station,
        as_of=report.as_of,
        answers=answers(report),
        code_checks={name: detail.code_check for name, detail in report.details.items()},
        year_before=report.year_before,
        not_reconstructed=report.not_reconstructed,
    )


def _is_page(path: Path) -> bool:
    with path.open("rb") as file:
        return _MARK in file.read(4096)
