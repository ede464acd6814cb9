"""The fleet's metrics for Prometheus."""

from collections.abc import Iterator

from prometheus_client import generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from spanwatch.base.times import DAY_S, SECOND_NS, from_iso
from spanwatch.engine.findings import Urgency
from spanwatch.fleet.bridge import Bridge
from spanwatch.fleet.documents import CollectorHealth, Summary, WebhookQueue
from spanwatch.fleet.views import View
from spanwatch.station.rated import METRICS, Rated, series_of

_PREFIX = "spanwatch_fleet_"
_UNPLACED = "more_reasons", "unexplained"  # these may be about any detail
_OF_A_QUEUE = {
    "waiting": "Alerts that have not been taken yet.",
    "wait_seconds": "For how long the oldest has waited.",
    "given_up": "Alerts that have been refused for good.",
}


class Scrape(Collector):
    """One answer to Prometheus. Without a view the database is away, and it has only the collector's own."""

    def __init__(self, collector: CollectorHealth, view: View | None) -> None:
        self._collector = collector
        self._view = view

    def text(self) -> bytes:
        return generate_latest(self) + (_of_figures(self._view.bridges).encode() if self._view else b"")

    def collect(self) -> Iterator[Metric]:
        own = self._collector
        yield _gauge("subscribed", "1 if this collector is subscribed at the broker.", own["subscribed"])
        is_storing = own["storing"] and self._view is not None
        yield _gauge("storing", "0 while this collector cannot use the database.", is_storing)
        yield CounterMetricFamily(f"{_PREFIX}messages", "Messages that this collector took.", own["messages"])
        if self._view:
            yield from _of_fleet(self._view.summary())
            yield from _of_stations(self._view)


def _of_fleet(summary: Summary) -> Iterator[Metric]:
    yield _gauge("listening", "1 if any collector is subscribed and keeping up.", summary["listening"])
    stations = GaugeMetricFamily(f"{_PREFIX}stations", "Stations, by urgency.", labels=["urgency"])
    for urgency, count in summary["urgency"].items():
        stations.add_metric([urgency], count)
    yield stations
    yield _gauge("events_stored", "Events in the database.", summary["events"]["stored"])
    yield _gauge("events_lost", "Events that no station can send any more.", summary["events"]["lost"])
    for name, meaning in _OF_A_QUEUE.items():
        yield _gauge(f"webhook_{name}", meaning, _of_queue(summary["webhook"], summary["time"])[name])
        each = GaugeMetricFamily(f"{_PREFIX}receiver_{name}", meaning, labels=["receiver"])
        for receiver, queue in summary["receivers"].items():
            each.add_metric([receiver], _of_queue(queue, summary["time"])[name])
        yield each


def _of_queue(queue: WebhookQueue, now: str) -> dict[str, float]:
    waited_ns = from_iso(now) - from_iso(queue["oldest"] or now)
    return {"waiting": queue["waiting"], "wait_seconds": waited_ns / SECOND_NS, "given_up": queue["given_up"]}


def _of_stations(view: View) -> Iterator[Metric]:
    def family(name: str, meaning: str, *labels: str) -> GaugeMetricFamily:
        return GaugeMetricFamily(f"{_PREFIX}station_{name}", meaning, labels=["station", *labels])

    urgency = family("urgency", "1 for the station's urgency.", "urgency")
    down = family("down", "1 if its last word, or its will, is that it is down.")
    silent = family("silent", "1 if it was not heard while a collector listened.")
    in_doubt = family("in_doubt", "1 if something about the bridge is unknown or stale.")
    alerts = family("open_alerts", "Its open alerts.", "severity")
    missing = family("events_missing", "Its events that are being asked for.")
    bad = family("bad_messages", "Its messages that were set aside.")
    years = family("years_left", "To the first limit that is known.")
    inspection = family("inspection_due_seconds", "To the next inspection; negative if it is overdue.")
    for bridge in view.bridges:
        record, critical = bridge.record, sum(alert.severity == "critical" for alert in bridge.alerts)
        urgency.add_metric([record.station, bridge.urgency], 1)
        alerts.add_metric([record.station, "critical"], critical)
        alerts.add_metric([record.station, "warning"], len(bridge.alerts) - critical)
        for metric, value in (
            (down, record.is_down),
            (silent, bridge.link == "silent"),
            (in_doubt, bridge.is_in_doubt),
            (missing, record.stream.missing if record.stream else 0),
            (bad, record.bad_messages),
            (years, bridge.years_left),
            (inspection, DAY_S * bridge.inspection["days_left"] if bridge.inspection else None),
        ):
            if value is not None:
                metric.add_metric([record.station], value)
    yield from (urgency, down, silent, in_doubt, alerts, missing, bad, years, inspection)


def _of_figures(bridges: list[Bridge]) -> str:
    """The metrics of all details and limit states. They are many, and the library writes them slowly."""
    lines = {name: list[str]() for name in METRICS}
    for bridge in bridges:
        station = _quoted(bridge.record.station)
        reasons: list[tuple[str, Urgency]] = [
            (one["subject"], "unknown" if one["code"] in _UNPLACED else one["urgency"])
            for one in bridge.reasons
        ]
        for rated, urgency, is_in_doubt, figures in series_of(_rated(bridge), reasons):
            labels = f"station={station},{rated.kind}={_quoted(rated.name)}"
            lines[f"{rated.kind}_urgency"].append(f'{{{labels},urgency="{urgency}"}} 1')
            labels += ',in_doubt="true"' if is_in_doubt else ',in_doubt="false"'
            for name, value in figures.items():
                lines[name].append(f"{{{labels}}} {value}")
    return "".join(
        f"# HELP {_PREFIX}{name} {METRICS[name]}\n# TYPE {_PREFIX}{name} gauge\n"
        + "".join(f"{_PREFIX}{name}{line}\n" for line in some)
        for name, some in lines.items()
    )


def _rated(bridge: Bridge) -> list[Rated]:
    found = []
    for figure in bridge.figures:
        shared = figure.subject, figure.value, figure.limit, bool(figure.doubt)
        if figure.kind == "limit_state":
            found.append(Rated("limit_state", *shared))
        elif figure.kind == "fatigue" and bridge.state:
            detail = bridge.state["details"][figure.subject]
            source = detail.get("channel") or detail.get("effect")
            damages = detail.get("damage"), detail.get("damage_to_date")
            found.append(Rated("detail", *shared, source, figure.years_left, *damages))
    return found


def _quoted(name: str) -> str:
    """A label's value. No name holds a line end."""
    return '"' + name.replace("\\", r"\\").replace('"', r"\"") + '"'


def _gauge(name: str, meaning: str, value: float) -> Metric:
    return GaugeMetricFamily(_PREFIX + name, meaning, value)
