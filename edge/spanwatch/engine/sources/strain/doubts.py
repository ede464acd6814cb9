"""The doubts about what a gauge has counted. Each lasts until that data is excluded or put right."""

from collections.abc import Iterator

from spanwatch.base.times import DAY_S, iso
from spanwatch.config import Config
from spanwatch.engine.findings import Note, NoteWording
from spanwatch.engine.sources.strain.channel import Channel
from spanwatch.methods.fatigue.fine_count import MOST_LOSS

_NOTABLE_SHARE, _NOTABLE_S = 0.02, DAY_S  # of the sampled time. Either is enough.
_TRUCK_M_S = 22.0
_SAMPLES_PER_CROSSING = 4  # fewer lose over a tenth of a five-axle truck's damage
_SLOWEST_UNSCREENED_HZ = 1 / 60

_SAMPLE_FASTER = "Sample faster, and then exclude the time at this rate."
MISSES_PEAKS = NoteWording(
    "rate_too_low",
    "doubt",
    "Its sample rate of {rate_hz:g} Hz is too low for its signal: about {loss:.0f%} of the damage or more is "
    f"lost between samples. {_SAMPLE_FASTER}",
)
TOO_SLOW_FOR_SPAN = NoteWording(
    "rate_too_low_for_span",
    "doubt",
    "Its sample rate of {rate_hz:g} Hz is too low for a span of {span_m:g} m, which needs over "
    f"{{least_hz:.2g}} Hz. {_SAMPLE_FASTER}",
)
COUNTED_AT_WRONG_RATE = NoteWording(
    "counted_at_wrong_rate",
    "doubt",
    "From {start} or earlier until {end}, it sent {sent_hz:.3g} samples a second, which were counted at a "
    "sample rate of {rate_hz:g} Hz. Exclude that time.",
)
MEASURED_IMPLAUSIBLY = NoteWording(
    "counted_with_implausible_factor",
    "doubt",
    "For {seconds:duration} of its data, it measured {ratio:.2f} times what the weighed trucks predict. "
    "Exclude or rescale that time, or confirm the ratio with the effect's tested_factor.",
)


def doubts_of(channel: Channel, config: Config) -> Iterator[Note]:
    """At most one note of each kind, and none for a gauge from which nothing is rated."""
    name = channel.name
    is_calibrating = any(effect.channel == name for effect in config.effects)
    if config.details_of(name) or name in config.peaked_sources or is_calibrating:
        notable_s = min(_NOTABLE_SHARE * channel.sampled_s(), _NOTABLE_S)
        found = (
            _on_low_rate(channel, _span_m(name, config), notable_s),
            _on_wrong_rate(channel, notable_s),
            _on_calibration(channel, notable_s),
        )
        yield from filter(None, found)


def _on_low_rate(channel: Channel, span_m: float | None, notable_s: float) -> Note | None:
    least_hz = _SAMPLES_PER_CROSSING * _TRUCK_M_S / span_m if span_m else 0
    for share, sampled_s, _ in reversed(channel.fine_shares()):
        rate_hz = share.rate_hz
        # Such values are no waveform, and the engineer has vouched for them.
        is_taken_as_sent = rate_hz < _SLOWEST_UNSCREENED_HZ and not channel.state.settings.screen
        if is_taken_as_sent or sampled_s <= (0 if rate_hz == channel.rate_hz else notable_s):
            continue
        if (loss := share.sampling_loss) > MOST_LOSS:
            return MISSES_PEAKS(channel.name, rate_hz=rate_hz, loss=loss)
        if rate_hz < least_hz:
            return TOO_SLOW_FOR_SPAN(channel.name, rate_hz=rate_hz, span_m=span_m, least_hz=least_hz)
    return None


def _span_m(name: str, config: Config) -> float | None:
    """The length of a gauge's influence line, if the configuration shows it."""
    for effect in config.effects:
        if effect.channel == name and not effect.is_predicted:
            return effect.line.length_m
    return config.bridge.span_m if config.bridge else None


def _on_wrong_rate(channel: Channel, notable_s: float) -> Note | None:
    left = [(one.counted_s(channel.excluded_hours), one) for one in channel.state.wrong_rates]
    if "rate" in channel.state.faults or sum(seconds for seconds, _ in left) <= notable_s:
        return None
    _, longest = max(left, key=lambda pair: pair[0])
    start, end = iso(longest.start_ns), iso(longest.end_ns)
    return COUNTED_AT_WRONG_RATE(
        channel.name, start=start, end=end, sent_hz=longest.sent_hz, rate_hz=longest.rate_hz
    )


def _on_calibration(channel: Channel, notable_s: float) -> Note | None:
    implausible = {
        generation: ratio
        for generation, measured in channel.state.calibration_ratios.items()
        if not channel.plausible.holds(ratio := measured * channel.corrections.get(generation, 1.0))
    }
    seconds = sum(channel.sampled_s(number) - channel.sampled_s(number + 1) for number in implausible)
    if "calibration" in channel.state.faults or seconds <= notable_s:
        return None
    return MEASURED_IMPLAUSIBLY(channel.name, seconds=seconds, ratio=min(implausible.values()))
