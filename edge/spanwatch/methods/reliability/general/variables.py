"""Random variables and fields as an engineer states them, and the checks that they make sense."""

import keyword
import math
import unicodedata
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, Literal, get_args

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.errors import InputError, suggestion
from spanwatch.methods.reliability.distributions import Tabulated

Distribution = Literal[
    "normal", "lognormal", "gumbel", "weibull", "uniform", "exponential", "gamma", "constant"
]
Decay = Literal["exponential", "gaussian", "sinc"]
Correlation = Sequence[Sequence[float | str]] | Floats | None

MOST_VALUES = 1000
"""The most values in one sample of all variables, counting each point of a field."""

_DISTRIBUTIONS = get_args(Distribution)
_POSITIVE = "lognormal", "weibull", "gamma"
_NUMBERS = float, int, np.floating, np.integer
_LARGEST = 1e100
_COVS = 1e-6, 10
_KEYS = "mean", "sd", "cov", "lower", "upper", "value"
_USUAL = [["mean", "sd"], ["mean", "cov"]]
_WAYS = {
    "constant": [["value"]],
    "uniform": [*_USUAL, ["lower", "upper"]],
    "exponential": [["mean"], *_USUAL],
}


@dataclass(frozen=True)
class RandomField:
    """Values at points along a member, correlated over `length_m`."""

    positions_m: Sequence[float]
    length_m: float
    correlation: Decay = "exponential"

    def __post_init__(self) -> None:
        if self.correlation not in get_args(Decay):
            raise InputError(f"unknown correlation. {suggestion(str(self.correlation), get_args(Decay))}")
        if not isinstance(self.length_m, _NUMBERS) or not self.length_m >= 0:
            raise InputError(f"length_m must be 0 or more, not {self.length_m!r}")
        positions_m = tuple(self.positions_m) if np.iterable(self.positions_m) else ()
        if not 1 <= len(positions_m) <= MOST_VALUES or not all(map(_is_number, positions_m)):
            raise InputError(f"positions_m must be 1 to {MOST_VALUES} numbers")
        object.__setattr__(self, "positions_m", positions_m)

    def matrix(self) -> Floats:
        """The correlation between its points (Gomes 2001, chapter 4)."""
        if not self.length_m:
            return np.eye(len(self.positions_m))
        r: Floats = np.abs(np.subtract.outer(self.positions_m, self.positions_m)) / max(self.length_m, 1e-50)
        if self.correlation == "sinc":
            return np.sinc(2.2 * r / math.pi)  # sin(2.2 r) / 2.2 r
        return np.exp(-r if self.correlation == "exponential" else -(r**2))


@dataclass(frozen=True)
class Variable:
    """A random variable or field.

    Its mean and scatter are those of the variable itself, also for a lognormal.
    """

    name: str
    dist: Distribution
    mean: float | None = None
    sd: float | None = None
    _: KW_ONLY
    cov: float | None = None
    lower: float | None = None
    upper: float | None = None
    value: float | None = None
    field: RandomField | None = None
    table: Tabulated | None = None
    """A distribution that has no formula. It takes the place of `dist`, and has the same moments."""

    def __post_init__(self) -> None:
        check_name(self.name)
        if self.dist not in _DISTRIBUTIONS:
            raise InputError(f"unknown dist. {suggestion(str(self.dist), _DISTRIBUTIONS)}")
        self._check_keys()
        mean, sd = self.moments
        if self.lower is not None and sd <= 0:
            raise InputError("upper must be above lower")
        if (self.cov or self.sd or 0) < 0:
            raise InputError("sd and cov cannot be negative")
        if self.cov is not None and mean == 0:
            raise InputError("with a mean of 0, give sd in place of cov")
        if mean <= 0 and (
            self.dist in _POSITIVE or (self.sd, self.cov, self.dist) == (None, None, "exponential")
        ):
            raise InputError(f"a {self.dist} variable is positive: give the mean of the variable itself")
        if self.dist in _POSITIVE and sd and not _COVS[0] <= sd / mean <= _COVS[1]:
            raise InputError(
                f"its cov is {sd / mean:.3g}, outside {_COVS[0]:g} to {_COVS[1]:g}. Write 15 % as 0.15"
            )

    def _check_keys(self) -> None:
        given = []
        for key in _KEYS:
            if (number := getattr(self, key)) is not None:
                if not _is_number(number):
                    raise InputError(f"{key} must be a number within ±{_LARGEST:g}")
                given.append(key)
        if given not in (ways := _WAYS.get(self.dist, _USUAL)):
            raise InputError(f"for dist {self.dist!r}, give {', or '.join(map(' and '.join, ways))}")

    @cached_property
    def moments(self) -> tuple[float, float]:
        """The mean and the standard deviation."""
        if self.lower is not None and self.upper is not None:
            return (self.lower + self.upper) / 2, (self.upper - self.lower) / math.sqrt(12)
        if self.mean is None:
            return float(self.value or 0), 0.0
        if self.cov is not None:
            return float(self.mean), float(self.cov * abs(self.mean))
        return float(self.mean), float(self.mean if self.sd is None else self.sd)

    @property
    def size(self) -> int:
        """The number of its values in one sample: the points of its field, or 1."""
        return len(self.field.positions_m) if self.field else 1


def check_name(name: str) -> str:
    """Return the name, or raise InputError if g could not use it."""
    if not isinstance(name, str) or not name.isidentifier() or keyword.iskeyword(name) or len(name) > 100:
        raise InputError(
            f"{str(name)[:40]!r} cannot be a name in g. Use letters, digits and _, begin with a letter, "
            "and avoid Python's words, such as lambda and yield"
        )
    return name


def check_names(names: Sequence[str], values: int) -> None:
    """Raise InputError if two variables share a name, or if they have too many values together."""
    if values > MOST_VALUES:
        raise InputError(
            f"there are {values} values, with each point of a field, and {MOST_VALUES} is the most. Use fewer"
        )
    read = [unicodedata.normalize("NFKC", name) for name in names]
    if len(set(read)) < len(read):
        name = max(read, key=read.count)
        raise InputError(f"{read.count(name)} variables are named {name!r}: rename one")


def correlation_matrix(names: Sequence[str], given: Correlation) -> Floats:
    """The checked correlation matrix, from a whole one in the variables' order or from named pairs."""
    if given is None:
        return np.eye(len(names))
    rows: list[list[Any]] = []
    for row in given if np.iterable(given) else [None]:
        if isinstance(row, str) or not np.iterable(row):
            raise InputError('correlation: give a matrix, or pairs such as [["A", "fy", 0.5]]')
        rows.append(list(row))
    by_name = not rows or (bool(rows[0]) and isinstance(rows[0][0], str))
    matrix = _from_pairs(names, rows) if by_name else _from_rows(names, rows)
    if np.vdot(matrix, matrix) <= len(names) + 1:  # too weak to take an eigenvalue from 1 to under 0
        return matrix
    if np.abs(matrix).max() > 1 + 1e-12:
        raise InputError("correlation: each must lie from -1 to 1")
    eigenvalues, vectors = np.linalg.eigh(matrix)
    if eigenvalues[0] < -1e-9:
        involved = [name for name, part in zip(names, vectors[:, 0], strict=True) if abs(part) > 0.02]
        raise InputError(
            f"correlation: those among {', '.join(involved[:10])} contradict one another (the matrix is not "
            "positive semi-definite). Weaken the strongest, or add the pairs that they imply"
        )
    return matrix


def _from_pairs(names: Sequence[str], rows: list[list[Any]]) -> Floats:
    matrix, seen = np.eye(len(names)), set()
    for row in rows:
        if len(row) != 3 or not _is_number(row[2]) or row[0] == row[1]:
            raise InputError('correlation: write each pair as two names and a number: ["A", "fy", 0.5]')
        for name in row[:2]:
            if name not in names:
                raise InputError(
                    f"correlation: no variable is named {name!r}. {suggestion(str(name), names)}"
                )
        i, j = names.index(row[0]), names.index(row[1])
        if (i, j) in seen or (j, i) in seen:
            raise InputError(f"correlation: {row[0]} and {row[1]} stand twice: remove one pair")
        seen.add((i, j))
        matrix[i, j] = matrix[j, i] = row[2]
    return matrix


def _from_rows(names: Sequence[str], rows: list[list[Any]]) -> Floats:
    n = len(names)
    if len(rows) != n or not all(len(row) == n and all(map(_is_number, row)) for row in rows):
        raise InputError(f"correlation: give {n} rows of {n} numbers, in the order of the variables")
    matrix = np.array(rows, float)
    if np.abs(matrix.diagonal() - 1).max() > 1e-9:
        raise InputError("correlation: the diagonal must be 1. Give correlations, not covariances")
    for i, j in np.argwhere(np.abs(matrix - matrix.T) > 1e-9):
        raise InputError(
            f"correlation: {names[i]} and {names[j]} have {matrix[i, j]:g} in one row and {matrix[j, i]:g} "
            "in the other. Make the matrix symmetric"
        )
    return matrix


def _is_number(value: Any) -> bool:
    if not isinstance(value, _NUMBERS) or isinstance(value, bool):
        return False
    return abs(float(value) if isinstance(value, np.generic) else value) <= _LARGEST
