"""The command for the central end."""

from pathlib import Path
from typing import TYPE_CHECKING

from spanwatch.cli.layout import paragraphs, table
from spanwatch.cli.options import config_argument, json_option, show
from spanwatch.cli.program import main

if TYPE_CHECKING:
    from spanwatch.fleet.documents import Summary


@main.command()
@config_argument
@json_option
def fleet(config_path: Path, as_json: bool) -> None:
    """Collect from many stations, and serve one page of them all.

    Runs until stopped, then prints a summary. An empty CONFIG takes the broker on this computer,
    stores in fleet.db, and serves http://127.0.0.1:8470/. Needs the fleet extra.
    """
    from spanwatch.fleet.collector import run

    show(run(config_path), as_json, _for_people)


def _for_people(summary: "Summary") -> str:
    events, urgencies = summary["events"], summary["urgency"]
    return paragraphs(
        table(["Urgency", "Bridges"], [[name, f"{count:,}"] for name, count in urgencies.items()]),
        f"Open alerts: {summary['open_alerts']:,}. Events: {events['stored']:,} stored, "
        f"{events['missing']:,} missing and {events['lost']:,} lost.",
    )
