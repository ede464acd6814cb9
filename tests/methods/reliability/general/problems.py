"""Problems with known answers.

The RP numbers are those of TNO's black-box reliability challenge, with the probabilities that otbenchmark
publishes. Where a formula stands in place of a number, it is exact.
"""

import math

from scipy import integrate, special, stats
from scipy.special import ndtr

from spanwatch.config.problem import Problem
from spanwatch.engine.monitors.limit_states.solver import solve_problem


def variable(name, mean, sd, dist="normal", **more):
    return {"name": name, "dist": dist, "mean": mean, "sd": sd, **more}


def problem(g, *variables, **more):
    return {"g": g, "variables": list(variables), **more}


def numbered(g, *moments):
    return problem(g, *(variable(f"x{i + 1}", *one) for i, one in enumerate(moments)))


def standard(g, n):
    return numbered(g, *[(0, 1)] * n)


def each(term, first, last, between=" + "):
    return between.join(term.replace("#", str(i)) for i in range(first, last + 1))


def solved(tables, method="auto", seed=1, **options):
    return solve_problem(Problem.model_validate(tables), method, seed, **options)


def _over(density, probability, low=-12, high=12):
    return integrate.quad(lambda x: density.pdf(x) * probability(x), low, high, epsabs=0, limit=200)[0]


def _either(*probabilities):
    return -math.expm1(sum(math.log1p(-p) for p in probabilities))


CANTILEVER = problem("0.01846154 - 74.76923*w/h**3", variable("w", 1000, 200), variable("h", 250, 37.5))
BAR = problem("A*fy - P", variable("A", 40, 5), variable("fy", 50, 2.5), variable("P", 1000, 200))


def correlated_bar(rho):
    return BAR | {"correlation": [["A", "fy", rho]]}


def clamped_beam(stiffness_ft, load_ft):
    return problem(
        "0.6 - 12*midspan_deflection_ft(EI, w)",
        variable("EI", 1.125e6, 225e3, field={"d_ft": stiffness_ft}),
        variable("w", 8, 2.4, field={"d_ft": load_ft}),
        model={"type": "clamped", "span_ft": 32, "elements": 32},
    )


_LOG = "lognormal"
PUBLISHED = {
    "four branches": (
        standard(
            "min(3 + 0.1*(x1-x2)**2 - (x1+x2)/sqrt(2), 3 + 0.1*(x1-x2)**2 + (x1+x2)/sqrt(2), "
            "x1 - x2 + 7/sqrt(2), x2 - x1 + 7/sqrt(2))",
            2,
        ),
        2.2228e-3,
    ),
    "RP8": (
        numbered(
            "x1 + 2*x2 + 2*x3 + x4 - 5*x5 - 5*x6", *[(120, 12, _LOG)] * 4, (50, 10, _LOG), (40, 8, _LOG)
        ),
        7.8979e-4,
    ),
    "RP14": (
        numbered(
            "x1 - 32/(pi*x2**3) * sqrt(x3**2*x4**2/16 + x5**2)",
            *[(75, 2.886751, "uniform"), (39, 0.1), (1500, 350, "gumbel"), (400, 0.1), (250_000, 35_000)],
        ),
        7.7285e-4,
    ),
    "RP22": (standard("2.5 - (x1 + x2)/sqrt(2) + 0.1*(x1 - x2)**2", 2), 4.2073e-3),
    "RP24": (numbered("2.5 - 0.2357*(x1 - x2) + 0.00463*(x1 + x2 - 20)**4", (10, 3), (10, 3)), 2.86e-3),
    "RP25": (standard("max(x1**2 - 8*x2 + 16, -16*x1 + x2 + 32)", 2), 4.14857e-5),
    "RP28": (numbered("x1*x2 - 146.14", (78064, 11710), (0.0104, 0.00156)), 1.4533e-7),
    "RP31": (standard("2 - x2 + 256*x1**4", 2), 3.22668e-3),
    "RP33": (standard("min(3*sqrt(3) - x1 - x2 - x3, 3 - x3)", 3), 2.57e-3),
    "RP35": (standard("min(2 - x2 + exp(-0.1*x1**2) + (0.2*x1)**4, 4.5 - x1*x2)", 2), 3.4789e-3),
    "RP38": (
        numbered(
            "15.59e4 - x1*x2**3/(2*x3**3) * (x4**2 - 4*x5*x6*x7**2 + x4*(x6 + 4*x5 + 2*x6*x7))"
            " / (x4*x5*(x4 + x6 + 2*x6*x7))",
            *((mean, mean / 10) for mean in (350, 50.8, 3.81, 173, 9.38, 33.1, 0.036)),
        ),
        8.1e-3,
    ),
    "RP53": (numbered("sin(5*x1/2) + 2 - (x1**2 + 4)*(x2 - 1)/20", (1.5, 1), (2.5, 1)), 0.0313),
    "RP54": (
        numbered(f"{each('x#', 1, 20)} - 8.951", *[(1, 1, "exponential")] * 20),
        stats.gamma(20).cdf(8.951),
    ),
    "RP55": (
        numbered(
            "min(0.2 + 0.6*(x1 - x2)**4 - abs(x1 - x2)/sqrt(2), 5/sqrt(2) - 2.2 - abs(x1 - x2))",
            *[(0, 3**-0.5, "uniform")] * 2,
        ),
        0.56001,
    ),
    "RP57": (
        standard("min(max(3 - x1**2 + x2**3, 2 - x1 - 8*x2), (x1 + 3)**2 + (x2 + 3)**2 - 4)", 2),
        0.0284,
    ),
    "RP63": (standard(f"0.1*({each('x#**2', 2, 100)}) - 4.5 - x1", 100), 3.76944e-4),
    "RP75": (standard("3 - x1*x2", 2), 9.8193e-3),
    "RP77": (
        numbered("x1 - x2 - x3 if x3 <= 5 else x3 - x2", (10, 0.5), (0, 1), (4, 1)),
        _over(stats.norm(4), lambda x: ndtr((x - 10) / 1.25**0.5), -5, 5)
        + _over(stats.norm(4), lambda x: ndtr(-x), 5, 14),
    ),
    "RP89": (standard("min(8 - x1**2 - x2, 6 - x1/5 - x2)", 2), 5.43e-3),
    "RP91": (
        numbered(
            "min(0.847 + 0.96*x2 + 0.986*x3 - 0.216*x4 + 0.077*x2**2 + 0.11*x3**2 + 7/378*x4**2 - x3*x2"
            " - 0.106*x2*x4 - 0.11*x3*x4, 84000*x1/sqrt(x3**2 + x4**2 - x3*x4 + 3*x5**2) - 1,"
            " 84000*x1/abs(x4) - 1)",
            *[(0.07433, 0.005), (0.1, 0.01), (13, 60), (4751, 48), (-684, 11)],
        ),
        6.97e-4,
    ),
    "RP107": (standard(f"5*sqrt(10) - ({each('x#', 1, 10)})", 10), ndtr(-5)),
    "RP110": (
        standard("min(0.85 - 0.1*x1 if x1 <= 3.5 else 4 - x1, 2.3 - x2 if x2 <= 2 else 0.5 - 0.1*x2)", 2),
        _either(ndtr(-4), ndtr(-5)),
    ),
    "RP111": (
        standard("12.5 - abs(x1*x2)", 2),
        2 / math.pi * integrate.quad(special.k0, 12.5, 60, epsabs=0)[0],
    ),
}

AWKWARD = {
    "a series of 50": (standard(f"4.2 - max({each('x#', 1, 50, ', ')})", 50), _either(*[ndtr(-4.2)] * 50)),
    "20 regions": (
        standard(f"4.5 - max({each('abs(x#)', 1, 10, ', ')})", 10),
        _either(*[2 * ndtr(-4.5)] * 10),
    ),
    "a parallel of 8": (standard(f"1 - min({each('x#', 1, 8, ', ')})", 8), ndtr(-1) ** 8),
    "a series in mixed units": (
        standard("min(1e6*(3.8 - x1), 1e-3*(5.5 - x2))", 2),
        _either(ndtr(-3.8), ndtr(-5.5)),
    ),
    "mixed units among 40": (
        standard(f"min(1e6*(4 - x1), 5.5 - ({each('x#', 2, 40)})/sqrt(39))", 40),
        _either(ndtr(-4), ndtr(-5.5)),
    ),
    "a plane in 300": (standard(f"4 - ({each('x#', 1, 300)})/sqrt(300)", 300), ndtr(-4)),
    "a bowl in 30": (
        standard(f"6 - x1 - 0.05*({each('x#**2', 2, 30)})", 30),
        _over(stats.chi2(29), lambda x: ndtr(0.05 * x - 6), 0, 200),
    ),
    "outside a sphere": (standard(f"45 - ({each('x#**2', 1, 10)})", 10), stats.chi2(10).sf(45)),
    "inside a sphere": (standard(f"{each('x#**2', 1, 6)} - 0.1", 6), stats.chi2(6).cdf(0.1)),
    "an island": (
        standard("min((x1 - 3)**2 + x2**2 - 0.04, 0.1*(5 + x1))", 2),
        stats.ncx2(2, 9).cdf(0.04) + ndtr(-5),
    ),
    "a thin band": (standard("abs(x1 - 3) - 0.005 + 0*x2", 2), ndtr(-2.995) - ndtr(-3.005)),
    "only a sign": (standard("1 if x1 + x2 + x3 < 4.5*sqrt(3) else -1", 3), ndtr(-4.5)),
    "stairs": (standard("floor(5 - x1) + 0*x2", 2), ndtr(-4)),
    "noise": (
        standard("3.5 - x1 + 0.05*sin(1e7*x2)", 2),
        _over(stats.uniform(0, math.tau), lambda x: ndtr(0.05 * math.sin(x) - 3.5), 0, math.tau),
    ),
    "a tiny pf": (standard("9 - abs(x1) + 0*x2", 2), 2 * ndtr(-9)),
    "a pf of 1e-89": (standard("20 - (x1 + x2)/sqrt(2)", 2), ndtr(-20)),
    "heavy tails": (
        numbered("x1 - x2", (1e4, 1e4, _LOG), (1, 5, _LOG)),
        ndtr(-math.log(1e4 * 13**0.5) / math.log(52) ** 0.5),
    ),
}

# FORM's β, recomputed with OpenTURNS and Pystra for the examples of Gomes (2001).
FOR_FORM = {
    "cantilever": (CANTILEVER, 2.33092),
    "bar": (BAR, 3.04907),
    "bar at 0.25": (correlated_bar(0.25), 2.92889),
    "bar at 0.5": (correlated_bar(0.5), 2.82114),
    "bar at 0.75": (correlated_bar(0.75), 2.72403),
    "bar at 0.9": (correlated_bar(0.9), 2.67023),
    "bar at 1": (correlated_bar(1), 2.63605),
    "beam of 32 and inf": (clamped_beam(32, "inf"), 2.98744),
    "beam of inf and inf": (clamped_beam("inf", "inf"), 2.64251),
    "beam of 32 and 32": (clamped_beam(32, 32), 3.07726),
    "beam of 8 and inf": (clamped_beam(8, "inf"), 3.64679),
    "prism": (problem("fc - 0.7*21.3", variable("fc", 21.3, 2.13)), 3.0),
}
