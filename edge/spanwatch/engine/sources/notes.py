"""The notes that several kinds of source share."""

from collections.abc import Iterable, Iterator

from spanwatch.config.structure import STAND_IN_INFIX
from spanwatch.engine.findings import Note, NoteWording

IN_THE_FUTURE = NoteWording(
    "data_in_the_future",
    "information",
    "Its data is dated over a day ahead of the station's clock. If that is wrong, so is its age.",
)
EXCLUDED = NoteWording(
    "excluded",
    "information",
    "An engineer has excluded {seconds:duration} of its {data}. See `spanwatch audit`.",
)
SETTINGS_CHANGED = NoteWording(
    "settings_changed",
    "information",
    "Its settings changed after {time}. Earlier {data} are not counted again.",
)
UNCONFIGURED = NoteWording(
    "unconfigured_source",
    "caution",
    "The database also holds a channel or effect {subject!r} that is not configured. If it was renamed, "
    "its past is missing from these figures: restore its name.",
)
UNCONFIGURED_STAND_IN = NoteWording(
    "unconfigured_stand_in",
    "caution",
    "The database also holds {subject!r}, which is not configured. If it stood in for a gauge, that time "
    "is now only estimated: give the effect its channel again.",
)


def on_unconfigured(names: Iterable[str]) -> Iterator[Note]:
    """A note for each stored source that the configuration no longer names."""
    for name in names:
        yield (UNCONFIGURED_STAND_IN if STAND_IN_INFIX in name else UNCONFIGURED)(name)
