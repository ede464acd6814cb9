"""Decides what goes upstream, and when. It reports only what is committed."""

import math
import time

from spanwatch import __version__
from spanwatch.mqtt.uplink import Uplink
from spanwatch.service.stored import full_status
from spanwatch.station.config import Config
from spanwatch.station.engine import Engine
from spanwatch.station.status import Document
from spanwatch.station.times import iso
from spanwatch.store import Database, bad_frames, events

_HEALTH_INTERVAL_S = 60.0
_SUBSCRIBE_GRACE_S = 15.0


class Reporter:
    def __init__(self, config: Config, db: Database) -> None:
        self._station = config.station
        self._db = db
        self._epoch = events.epoch(db)
        self._last_seq = events.last_seq(db)
        self.uplink = Uplink(config.upstream or config.broker, config.station.id, events.delivered_seq(db))
        self._state_is_stale = True
        self._state_due_s = self._health_due_s = math.inf
        self._reported_subscribed = False

    def note_frames(self) -> None:
        self._state_is_stale = True

    def note_commit(self, last_seq: int) -> None:
        self._state_is_stale = True
        if last_seq != self._last_seq:
            self._last_seq, self._state_due_s = last_seq, min(self._state_due_s, time.monotonic() + 0.2)

    def attend(self, *, subscribed: bool) -> None:
        """Keep the link going, and publish health and events."""
        now_s = time.monotonic()
        if self.uplink.attend():
            self._state_is_stale, self._state_due_s = True, now_s
            # Sensors may start when they see "up", so it waits a while for the subscription.
            self._reported_subscribed, self._health_due_s = False, now_s + _SUBSCRIBE_GRACE_S
        if self.uplink.room and (subscribed != self._reported_subscribed or now_s >= self._health_due_s):
            self._reported_subscribed, self._health_due_s = subscribed, now_s + _HEALTH_INTERVAL_S
            self._publish_health("up", {"subscribed": subscribed, "bad_frames": bad_frames.total(self._db)})
        self.publish_events()

    def publish_events(self) -> None:
        if self.uplink.room and self.uplink.sent_seq < self._last_seq:
            for event in events.after(self._db, self.uplink.sent_seq, self.uplink.room):
                self.uplink.publish_event({"epoch": self._epoch, **event.as_json()})

    @property
    def state_is_due(self) -> bool:
        return self._state_is_stale and time.monotonic() >= self._state_due_s and self.uplink.room > 0

    def publish_state(self, engine: Engine) -> None:
        """Commit first."""
        self._state_is_stale, self._state_due_s = False, time.monotonic() + self._station.state_interval_s
        stamp = {"time": iso(time.time_ns()), "epoch": self._epoch, "last_seq": self._last_seq}
        self.uplink.publish_retained("state", full_status(engine, self._db) | stamp)

    def sign_off(self, reason: str) -> None:
        self._publish_health("down", {"reason": reason})
        self.uplink.flush(timeout_s=2)
        self.uplink.link.close()

    def _publish_health(self, status: str, more: Document) -> None:
        health = {"status": status, "station": self._station.id, "time": iso(time.time_ns())}
        self.uplink.publish_retained("health", {**health, "version": __version__, **more})
