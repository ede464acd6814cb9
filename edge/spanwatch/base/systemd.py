"""Telling systemd how a service is doing."""

import os
import socket
from contextlib import suppress


def notify(message: str) -> None:
    """Tell systemd, if it listens (sd_notify). A full socket must not hold up counting."""
    if address := os.environ.get("NOTIFY_SOCKET"):
        with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as connection:
            name = f"\0{address[1:]}" if address.startswith("@") else address
            connection.sendto(message.encode(), socket.MSG_DONTWAIT, name)
