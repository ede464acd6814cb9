"""Runs the labelled cases through a station. `python -m tests.labelled.suite` prints the manual's table."""

import os
import sys
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np

from spanwatch import count_cycles
from tests.labelled.cases import EVENTS, FAULTS, LIKE_LOADS, LIMIT_MPA, LOGS, Case, crossings, sound
from tests.stations import Bench, toml

RATES_HZ, NOISES_MPA = (20, 50, 160, 500), (0.1, 0.5, 1.0)
SETTINGS = list(product(LOGS, RATES_HZ, NOISES_MPA))
MANUAL_SEEDS = range(6000, 6003)
_FRAME_S = 100


class Outcome(NamedTuple):
    """Damage is the sum of the cubes of the first gauge's ranges. Alerts are its kinds and severities."""

    true: float
    counted: float
    raised: set
    rejected: int

    def has(self, kind, severity=None):
        return any(one == kind and severity in (None, own) for one, own in self.raised)


def lay(folder, make, setting, seed):
    log, rate_hz, noise_mpa = setting
    rng = np.random.default_rng([seed, SETTINGS.index(setting), *make.__name__.encode()])
    make(case := Case(rng, rate_hz, noise_mpa, crossings(folder, log, rate_hz)))
    return case


def play(case):
    """A station that has been fed the case. The first gauge is S."""
    rate_hz, gate = case.rate_hz, f"gate_mpa = {_gate_mpa(case)}"
    sent = {"S": case.true[0] + case.error} | (
        {} if case.is_alone else {"N1": case.true[1], "N2": case.true[2]}
    )
    others = "".join(
        f'[[channel]]\nname = "{name}"\nrate_hz = {rate_hz}\nunit = "MPa"\n{gate}\n'
        for name in list(sent)[1:]
    )
    station = Bench(toml, rate_hz=rate_hz, channel=gate, detail=f"overstress_mpa = {LIMIT_MPA}", more=others)
    for start, name in product(range(0, len(case.error), _FRAME_S * rate_hz), sent):
        station.feed(start / rate_hz, sent[name][start : start + _FRAME_S * rate_hz], name)
    station.engine.sources.release_all()
    return station


def run(folder, make, setting, seed):
    station = play(case := lay(folder, make, setting, seed))
    channel = station.engine.sources.channels["S"]
    seen = np.split(case.true[0] + 0 * case.error, np.flatnonzero(np.diff(np.isnan(case.error))) + 1)[::2]
    true = sum(
        counts @ ranges**3 for ranges, _, counts in (count_cycles(one, _gate_mpa(case)) for one in seen)
    )
    events = [event for event in station.engine.alerts.unsaved if event.subject in ("S", "D")]
    raised = {(event.kind, event.severity) for event in events if event.action == "raised"}
    return Outcome(float(true), channel.total().histogram.load, raised, channel.state.rejected)


def _gate_mpa(case):
    return max(2, 8 * case.noise_mpa)


def is_reported(outcome):
    return outcome.has("overstress") or outcome.has("structural_change")


def is_critical(outcome):
    return outcome.has("overstress", "critical") or outcome.has("structural_change")


def counted(outcomes):
    """The share of the real damage that was counted. No case makes up for another."""
    return float(np.mean([min(one.counted / one.true, 1) for one in outcomes]))


def added(outcomes):
    return float(np.mean([max(one.counted / one.true - 1, 0) for one in outcomes]))


def _print_tables(folder, seeds):
    def outcomes(make):
        return [run(folder, make, setting, seed) for setting in SETTINGS for seed in seeds]

    def row(*cells):
        print("|", " | ".join(map(str, cells)), "|", flush=True)

    row(
        "Real event",
        "Reported",
        "As critical",
        "As `structural_change`",
        "`sensor_fault`",
        "Damage counted",
        "Worst case",
    )
    print("|---" * 7 + "|")
    for name, make in (EVENTS | {"None: traffic and temperature": sound}).items():
        some = outcomes(make)
        alerts = [sum(map(check, some)) for check in (is_reported, is_critical)]
        alerts += [sum(one.has(kind) for one in some) for kind in ("structural_change", "sensor_fault")]
        row(
            name,
            *alerts,
            f"{100 * counted(some):.1f} %",
            f"{100 * min(counted([one]) for one in some):.0f} %",
        )
    print()
    row(
        "Fault",
        "`sensor_fault`",
        "Possible overstress",
        "Critical alert",
        "Damage added",
        "Worst case",
        "Real damage counted",
    )
    print("|---" * 7 + "|")
    for name, make in (FAULTS | LIKE_LOADS).items():
        some = outcomes(make)
        alerts = [sum(one.has(kind, "warning") for one in some) for kind in ("sensor_fault", "overstress")]
        shares = added(some), max(added([one]) for one in some), counted(some)
        row(name, *alerts, sum(map(is_critical, some)), *(f"{100 * share:.1f} %" for share in shares))
    print(f"\nEach row has {len(SETTINGS) * len(seeds)} cases.")


if __name__ == "__main__":
    data = os.environ.get("SPANWATCH_TEST_DATA", Path(__file__).parents[3] / "shared" / "data")
    _print_tables(Path(data) / "strain", list(map(int, sys.argv[1:])) or MANUAL_SEEDS)
