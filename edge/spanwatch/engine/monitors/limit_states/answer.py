"""A limit state's β, and whether it passes with what the record may have missed. This loads scipy."""

from typing import NotRequired

from spanwatch.config import LimitStateConfig
from spanwatch.engine.findings import Note
from spanwatch.engine.monitors.beta import rounded_down
from spanwatch.engine.monitors.limit_states.solver import ProblemResult, solve_problem
from spanwatch.engine.monitors.limit_states.variables import FilledIn
from spanwatch.methods.reliability.bounds import bounded_beta
from spanwatch.methods.reliability.general.solve import SAMPLERS
from spanwatch.methods.reliability.general.variables import Variable


class Answer(ProblemResult):
    """The result with the loads that were seen or declared."""

    doubts: NotRequired[list[Note]]


def solve_limit_state(settings: LimitStateConfig, filled: FilledIn) -> Answer:
    """Solve a limit state, and where it passes, solve it again for each load that cannot be ruled out."""
    target, doubts = settings.target_beta, []
    result = _solve(settings, filled.variables)
    passes = not filled.provisional and (_shown_beta(result, target) or 0) >= target
    for what_if in filled.what_ifs.values() if passes else []:
        supposed = _solve(settings, filled.variables | what_if.variables)
        if (beta := _shown_beta(supposed, target)) is None or beta < target:
            shown = None if beta is None else rounded_down(beta)
            doubts.append(
                what_if.doubt(settings.name, sources=what_if.sources, beta=shown, is_unsolved=beta is None)
            )
    return {**result, "doubts": doubts}


def _solve(settings: LimitStateConfig, measured: dict[str, Variable]) -> ProblemResult:
    """Solve it by its own method, unless that is a search which could miss rare heavy vehicles."""
    may_miss = settings.method not in SAMPLERS and any(
        v.table and v.table.has_step for v in measured.values()
    )
    return solve_problem(settings, "auto" if may_miss else settings.method, measured=measured)


def _shown_beta(result: ProblemResult, target: float) -> float | None:
    """β or its deciding bound, unless the solver stopped short."""
    beta = result["beta"] if result["converged"] else None
    return bounded_beta(beta, result["beta_at_least"], result["beta_at_most"], target)
