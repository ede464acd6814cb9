"""The service among other processes: its supervisor, and a second copy of itself."""

import hashlib
import os
import socket
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from spanwatch.errors import InputError
from spanwatch.station.config import Config


def notify(message: str) -> None:
    """Tell systemd, if it listens (sd_notify). A full socket must not hold up counting."""
    if address := os.environ.get("NOTIFY_SOCKET"):
        with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as connection:
            name = f"\0{address[1:]}" if address.startswith("@") else address
            connection.sendto(message.encode(), socket.MSG_DONTWAIT, name)


@contextmanager
def only_subscriber(config: Config) -> Iterator[None]:
    """A second service with another database would share the broker's session, and take half the frames."""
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
