"""Two small networks that pass through samples of G."""

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.methods.reliability.general.form import Surface

_WIDTH = 3.0
"""The width of the Gaussians, and the scale of the inputs, in standard deviations."""
_TRAINING_STEPS = 40


def radial_basis(u: Floats, g: Floats) -> Surface:
    """A radial basis network through these samples: a Gaussian on each, over a plane."""
    from scipy.interpolate import RBFInterpolator

    network: Surface = RBFInterpolator(
        u, g, kernel="gaussian", epsilon=0.5**0.5 / _WIDTH, degree=1, smoothing=1e-9
    )
    return network


def perceptron(rng: np.random.Generator, u: Floats, g: Floats) -> Surface:
    """A perceptron with one layer of 2n + 1 tanh units, from 7 to 15, trained by Levenberg-Marquardt.

    There are fewer samples than weights, so each step is solved among the samples.
    """
    inputs, units = _with_bias(u), min(max(2 * u.shape[1] + 1, 7), 15)
    inner = rng.standard_normal((inputs.shape[1], units)) / np.sqrt(inputs.shape[1])
    outer, damping = np.zeros(units), 1e-2
    products, misfit = inputs @ inputs.T, g
    for _ in range(_TRAINING_STEPS):
        hidden = np.tanh(inputs @ inner)
        through = (1 - hidden**2) * outer
        gram = hidden @ hidden.T + through @ through.T * products
        shares = np.linalg.solve(gram + damping * np.eye(len(g)), misfit)
        trial = inner + inputs.T @ (through * shares[:, None]), outer + shares @ hidden
        trial_misfit = g - np.tanh(inputs @ trial[0]) @ trial[1]
        if trial_misfit @ trial_misfit < misfit @ misfit:
            (inner, outer), misfit, damping = trial, trial_misfit, max(damping / 5, 1e-10)
        else:
            damping *= 4
        if np.abs(misfit).max() < 2e-5:
            break
    return lambda u: np.tanh(_with_bias(u) @ inner) @ outer


def _with_bias(u: Floats) -> Floats:
    return np.column_stack([u / _WIDTH, np.ones(len(u))])
