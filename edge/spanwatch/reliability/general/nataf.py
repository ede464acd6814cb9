"""From independent standard normals u to the variables: x = F⁻¹(Φ(z)), with z = C u (Nataf)."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import accumulate, combinations_with_replacement, pairwise

import numpy as np
from numpy.polynomial import hermite_e, polynomial
from scipy import special

from spanwatch.errors import InputError
from spanwatch.numeric import Floats
from spanwatch.reliability.general.variables import Variable

Marginal = Callable[[Floats], Floats]

_TERMS = 40
_NODES, _WEIGHTS = hermite_e.hermegauss(96)
_HERMITE = hermite_e.hermevander(_NODES, _TERMS) / np.sqrt(special.factorial(np.arange(_TERMS + 1)))
_GRID = np.linspace(-1, 1, 1001)
_POWERS = polynomial.polyvander(_GRID, _TERMS)
_NEARLY_FULL = 0.9
_MOST_MENDED = 0.02


class Nataf:
    def __init__(self, variables: Sequence[Variable], correlation: Floats | None) -> None:
        self.variables = variables
        self.notes: list[str] = []
        random = [i for i, variable in enumerate(variables) if variable.moments[1]]
        self._random = [variables[i] for i in random]
        self._constants = [variable for variable in variables if not variable.moments[1]]
        ends = [0, *accumulate(variable.size for variable in self._random)]
        self._rows = [slice(start, end) for start, end in pairwise(ends)]
        # The normals are all worked out in one step.
        lines = [
            one.moments if one.dist == "normal" else (0, 1) for one in self._random for _ in range(one.size)
        ]
        self._shifts, self._scales = np.array(lines, float).reshape(-1, 2, 1).transpose(1, 0, 2)
        self._readers = [
            (one.name, rows if one.field else rows.start, None if one.dist == "normal" else marginal(one))
            for one, rows in zip(self._random, self._rows, strict=True)
        ]
        self._factor: Floats | None = None
        self.dimensions = ends[-1]
        if random and (correlation is not None or any(variable.field for variable in self._random)):
            among = (
                np.eye(len(random)) if correlation is None else correlation.take(random, 0).take(random, 1)
            )
            self._factor = _root(self._gaussian(among.tolist()))
            self.dimensions = self._factor.shape[1]

    def values(self, u: Floats) -> dict[str, Floats]:
        """For a row of u a sample. A variable has the shape (samples), and a field (points, samples)."""
        z = np.multiply(u.T if self._factor is None else self._factor.dot(u.T), self._scales, order="C")
        z += self._shifts
        values = {}
        for name, rows, to_x in self._readers:
            values[name] = to_x(z[rows]) if to_x else z[rows]
        for variable in self._constants:
            shape = (variable.size, len(u)) if variable.field else (len(u),)
            values[variable.name] = np.full(shape, variable.moments[0])
        return values

    def importance(self, alpha: Floats) -> dict[str, float]:
        """Shares that add up to 1: α² on the independent axes that lie nearest to the variables' own.

        Unlike those of a Cholesky factor, they do not depend on the order of the variables.
        """
        if self._factor is not None:
            alpha = self._factor.dot(alpha / np.sqrt(np.square(self._factor).sum(axis=0)))
        shares = (alpha * alpha / alpha.dot(alpha)).tolist()
        return {one.name: sum(shares[rows]) for one, rows in zip(self._random, self._rows, strict=True)}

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
        """The correlation of their z, point by point."""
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
    """F⁻¹(Φ(z)). Each tail is worked from its own side, so that it keeps its digits."""
    mean, sd = variable.moments
    match variable.dist:
        case "lognormal":
            zeta = math.sqrt(math.log1p((sd / mean) ** 2))
            return lambda z: mean * np.exp(zeta * z - zeta**2 / 2)
        case "gumbel":
            scale = sd * math.sqrt(6) / math.pi
            return lambda z: mean - scale * (np.euler_gamma + _log_exponential(-z))
        case "weibull":
            power = _weibull_power(sd / mean)
            scale = mean / math.gamma(1 + power)
            return lambda z: scale * np.exp(power * _log_exponential(z))
        case "uniform":
            return lambda z: mean + sd * math.sqrt(3) * special.erf(z / math.sqrt(2))
        case "exponential":
            return lambda z: mean - sd - sd * special.log_ndtr(-z)
        case "gamma":
            return lambda z: sd**2 / mean * _standard_gamma((mean / sd) ** 2, z)
    return lambda z: mean + sd * z


def _log_exponential(z: Floats) -> Floats:
    """ln(−ln Φ(−z)), which is ln Φ(z) far in the lower tail."""
    tail = z < -30
    logarithm: Floats = special.log_ndtr(np.where(tail, z, -z))
    return np.where(tail, logarithm, np.log(-logarithm))


def _weibull_power(cov: float) -> float:
    """1 / shape."""
    low, high = 0.0, 10.0
    for _ in range(60):
        power = (low + high) / 2
        too_wide = math.lgamma(1 + 2 * power) - 2 * math.lgamma(1 + power) > math.log1p(cov**2)
        low, high = (low, power) if too_wide else (power, high)
    return power


def _standard_gamma(shape: float, z: Floats) -> Floats:
    x, upper, tail = np.empty(z.shape), z > 0, special.ndtr(-np.abs(z))
    x[upper] = special.gammainccinv(shape, tail[upper])
    x[~upper] = special.gammaincinv(shape, tail[~upper])
    return x


def _hermite_series(variable: Variable) -> Floats:
    """Standardised. Two variables correlate by Σ aₖ bₖ rᵏ if their z do by r (Mehler's formula)."""
    series: Floats = (marginal(variable)(_NODES) - variable.moments[0]) * _WEIGHTS @ _HERMITE
    series[0] = 0
    return series / np.linalg.norm(series)


def _inverse(series: Floats, wanted: Floats) -> Floats:
    """The correlations of z that give these: from a table, and then one step of Newton's method."""
    table = np.maximum.accumulate(_POWERS.dot(series))
    found = np.interp(wanted, table, _GRID)
    slopes = np.interp(found, _GRID, np.gradient(table, _GRID[1] - _GRID[0])).clip(1e-3)
    return np.clip(found - (polynomial.polyval(found, series) - wanted) / slopes, -1, 1)  # type: ignore[no-any-return]


def _root(gaussian: Floats) -> Floats:
    """C from the eigenpairs, which also serves at full correlation."""
    eigenvalues, vectors = np.linalg.eigh(gaussian)
    dropped = int(eigenvalues.searchsorted(1e-8))
    root: Floats = vectors[:, dropped:] * np.sqrt(eigenvalues[dropped:])
    if dropped:  # a smooth non-Gaussian field even asks for slightly negative ones
        root /= np.linalg.norm(root, axis=1, keepdims=True)
        if np.abs(root @ root.T - gaussian).max() > _MOST_MENDED:
            raise InputError(
                "correlation: these distributions cannot have all of these correlations at once. Weaken "
                'the strongest, or give a field the "exponential" correlation'
            )
    return root
