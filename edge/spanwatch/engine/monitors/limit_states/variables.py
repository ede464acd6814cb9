"""The variables of a limit state that the station's data gives: extreme loads, and corrosion."""

from dataclasses import dataclass, field

from spanwatch.base.times import DAY_NS, DAY_S, YEAR_S
from spanwatch.config import Config, LimitStateConfig, LiveVariable
from spanwatch.engine.cycles.peaks import DailyPeaks
from spanwatch.engine.cycles.periods import Period
from spanwatch.engine.details.corrosion import DetailCorrosion
from spanwatch.engine.findings import Note, NoteWording
from spanwatch.engine.monitors.limit_states.status import MeasuredVariable
from spanwatch.engine.sources.source import CycleSource
from spanwatch.engine.sources.sources import Sources
from spanwatch.methods.reliability.extremes import fit_tail

_FEWEST_DAYS = 10
_PROVISIONAL_DAYS = 30
_EVERY_SEASON_DAYS = 330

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
HEAVY_PEAKS = NoteWording(
    "outlying_peaks",
    "caution",
    "{is_one}The largest peak of {source}, {largest:.4g}, lies",
    "The peaks of {source} on {days} days, up to {largest:.4g}, lie",
    " far beyond the others, so {variable} is raised by {shortfall:.3g}. If a heavier kind of load crosses, "
    "β may still be too high. If the sensor erred, exclude that time.",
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


@dataclass
class FilledIn:
    """A limit state with the station's data filled in."""

    problem: LimitStateConfig | None = None
    """None while there is too little data."""
    provisional: bool = False
    measured: dict[str, MeasuredVariable] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)


class LiveVariables:
    """Gives a limit state's variables their distributions from the sources."""

    def __init__(self, config: Config, sources: Sources) -> None:
        self._config = config
        self._sources = sources
        self._corrosion = DetailCorrosion(config)

    def fill_in(self, settings: LimitStateConfig, time_ns: int) -> FilledIn:
        filled = FilledIn()
        variables = [self._stated(settings, variable, time_ns, filled) for variable in settings.variables]
        filled.problem = settings.model_copy(update={"variables": variables}) if all(variables) else None
        return filled

    def loss_mm(self, variable: LiveVariable, time_ns: int) -> float | None:
        """The corrosion loss that the variable stands for, at the start of this day."""
        detail = next((one for one in self._config.details if one.name == variable.corrosion_loss_of), None)
        corroding = detail and self._corrosion.of(detail, time_ns - time_ns % DAY_NS, None)
        return corroding.loss_mm if corroding else None

    def _stated(
        self, settings: LimitStateConfig, variable: LiveVariable, time_ns: int, filled: FilledIn
    ) -> LiveVariable | None:
        """The variable with its mean and deviation stated, or None if too little is known."""
        if variable.source:
            measured = self._extreme(settings, variable, self._sources.by_name[variable.source], filled)
        elif (loss_mm := self.loss_mm(variable, time_ns)) is not None:
            measured = {"dist": variable.dist, "mean": loss_mm, "sd": loss_mm * (variable.cov or 0)}
        else:
            return variable
        if not measured:
            return None
        filled.measured[variable.name], mean, sd = measured, measured["mean"], measured["sd"]
        measured["dist"] = variable.dist if sd else "constant"
        stated = {"mean": mean, "sd": sd} if sd else {"mean": None, "value": mean}
        return variable.model_copy(update={"dist": measured["dist"], "cov": None, **stated})

    def _extreme(
        self, settings: LimitStateConfig, variable: LiveVariable, source: CycleSource, filled: FilledIn
    ) -> MeasuredVariable | None:
        """The source's largest value in the reference period, from its daily peaks."""
        days, name, notes = daily_peaks(source), settings.name, filled.notes
        named, opposite = (days.highs, days.depths) if variable.peak_of else (days.depths, days.highs)
        # A gauge may be wired either way round, and the wrong side of it holds only noise.
        is_reversed = not variable.sign_is_checked and opposite.sum() > named.sum()
        maxima, observed_days = opposite if is_reversed else named, float(days.observed.sum())
        filled.provisional |= (
            observed_days < max(_PROVISIONAL_DAYS, self._config.station.min_observed_days) - 1e-6
        )
        if observed_days < _FEWEST_DAYS - 1e-6:
            notes.append(TOO_FEW_DAYS(name, source=source.name, days=observed_days))
            return None
        tail, largest = fit_tail(maxima, days.observed), float(maxima.max())
        mean, sd = tail.largest_in(settings.reference_years * YEAR_S / DAY_S, settings.target_beta)
        shortfall, heavy_days = tail.shortfall(maxima, observed_days)
        mean += shortfall
        if observed_days < _EVERY_SEASON_DAYS:
            notes.append(SEASON_MISSING(name, variable=variable.name, days=observed_days))
        if not sd:
            notes.append(CONSTANT_PEAKS(name, source=source.name, variable=variable.name))
        if shortfall > 0.01 * mean:
            is_one = heavy_days == 1
            several = None if is_one else heavy_days
            notes.append(
                HEAVY_PEAKS(
                    name,
                    is_one=is_one,
                    days=several,
                    largest=largest,
                    shortfall=shortfall,
                    source=source.name,
                    variable=variable.name,
                )
            )
        if is_reversed:
            notes.append(
                REVERSED(name, named=named.max(), largest=largest, source=source.name, variable=variable.name)
            )
        if not self._sources.is_trusted(source):
            notes.append(SOURCE_IN_DOUBT(name, source=source.name))
        return {
            "dist": variable.dist,
            "mean": mean,
            "sd": sd,
            "observed_days": observed_days,
            "largest": largest,
        }


def daily_peaks(source: CycleSource, *, with_factors: bool = True) -> DailyPeaks:
    """The source's peaks of each day, with the open hour."""
    hour = source.counting.hour
    open_hour = Period(hour.start_ns if hour else 0, source.generation, source.counter.open_totals())
    return source.history.peaks.days(open_hour, source.factors if with_factors else None)
