"""A Markov chain in continuous time, for many sets of rates at once.

States count from 0 here. The last axis of every array runs over the sets of rates.
"""

import math
from collections.abc import Sequence

import numpy as np

from spanwatch.base.arrays import Floats, Floats2D, Floats3D, Integers2D
from spanwatch.base.kernels import kernel

Moves = Sequence[tuple[int, int]]
"""The state that each rate leads from, and the state that it leads to."""

STATES = 5
DETERIORATION: Moves = ((0, 1), (1, 2), (2, 3), (3, 4))
"""The moves of an element that only passes to the next worse state (Gambóias, eq. 3.13)."""

_TERMS = 16  # with at most one jump expected, the next term is under 1e-14


def transitions(rates: Floats, years: float | Floats, moves: Moves = DETERIORATION) -> Floats:
    """The transition matrix P = exp(Q·years), by Jensen's uniformisation and repeated squaring.

    Every term is positive, so equal rates are no special case, and small chances keep their digits.
    """
    jumps, states = np.ascontiguousarray(rates * years), 1 + max(map(max, moves))
    leaving = np.zeros((states, jumps.shape[1]))
    for (source, _), expected in zip(moves, jumps, strict=True):
        leaving[source] += expected
    most = float(leaving.max())
    squarings = max(math.ceil(math.log2(most)), 0) if most else 0
    share = 0.5**squarings
    chances = np.zeros((states, *leaving.shape))
    _sum_series(np.array(moves), share * jumps, share * (most - leaving), chances, np.empty_like(leaving))
    chances *= math.exp(-share * most)
    for _ in range(squarings):
        chances = np.einsum("ijn,jkn->ikn", chances, chances)
    return chances


@kernel
def forward(probabilities: Floats2D, chances: Floats3D, steps: int) -> None:
    """Replace p by p·P, `steps` times: the probabilities of the states that many steps later."""
    for _ in range(steps):
        for n in range(probabilities.shape[1]):
            for target in range(STATES - 1, -1, -1):
                total = 0.0
                for source in range(target + 1):
                    total += probabilities[source, n] * chances[source, target, n]
                probabilities[target, n] = total


@kernel
def backward(likelihoods: Floats2D, chances: Floats3D, steps: int) -> None:
    """Replace L by P·L, `steps` times: the likelihood of each state that many steps earlier."""
    for _ in range(steps):
        for n in range(likelihoods.shape[1]):
            for source in range(STATES):
                total = 0.0
                for target in range(source, STATES):
                    total += chances[source, target, n] * likelihoods[target, n]
                likelihoods[source, n] = total


@kernel
def _sum_series(
    moves: Integers2D, jumps: Floats2D, stays: Floats2D, total: Floats3D, spare: Floats2D
) -> None:
    """Each row of Σ Aᵏ/k! by Horner's rule. A has `stays` on its diagonal, and `jumps` off it."""
    never_recovers = True
    for move in range(len(moves)):
        never_recovers &= moves[move, 0] < moves[move, 1]
    for start in range(len(total)):
        row = total[start]
        first = start if never_recovers else 0
        for term in range(_TERMS + 1, 0, -1):
            for state in range(first, len(row)):
                for n in range(row.shape[1]):
                    spare[state, n] = row[state, n] * (1 / term)
                    row[state, n] = spare[state, n] * stays[state, n] + (state == start)
            for move in range(len(moves)):
                source, target = moves[move, 0], moves[move, 1]
                for n in range(row.shape[1] if source >= first else 0):
                    row[target, n] += spare[source, n] * jumps[move, n]
