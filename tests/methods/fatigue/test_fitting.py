import numpy as np
import pytest
from scipy import integrate, optimize, stats

from spanwatch.base.errors import InputError
from spanwatch.methods.fatigue.fitting import maximum_likelihood
from spanwatch.methods.fatigue.fitting.fit import Choice, fit
from spanwatch.methods.fatigue.fitting.models import RandomLimit, Specimens, strength
from spanwatch.methods.fatigue.fitting.scatter import SCATTERS
from spanwatch.readers.fatigue_tests.table import Hints, read_tests

PEERS = {"lognormal": stats.norm, "weibull": stats.gumbel_l}


@pytest.fixture(scope="module")
def measured(strain_data):
    return lambda name: read_tests(strain_data.with_name("sn") / f"{name}.csv", Hints()).tests


def only(tests, kept):
    return Specimens(*(column[kept] for column in tests))


def as_published(parameters):
    """In thousands of cycles, and with the sign of the slope."""
    ln_k, m, *rest = parameters.values()
    return [ln_k - np.log(1000), -m, *rest]


@pytest.mark.parametrize(
    ("scatter", "limit_scatter", "log_likelihood", "parameters"),
    [
        ("lognormal", "lognormal", -86.221, [30.272, -5.100, 0.289, 5.366, 0.031]),
        ("weibull", "weibull", -92.706, [35.575, -5.993, 0.239, 5.295, 0.033]),
        ("weibull", "lognormal", -87.292, [33.025, -5.570, 0.141, 5.323, 0.041]),
        ("lognormal", "weibull", -87.603, [29.435, -4.950, 0.367, 5.390, 0.020]),
    ],
)
def test_pascual_and_meeker_s_laminate(measured, scatter, limit_scatter, log_likelihood, parameters):
    found = fit(measured("laminate_panel"), Choice("random-limit", "likelihood", scatter, limit_scatter))
    assert found.converged
    assert found.log_likelihood == pytest.approx(log_likelihood, abs=0.001)
    assert as_published(found.parameters) == pytest.approx(parameters, rel=2e-4, abs=0.001)
    if scatter == limit_scatter == "lognormal":
        errors = list(found.standard_errors.values())
        assert errors == pytest.approx([4.316, 0.765, 0.084, 0.068, 0.008], rel=0.002, abs=0.0005)
        thousands = np.exp(found.model.log_life(np.array([270.0, 280, 300, 340, 380]), 0.05)) / 1000
        assert thousands == pytest.approx([6136, 2963, 884, 144, 38], rel=0.002, abs=0.5)


def test_pascual_and_meeker_s_inconel(measured):
    """Their log-likelihood is -62.082. An independent fit of this file also gave -62.209."""
    tests = measured("inconel_shen")
    tests = only(tests._replace(stress=1000 * tests.stress), tests.stress <= 0.007)
    found = fit(tests, Choice("random-limit"))
    assert as_published(found.parameters) == pytest.approx([4.370, -0.928, 0.315, 1.309, 0.044], abs=0.002)
    assert found.log_likelihood == pytest.approx(-62.209, abs=0.001)


def test_nelson_s_superalloy(measured):
    """No model here is its published parabola, but the censoring and the search are the same."""
    tests = measured("superalloy_nelson")
    x = np.log(tests.stress) - 4.6

    def log_likelihood(point):
        sigma = np.exp(np.polyval(point[3:], x))
        z = (tests.log_life - np.log(1000) - np.polyval(point[:3], x)) / sigma
        return SCATTERS["weibull"].log_likelihoods(z, sigma, tests.failed).sum()

    point = maximum_likelihood.maximise_likelihood(
        log_likelihood, [np.zeros(5)], np.array([[-np.inf, np.inf]] * 5)
    ).point
    shift = np.poly1d([1, -4.6])
    found = [*np.poly1d(point[:3])(shift).coeffs, *np.poly1d(point[3:])(shift).coeffs]
    assert found == pytest.approx([9.667, -96.544, 243.214, -1.176, 4.470], rel=0.001)


def test_pylife_s_slope(measured):
    """Its elementary method fits the levels without a run-out."""
    tests = measured("pylife_reference_set")
    found = fit(only(tests, tests.stress > 350), Choice(method="least-squares"))
    assert found.parameters["m"] == pytest.approx(9.88, abs=0.005)


@pytest.mark.parametrize("method", ["least-squares", "least-squares-all"])
def test_least_squares_agrees_with_scipy(measured, method):
    tests = measured("laminate_panel")
    stress, log_life, _ = tests.failures if method == "least-squares" else tests
    line, found = stats.linregress(np.log(stress), log_life), fit(tests, Choice(method=method))
    sigma = np.std(log_life - line.slope * np.log(stress), ddof=2)
    assert [*found.parameters.values()] == pytest.approx([line.intercept, -line.slope, sigma], rel=1e-6)
    assert [*found.standard_errors.values()][:2] == pytest.approx(
        [line.intercept_stderr, line.stderr], rel=1e-4
    )

    def bent(stress, ln_k, m, limit):
        return ln_k - m * np.log(stress - limit)

    peer = optimize.curve_fit(bent, stress, log_life, [40, 5, 200], bounds=(0, [200, 50, 269]))[0]
    sigma = np.std(log_life - bent(stress, *peer), ddof=3)
    found = fit(tests, Choice("nonlinear", method)).parameters
    assert found == pytest.approx({"ln_k": peer[0], "m": peer[1], "limit": peer[2], "sigma": sigma}, rel=1e-3)


@pytest.mark.parametrize(
    ("model", "varying", "scatter"),
    [
        ("linear", False, "lognormal"),
        ("linear", True, "weibull"),
        ("nonlinear", False, "weibull"),
        ("nonlinear", True, "lognormal"),
    ],
)
def test_censored_fits_are_summits_of_scipy_s_likelihood(measured, model, varying, scatter):
    stress, log_life, failed = tests = measured("superalloy_nelson")
    found, peer = fit(tests, Choice(model, scatter=scatter, varying_scatter=varying)), PEERS[scatter]

    def log_likelihood(ln_k, m, sigma=None, ln_sigma=None, sigma_exponent=None, limit=0):
        at = log_life, ln_k - m * np.log(stress - limit), sigma or np.exp(ln_sigma) * stress**sigma_exponent
        return np.where(failed, peer.logpdf(*at), peer.logsf(*at)).sum()

    assert found.log_likelihood == pytest.approx(log_likelihood(**found.parameters), abs=1e-9)
    for name, value in found.parameters.items():
        for factor in (0.9999, 1.0001):
            assert log_likelihood(**found.parameters | {name: value * factor}) < found.log_likelihood


@pytest.mark.parametrize("scatter", PEERS)
@pytest.mark.parametrize(("sigma", "limit_scale"), [(0.3, 0.1), (0.003, 0.2), (1.0, 0.001)])
def test_the_integral_over_the_limit_holds_when_either_scatter_is_narrow(scatter, sigma, limit_scale):
    peer, model = PEERS[scatter], RandomLimit(22, 2, sigma, 4, limit_scale, *[SCATTERS[scatter]] * 2)
    ln_limits = 4 + limit_scale * np.linspace(-16, 6, 40_001)
    densities = peer.pdf(ln_limits, 4, limit_scale)
    for stress, log_life, failed in [(100, 14.5, True), (62, 17.0, True), (56, 18.0, False)]:
        z = (log_life - 22 + 2 * np.log(np.maximum(stress - np.exp(ln_limits), 1e-300))) / sigma
        z = np.minimum(z, 50)
        expected = integrate.trapezoid(densities * (peer.pdf(z) / sigma if failed else peer.sf(z)), ln_limits)
        one = Specimens(*(np.array([value]) for value in (float(stress), log_life, failed)))
        assert model.log_likelihood(one) == pytest.approx(np.log(expected), abs=1e-4)


def test_quantiles_of_a_random_limit_agree_with_simulated_specimens():
    random, model = np.random.default_rng(1), RandomLimit(22, 2, 0.3, 4, 0.1, *SCATTERS.values())
    excess = 56 - np.exp(4 + 0.1 * np.log(random.exponential(size=200_000)))
    lives = 22 - 2 * np.log(np.maximum(excess, 1e-300)) + 0.3 * random.normal(size=len(excess))
    for probability in (0.05, 0.5):
        (log_life,) = model.log_life(np.array([56.0]), probability)
        assert np.mean(lives < log_life) == pytest.approx(probability, rel=0.02)
        assert strength(model.log_life, log_life, probability, 100) == pytest.approx(56, rel=1e-5)
    assert model.log_life(np.array([56.0]), 0.95) == np.inf


def specimens(stress, cycles, run_out_cycles=1e7):
    return Specimens(np.array(stress, float), np.log(cycles), np.array(cycles) < run_out_cycles)


@pytest.mark.parametrize(
    ("stress", "cycles", "model", "complaint"),
    [
        ([90, 80, 70], [1e7] * 3, "linear", "all tests are run-outs"),
        ([100, 100, 100.01, 80], [1e5, 2e5, 3e5, 1e7], "linear", "one stress"),
        ([100, 80], [1e5, 3e5], "linear", "at least 3 failures"),
        ([100, 80] * 4, [1e5, 3e5, 2e5, 4e5] * 2, "nonlinear", "three stresses"),
        ([100, 90, 80, 70, 60], [1e5, 3e5, 2e5, 4e5, 9e5], "random-limit", "at least 6 failures"),
        ([80, 90, 100], [1e5, 3e5, 4e5], "linear", "does not fall"),
        ([80, 90, 100], [1e5] * 3, "linear", "does not fall"),
    ],
)
def test_tests_that_define_no_curve_are_refused(stress, cycles, model, complaint):
    with pytest.raises(InputError, match=complaint):
        fit(specimens(stress, cycles), Choice(model))


def test_a_limit_that_the_tests_do_not_show_stays_on_its_bound():
    tests = specimens([200, 140, 100] * 2, [1e5, 4e5, 8e5, 2e5, 7e5, 12e5])
    bent, straight = fit(tests, Choice("nonlinear")), fit(tests, Choice())
    assert (bent.converged, bent.on_bound, bent.standard_errors["limit"]) == (True, ["limit"], None)
    assert bent.parameters == pytest.approx(straight.parameters | {"limit": 0}, rel=1e-5)
    assert [(remark.spoils_fit, "linear model" in remark.text) for remark in bent.remarks] == [(False, True)]


def test_a_random_limit_without_either_scatter_spoils_the_fit():
    stress = np.array([200, 140, 100] * 2)
    found = fit(specimens(stress, 4e9 / (stress - 60) ** 2), Choice("random-limit"))
    assert found.on_bound == ["sigma", "limit_scale"]
    assert found.remarks[0].spoils_fit


def test_a_ridge_is_not_taken_for_a_summit():
    free = np.array([[-np.inf, np.inf]] * 2)
    assert (
        maximum_likelihood.maximise_likelihood(
            lambda point: -((point[0] + point[1]) ** 2), [np.ones(2)], free
        ).covariance
        is None
    )
