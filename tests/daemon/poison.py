"""A fault to plant in a forked service."""

import signal

from spanwatch.engine.sources.strain.counting import CountingStage


def kill_at_666():
    """As the kernel does for memory, or a crash in native code."""
    feed = CountingStage.feed

    def feed_or_die(gauge, piece, **more):
        if 666 in piece.values:
            signal.raise_signal(signal.SIGKILL)
        feed(gauge, piece, **more)

    CountingStage.feed = feed_or_die
