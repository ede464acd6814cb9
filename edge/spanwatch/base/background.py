"""Threads for work that may take seconds, while counting goes on."""

import ctypes
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from threading import Thread
from typing import TypeVar

_Result = TypeVar("_Result")
_M_ARENA_MAX = -8


def read_ahead(items: Iterator[_Result]) -> Iterator[_Result]:
    """Yield the items, making the next one in a thread while the caller uses the last. None ends them."""
    with ThreadPoolExecutor(1) as pool:
        coming = pool.submit(next, items, None)
        while (ready := coming.result()) is not None:
            coming = pool.submit(next, items, None)
            yield ready


def share_one_heap() -> None:
    """Have later threads reuse the memory that others have freed. glibc would give each a heap of its own."""
    if set_option := getattr(ctypes.CDLL(None), "mallopt", None):
        set_option(_M_ARENA_MAX, 1)


def in_background(work: Callable[[], _Result]) -> Future[_Result]:
    """Start `work` in a thread that, unlike an executor's, does not hold up the end of the process."""
    future = Future[_Result]()

    def run() -> None:
        try:
            future.set_result(work())
        except Exception as error:
            future.set_exception(error)

    Thread(target=run, daemon=True).start()
    return future
