"""From what a user names to the files that are read."""

import glob
import re
from pathlib import Path
from typing import NamedTuple

from spanwatch.base.errors import InputError

_NO_LOGS = re.compile(
    r"(?i)^(\.|readme|licen[cs]e|thumbs\.db)|\.(toml|md|py|pdf|png|jpe?g|svg|html?|docx?|ini|tdms_index)$|\.db\b"
)


class Files(NamedTuple):
    paths: list[Path]
    found: set[Path]
    """Those that were not named one by one. One that turns out to be no log is passed over."""


def expand(given: list[Path]) -> Files:
    """Folders, with all that is below them, and patterns that no shell has expanded. Each file comes once."""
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
        paths += sorted(logs, key=_as_people_count)
    paths = each_once(paths)
    return Files(paths, {path for path in paths if path.resolve() not in named})


def each_once(paths: list[Path]) -> list[Path]:
    """A file may be named twice, and by two paths."""
    return list({path.resolve(): path for path in paths}.values())


def _below(folder: Path) -> list[Path]:
    files = folder.rglob("*")
    return [
        file for file in files if not any(part.startswith(".") for part in file.relative_to(folder).parts)
    ]


def _as_people_count(path: Path) -> list[str]:
    """So that log2 comes before log10."""
    return [part.zfill(20) if part.isdecimal() else part.casefold() for part in re.split(r"(\d+)", str(path))]
