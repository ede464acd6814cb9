"""Telling a file of vehicles from a log of samples."""

from pathlib import Path

from spanwatch.config import Config
from spanwatch.readers.samples.formats import is_binary
from spanwatch.readers.tables.layout import columns_named
from spanwatch.readers.tables.text import read_head
from spanwatch.readers.vehicles import fixed_width
from spanwatch.readers.vehicles.columns import find_header, has_spacings


def holds_vehicles(path: Path, config: Config | None) -> bool:
    """Whether a file holds vehicles and not samples.

    Gauges may be called w1 or S1 too. So unless spacings have a unit, only the configuration can tell.
    """
    if is_binary(path):
        return False
    head = read_head(path)
    if not (header := find_header(head)):
        return bool(fixed_width.recognise(head))
    if config is None:
        return has_spacings(header)
    wanted = [channel.log_column for channel in config.channels]
    has_channel = any(isinstance(name, int) or columns_named(header.names, name) for name in wanted)
    return has_spacings(header) or not has_channel
