"""The plot of `spanwatch fit-sn`."""

from collections.abc import Callable, Sequence
from itertools import cycle
from pathlib import Path

import numpy as np
from matplotlib.ticker import AutoLocator, LogLocator, NullLocator

from spanwatch.base.arrays import Floats
from spanwatch.calculators.plot_file import new_plot, save_plot
from spanwatch.methods.fatigue.fitting.models import Specimens

_DASHES = "--", "-.", ":"


def plot_fit(
    tests: Specimens,
    log_life: Callable[[Floats, float], Floats],
    probabilities: Sequence[float],
    design_cycles: Callable[[Floats], Floats] | None,
    title: str,
    stress_label: str,
    path: Path,
) -> None:
    """Save a plot of the tests, a curve for each probability of failure, and the curve for a detail.

    `log_life` gives ln N at stresses and a probability, and `design_cycles` the detail's N at stresses.
    """
    figure, axes = new_plot()
    cycles, failed = np.exp(tests.log_life), tests.failed
    margin = (tests.stress.max() / tests.stress.min()) ** 0.15
    stress = np.geomspace(tests.stress.min() / margin, tests.stress.max() * margin, 200)
    axes.loglog(cycles[failed], tests.stress[failed], "o", color="black", markersize=3.5, label="Failure")
    if not failed.all():
        run_outs = np.c_[cycles, tests.stress][~failed]
        axes.plot(*run_outs.T, ">", color="#b2182b", markerfacecolor="white", zorder=3, label="Run-out")
        for level in np.unique(run_outs[:, 1]):  # they hide one another, so the last ones are counted
            ends = run_outs[run_outs[:, 1] == level, 0]
            if (count := np.sum(ends > ends.max() / 1.25)) > 1:
                place = ends.max(), level
                label = axes.annotate(
                    f"×{count}", place, (7, -3), textcoords="offset points", color="#b2182b"
                )
                label.set_bbox({"facecolor": "white", "linewidth": 0, "pad": 0.5})
    dashes = cycle(_DASHES)
    for probability in probabilities:
        lives = np.exp(np.minimum(log_life(stress, probability), 60))  # an endless one leaves the plot
        style = "-" if probability == 0.5 else next(dashes)
        axes.plot(lives, stress, style, color="#2166ac", label=f"{100 * probability:.4g} % failed")
    shortest = cycles.min() / 5
    if design_cycles:
        shortest = min(shortest, design_cycles(tests.stress).min())
        axes.plot(design_cycles(stress), stress, color="#1b7837", linewidth=2, label="Curve for a detail")
    axes.set(xlim=(shortest, cycles.max() * 5), ylim=(stress[0], stress[-1]), xlabel="Cycles")
    is_narrow = stress[-1] < 8 * stress[0]
    axes.yaxis.set_major_locator(AutoLocator() if is_narrow else LogLocator(subs=(1, 2, 5)))
    axes.yaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_minor_locator(NullLocator())
    axes.set_ylabel(stress_label, parse_math=False)
    axes.set_title(title, parse_math=False)
    figure.legend(loc="outside right center")
    save_plot(figure, path)
