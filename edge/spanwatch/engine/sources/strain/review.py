"""The part of screening that takes minutes or other gauges: lasting steps, creep, and lone pulses."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, NamedTuple

import numpy as np
from pydantic import PlainSerializer, PlainValidator

from spanwatch.base.arrays import Floats, first_true
from spanwatch.base.times import EARLIEST_NS, SECOND_NS
from spanwatch.engine.sources.strain.neighbours import Neighbours
from spanwatch.engine.sources.strain.slips import SlipsState, SlipWatch
from spanwatch.engine.sources.strain.steps import StepsState, StepWatch
from spanwatch.engine.sources.strain.witness import Answers, StirKind, Testimony, Witness, ask
from spanwatch.engine.stream.frames import SampleBlock, Samples, Step
from spanwatch.methods.signal import glitches, resting
from spanwatch.methods.signal.baseline import SHORT_GAP_S
from spanwatch.methods.signal.glitches import Verdicts
from spanwatch.methods.signal.resting import RestTracker
from spanwatch.methods.signal.sampling import times_by_rate

BLOCK = 2**16
"""The samples that are worked on at once, to bound the memory of a long frame."""

_HOLD_S, _MOST_HELD = 180.0, 100_000  # less than a silence, and in samples
_HELD_AS_ONE = 1024  # samples
_WAIT_NS = 60 * SECOND_NS  # for a neighbour that lags
_FRAMES_AHEAD = 3  # a replay gives each gauge its long frames in turn
_LEAST_HZ = 1.0  # a slower gauge cannot tell crossing trucks from a moving level
_AROUND_PULSE_NS = SECOND_NS
_LONE_ABOVE_LOADS = 3.0
_LOOK_AHEAD = 4096  # samples that are searched for the next mark
_MOST_PIECES = 256  # that are passed on before they are joined, to bound the memory of a long frame

_IS_JOLT = np.isin(
    np.arange(256),
    [
        glitches.JOLT,
        glitches.RINGING,
        glitches.OUT_OF_RANGE,
        glitches.SPIKE,
        glitches.SHIFTED,
        glitches.SURGE,
    ],
)


def _verdicts_from(codes: Any) -> Verdicts:
    return np.array(codes, dtype=np.uint8)


@dataclass(slots=True)
class Judged:
    """A raw block with the verdict on each sample, or with none if all are sound."""

    block: SampleBlock
    verdicts: Annotated[Verdicts, PlainValidator(_verdicts_from), PlainSerializer(np.ndarray.tolist)] | None

    def part(self, start: int, end: int | None, period_ns: float) -> "Judged":
        verdicts = None if self.verdicts is None else self.verdicts[start:end]
        return Judged(self.block.part(start, end, period_ns), verdicts)


class Reviewed(NamedTuple):
    """A raw block with its final verdicts, and the creep to take out of it in raw units."""

    block: SampleBlock
    verdicts: Verdicts
    creep: Floats | None = None


@dataclass(slots=True)
class ReviewState:
    """The stored state of a gauge's `Review`."""

    tracker: Samples = field(default_factory=lambda: np.empty(0))
    end_ns: int = EARLIEST_NS
    """The end of the samples that have been followed."""
    is_due: bool = False
    """Whether they end with a beat that has yet to be judged."""
    held: list[Judged] = field(default_factory=list)
    """The latest of them, while they may prove to hold a creep."""
    waiting: list[Judged] = field(default_factory=list)
    """Those after them, while a neighbour's evidence is awaited."""
    frames_ns: list[int] = field(default_factory=list)
    """The times of the latest frames that came meanwhile."""
    testimony: Testimony = field(default_factory=Testimony)
    steps: StepsState = field(default_factory=StepsState)
    slips: SlipsState = field(default_factory=SlipsState)

    @property
    def is_busy(self) -> bool:
        """Whether a verdict is pending."""
        return bool(self.is_due or self.waiting or self.steps.open or self.slips.shift)

    @property
    def awaits_a_trace(self) -> bool:
        return self.steps.open is not None and not self.steps.open.is_traced and self.steps.open.size_mpa != 0


class Scales(NamedTuple):
    """A gauge's units. Stresses are those of steel at the same strain."""

    mpa_per_raw: float
    modulus_ratio: float
    """Its own modulus over that of steel."""
    least_step_mpa: float
    apparent_mpa_per_s: float
    """The fastest change of the apparent stress that compensation has yet to take out."""
    limit_mpa: float
    """The least stress that overstresses one of its details."""


class _NotYetError(Exception):
    """A neighbour has yet to reach the time in question."""


class Review:
    """Takes a gauge's judged blocks in order, and passes them on with their final verdicts."""

    def __init__(self, state: ReviewState, name: str, rate_hz: float, scales: Scales) -> None:
        self._state, self._name, self._scales = state, name, scales
        self._period_ns = SECOND_NS / rate_hz
        self._hold_ns = round(min(_HOLD_S, _MOST_HELD / rate_hz) * SECOND_NS)
        self._sees_traffic = rate_hz >= _LEAST_HZ
        self._tracker = tracker = RestTracker(state.tracker, rate_hz, scales.mpa_per_raw)
        state.tracker = tracker.state
        self._steps = StepWatch(
            state.steps, name, state.testimony, scales.least_step_mpa, scales.modulus_ratio
        )
        self._slips = SlipWatch(state.slips, tracker, scales.apparent_mpa_per_s, scales.limit_mpa)
        self._neighbours = Neighbours[Review]()
        self._is_patient = True
        self._passed: list[Reviewed] = []

    def consult(self, neighbours: Sequence["Review"]) -> None:
        self._neighbours = Neighbours(one for one in neighbours if one._sees_traffic)
        self._slips.has_neighbours = bool(self._neighbours)

    def note_frame(self, time_ns: int) -> bool:
        """Note a frame's arrival while samples are kept back. Returns whether the latest were usable."""
        if self._state.waiting:
            self._state.frames_ns = [*self._state.frames_ns, time_ns][-_FRAMES_AHEAD:]
        return self._tracker.since_beat_s < SHORT_GAP_S

    def feed_sound(self, block: SampleBlock) -> list[Reviewed] | None:
        """Take a block of sound samples. Returns None if it passes as it is, as nearly all do."""
        state = self._state
        if state.is_busy or block.missing_before or block.interrupted:
            return self.feed([Judged(block, None)])
        if not (taken := self._tracker.follow(block.values, resting.NOTABLE)):
            state.end_ns = block.time_ns + round(len(block.values) * self._period_ns)
            return None
        state.waiting.append(Judged(block, None))
        self._took(taken, is_beat=True)
        return self.go_on()

    def feed(self, judged: list[Judged]) -> list[Reviewed]:
        """Take the next blocks. A lone pulse must lie within them."""
        self._state.waiting += judged
        return self.go_on()

    def go_on(self, *, is_patient: bool = True) -> list[Reviewed]:
        """Follow the waiting samples, as far as no neighbour is awaited."""
        state, self._is_patient = self._state, is_patient
        try:
            while state.waiting:
                self._follow_next()
            state.frames_ns = []
        except _NotYetError:
            pass
        passed, self._passed = self._passed, []
        return _joined(passed, self._period_ns)

    def release(self) -> list[Reviewed]:
        """Pass on all samples, with what is known by now."""
        passed = self.go_on(is_patient=False)
        self._pass_on()
        return passed + self.go_on()

    def conclude(self) -> Step | None:
        """The verdict on an open step, now that the data has ended."""
        if step := self._steps.conclude(self._tracker.beat):
            self.forget_level()
        return step

    def forget_level(self) -> None:
        """Accept the next sample at any level. Nothing may be held."""
        self._state.steps.open = None
        self._slips.end_shift()
        self._tracker.forget_rest()

    def _follow_next(self) -> None:
        """Judge what is due at the first waiting sample, and follow the samples up to the next such place."""
        state, judged = self._state, self._state.waiting[0]
        block, verdicts = judged.block, judged.verdicts
        if state.is_due:
            self._judge_beat(block)
        if verdicts is not None and verdicts[0] == glitches.LONE:
            self._judge_lone_pulse(block, verdicts)
        self._tracker.skip(block.missing_before)
        is_resettled = verdicts is not None and verdicts[0] == glitches.RESETTLED
        if (
            is_resettled
            or block.interrupted
            or block.missing_before * self._period_ns > SHORT_GAP_S * SECOND_NS
        ):
            self._end_shift(block)
        if is_resettled:
            block.step = block.step or self._steps.note_resettling()
            self._tracker.forget_rest()
        values, origins = block.values[:_LOOK_AHEAD], np.empty(0)
        if verdicts is not None:
            length = self._note_marks(block.time_ns, verdicts[:_LOOK_AHEAD])
            if (is_left_out := verdicts[:length] > glitches.RESETTLED).any():
                values, origins = np.where(is_left_out, np.nan, values[:length]), np.empty(length)
            values = values[:length]
        stops = resting.HOLDING_ORIGIN if state.slips.shift else resting.EVERY_BEAT
        taken = self._tracker.follow(
            values, stops if state.slips.shift or state.steps.open else resting.NOTABLE, origins
        )
        length, left_out = taken or len(values), None
        if len(origins):
            from_origin = block.values[:length] - origins[:length] / self._scales.mpa_per_raw
            # A gauge that has never worked has no level from which stress could have moved.
            left_out = np.where(is_left_out[:length] & ~np.isnan(from_origin), from_origin, 0.0)
        self._took(length, is_beat=taken > 0, left_out=left_out)

    def _note_marks(self, time_ns: int, verdicts: Verdicts) -> int:
        """Note a jolt at the first sample. Returns how many samples lie before the next mark."""
        state, first = self._state, verdicts[0]
        if first == glitches.RINGING:
            state.testimony.add("quick", time_ns, time_ns)
        if _IS_JOLT[first] and (state.steps.open or self._tracker.knows_its_rest):
            self._steps.note_jolt(time_ns, self._tracker.beat, rings=bool(first == glitches.RINGING))
        is_mark = (verdicts[1:] != glitches.SOUND) & (verdicts[1:] <= glitches.RESETTLED)
        if state.steps.open:  # another jolt adds nothing, and each mark costs time
            is_mark &= verdicts[1:] != glitches.JOLT
        else:
            is_mark |= _IS_JOLT[verdicts[1:]] & (verdicts[1:] != verdicts[:-1])
        return 1 + first_true(is_mark)

    def _took(self, length: int, *, is_beat: bool, left_out: Floats | None = None) -> None:
        """Move the samples that the tracker has just taken from the waiting ones to the held ones."""
        state, judged = self._state, self._state.waiting.pop(0)
        if length < len(judged.block.values):
            state.waiting.insert(0, judged.part(length, None, self._period_ns))
            judged = judged.part(0, length, self._period_ns)
        judged.block.left_out = left_out
        self._hold(judged)
        state.end_ns, state.is_due = judged.block.end_ns(self._period_ns), is_beat
        self._pass_on(state.end_ns - self._hold_ns if state.slips.is_holding else None)
        if is_beat:
            self._observe_beat()

    def _hold(self, judged: Judged) -> None:
        """Hold short frames of sound samples as one block, since minutes of them would fill the memory."""
        held, block = self._state.held, judged.block
        if held and held[-1].verdicts is None and judged.verdicts is None:
            last = held[-1].block
            is_short = len(last.values) + len(block.values) <= _HELD_AS_ONE
            if is_short and _follows_on(block, last, self._period_ns):
                last.values = np.concatenate([last.values, block.values])
                return
        held.append(judged)

    def _observe_beat(self) -> None:
        beat, testimony, now_ns = self._tracker.beat, self._state.testimony, round(self._state.end_ns, -6)
        start_ns = now_ns - round(beat.length_s * SECOND_NS)
        self._steps.observe(beat, self._tracker.beat_s, now_ns)
        if not self._sees_traffic:
            self._tracker.accept_rest()
            return
        self._slips.observe(beat, now_ns)
        if beat.loads and testimony.since_ns is None:
            testimony.since_ns = now_ns
        if beat.length_s > 1.5 * self._tracker.beat_s:
            testimony.add("blind", start_ns, now_ns)
        elif beat.is_unusual:
            testimony.add("quick", start_ns, now_ns)
        if beat.has_moved or (beat.loads and beat.is_standing):
            testimony.add("slow", start_ns, now_ns)

    def _judge_beat(self, next_block: SampleBlock) -> None:
        state, beat, now_ns = self._state, self._tracker.beat, round(self._state.end_ns, -6)
        held_from_ns = round(state.held[0].block.time_ns, -6) if state.held else now_ns
        if step := self._steps.judge(beat, now_ns, self._ask_about_step):
            next_block.step = step
            if step.is_over:
                self._end_shift(next_block)
                self.forget_level()
                next_block.has_new_zero = True
        if self._slips.judge(beat, now_ns, held_from_ns, self._ask):
            self._end_shift(next_block)
        elif self._slips.is_creeping:
            self._pass_on(self._slips.known_until_ns)
        elif not state.slips.is_holding:
            self._pass_on()
        state.is_due = False

    def _judge_lone_pulse(self, block: SampleBlock, verdicts: Verdicts) -> None:
        """Reject a pulse that dwarfs the gauge's loads, if it goes against them or no neighbour saw it."""
        pulse: list[tuple[Floats, Verdicts]] = []
        for one in self._state.waiting:
            if one.verdicts is None or not (length := first_true(one.verdicts != glitches.LONE)):
                break
            pulse.append((one.block.values[:length], one.verdicts[:length]))
            if length < len(one.verdicts):
                break
        beat, time_ns = self._tracker.beat, block.time_ns
        stress_mpa = np.concatenate([values for values, _ in pulse]) * self._scales.mpa_per_raw - beat.rest
        peak_mpa, is_false = float(stress_mpa[np.nanargmax(np.abs(stress_mpa))]), False
        self._state.testimony.add("quick", time_ns, time_ns)
        if 0 < _LONE_ABOVE_LOADS * beat.load < abs(peak_mpa):
            answers = self._ask("quick", time_ns - _AROUND_PULSE_NS, time_ns + _AROUND_PULSE_NS)
            is_false = answers.was_quiet or (beat.is_against_loads(peak_mpa) and not answers.stirred)
        for _, own in pulse:
            own[:] = glitches.SURGE if is_false else glitches.SOUND
        verdicts[0] = glitches.SURGE if is_false else glitches.JOLT

    def _ask(self, kind: StirKind, start_ns: int, end_ns: int, until_ns: int | None = None) -> Answers:
        """What the neighbours saw in this time. Each must have reached its end, or `until_ns` if given."""
        witnesses = [one._as_witness() for one in self._neighbours]
        answers, frames_ns = ask(witnesses, kind, start_ns, end_ns), self._state.frames_ns
        is_overdue = len(frames_ns) == _FRAMES_AHEAD and frames_ns[0] - self._state.end_ns > _WAIT_NS
        lags = any(one.until_ns < (until_ns or end_ns) for one in witnesses)
        if lags and self._is_patient and not is_overdue and not (kind == "quick" and answers.stirred):
            raise _NotYetError
        return answers

    def _ask_about_step(self, kind: StirKind, start_ns: int, end_ns: int) -> Answers:
        return self._ask(kind, start_ns, end_ns, self._state.end_ns - 3 * SECOND_NS)

    def _as_witness(self) -> Witness:
        until_ns = self._state.end_ns - round(self._tracker.since_beat_s * SECOND_NS)
        return Witness(self._name, self._state.testimony, until_ns)

    def _end_shift(self, next_block: SampleBlock) -> None:
        if self._state.slips.shift:
            self._pass_on()
            if self._slips.is_creeping:
                next_block.interrupted = next_block.has_new_zero = True
            self._slips.end_shift()

    def _pass_on(self, until_ns: int | None = None) -> None:
        """Pass on the held samples before this time, or all."""
        held = self._state.held
        while held:
            judged, length = held[0], len(held[0].block.values)
            if until_ns is not None:
                length = min(math.ceil((until_ns - judged.block.time_ns) / self._period_ns - 0.25), length)
            if length <= 0:
                break
            if length < len(judged.block.values):
                held[0], judged = (
                    judged.part(length, None, self._period_ns),
                    judged.part(0, length, self._period_ns),
                )
            else:
                del held[0]
            self._passed.append(self._reviewed(judged))
            if len(self._passed) % _MOST_PIECES == 0:
                self._passed[-_MOST_PIECES:] = _joined(self._passed[-_MOST_PIECES:], self._period_ns)
        if self._state.slips.shift:
            self._slips.forget_before(held[0].block.time_ns if held else self._state.end_ns)

    def _reviewed(self, judged: Judged) -> Reviewed:
        block = judged.block
        verdicts = np.zeros(len(block.values), np.uint8) if judged.verdicts is None else judged.verdicts
        if not self._slips.is_creeping:
            return Reviewed(block, verdicts)
        per_raw, is_sound = (
            self._scales.mpa_per_raw,
            (verdicts < glitches.RESETTLED) & ~np.isnan(block.values),
        )
        creep = self._slips.creep_mpa(times_by_rate(block.time_ns, len(verdicts), self._period_ns)) / per_raw
        from_origin = block.values - self._tracker.beat.origin / per_raw
        left_out = np.where(is_sound, from_origin, 0.0 if block.left_out is None else block.left_out)
        verdicts = np.where(is_sound, np.uint8(glitches.SLIPPING), verdicts)
        return Reviewed(replace(block, left_out=left_out), verdicts, creep)


def _joined(pieces: list[Reviewed], period_ns: float) -> list[Reviewed]:
    """The pieces, with those that follow on from one another as one again."""
    runs: list[list[Reviewed]] = []
    length = 0
    for piece in pieces:
        block, last = piece.block, runs[-1][-1] if runs else None
        if (
            last
            and length + len(block.values) <= BLOCK
            and _follows_on(block, last.block, period_ns)
            and (piece.creep is None) == (last.creep is None)
        ):
            runs[-1].append(piece)
            length += len(block.values)
        else:
            runs.append([piece])
            length = len(block.values)
    return [run[0] if len(run) == 1 else _as_one(run) for run in runs]


def _follows_on(block: SampleBlock, last: SampleBlock, period_ns: float) -> bool:
    has_news = block.missing_before or block.interrupted or block.has_new_zero or block.step
    return not has_news and block.rest == last.rest and abs(block.time_ns - last.end_ns(period_ns)) <= 1


def _as_one(run: list[Reviewed]) -> Reviewed:
    blocks, creeps = [one.block for one in run], [one.creep for one in run if one.creep is not None]
    block = replace(blocks[0], values=np.concatenate([one.values for one in blocks]))
    if any(one.left_out is not None for one in blocks):
        block.left_out = np.concatenate(
            [np.zeros(len(one.values)) if one.left_out is None else one.left_out for one in blocks]
        )
    return Reviewed(
        block, np.concatenate([one.verdicts for one in run]), np.concatenate(creeps) if creeps else None
    )
