"""From independent standard normals u to the variables: x = F⁻¹(Φ(z)), with z = C u (Nataf)."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import combinations_with_replacement

import numpy as np
from numpy.polynomial import hermite_e, polynomial
from scipy import special

from spanwatch.base.arrays import Floats
from spanwatch.base.errors import InputError
from spanwatch.methods.reliability.distributions import Tabulated, log_moments, weibull_power
from spanwatch.methods.reliability.general.variables import Variable

Marginal = Callable[[Floats], Floats]

_TERMS = 40
_NODES, _WEIGHTS = hermite_e.hermegauss(96)
_HERMITE = hermite_e.hermevander(_NODES, _TERMS) / np.sqrt(special.factorial(np.arange(_TERMS + 1)))
_GRID = np.linspace(-1, 1, 1001)
_POWERS = polynomial.polyvander(_GRID, _TERMS)
_NEARLY_FULL = 0.9
_LARGEST_ADJUSTMENT = 0.02
_ROUNDING, _TINY = 1e-15, 1e-300


class Nataf:
    """The transformation from independent standard normals to these variables, with their correlation."""

    def __init__(self, variables: Sequence[Variable], correlation: Floats | None) -> None:
        self.variables = variables
        self.notes: list[str] = []
        self._random: list[Variable] = []
        self._rows: list[slice] = []
        self._readers: list[tuple[str, slice | int, Marginal | None]] = []
        self._constants: list[Variable] = []
        lines: list[tuple[float, float]] = []  # the normals are all worked out in one step
        is_gaussian = True
        for one in variables:
            if not one.moments[1]:
                self._constants.append(one)
                continue
            start, is_normal = len(lines), one.dist == "normal"
            lines += [one.moments if is_normal else (0.0, 1.0)] * one.size
            is_gaussian = is_gaussian and is_normal and not one.field
            self._random.append(one)
            self._rows.append(rows := slice(start, len(lines)))
            self._readers.append(
                (one.name, rows if one.field else start, None if is_normal else marginal(one))
            )
        columns = np.array(lines or np.empty((0, 2)))
        self._shifts, self._scales = columns[:, :1], columns[:, 1:]
        self._factor: Floats | None = None
        self.dimensions = len(lines)
        if lines and (correlation is not None or len(lines) > len(self._random)):
            among = np.eye(len(variables)) if correlation is None else correlation
            if self._constants:
                is_random = [one.moments[1] > 0 for one in variables]
                among = among[is_random][:, is_random]
            self._factor, self._spreads = _root(among if is_gaussian else self._gaussian(among.tolist()))
            self._scales = self._scales * self._factor
            self.dimensions = self._factor.shape[1]

    def values(self, u: Floats) -> dict[str, Floats]:
        """Each variable's values, where each row of u is a sample.

        A variable has the shape (samples), and a field (points, samples).
        """
        z = np.multiply(self._scales, u.T, order="C") if self._factor is None else self._scales.dot(u.T)
        z += self._shifts
        values = {}
        for name, rows, to_x in self._readers:
            values[name] = to_x(z[rows]) if to_x else z[rows]
        for variable in self._constants:
            shape = (variable.size, len(u)) if variable.field else (len(u),)
            values[variable.name] = np.full(shape, variable.moments[0])
        return values

    def importance(self, alpha: Floats) -> dict[str, float]:
        """Each variable's share of the variance at a design point. They add up to 1.

        They are α² on the independent axes that lie nearest to the variables' own.

        Unlike those of a Cholesky factor, they do not depend on the order of the variables.
        """
        if self._factor is not None:
            alpha = self._factor.dot(alpha / self._spreads)
        squares = (alpha * alpha).tolist()
        total = sum(squares)
        return {one.name: sum(squares[self._rows[i]]) / total for i, one in enumerate(self._random)}

    @cached_property
    def _series(self) -> dict[str, Floats]:
        return {variable.name: _hermite_series(variable) for variable in self._random}

    def _gaussian(self, correlation: list[list[float]]) -> Floats:
        """The correlation of z."""
        gaussian = np.eye(self.dimensions)
        for i, j in combinations_with_replacement(range(len(self._random)), 2):
            if correlation[i][j] and (i != j or self._random[i].field):
                a, b = self._rows[i], self._rows[j]
                gaussian[b, a] = gaussian[a, b] = self._between(
                    self._random[i], self._random[j], correlation[i][j]
                )
        return gaussian

    def _between(self, a: Variable, b: Variable, rho: float) -> Floats:
        """The correlation of two variables' z, point by point, that correlates the variables by `rho`."""
        pair = f"correlation: {a.name} and {b.name}"
        if a.field != b.field:
            raise InputError(f"{pair} can be correlated only if both are fields of one length and kind")
        wanted = rho * a.field.matrix() if a.field else np.array([[rho]])
        if a.dist == b.dist == "normal":
            return wanted
        series = self._series[a.name] * self._series[b.name]
        least, most = _POWERS[[0, -1]].dot(series)
        reach = most if rho > 0 else -least
        if abs(rho) == 1 and _NEARLY_FULL <= reach < 1 - 1e-6:
            self.notes.append(
                f"{a.name} and {b.name} are taken as fully dependent. With their distributions, that is a "
                f"correlation of {rho * reach:.4f}."
            )
            wanted *= reach
        if wanted.min() < least - 1e-6 or wanted.max() > most + 1e-6:
            raise InputError(
                f"{pair} can only be correlated from {least:.4f} to {most:.4f}, with their distributions. "
                "Give a value in that range"
            )
        return _inverse(series, wanted)


def marginal(variable: Variable) -> Marginal:
    """The function x = F⁻¹(Φ(z)) of one variable. Each tail is worked from its own side, to keep its digits.

    Rounding never puts a value on its bound, where a g that cannot fail would be 0.
    """
    if variable.table:
        return _from_table(variable.table)
    mean, sd = variable.moments
    match variable.dist:
        case "lognormal":
            _, zeta = log_moments(sd / mean)
            return lambda z: mean * np.exp(zeta * z - zeta**2 / 2)
        case "gumbel":
            scale = sd * math.sqrt(6) / math.pi
            return lambda z: mean - scale * (np.euler_gamma + _log_exponential(-z))
        case "weibull":
            power = weibull_power(sd / mean)
            scale = mean / math.gamma(1 + power)
            return lambda z: scale * np.exp(power * _log_exponential(z)) + _TINY
        case "uniform":
            reach = max(sd * math.sqrt(3) - _ROUNDING * (abs(mean) + 2 * sd), sd)
            return lambda z: mean + reach * special.erf(z / math.sqrt(2))
        case "exponential":
            start = mean - sd + (_TINY if mean == sd else _ROUNDING * (abs(mean) + sd))
            return lambda z: start - sd * special.log_ndtr(-z)
        case "gamma":
            return lambda z: sd**2 / mean * _standard_gamma((mean / sd) ** 2, z) + _TINY
    return lambda z: mean + sd * z


def _from_table(table: Tabulated) -> Marginal:
    """The monotone cubic of Fritsch and Carlson through the table. It has no corners to stall a search."""
    from scipy.interpolate import PchipInterpolator  # slow to load, and seldom needed

    z = np.maximum.accumulate(-special.ndtri(table.exceedance.clip(_TINY, 1 - _ROUNDING)))
    z += 1e-9 * np.arange(len(z))  # values that never occur share one z
    cubic = PchipInterpolator(z, table.values)
    return lambda given: cubic(given.clip(z[0], z[-1]))


def _log_exponential(z: Floats) -> Floats:
    """ln(−ln Φ(−z)), which is ln Φ(z) far in the lower tail."""
    tail = z < -30
    logarithm: Floats = special.log_ndtr(np.where(tail, z, -z))
    return np.where(tail, logarithm, np.log(-logarithm))


def _standard_gamma(shape: float, z: Floats) -> Floats:
    x, upper, tail = np.empty(z.shape), z > 0, special.ndtr(-np.abs(z))
    x[upper] = special.gammainccinv(shape, tail[upper])
    x[~upper] = special.gammaincinv(shape, tail[~upper])
    return x


def _hermite_series(variable: Variable) -> Floats:
    """A variable's standardised Hermite coefficients.

    Two variables correlate by Σ aₖ bₖ rᵏ if their z do by r (Mehler's formula).
    """
    series: Floats = (marginal(variable)(_NODES) - variable.moments[0]) * _WEIGHTS @ _HERMITE
    series[0] = 0
    return series / np.linalg.norm(series)


def _inverse(series: Floats, wanted: Floats) -> Floats:
    """The correlations of z that give these: from a table, and then one step of Newton's method."""
    table = np.maximum.accumulate(_POWERS.dot(series))
    found = np.interp(wanted, table, _GRID)
    slopes = np.interp(found, _GRID, np.gradient(table, _GRID[1] - _GRID[0])).clip(1e-3)
    return np.clip(found - (polynomial.polyval(found, series) - wanted) / slopes, -1, 1)  # type: ignore[no-any-return]


def _root(gaussian: Floats) -> tuple[Floats, Floats]:
    """A factor C of the correlation, and its columns' lengths.

    It comes from the eigenpairs, and so also serves at full correlation.
    """
    eigenvalues, vectors = np.linalg.eigh(gaussian)
    dropped = int(eigenvalues.searchsorted(1e-8))
    spreads = np.sqrt(eigenvalues[dropped:])
    root = vectors[:, dropped:] * spreads
    if dropped:  # a smooth non-Gaussian field even asks for slightly negative ones
        root /= np.linalg.norm(root, axis=1, keepdims=True)
        if np.abs(root @ root.T - gaussian).max() > _LARGEST_ADJUSTMENT:
            raise InputError(
                "correlation: these distributions cannot have all of these correlations at once. Weaken "
                'the strongest, or give a field the "exponential" correlation'
            )
        spreads = np.linalg.norm(root, axis=0)
    return root, spreads
