"""Digests of the samples and vehicles that came, by which a replay tells the same data from other data.

A digest holds two weighted sums of the values. Unlike a hash, these hardly change when an export rounds the
last digits, do not depend on how the values were framed, and add up to the digest of a longer stretch.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from spanwatch.base.arrays import Floats, Integers
from spanwatch.base.times import SECOND_NS
from spanwatch.config import WIM, ChannelConfig
from spanwatch.engine.stream.frames import SampleBlock
from spanwatch.engine.stream.stretches import within
from spanwatch.methods.signal.sampling import times_by_rate
from spanwatch.methods.signal.weighted_sums import add_by_index, terms_by_time
from spanwatch.methods.traffic.vehicles import Vehicles

ROUNDING = 2e-5
"""Seven standard deviations of the relative error of six significant digits, at its largest."""
_MINUTE_NS = 60 * SECOND_NS
_JITTER_SAMPLES = 2
_DRIFT = 1e-3  # of a sample rate against a clock
_LIKENESS = 0.02  # of the signal's standard deviation: other samples differ by about all of it


@dataclass(slots=True)
class Digest:
    """The count and the weighted sums of a channel's samples, or a lane's vehicles, in a stretch of time."""

    source: str
    lane: str
    first_ns: int
    last_ns: int
    first_index: int = 0
    """The number of the channel's samples before these, on which their weights depend."""
    count: int = 0
    sum_a: float = 0.0
    sum_b: float = 0.0

    def add(self, times_ns: Integers, values: Floats) -> None:
        """Add the next values. Vehicles may come in any order, so their weights depend on their times."""
        if self.source == WIM:
            sum_a, sum_b = terms_by_time(times_ns, values).sum(axis=1).tolist()
            self.sum_a, self.sum_b = self.sum_a + sum_a, self.sum_b + sum_b
        else:
            _, self.sum_a, self.sum_b = add_by_index(values, np.inf, self.next_index, self.sum_a, self.sum_b)
        self.count += len(values)

    @property
    def next_index(self) -> int:
        return self.first_index + self.count


@dataclass(slots=True)
class SampleDigests:
    """A channel's digests that are not yet in the database's table. Each lies within one minute."""

    samples: int = 0
    """The number of samples in all digests before the open one."""
    open: Digest | None = None
    closed: list[Digest] = field(default_factory=list)

    def add_block(self, channel: ChannelConfig, time_ns: int, values: Floats) -> None:
        """Add evenly spaced samples that begin at `time_ns`."""
        period_ns = SECOND_NS / channel.rate_hz
        digest, last_ns = self.open, time_ns + round((len(values) - 1) * period_ns)
        if digest and digest.last_ns < time_ns and digest.first_ns // _MINUTE_NS == last_ns // _MINUTE_NS:
            is_complete, sum_a, sum_b = add_by_index(
                values, channel.largest_raw, digest.next_index, digest.sum_a, digest.sum_b
            )
            if is_complete:
                digest.last_ns, digest.sum_a, digest.sum_b = last_ns, sum_a, sum_b
                digest.count += len(values)
                return
        self.add_rows(channel, times_by_rate(time_ns, len(values), period_ns), values)

    def add_rows(self, channel: ChannelConfig, times_ns: Integers, values: Floats) -> None:
        """Add samples that each have a time, in rising order."""
        times_ns, values = without_missing(channel, times_ns, values)
        end = 0
        while (start := end) < len(times_ns):
            first_ns = int(times_ns[start])
            end += int(times_ns[start:].searchsorted(first_ns - first_ns % _MINUTE_NS + _MINUTE_NS))
            last_ns = int(times_ns[end - 1])
            if not self.open or self.open.first_ns // _MINUTE_NS != first_ns // _MINUTE_NS:
                self.close()
                self.open = Digest(channel.name, "", first_ns, last_ns, self.samples)
            self.open.add(times_ns[start:end], values[start:end])
            self.open.last_ns = max(last_ns, self.open.last_ns)

    def close(self) -> bool:
        """End the open digest. Returns whether there was one."""
        digest, self.open = self.open, None
        if digest:
            self.closed.append(digest)
            self.samples = digest.next_index
        return digest is not None

    def take_closed(self) -> list[Digest]:
        closed, self.closed = self.closed, []
        return closed


def are_other_samples(stored: Digest, blocks: Sequence[SampleBlock], channel: ChannelConfig) -> bool | None:
    """Whether the blocks' samples in a digest's time differ from its own by more than any rounding could.

    None if the two cannot be laid side by side, as with a wrong rate.
    """
    period_ns = SECOND_NS / channel.rate_hz
    margin_ns = round((0.5 + _JITTER_SAMPLES * (stored.count > 10)) * period_ns)
    parts = within(blocks, stored.first_ns - margin_ns, stored.last_ns + margin_ns, period_ns)
    periods = (stored.last_ns - stored.first_ns) / period_ns
    if not parts or stored.count - 1 > (1 + _DRIFT) * periods + 1:  # its times overlap
        return None
    values = np.concatenate([part.values for part in parts])
    if not len(values := values[np.abs(values) < channel.largest_raw]):
        return None
    if not 0 <= (spare := len(values) - stored.count) <= 2 * _JITTER_SAMPLES + 3:
        return None
    rounding = max(ROUNDING * np.abs(values).max(), resolution(values), _LIKENESS * values.std())
    for start in range(spare + 1):
        _, *sums = add_by_index(values[start : start + stored.count], np.inf, stored.first_index, 0.0, 0.0)
        if (
            np.abs(np.subtract(sums, [stored.sum_a, stored.sum_b])).max()
            <= 1.5 * rounding * stored.count**0.5
        ):
            return False
    return True


def resolution(values: Floats) -> float:
    """The last decimal place of the largest of these values, up to 1, by the digits that any of them has."""
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    if not len(sizes):
        return 0.0
    units = 10.0 ** np.floor(np.log10(sizes))
    leading = sizes / units
    places = next((n for n in range(7) if np.all(np.abs(leading - leading.round(n)) < 1e-6)), 7)
    return min(float(units.max()) / 10.0**places, 1.0)


def without_missing(channel: ChannelConfig, times_ns: Integers, values: Floats) -> tuple[Integers, Floats]:
    """The times and values without nulls and overload codes, which are the ones that enter a digest.

    One format has a null where another has no row, and a logger's code for an overload would drown the rest.
    """
    enters = np.abs(values) < channel.largest_raw
    return (times_ns, np.ascontiguousarray(values)) if enters.all() else (times_ns[enters], values[enters])


def lanes_of(vehicles: Vehicles) -> Iterator[tuple[str, Integers, Floats]]:
    """Each lane with its vehicles' times, and for each a value made of its axles, spacings and speed."""
    ranks = np.arange(len(vehicles.axles_kn)) - np.repeat(vehicles.fronts, vehicles.axle_counts)
    per_axle = np.nan_to_num(vehicles.axles_kn + 20 * vehicles.spacings_m) * np.sqrt(1 + ranks)
    values = np.add.reduceat(per_axle, vehicles.fronts) + vehicles.speeds_m_s
    for lane in sorted(set(vehicles.ways.tolist())):
        is_in_lane = vehicles.ways == lane
        yield lane, vehicles.times_ns[is_in_lane], values[is_in_lane]


def vehicle_digests(vehicles: Vehicles) -> Iterator[Digest]:
    """A digest for each lane and minute. The vehicles must be in time order."""
    for lane, times_ns, values in lanes_of(vehicles):
        _, starts, counts = np.unique(times_ns // _MINUTE_NS, return_index=True, return_counts=True)
        sums = np.add.reduceat(terms_by_time(times_ns, values), starts, axis=1)
        columns = times_ns[starts], times_ns[starts + counts - 1], np.zeros_like(counts), counts, *sums
        yield from map(partial(Digest, WIM, lane), *(column.tolist() for column in columns))
