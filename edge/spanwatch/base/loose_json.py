"""JSON as small devices write it, which may have a bare word such as nan in place of a number."""

import re
from typing import Any

from pydantic_core import from_json

BYTE_ORDER_MARK = b"\xef\xbb\xbf"
_STRING_OR_BAD_VALUE = re.compile(
    r"""(?asx) "(?:[^"\\]++|\\.)*+"?
    | (?<=[\[,:]) \s*+
      (?! (?:null|true|false|-?Infinity|-?(?:0|[1-9]\d*+)(?:\.\d++)?(?:[eE][-+]?\d++)?) \s*+ [,\]}] )
      (?: [^\s,:"\[\]{}]++ (?=\s*+[,\]}]) | (?=,) )"""
)


def parse_loosely(payload: bytes) -> Any:
    """The document, with NaN for each value that is not JSON, such as -inf or 1.#QNAN. Raises ValueError."""
    payload = payload.removeprefix(BYTE_ORDER_MARK)
    try:
        return from_json(payload)
    except ValueError:
        text = payload.decode(errors="replace")
    return from_json(_STRING_OR_BAD_VALUE.sub(lambda found: found[0] if found[0][:1] == '"' else "NaN", text))
