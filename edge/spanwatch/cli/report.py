"""The command that writes the station report."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import click

from spanwatch.base.errors import InputError
from spanwatch.cli.layout import bullets, paragraphs
from spanwatch.cli.options import PATH, config_argument, json_option, show
from spanwatch.cli.program import main
from spanwatch.cli.station_options import other_db_option, station_files
from spanwatch.station import stored

if TYPE_CHECKING:
    from spanwatch.report.file import WrittenReport


@main.command()
@config_argument
@click.option(
    "--output", type=PATH, metavar="FILE", required=True, help="The page to write, ending in .html."
)
@click.option("--as-of", metavar="DATE", help="For a sign-off: only the data to the end of this UTC day.")
@other_db_option
@json_option
def report(config_path: Path, output: Path, as_of: str | None, db: Path | None, as_json: bool) -> None:
    """Write the station's report, as one HTML file that needs no network.

    With --as-of it also gives the change since the year before. Safe while the service runs.
    """
    from spanwatch.report.file import check_report_file, write_report  # it loads matplotlib

    day = None if as_of is None else _day(as_of)
    with station_files(config_path, db) as (config, database):
        stored.refuse_own_files(output, config, config_path, database)
        check_report_file(output)
        written = write_report(config, database, output, day)
    show(written, as_json, _for_people)


def _day(text: str) -> date:
    try:
        day = date.fromisoformat(text.strip())
    except ValueError:
        day = date.min
    if not 1902 <= day.year < 2199:
        raise InputError(f"--as-of: {text[:40]!r} is not a day of a station's life. Write it as 2026-12-31.")
    return day


def _for_people(written: "WrittenReport") -> str:
    questions = {
        "Is this bridge all right?": written.answers.state,
        "Which detail governs?": written.answers.governs,
        "How long has it left?": written.answers.time_left,
        "How far can I trust that?": written.answers.trust,
    }
    return paragraphs(
        *(bullets(f"{question} {one.answer}", one.reasons) for question, one in questions.items()),
        bullets("Not reconstructed", written.not_reconstructed),
        f"The report is in {written.file}.",
    )
