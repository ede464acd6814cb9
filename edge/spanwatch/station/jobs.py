"""Doing the monitors' heavy jobs: at once for a command, and in a child process for the service."""

import json
import logging
import pickle
import sys
import time
from concurrent.futures import Future
from typing import Any

from spanwatch.base.background import in_background
from spanwatch.base.children import Child, lower_priority
from spanwatch.base.times import LATEST_NS
from spanwatch.engine.engine import Engine
from spanwatch.engine.monitors.monitor import Job

_LOOK_S = 60.0
_PATIENCE_S = 3600.0
_RETRY_S = 3600.0

_log = logging.getLogger(__name__)


def do_jobs_now(engine: Engine, until_ns: int = LATEST_NS) -> None:
    """Do every job that is due, in this process. The clock counts as no later than `until_ns`."""
    for job in list(engine.jobs(min(time.time_ns(), until_ns))):
        job.finish(engine.monitor(job.owner), job.work())


class JobRunner:
    """Does the jobs that are due, in one child at a time and at a low priority."""

    def __init__(self) -> None:
        self._jobs: list[Job[Any, Any]] = []
        self._child: Child | None = None
        self._answer: Future[object] | None = None
        self._look_due_s = 0.0
        self._may_be_stale = False
        self._retry_at_s: dict[tuple[str, str], float] = {}

    def look_again(self) -> None:
        """Ask anew what is due, since after a correction the running job may rest on data that is gone."""
        self._may_be_stale = True

    def poll(self, engine: Engine, now_s: float) -> None:
        """Start the next job, or hand over the answer of one that has ended. It never waits."""
        if self._may_be_stale or (not self._jobs and now_s >= self._look_due_s):
            self._look(engine, now_s)
        while self._jobs and self._jobs[0].is_light:
            job = self._jobs.pop(0)
            job.finish(engine.monitor(job.owner), job.work())
        if self._jobs and not self._answer:
            self._answer = self._start(self._jobs[0])
        elif self._answer and self._answer.done():
            job, answer, self._answer = self._jobs.pop(0), self._answer, None
            try:
                job.finish(engine.monitor(job.owner), answer.result())
            except OSError as error:
                _log.error("The job for %s failed (%s), and is tried again in an hour.", job.name, error)
                self._retry_at_s[_key(job)] = now_s + _RETRY_S
                job.fail(engine.monitor(job.owner), str(error))

    def close(self) -> None:
        if self._child:
            self._child.kill()

    def _look(self, engine: Engine, now_s: float) -> None:
        self._look_due_s, self._may_be_stale = now_s + _LOOK_S, False
        jobs = [job for job in engine.jobs(time.time_ns()) if now_s >= self._retry_at_s.get(_key(job), 0)]
        if self._answer:
            running = self._jobs[0]
            jobs.sort(key=lambda job: _key(job) != _key(running))
            if jobs and (_key(jobs[0]), jobs[0].inputs) == (_key(running), running.inputs):
                jobs[0] = running
            else:
                self.close()
                self._answer = None
        self._jobs = jobs

    def _start(self, job: Job[Any, Any]) -> Future[object]:
        try:
            self._child = child = Child("-m", __name__)
        except OSError as error:
            (failed := Future[object]()).set_exception(error)
            return failed
        return in_background(lambda: child.answer(pickle.dumps(job.work), _PATIENCE_S))


def _key(job: Job[Any, Any]) -> tuple[str, str]:
    return job.owner.name, job.name


if __name__ == "__main__":
    lower_priority()
    print(json.dumps(pickle.load(sys.stdin.buffer)(), allow_nan=False))
