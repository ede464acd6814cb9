"""The second stage: keep a failing sensor's samples out of the count, and say so."""

import math
from dataclasses import dataclass, field
from datetime import UTC, tzinfo

import numpy as np

from spanwatch import config
from spanwatch.base.arrays import Floats, first_true
from spanwatch.base.bounds import all_within
from spanwatch.base.times import DAY_NS, DAY_S, SECOND_NS
from spanwatch.config.channel import LARGEST_MPA
from spanwatch.engine.alerts import SENSOR_FAULT, AlertWording, Finding
from spanwatch.engine.sources.strain.compensation import JUMP_DEGC, SLEW_DEGC_PER_S
from spanwatch.engine.sources.strain.rests import RestsState, RestWatch
from spanwatch.engine.sources.strain.review import BLOCK, Judged, Review, Reviewed, ReviewState, Scales
from spanwatch.engine.stream.frames import SampleBlock, Samples
from spanwatch.methods.signal import glitches
from spanwatch.methods.signal.glitches import GlitchDetector, Limits, Verdicts
from spanwatch.methods.signal.sampling import times_by_rate
from spanwatch.methods.traffic.event_rate import LONGEST_SILENCE_NS, SilenceRule

_STEEL_MPA = 200000.0  # stands in for the modulus of a channel in MPa
_RANGE_STRAIN = 0.01  # past the yield of any steel, tendons included
_JUMP_STRAIN = 100e-6
_SLEW_STRAIN_PER_S = 2500e-6
_JOLT_STRAIN = 500e-6
_MOST_JUMP_STRAIN, _SLOW_JUMP_STRAIN = 2500e-6, 1000e-6
_SLOW_HZ = 1 / 60  # a log this slow is for temperature and creep, and catches a truck only by chance
_GAUGE_DEGC_PER_S = 3 / 60  # a gauge in the sun warms faster than its member
_RANGE_DEGC = 273.0
_PATIENCE_S = 10.0
_FOR_EVER = 1e9  # samples
_RECOVERY_NS = 600 * SECOND_NS
_RECOVERY_SAMPLES = 100  # in a slow log


def _symptom(code: str, what: str, cure: str) -> AlertWording:
    not_counted = "Such samples are not counted, unless screen = false."
    parts = f"{{subject}} {what} at {{time}}", " (raw value {value:.6g})", f". {cure}. {not_counted}"
    return AlertWording(code, SENSOR_FAULT, "warning", *parts)


SYMPTOMS = {
    glitches.OUT_OF_RANGE: _symptom(
        "out_of_range", "went out of range", "Check the sensor, its cable, its unit and its scale"
    ),
    glitches.SPIKE: _symptom(
        "spike", "spiked or dropped out", "Check the sensor. If it was a load, raise jump_mpa"
    ),
    glitches.SHIFTED: _symptom(
        "jump", "jumped further than a load could move it", "Check the sensor and its cable"
    ),
    glitches.STUCK: _symptom(
        "stuck", "is stuck on one value", "Check the sensor and its logger, or raise stuck_s"
    ),
    glitches.DROPPING_OUT: _symptom(
        "dropping_out", "keeps dropping samples", "Check the sensor and its cable"
    ),
    glitches.FRAGMENT: _symptom(
        "too_many_holes", "has too many holes in one frame", "Check the sensor, or send shorter frames"
    ),
    glitches.SURGE: _symptom(
        "surge",
        "had a lone pulse unlike its loads",
        "Check the cable's shield and the logger's earthing. If it was a load, raise jump_mpa",
    ),
    glitches.SLIPPING: AlertWording(
        "creeping",
        SENSOR_FAULT,
        "warning",
        "The zero of {subject} creeps from {time}, faster than temperature could move it, and unlike a jam. "
        "Check the gauge's bond. The creep is not counted, but the loads on top of it are.",
    ),
}
SIGNAL_RECOVERED = AlertWording(
    "signal_recovered", SENSOR_FAULT, None, "{subject} has had no faulty sample for {sound_s:duration}."
)


@dataclass(slots=True)
class ScreeningState:
    """The stored state of a channel's screening stage."""

    detector: Samples = field(default_factory=lambda: np.empty(0))
    held: list[SampleBlock] = field(default_factory=list)
    """The blocks from a sudden step on, which wait until it proves to be a load or a fault."""
    last_bad_ns: int | None = None
    """The time of the latest faulty sample, or None if no alert is open."""
    recovery_ns: int = _RECOVERY_NS
    """The time without a faulty sample that clears the alert. It doubles with each relapse."""
    cleared_ns: int | None = None
    rests: RestsState = field(default_factory=RestsState)
    review: ReviewState = field(default_factory=ReviewState)

    @property
    def all_held(self) -> list[SampleBlock]:
        return [*(one.block for one in [*self.review.held, *self.review.waiting]), *self.held]

    def discard_held(self) -> None:
        self.held, self.review.held, self.review.waiting = [], [], []


Screened = tuple[SampleBlock, Floats, int]
"""A block without its rejected samples, its values as they came, and how many were rejected."""


class Screen:
    """Takes raw blocks that are in order, and passes them on with their faulty samples as NaN.

    `limit_mpa` is the least stress of the gauge that overstresses a detail.
    """

    def __init__(
        self,
        state: ScreeningState,
        settings: config.ChannelConfig,
        zone: tzinfo = UTC,
        limit_mpa: float = math.inf,
    ) -> None:
        self._state = state
        self._name = settings.name
        self._period_ns = SECOND_NS / settings.rate_hz
        limits = _limits(settings)
        self._patience = limits.patience
        is_slow = settings.rate_hz <= _SLOW_HZ and not settings.is_temperature
        slow_recovery_ns = min(round(_RECOVERY_SAMPLES * self._period_ns), DAY_NS)
        self._first_recovery_ns = slow_recovery_ns if is_slow else _RECOVERY_NS
        self._detector = GlitchDetector(limits, state.detector)
        state.detector = self._detector.state
        self._rests = self.review = None
        if settings.screen and not settings.is_temperature:
            rule = SilenceRule.up_to(settings.stuck_s, zone)
            self._rests = RestWatch(state.rests, rule, settings.rate_hz, round(limits.rest))
            self.review = Review(
                state.review, settings.name, settings.rate_hz, _scales(settings, limits, limit_mpa)
            )
        self.most_stretches = math.inf
        """The most stretches of sound samples in one block. Each costs time, so only the longest count."""

    def feed(self, block: SampleBlock) -> list[Screened]:
        passed = []
        for part in self._rests.feed(block) if self._rests else [block]:
            passed += self._screen(part)
            if _is_frozen(part):  # it may thaw at any level
                self._detector.skip(_FOR_EVER)
        return passed

    def is_uneventful(self, values: Floats) -> bool:
        """Whether these next samples are all sound, and no verdict on earlier ones is pending."""
        state, rests = self._state, self._state.rests
        may_freeze = rests.since_ns is not None and rests.samples + len(values) > rests.overdue_samples
        return not (state.held or state.review.is_busy or may_freeze) and self._detector.would_pass(values)

    def _screen(self, block: SampleBlock) -> list[Screened]:
        state, passed = self._state, []
        # An excursion is followed across a short gap.
        if block.interrupted or block.missing_before > (self._patience if state.held else 0):
            passed = self._judge_held(final=True)
            self._detector.skip(_FOR_EVER if block.interrupted else block.missing_before)
        if state.held:
            state.held.append(block)
            return self._judge_held(final=False)
        judged, all_sound = self._detector.judge(block.values, False)
        if (
            all_sound
            and judged == len(block.values)
            and not _is_frozen(block)
            and (state.last_bad_ns is None or not self._may_clear(block))
        ):
            if self.review and (reviewed := self.review.feed_sound(block)) is not None:
                return passed + self._apply_all(reviewed)
            return [*passed, (block, block.values, 0)]
        state.held.append(block)
        return passed + self._pass_on(judged)

    def release(self) -> list[Screened]:
        """Judge what is held as if nothing followed it."""
        passed = self._judge_held(final=True)
        return passed + self._apply_all(self.review.release()) if self.review else passed

    def stop_waiting(self) -> list[Screened]:
        """Go on without the neighbours that lag."""
        return self._apply_all(self.review.go_on(is_patient=False)) if self.review else []

    def forget_level(self) -> None:
        """Accept the next sample at any level."""
        self._detector.skip(_FOR_EVER)
        if self.review:
            self.review.forget_level()

    def _judge_held(self, *, final: bool) -> list[Screened]:
        if not self._state.held:
            return []
        samples = np.concatenate([block.values for block in self._state.held])
        return self._pass_on(self._detector.judge(samples, final)[0])

    def _may_clear(self, block: SampleBlock) -> bool:
        end_ns = block.time_ns + len(block.values) * self._period_ns
        return abs(end_ns - (self._state.last_bad_ns or 0)) >= self._state.recovery_ns

    def _pass_on(self, judged: int) -> list[Screened]:
        held, verdicts = self._state.held, self._detector.verdicts[:judged]
        parts: list[tuple[SampleBlock, Verdicts]] = []
        while len(verdicts):
            block = held.pop(0)
            if len(block.values) > len(verdicts):
                held.insert(0, block.part(len(verdicts), None, self._period_ns))
                block = block.part(0, len(verdicts), self._period_ns)
            own, verdicts = verdicts[: len(block.values)], verdicts[len(block.values) :]
            if len(own) > 2 * self.most_stretches:
                glitches.reject_fragments(block.values, own, int(self.most_stretches))
            if _is_frozen(block):
                own[(own < glitches.RESETTLED) & ~np.isnan(block.values)] = glitches.STUCK
            for start in range(0, len(own), BLOCK):
                some = own[start : start + BLOCK].copy()
                parts.append((block.part(start, start + BLOCK, self._period_ns), some))
        if not self.review:
            return self._apply_all([Reviewed(*part) for part in parts])
        judged_parts = [Judged(block, some if some.any() else None) for block, some in parts]
        return self._apply_all(self.review.feed(judged_parts))

    def _apply_all(self, reviewed: list[Reviewed]) -> list[Screened]:
        return [screened for one in reviewed for screened in self._apply(*one)]

    def _apply(self, block: SampleBlock, verdicts: Verdicts, creep: Floats | None) -> list[Screened]:
        if (
            self._state.last_bad_ns is None
            and verdicts.max() < glitches.RESETTLED
            and all_within(block.values, math.inf)
        ):
            return [(block, block.values, 0)]
        findings, passed = self._findings(block, verdicts), list[Screened]()
        starts = sorted({0, *findings, *np.flatnonzero(verdicts == glitches.RESETTLED).tolist()})
        for start, end in zip(starts, [*starts[1:], None], strict=True):
            part = block.part(start, end, self._period_ns)
            raw, is_bad = part.values, verdicts[start:end] > glitches.SLIPPING
            part.values = np.where(is_bad, np.nan, raw if creep is None else raw - creep[start:end])
            if verdicts[start] == glitches.RESETTLED:
                part.interrupted = part.has_new_zero = True
            part.fault = findings.get(start)
            passed.append((part, raw, int(np.sum(is_bad & ~np.isnan(raw)))))
        return passed

    def _findings(self, block: SampleBlock, verdicts: Verdicts) -> dict[int, Finding]:
        """The findings of a block, by the sample at which the alert is raised or cleared."""
        state, findings, at = self._state, {}, 0
        times_ns = times_by_rate(block.time_ns, len(verdicts), self._period_ns)
        is_bad = verdicts > glitches.RESETTLED
        is_good = ~(is_bad | np.isnan(block.values))
        while at < len(verdicts):
            if state.last_bad_ns is None:
                if (at := at + first_true(is_bad[at:])) < len(verdicts):
                    findings[at] = self._raise_alert(int(times_ns[at]), verdicts[at], float(block.values[at]))
                continue
            earlier_ns = min(state.last_bad_ns, int(times_ns[at]))  # a corrected clock may have gone back
            bad_ns = np.maximum.accumulate(np.where(is_bad[at:], times_ns[at:], earlier_ns))
            sound_ns = times_ns[at:] - bad_ns + self._period_ns / 2
            state.last_bad_ns = int(bad_ns[-1])
            if (at := at + first_true(is_good[at:] & (sound_ns >= state.recovery_ns))) < len(verdicts):
                findings[at] = self._clear_alert(int(times_ns[at]))
        return findings

    def _raise_alert(self, time_ns: int, verdict: int, raw: float) -> Finding:
        state = self._state
        # A sensor that keeps relapsing must not raise and clear at every turn.
        has_relapsed = state.cleared_ns is not None and time_ns - state.cleared_ns < DAY_NS
        state.recovery_ns = min(2 * state.recovery_ns, DAY_NS) if has_relapsed else self._first_recovery_ns
        state.last_bad_ns = time_ns
        return SYMPTOMS[verdict].at(time_ns, self._name, raw if math.isfinite(raw) else None)

    def _clear_alert(self, time_ns: int) -> Finding:
        state = self._state
        state.last_bad_ns, state.cleared_ns = None, time_ns
        return SIGNAL_RECOVERED.at(time_ns, self._name, sound_s=state.recovery_ns / SECOND_NS)


def _is_frozen(block: SampleBlock) -> bool:
    return block.rest is not None and block.rest.is_frozen


def _scales(settings: config.ChannelConfig, limits: Limits, limit_mpa: float) -> Scales:
    ratio = (settings.youngs_modulus_mpa or _STEEL_MPA) / _STEEL_MPA
    per_raw = settings.factor / ratio
    least_step_mpa = max(
        min(max(limits.jump, limits.slew), limits.jolt) * abs(per_raw), _JUMP_STRAIN * _STEEL_MPA
    )
    apparent_mpa_per_s = abs(settings.temperature_mpa_per_degc or 0) * _GAUGE_DEGC_PER_S / ratio
    return Scales(per_raw, ratio, least_step_mpa, apparent_mpa_per_s, limit_mpa / ratio)


def _limits(settings: config.ChannelConfig) -> Limits:
    """A channel's limits in raw units. The defaults are strains, which suit any material."""
    per_raw, rate_hz = abs(settings.factor), settings.rate_hz
    if settings.is_temperature:
        reach, jump, slew_per_s = _RANGE_DEGC, JUMP_DEGC, SLEW_DEGC_PER_S
        jolt, stuck_s = math.inf, [DAY_S] * 3
    else:
        modulus_mpa = settings.youngs_modulus_mpa or _STEEL_MPA
        reach = _RANGE_STRAIN * modulus_mpa if settings.screen else LARGEST_MPA
        jump, slew_per_s = settings.jump_mpa or _JUMP_STRAIN * modulus_mpa, _SLEW_STRAIN_PER_S * modulus_mpa
        if settings.jump_mpa:
            slew_per_s = min(slew_per_s, jump * rate_hz)
        most_strain = _SLOW_JUMP_STRAIN if rate_hz <= _SLOW_HZ else _MOST_JUMP_STRAIN
        slew_per_s = min(slew_per_s, max(most_strain * modulus_mpa, jump) * rate_hz)
        jolt = max(_JOLT_STRAIN * modulus_mpa, jump) if rate_hz > _SLOW_HZ else math.inf
        stuck_s = [30.0, 300.0, LONGEST_SILENCE_NS / SECOND_NS]  # `RestWatch` judges one that rests
    if not settings.screen:
        return Limits(-reach / per_raw, reach / per_raw)
    lowest, highest = settings.valid_range or (-reach / per_raw, reach / per_raw)
    if_noisy, if_unknown, if_resting = (
        max(settings.stuck_s * rate_hz, 2)
        if settings.stuck_s
        else max(seconds * rate_hz, glitches.LEAST_STUCK)
        for seconds in stuck_s
    )
    return Limits(
        lowest=max(lowest, -settings.largest_raw),
        highest=min(highest, settings.largest_raw),
        jump=jump / per_raw,
        slew=slew_per_s / rate_hz / per_raw,
        patience=max(round(_PATIENCE_S * rate_hz), 4),
        rest=max(5 * rate_hz, 10),
        stuck_if_noisy=if_noisy,
        stuck_if_unknown=if_unknown,
        stuck_if_resting=if_resting,
        nulls=max(_PATIENCE_S * rate_hz, 20),
        jolt=jolt / per_raw,
        passes_steps=settings.is_temperature,
    )
