"""`spanwatch record`: save what the station's sensors publish. It may run beside the service."""

import logging
import math
import signal
import time
from contextlib import closing
from pathlib import Path

from spanwatch.errors import InputError
from spanwatch.logs.recording import FIRST_LINE, Heard
from spanwatch.mqtt.inbound import Inbound
from spanwatch.mqtt.link import wait_for
from spanwatch.station.config import Config
from spanwatch.station.status import Document

_PATIENCE_S = 15.0

_log = logging.getLogger(__name__)


def record(config: Config, path: Path, seconds: float | None) -> Document:
    """Until the time is up, or SIGINT or SIGTERM."""
    inbound, signals = Inbound(config, only_listens=True), []
    try:
        file = path.open("xb")
    except OSError as error:
        raise InputError(f"{path}: cannot be made ({error.strerror}). Name a new file.") from None
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda number, _: signals.append(number))
    messages = outages = 0
    with file, closing(inbound.link):
        file.write(FIRST_LINE)
        began_s, end_s, was_subscribed = None, time.monotonic() + _PATIENCE_S, False
        while not signals and time.monotonic() < end_s:
            wait_for([inbound.link], 0.02 if inbound.link.is_connecting else 0.2)
            heard = [
                Heard(time.time_ns(), one.topic, one.payload, one.is_retained) for one in inbound.receive()
            ]
            messages += len(heard)
            if inbound.is_subscribed and began_s is None:
                began_s = time.monotonic()
                end_s = began_s + (seconds or math.inf)
                _log.info("Recording into %s. Ctrl-C ends it.", path)
            if was_subscribed and not inbound.is_subscribed:
                outages += 1
                heard.append(Heard(time.time_ns(), "", b""))
            was_subscribed = inbound.is_subscribed
            file.writelines(one.as_line() for one in heard)
            file.flush()
            inbound.acknowledge()
    if began_s is None:
        path.unlink()
        raise ConnectionError(f"the broker at {config.broker} did not let the recorder subscribe.")
    return {
        "file": str(path),
        "messages": messages,
        "seconds": time.monotonic() - began_s,
        "outages": outages,
    }
