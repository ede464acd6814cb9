"""The variables of a limit state that the station's data gives: extreme loads, and corrosion."""

from dataclasses import dataclass, field
from typing import NamedTuple

from spanwatch.base.times import DAY_NS
from spanwatch.config import Config, LimitStateConfig, LiveVariable
from spanwatch.engine.cycles.peaks import DailyPeaks
from spanwatch.engine.cycles.periods import Period
from spanwatch.engine.details.corrosion import DetailCorrosion
from spanwatch.engine.findings import Figure, Note, NoteWording
from spanwatch.engine.monitors.limit_states.status import MeasuredVariable
from spanwatch.engine.sources.source import CycleSource
from spanwatch.engine.sources.sources import Sources
from spanwatch.methods.reliability.distributions import Tabulated
from spanwatch.methods.reliability.extremes import Extreme, fit_extreme, unseen_season
from spanwatch.methods.reliability.general.variables import Distribution, Variable

_FEWEST_DAYS = 10
_PROVISIONAL_DAYS = 28
_NOTABLE_SEASON = 1.01

TOO_FEW_DAYS = NoteWording(
    "too_few_peaks",
    "information",
    f"The peaks of {{source}} are known for {{days:.1f}} days, and β needs {_FEWEST_DAYS}.",
)
SEASON_MISSING = NoteWording(
    "season_missing", "caution", "{variable} rests on {days:.0f} days, so a season may be missing."
)
CONSTANT_PEAKS = NoteWording(
    "constant_peaks",
    "information",
    "The daily peaks of {source} do not vary, so {variable} is taken as a constant.",
)
_PEAKS_LIE = (
    "{is_one}The largest peak of {source}, {largest:.4g}, lies",
    "The peaks of {source} on {days} days, up to {largest:.4g}, lie",
)
HEAVY_PEAKS = NoteWording(
    "outlying_peaks",
    "caution",
    *_PEAKS_LIE,
    " far beyond the others, so {variable} includes heavy vehicles of that size. Declare them in "
    "[[heavy_vehicles]] if you know them. If the sensor erred, exclude that time.",
)
UNEXPLAINED_PEAKS = NoteWording(
    "unexplained_peaks",
    "doubt",
    *_PEAKS_LIE,
    " beyond both ordinary traffic and what [[heavy_vehicles]] declares. Correct that table, or exclude that "
    "time if the sensor erred.",
)
_WOULD_BE = "β would be {beta:.2f}, under its target,", "{is_unsolved}β could not be found"
UNSEEN_VEHICLES = NoteWording(
    "heavy_vehicles_undeclared",
    "doubt",
    *_WOULD_BE,
    " if rare heavy vehicles cross, which the peaks of {sources} cannot rule out. Declare them in "
    "[[heavy_vehicles]], with per_year = 0 if there are none.",
)
UNSEEN_SEASON = NoteWording(
    "season_decides",
    "doubt",
    *_WOULD_BE,
    " if the peaks of {sources} are higher in a season that was not seen. Wait for more of the year, or "
    "give seasonal_swing in [station] if you know it.",
)
REVERSED = NoteWording(
    "peaks_reversed",
    "caution",
    "{source} reaches only {named:.4g} in the direction that {variable} names, so its peaks in the other, up "
    "to {largest:.4g}, are taken. Check the sign, and then either change the key or add "
    "sign_is_checked = true.",
)
SOURCE_IN_DOUBT = NoteWording(
    "source_in_doubt", "doubt", "The latest data of {source} is missing or in doubt."
)


class WhatIf(NamedTuple):
    """Loads that the record cannot rule out, and the doubt to raise if the limit state would fail them."""

    doubt: NoteWording
    variables: dict[str, Variable]
    sources: list[str]


@dataclass
class FilledIn:
    """What the station's data gives a limit state."""

    is_complete: bool = True
    """False while there is too little data."""
    provisional: bool = False
    variables: dict[str, Variable] = field(default_factory=dict)
    measured: dict[str, MeasuredVariable] = field(default_factory=dict)
    """The same variables, as the status shows them."""
    what_ifs: dict[str, WhatIf] = field(default_factory=dict)
    """By the code of their doubt."""
    notes: list[Note] = field(default_factory=list)

    def suppose(self, doubt: NoteWording, source: str, variable: Variable) -> None:
        what_if = self.what_ifs.setdefault(doubt.code, WhatIf(doubt, {}, []))
        what_if.variables[variable.name] = variable
        what_if.sources.extend({source} - set(what_if.sources))


class LiveVariables:
    """Gives a limit state's variables their distributions from the sources."""

    def __init__(self, config: Config, sources: Sources) -> None:
        self._config = config
        self._sources = sources
        self._corrosion = DetailCorrosion(config)

    def fill_in(self, settings: LimitStateConfig, time_ns: int) -> FilledIn:
        filled = FilledIn()
        for variable in settings.variables:
            if variable.source:
                self._add_peak(settings, variable, self._sources.by_name[variable.source], filled)
            elif (loss_mm := self.loss_mm(variable, time_ns)) is not None:
                sd = loss_mm * (variable.cov or 0)
                loss = _variable(variable.name, variable.dist, loss_mm, sd)
                filled.variables[loss.name] = loss
                filled.measured[loss.name] = {"dist": loss.dist, "mean": loss_mm, "sd": sd}
        return filled

    def loss_mm(self, variable: LiveVariable, time_ns: int) -> float | None:
        """The corrosion loss that the variable stands for, at the start of this day."""
        detail = next((one for one in self._config.details if one.name == variable.corrosion_loss_of), None)
        corroding = detail and self._corrosion.of(detail, time_ns - time_ns % DAY_NS, None)
        return corroding.loss_mm if corroding else None

    def _add_peak(
        self, settings: LimitStateConfig, variable: LiveVariable, source: CycleSource, filled: FilledIn
    ) -> None:
        """Add the source's largest value in the reference period, from its daily peaks."""
        days, years = daily_peaks(source), settings.reference_years
        observed_days = float(days.observed.sum())

        def note(kind: NoteWording, **figures: Figure) -> None:
            filled.notes.append(kind(settings.name, source=source.name, variable=variable.name, **figures))

        filled.provisional |= (
            observed_days < max(_PROVISIONAL_DAYS, self._config.station.min_observed_days) - 1e-6
        )
        if observed_days < _FEWEST_DAYS - 1e-6:
            note(TOO_FEW_DAYS, days=observed_days)
            filled.is_complete = False
            return
        named, opposite = (days.highs, days.depths) if variable.peak_of else (days.depths, days.highs)
        # A gauge may be wired either way round, and the wrong side of it holds only noise.
        larger = opposite if opposite.sum() > named.sum() else named
        maxima = named if variable.sign_is_checked else larger
        declared = self._config.heavy_class_of(source.name)
        if declared and maxima is not larger:
            declared = declared.times(float(maxima.sum() / larger.sum()))
        extreme = fit_extreme(maxima, days.observed, declared)
        peak = filled.variables[variable.name] = largest_in(variable.name, extreme, years)
        (mean, sd), largest = peak.moments, float(maxima.max())
        filled.measured[peak.name] = {
            "dist": "two-class" if extreme.heavy else peak.dist,
            "mean": mean,
            "sd": sd,
            "observed_days": observed_days,
            "largest": largest,
        }
        if not declared:
            unseen = extreme.with_unseen_vehicles(observed_days)
            filled.suppose(UNSEEN_VEHICLES, source.name, largest_in(peak.name, unseen, years))
        season = unseen_season(days.dates, days.observed, self._config.station.seasonal_swing)
        if season > _NOTABLE_SEASON:
            heavier = extreme.with_ordinary_times(season)
            filled.suppose(UNSEEN_SEASON, source.name, largest_in(peak.name, heavier, years))
            note(SEASON_MISSING, days=observed_days)
        if not sd:
            note(CONSTANT_PEAKS)
        if count := len(extreme.unexplained):
            wording = UNEXPLAINED_PEAKS if declared else HEAVY_PEAKS
            note(wording, is_one=count == 1, days=count if count > 1 else None, largest=largest)
        if maxima is not named:
            note(REVERSED, named=named.max(), largest=largest)
        if not self._sources.is_trusted(source):
            note(SOURCE_IN_DOUBT)


def largest_in(name: str, extreme: Extreme, years: float) -> Variable:
    """The variable that is the largest load of these years."""
    table = extreme.largest_in(years)
    return _variable(name, "gumbel", *table.moments, table)


def _variable(
    name: str, dist: Distribution, mean: float, sd: float, table: Tabulated | None = None
) -> Variable:
    return Variable(name, dist, mean, sd, table=table) if sd else Variable(name, "constant", value=mean)


def daily_peaks(source: CycleSource, *, with_factors: bool = True) -> DailyPeaks:
    """The source's peaks of each day, with the open hour."""
    hour = source.counting.hour
    open_hour = Period(hour.start_ns if hour else 0, source.generation, source.counter.open_totals())
    return source.history.peaks.days(open_hour, source.factors if with_factors else None)
