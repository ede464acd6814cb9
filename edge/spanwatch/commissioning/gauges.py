"""`spanwatch check` with logs: whether each gauge is fit to be counted as it is configured."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Literal, TypedDict

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.config import ChannelConfig, Config
from spanwatch.engine.sources.strain.screening import Screen, ScreeningState
from spanwatch.engine.stream.frames import SampleBlock
from spanwatch.methods.fatigue.counter import count_cycles
from spanwatch.methods.fatigue.fine_count import FineCount
from spanwatch.methods.fatigue.gate import gate_for
from spanwatch.methods.signal.lowpass import LowPass
from spanwatch.methods.signal.noise import NOISE_RANGE, excursions_of, noise_of
from spanwatch.readers.kinds import holds_vehicles
from spanwatch.readers.paths import expand
from spanwatch.readers.samples.merged import MergedSampleLogs
from spanwatch.readers.samples.recording import is_recording
from spanwatch.station.messages import recorded_samples

_MOST_VALUES = 20_000_000
_LOADED_OVER_NOISE = 3  # a loaded gauge's range is so many times that of its noise, or more
_NOTABLE_LOSS = 0.05  # of the damage
_ONE_SIDED_RATIO = 2  # of the excursions to one side over those to the other
_UNUSUAL_RATIO = 10  # of a gauge's range to the median gauge's

Sign = Literal["negative", "positive", "both"]


class GaugeCheck(TypedDict):
    """What the logs show of one gauge."""

    samples: int
    rejected_samples: int
    noise_mpa: float | None
    gate_mpa: float
    range_mpa: float
    is_loaded: bool
    """Whether its range stands clear of its noise."""
    sampling_loss: float | None
    """The share of the damage that is lost because peaks fall between samples."""
    sign: Sign | None
    """The way that the signal goes under load."""
    findings: list[str]


def check_gauges(config: Config, paths: list[Path]) -> tuple[dict[str, GaugeCheck], list[str]]:
    """Examine each gauge in the logs. Returns their checks by name, and the notes that concern several."""
    gauges = [channel for channel in config.channels if not channel.is_temperature]
    raw, is_whole = _first_samples(config, paths)
    found = {channel.name: _examine(channel, raw[channel.name]) for channel in gauges}
    ranges_mpa = [one["range_mpa"] for one in found.values() if one["is_loaded"]]
    for one in found.values():
        one["findings"] += _on_unusual_range(one, ranges_mpa)
    notes = [] if is_whole else [f"Only the logs' first {_MOST_VALUES:,} samples were examined."]
    if negative := [gauge for gauge in gauges if found[gauge.name]["sign"] == "negative"]:
        scales = " or ".join(dict.fromkeys(f"{-gauge.scale:g}" for gauge in negative))
        notes.append(
            f"{', '.join(gauge.name for gauge in negative)}: under load, the signal goes negative. "
            "Unless the member is in compression, tension is read as negative: reverse the sign, to "
            f"scale = {scales}. Ranges and damage stay the same."
        )
    return found, notes


def _first_samples(config: Config, paths: list[Path]) -> tuple[defaultdict[str, list[SampleBlock]], bool]:
    """Each channel's first blocks, up to a limit on all samples, and whether that was all the logs hold."""
    blocks, count = defaultdict[str, list[SampleBlock]](list), 0
    for name, block in _blocks_in(config, paths):
        blocks[name].append(block)
        if (count := count + len(block.values)) > _MOST_VALUES:
            return blocks, False
    return blocks, True


def _blocks_in(config: Config, paths: list[Path]) -> Iterator[tuple[str, SampleBlock]]:
    """The blocks of samples in logs and recordings, each with its channel's name."""
    files = expand(paths)
    recordings = [path for path in files.paths if is_recording(path)]
    yield from recorded_samples(config, recordings)
    logs = [path for path in files.paths if path not in recordings and not holds_vehicles(path, config)]
    ends_ns: dict[str, int] = {}
    for log, rows in MergedSampleLogs(files._replace(paths=logs), config).rows():
        for name, values in rows.values.items():
            first_ns = int(rows.times_ns[0])
            is_apart = abs(first_ns - ends_ns.get(name, first_ns)) > max(
                log.gap_step_ns, 1e9 * config.station.max_gap_s
            )
            ends_ns[name] = int(rows.times_ns[-1])
            yield name, SampleBlock(first_ns, values, interrupted=is_apart)


def _examine(channel: ChannelConfig, blocks: list[SampleBlock]) -> GaugeCheck:
    records, rejected, fault = _screened(channel, blocks)
    stress_mpa = np.concatenate([np.empty(0), *records])
    noise_mpa, gate_mpa = noise_of(stress_mpa), channel.gate_mpa
    under_mpa, over_mpa = excursions_of(stress_mpa, channel.rate_hz)
    noise_range_mpa = NOISE_RANGE * (noise_mpa or 0)
    is_loaded = (
        noise_mpa is not None
        and under_mpa + over_mpa > _LOADED_OVER_NOISE * noise_range_mpa
        and under_mpa + over_mpa > 0
    )
    findings = [fault] if fault else []
    if not len(stress_mpa):
        findings.append("It has no usable sample.")
    elif not np.ptp(stress_mpa):
        findings.append("It never changes. Check the gauge, and the channel's column.")
    if (
        gate_mpa < 0.7 * (advised_mpa := gate_for(stress_mpa, channel.rate_hz))
        and noise_mpa
        and gate_mpa < 0.7 * noise_range_mpa
    ):
        findings.append(
            f"Its noise passes the gate and is counted as cycles. Set gate_mpa = {advised_mpa:g}."
        )
    count = FineCount.of(records, gate_mpa, channel.rate_hz)
    hidden, loss = float(count.hidden_cycles @ count.hidden_ranges_mpa**3), count.sampling_loss
    if gate_mpa > advised_mpa and hidden > _NOTABLE_LOSS * (
        damage := hidden + _relative_damage(records, gate_mpa)
    ):
        findings.append(
            f"Its gate hides {100 * hidden / damage:.0f} % of the damage. Set gate_mpa = {advised_mpa:g}."
        )
    if loss > _NOTABLE_LOSS:
        findings.append(
            f"At {channel.rate_hz:g} Hz it misses peaks, and about {100 * loss:.0f} % of the damage "
            "or more. Sample faster."
        )
    return {
        "samples": len(stress_mpa),
        "rejected_samples": rejected,
        "noise_mpa": noise_mpa,
        "gate_mpa": gate_mpa,
        "range_mpa": under_mpa + over_mpa,
        "is_loaded": is_loaded,
        "sampling_loss": loss if is_loaded or loss else None,
        "sign": _sign(under_mpa, over_mpa) if is_loaded else None,
        "findings": findings,
    }


def _sign(under_mpa: float, over_mpa: float) -> Sign:
    if under_mpa > _ONE_SIDED_RATIO * over_mpa:
        return "negative"
    return "positive" if over_mpa > _ONE_SIDED_RATIO * under_mpa else "both"


def _screened(channel: ChannelConfig, blocks: list[SampleBlock]) -> tuple[list[Floats], int, str | None]:
    """Each record's stress as it would be counted, the samples that are rejected, and the first fault."""
    screen = Screen(ScreeningState(), channel)
    passed = [*(part for block in blocks for part in screen.feed(block)), *screen.release()]
    records: list[list[Floats]] = [[]]
    for block, _, _ in passed:
        records += [[]] * block.interrupted
        records[-1].append(channel.factor * block.values[~np.isnan(block.values)])
    joined = [np.concatenate(parts) for parts in records if sum(map(len, parts))]
    if channel.lowpass_hz:
        joined = [LowPass(channel.lowpass_hz, channel.rate_hz).apply(one) for one in joined]
    centred = [one - np.median(one) for one in joined]
    fault = next((block.fault.text for block, _, _ in passed if block.fault), None)
    return centred, sum(rejected for _, _, rejected in passed), fault


def _relative_damage(records: list[Floats], gate_mpa: float) -> float:
    """The sum of the cubed ranges, which is proportional to the damage on an S-N slope of 3."""
    counted = (count_cycles(one, gate_mpa) for one in records)
    return sum(float(counts @ ranges**3) for ranges, _, counts in counted)


def _on_unusual_range(gauge: GaugeCheck, loaded_ranges_mpa: list[float]) -> Iterator[str]:
    """A finding if the gauge's range is far from the median of the loaded gauges."""
    if len(loaded_ranges_mpa) < 3 or not gauge["range_mpa"]:
        return
    ratio = gauge["range_mpa"] / float(np.median(loaded_ranges_mpa))
    if not 1 / _UNUSUAL_RATIO < ratio < _UNUSUAL_RATIO:
        yield f"Its range is {ratio:.2g} times that of a usual gauge here. Check its bond, unit and scale."
