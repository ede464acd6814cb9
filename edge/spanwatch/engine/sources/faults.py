"""A sensor has one `sensor_fault` alert, which stays open until each of its causes is gone."""

from dataclasses import replace
from typing import Literal

from spanwatch.engine.alerts import Finding

Cause = Literal[
    "signal", "clock", "rate", "neighbours", "calibration", "surge", "no trucks", "steering", "lane"
]
Faults = dict[Cause, Finding]


def note_cause(faults: Faults, cause: Cause, finding: Finding) -> Finding:
    """Record that one cause has begun or ended, and return the finding that the alert now shows."""
    if finding.severity:
        faults[cause] = finding
        return replace(finding, is_new=True)
    faults.pop(cause, None)
    for remaining in faults.values():
        return replace(remaining, time_ns=finding.time_ns, is_new=True)
    return finding
