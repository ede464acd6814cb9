"""The table `[[logger]]`: a logger that publishes in its own format."""

from itertools import zip_longest
from typing import Literal, Self

from pydantic import model_validator

from spanwatch.base.errors import InputError
from spanwatch.config.table import Table, Text


class Logger(Table):
    """Each of these tables describes a topic whose messages are [not frames](loggers.md)."""

    topic: Text
    """The logger publishes on this topic at `[broker]`. It may have the wildcards + and #."""
    format: Literal["csijson", "json", "number"]
    """A message is Campbell's table, a flat object with one reading for each key, or a bare number."""
    channel: Text | None = None
    """A bare number belongs to this channel. Without it, the topic's last level names the channel."""
    fields: dict[Text, Text] | None = None
    """This maps each field or key to its channel. Without it, a channel takes the field with the name of its
    `column`, or with its own."""
    time_key: Text | None = None
    """In the json format, this key holds the time. The default is "time", "timestamp" or "ts", or else the
    time of arrival."""

    @model_validator(mode="after")
    def _settings_agree(self) -> Self:
        *inner, last = self.topic.split("/")
        if any(set(level) & set("+#") for level in [*inner, "" if last == "#" else last] if level != "+"):
            raise InputError(
                "topic: + stands for a whole level, and # for all the last ones, as in site/+/data/#"
            )
        if self.topic.startswith("$"):
            raise InputError("topic: those with a $ are the broker's own. Give the logger's")
        if keys := self.given(
            *{"number": ("fields", "time_key"), "json": ("channel",)}.get(
                self.format, ("channel", "time_key")
            )
        ):
            raise InputError(f"{keys[0]} is not for the format {self.format!r}: remove it")
        return self

    def overlaps(self, other: str) -> bool:
        """Whether a message could match both this logger's topic and another topic or topic filter."""
        for one, theirs in zip_longest(self.topic.split("/"), other.split("/")):
            if "#" in (one, theirs):
                return True
            if one is None or theirs is None or (one != theirs and "+" not in (one, theirs)):
                return False
        return True
