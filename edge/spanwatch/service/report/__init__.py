"""`spanwatch report`: from a station's database to one page."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from os.path import realpath
from pathlib import Path
from uuid import uuid4

from spanwatch.errors import InputError
from spanwatch.report.page import render
from spanwatch.service.report.contents import contents
from spanwatch.station.config import Config
from spanwatch.station.status import Document
from spanwatch.store.database import open_for_reading

_SUFFIXES = ".html", ".htm"
_PRINTED = "station", "as_of", "answers", "code_checks", "year_before", "not_reconstructed"


def check_output(output: Path, config: Config, config_path: Path, *inputs: Path) -> None:
    """Before any work. A slip of the name must not cost a station one of its files."""
    target, database = Path(realpath(output)), config.database_path(config_path)
    if not all(path.suffix.casefold() in _SUFFIXES for path in (output, target)):
        raise InputError(f"{output}: a report's name ends in .html, so that it cannot replace another file.")
    with _draft_of(output) as draft:
        if target.is_dir():
            raise InputError(f"{output}: this is a folder. Name a file for the report.")
        for own in (config_path, database, config.backup_path(database), *inputs):
            if Path(realpath(own)) == target or (target.exists() and own.exists() and own.samefile(target)):
                raise InputError(f"{output}: this is one of the station's own files. Name another.")
        draft.touch()


def write_report(config: Config, database: Path, output: Path, as_of: date | None = None) -> Document:
    """Returns what the first screen says, with the figures behind it."""
    with open_for_reading(database, config.station.id) as db:
        report = contents(config, db, as_of, time.time_ns())
    page = render(report)
    with _draft_of(output) as draft:  # whole or not at all, since a web server may be showing the last one
        draft.write_text(page, encoding="utf-8", errors="replace")
        draft.replace(realpath(output))
    return {"file": str(output), "details": report["status"]["details"]} | {k: report[k] for k in _PRINTED}


@contextmanager
def _draft_of(output: Path) -> Iterator[Path]:
    draft = Path(realpath(output)).with_name(f".{uuid4().hex}.draft")
    try:
        yield draft
    except OSError as error:
        raise InputError(f"{output}: cannot write there ({error.strerror}). Name another file.") from None
    finally:
        with suppress(OSError):
            draft.unlink()
