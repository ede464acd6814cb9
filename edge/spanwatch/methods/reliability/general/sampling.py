"""Subset simulation, adaptive importance sampling, and `auto`, which lets them check each other and FORM."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np
from scipy import special

from spanwatch.base.arrays import Floats
from spanwatch.methods.reliability.general.form import DesignPoint, design_points, first_order
from spanwatch.methods.reliability.general.mixture import Mixture, fit_mixture
from spanwatch.methods.reliability.general.problem import BudgetError, Space
from spanwatch.methods.reliability.general.rare_event import UNDEFINED, Estimate, RareEvent, monte_carlo
from spanwatch.methods.reliability.general.result import Reliability
from spanwatch.methods.reliability.general.splitting import Run, Runs, by_levels, by_narrowing, resample

_ROUNDS = 100
_AUTO_AIM = 0.4
"""The share of the wanted CoV at which `auto` aims, where that comes cheaply."""
_FITTED_FAILURES = 2000
_COMMON_PF = 0.05


def direct(space: Space, rng: np.random.Generator, cov: float) -> Reliability:
    """Plain Monte Carlo simulation."""
    return monte_carlo(RareEvent(space, rng, pilot=min(100, space.left // 10 + 1)), cov)


def subset(space: Space, rng: np.random.Generator, cov: float) -> Reliability:
    """Subset simulation, checked by one run that narrows a wide distribution."""
    event, size = (
        RareEvent(space, rng, pilot=100),
        _run_size(space, max(4000, int(min(2 / cov**2, 1e6 / space.n))), 40),
    )
    levels, narrowing = Runs(by_levels, event, size), Runs(by_narrowing, event, size // 20 * 10)
    levels.add()
    narrowing.add()
    with suppress(BudgetError):
        for _ in range(_ROUNDS):
            if not (estimate := levels.estimate) or estimate.cov <= cov or estimate.undefined > 0.5:
                break
            levels.add()
    estimate, check = levels.estimate, narrowing.estimate
    if check and (check.exceeds(estimate) if estimate else check.log_p > levels.log_bound):
        note = "Following g downhill misses a region that is likelier to fail. Use the method auto."
        return Reliability(outcome="not-converged", notes=(note,))
    return event.result(estimate, cov) if estimate else event.never_seen(levels.log_bound)


def importance(space: Space, rng: np.random.Generator, cov: float) -> Reliability:
    """Adaptive importance sampling, which starts from FORM's design points."""
    points = _design_points(space)
    return _adaptive_importance(
        RareEvent(space, rng, pilot=100), points, _run_size(space, 500, 100), cov, cov
    )


def auto(space: Space, rng: np.random.Generator, cov: float) -> Reliability:
    """Monte Carlo if failure is common, and else importance sampling. The result is compared with FORM's."""
    points = _design_points(space)
    size = _run_size(space, 2000, 150)
    event = RareEvent(space, rng, pilot=size)
    if event.pilot_share > _COMMON_PF:
        affordable = 1.2 / math.sqrt(event.pilot_share * min(max(space.left, 1), 30 * size))
        sampled = monte_carlo(event, min(max(_AUTO_AIM * cov, affordable), cov))
    else:
        sampled = _adaptive_importance(event, points, size, cov, _AUTO_AIM * cov)
    return _compared_with_form(sampled, first_order(space, points))


def _compared_with_form(sampled: Reliability, form: Reliability) -> Reliability:
    """The sampled result, with FORM's design point if they agree, and a note if they do not."""
    sampled = replace(sampled, form_beta=form.form_beta)
    if form.form_beta is None or sampled.beta is None or sampled.beta_error is None:
        return sampled
    apart, error = abs(sampled.beta - form.form_beta), sampled.beta_error
    is_plane = form.beta_error is not None and form.beta_error < 1e-3
    if apart > 0.1 + 3 * error:
        note = f"FORM gives β = {form.form_beta:.3f}, which sampling contradicts. This result is sampled."
        sampled = replace(sampled, notes=(*sampled.notes, note))
    if is_plane and sampled.converged and apart < 2 * error:
        sampled = replace(sampled, beta=form.beta, pf=form.pf)  # for a plane it is exact
    if apart > 0.5:
        return sampled
    return replace(sampled, design_point=form.design_point, importance=form.importance)


def _design_points(space: Space) -> list[DesignPoint]:
    """The design points that FORM finds with a third of the budget."""
    full_budget, space.budget = space.budget, space.budget // 3
    try:
        return design_points(space)
    except BudgetError:
        return []
    finally:
        space.budget = full_budget


def _run_size(space: Space, most: int, runs_in_budget: int) -> int:
    return min(max(space.left // runs_in_budget, 100), most) // 20 * 20


def _adaptive_importance(
    event: RareEvent, points: list[DesignPoint], size: int, cov: float, aim: float
) -> Reliability:
    """Importance sampling from a density that is refitted to the failures so far in each round.

    Fresh Markov chains test each density. Where none serves, the chains' own estimate grows precise with the
    rounds.
    """
    rng, walks = event.rng, [Runs(walk, event, size) for walk in (by_levels, by_narrowing)]
    centres = np.array([point.u for point in points]).reshape(-1, event.space.n)
    best: Estimate | None = None
    with suppress(BudgetError):
        failures = _failures(rng, [walk.add() for walk in walks])
        for turn in range(_ROUNDS):
            fresh = [walk.add() for walk in walks]
            held_out = _failures(rng, fresh)
            if not len(failures) + len(held_out) + len(centres):
                break
            estimates = [_from_chains(walks) if turn else None, best]
            if turn < 4 or turn.bit_count() == 1:
                mixture = fit_mixture(rng, failures, held_out, centres)
                weighed, found = _importance_sample(
                    event, mixture, fresh, aim, max(size * 10 * min(turn + 2, 6), int(turn * 20 / cov**2))
                )
                estimates.insert(0, weighed)
                held_out = np.vstack([held_out, found])
            best = min(filter(None, estimates), key=lambda estimate: estimate.cov, default=None)
            if best and (best.meets(cov if turn or size < 1000 else aim) or best.undefined > 0.5):
                break
            failures = rng.permutation(np.vstack([failures, held_out]))[: 2 * _FITTED_FAILURES]
    if best := best or _from_chains(walks):
        return event.result(best, cov)
    if points or not (bound := min(walk.log_bound for walk in walks)):
        raise BudgetError
    return event.never_seen(bound)


def _failures(rng: np.random.Generator, runs: list[Run]) -> Floats:
    return np.vstack([rng.permutation(run.u)[: _FITTED_FAILURES // 2] for run in runs])


def _from_chains(walks: list[Runs]) -> Estimate | None:
    """The most precise of the chains' estimates.

    Either kind may miss a region, so if they disagree the higher counts.
    """
    estimates = [estimate for walk in walks if (estimate := walk.estimate)]
    unrefuted = [one for one in estimates if not any(other.exceeds(one) for other in estimates)]
    return min(unrefuted, key=lambda estimate: estimate.cov, default=None)


def _importance_sample(
    event: RareEvent, mixture: Mixture, check_runs: list[Run], aim: float, most: int
) -> tuple[Estimate | None, Floats]:
    """Importance sampling from one density, and failures drawn from it by weight."""
    space, drawn, estimate = event.space, 0, None
    log_weights, undefined, failures = np.empty(0), np.empty(0, bool), np.empty((0, space.n))
    while more := min(max(drawn // 3, most // 10), most - drawn, space.left, space.batch):
        u = mixture.draw(event.rng, more)
        margin, drawn = event.margin(u), drawn + more
        u, margin = u[margin <= 0], margin[margin <= 0]
        log_weights = np.append(log_weights, mixture.log_weights(u))
        undefined = np.append(undefined, margin == UNDEFINED)
        failures = np.vstack([failures, u]) if failures.size < 2_000_000 else failures
        if len(log_weights) < 30:
            continue
        log_sum = float(special.logsumexp(log_weights))
        shares, log_p = np.exp(log_weights - log_sum), log_sum - math.log(drawn)
        # The weights' own scatter cannot show what was never hit. The chains can: failures at which
        # the density is so thin that one hit would have changed the estimate by a twentieth.
        unseen = max(_share_beyond(mixture, run, log_sum - math.log(20), log_p) for run in check_runs)
        cov = math.sqrt(max(shares @ shares - 1 / drawn, 0)) + unseen
        estimate = Estimate(log_p, cov, float(shares @ undefined)) if unseen < 0.3 else None
        if cov <= aim and drawn >= most // 10:
            break
    if len(failures):
        log_weights = log_weights[: len(failures)]
        failures = failures[
            resample(event.rng, np.exp(log_weights - log_weights.max()), _FITTED_FAILURES // 2)
        ]
    return estimate, failures


def _share_beyond(mixture: Mixture, run: Run, log_weight: float, log_p: float) -> float:
    """The share of pf that, by this run, lies where an importance weight is above `log_weight`."""
    share = float((mixture.log_weights(run.u) > log_weight).mean()) if len(run.u) else 0.0
    return share * math.exp(min(run.log_p - log_p, 50))
