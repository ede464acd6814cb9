"""The health document for Prometheus."""

from collections.abc import Iterator
from operator import attrgetter

from spanwatch.base.errors import InputError, missing_extra
from spanwatch.base.times import SECOND_NS, from_iso
from spanwatch.config import Metrics
from spanwatch.daemon.health import Health

try:
    from prometheus_client import CollectorRegistry, start_http_server
    from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
    from prometheus_client.registry import Collector
except ImportError:
    raise missing_extra("metrics", "[metrics] needs its extra") from None

# Name: its place in the health document, and its meaning.
_GAUGES = {
    "health_timestamp_seconds": ("time", "When the service last brought these figures up to date."),
    "subscribed": ("subscribed", "1 if the sensor broker has granted the subscription."),
    "upstream_connected": ("upstream_connected", "1 if the upstream broker is connected."),
    "storing": ("storing", "0 while the database cannot be written."),
    "surrogate_working": ("surrogate.working", "0 if onnxruntime fails, so that no virtual gauge counts."),
    "open_alerts": ("open_alerts", "Alerts that are open."),
    "backlog_frames": ("backlog.frames", "Frames that are received and not yet committed."),
    "backlog_samples": ("backlog.samples", "Samples that are held back."),
    "backlog_events": ("backlog.events", "Events that the upstream broker does not have yet."),
    "disk_free_bytes": ("disk.free_bytes", "Free on the database's disk."),
    "disk_total_bytes": ("disk.total_bytes", "The size of the database's disk."),
    "database_bytes": ("disk.database_bytes", "The size of the database."),
    "last_backup_timestamp_seconds": ("last_backup", "When the automatic backup was made."),
}


class Endpoint(Collector):
    """Serves /metrics from a thread that reads only `health`, which the service replaces in one step."""

    def __init__(self, settings: Metrics, health: Health) -> None:
        self.health = health
        registry = CollectorRegistry()
        registry.register(self)
        try:
            self._server, _ = start_http_server(settings.port, settings.host, registry)
        except OSError as error:
            raise InputError(
                f"[metrics]: cannot listen on {settings.host}:{settings.port} ({error.strerror}). "
                "Choose another port or host."
            ) from None

    def close(self) -> None:
        self._server.shutdown()
        self._server.server_close()

    def collect(self) -> Iterator[Metric]:
        health = self.health
        info = GaugeMetricFamily(
            "spanwatch_info", "The station and its version.", labels=["station", "version"]
        )
        info.add_metric([health.station, health.version], 1)
        yield info
        yield CounterMetricFamily("spanwatch_bad_frames", "Frames that were set aside.", health.bad_frames)
        for name, (place, meaning) in _GAUGES.items():
            if (value := attrgetter(place)(health)) is not None:
                yield GaugeMetricFamily(f"spanwatch_{name}", meaning, _number(value))
        last_data = GaugeMetricFamily(
            "spanwatch_last_data_timestamp_seconds", "The end of the last good sample.", labels=["channel"]
        )
        for name, channel in health.channels.items():
            if channel.last_data:
                last_data.add_metric([name], _number(channel.last_data))
        yield last_data


def _number(value: str | float) -> float:
    return from_iso(value) / SECOND_NS if isinstance(value, str) else float(value)
