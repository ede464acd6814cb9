"""Numeric loops as machine code: from the module that the install has built, or else from numba at first use.

A kernel cannot make arrays. In return it counts no references, a large part of a short call.
"""

import json
import zlib
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, Literal, TypeVar, cast

_Function = TypeVar("_Function", bound=Callable[..., Any])

PACKAGE = Path(__file__).parents[1]
BUILT_MODULE = "_built_kernels"
SOURCES_FILE = f"{BUILT_MODULE}.json"
"""Lies beside the built module, and has the checksum of each file that went into it."""


def checksum(source: str) -> int:
    """The checksum of a file, which is named by its path within the package."""
    return zlib.crc32((PACKAGE / source).read_bytes())


def symbol(function: Callable[..., Any]) -> str:
    """A kernel's name in the built module."""
    return f"{function.__module__}.{function.__name__}".replace(".", "__")


def _built_module() -> ModuleType | None:
    """The module of kernels, unless there is none for this Python or a source has been edited since."""
    try:
        sources = json.loads(Path(__file__).with_name(SOURCES_FILE).read_bytes())
        if all(checksum(source) == built_from for source, built_from in sources.items()):
            return import_module(f"{__package__}.{BUILT_MODULE}")
    except (OSError, ValueError, ImportError):
        pass
    return None


_built = _built_module()

Compiled = Literal["ahead_of_time", "at_first_use"]
COMPILED: Compiled = "ahead_of_time" if _built else "at_first_use"


def kernel(function: _Function) -> _Function:
    """Machine code that Python can call, with arguments by position. Its annotations give their types."""
    return cast(_Function, getattr(_built, symbol(function))) if _built else _at_first_use(function)


def long_kernel(function: _Function) -> _Function:
    """A kernel that releases the GIL, so that other threads run meanwhile. That costs each call a little."""
    return kernel(function) if _built else _at_first_use(function, nogil=True)


def subroutine(function: _Function) -> _Function:
    """Machine code that only kernels can call."""
    return function if _built else _at_first_use(function, no_cpython_wrapper=True)


def inner_kernel(function: _Function) -> _Function:
    """A subroutine that is inlined into its callers."""
    return function if _built else _at_first_use(function, no_cpython_wrapper=True, forceinline=True)


def _at_first_use(function: _Function, **options: bool) -> _Function:
    """Have numba compile a function when it is called, and keep the result if there is a writable folder."""
    import numba

    compiler = partial(
        numba.njit, function, error_model="numpy", no_cfunc_wrapper=True, _nrt=False, **options
    )
    try:
        return cast(_Function, compiler(cache=True))
    except RuntimeError:
        return cast(_Function, compiler())
