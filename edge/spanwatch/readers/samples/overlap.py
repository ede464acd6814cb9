"""Logs that cover the same time: whether they hold the same samples, and where they belong if not."""

import logging

import numpy as np

from spanwatch.base.arrays import Floats, Integers
from spanwatch.base.times import SECOND_NS
from spanwatch.readers.samples.log import SampleLog

_log = logging.getLogger(__name__)


def values_agree(
    times_ns: Integers, values: Floats, counted_ns: Integers, counted: Floats, slack_ns: int
) -> bool:
    """Whether nothing is lost if, at the times that both have, only `counted` counts."""
    shared = (times_ns >= counted_ns[0]) & (times_ns <= counted_ns[-1])
    times_ns, values = times_ns[shared], values[shared]
    theirs = counted[np.searchsorted(counted_ns, times_ns - slack_ns)]
    rounding = max(_rounding(values), _rounding(counted))
    differing_ns = times_ns[~np.isnan(values) & ~(np.abs(values - theirs) <= rounding)]
    if not len(differing_ns):
        return True
    # With whole seconds for times, the rows of a log's first and last second may be out of step.
    is_inside = (differing_ns > times_ns[0] + SECOND_NS) & (differing_ns < times_ns[-1] - SECOND_NS)
    return not is_inside.any() and len(differing_ns) <= 0.01 * len(values)


def repeats(log: SampleLog, other: SampleLog) -> bool | None:
    """Whether `log` begins with the values that `other` has for that time. None if `other` has none."""
    first, slack_ns = next(log.rows()), round(SECOND_NS / log.channels[0].rate_hz / 4)
    for rows in other.rows():
        if rows.times_ns[0] > first.times_ns[-1]:
            break
        if rows.times_ns[-1] >= first.times_ns[0]:
            return all(
                values_agree(first.times_ns, values, rows.times_ns, rows.values[name], slack_ns)
                for name, values in first.values.items()
            )
    return None


def settle_repeated_hour(logs: list[SampleLog]) -> None:
    """Move logs that begin in the second pass of the hour when clocks go back. Give them sorted by time."""
    latest: dict[frozenset[str], SampleLog] = {}
    for log in (log for log in logs if log.is_dated):
        before = latest.get(channels := frozenset(log.columns))
        if log.fold_ns and (_skips_the_fold(log) or (before and repeats(log, before) is False)):
            _log.warning("%s is taken to begin after the clocks went back.", log.path)
            log.move_after_fold()
        else:
            latest[channels] = log


def _skips_the_fold(log: SampleLog) -> bool:
    """Whether a log runs from the repeated hour into the next without going back first."""
    end_ns = None
    for rows in log.rows():
        if end_ns is not None and abs(rows.times_ns[0] - end_ns - log.fold_ns) <= log.gap_step_ns:
            return True
        if (end_ns := rows.times_ns[-1]) > log.first_ns + log.fold_ns:
            break
    return False


def _rounding(values: Floats) -> float:
    """How far two exports of these values may differ by their digits, whatever the gauge's offset."""
    levels = np.unique(values[np.isfinite(values)])
    if not len(levels):
        return 0.0
    size = float(np.abs(levels).max())
    return float(max(np.diff(levels).min(initial=0.01 * size), 0.01 * np.ptp(levels), 1e-5 * size))
