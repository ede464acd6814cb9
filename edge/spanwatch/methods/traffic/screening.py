"""Screening of weigh-in-motion records. The first rule that a record meets rejects it.

The thirteen rules are those of Carneiro (2021), section 3.3. `AxleLimits` keeps their names.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf, isfinite
from typing import ClassVar, NamedTuple

import numpy as np

from spanwatch.base.arrays import Flags, Floats, Integers
from spanwatch.methods.traffic.groups import USUAL_GROUP_SPACING_M, Groups
from spanwatch.methods.traffic.vehicles import Vehicles

RULES = (
    "light_vehicle",
    "light_axle",
    "heavy_tandem",
    "close_axles",
    "long_vehicle",
    "long_and_light",
    "heavy_axle",
    "gross_mismatch",
    "wheelbase_over_length",
    "short_vehicle",
    "speed",
    "heavy_front_axle",
    "heavy_vehicle",
)
VERDICTS = (*RULES, "accepted", "malformed")
ACCEPTED, MALFORMED = len(RULES), len(RULES) + 1
TANDEM_M = 1.3
"""What stands in for a bad spacing, since close axles load a bridge most."""

_SLOWEST_KMH = 1.0
_LEAST_LIFTED_KN = -1.0  # the noise of a scale may make a lifted axle negative
_LONG_M = 15.4  # in the rule long_and_light
_LONGEST_M = 5000.0
_TRAIN_AXLES, _CLOSEST_IN_A_TRAIN_M = 30, 0.5  # these bound the axles of one vehicle on a bridge
# An empty truck, or a lifted axle, shows nothing wrong with the scale.
_IS_NO_FAULT = np.isin(VERDICTS, ("light_axle", "long_and_light", "accepted"))


@dataclass(frozen=True)
class Limits:
    """The limit of each of `RULES`, in that order, with Carneiro's as defaults. An infinite one is off."""

    judges_axles_alone: ClassVar[bool] = False

    min_gross_kn: float = 62.0
    min_axle_kn: float = 22.0
    max_tandem_kn: float = 320.0
    min_spacing_m: float = 0.92
    max_length_m: float = 36.0
    min_long_gross_kn: float = 104.3
    max_axle_kn: float = 180.0
    max_gross_error: float = 0.1
    max_wheelbase_ratio: float = 1.0
    min_length_m: float = 5.0
    max_speed_kmh: float = 170.0
    max_front_axle_kn: float = 100.0
    max_gross_kn: float = 1500.0

    def changed(self, limits: Mapping[str, float | None]) -> "Limits":
        """A copy with these limits in place of its own. None turns a rule off."""
        off = {name: inf if name.startswith("max") else -inf for name in limits}
        return replace(
            self, **{name: off[name] if limit is None else limit for name, limit in limits.items()}
        )


class AxleLimits(Limits):
    """Limits by which a wrong length, speed or gross weight rejects no vehicle.

    The gross weight is the sum of the axles, `max_length_m` limits each spacing, and a speed past
    `max_speed_kmh` is taken for missing.
    """

    judges_axles_alone = True


_NO_LIMITS = AxleLimits().changed(dict.fromkeys(vars(Limits())))
PROFILES = {
    # Wide enough for cranes and permit loads, with their bounce on the scale.
    "default": _NO_LIMITS.changed(
        {
            "min_gross_kn": 62.0,
            "max_tandem_kn": 600.0,
            "min_spacing_m": 0.5,
            "max_length_m": 36.0,
            "max_axle_kn": 350.0,
            "max_speed_kmh": 170.0,
            "max_gross_kn": 6000.0,
        }
    ),
    "published": Limits(),
    "none": _NO_LIMITS,
}


class Screened(NamedTuple):
    """What screening has found of each record."""

    vehicles: Vehicles
    """The records, without the figures that are not believed."""
    verdicts: Integers
    """Each record's index in `VERDICTS`."""
    is_counted: Flags
    """Which records load the bridge with their own axles."""
    is_estimated: Flags
    """Which rejected records may be trucks, so that an estimate is counted in their place."""
    is_impossible: Flags
    """Which records were not weighed, or have spacings that no vehicle has. No profile lets them pass."""
    is_car: Flags
    skipped: dict[str, int]
    """For each rule, the accepted records that lack its field."""

    @classmethod
    def as_accepted(cls, trucks: Vehicles) -> "Screened":
        """Trucks that have passed screening before."""
        no = np.zeros(len(trucks), np.bool_)
        return cls(trucks, np.full(len(trucks), ACCEPTED), ~no, no, no, no, {})

    @classmethod
    def joined(cls, parts: Sequence["Screened"]) -> "Screened":
        """The records of all parts, without what was skipped."""
        vehicles, *columns, _ = zip(*parts, strict=True)
        return cls._make([Vehicles.joined(vehicles), *map(np.concatenate, columns), {}])

    def part(self, chosen: slice) -> "Screened":
        """Some of the records, without what was skipped."""
        return Screened._make([*(column[chosen] for column in self[:-1]), {}])

    @property
    def is_accepted(self) -> Flags:
        return np.asarray(self.verdicts == ACCEPTED)

    @property
    def may_be_real(self) -> Flags:
        """Which records are not counted, though their axles could have crossed."""
        return ~self.is_counted & ~self.is_impossible

    @property
    def is_implausible(self) -> Flags:
        """Which records point to a fault of the scale, unlike cars and empty trucks."""
        return np.asarray(~(_IS_NO_FAULT[self.verdicts] | self.is_car) | self.is_impossible)


def screen(vehicles: Vehicles, groups: Groups, limits: Limits) -> Screened:
    """Judge each record. A comparison with a missing figure is false, so its rule passes the record."""
    fronts, sums_kn, by_axles = vehicles.fronts, vehicles.axle_sums_kn, limits.judges_axles_alone
    # A truck is no car because either its axles or its gross weight are wrong.
    is_small = np.maximum(sums_kn, vehicles.gross_kn) <= 2 * limits.min_gross_kn
    if by_axles:
        vehicles = _without_impossible_figures(vehicles, limits)
    gross_kn, lengths_m, speeds_kmh = vehicles.gross_kn, vehicles.lengths_m, vehicles.speeds_kmh
    lightest_kn = np.minimum.reduceat(vehicles.axles_kn, fronts)
    closest_m = vehicles.closest_spacings_m
    lacks_spacings = closest_m < np.where(vehicles.axle_counts > _TRAIN_AXLES, _CLOSEST_IN_A_TRAIN_M, 0)
    longest_m = np.maximum.reduceat(vehicles.spacings_m, fronts) if by_axles else lengths_m
    is_still, is_endless = speeds_kmh < _SLOWEST_KMH, vehicles.wheelbases_m > _LONGEST_M
    # Some axles may be lifted, but not half of them.
    unloaded = np.add.reduceat(vehicles.axles_kn == 0, fronts, dtype=np.int64)
    lacks_loads = (lightest_kn < 0) | (by_axles & (2 * unloaded >= vehicles.axle_counts))
    is_light = _rounded(gross_kn) <= limits.min_gross_kn
    is_car = is_light & is_small & ~lacks_loads
    with np.errstate(invalid="ignore"):  # an infinite limit times zero
        gross_excess_kn = np.abs(vehicles.stated_gross_kn - sums_kn) - limits.max_gross_error * sums_kn
        met = np.array(
            [
                is_car if by_axles else is_light,
                (lightest_kn <= limits.min_axle_kn) | lacks_loads,
                _rounded(groups.heaviest_kn(2)) > limits.max_tandem_kn,
                (closest_m <= limits.min_spacing_m) | lacks_spacings,
                (longest_m > limits.max_length_m) | is_endless,
                (lengths_m > _LONG_M) & (_rounded(gross_kn) <= limits.min_long_gross_kn),
                np.maximum.reduceat(vehicles.axles_kn, fronts) > limits.max_axle_kn,
                (_rounded(gross_excess_kn) >= 0) | (is_light & ~is_car),
                _rounded(vehicles.wheelbases_m - limits.max_wheelbase_ratio * lengths_m) > 0,
                lengths_m < limits.min_length_m,
                (speeds_kmh > limits.max_speed_kmh) | is_still,
                vehicles.axles_kn[fronts] > limits.max_front_axle_kn,
                _rounded(gross_kn) > limits.max_gross_kn,
                np.ones(len(vehicles), np.bool_),
            ]
        )
    verdicts = np.where(vehicles.is_malformed, MALFORMED, met.argmax(axis=0))
    is_impossible = lacks_loads | lacks_spacings | is_still | is_endless
    is_counted = (verdicts == ACCEPTED) | (by_axles & is_car & ~is_impossible)
    is_estimated = ~is_counted & ~is_car & (by_axles | vehicles.is_malformed)
    skipped = _skipped(vehicles, verdicts == ACCEPTED, limits)
    return Screened(vehicles, verdicts, is_counted, is_estimated, is_impossible, is_car, skipped)


def sort_rejected(screened: Screened) -> tuple[Vehicles, Vehicles]:
    """The records that are not counted: the plausible ones, and the others as they may have crossed.

    A plausible one is accepted by the default profile, as is a crane past stricter limits.
    """
    is_rejected = ~screened.is_counted & ~screened.is_car
    if not len(rejected := screened.vehicles[is_rejected]):
        return rejected, rejected
    again = screen(rejected, Groups(rejected, USUAL_GROUP_SPACING_M), PROFILES["default"])
    is_plausible = again.is_accepted & screened.may_be_real[is_rejected]
    return again.vehicles[is_plausible], _made_possible(again.vehicles)[~is_plausible]


def _made_possible(vehicles: Vehicles) -> Vehicles:
    """The records with their heaviest load for each missing one, and with spacings that can be driven."""
    counts, spacings_m = vehicles.axle_counts, vehicles.spacings_m
    heaviest_kn = np.repeat(np.maximum.reduceat(vehicles.axles_kn, vehicles.fronts).clip(0), counts)
    closest_m = np.repeat(np.where(counts > _TRAIN_AXLES, _CLOSEST_IN_A_TRAIN_M, 0), counts)
    spacings_m = np.where(spacings_m < 0, TANDEM_M, spacings_m).clip(
        closest_m, _LONGEST_M / counts.repeat(counts)
    )
    return replace(
        vehicles,
        axles_kn=np.where(vehicles.axles_kn < 0, heaviest_kn, vehicles.axles_kn),
        spacings_m=np.where(vehicles.is_front, 0, spacings_m),
    )


def _without_impossible_figures(vehicles: Vehicles, limits: Limits) -> Vehicles:
    """The records without impossible speeds and lengths, and with gross weights only for a rule."""
    speeds_kmh = vehicles.speeds_kmh
    is_credible = (speeds_kmh >= _SLOWEST_KMH) & (speeds_kmh <= limits.max_speed_kmh)
    is_lifted = (vehicles.axles_kn > _LEAST_LIFTED_KN) & (vehicles.axles_kn < 0)
    return replace(
        vehicles,
        axles_kn=np.where(is_lifted, 0.0, vehicles.axles_kn),
        speeds_kmh=np.where(is_credible, speeds_kmh, np.nan),
        lengths_m=np.where(vehicles.lengths_m > 0, vehicles.lengths_m, np.nan),
        stated_gross_kn=np.where(limits.max_gross_error < inf, vehicles.stated_gross_kn, np.nan),
    )


def _skipped(vehicles: Vehicles, is_accepted: Flags, limits: Limits) -> dict[str, int]:
    """For each rule that is on, the accepted records that lack its field."""
    needs = dict.fromkeys(("long_and_light", "wheelbase_over_length", "short_vehicle"), vehicles.lengths_m)
    needs |= {"gross_mismatch": vehicles.stated_gross_kn, "speed": vehicles.speeds_kmh}
    needs |= {} if limits.judges_axles_alone else {"long_vehicle": vehicles.lengths_m}
    lacking = {
        rule: int(np.isnan(needs[rule][is_accepted]).sum())
        for rule, limit in zip(RULES, vars(limits).values(), strict=True)
        if rule in needs and isfinite(limit)
    }
    return {rule: count for rule, count in lacking.items() if count}


def _rounded(sums: Floats) -> Floats:
    """The sums rounded, so that one which is on a limit in decimals does not pass it in binary."""
    return np.round(sums, 9)
