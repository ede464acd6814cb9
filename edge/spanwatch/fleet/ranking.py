"""Keeps a large fleet's ranking ready, so that no request waits for it and no crowd slows the collector."""

import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from threading import Event, Thread

from spanwatch.fleet.config import Fleet
from spanwatch.fleet.database import Database, OutageError, database_at
from spanwatch.fleet.views import View

_LARGE = 100  # a smaller fleet is ranked for each request
_SHORTEST_PAUSE_S, _LONGEST_PAUSE_S = 2.0, 15.0
_SHARE_OF_THE_TIME = 0.05
_OLDEST_S = 30.0


class RankingCache:
    """The latest view of a large fleet, which a thread renews."""

    def __init__(self, settings: Fleet, place: str) -> None:
        self._settings = settings
        self._place = place
        self._kept: tuple[View, float] | None = None

    def connect(self) -> Database:
        return database_at(self._place, read_only=True)

    def view(self, db: Database, station: str | None = None) -> View:
        """The kept view of the whole fleet if it is recent, and else a new one."""
        if station is None and (kept := self._kept) and time.monotonic() - kept[1] < _OLDEST_S:
            return kept[0].with_connection(db)
        return View(db, self._settings, station)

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

    def _refresh(self, stopping: Event) -> None:
        pause_s = 0.0
        while not stopping.wait(pause_s):
            began_s = time.monotonic()
            with suppress(OutageError), closing(self.connect()) as db:
                view = View(db, self._settings)
                view.outlook()
                self._kept = (view, began_s) if len(view.bridges) > _LARGE else None
            pause_s = (time.monotonic() - began_s) / _SHARE_OF_THE_TIME
            pause_s = min(max(pause_s, _SHORTEST_PAUSE_S), _LONGEST_PAUSE_S)
