"""The running station: receive, count, commit, and only then acknowledge."""

import logging
import signal
import time
from contextlib import closing
from pathlib import Path

from spanwatch.errors import InputError
from spanwatch.mqtt.codec import decode
from spanwatch.mqtt.inbound import Inbound
from spanwatch.mqtt.link import wait_for
from spanwatch.service.reporter import Reporter
from spanwatch.service.stored import apply_commands, full_status
from spanwatch.station.changes import Changes
from spanwatch.station.config import Config
from spanwatch.station.engine import Engine
from spanwatch.station.silence import SilenceWatch
from spanwatch.station.status import Document
from spanwatch.store import Database, counts, events
from spanwatch.store.bad_frames import BadFrames
from spanwatch.store.database import open_for_writing
from spanwatch.store.spool import Spool

_COMMIT_INTERVAL_S = 5.0  # more often would wear out an SD card
_MOST_UNCOMMITTED_BYTES = 8 * 2**20
_TICK_S = 0.5

_log = logging.getLogger(__name__)


def run(config: Config, database: Path) -> Document:
    """Serve until SIGTERM or SIGINT, and return the last status."""
    with (
        open_for_writing(database, config.station.id) as db,
        closing(Service(config, db, Spool(database))) as service,
    ):
        for number in (signal.SIGTERM, signal.SIGINT):
            signal.signal(number, lambda *_: service.stop())
        _log.info("Station %s is counting into %s", config.station.id, database)
        return service.serve()


class Service:
    def __init__(self, config: Config, db: Database, spool: Spool) -> None:
        self._config = config
        self._db = db
        self._spool = spool
        self._inbound = Inbound(config.broker, config.station.id)
        self._reporter = Reporter(config, db)
        self._bad_frames = BadFrames()
        self._uncommitted: list[bytes] = []
        self._uncommitted_bytes = 0
        self._commit_due_s = self._tick_due_s = 0.0
        self._stopping = False
        self._load_engine()
        spool.prepare()

    def serve(self) -> Document:
        while not self._stopping:
            self.step()
        self._engine.rate_details()
        self._commit()
        self._inbound.link.close()
        self._reporter.publish_events()
        self._reporter.publish_state(self._engine)
        self._reporter.sign_off("stopped")
        self._commit()
        return full_status(self._engine, self._db)

    def stop(self) -> None:
        self._stopping = True

    def close(self) -> None:
        """Leave the brokers. What is not committed is not acknowledged, and will come again."""
        self._inbound.link.close()
        self._reporter.sign_off("failed")

    def step(self) -> None:
        links = [self._inbound.link, self._reporter.uplink.link]
        wait_for(links, 0.2 if all(link.client for link in links) else 0.02)
        for payload in self._inbound.receive():
            self._take(payload)
        if self._uncommitted:
            self._reporter.note_frames()
        now_s = time.monotonic()
        if now_s >= self._tick_due_s:
            self._tick(now_s)
        if (
            now_s >= self._commit_due_s
            or self._engine.has_events
            or self._inbound.window_is_filling
            or self._uncommitted_bytes > _MOST_UNCOMMITTED_BYTES
        ):
            self._commit()
        self._reporter.attend(subscribed=self._inbound.is_subscribed)
        if self._reporter.state_is_due:
            self._commit()
            self._reporter.publish_state(self._engine)

    def _load_engine(self) -> None:
        self._engine = Engine(self._config, counts.load(self._db))
        self._silence = SilenceWatch(self._engine, time.monotonic())

    def _take(self, payload: bytes) -> None:
        try:
            self._engine.feed(decode(payload))
        except InputError as error:
            self._bad_frames.add(time.time_ns(), str(error), payload)
        except Exception as error:
            # Crashing would bring the same frame back for ever, and going on would trust a half-fed engine.
            _log.exception("A frame broke the engine, and is set aside. Please report this.")
            self._bad_frames.add(time.time_ns(), f"internal error: {error!r}", payload)
            self._load_engine()
            for earlier in self._uncommitted:
                self._engine.feed(decode(earlier))
        else:
            self._uncommitted.append(payload)
            self._uncommitted_bytes += len(payload)

    def _tick(self, now_s: float) -> None:
        self._tick_due_s = now_s + _TICK_S
        self._silence.tick(now_s, time.time_ns(), connected=self._inbound.is_subscribed)
        if self._spool.waiting():
            self._commit()
            apply_commands(self._engine, self._db, self._spool)
            self._reporter.note_commit(self._engine.alerts.last_seq)

    def _commit(self) -> None:
        changes, bad = self._engine.take_changes(), self._bad_frames
        with self._db.atomic():
            counts.save(self._db, changes)
            bad.save(self._db)
            events.mark_delivered(self._db, self._reporter.uplink.delivered_seq)
        self._inbound.acknowledge()
        self._bad_frames, self._uncommitted, self._uncommitted_bytes = BadFrames(), [], 0
        self._commit_due_s = time.monotonic() + _COMMIT_INTERVAL_S
        if changes != Changes() or bad.count:
            self._reporter.note_commit(self._engine.alerts.last_seq)
        if bad.count:
            _log.warning("%d bad frames set aside. The last: %s", bad.count, bad.last_reason)
        for event in changes.events:
            _log.warning("Alert %s: %s", event.action, event.text)
