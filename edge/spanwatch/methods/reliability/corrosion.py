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
    """The depth of corrosion R = CA·t^CB, after t years without a coating."""

    first_year_um: float
    exponent: float


class Climate(NamedTuple):
    """How long a coating lasts in one environment, and how the steel corrodes after that."""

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
_MOST_SECTION_FACTOR = 100.0  # keeps the stress finite where a plate has corroded through


class Survey(NamedTuple):
    """A measured loss of thickness, or a recoating, at one age."""

    age_years: float
    loss_mm: float | None
    """The loss that was measured. None marks a recoating."""


@dataclass(frozen=True)
class Corrosion:
    """The loss of thickness as a function of the years since the first coating."""

    penetration: Penetration
    coating_years: float
    was_bare: bool = False
    surveys: tuple[Survey, ...] = ()
    """The measurements and recoatings, oldest first."""

    @classmethod
    def of(
        cls, environment: Environment, washing: Washing, coating_years: float | None = None
    ) -> "Corrosion":
        """The corrosion in an environment. `coating_years` replaces the usual life of a coating.

        0 means steel that was bare from the start. If that is coated later, the coating has the usual life.
        """
        climate, gained = CLIMATES[environment], _YEARS_GAINED_BY_WASHING * (washing == "from-start")
        years = (coating_years or climate.coating_years) + gained
        return cls(climate.unwashed if washing == "none" else climate.washed, years, coating_years == 0)

    def loss_mm(self, age_years: float) -> float:
        """The loss of thickness by this age. Time under a sound coating does not count.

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

    def loss_in_hindsight_mm(self, age_years: float, known_years: float) -> float:
        """The loss by this age, as the measurements until `known_years` explain it.

        More loss than expected has grown since the steel was bare, or since the measurement before.
        """
        loss_mm = self.loss_mm(age_years)
        measured = [one.age_years for one in self.surveys if one.loss_mm is not None]
        if (next_age := next((age for age in measured if age_years < age <= known_years), None)) is None:
            return loss_mm
        last_age = max((age for age in measured if age <= age_years), default=0.0)
        expected_mm, found_mm = self.loss_mm(next_age - 1e-9), self.loss_mm(next_age)
        if found_mm <= expected_mm:
            return min(loss_mm, max(found_mm, self.loss_mm(last_age)))
        bare_from = min(0 if self.was_bare else self.coating_years, next_age - _SHORTEST_EXPOSURE_YEARS)
        since = max(last_age, bare_from)
        grown = (max(age_years - since, 0) / (next_age - since)) ** self.penetration.exponent
        return float(loss_mm + (found_mm - expected_mm) * grown)

    def as_known_at(self, age_years: float) -> "Corrosion":
        """This corrosion without the later measurements that would lengthen a forecast from this age.

        A later one that shows more loss than expected stays, and within a year it counts at once.
        """
        kept = [one for one in self.surveys if one.age_years <= age_years or one.loss_mm is None]
        known = replace(self, surveys=tuple(kept))
        for age, loss_mm in self.surveys:
            if age > age_years and loss_mm and loss_mm > known.loss_mm(age):
                kept.append(Survey(age_years if age < age_years + 1 else age, loss_mm))
        return replace(self, surveys=tuple(sorted(kept, key=lambda survey: survey.age_years)))


@dataclass(frozen=True)
class Corroding:
    """A corroding detail at one age."""

    corrosion: Corrosion
    member: PlateGirder | float
    """The girder, or the thickness in mm of a plate that is stressed evenly."""
    notch_per_mm: float
    age_years: float
    measured_at_years: float | None = None
    """The age at which the stress was measured. That stress includes the loss of section until then."""
    known_years: float = 0.0
    """The measurements until this age also bear on earlier ages."""

    def later(self, years: float) -> "Corroding":
        return replace(self, age_years=self.age_years + years)

    @cached_property
    def loss_mm(self) -> float:
        return self._loss_mm(self.age_years)

    def first_loss_years(self, until_years: float) -> float | None:
        """The age at which the steel begins to corrode, or None if that is not before this one."""
        ages = sorted({*(one.age_years - 1e-9 for one in self.corrosion.surveys), until_years})
        sound, corroded = 0.0, next((age for age in ages if age <= until_years and self._loss_mm(age)), None)
        while corroded is not None and corroded - sound > 1e-6:
            middle = (sound + corroded) / 2
            sound, corroded = (sound, middle) if self._loss_mm(middle) else (middle, corroded)
        return corroded

    @property
    def is_corroded_through(self) -> bool:
        member = self.member
        return self.loss_mm >= (member.thinnest_mm if isinstance(member, PlateGirder) else member)

    @cached_property
    def section_factor(self) -> float:
        """The factor by which the loss of section raises the stress."""
        if self.is_corroded_through:
            return _MOST_SECTION_FACTOR
        held_mm = 0.0 if self.measured_at_years is None else self._loss_mm(self.measured_at_years)
        return min(
            self._section(min(held_mm, self.loss_mm)) / self._section(self.loss_mm), _MOST_SECTION_FACTOR
        )

    @property
    def pitting_factor(self) -> float:
        """The factor 1 + B·R by which pits raise the stress. On slope 3 it gives Queiroz's A / (1 + B·R)³."""
        return 1 + self.notch_per_mm * self.loss_mm

    def _loss_mm(self, age_years: float) -> float:
        return self.corrosion.loss_in_hindsight_mm(age_years, self.known_years)

    def _section(self, loss_mm: float) -> float:
        member = self.member
        return member.bottom_modulus_mm3(loss_mm) if isinstance(member, PlateGirder) else member - loss_mm


def notch_per_mm(curve: SNCurve) -> float:
    """The pitting coefficient B for a curve, interpolated by its strength among AASHTO's categories."""
    strengths = [_log_strength(sn_curve(f"aashto-lrfd/{category}")) for category in _NOTCH_PER_MM]
    return float(np.interp(_log_strength(curve), strengths, list(_NOTCH_PER_MM.values())))


def _log_strength(curve: SNCurve) -> float:
    """The logarithm of the range that the curve's first line gives at two million cycles."""
    return math.log(curve.range_mpa) + math.log(curve.cycles / 2e6) / curve.slopes[0]
