"""`spanwatch traffic`: what a record of vehicles holds, and how it compares with the codes' loads."""

from collections import Counter, defaultdict
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypedDict

import numpy as np

from spanwatch.base.documents import NOT_IN_JSON, Json, fields_as_json
from spanwatch.base.errors import InputError
from spanwatch.base.times import iso, iso_or_none
from spanwatch.calculators.load_models import LoadModelComparison, against_the_codes
from spanwatch.config import Config, EffectConfig
from spanwatch.engine.changes import Changes
from spanwatch.engine.engine import Engine
from spanwatch.engine.monitors.fatigue.code_check import SteelCheck, check_steel
from spanwatch.engine.sources.trucks.effect import GATE
from spanwatch.engine.sources.trucks.loading import Loading
from spanwatch.engine.sources.trucks.traffic_status import TrafficStatus, traffic_status
from spanwatch.methods.fatigue.counter import Stream
from spanwatch.methods.traffic.crossing import in_portions
from spanwatch.methods.traffic.groups import Groups
from spanwatch.methods.traffic.screening import screen
from spanwatch.methods.traffic.upper_quantile import UpperQuantile
from spanwatch.methods.traffic.vehicles import Vehicle, Vehicles
from spanwatch.readers.comparison import Comparisons
from spanwatch.readers.vehicles.merged import MergedVehicleLogs, new_vehicles

_MOMENT, _SHEAR = "midspan_moment", "support_shear"
_SLOPES = (3, 5, 9)
_FAULTS_SHOWN = 20
_ONLY_FOR_A_STATION = "counted_alone", "late_records"


class SurveyedDay(TypedDict):
    """The volume of one day in UTC."""

    records: int
    trucks: int
    observed_seconds: int


class SurveyedEffect(LoadModelComparison):
    """One static load effect of the accepted trucks, each alone on the bridge, beside the codes' loads."""

    unit: str
    max: float | None
    at_99_99: float | None
    rejected_share: dict[str, float | None]
    """By S-N slope, the share of all damage that the rejected vehicles would have done."""


@dataclass(frozen=True)
class Survey:
    """What a record of vehicles holds. docs/traffic.md describes the fields."""

    traffic: TrafficStatus = field(metadata=NOT_IN_JSON)
    """The volume and the screening, as in a station's status. In JSON its fields stand beside the others."""
    rules: str
    first_data: str | None
    max_midspan_moment_knm: float | None
    days: dict[str, SurveyedDay]
    lanes: dict[str, int]
    classes: dict[str, int]
    gross_kn: dict[str, int]
    axle_kn: dict[str, int]
    effects: dict[str, SurveyedEffect]
    nbr_6118: dict[str, SteelCheck]
    notes: list[str]

    def as_json(self) -> Json:
        volume = {
            key: value
            for key, value in fields_as_json(self.traffic).items()
            if key not in _ONLY_FOR_A_STATION
        }
        return volume | fields_as_json(self)


class _Counts:
    """What the engine has counted of the vehicles, summed over the record, and the scale's faults."""

    def __init__(self) -> None:
        self.totals = defaultdict[str, Counter[str]](Counter)
        """By measure, such as "lane", and then by its value."""
        self.days = defaultdict[str, SurveyedDay](
            lambda: SurveyedDay(records=0, trucks=0, observed_seconds=0)
        )
        self.faults: list[str] = []

    def add(self, changes: Changes) -> None:
        self.faults += [e.text for e in changes.events if e.kind == "sensor_fault" and e.action == "raised"]
        for (day_ns, measure, key), amount in changes.traffic.items():
            day, count = iso(day_ns)[:10], round(amount)
            self.totals[measure][key] += count
            if measure == "observed_s":
                self.days[day]["observed_seconds"] += count
            elif measure == "verdict":
                self.days[day]["records"] += count
                self.days[day]["trucks"] += count if key == "accepted" else 0

    def by_weight(self, measure: str) -> dict[str, int]:
        """The counts of a measure whose values are steps of weight, from the lightest."""
        return dict(sorted(self.totals[measure].items(), key=lambda step: int(step[0])))


class _Peaks:
    """The peaks and cycles of one static load effect, with each vehicle alone on the bridge."""

    def __init__(self, loading: Loading, most_vehicles: int) -> None:
        self.loading = loading
        self.upper_quantile = UpperQuantile(most_vehicles)
        self._accepted, self._rejected = Stream(GATE), Stream(GATE)

    def add(self, vehicles: Vehicles, *, are_accepted: bool) -> None:
        for portion in in_portions(vehicles, len(self.loading.line.positions_m)):
            alone = self.loading.crossing(portion, with_impact=False).alone()
            (self._accepted if are_accepted else self._rejected).feed_loops(*alone)
            if are_accepted:
                self.upper_quantile.add(alone.peaks)

    def rejected_share(self, slope: int) -> float | None:
        """The rejected vehicles' share of the damage on an S-N slope. None if there is no damage."""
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
) -> Survey:
    """Screen and count the vehicles in some logs, and compare their effects with those of load models.

    The effects are the configuration's and, with `span_m`, those of a simple span that acts as one beam.
    `trucks` are the fatigue trucks to compare with, and `progress` is told the share that has been read.
    """
    config.require_the_surrogate()
    wanted = [*config.effects, *(_simple_span(span_m, config) if span_m else [])]
    # An engine without effects screens, counts and watches as a station does.
    bare = config.model_copy(update={"channels": [], "effects": [], "sections": [], "details": []})
    engine, counts = Engine(bare), _Counts()
    total_bytes = max(sum(path.stat().st_size for path in paths if path.is_file()), 1)
    with closing(MergedVehicleLogs(paths, config, lambda done: progress(done / total_bytes))) as logs:
        peaks = {effect.name: _Peaks(Loading(effect, config), logs.records) for effect in wanted}
        for day in new_vehicles(logs, engine.sources.scale, Comparisons()):
            engine.sources.weigh_in_order(day)
            counts.add(engine.take_changes())
            screened = screen(day, Groups(day, config.wim.group_spacing_m), config.wim.screening_limits)
            accepted, rejected = (
                screened.vehicles[one] for one in (screened.is_accepted, screened.may_be_real)
            )
            for effect in peaks.values():
                effect.add(accepted, are_accepted=True)
                effect.add(rejected, are_accepted=False)
    traffic = traffic_status(engine.sources.scale, config)
    effects = {name: _effect(effect, roadway_m, trucks) for name, effect in peaks.items()}
    notes = [note.text for note in traffic.notes]
    if 0 < traffic.accepted < UpperQuantile.LEAST_COUNT:
        notes.append(
            f"The 99.99 % effect needs {UpperQuantile.LEAST_COUNT:,} trucks. The largest of these stands "
            "in for it, so it and every bias are likely to be too low."
        )
    if logs.undated:
        notes.append("The times have no dates, and are taken as elapsed. Check the observed time.")
    return Survey(
        traffic=traffic,
        rules=config.wim.rules,
        first_data=None if logs.undated else iso_or_none(engine.sources.scale.first_ns),
        max_midspan_moment_knm=effects[_MOMENT]["max"] if span_m else None,
        days=dict(sorted(counts.days.items())),
        lanes=dict(sorted(counts.totals["lane"].items())),
        classes=dict(counts.totals["class"].most_common()),
        gross_kn=counts.by_weight("gross_kn"),
        axle_kn=counts.by_weight("axle_kn"),
        effects=effects,
        nbr_6118=check_steel(config, roadway_m, {name: one["at_99_99"] for name, one in effects.items()}),
        notes=notes + counts.faults[:_FAULTS_SHOWN],
    )


def _simple_span(span_m: float, config: Config) -> list[EffectConfig]:
    """The midspan moment and support shear of a simple span. The configuration may not use their names."""
    if taken := {_MOMENT, _SHEAR} & {effect.name for effect in config.effects}:
        raise InputError(
            f"--span: the configuration has its own effect {min(taken)!r}. Leave out one of them."
        )
    return [
        EffectConfig(name=_MOMENT, spans_m=[span_m]),
        EffectConfig(name=_SHEAR, kind="shear", spans_m=[span_m]),
    ]


def _effect(peaks: _Peaks, roadway_m: float, trucks: dict[str, Vehicle]) -> SurveyedEffect:
    return {
        "unit": peaks.loading.effect.unit,
        "max": peaks.upper_quantile.largest,
        "at_99_99": peaks.upper_quantile.value,
        "rejected_share": {str(slope): peaks.rejected_share(slope) for slope in _SLOPES},
        **against_the_codes(peaks.loading, roadway_m, trucks, peaks.upper_quantile.value),
    }
