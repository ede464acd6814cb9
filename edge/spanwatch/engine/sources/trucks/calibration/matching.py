"""Read what the gauges measured while one truck crossed."""

import json
import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from spanwatch.base.times import SECOND_NS
from spanwatch.config import Config
from spanwatch.engine.sources.strain.envelope import SLOT_NS, Envelope
from spanwatch.engine.sources.trucks.calibration.state import MatchingState
from spanwatch.engine.sources.trucks.calibration.timing import LaneLag
from spanwatch.engine.sources.trucks.loading import Loading, lane_of
from spanwatch.methods.signal.lags import REACH
from spanwatch.methods.structure.calibration import Pair, event_range_mpa
from spanwatch.methods.traffic.vehicles import ASSUMED_SPEED_KMH, MOST_LANES, Vehicle, way_of

LOOK_NS = REACH * SLOT_NS + 15 * SECOND_NS
"""How far before and after a truck the gauges' signal may be searched for it."""

_LEAST_KN, _LEAST_MPA, _LEAST_KMH = 100.0, 2.0, 20.0
_LONGEST_M = 100.0
_CAR_KN = 45.0  # too light to spoil a reading
_LEAST_SHARE = 0.2  # of the stress from the gauge's worst lane
_SLACK_NS = SECOND_NS // 2
_SPEED_ERROR = 0.05


class Passage(NamedTuple):
    """When a truck enters and leaves the bridge by the gauges' clock, and the error of those times."""

    on_ns: int
    off_ns: int
    slack_ns: int


class Reading(NamedTuple):
    """One truck's measured and predicted range at each virtual gauge that could be read."""

    lane: str
    pairs: dict[str, Pair]
    has_every_gauge: bool


class Matcher:
    """Finds weighed trucks in the gauges' signal, and reads their ranges."""

    def __init__(self, state: MatchingState, config: Config, loadings: Mapping[str, Loading]) -> None:
        self.state = state
        self._lanes = config.lanes
        self._loadings = loadings
        self._length_m = max((loading.line.length_m for loading in loadings.values()), default=0.0)
        self._gauges_by_lane: dict[str, dict[str, float]] = {}
        self._places: dict[str, tuple[str, float]] = {}
        self._configured_lag = round(config.wim.clock_offset_s * SECOND_NS / SLOT_NS)
        settings = json.dumps([config.wim.clock_offset_s, *(lane.distance_m for lane in config.lanes)])
        if state.settings != settings:
            state.settings, state.timings = settings, {}
            state.offset_ns = round(config.wim.clock_offset_s * SECOND_NS)

    def passage(self, truck: Vehicle) -> Passage:
        lane, distance_m = self._lane(truck)
        timing, ns_per_m = self.state.timings.get(lane or ""), _ns_per_m(truck)
        offset_ns = self.state.offset_ns
        if timing:
            offset_ns = round(SLOT_NS * (timing.centre if timing.lag is None else timing.lag))
        on_ns = truck.time_ns + offset_ns + round(distance_m * ns_per_m)
        off_ns = on_ns + round((self._length_m + min(sum(truck.spacings_m), _LONGEST_M)) * ns_per_m)
        return Passage(on_ns, off_ns, _SLACK_NS + round(_SPEED_ERROR * abs(distance_m) * ns_per_m))

    def gauges_of(self, lane: str) -> dict[str, float]:
        """The virtual gauges that a lane loads enough to calibrate, each with the centre of its line in m."""
        if lane not in self._gauges_by_lane:
            gauges = {name: loading.lane_influence(lane) for name, loading in self._loadings.items()}
            self._gauges_by_lane[lane] = {
                name: at_m for name, (share, at_m) in gauges.items() if share >= _LEAST_SHARE
            }
        return self._gauges_by_lane[lane]

    def read(
        self,
        truck: Vehicle,
        predicted_mpa: Mapping[str, float],
        envelopes: Mapping[str, Envelope],
        following: Iterable[Vehicle],
    ) -> Reading | None:
        """A truck's ranges, if it was heavy and alone on the bridge. `envelopes` are of working gauges."""
        lane = self._lane(truck)[0]
        if lane is None or sum(truck.axles_kn) < _LEAST_KN or (truck.speed_kmh or math.inf) < _LEAST_KMH:
            return None
        gauges = self.gauges_of(lane)
        names = [name for name in gauges if name in envelopes and predicted_mpa[name] >= _LEAST_MPA]
        if not names or not self._vote_on_lag(
            truck, lane, {name: (envelopes[name], predicted_mpa[name]) for name in names}
        ):
            return None
        passage = self.passage(truck)
        on_ns, off_ns = passage.on_ns - passage.slack_ns, passage.off_ns + passage.slack_ns
        if self.state.clear_ns is not None and 0 < self.state.clear_ns - on_ns < 10 * LOOK_NS:
            return None
        others = (self.passage(other) for other in following if sum(other.axles_kn) > _CAR_KN)
        if any(one.on_ns - one.slack_ns < off_ns and one.off_ns > on_ns for one in others):
            return None
        ranges_mpa = {name: _range_mpa(envelopes[name], passage) for name in names}
        pairs = {name: Pair(mpa, predicted_mpa[name]) for name, mpa in ranges_mpa.items() if mpa is not None}
        return Reading(lane, pairs, len(pairs) == len(gauges)) if pairs else None

    def note_passed(self, truck: Vehicle) -> None:
        """Note when this truck leaves the bridge, since none that enters before then is alone."""
        if sum(truck.axles_kn) <= _CAR_KN:
            return
        passage, clear_ns = self.passage(truck), self.state.clear_ns
        off_ns = passage.off_ns + passage.slack_ns
        is_behind = clear_ns is not None and 0 < clear_ns - off_ns < 10 * LOOK_NS  # a clock may go back
        self.state.clear_ns = clear_ns if is_behind else off_ns

    def _vote_on_lag(self, truck: Vehicle, lane: str, gauges: Mapping[str, tuple[Envelope, float]]) -> bool:
        """Let a truck vote on its lane's lag, and return whether that lag is known."""
        state = self.state
        timing = state.timings.setdefault(lane, LaneLag(round(state.offset_ns / SLOT_NS)))
        behind_m = np.average(np.cumsum([0, *truck.spacings_m]), weights=truck.axles_kn)
        heights_mpa, peaks_mpa = np.zeros(2 * REACH + 1), 0.0
        for name, (envelope, predicted_mpa) in gauges.items():
            way_m = self._lane(truck)[1] + self.gauges_of(lane)[name] + behind_m
            slot = (truck.time_ns + round(way_m * _ns_per_m(truck))) // SLOT_NS + timing.centre
            outline = envelope.read(slot - REACH, slot + REACH + 1)
            if len(known := outline[:, ~np.isnan(outline[0])].ravel()):
                rest_mpa = np.partition(known, len(known) // 2)[len(known) // 2]
                heights_mpa += np.fmax(np.abs(outline - rest_mpa).max(axis=0), 0)
                peaks_mpa += predicted_mpa
        if not peaks_mpa:
            timing.unheard += 1
            timing.try_other_centre(self._configured_lag)
            return False
        timing.vote(heights_mpa / peaks_mpa)
        timing.try_other_centre(self._configured_lag)
        found = (other for other in state.timings.values() if other.lag is not None)
        if timing.lag is not None and timing is max(found, key=lambda other: other.trucks):
            state.offset_ns = round(timing.lag * SLOT_NS)
        return timing.lag is not None

    def _lane(self, truck: Vehicle) -> tuple[str | None, float]:
        """A truck's lane, or None if that is unknown, and the metres from the scale to the bridge."""
        if not self._lanes:
            has_room = truck.way in self.state.timings or len(self.state.timings) < MOST_LANES
            return truck.way if has_room else None, 0.0
        if truck.way not in self._places:
            if (number := lane_of(truck.way, self._lanes)) is None:
                return None, 0.0
            lane = self._lanes[number]
            self._places = dict(list(self._places.items())[-MOST_LANES:])
            self._places[truck.way] = way_of(lane.direction, lane.name), lane.distance_m
        return self._places[truck.way]


def _ns_per_m(truck: Vehicle) -> float:
    """A truck's time per metre, capped so that a slow one does not seem to cross long after the rest."""
    return 3.6e9 / max(truck.speed_kmh or ASSUMED_SPEED_KMH, _LEAST_KMH)


def _range_mpa(envelope: Envelope, passage: Passage) -> float | None:
    """A gauge's range during a passage, or None if it cannot be read."""
    first = (passage.on_ns - passage.slack_ns) // SLOT_NS
    outline = envelope.read(first, (passage.off_ns + passage.slack_ns) // SLOT_NS + 1)
    on_bridge = slice(passage.on_ns // SLOT_NS - first, passage.off_ns // SLOT_NS + 1 - first)
    return event_range_mpa(outline, on_bridge, _LEAST_MPA)
