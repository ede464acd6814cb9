"""FORM against Pystra and OpenTURNS, each timed from the problem's numbers to β and the importance factors.

Each of the three has its fastest settings: g as text or as a Python function, and any solver, step or
tolerance that still gives β within 0.001. For OpenTURNS there is one multivariate normal wherever all
variables are normal: a joint distribution of them is 5 times slower.
"""

import math
import time
from functools import partial
from itertools import product
from statistics import geometric_mean

import numpy as np
import openturns as ot
from threadpoolctl import threadpool_limits

import spanwatch
from spanwatch.config import problem as config
from spanwatch.methods.reliability.general.problem import Problem
from spanwatch.methods.reliability.general.solve import solve
from tests.methods.reliability.general.peers import Stated, by_pystra
from tests.methods.reliability.general.problems import AWKWARD, FOR_FORM, PUBLISHED, solved

NAMES = "cantilever", "bar", "bar at 0.5", "prism", "RP8", "RP14", "RP38", "beam of 32 and inf"


def results():
    races = []
    for name in NAMES:
        tables = (FOR_FORM | PUBLISHED)[name][0]
        stated = Stated(tables)
        forms = ["function"] if "model" in tables else ["text", "function"]
        runs = [("spanwatch", partial(_spanwatch, tables, stated, form)) for form in forms]
        for settings in product(forms, (ot.AbdoRackwitz, ot.SQP), (1e-3, 1e-5)):
            runs.append(("openturns", partial(_openturns, tables, stated, *settings)))
        steps = [1] if "model" in tables else [0, 1]  # with a field it takes seconds, either way
        runs += [("pystra", partial(_pystra, stated, step)) for step in steps]
        with threadpool_limits(1):
            rates = _race(runs)
        races.append(
            {"spanwatch": rates["spanwatch"], "the faster peer": max(rates["pystra"], rates["openturns"])}
        )
        yield f"FORM on {name}", "problems/s", 3, rates
    means = {who: geometric_mean(race[who] for race in races) for who in races[0]}
    yield f"FORM, the geometric mean of those {len(races)}", "problems/s", 3, means


def hard_problems():
    errors, evaluations, unconverged = [], [], 0
    for tables, pf in (PUBLISHED | AWKWARD).values():
        for seed in range(3):
            result = solved(tables, "auto", seed)
            errors.append(abs((result["pf"] or 0) / pf - 1))
            evaluations.append(result["evaluations"])
            unconverged += not result["converged"]
    yield f"the worst error in pf of {len(errors)} runs", 100 * max(errors), "%", 20
    yield "did not converge", unconverged, "runs", 0
    yield "the median cost", np.median(evaluations), "evaluations", None


def _spanwatch(tables, stated, form):
    if "model" not in tables:
        return spanwatch.solve_reliability(
            tables["g"] if form == "text" else stated.function,
            [spanwatch.Variable(**one) for one in tables["variables"]],
            tables.get("correlation"),
            method="form",
            vectorised=True,
        ).beta
    problem = config.Problem.model_validate(tables)
    return solve(
        Problem(problem.expression(), [one.stated(problem.model) for one in problem.variables]), "form"
    ).beta


def _pystra(stated, step):
    return by_pystra(stated, step)[0]


def _openturns(tables, stated, form, solver, tolerance):
    dists, means, sds = zip(*stated.marginals, strict=True)
    if set(dists) != {"normal"}:
        joint = ot.JointDistribution([_marginal(*one) for one in stated.marginals])
    elif stated.correlation is None:
        joint = ot.Normal(means, sds)
    else:
        joint = ot.Normal(means, sds, ot.CorrelationMatrix(stated.correlation))
    if form == "function":
        g = ot.PythonFunction(len(means), 1, func_sample=lambda x: stated.g(np.array(x).T)[:, None])
    else:
        g = ot.SymbolicFunction(stated.names, [tables["g"].replace("**", "^").replace("pi", "pi_")])
    search = solver()
    search.setStartingPoint(means)
    search.setMaximumAbsoluteError(tolerance)
    search.setMaximumRelativeError(tolerance)
    search.setMaximumResidualError(tolerance)
    search.setMaximumConstraintError(tolerance)
    analysis = ot.FORM(
        search, ot.ThresholdEvent(ot.CompositeRandomVector(g, ot.RandomVector(joint)), ot.Less(), 0)
    )
    analysis.run()
    result = analysis.getResult()
    result.getImportanceFactors()
    return result.getHasoferReliabilityIndex()


def _marginal(dist, mean, sd):
    if dist == "uniform":
        return ot.Uniform(mean - math.sqrt(3) * sd, mean + math.sqrt(3) * sd)
    if dist == "normal":
        return ot.Normal(mean, sd)
    return {"lognormal": ot.LogNormalMuSigma, "gumbel": ot.GumbelMuSigma}[dist](mean, sd).getDistribution()


def _race(runs):
    """They take turns, and the best time of each counts. Settings that miss β are left out."""
    beta = runs[0][1]()
    runs, rates = [(who, run) for who, run in runs if _agrees(run, beta)], {}
    for _ in range(10):
        for who, run in runs:
            until_s = time.process_time() + 0.01
            while (began_s := time.process_time()) < until_s:
                run()
                rates[who] = max(rates.get(who, 0), 1 / (time.process_time() - began_s))
    return rates


def _agrees(run, beta):
    try:
        return abs(run() - beta) < 1e-3
    except RuntimeError:  # that solver of OpenTURNS gave up
        return False
