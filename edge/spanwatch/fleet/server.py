"""An HTTP server on threads of its own."""

import logging
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import Thread
from typing import Any

from flask import Flask
from waitress import wasyncore
from waitress.server import create_server

from spanwatch.base.errors import InputError
from spanwatch.fleet.config import Web


@contextmanager
def serving(app: Flask, settings: Web) -> Iterator[str]:
    """Serve the app while the context lasts, and give the page's address."""
    host = "127.0.0.1" if settings.host.lower() == "localhost" else settings.host
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, settings.port), family=family)
    except (OSError, UnicodeError, TypeError) as error:
        reason = str(getattr(error, "strerror", None) or error).partition(" (")[0]
        raise InputError(
            f"[web]: cannot listen on {host}:{settings.port} ({reason}). Choose another port or host."
        ) from None
    for name in app.jinja_env.list_templates():  # or the first visitor would wait for their compiling
        app.jinja_env.get_template(name)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # it warns of every request that waits
    connections: dict[Any, Any] = {}
    server: Any = create_server(
        app, connections, sockets=[listener], ident="spanwatch", max_request_body_size=2**16
    )
    thread = Thread(target=server.run, daemon=True)
    thread.start()
    try:
        yield f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/"
    finally:
        server.task_dispatcher.shutdown(timeout=2)
        with suppress(OSError):  # a loop that is awake may have closed the trigger before it is pulled
            server.trigger.pull_trigger(lambda: wasyncore.close_all(connections))
        thread.join(timeout=2)
