"""Keeps a large fleet's ranking ready, so that no request waits for it and no crowd slows the collector."""

import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from threading import Event, Lock, Thread

from spanwatch.fleet.config import Fleet
from spanwatch.fleet.database import Database, OutageError, database_at
from spanwatch.fleet.views import View
from spanwatch.fleet.watch import is_anyone_listening

_LARGE = 100  # a smaller fleet is ranked for each request
_SHORTEST_PAUSE_S, _LONGEST_PAUSE_S = 2.0, 15.0
_SHARE_OF_THE_TIME = 0.05
_OLDEST_S = 30.0


class RankingCache:
    """The latest view of a large fleet, which a thread renews.

    `is_collecting` tells whether this process's collector is subscribed and can store.
    """

    def __init__(self, settings: Fleet, place: str, is_collecting: Callable[[], bool] = lambda: True) -> None:
        self._is_collecting = is_collecting
        self._renewing = Lock()
        self._settings = settings
        self._place = place
        self._kept: tuple[View, float] | None = None

    def connect(self) -> Database:
        return database_at(self._place, read_only=True)

    def view(self, db: Database, station: str | None = None) -> View:
        """The kept view of the whole fleet, unless it is old or listening has since ended or begun."""
        is_listening = self._is_listening(db)
        if station is not None or not self._kept:
            return View(db, self._settings, station, is_listening=is_listening)
        if not (view := self._recent(is_listening)):
            with self._renewing:  # or each of a crowd of requests would rank the fleet
                view = self._recent(is_listening) or self._renew(db)
        return view.with_connection(db)

    @contextmanager
    def refreshing(self) -> Iterator[None]:
        """Renew the view in the background while the context lasts."""
        stopping = Event()
        thread = Thread(target=self._refresh, args=[stopping], daemon=True)
        thread.start()
        try:
            yield
        finally:
            stopping.set()
            thread.join(timeout=5)

    def _is_listening(self, db: Database) -> bool:
        return is_anyone_listening(db, but=None if self._is_collecting() else self._settings.collector or "")

    def _recent(self, is_listening: bool) -> View | None:
        kept = self._kept
        is_recent = kept and time.monotonic() - kept[1] < _OLDEST_S
        return kept[0] if kept and is_recent and kept[0].is_listening == is_listening else None

    def _renew(self, db: Database) -> View:
        began_s = time.monotonic()
        view = View(db, self._settings, is_listening=self._is_listening(db))
        view.outlook()
        self._kept = (view, began_s) if len(view.bridges) > _LARGE else None
        return view

    def _refresh(self, stopping: Event) -> None:
        pause_s = 0.0
        while not stopping.wait(pause_s):
            began_s = time.monotonic()
            with suppress(OutageError), closing(self.connect()) as db, self._renewing:
                self._renew(db)
            pause_s = (time.monotonic() - began_s) / _SHARE_OF_THE_TIME
            pause_s = min(max(pause_s, _SHORTEST_PAUSE_S), _LONGEST_PAUSE_S)
