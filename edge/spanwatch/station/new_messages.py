"""The part of a recording that a station has not counted. The rest is compared with its database."""

from pathlib import Path

from spanwatch.base.times import HOUR_NS, SECOND_NS
from spanwatch.engine.engine import Engine
from spanwatch.engine.stream.frames import Frame
from spanwatch.engine.stream.position import NETWORK_DELAY_NS
from spanwatch.methods.signal.sampling import times_by_rate
from spanwatch.readers.comparison import Extent
from spanwatch.station.messages import recorded_samples
from spanwatch.station.new_data import NewData


class NewMessages:
    """Judges recorded frames against an engine as it stood before them."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._positions = {name: one.state.position for name, one in engine.sources.channels.items()}
        self._heard_ns = {name: one.station_ns or one.next_ns or 0 for name, one in self._positions.items()}
        self.skipped = 0
        """The number of frames without a time that came before the database's latest."""

    @property
    def passed_samples(self) -> int:
        """A count that moves whenever late samples come."""
        return sum(position.duplicates for position in self._positions.values())

    def compare(self, path: Path, new: NewData) -> None:
        """Compare a recording's timed samples with those that the database has for the same times."""
        channels, extents = self._engine.sources.channels, dict[str, Extent]()
        if (
            end_ns := max((one.next_ns for one in self._positions.values() if one.next_ns), default=None)
        ) is None:
            return
        for name, block in recorded_samples(self._engine.config, [path], timed_only=True):
            if block.time_ns > end_ns + HOUR_NS:
                break
            if (
                block.missing_before or name not in extents
            ):  # the recorder misses what is sent while it is away
                extents[name] = Extent(path, block.time_ns, block.time_ns)
            if stored := new.stored_rows(name):
                times_ns = times_by_rate(block.time_ns, len(block.values), SECOND_NS / channels[name].rate_hz)
                stored.compare(extents[name], times_ns, block.values)

    def is_wanted(self, received_ns: int, frame: Frame) -> bool:
        """Whether a frame may be new. If the database has heard later ones, it can only fill a hole.

        Only its arrival tells a frame without a sound time from one that has been counted.
        """
        names = frame.channels.keys() & self._heard_ns.keys()
        if not names or received_ns > max(self._heard_ns[name] for name in names):
            return True
        own = [self._positions[name] for name in names if frame.boot is None]
        frame.is_late = any(frame.time_ns < (one.next_ns or 0) - NETWORK_DELAY_NS for one in own)
        self.skipped += frame.is_untimed
        return not (
            frame.is_untimed or any(one.step_at(frame.time_ns) or one.is_wild(frame.time_ns) for one in own)
        )
