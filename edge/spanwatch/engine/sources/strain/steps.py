"""Watch for a sudden step that lasts: a member that breaks does not come back, but a cable does."""

from collections.abc import Callable
from dataclasses import dataclass

from spanwatch.base.times import SECOND_NS
from spanwatch.engine.alerts import STRUCTURAL_CHANGE, AlertWording
from spanwatch.engine.sources.strain.witness import Answers, StirKind, Testimony
from spanwatch.engine.stream.frames import Step
from spanwatch.methods.signal.baseline import SHORT_GAP_S
from spanwatch.methods.signal.resting import Beat

_SETTLED_S = 10.0
_COMPARED_S = 25.0  # by then a neighbour's step has settled too, although its first 10 s were rejected
_LASTING_S = 300.0
_SAME_TIME_NS = 2 * SECOND_NS
_ABOVE_LOADS = 1.5
_MOST_REAL_MPA = 500.0  # a larger step is still reported, but is no stress that a detail has borne

_STEPPED = "{subject} stepped by {value:+.0f} MPa at {time}, and has stayed there. "
_INSPECT = "Inspect the members around it now, and then use `spanwatch acknowledge`."
RANG = AlertWording(
    "step_with_ringing",
    STRUCTURAL_CHANGE,
    "critical",
    _STEPPED,
    f"The structure rang, as when a member breaks or a bearing gives way. {_INSPECT}",
)
ANSWERED = AlertWording(
    "step_with_answer",
    STRUCTURAL_CHANGE,
    "critical",
    _STEPPED,
    f"{{neighbours}} stepped the other way, as when a broken member sheds its load. {_INSPECT}",
)
MAY_BE_EITHER = AlertWording(
    "step_of_unknown_cause",
    STRUCTURAL_CHANGE,
    "critical",
    _STEPPED,
    "It may be either a fracture or a fault of the gauge. The station cannot tell, and takes it for the "
    f"worse. {_INSPECT}",
)

Ask = Callable[[StirKind, int, int], Answers]
"""Asks the neighbours about a time. It raises NotYet if one of them has yet to reach its end."""


@dataclass(slots=True)
class OpenStep:
    """A jolt after which the gauge has not yet rested where it did before. Stresses are of steel."""

    time_ns: int
    rest_mpa: float
    means_mpa: tuple[float, float]
    """Those of the latest two beats."""
    rings: bool
    beats: int = 0
    rise_mpa: float = 0.0
    fall_mpa: float = 0.0
    """The largest changes within two beats."""
    size_mpa: float = 0.0
    """From the old rest to the new, once there is one."""
    is_left_out: bool = False
    is_traced: bool = False
    has_settled: bool = False
    is_compared: bool = False


@dataclass(slots=True)
class StepsState:
    """The stored state of a `StepWatch`."""

    open: OpenStep | None = None
    doubted_rest_mpa: float | None = None
    """The rest before the latest step, if that may have been the cable's. A step back to it is no news."""


class StepWatch:
    """Follows each jolt until the gauge is back at its rest, or the step has proved to last.

    A step counts from `least_mpa` of steel, and `modulus_ratio` turns that stress into the gauge's own.
    """

    def __init__(
        self, state: StepsState, name: str, testimony: Testimony, least_mpa: float, modulus_ratio: float
    ) -> None:
        self._state, self._name, self._testimony = state, name, testimony
        self._least_mpa, self._modulus_ratio = least_mpa, modulus_ratio

    def note_jolt(self, time_ns: int, beat: Beat, *, rings: bool) -> None:
        if not (step := self._state.open):
            self._state.open = OpenStep(time_ns, beat.rest, (beat.mean, beat.mean), rings)
        elif rings and not step.size_mpa:
            step.time_ns, step.rings, step.is_traced = time_ns, True, False

    def note_resettling(self) -> Step | None:
        """Note that screening goes on from a new level, without a cycle to it."""
        if self._state.open:
            self._state.open.is_left_out = True
        return self._trace_now()

    def _trace_now(self) -> Step | None:
        """The open step, if its trace has yet to be asked for."""
        if not (step := self._state.open) or step.is_traced:
            return None
        step.is_traced = True
        return Step(step.time_ns)

    def observe(self, beat: Beat, beat_s: float, now_ns: int) -> None:
        """Follow the open step through a beat that has just ended."""
        if not (step := self._state.open):
            return
        age_s, size_mpa = (now_ns - step.time_ns) / SECOND_NS, beat.mean - step.rest_mpa
        changes = [beat.mean - mean for mean in step.means_mpa]
        step.rise_mpa, step.fall_mpa = max(step.rise_mpa, *changes), min(step.fall_mpa, *changes)
        step.means_mpa, step.beats = (step.means_mpa[1], beat.mean), step.beats + 1
        is_abrupt = (step.rise_mpa if size_mpa > 0 else -step.fall_mpa) >= abs(size_mpa) / 2
        if not step.size_mpa and beat.length_s > SHORT_GAP_S + 6 * beat_s:
            is_over = True  # anything may have moved it meanwhile
        elif step.beats == 1:  # the jolt lies within it
            is_over = False
        elif not beat.is_calm:
            is_over = not step.size_mpa and age_s > 2 * _LASTING_S
        elif step.has_settled:
            is_over = abs(size_mpa) < abs(step.size_mpa) / 3
        else:
            is_over = abs(size_mpa) < self._least_mpa or not is_abrupt
            step.has_settled = age_s >= _SETTLED_S and abs(size_mpa - step.size_mpa) < abs(size_mpa) / 10
            step.size_mpa = size_mpa
            if step.has_settled and not is_over:
                self._testimony.add("step up" if size_mpa > 0 else "step down", step.time_ns, step.time_ns)
        if is_over:
            self._state.open = None

    def judge(self, beat: Beat, now_ns: int, ask: Ask) -> Step | None:
        """What the next sample has to carry: a wish for the step's trace, or the step's verdict."""
        if not (step := self._state.open) or (age_s := (now_ns - step.time_ns) / SECOND_NS) < _SETTLED_S:
            return None
        if step.has_settled and beat.is_calm:
            is_above_loads = abs(step.size_mpa) > _ABOVE_LOADS * beat.load
            if step.rings and (is_above_loads or age_s >= _LASTING_S):
                return self._close(step, beat, RANG)
            if age_s >= (_COMPARED_S if is_above_loads else _LASTING_S) and not step.is_compared:
                other_way: StirKind = "step down" if step.size_mpa > 0 else "step up"
                answers = ask(other_way, step.time_ns - _SAME_TIME_NS, step.time_ns + _SAME_TIME_NS)
                step.is_compared = True
                if answers.stirred:
                    return self._close(step, beat, ANSWERED, neighbours=answers.stirred)
            if age_s >= _LASTING_S:
                return self._close(step, beat, MAY_BE_EITHER)
        return self._trace_now() if max(step.rise_mpa, -step.fall_mpa) >= self._least_mpa else None

    def conclude(self, beat: Beat) -> Step | None:
        """The verdict on a step whose end nobody will see, unless it may be a load."""
        step = self._state.open
        if not step or abs(step.size_mpa) <= _ABOVE_LOADS * beat.load:
            return None
        return self._close(step, beat, RANG if step.rings else MAY_BE_EITHER)

    def _close(self, step: OpenStep, beat: Beat, wording: AlertWording, **figures: list[str]) -> Step:
        state, is_certain = self._state, wording is not MAY_BE_EITHER
        former_mpa, size_mpa = state.doubted_rest_mpa, abs(step.size_mpa)
        is_back = former_mpa is not None and abs(step.rest_mpa + step.size_mpa - former_mpa) < size_mpa / 3
        state.open, state.doubted_rest_mpa = None, None if is_certain or is_back else step.rest_mpa
        if is_back:
            return Step(step.time_ns, is_over=True)
        value = step.size_mpa * self._modulus_ratio
        finding = wording.at(step.time_ns, self._name, value, None, is_new=is_certain, **figures)
        # The range is from the furthest load on one side of the step to that on the other.
        is_uncounted = step.is_left_out and size_mpa <= _MOST_REAL_MPA
        range_mpa = (
            (size_mpa + _ABOVE_LOADS * (beat.ups + beat.downs)) * self._modulus_ratio if is_uncounted else 0.0
        )
        return Step(step.time_ns, finding, is_over=True, uncounted_mpa=range_mpa)
