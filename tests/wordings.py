"""Every code that the station has, found where it is declared."""

import importlib
import pkgutil
from functools import cache

import spanwatch
from spanwatch.engine.alerts import AlertKind
from spanwatch.engine.findings import Wording


@cache
def modules():
    packages = [importlib.import_module(f"spanwatch.{name}") for name in ("engine", "station", "daemon")]
    found = (module for one in packages for module in pkgutil.walk_packages(one.__path__, f"{one.__name__}."))
    return [
        importlib.import_module(module.name) for module in found if module.name.startswith(spanwatch.__name__)
    ]


def within(value):
    """The wordings that a module's constant is or holds."""
    if isinstance(value, dict):
        return [wording for item in value.values() for wording in within(item)]
    if isinstance(value, AlertKind):
        return within(value.doubt)
    return [value] if isinstance(value, Wording) else []


@cache
def wordings():
    constants = (value for module in modules() for name, value in vars(module).items() if name.isupper())
    return list(dict.fromkeys(wording for value in constants for wording in within(value)))


def figures_of(wording):
    """The names that its template needs, apart from the subject."""
    return list(
        dict.fromkeys(
            name for part in wording.parts for _, name, _, _ in part if name not in (None, "subject")
        )
    )
