"""Findings are data, and their text is made from it."""

import ast
import inspect
import json
from collections import Counter

import numpy as np
import pytest

from spanwatch.engine.alerts import AlertWording
from spanwatch.engine.findings import Wording
from tests.stations import Bench
from tests.wordings import figures_of, modules, within, wordings

GIVEN_TO_EVERY_ALERT = {"time", "value", "limit"}


def test_a_template_leaves_out_the_parts_that_it_has_no_figure_for():
    wording = Wording(
        "test", "{subject!r} has {share:+.1f%} in {seconds:duration}", " at {lanes}", "{is_new}, anew", "."
    )
    assert (
        wording("S", share=0.1234, seconds=600, lanes=None, is_new=False).text
        == "'S' has +12.3 % in 10.0 min."
    )
    assert (
        wording("S", share=0, seconds=0, lanes=["a", "b"], is_new=True).text
        == "'S' has +0.0 % in 0.0 s at a, b, anew."
    )


def test_names_stay_text_and_figures_fit_json():
    made = Wording("test", "{subject}: {size}")(
        "{size} {0!x} %s", size=np.float32(2), count=np.int64(3), far=np.inf
    )
    assert made.text == "{size} {0!x} %s: 2.0"
    assert json.dumps(made.figures, allow_nan=False) == '{"size": 2.0, "count": 3, "far": null}'


def test_numpys_false_leaves_a_part_out_too():
    assert Wording("test", "a", "{is_set} b")("S", is_set=np.float64(1) > 2).text == "a"


def test_no_two_wordings_of_one_sort_share_a_code():
    uses = Counter((type(wording), wording.code) for wording in wordings())
    assert len(uses) > 150
    assert [code for (_, code), count in uses.items() if count > 1] == []


def test_every_alert_is_of_a_registered_kind():
    kinds = Bench().engine.alert_kinds
    raised = {one.kind for one in wordings() if isinstance(one, AlertWording) and one.severity}
    assert raised == set(kinds)
    assert len({kind.name for kind in kinds}) == len(set(kinds))


def calls():
    """Each call that makes a finding, with the wordings that it may be of."""
    for module in modules():
        for function in ast.walk(ast.parse(inspect.getsource(module))):
            if not isinstance(function, ast.FunctionDef):
                continue
            known = {name: within(value) for name, value in vars(module).items()}

            def named(node, known=known):
                return [one for part in ast.walk(node) for one in known.get(getattr(part, "id", ""), [])]

            for node in ast.walk(function):
                if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]).lstrip("(").startswith(
                    "wording"
                ):
                    known["wording"] = named(node.value)
            for node in ast.walk(function):
                if isinstance(node, ast.Call):
                    called = node.args[0] if ast.unparse(node.func) in ("partial", "note") else node.func
                    if getattr(called, "attr", "at") == "at" and (some := named(called)):
                        yield f"{module.__name__}:{node.lineno}", node, some


def test_every_call_gives_the_figures_that_its_text_needs():
    """A rare alert must not be the first to find a slip in a name."""
    found, missing = list(calls()), []
    for place, call, some in found:
        given = {keyword.arg for keyword in call.keywords}
        given |= {"source", "variable"} if ast.unparse(call.func) == "note" else set()  # it adds these
        for wording in some:
            needed = set(figures_of(wording)) - (
                GIVEN_TO_EVERY_ALERT if isinstance(wording, AlertWording) else set()
            )
            missing += [(place, wording.code, name) for name in needed - given]
    assert (len(found) > 120, missing) == (True, [])


@pytest.mark.parametrize("field", ["text", "code", "figures"])
def test_an_event_keeps_its_cause_through_a_restart(field):
    station = Bench(detail="overstress_mpa = 50").feed(0, [0] * 20 + [30, 60, 30] + [0] * 20).finish()
    before = station.alerts("overstress")
    station.restart()
    assert station.alerts("overstress")[0][field] == before[0][field]
    assert before[0]["code"] == "overstressed"
