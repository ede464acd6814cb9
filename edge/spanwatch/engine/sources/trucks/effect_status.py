"""A load effect's part of the status, with its calibration."""

from collections.abc import Iterator
from dataclasses import dataclass

from spanwatch.base.times import SECOND_NS, iso_or_none
from spanwatch.config import Bridge, Config
from spanwatch.engine.findings import Note, NoteWording
from spanwatch.engine.sources.notes import EXCLUDED
from spanwatch.engine.sources.strain.envelope import SLOT_NS
from spanwatch.engine.sources.trucks.calibration.state import PairingState
from spanwatch.engine.sources.trucks.effect import LoadEffect
from spanwatch.methods.structure.surrogate import Prediction
from spanwatch.methods.traffic.crossing import IMPACT_SPANS_M

UNCHECKED_MODEL = NoteWording(
    "model_states_no_ranges",
    "information",
    "The model states no ranges, so nothing checks that it holds for this bridge.",
)
UNUSED_INPUTS = NoteWording(
    "model_lacks_inputs", "information", "The model has no input for {inputs}, so that changes no stress."
)
NOT_COUNTING = NoteWording(
    "effect_not_counting",
    "information",
    "It counts nothing, since {problem}. That time is a gap until the model runs again.",
)
AWAITS_RECOUNT = NoteWording(
    "awaits_recount",
    "doubt",
    "It has no past until the stored vehicles have been counted with its present settings. The service does "
    "that by itself, as long as the model runs.",
)
VEHICLES_NOT_STORED = NoteWording(
    "vehicles_not_stored",
    "caution",
    "The vehicles of {seconds:duration} are not stored, so these settings leave that time unobserved.",
    "{holds_alerts} No β alert eases until as much has been observed again, or a year.",
    " To count that time, replay its logs into a new database, or go back to the settings that counted it.",
)
UNCALIBRATED = NoteWording(
    "not_calibrated_yet", "information", "{gauge} has not calibrated it yet, so its factor is only assumed."
)
CONTINUOUS_CONCRETE = NoteWording(
    "concrete_over_several_spans",
    "information",
    "The formulas for concrete are for a simple span. Every cycle is taken to add to the dead load.",
)
IMPACT_OUT_OF_RANGE = NoteWording(
    "impact_out_of_range",
    "information",
    f"The impact factor holds for spans of {IMPACT_SPANS_M[0]:g} to {IMPACT_SPANS_M[1]:g} m. Set impact.",
)


@dataclass(frozen=True, slots=True)
class LaneCalibration:
    """How one lane's trucks compare with the commissioning baseline."""

    offset_s: float | None
    baseline_pairs: int
    ratio_change: float | None
    share_change: float | None


@dataclass(frozen=True, slots=True)
class CalibrationStatus:
    """A virtual gauge against its gauge. docs/status.md describes the fields."""

    channel: str | None
    pairs: int
    last_pair: str | None
    ratio: float | None
    scatter: float | None
    lanes: dict[str, LaneCalibration]


@dataclass(frozen=True, slots=True)
class EffectStatus:
    """What a load effect has counted. docs/status.md describes the fields."""

    unit: str
    cycles: float
    max_range: float
    observed_seconds: float
    factor: float | None
    stands_in_for: str | None
    calibrated: bool
    notes: list[Note]
    calibration: CalibrationStatus | None


def effect_status(effect: LoadEffect, pairing: PairingState, config: Config) -> EffectStatus:
    """The status of an effect whose scale has released what it could."""
    total = effect.total()
    return EffectStatus(
        unit=effect.unit,
        cycles=total.histogram.total_cycles,
        max_range=total.histogram.max_range,
        observed_seconds=total.sampled_s,
        factor=effect.state.factor if effect.is_virtual_gauge else None,
        stands_in_for=effect.stands_in_for.name if effect.stands_in_for else None,
        calibrated=effect.calibrated is not None,
        notes=list(_notes(effect, config)),
        calibration=_calibration(effect, pairing),
    )


def on_surrogate(subject: str, prediction: Prediction, bridge: Bridge) -> Iterator[Note]:
    """Notes on what the surrogate's model does not check or use."""
    if not prediction.is_checked:
        yield UNCHECKED_MODEL(subject)
    wanted = "girder", "offset_m", *bridge.given("barriers")
    if unused := [name for name in wanted if name not in prediction.inputs]:
        yield UNUSED_INPUTS(subject, inputs=" or ".join(unused))


def _calibration(effect: LoadEffect, pairing: PairingState) -> CalibrationStatus | None:
    if not (calibration := pairing.calibrations.get(effect.name)):
        return None
    sums, timings = calibration.sums, pairing.matching.timings
    lags = {lane: timing.lag for lane, timing in timings.items() if timing.lag is not None}
    return CalibrationStatus(
        channel=effect.loading.effect.channel,
        pairs=calibration.pairs,
        last_pair=iso_or_none(calibration.latest_ns),
        ratio=sums.factor if sums.logs.count else None,
        scatter=sums.scatter if sums.logs.count > 1 else None,
        lanes={
            lane: LaneCalibration(
                offset_s=lags[lane] * SLOT_NS / SECOND_NS if lane in lags else None,
                baseline_pairs=ratio.baseline.count,
                ratio_change=ratio.change,
                share_change=calibration.shares[lane].change if lane in calibration.shares else None,
            )
            for lane, ratio in sorted(calibration.ratios.items())
        },
    )


def _notes(effect: LoadEffect, config: Config) -> Iterator[Note]:
    name, settings = effect.name, effect.loading.effect
    if effect.history.excluded_s:
        yield EXCLUDED(name, seconds=effect.history.excluded_s, data="record")
    if effect.awaits_recount:
        yield AWAITS_RECOUNT(name)
    if effect.state.lost_s:
        yield VEHICLES_NOT_STORED(name, seconds=effect.state.lost_s, holds_alerts=effect.lacks_evidence)
    if settings.is_predicted and config.bridge and config.surrogate and config.surrogate.prediction:
        yield from on_surrogate(name, config.surrogate.prediction, config.bridge)
    if effect.loading.lacks_surrogate:
        yield NOT_COUNTING(name, problem=config.surrogate_problem)
    elif settings.channel and not (effect.calibrated or effect.stands_in_for):
        yield UNCALIBRATED(name, gauge=settings.channel)
    if len(settings.spans_m or []) > 1 and any(detail.section for detail in effect.history.details):
        yield CONTINUOUS_CONCRETE(name)
    shortest_m, longest_m = IMPACT_SPANS_M
    if settings.impact is None and settings.spans_m and not shortest_m <= effect.loading.span_m <= longest_m:
        yield IMPACT_OUT_OF_RANGE(name)
