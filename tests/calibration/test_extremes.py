import pytest

from tests.calibration.extremes import CASES, shares_ok, true_beta


def test_the_truth_is_that_of_an_independent_integration():
    assert true_beta(CASES["Permit loads, declared"], 235) == pytest.approx(2.68, abs=0.02)


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_after_three_months_a_weak_limit_state_has_no_pass_and_a_sound_one_has(case):
    weak, sound = shares_ok(CASES[case], 91, trials=10)
    assert weak <= 0.02
    assert sound >= 0.9
