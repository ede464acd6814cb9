"""What a record's finished days show. It is worked out once a day, since that reads every hour on record."""

from spanwatch.base.arrays import Floats
from spanwatch.base.times import DAY_NS, EARLIEST_NS
from spanwatch.config import Station
from spanwatch.engine.monitors.fatigue.record import Record
from spanwatch.methods.rates.periods import periods_of


class FinishedDays:
    """The periods of traffic and the missing time, for every record that has this one's `digest`."""

    def __init__(self, record: Record, station: Station) -> None:
        self.digest, days = record.digest_of_finished_days, record.finished_days
        self.periods = [] if station.recording == "sample" else periods_of(days, station.seasonal_swing)
        self._end_ns = int(days.numbers[-1] + 1) * DAY_NS if len(days) else EARLIEST_NS
        self._missing_s: dict[tuple[int, int], Floats] = {}

    def missing_s(self, record: Record, from_ns: int, until_ns: int) -> Floats:
        """The time between two times that was not observed, in each hour of the week."""
        first_ns, end_ns = from_ns + -from_ns % DAY_NS, min(until_ns - until_ns % DAY_NS, self._end_ns)
        if first_ns >= end_ns:
            return record.missing_s(from_ns, until_ns)
        if (first_ns, end_ns) not in self._missing_s:
            self._missing_s[first_ns, end_ns] = record.days.missing_s(first_ns, end_ns)
        edges = [record.missing_s(*ns) for ns in ((from_ns, first_ns), (end_ns, until_ns)) if ns[0] < ns[1]]
        return sum(edges, self._missing_s[first_ns, end_ns])
