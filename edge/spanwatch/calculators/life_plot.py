"""The plot of `spanwatch life`."""

from pathlib import Path

from spanwatch.calculators.life import GirderLife
from spanwatch.calculators.plot_file import new_plot, save_plot

_STYLES = ("#b2182b", "-"), ("#2166ac", "--"), ("#1b7837", "-.")


def plot_life(life: GirderLife, labels: dict[str, str], path: Path) -> None:
    """Save a plot of β by year, with a line for each choice of maintenance, which `labels` name."""
    figure, axes = new_plot()
    target, required = life["target_beta"], life["required_years"]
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
    axes.legend()
    save_plot(figure, path)
