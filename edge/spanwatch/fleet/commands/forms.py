"""From what is typed into a form to a command's fields."""

from werkzeug.datastructures import MultiDict

from spanwatch.base.errors import InputError

_TEXTS = "note", "date", "element", "detail"
_NUMBERS = "rating", "hours"
_TIMES = "from", "to", "at"
_FLAGS = "correct", "withdraw", "undo", "end"


def fields_of(form: MultiDict[str, str]) -> dict[str, object]:
    """The fields that a form gives. An empty box gives none, and its times are in UTC."""
    typed = {name: text for name, text in form.items() if text.strip()}
    fields: dict[str, object] = {name: typed[name] for name in _TEXTS if name in typed}
    fields |= {name: f"{typed[name]}Z" for name in _TIMES if name in typed}
    for name in (name for name in _NUMBERS if name in typed):
        try:
            fields[name] = float(typed[name])
        except ValueError:
            raise InputError(f"{name}: give a number, such as 2.5.") from None
    if (flag := typed.get("how")) in _FLAGS:
        fields[flag] = True
    if "end" in fields:
        fields.pop("hours", None)
    return fields | ({"channels": channels} if (channels := form.getlist("channels")) else {})
