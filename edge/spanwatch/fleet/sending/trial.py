"""The test alert. It goes straight to each receiver, and needs neither the database nor the broker."""

from functools import partial
from typing import TypedDict

from spanwatch.base.background import in_background
from spanwatch.base.errors import InputError
from spanwatch.fleet.config import FleetConfig
from spanwatch.fleet.sending.delivery import DeliveryError
from spanwatch.fleet.sending.notice import TEST, post_of_fleet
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
    text = f"This is a test of the receiver {recipient.name}. No bridge has raised it."
    post = post_of_fleet(TEST, "raised", "critical" if recipient.only_critical else "warning", text)
    post["open"] = False
    try:
        recipient.sender.send([post])
    except DeliveryError as error:
        return {"name": recipient.name, "delivered": False, "problem": str(error)}
    return {"name": recipient.name, "delivered": True, "problem": None}
