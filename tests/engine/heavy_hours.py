"""A monitor that counts each source's hours with a large range, and warns when there are too many."""

from dataclasses import dataclass, field

from pydantic import Field

from spanwatch.base.times import HOUR_NS
from spanwatch.config import Table
from spanwatch.engine.alerts import AlertKind, AlertWording
from spanwatch.engine.cycles.hours import HourEnd
from spanwatch.engine.monitors.monitor import Monitor, Now
from spanwatch.engine.sources.source import CycleSource
from spanwatch.engine.sources.sources import Sources
from spanwatch.engine.state import StateFormat

HEAVY_TRAFFIC = AlertKind("heavy_traffic", "heavy traffic")
TOO_MANY = AlertWording(
    "too_many_heavy_hours",
    HEAVY_TRAFFIC,
    "warning",
    "{subject} has had {value:g} hours with a range over {range_mpa:g} MPa. Find out what crosses.",
)
FEW_ENOUGH = AlertWording(
    "few_heavy_hours", HEAVY_TRAFFIC, None, "{subject} is within {limit:g} heavy hours."
)


class HeavyHoursConfig(Table):
    """The table `[heavy_hours]`."""

    range_mpa: float = Field(default=100.0, gt=0)
    most_hours: int = Field(default=3, ge=0)


@dataclass
class HeavyHours:
    """The heavy hours so far, by source. It is both the stored state and the section of the status."""

    hours: dict[str, int] = field(default_factory=dict)


class HeavyHoursMonitor(Monitor[HeavyHours, HeavyHours]):
    name = "heavy_hours"
    settings_table = HeavyHoursConfig
    state_format = StateFormat(HeavyHours)
    alert_kinds = (HEAVY_TRAFFIC,)

    def end_hour(self, source: CycleSource, hour: HourEnd, more_follow: bool) -> None:
        settings = self.settings(HeavyHoursConfig)
        if source.unit == "MPa" and hour.totals.histogram.max_range > settings.range_mpa:
            self.state.hours[source.name] = self.state.hours.get(source.name, 0) + 1
        count, end_ns = self.state.hours.get(source.name, 0), hour.start_ns + HOUR_NS
        wording = TOO_MANY if count > settings.most_hours else FEW_ENOUGH
        self.alerts.report(
            wording.at(end_ns, source.name, count, settings.most_hours, range_mpa=settings.range_mpa)
        )

    def watches(self, subject: str) -> bool:
        return subject in self.sources.by_name

    def section(self, counted: Sources, now: Now) -> HeavyHours:
        return HeavyHours(dict(self.state.hours))
