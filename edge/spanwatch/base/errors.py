"""The errors that users are meant to see."""

import difflib
from collections.abc import Iterable, Mapping
from typing import TypeVar

_Named = TypeVar("_Named")


class InputError(ValueError):
    """Bad input or configuration. Each argument is a line that names a place and its cure."""

    def __str__(self) -> str:
        return "\n".join(map(str, self.args))


class DamageError(Exception):
    """What was stored cannot be read back."""


class UnavailableError(Exception):
    """onnxruntime does not work on this machine. Neither the model nor the bridge is at fault."""


def missing_extra(extra: str, need: str) -> InputError:
    """The error that says how to install an optional extra. `need` says what needs it."""
    return InputError(f"{need}. In the checkout, run: pip install '.[{extra}]'")


def nearest_choice(word: str, choices: Iterable[str]) -> str | None:
    """The choice that `word` may be a slip for, if any."""
    known = {choice.casefold(): choice for choice in choices}
    word = word.casefold()[:100]
    near = difflib.get_close_matches(word, known, n=1) or [key for key in known if key.startswith(f"{word}_")]
    return known[near[0]] if near else None


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the choice nearest to `word`, or lists the choices if none is near."""
    names = list({choice.casefold(): choice for choice in choices}.values())
    if (nearest := nearest_choice(word, names)) is not None:
        return f"Did you mean {nearest!r}?"
    return f"Choose from: {', '.join(names[:30]) or '(none)'}{', ...' if len(names) > 30 else ''}."


def named(known: Mapping[str, _Named], name: str, kind: str) -> _Named:
    """The thing of this name. Raises InputError, with a suggestion, if there is none."""
    if name not in known:
        raise InputError(f"there is no {kind} {name!r}. {suggestion(name, known)}")
    return known[name]
