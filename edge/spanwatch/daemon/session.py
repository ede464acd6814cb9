"""Keeping a second copy of the service away from the broker's session."""

import hashlib
import socket
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from spanwatch.base.errors import InputError
from spanwatch.config import Config


@contextmanager
def only_subscriber(config: Config) -> Iterator[None]:
    """Claim the station's session at its broker, since a second service would take half the frames."""
    host = config.broker.host.replace("localhost", "127.0.0.1")
    session = hashlib.sha256(f"{config.station.id}@{host}:{config.broker.tcp_port}".encode()).hexdigest()
    with socket.socket(socket.AF_UNIX) as claim:
        try:
            if sys.platform == "linux":
                claim.bind(f"\0spanwatch-{session}")  # an abstract name, which ends with its process
        except OSError:
            raise InputError(
                f"another spanwatch runs station {config.station.id!r} at {config.broker}. Stop it first."
            ) from None
        yield
