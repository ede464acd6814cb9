"""Expanding the files, folders and patterns that a user names into the logs to read."""

import glob
import re
from pathlib import Path
from typing import NamedTuple

from spanwatch.base.errors import InputError

_NO_LOGS = re.compile(
    r"(?i)^(\.|readme|licen[cs]e|thumbs\.db)|\.(toml|md|py|pdf|png|jpe?g|svg|html?|docx?|ini|tdms_index)$|\.db\b"
)


class Files(NamedTuple):
    """The files to read, in order."""

    paths: list[Path]
    found: set[Path]
    """Those that a folder or pattern gave. One of them that turns out to be no log is passed over."""


def expand(given: list[Path]) -> Files:
    """The files that are named, lie below a named folder, or match a pattern. Each comes once."""
    paths, named = [], set()
    for path in given:
        is_pattern = not path.exists() and glob.has_magic(str(path))
        matches = [Path(name) for name in glob.glob(str(path), recursive=True)] if is_pattern else [path]  # noqa: PTH207
        if not (is_pattern or path.is_dir()):
            paths.append(path)
            named.add(path.resolve())
            continue
        files = [file for match in matches for file in (_below(match) if match.is_dir() else [match])]
        if not (logs := [file for file in files if file.is_file() and not _NO_LOGS.search(file.name)]):
            raise InputError(f"{path}: there is no log there. Check the path.")
        paths += sorted(logs, key=_natural_order)
    paths = each_once(paths)
    return Files(paths, {path for path in paths if path.resolve() not in named})


def each_once(paths: list[Path]) -> list[Path]:
    """The paths without repeats, also where two different paths lead to one file."""
    return list({path.resolve(): path for path in paths}.values())


def _below(folder: Path) -> list[Path]:
    """Everything below a folder that is not hidden."""
    files = folder.rglob("*")
    return [
        file for file in files if not any(part.startswith(".") for part in file.relative_to(folder).parts)
    ]


def _natural_order(path: Path) -> list[str]:
    """A sort key that puts log2 before log10."""
    return [part.zfill(20) if part.isdecimal() else part.casefold() for part in re.split(r"(\d+)", str(path))]
