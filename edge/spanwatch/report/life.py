"""The plot of `spanwatch life`."""

from pathlib import Path

from matplotlib.figure import Figure

from spanwatch.errors import InputError
from spanwatch.station.status import Document

_FORMATS = ".png", ".svg", ".pdf"
_STYLES = ("#b2182b", "-"), ("#2166ac", "--"), ("#1b7837", "-.")


def plot_life(life: Document, labels: dict[str, str], path: Path) -> None:
    if path.suffix.casefold() not in _FORMATS:
        raise InputError(f"{path}: end the plot's name with one of {', '.join(_FORMATS)}.")
    figure = Figure((8, 4.8), layout="constrained")
    axes, target, required = figure.subplots(), life["target_beta"], life["required_years"]
    last_year, highest = 4 * required // 3, target + 4
    for (choice, betas), (colour, dashes) in zip(life["beta_by_year"].items(), _STYLES, strict=True):
        years = life["life_years"][choice]
        label = f"{labels[choice]}: {years or f'over {len(betas)}'} years"
        axes.plot(range(1, len(betas) + 1), betas, dashes, color=colour, label=label)
        if years:
            axes.plot(years, target, "o", color=colour)
        last_year = min(max(last_year, round(1.15 * (years or len(betas)))), len(betas))
        highest = max(highest, betas[required - 1] + 1)
    axes.axhline(target, color="black", linewidth=1, label=f"Target β of {target:g}")
    axes.axvline(required, color="black", linewidth=1, linestyle=":", label=f"{required} years required")
    axes.set(xlim=(0, last_year), ylim=(min(target - 2, 0), highest))
    axes.set(xlabel="Years in service", ylabel="Reliability index β")
    axes.set_title(f"{life['stress_range_mpa']:.1f} MPa on {life['curve']}, in {life['environment']} air")
    axes.grid(alpha=0.3)
    axes.legend()
    try:
        figure.savefig(path, dpi=150)
    except OSError as error:
        raise InputError(f"{path}: cannot write there ({error.strerror}). Name another file.") from None
