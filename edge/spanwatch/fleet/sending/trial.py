"""The test alert. It goes straight to each receiver, and needs neither the database nor the broker."""

import time
from functools import partial
from typing import TypedDict

from spanwatch.base.background import in_background
from spanwatch.base.errors import InputError
from spanwatch.base.times import iso
from spanwatch.fleet.config import FleetConfig
from spanwatch.fleet.documents import WebhookPost
from spanwatch.fleet.sending.delivery import DeliveryError
from spanwatch.fleet.sending.notice import TEST
from spanwatch.fleet.sending.receivers import Recipient, recipients_of


class Result(TypedDict):
    name: str
    delivered: bool
    problem: str | None


class Trial(TypedDict):
    receivers: list[Result]


def send_test_alert(config: FleetConfig) -> Trial:
    if not (recipients := recipients_of(config, None)):
        raise InputError("the fleet has no receiver. Add a [[receiver]] with a name and a url.")
    running = [in_background(partial(_try, recipient)) for recipient in recipients]
    return {"receivers": [result.result() for result in running]}


def _try(recipient: Recipient) -> Result:
    now = iso(time.time_ns())
    post: WebhookPost = {
        "id": f"spanwatch/{TEST}/raised/{now}",
        "station": "spanwatch",
        "epoch": None,
        "seq": None,
        "value": None,
        "limit": None,
        "time": now,
        "kind": TEST,
        "action": "raised",
        "subject": "spanwatch",
        "severity": "critical" if recipient.only_critical else "warning",
        "text": f"This is a test of the receiver {recipient.name}. No bridge has raised it.",
        "open": False,
    }
    try:
        recipient.sender.send([post])
    except DeliveryError as error:
        return {"name": recipient.name, "delivered": False, "problem": str(error)}
    return {"name": recipient.name, "delivered": True, "problem": None}
