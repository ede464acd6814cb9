"""Findings as data: each has a code, a subject and figures, from which its text is made.

A finding's effect on the verdict is declared with its wording. Programs read codes, and never text.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from string import Formatter
from typing import Literal, get_args

import numpy as np

from spanwatch.base.documents import NOT_IN_JSON
from spanwatch.base.times import duration
from spanwatch.engine.wording import SPACE, shown_percent

Figure = bool | int | float | str | list[str] | None
Figures = dict[str, Figure]
Weight = Literal["information", "caution", "doubt"]
"""A caution lowers the report's trust. A doubt makes the verdict `unknown` at best."""
Urgency = Literal["critical", "warning", "unknown", "plan", "ok"]
URGENCIES: tuple[Urgency, ...] = get_args(Urgency)
"""The most urgent comes first."""


@dataclass(frozen=True, slots=True)
class Message:
    """Something that the station says about one subject, such as the outcome of a command."""

    code: str
    subject: str
    figures: Figures
    text: str


@dataclass(frozen=True, slots=True)
class Note(Message):
    """A remark that goes with the status's figures."""

    weight: Weight

    def as_json(self) -> str:
        return self.text


@dataclass(frozen=True, slots=True)
class Reason(Message):
    """One reason for a verdict."""

    urgency: Urgency
    worded_for: Callable[[str], str] = field(metadata=NOT_IN_JSON, compare=False)
    """Makes the same text about other subjects."""
    covers: str | None = field(default=None, metadata=NOT_IN_JSON)
    """A kind of alert. An open one with the same subject would only say the same."""


class Wording:
    """A code and the template of its text. Calling it makes the message.

    The template's parts are format strings, which may name `subject` and any figure. A part is left out
    if one of its figures is None or False, and True prints as nothing. A list is joined with commas.
    The format `duration` takes seconds. `share`, and any format that ends in %, take a fraction.
    """

    def __init__(self, code: str, *parts: str) -> None:
        self.code = code
        self.parts = [list(Formatter().parse(part)) for part in parts]

    def __call__(self, subject: str, /, **figures: Figure) -> Message:
        return Message(self.code, subject, stored_figures(figures), self.text(subject, figures))

    def text(self, subject: str, figures: Mapping[str, Figure]) -> str:
        known, text = {"subject": subject, **_plain(figures)}, ""
        for part in self.parts:
            if not any(known[name] is None or known[name] is False for _, name, _, _ in part if name):
                for words, name, form, conversion in part:
                    text += words + (_formatted(known[name], form or "", conversion) if name else "")
        return text


class NoteWording(Wording):
    """The code, weight and text of a note."""

    def __init__(self, code: str, weight: Weight, *parts: str) -> None:
        super().__init__(code, *parts)
        self.weight = weight

    def __call__(self, subject: str, /, **figures: Figure) -> Note:
        return Note(self.code, subject, stored_figures(figures), self.text(subject, figures), self.weight)


class ReasonWording(Wording):
    """The code, urgency and text of a reason, and the kind of alert that it `covers`."""

    def __init__(self, code: str, urgency: Urgency, *parts: str, covers: str | None = None) -> None:
        super().__init__(code, *parts)
        self.urgency = urgency
        self.covers = covers

    def __call__(self, subject: str, /, **figures: Figure) -> Reason:
        text_of, stored = partial(self.text, figures=figures), stored_figures(figures)
        return Reason(self.code, subject, stored, text_of(subject), self.urgency, text_of, self.covers)


def stored_figures(figures: Mapping[str, Figure]) -> Figures:
    """The figures as JSON can hold them: Python's own numbers, and None for one that is not finite."""
    return {name: None if _is_infinite(one) else one for name, one in _plain(figures).items()}


def _plain(figures: Mapping[str, Figure]) -> Figures:
    return {name: one.item() if isinstance(one, np.generic) else one for name, one in figures.items()}


def _is_infinite(figure: Figure) -> bool:
    return isinstance(figure, float) and not math.isfinite(figure)


def _formatted(figure: Figure, form: str, conversion: str | None) -> str:
    if figure is True:
        return ""
    if isinstance(figure, Sequence):
        return repr(figure) if conversion else figure if isinstance(figure, str) else ", ".join(figure)
    assert figure is not None
    if form == "duration":
        return duration(figure)
    if form == "share":
        return shown_percent(figure).replace(SPACE, " ")
    return f"{100 * figure:{form[:-1]}} %" if form.endswith("%") else format(figure, form)
