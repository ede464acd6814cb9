"""The density of importance sampling: round normals over every region that has been seen to fail."""

from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats

_COUNTS = 1, 3, 8, 20, 50, 120
_WIDE_SHARE = 0.1


class Mixture(NamedTuple):
    """A mixture of normal densities, each with the same variance in every direction."""

    shares: Floats
    centres: Floats
    variances: Floats

    def draw(self, rng: np.random.Generator, count: int) -> Floats:
        parts = rng.choice(len(self.shares), count, p=self.shares)
        noise = rng.standard_normal((count, self.centres.shape[1]))
        return self.centres[parts] + np.sqrt(self.variances)[parts, None] * noise

    def log_weights(self, u: Floats) -> Floats:
        """The logarithm of each sample's importance weight: the standard normal density over this one."""
        terms = _squared_distances(u, self.centres) / (-2 * self.variances)
        terms += np.log(self.shares) - u.shape[1] / 2 * np.log(self.variances)
        top = terms.max(axis=1)
        log_density: Floats = top + np.log(np.exp(terms - top[:, None]).sum(axis=1))
        return -np.einsum("ij,ij->i", u, u) / 2 - log_density  # type: ignore[no-any-return]


def fit_mixture(
    rng: np.random.Generator, failures: Floats, held_out: Floats, design_points: Floats
) -> Mixture:
    """A density over the failures and design points, with as many clusters as best suit `held_out`."""
    n = failures.shape[1]
    # Wide normals at the origin bound the weights, and may hit what nothing else has seen.
    wide = Mixture(np.full(2, 0.5), np.zeros((2, n)), 1 + np.array([2, 8]) / np.sqrt(n))
    known = [(_WIDE_SHARE, wide)]
    if count := len(design_points):
        known.append((0.4, Mixture(np.full(count, 1 / count), design_points, np.ones(count))))
    choices = [_joined(known)]
    if not len(failures):
        return choices[0]
    held_out = held_out if len(held_out) else failures
    for count in _COUNTS:
        tight = _clusters(rng, failures, count)
        # Under 1 the tails are too light to stand alone, unless there are many dimensions.
        loose = tight._replace(variances=np.maximum(tight.variances, 1 - n / 100))
        choices += [_joined([*known, (1, loose)]), _joined([*known, (0.4, loose), (0.8, tight)])]
        if count > max(2 * n, 8) or 10 * count > len(failures):
            break
    return min(choices, key=lambda choice: float(choice.log_weights(held_out).mean()))


def _clusters(rng: np.random.Generator, u: Floats, count: int) -> Mixture:
    """A mixture with a normal for each of up to `count` clusters, by k-means."""
    n = u.shape[1]
    centres = u[rng.choice(len(u), min(count, len(u)), replace=False)]
    for _ in range(8):
        nearest = _squared_distances(u, centres).argmin(axis=1)
        members = (nearest == np.unique(nearest)[:, None]).astype(float)
        sizes = members.sum(axis=1)
        centres = members @ u / sizes[:, None]
    spreads = (members * _squared_distances(centres, u)).sum(axis=1) / n
    variances = (spreads + 5 * max(spreads.sum() / len(u), 1e-8)) / (sizes + 4)
    shares = np.sqrt(sizes)  # the chains may have given a region too few samples
    return Mixture(shares / shares.sum(), centres, variances)


def _joined(parts: list[tuple[float, Mixture]]) -> Mixture:
    shares = np.concatenate([share * part.shares for share, part in parts])
    centres = np.concatenate([part.centres for _, part in parts])
    return Mixture(shares / shares.sum(), centres, np.concatenate([part.variances for _, part in parts]))


def _squared_distances(a: Floats, b: Floats) -> Floats:
    squares: Floats = np.einsum("ij,ij->i", a, a)[:, None] + np.einsum("ij,ij->i", b, b) - 2 * a @ b.T
    return squares
