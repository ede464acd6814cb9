"""Atmospheric corrosion of steel, and what it does to a detail's fatigue (Queiroz, 2020)."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from spanwatch.methods.fatigue.curve import SNCurve
from spanwatch.methods.fatigue.standards import sn_curve
from spanwatch.methods.structure.composite import PlateGirder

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
_YEARS_FOR_A_RATE = 2  # between two measurements
_EATEN_THROUGH = 100.0  # keeps the stress finite


class Survey(NamedTuple):
    age_years: float
    loss_mm: float | None
    """None is a recoating."""


@dataclass(frozen=True)
class Corrosion:
    """The loss of thickness by the age of the first coating."""

    penetration: Penetration
    coating_years: float
    was_bare: bool = False
    surveys: tuple[Survey, ...] = ()
    """Oldest first."""

    @classmethod
    def of(
        cls, environment: Environment, washing: Washing, coating_years: float | None = None
    ) -> "Corrosion":
        """Steel that was bare from the start gets the usual coating, if it gets one."""
        climate, gained = CLIMATES[environment], _YEARS_GAINED_BY_WASHING * (washing == "from-start")
        years = (coating_years or climate.coating_years) + gained
        return cls(climate.unwashed if washing == "none" else climate.washed, years, coating_years == 0)

    def loss_mm(self, age_years: float) -> float:
        """Time under a sound coating does not count.

        A measured loss is explained in the more cautious way: a smaller one means that the coating lasted
        longer, and a larger one that the steel corrodes faster.
        """
        rate_mm, power = self.penetration.first_year_um / 1000, self.penetration.exponent
        exposed_years, known_until, bare_from = 0.0, 0.0, 0 if self.was_bare else self.coating_years
        recoated_at, measured_at, known_mm = -math.inf, -math.inf, 0.0
        for age, measured_mm in (survey for survey in self.surveys if survey.age_years <= age_years):
            exposed_years, known_until = exposed_years + max(age - max(known_until, bare_from), 0), age
            if measured_mm is None:
                recoated_at, bare_from = age, age + self.coating_years
                continue
            measured_mm = measured_mm and max(measured_mm, known_mm)  # only new steel has less than before
            fitting_years = (measured_mm / rate_mm) ** (1 / power)
            if fitting_years > exposed_years * (1 + 1e-9):
                if 0 < known_mm < 0.999 * measured_mm and age - measured_at >= _YEARS_FOR_A_RATE:
                    through_both = (age - measured_at) / (1 - (known_mm / measured_mm) ** (1 / power))
                    exposed_years = min(exposed_years, through_both)
                exposed_years = max(exposed_years, min(fitting_years, _SHORTEST_EXPOSURE_YEARS))
                rate_mm = measured_mm / exposed_years**power
                if measured_at >= recoated_at - 1:  # or else the loss may be older than this coating
                    bare_from = min(bare_from, age)
            else:
                exposed_years = fitting_years
            measured_at, known_mm = age, measured_mm
        return float(rate_mm * (exposed_years + max(age_years - max(known_until, bare_from), 0)) ** power)

    def as_known_at(self, age_years: float) -> "Corrosion":
        """A loss that is dated later must not lengthen a forecast. One just after the data counts already."""
        kept = [one for one in self.surveys if one.age_years <= age_years or one.loss_mm is None]
        known = replace(self, surveys=tuple(kept))
        for age, loss_mm in self.surveys:
            if age > age_years and loss_mm and loss_mm > known.loss_mm(age):
                kept.append(Survey(age_years if age < age_years + 1 else age, loss_mm))
        return replace(self, surveys=tuple(sorted(kept, key=lambda survey: survey.age_years)))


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

    @property
    def is_corroded_through(self) -> bool:
        member = self.member
        return self.loss_mm >= (member.thinnest_mm if isinstance(member, PlateGirder) else member)

    @cached_property
    def section_factor(self) -> float:
        """What the loss of section adds to the stress."""
        if self.is_corroded_through:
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
