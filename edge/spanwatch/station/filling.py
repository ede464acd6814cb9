"""Putting a hole's late samples into the stored past."""

import json
from collections.abc import Iterator

import numpy as np

from spanwatch.base.times import HOUR_NS, SECOND_NS, iso
from spanwatch.config import ChannelConfig
from spanwatch.engine.cycles.periods import Period, PeriodTotals
from spanwatch.engine.engine import Engine
from spanwatch.engine.sources.strain.channel import Channel
from spanwatch.engine.sources.strain.late import Fill, HoleCounter, Surroundings, note_fill
from spanwatch.engine.stream.frames import SampleBlock
from spanwatch.engine.stream.holes import Hole
from spanwatch.engine.stream.stretches import within
from spanwatch.station.late_samples import LateRows
from spanwatch.store import Database, backfill, counts, gaps, periods, replayed, traces

_CHAIN_NS = 120 * SECOND_NS  # longer than a train


def fill_hole(engine: Engine, db: Database, channel: Channel, hole: Hole, blocks: list[SampleBlock]) -> bool:
    """Count a hole's blocks into its hours, and return whether it takes any. The history is not reloaded."""
    if not (settings := _settings_then(db, channel, hole)):
        return False
    sources, period_ns = engine.sources, SECOND_NS / channel.rate_hz
    from_ns, until_ns = blocks[0].time_ns, blocks[-1].end_ns(period_ns)
    counter = HoleCounter(channel, settings, engine.config, hole)
    if thermometer := sources.channels.get(settings.temperature_channel or ""):
        late = LateRows(db, thermometer.state.settings)
        margin_ns = round(2 * late.period_ns)
        readings = within(late.blocks, from_ns - margin_ns, until_ns + margin_ns, late.period_ns)
        counter.use_readings(thermometer.state.settings, readings)
    fill = counter.count(blocks, _surroundings(db, channel.name, hole))
    _replace(db, channel.name, hole, fill, round(period_ns))
    traces.save(db, fill.traces, engine.config.station.trace_quota_mb)
    channel.recorder.largest_mpa = sorted(traces.largest_mpa(db, channel.name))
    note_fill(channel, fill, engine.alerts, sources.last_data_ns or until_ns)
    sources.pairing.drop_stand_in(channel.name, from_ns, until_ns)
    return True


def _settings_then(db: Database, channel: Channel, hole: Hole) -> ChannelConfig | None:
    """The channel's settings in a hole's generation, or None if its samples cannot count."""
    now = channel.state.settings
    if hole.generation is None:
        return None
    of_now, of_then = (
        json.loads(counts.stored_settings(db, channel.name, number))
        for number in (channel.generation, hole.generation)
    )
    then = ChannelConfig(**now.model_dump(exclude=set(of_now), exclude_none=True), **of_then)
    return then if then.rate_hz == now.rate_hz else None


def _surroundings(db: Database, name: str, hole: Hole) -> Surroundings:
    near = backfill.holes(db, name, hole.start_ns - _CHAIN_NS, hole.end_ns + _CHAIN_NS)
    before, after = [hole.before], [hole.after]
    for other in reversed([one for one in near if one.start_ns < hole.start_ns]):
        if not (other.is_bridged and np.array_equal(other.after, before[0])):
            break
        before.insert(0, other.before)
    for other in (one for one in near if one.start_ns > hole.start_ns):
        if not (other.is_bridged and np.array_equal(other.before, after[-1])):
            break
        after.append(other.after)
    hours = (
        hour
        for start_ns in sorted({time_ns - time_ns % HOUR_NS for time_ns in (hole.start_ns, hole.end_ns)})
        for hour in periods.read(db, name, "hour", iso(start_ns), iso(start_ns + HOUR_NS), corrected=False)
    )
    own = [hour for hour in hours if hour.generation == hole.generation]
    return Surroundings(np.concatenate(before), np.concatenate(after), own)


def _replace(db: Database, name: str, hole: Hole, fill: Fill, period_ns: int) -> None:
    """Take the hole's time out of the record, and put the fill in its place."""
    if hole.is_bridged:
        change = gaps.close_bridged(db, name, hole.start_ns, hole.end_ns)
    else:
        change = gaps.close(db, name, hole.start_ns, hole.end_ns, period_ns)
    gaps.add(db, fill.gaps)
    periods.add_late_hours(db, name, [*fill.hours, *_unbooked(hole, change)])
    backfill.rejoin(db, name, hole, fill.first_residue, fill.last_residue)
    backfill.remove_hole(db, name, hole)
    backfill.save(db, [(name, record) for record in fill.records])
    replayed.add_digests(db, "minute", fill.digests)


def _unbooked(hole: Hole, gap_change: int | None) -> Iterator[Period]:
    """What takes the hole out of its hours: its quiet time, and the change in the number of gaps."""
    generation, hour_ns = hole.generation or 1, hole.start_ns - hole.start_ns % HOUR_NS
    for start_ns in range(hour_ns, hole.end_ns, HOUR_NS) if hole.is_pause or hole.is_bridged else ():
        quiet_ns = min(hole.end_ns, start_ns + HOUR_NS) - max(hole.start_ns, start_ns)
        yield Period(start_ns, generation, PeriodTotals(quiet_s=-quiet_ns / SECOND_NS))
    if gap_change is None:  # a triggered logger's pause has no row
        gap_change = -hole.is_pause
    if gap_change:
        totals = PeriodTotals(pauses=gap_change) if hole.is_pause else PeriodTotals(gaps=gap_change)
        yield Period(hole.end_ns - hole.end_ns % HOUR_NS, generation, totals)
