"""A channel's part of the status."""

from collections.abc import Iterator
from dataclasses import dataclass

from spanwatch.base.times import SECOND_NS, YEAR_S, iso, iso_or_none
from spanwatch.config import Config, Station
from spanwatch.engine.cycles.periods import PeriodTotals
from spanwatch.engine.findings import Note, NoteWording
from spanwatch.engine.sources.notes import EXCLUDED, IN_THE_FUTURE, SETTINGS_CHANGED
from spanwatch.engine.sources.strain.channel import Channel
from spanwatch.engine.sources.strain.doubts import doubts_of

_IMPLAUSIBLE_RANGE_MPA = 1000.0

REJECTED = NoteWording(
    "rejected_samples",
    "information",
    "{samples} samples were out of range, stuck or spiking, and were not counted.",
)
MISTIMED = NoteWording(
    "mistimed_samples", "information", "{samples} samples had a wild time or index, and were rejected."
)
LATE = NoteWording(
    "late_samples",
    "caution",
    "{samples} samples came late and were left out, since no gap could take them. "
    "Check the sensor's clock, unless they are from a maintenance or from before a change of the gauge.",
)
UNCONFIRMED = NoteWording(
    "unconfirmed_frame",
    "information",
    "A frame dated {time} is left out until a second one confirms its time.",
)
TIME_MISMATCH = NoteWording(
    "observed_time_mismatch",
    "caution",
    "Its data spans {elapsed_s:duration}, but stands for {observed_s:duration}. "
    "Check rate_hz and the sensor's clock: the damage to date depends on them.",
)
UNCOMPENSATED = NoteWording(
    "uncompensated_samples", "information", "{samples} samples were counted without a current temperature."
)
IMPLAUSIBLE_RANGE = NoteWording(
    "implausible_range",
    "caution",
    "A range of {range_mpa:.0f} MPa was counted, which no bridge would survive. "
    "Check the gauge, its unit and its scale.",
)
OVERSTRESS_SO_FAR = NoteWording(
    "overstress_so_far", "information", "The overstress at {detail} has so far peaked at {peak_mpa:.1f} MPa."
)
SCALE_IN_QUESTION = NoteWording(
    "scale_in_question",
    "doubt",
    "Its past keeps the old scale. Say with `spanwatch rescale` whether the new one applies to it.",
)


@dataclass(frozen=True, slots=True)
class ChannelStatus:
    """What a channel has counted and left out. docs/status.md describes the fields."""

    samples: int
    cycles: float
    max_range_mpa: float
    observed_seconds: float
    gaps: int
    duplicates: int
    late_samples: int
    rejected_samples: int
    last_data: str | None
    notes: list[Note]


def channel_status(channel: Channel, config: Config) -> ChannelStatus:
    """The status of a channel that has released what it could."""
    state, total, station = channel.state, channel.total(), config.station
    return ChannelStatus(
        samples=total.samples,
        cycles=total.histogram.total_cycles,
        max_range_mpa=total.histogram.max_range,
        observed_seconds=total.observed_s(station.recording),
        gaps=total.gap_count(station.recording),
        duplicates=state.position.duplicates,
        late_samples=state.position.late,
        rejected_samples=state.rejected + state.position.mistimed,
        last_data=iso_or_none(channel.last_data_ns),
        notes=[*_notes(channel, total, station), *doubts_of(channel, config)],
    )


def _notes(channel: Channel, total: PeriodTotals, station: Station) -> Iterator[Note]:
    name, state, position = channel.name, channel.state, channel.state.position
    if state.rejected:
        yield REJECTED(name, samples=state.rejected)
    if channel.history.excluded_s:
        yield EXCLUDED(name, seconds=channel.history.excluded_s, data="samples")
    if position.mistimed:
        yield MISTIMED(name, samples=position.mistimed)
    if position.late:
        yield LATE(name, samples=position.late)
    if position.is_in_the_future:
        yield IN_THE_FUTURE(name)
    for block in position.held:
        yield UNCONFIRMED(name, time=iso(block.time_ns))
    yield from _on_elapsed_time(channel, total, station)
    if state.temperatures.uncompensated:
        yield UNCOMPENSATED(name, samples=state.temperatures.uncompensated)
    if total.histogram.max_range > _IMPLAUSIBLE_RANGE_MPA:
        yield IMPLAUSIBLE_RANGE(name, range_mpa=total.histogram.max_range)
    for detail, excursion in state.counting.excursions.items():
        if excursion.last_high_ns is not None:
            yield OVERSTRESS_SO_FAR(name, detail=detail, peak_mpa=excursion.peak_mpa)
    if state.settings_changed_ns is not None:
        yield SETTINGS_CHANGED(name, time=iso(state.settings_changed_ns), data="samples")
    if state.scale_is_in_question:
        yield SCALE_IN_QUESTION(name)


def _on_elapsed_time(channel: Channel, total: PeriodTotals, station: Station) -> Iterator[Note]:
    """A note if the samples do not fit the time that they span, as with a wrong rate or clock."""
    first_ns, end_ns, rate_hz = channel.first_ns, channel.last_data_ns, channel.rate_hz
    if first_ns is None or end_ns is None:
        return
    elapsed_s, observed_s = (end_ns - first_ns) / SECOND_NS, total.observed_s(station.recording)
    left_out_s = channel.history.excluded_s + channel.state.rejected / rate_hz
    explained_s = min(left_out_s, max(elapsed_s - observed_s, 0))
    differ = abs(elapsed_s - observed_s - explained_s) > 0.03 * elapsed_s + 2 / rate_hz + 1
    had_outages = total.pauses or 0 < total.gaps < 20  # a wrong rate gives no gaps, or one at every frame
    mostly_unseen = station.recording != "sample" and elapsed_s - observed_s > max(YEAR_S, observed_s)
    if differ and (mostly_unseen or not had_outages):
        yield TIME_MISMATCH(channel.name, elapsed_s=elapsed_s, observed_s=observed_s)
