"""The thirteen rules of Carneiro (2021), section 3.3. The first that a record meets rejects it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import inf
from typing import NamedTuple

import numpy as np

from spanwatch.numeric import Floats, Integers
from spanwatch.traffic.groups import Groups
from spanwatch.traffic.vehicles import Flags, Vehicles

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
ACCEPTED = len(RULES)
VERDICTS = (*RULES, "accepted")

_SLOWEST_KMH = 1.0
_LONG_M = 15.4
_LONGEST_M = 5000.0
# An empty truck, or a lifted axle, shows nothing wrong with the scale.
_IS_NO_FAULT = np.isin(VERDICTS, ("light_axle", "long_and_light", "accepted"))


@dataclass(frozen=True)
class Limits:
    """The published ones. An infinite limit turns its rule off."""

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
        """None turns a rule off."""
        off = {name: inf if name.startswith("max") else -inf for name in limits}
        return replace(
            self, **{name: off[name] if limit is None else limit for name, limit in limits.items()}
        )


PROFILES = {
    "default": Limits().changed({"min_axle_kn": None}),
    "published": Limits(),
    "none": Limits().changed(dict.fromkeys(vars(Limits()))),
}


class Screened(NamedTuple):
    verdicts: Integers
    """Indices of `VERDICTS`."""
    is_impossible: Flags
    """It has a negative load or spacing, stands still or is 5 km long. No profile lets it pass."""
    is_car: Flags
    skipped: dict[str, int]
    """For each rule, the accepted records that lack its field."""

    @property
    def is_accepted(self) -> Flags:
        return np.asarray(self.verdicts == ACCEPTED)

    @property
    def may_be_real(self) -> Flags:
        """It is rejected, but it could have crossed."""
        return ~self.is_accepted & ~self.is_impossible

    @property
    def is_implausible(self) -> Flags:
        return np.asarray(~(_IS_NO_FAULT[self.verdicts] | self.is_car) | self.is_impossible)


def screen(vehicles: Vehicles, groups: Groups, limits: Limits) -> Screened:
    """A comparison with a missing figure is false, so its rule passes the record."""
    fronts, gross_kn, sums_kn = vehicles.fronts, vehicles.gross_kn, vehicles.axle_sums_kn
    lengths_m, speeds_kmh = vehicles.lengths_m, vehicles.speeds_kmh
    lightest_kn = np.minimum.reduceat(vehicles.axles_kn, fronts)
    closest_m = np.minimum.reduceat(np.where(vehicles.is_front, inf, vehicles.spacings_m), fronts)
    is_still, is_endless = speeds_kmh < _SLOWEST_KMH, vehicles.wheelbases_m > _LONGEST_M
    with np.errstate(invalid="ignore"):  # an infinite limit times zero
        met = [
            _rounded(gross_kn) <= limits.min_gross_kn,
            (lightest_kn <= limits.min_axle_kn) | (lightest_kn < 0),
            _rounded(groups.heaviest_kn(2)) > limits.max_tandem_kn,
            (closest_m <= limits.min_spacing_m) | (closest_m < 0),
            (lengths_m > limits.max_length_m) | is_endless,
            (lengths_m > _LONG_M) & (_rounded(gross_kn) <= limits.min_long_gross_kn),
            np.maximum.reduceat(vehicles.axles_kn, fronts) > limits.max_axle_kn,
            _rounded(np.abs(vehicles.stated_gross_kn - sums_kn) - limits.max_gross_error * sums_kn) >= 0,
            _rounded(vehicles.wheelbases_m - limits.max_wheelbase_ratio * lengths_m) > 0,
            lengths_m < limits.min_length_m,
            (speeds_kmh > limits.max_speed_kmh) | is_still,
            vehicles.axles_kn[fronts] > limits.max_front_axle_kn,
            _rounded(gross_kn) > limits.max_gross_kn,
            np.ones(len(vehicles), np.bool_),
        ]
    verdicts = np.argmax(met, axis=0)
    needs = {
        4: lengths_m,
        5: lengths_m,
        7: vehicles.stated_gross_kn,
        8: lengths_m,
        9: lengths_m,
        10: speeds_kmh,
    }
    is_on = np.isfinite(list(vars(limits).values()))
    lacking = {
        RULES[rule]: int(np.isnan(needs[rule][verdicts == ACCEPTED]).sum()) for rule in needs if is_on[rule]
    }
    is_impossible = (lightest_kn < 0) | (closest_m < 0) | is_still | is_endless
    is_car = met[0] & (sums_kn <= 2 * limits.min_gross_kn)  # not a truck whose gross weight is wrong
    return Screened(
        verdicts, is_impossible, is_car, {rule: count for rule, count in lacking.items() if count}
    )


def _rounded(sums: Floats) -> Floats:
    """A sum that is on a limit in decimals must not pass it in binary."""
    return np.round(sums, 9)
