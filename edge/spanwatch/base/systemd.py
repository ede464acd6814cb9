"""Telling systemd how a service is doing."""

import os
import socket
from contextlib import suppress


def notify(message: str) -> None:
    """Send systemd a status message, if it listens (sd_notify). It never blocks, even on a full socket."""
    if address := os.environ.get("NOTIFY_SOCKET"):
        with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as connection:
            name = f"\0{address[1:]}" if address.startswith("@") else address
            connection.sendto(message.encode(), socket.MSG_DONTWAIT, name)
