"""What a bound on β says about its target."""


def bounded_beta(
    beta: float | None, at_least: float | None, at_most: float | None, target: float
) -> float | None:
    """β, or else the bound that shows on which side of the target it lies. None if neither bound does."""
    if beta is not None:
        return float(beta)
    if at_most is not None and at_most < target:
        return at_most
    return at_least if at_least is not None and at_least >= target else None
