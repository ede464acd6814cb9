"""How vehicles load one member, according to the configuration."""

import json
import zlib
from dataclasses import asdict

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.config import Config, EffectConfig, Lane
from spanwatch.methods.codes.aashto_lrfd import FATIGUE_IMPACT
from spanwatch.methods.structure import deck
from spanwatch.methods.structure.influence import InfluenceLine
from spanwatch.methods.traffic import load_models
from spanwatch.methods.traffic.crossing import Crossing, impact_factors
from spanwatch.methods.traffic.vehicles import ASSUMED_SPEED_KMH, CAUTIOUS_SPEED_KMH, Vehicles, way_of

_OPPOSITE_DIRECTIONS = ("2", "-1")
_STIFFER = 1.3  # a girder beside its neighbours, as where a kerb or barrier acts with it


class Loading:
    """One effect's influence line, and each lane's share of it."""

    def __init__(self, effect: EffectConfig, config: Config) -> None:
        self.effect = effect
        self._config = config
        self._lanes = config.lanes
        self._offsets_m = np.array([lane.offset_m or 0.0 for lane in config.lanes])
        self._lane_lines = _predicted_lines(effect, config) if effect.is_predicted else []
        self._sharing = (
            _sharing(effect, effect.girder - 1, config, self._offsets_m)
            if effect.girder and effect.spans_m
            else None
        )
        self.shares = np.array(effect.shares or [effect.share] * max(len(config.lanes), 1))
        if self._sharing:
            self.shares = deck.under_truck(self._sharing.share, self._offsets_m)
        elif self._lane_lines:
            peaks = np.array([line.peak for line in self._lane_lines[:-1]])
            self.shares = peaks / (max(peaks, key=abs) or 1)
        self._worst_lane = int(np.abs(self.shares).argmax())
        self.line: InfluenceLine = self._lane_lines[self._worst_lane] if self._lane_lines else effect.line

    def __deepcopy__(self, _: object) -> "Loading":
        return self  # it never changes

    @property
    def lacks_surrogate(self) -> bool:
        """Whether its influence lines are unknown, because the surrogate does not run."""
        return self.effect.is_predicted and bool(self._config.surrogate_problem)

    @property
    def span_m(self) -> float:
        """The mean span, which the impact factor and the codes use."""
        return self.line.length_m / len(self.effect.spans_m or [1])

    def crossing(self, vehicles: Vehicles, *, with_impact: bool = True) -> Crossing:
        """These vehicles on the influence line with their lanes' shares. A virtual gauge's is static."""
        ways, way = np.unique(vehicles.ways, return_inverse=True)
        places = np.array([self._place(one) for one in ways.tolist()], np.int64).reshape(-1, 2)
        lanes, is_reversed = places[way, 0], places[way, 1] > 0
        if self._lane_lines:
            return Crossing(self.line, vehicles, np.ones(len(way)), is_reversed, self._lane_lines, lanes)
        speeds_m_s = np.where(vehicles.speeds_kmh >= 1, vehicles.speeds_kmh, CAUTIOUS_SPEED_KMH) / 3.6
        impact = self._impact(speeds_m_s) if with_impact and not self.effect.is_virtual_gauge else 1
        return Crossing(self.line, vehicles, self.shares[lanes] * impact, is_reversed)

    def lane_influence(self, way: str) -> tuple[float, float]:
        """A lane's effect over the worst lane's, and how many metres along the bridge it is centred."""
        lane, is_reversed = self._place(way)
        centre_m = self.line.length_m - self.line.centre_m if is_reversed else self.line.centre_m
        return abs(self.shares[lane] / self.shares[self._worst_lane]), centre_m

    @property
    def usual_impact(self) -> float:
        """The impact factor at the assumed speed."""
        return float(np.max(self._impact(np.array([ASSUMED_SPEED_KMH / 3.6]))))

    def placing(self, roadway_m: float) -> load_models.Placing:
        """How a code's load model stands across the roadway for this effect."""
        if self._sharing:
            return load_models.across(self._sharing, roadway_m)
        if self.effect.shares or self._lane_lines:
            return load_models.in_lanes(self.shares)
        return load_models.whole_width(roadway_m, abs(self.effect.share))

    @property
    def opposite_share(self) -> float:
        """The largest share of a range that lies against the effect's main direction."""
        extremes = np.outer(self.shares, [self.line.ordinates.min(), self.line.ordinates.max()])
        one, other = max(-float(extremes.min()), 0), max(float(extremes.max()), 0)
        return min(one, other) / (one + other)

    @property
    def torques(self) -> deck.Torques | None:
        """The girder's torque per unit of shear, or None unless Fauchart's method shares the load."""
        if not self._sharing or not self._sharing.torque_m:
            return None
        torques_m = deck.under_truck(self._sharing.torque_m, self._offsets_m)
        per_shear_m = np.abs(torques_m / self.shares[self._worst_lane])
        return deck.Torques(float(per_shear_m[self._worst_lane]), float(per_shear_m.max()))

    @property
    def settings(self) -> str:
        """All settings that decide its cycles, as JSON. Any change in this text begins a generation."""
        effect = self.effect
        settings = effect.model_dump(include={"kind", "spans_m", "at_m", "impact"}, exclude_none=True)
        if effect.is_virtual_gauge:
            settings["impact"] = "not stored"
        if effect.influence:
            settings["influence_crc32"] = zlib.crc32(json.dumps(effect.influence).encode())
        lanes = [[way_of(lane.direction, lane.name), lane.reverse] for lane in self._lanes]
        if effect.is_predicted and (bridge := self._config.bridge) and (surrogate := self._config.surrogate):
            # Not the lines themselves, whose last digits may differ from one processor to the next.
            settings |= {
                "girder": effect.girder,
                "bridge": asdict(bridge.deck),
                "model_crc32": surrogate.crc32,
            }
            return json.dumps(settings | {"lanes": lanes, "offsets_m": self._offsets_m.tolist()})
        return json.dumps(settings | {"lanes": lanes, "shares": self.shares.round(6).tolist()})

    def _impact(self, speeds_m_s: Floats) -> Floats | float:
        return self.effect.impact or (
            FATIGUE_IMPACT if self._lane_lines else impact_factors(self.span_m, speeds_m_s)
        )

    def _place(self, way: str) -> tuple[int, bool]:
        """A lane's number, and whether its traffic comes from the far end. An unknown one is the worst."""
        if (lane := lane_of(way, self._lanes)) is not None:
            return lane, self._lanes[lane].reverse
        worst = len(self._lanes) if self._lane_lines else self._worst_lane
        return worst, way.partition("/")[0] in _OPPOSITE_DIRECTIONS


def lane_of(way: str, lanes: list[Lane]) -> int | None:
    """The number of a record's lane, or None. Directions are compared only if both sides have one."""
    ways = [way_of(lane.direction, lane.name) for lane in lanes]
    if way in ways:
        return ways.index(way)
    direction, _, name = way.partition("/")
    fits = [other == f"/{name}" or (not direction and other.endswith(f"/{name}")) for other in ways]
    return fits.index(True) if sum(fits) == 1 else None


def _predicted_lines(effect: EffectConfig, config: Config) -> list[InfluenceLine]:
    """The surrogate's influence line for each lane, and last for the worst place on the deck."""
    assert config.bridge
    assert config.surrogate
    prediction = config.surrogate.prediction
    found = prediction.lines[(effect.girder or 0) - 1] if prediction else np.zeros((len(config.lanes), 2))
    lines = [*found[: len(config.lanes)], found[np.abs(found).max(axis=1).argmax()]]
    return [InfluenceLine(np.linspace(0, config.bridge.span_m, len(line)), line) for line in lines]


def _sharing(effect: EffectConfig, girder: int, config: Config, lanes_m: Floats) -> deck.Sharing:
    """A girder's share of a load across the deck. Unstated properties are chosen so that it carries most."""
    table = config.deck
    assert table
    inertia_m4, torsion_m4 = table.inertia_m4, table.torsion_m4 or 0.0
    slab_m, flange_m = table.slab_m or 0.0, table.top_flange_m
    if table.section:
        section = config.section_named(table.section)
        inertia_m4, torsion_m4 = section.girder().gross_m4, deck.torsion_constant_m4(section.rectangles_m)
        slab_m, flange_m = section.rectangles_m[0][1], section.rectangles_m[:2][-1][0]
    girders_m = np.array(table.girders_m)
    inertias_m4 = np.ones(len(girders_m)) * (inertia_m4 or 1.0)
    if table.method == "courbon":
        inertias_m4[girder] *= 1 if inertia_m4 else _STIFFER
        return deck.courbon(girders_m, inertias_m4, girder)
    spacing_m = float(np.diff(girders_m).min())
    flanges_m = np.linspace(0, spacing_m, 9).tolist() if flange_m is None else [min(flange_m, spacing_m)]
    sharings = [
        deck.fauchart(
            girders_m,
            inertias_m4,
            girder,
            span_m=effect.line.length_m / len(effect.spans_m or [1]),
            torsion_m4=torsion_m4,
            slab_m=slab_m,
            top_flange_m=width_m,
        )
        for width_m in flanges_m
    ]
    return max(sharings, key=lambda one: float(np.abs(deck.under_truck(one.share, lanes_m)).max()))
