"""`spanwatch traffic`: what a record of vehicles holds, and how it compares with the codes' loads."""

from collections import Counter, defaultdict
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

import numpy as np

from spanwatch.base.errors import InputError
from spanwatch.base.times import iso, iso_or_none
from spanwatch.calculators.load_models import against_the_codes
from spanwatch.config import Config, EffectConfig
from spanwatch.engine.engine import Engine
from spanwatch.engine.monitors.fatigue.code_check import check_steel
from spanwatch.engine.sources.trucks.effect import GATE
from spanwatch.engine.sources.trucks.loading import Loading
from spanwatch.engine.status import Document, of_traffic
from spanwatch.methods.fatigue.counter import Stream
from spanwatch.methods.traffic.crossing import in_portions
from spanwatch.methods.traffic.groups import Groups
from spanwatch.methods.traffic.screening import screen
from spanwatch.methods.traffic.upper_quantile import UpperQuantile
from spanwatch.methods.traffic.vehicles import Vehicle, Vehicles
from spanwatch.readers.comparison import Comparisons
from spanwatch.readers.vehicles.merged import MergedVehicleLogs, new_vehicles

MOMENT, SHEAR = "midspan_moment", "support_shear"
_SLOPES = (3, 5, 9)
_ALERTS_SHOWN = 20


class _Peaks:
    """One effect of each vehicle, static and alone on the bridge."""

    def __init__(self, loading: Loading, most_vehicles: int) -> None:
        self.loading = loading
        self.rarest = UpperQuantile(most_vehicles)
        self._accepted, self._rejected = Stream(GATE), Stream(GATE)

    def add(self, vehicles: Vehicles, *, are_accepted: bool) -> None:
        for portion in in_portions(vehicles, len(self.loading.line.positions_m)):
            alone = self.loading.crossing(portion, with_impact=False).alone()
            (self._accepted if are_accepted else self._rejected).feed_loops(*alone)
            if are_accepted:
                self.rarest.add(alone.peaks)

    def rejected_share(self, slope: int) -> float | None:
        both = self._rejected.closed(), self._accepted.closed()
        lost, counted = (float(np.sum(part.cycles * part.ranges**slope)) for part in both)
        return lost / (lost + counted) if lost + counted else None


def survey(
    paths: list[Path],
    config: Config,
    span_m: float | None,
    roadway_m: float,
    trucks: dict[str, Vehicle],
    progress: Callable[[float], None],
) -> Document:
    """The effects are those of a simple span as one beam, and those of the configuration."""
    config.require_the_surrogate()
    plain = (
        [
            EffectConfig(name=MOMENT, spans_m=[span_m]),
            EffectConfig(name=SHEAR, kind="shear", spans_m=[span_m]),
        ]
        if span_m
        else []
    )
    if taken := {effect.name for effect in plain} & {effect.name for effect in config.effects}:
        raise InputError(
            f"--span: the configuration has its own effect {min(taken)!r}. Leave out one of them."
        )
    # An engine without effects screens, counts and watches as a station does.
    bare = config.model_copy(update={"channels": [], "effects": [], "sections": [], "details": []})
    engine, total_bytes = Engine(bare), sum(path.stat().st_size for path in paths if path.is_file())
    with closing(
        MergedVehicleLogs(paths, config, lambda done: progress(done / max(total_bytes, 1)))
    ) as record:
        peaks = {e.name: _Peaks(Loading(e, config), record.records) for e in [*config.effects, *plain]}
        daily, totals, faults = (
            defaultdict[str, Counter[str]](Counter),
            defaultdict[str, Counter[str]](Counter),
            list[str](),
        )
        for day in new_vehicles(record, engine.scale, Comparisons()):
            engine.weigh_in_order(day)
            changes = engine.take_changes()
            faults += [e.text for e in changes.events if e.kind == "sensor_fault" and e.action == "raised"]
            for (day_ns, measure, key), count in changes.traffic.items():
                totals[measure][key] += round(count)
                if measure in ("verdict", "observed_s"):
                    daily[iso(day_ns)[:10]][key] += round(count)
            screened = screen(day, Groups(day, config.wim.group_spacing_m), config.wim.screening_limits)
            accepted, rejected = (
                screened.vehicles[one] for one in (screened.is_accepted, screened.may_be_real)
            )
            for effect in peaks.values():
                effect.add(accepted, are_accepted=True)
                effect.add(rejected, are_accepted=False)
    traffic = of_traffic(engine.scale, config)
    effects = {name: _effect(effect, roadway_m, trucks) for name, effect in peaks.items()}
    if 0 < traffic["accepted"] < UpperQuantile.LEAST_COUNT:
        traffic["notes"].append(
            f"The 99.99 % effect needs {UpperQuantile.LEAST_COUNT:,} trucks. The largest of these stands "
            "in for it, so it and every bias are likely to be too low."
        )
    if record.undated:
        traffic["notes"].append("The times have no dates, and are taken as elapsed. Check the observed time.")
    traffic["notes"] += faults[:_ALERTS_SHOWN]
    return {key: value for key, value in traffic.items() if key not in ("counted_alone", "late_records")} | {
        "rules": config.wim.rules,
        "first_data": None if record.undated else iso_or_none(engine.scale.state.counting.first_ns),
        "max_midspan_moment_knm": effects[MOMENT]["max"] if span_m else None,
        "days": {
            day: {
                "records": counts.total() - counts[""],
                "trucks": counts["accepted"],
                "observed_seconds": counts[""],
            }
            for day, counts in sorted(daily.items())
        },
        "lanes": dict(sorted(totals["lane"].items())),
        "classes": dict(totals["class"].most_common()),
        **{
            name: dict(sorted(totals[name].items(), key=lambda step: int(step[0])))
            for name in ("gross_kn", "axle_kn")
        },
        "effects": effects,
        "nbr_6118": check_steel(
            config, roadway_m, {name: effect["at_99_99"] for name, effect in effects.items()}
        ),
    }


def _effect(peaks: _Peaks, roadway_m: float, trucks: dict[str, Vehicle]) -> Document:
    return {
        "unit": peaks.loading.effect.unit,
        "max": peaks.rarest.largest,
        "at_99_99": peaks.rarest.value,
        "rejected_share": {str(slope): peaks.rejected_share(slope) for slope in _SLOPES},
        **against_the_codes(peaks.loading, roadway_m, trucks, peaks.rarest.value),
    }
