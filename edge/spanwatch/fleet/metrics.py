"""The fleet's metrics for Prometheus."""

from collections.abc import Iterator

from prometheus_client import generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from spanwatch.base.times import DAY_S, SECOND_NS, from_iso
from spanwatch.fleet.documents import CollectorHealth, Summary
from spanwatch.fleet.views import View

_PREFIX = "spanwatch_fleet_"


class Scrape(Collector):
    """One answer to Prometheus. Without a view the database is away, and it has only the collector's own."""

    def __init__(self, collector: CollectorHealth, view: View | None) -> None:
        self._collector = collector
        self._view = view

    def text(self) -> bytes:
        return generate_latest(self)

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
    webhook = summary["webhook"]
    waited_ns = from_iso(summary["time"]) - from_iso(webhook["oldest"] or summary["time"])
    yield _gauge("events_stored", "Events in the database.", summary["events"]["stored"])
    yield _gauge("events_lost", "Events that no station can send any more.", summary["events"]["lost"])
    yield _gauge("webhook_waiting", "Alerts that the webhook has not taken yet.", webhook["waiting"])
    yield _gauge("webhook_wait_seconds", "For how long the oldest has waited.", waited_ns / SECOND_NS)
    yield _gauge("webhook_given_up", "Alerts that the webhook has refused for good.", webhook["given_up"])


def _of_stations(view: View) -> Iterator[Metric]:
    def family(name: str, meaning: str, *labels: str) -> GaugeMetricFamily:
        return GaugeMetricFamily(f"{_PREFIX}station_{name}", meaning, labels=["station", *labels])

    urgency = family("urgency", "1 for the station's urgency.", "urgency")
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
            (silent, bridge.link == "silent"),
            (in_doubt, bridge.is_in_doubt),
            (missing, record.stream.missing if record.stream else 0),
            (bad, record.bad_messages),
            (years, bridge.years_left),
            (inspection, DAY_S * bridge.inspection["days_left"] if bridge.inspection else None),
        ):
            if value is not None:
                metric.add_metric([record.station], value)
    yield from (urgency, silent, in_doubt, alerts, missing, bad, years, inspection)


def _gauge(name: str, meaning: str, value: float) -> Metric:
    return GaugeMetricFamily(_PREFIX + name, meaning, value)
