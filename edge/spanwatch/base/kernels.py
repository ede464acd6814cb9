"""Compiling numeric loops with numba, and the two loops that several stages share."""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

import numba
import numpy as np

from spanwatch.base.arrays import Floats

_Function = TypeVar("_Function", bound=Callable[..., Any])
_compiled: dict[tuple[Any, ...], Any] = {}


def kernel(function: _Function, **options: bool) -> _Function:
    """Compile a function on first use, and keep the result on disk if there is a writable folder.

    A kernel cannot make arrays. In return it counts no references, a large part of a short call.
    """
    compiler = partial(numba.njit, function, error_model="numpy", **options, _nrt=False)
    try:
        return cast(_Function, compiler(cache=True))
    except RuntimeError:
        return cast(_Function, compiler())


def long_kernel(function: _Function) -> _Function:
    """A kernel that releases the GIL, so that other threads run meanwhile. That costs each call a little."""
    return kernel(function, nogil=True)


def inner_kernel(function: _Function) -> _Function:
    """A kernel that is inlined into the kernels that call it."""
    return kernel(function, forceinline=True)


def subroutine(function: _Function) -> _Function:
    """A kernel that only other kernels can call. It compiles in half the time."""
    return kernel(function, no_cpython_wrapper=True, no_cfunc_wrapper=True)


def compiled_for(function: _Function, *examples: Any) -> _Function:
    """A kernel's machine code for arguments of the same types as `examples`.

    Calling it skips numba's check of the types, so the caller must pass those types, and contiguous arrays.
    """
    key = function, *((type(one), getattr(one, "dtype", None), np.ndim(one)) for one in examples)
    if key not in _compiled:
        _compiled[key] = cast(Any, function).compile(tuple(map(numba.typeof, examples)))
    return cast(_Function, _compiled[key])


@kernel
def all_within(values: Floats, limit: float) -> bool:
    """Whether every value is a number within ±limit. It has no early exit, so that it vectorises."""
    outside = 0
    for i in range(len(values)):
        outside += not abs(values[i]) <= limit
    return outside == 0


@kernel
def extend_bounds(values: Floats, low: float, high: float) -> tuple[float, float]:
    """`low` and `high`, moved out far enough to hold all of `values`."""
    for i in range(len(values)):
        low, high = min(low, values[i]), max(high, values[i])
    return low, high


def start_without_blas() -> None:
    """Start numba without scipy's linear algebra, which it would load for nothing.

    Call this before any other kernel. Other code can still import `scipy.linalg` afterwards.
    """
    is_hidden = sys.modules.setdefault("scipy.linalg", None) is None  # type: ignore[arg-type]
    try:
        all_within(np.zeros(1), 1.0)
    finally:
        if is_hidden:
            del sys.modules["scipy.linalg"]
