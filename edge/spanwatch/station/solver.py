"""Solving a station's limit states: at once for a command, and in a child process for the service."""

import json
import logging
import os
import pickle
import subprocess
import sys
import time
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import replace

from spanwatch.base.background import in_background
from spanwatch.base.children import answer_in
from spanwatch.base.errors import InputError
from spanwatch.config import LimitStateConfig
from spanwatch.engine.engine import Engine
from spanwatch.engine.monitors.limit_states import monitor
from spanwatch.engine.monitors.limit_states.monitor import Result, Task

_LOOK_S = 60.0
_PATIENCE_S = 3600.0
_RETRY_S = 3600.0

_log = logging.getLogger(__name__)


def solve_now(engine: Engine) -> None:
    for task in monitor.due(engine, time.time_ns()):
        monitor.settle(engine, task, _solve(task.problem) if task.problem else {})


class Solver:
    """One child at a time, at a low priority. Neither its memory nor its crash is the service's."""

    def __init__(self) -> None:
        self._tasks: list[Task] = []
        self._child: subprocess.Popen[bytes] | None = None
        self._answer: Future[Result] | None = None
        self._look_due_s = 0.0
        self._may_be_stale = False
        self._retry_at_s: dict[str, float] = {}

    def look_again(self) -> None:
        """After a correction, what is being solved may rest on data that no longer counts."""
        self._may_be_stale = True

    def poll(self, engine: Engine, now_s: float) -> None:
        if self._may_be_stale or (not self._tasks and now_s >= self._look_due_s):
            self._look(engine, now_s)
        while self._tasks and not self._tasks[0].problem:
            monitor.settle(engine, self._tasks.pop(0), {})
        if self._tasks and not self._answer:
            self._answer = self._start(self._tasks[0])
        elif self._answer and self._answer.done():
            task, answer, self._answer = self._tasks.pop(0), self._answer, None
            try:
                monitor.settle(engine, task, answer.result())
            except OSError as error:
                note = f"Its solver failed ({error}), and is tried again in an hour."
                _log.error("Limit state %s: %s", task.settings.name, note)
                self._retry_at_s[task.settings.name] = now_s + _RETRY_S
                monitor.settle(engine, task, {"notes": [note]})

    def close(self) -> None:
        if self._child:
            self._child.kill()
            self._child.wait()

    def _look(self, engine: Engine, now_s: float) -> None:
        self._look_due_s, self._may_be_stale = now_s + _LOOK_S, False
        due = monitor.due(engine, time.time_ns())
        tasks = [task for task in due if now_s >= self._retry_at_s.get(task.settings.name, 0)]
        if self._answer:
            running = self._tasks[0]
            tasks.sort(key=lambda task: task.settings is not running.settings)
            if not tasks or (tasks[0].settings, tasks[0].inputs) != (running.settings, running.inputs):
                self.close()
                self._answer = None
            else:
                tasks[0] = replace(running, is_corrected=tasks[0].is_corrected)
        self._tasks = tasks

    def _start(self, task: Task) -> Future[Result]:
        try:
            pipe = subprocess.PIPE
            child = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__], stdin=pipe, stdout=pipe, stderr=pipe
            )
        except OSError as error:
            (failed := Future[Result]()).set_exception(error)
            return failed
        self._child = child
        return in_background(lambda: _answer_of(child, pickle.dumps(task.problem)))


def _answer_of(child: subprocess.Popen[bytes], question: bytes) -> Result:
    try:
        answer, complaints = child.communicate(question, _PATIENCE_S)
    except subprocess.TimeoutExpired:
        child.kill()
        child.communicate()
        raise TimeoutError("no answer in an hour") from None
    return answer_in(answer, complaints, child.returncode)


def _solve(problem: LimitStateConfig) -> Result:
    from spanwatch.engine.monitors.limit_states.solver import solve_problem

    try:
        return dict(solve_problem(problem, problem.method))
    except InputError as error:
        return {"method": problem.method, "notes": [f"It cannot be solved: {str(error).rstrip('.')}."]}


if __name__ == "__main__":
    with suppress(PermissionError):
        os.nice(10)
    print(json.dumps(_solve(pickle.load(sys.stdin.buffer)), allow_nan=False))
