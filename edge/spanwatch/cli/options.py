"""The options and the output that all commands share."""

import json
import math
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from spanwatch.base import documents
from spanwatch.base.names import escaped

_Result = TypeVar("_Result")

PATH = click.Path(path_type=Path)
config_argument = click.argument("config_path", metavar="CONFIG", type=PATH)
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")


class Between(click.FloatRange):
    """An option's number within limits. Unlike click's own range, it refuses NaN."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if math.isnan(number := super().convert(value, param, ctx)):
            self.fail(f"{value!r} is not a number.", param, ctx)
        return number


def show(result: _Result, as_json: bool, for_people: Callable[[_Result], str]) -> None:
    """Print a command's result, as one JSON document or laid out for people."""
    if as_json:
        show_json(result)
    else:
        click.echo(escaped(for_people(result), keep="\n"))


def show_json(result: object) -> None:
    click.echo(escaped(json.dumps(documents.as_json(result), indent=2, allow_nan=False), keep="\n"))
