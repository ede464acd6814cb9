"""The demo's broker. It never delivers a message again, so it is no broker for a real station."""

import asyncio
import logging
import socket
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from threading import Event, Thread

from spanwatch.base.errors import missing_extra

LOOPBACK = "127.0.0.1"


def free_port() -> int:
    with socket.create_server((LOOPBACK, 0)) as probe:
        return int(probe.getsockname()[1])


@contextmanager
def embedded_broker() -> Iterator[int]:
    """Run amqtt on loopback, and yield its port."""
    try:
        from amqtt.broker import Broker
    except ImportError:
        raise missing_extra("demo", "the demo needs its broker") from None
    for name in ("amqtt", "asyncio", "transitions"):  # amqtt logs a traceback when it is asked for MQTT 5
        logging.getLogger(name).setLevel(logging.CRITICAL)
    port, started, stopping = free_port(), Future[None](), Event()
    settings = {
        "listeners": {"default": {"type": "tcp", "bind": f"{LOOPBACK}:{port}"}},
        "plugins": {"amqtt.plugins.authentication.AnonymousAuthPlugin": {"allow_anonymous": True}},
    }

    async def serve() -> None:
        try:
            broker = Broker(settings)
            await broker.start()
        except Exception as error:
            started.set_exception(error)
            return
        started.set_result(None)
        await asyncio.to_thread(stopping.wait)
        await broker.shutdown()

    thread = Thread(target=lambda: asyncio.run(serve()), daemon=True)
    thread.start()
    try:
        started.result(timeout=30)
        yield port
    finally:
        stopping.set()
        thread.join(timeout=5)
