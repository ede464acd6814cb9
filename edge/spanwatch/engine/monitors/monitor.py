"""What every monitor is handed, and what it gives back. docs/extending.md builds one as an example."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypeVar

from spanwatch.config import Config, Table
from spanwatch.engine.alerts import AlertKind, Alerts, Event
from spanwatch.engine.changes import Changes, Saved
from spanwatch.engine.cycles.hours import HourEnd
from spanwatch.engine.findings import Message, Note, Reason
from spanwatch.engine.sources.source import CycleSource
from spanwatch.engine.sources.sources import Sources
from spanwatch.engine.state import StateFormat

State = TypeVar("State")
Section = TypeVar("Section")
Owner = TypeVar("Owner", bound="Monitor[Any, Any]")
Answer = TypeVar("Answer")
Settings = TypeVar("Settings", bound=Table)


class Now(NamedTuple):
    """The moment for which a status is made: its time, and its day in the station's calendar."""

    time_ns: int
    day: date


class Deadline(NamedTuple):
    """A date by which the bridge should be inspected, and a clause that says why."""

    due: date
    reason: str
    why: Message


@dataclass(slots=True)
class NoState:
    """The state of a monitor that keeps none."""


class Monitor(ABC, Generic[State, Section]):
    """Judges what the sources have counted. It overrides the hooks that it needs, and `section`."""

    name: ClassVar[str]
    """The name of its table in the configuration, of its stored state, and of its section of the status."""
    settings_table: ClassVar[type[Table] | None] = None
    """The model of the table `[name]`. Each of its keys needs a default."""
    state_format: StateFormat[State]
    alert_kinds: ClassVar[tuple[AlertKind, ...]] = ()

    def __init__(self, config: Config, sources: Sources, alerts: Alerts, saved: Saved) -> None:
        self.config = config
        self.sources = sources
        self.alerts = alerts
        stored, form = saved.monitor_states.get(self.name), self.state_format
        self.state = form.read(f"the monitor {self.name}", stored) if stored else form.kind()
        self._stored = form.write(self.state)

    def settings(self, table: type[Settings]) -> Settings:
        """Its own table of the configuration, whose model is `settings_table`."""
        settings: Settings = getattr(self.config, self.name, None) or table()
        return settings

    def end_hour(self, source: CycleSource, hour: HourEnd, more_follow: bool) -> None:
        """Take an hour that a source has ended and added to its history. Later ones may follow at once."""
        return

    def judge_data(self) -> None:
        """Judge the data so far, since it has paused or ended within an hour."""
        return

    def pass_time(self, now_ns: int) -> None:
        """Judge what changes with the calendar. The service calls this twice a second."""
        return

    def note_correction(self, source: CycleSource) -> None:
        """Judge anew after an engineer has corrected this source's past."""
        return

    def note_acknowledgement(self, alert: Event, time_ns: int) -> None:
        """Take an engineer's word on an open alert of any kind."""
        return

    def jobs(self, clock_ns: int) -> Iterable["Job[Self, Any]"]:
        """The heavy work that is due."""
        return ()

    def watches(self, subject: str) -> bool:
        """Whether it may still clear an alert of its kinds for this subject. If not, the engine clears it."""
        return True

    @abstractmethod
    def section(self, counted: Sources, now: Now) -> Section:
        """Its part of the status. `counted` are the sources with all that they hold back counted."""

    def notes(self, section: Section) -> Iterable[Note]:
        """The notes in its section, whose weights bear on the verdict."""
        return ()

    def reasons(self, section: Section, now: Now) -> Iterable[Reason]:
        """What its section adds to the verdict, beyond its open alerts and its notes."""
        return ()

    def deadlines(self, section: Section) -> Iterable[Deadline]:
        """The dates by which its section calls for an inspection."""
        return ()

    def rewind(self, present: Self, then: Now) -> bool:
        """Make this new monitor stand as the present one did on an earlier day. Returns whether it can."""
        return False

    def take_over(self, former: Self) -> None:
        """Keep what the monitor of a discarded engine has worked out, if that is slow and still holds."""
        return

    def hand_over(self, changes: Changes) -> None:
        """Add what it has changed to the next transaction."""
        if (text := self.state_format.write(self.state)) != self._stored:
            changes.monitor_states[self.name] = self._stored = text


class Job(ABC, Generic[Owner, Answer]):
    """Heavy work of a monitor, which the service does in a child process."""

    owner: type[Owner]
    name: str
    inputs: str
    """A digest of all that decides its answer. A running job is ended when this has changed."""

    @property
    @abstractmethod
    def work(self) -> Callable[[], Answer]:
        """The computation. It must survive pickling, and its answer must be JSON."""

    @property
    def is_light(self) -> bool:
        """Whether there is so little to do this time that it needs no child."""
        return False

    @abstractmethod
    def finish(self, monitor: Owner, answer: Answer) -> None:
        """Give the monitor the answer."""

    @abstractmethod
    def fail(self, monitor: Owner, problem: str) -> None:
        """Tell the monitor that the child gave no answer. The job is tried again if it stays due."""
