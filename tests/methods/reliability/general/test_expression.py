import math
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spanwatch import InputError
from spanwatch.methods.reliability.general.expression import Expression

TEXTS = st.recursive(
    st.sampled_from(["a", "b", "2", "0.5", "pi"]),
    lambda parts: st.builds(
        str.format,
        st.sampled_from(
            ["{} + {}", "{} - {}", "({})*({})", "-({}) / (1 + abs({}))", "min({}, {}, 1)", "sin({})**2 - {}",
             "({} if a < b else {})"]
        ),
        parts,
        parts,
    ),
    max_leaves=10,
)  # fmt: skip


def value(text, **values):
    with np.errstate(all="ignore"):
        return np.ravel(Expression(text, values)({name: np.array([x]) for name, x in values.items()}))[0]


@settings(max_examples=30)
@given(TEXTS, st.floats(-3, 3), st.floats(-3, 3))
def test_it_computes_what_python_does(text, a, b):
    assert value(text, a=a, b=b) == pytest.approx(eval(text, vars(math) | {"a": a, "b": b}), abs=1e-9)


@given(st.text("ab12.e+-*/(), <if else[]'\\\0λ", max_size=12))
def test_any_text_is_arithmetic_or_a_clear_error(text):
    with suppress(InputError):
        assert isinstance(value(text, a=1.0, b=2.0), float)


@pytest.mark.parametrize(
    ("text", "cure"),
    [
        ("__import__('os')", "which it cannot"),
        ("a.real", "only do arithmetic"),
        ("a[0]", "only do arithmetic"),
        ("[a for a in (1, 2)]", "only do arithmetic"),
        ("(lambda: 1)()", "only do arithmetic"),
        ("(b := 1)", "only do arithmetic"),
        ("'a' * 9", "only do arithmetic"),
        ("1 << 99", "only do arithmetic"),
        ("sqrt(x=a)", "only do arithmetic"),
        ("max(*a)", "only do arithmetic"),
        ("True + 1j", "only do arithmetic"),
        ("a^2", r"x\*\*2"),
        ("a > 1", "resistance minus load"),
        ("1 if a else 2", "a if x < b else c"),
        ("1,5 - a", "decimal point"),
        ("2a", "not an expression"),
        ("a # dead\n - 1", "comment"),
        ("A", "Did you mean 'a'"),
        ("sqrt(a, 2)", r"write sqrt\(x\)"),
        ("max()", r"write max\(x\)"),
        pytest.param("9" * 400, "beyond 1e308", id="huge"),
        pytest.param("-" * 15_000 + "a", "too deeply", id="deep"),
        pytest.param("a+" * 10_000 + "a", "20,000 characters", id="long"),
    ],
)
def test_anything_else_is_refused(text, cure):
    with pytest.raises(InputError, match=cure):
        Expression(text, ["a"])


def test_awkward_arithmetic():
    assert value("9**9**9**9 - a", a=1.0) == math.inf
    assert math.isnan(value("(-8)**(1/3)"))
    assert math.isnan(value("1 if sqrt(a) < 1 else 2", a=-1.0))
    assert value(" + ".join(["a"] * 1000), a=2.0) == 2000
    assert value("2×a − 1", a=3.0) == 5
    assert value("\n  e *\n µ", e=3.0, µ=2.0) == 6
