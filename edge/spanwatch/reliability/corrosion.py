"""Atmospheric corrosion of steel, and what it does to a detail's fatigue (Queiroz, 2020)."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from spanwatch.fatigue.curve import SNCurve
from spanwatch.fatigue.standards import sn_curve
from spanwatch.structure.composite import PlateGirder

Environment = Literal["rural", "urban", "industrial", "marine"]
Washing = Literal["none", "after-coating", "from-start"]


class Penetration(NamedTuple):
    """R = CA·t^CB, after t years without a coating."""

    first_year_um: float
    exponent: float


class Climate(NamedTuple):
    coating_years: float
    unwashed: Penetration
    washed: Penetration
    years_between_washes: float


_URBAN = Climate(21, Penetration(80.2, 0.59), Penetration(95.2, 0.45), 1.59)
CLIMATES: dict[Environment, Climate] = {
    "rural": Climate(30, Penetration(34.0, 0.65), Penetration(53.6, 0.45), 5.72),
    "urban": _URBAN,
    "industrial": _URBAN,
    "marine": Climate(15, Penetration(70.6, 0.79), Penetration(93.4, 0.45), 1.66),
}
_YEARS_GAINED_BY_WASHING = 10
_NOTCH_PER_MM = {"E": 0.08, "D": 0.11, "C": 0.18, "B'": 0.21, "B": 0.28, "A": 0.41}
_SHORTEST_EXPOSURE_YEARS = 5  # over less, a measured loss would give a wild rate
_EATEN_THROUGH = 100.0  # a finite factor on the stress, at which any detail has failed


class Survey(NamedTuple):
    age_years: float
    loss_mm: float | None
    """None is a recoating."""


@dataclass(frozen=True)
class Corrosion:
    """The loss of thickness by the age of the first coating."""

    penetration: Penetration
    coating_years: float
    surveys: tuple[Survey, ...] = ()
    """Oldest first."""

    @classmethod
    def of(
        cls, environment: Environment, washing: Washing, coating_years: float | None = None
    ) -> "Corrosion":
        climate = CLIMATES[environment]
        years = climate.coating_years if coating_years is None else coating_years
        return cls(
            climate.unwashed if washing == "none" else climate.washed,
            years + (_YEARS_GAINED_BY_WASHING if washing == "from-start" else 0),
        )

    def loss_mm(self, age_years: float) -> float:
        """Time under a sound coating does not count.

        A measured loss is met exactly, in the more cautious way: a smaller one means that the coating
        lasted longer, and a larger one that the steel corrodes faster.
        """
        rate_mm, power = self.penetration.first_year_um / 1000, self.penetration.exponent
        exposed_years, known_until, bare_from = 0.0, 0.0, self.coating_years
        recoated_at = measured_at = -math.inf
        for age, measured_mm in (survey for survey in self.surveys if survey.age_years <= age_years):
            exposed_years, known_until = exposed_years + max(age - max(known_until, bare_from), 0), age
            if measured_mm is None:
                recoated_at, bare_from = age, age + self.coating_years
                continue
            fitting_years = (measured_mm / rate_mm) ** (1 / power)
            if fitting_years > exposed_years * (1 + 1e-9):
                exposed_years = max(exposed_years, min(fitting_years, _SHORTEST_EXPOSURE_YEARS))
                rate_mm = measured_mm / exposed_years**power
                if measured_at >= recoated_at - 1:  # or else the loss may be older than this coating
                    bare_from = min(bare_from, age)
            else:
                exposed_years = fitting_years
            measured_at = age
        return float(rate_mm * (exposed_years + max(age_years - max(known_until, bare_from), 0)) ** power)


@dataclass(frozen=True)
class Corroding:
    """A detail at one age. As in the source, the corrosion of that age applies to all its cycles."""

    corrosion: Corrosion
    member: PlateGirder | float
    """Or the thickness in mm of a plate that is stressed evenly."""
    notch_per_mm: float
    age_years: float
    measured_at_years: float | None = None
    """A stress that was measured holds the loss of section until then."""

    def later(self, years: float) -> "Corroding":
        return replace(self, age_years=self.age_years + years)

    @cached_property
    def loss_mm(self) -> float:
        return self.corrosion.loss_mm(self.age_years)

    @cached_property
    def section_factor(self) -> float:
        """What the loss of section adds to the stress."""
        if self.loss_mm >= (self.member.thinnest_mm if isinstance(self.member, PlateGirder) else self.member):
            return _EATEN_THROUGH
        held_mm = 0.0 if self.measured_at_years is None else self.corrosion.loss_mm(self.measured_at_years)
        return min(self._section(min(held_mm, self.loss_mm)) / self._section(self.loss_mm), _EATEN_THROUGH)

    @property
    def pitting_factor(self) -> float:
        """On the stress. On slope 3 that is the source's A / (1 + B·R)³, where R must be in mm."""
        return 1 + self.notch_per_mm * self.loss_mm

    def curve(self, sound: SNCurve) -> SNCurve:
        return sound.without_threshold() if self.loss_mm else sound

    def _section(self, loss_mm: float) -> float:
        member = self.member
        return member.bottom_modulus_mm3(loss_mm) if isinstance(member, PlateGirder) else member - loss_mm


def notch_per_mm(curve: SNCurve) -> float:
    """B of AASHTO's categories, and for any other curve by its strength between theirs."""
    strengths = [_log_strength(sn_curve(f"aashto-lrfd/{category}")) for category in _NOTCH_PER_MM]
    return float(np.interp(_log_strength(curve), strengths, list(_NOTCH_PER_MM.values())))


def _log_strength(curve: SNCurve) -> float:
    """At two million cycles."""
    return math.log(curve.range_mpa) + math.log(curve.cycles / 2e6) / curve.slopes[0]
