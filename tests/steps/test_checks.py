"""`Trace.verify()` accepts every honest trace, and no trace in which anything was changed."""

import ast
import copy
import pickle
import subprocess
import sys
import warnings
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import polylab as pl
from polylab.checks import CHECKS
from polylab.exercises.bench import Bench
from polylab.notation.phrase import say
from polylab.solvers.explain import TRACED
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.steps.trace import Step, Trace
from tests.steps.corruptions import places, spoiled, with_step
from tests.steps.examples import CALLS, EDGES

PACKAGE = Path(pl.__file__).parent
FUNCTIONS = sorted(TRACED, key=lambda function: function.__qualname__)
each_function = pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__qualname__)


@cache
def traces_of(function):
    return [(call, call.explain()) for call in CALLS if call.function is function]


def is_accepted(trace):
    with warnings.catch_warnings(action="error"):
        return trace.verify()


def shown(value):
    return repr(value.tolist() if isinstance(value, np.ndarray) else value)


@each_function
def test_each_function_has_a_check_and_examples_with_two_results(function):
    assert function in CHECKS
    assert len({shown(trace.result) for _, trace in traces_of(function) if trace.result is not None}) > 1


def test_the_examples_take_every_step_in_the_package(monkeypatch):
    taken = set()
    record = Log.step

    def watched(log, *args, **details):
        if log:
            caller = sys._getframe(1)
            taken.add((Path(caller.f_code.co_filename), caller.f_lineno))
        record(log, *args, **details)

    monkeypatch.setattr(Log, "step", watched)
    for call in CALLS:
        call.explain()
    written = {
        (path, node.lineno)
        for path in PACKAGE.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and ast.unparse(node.func).endswith("log.step")
    }
    assert len(written) > 100
    assert sorted(written - taken) == []


@each_function
def test_a_corrupted_result_or_step_is_refused(function):
    for call, trace in traces_of(function):
        assert is_accepted(trace), call
        wrong_results = [("a number", 7)] if trace.result is None else [("none", None), *spoiled(trace.result)]
        assert trace.result is None or len(wrong_results) > 1, call
        for how, result in wrong_results:
            assert not replace(trace, result=result).verify(), (call, how)
        assert not replace(trace, result=None, obstacle="it cannot be done").verify(), call
        assert not replace(trace, obstacle=None if trace.obstacle else "it cannot be done").verify(), call

        for step, put in places(trace):
            where = call, str(step.action)
            assert isinstance(step.check, Claim), where
            wrong_states = [*spoiled(step.state), ("none", None)]
            # Each change is put to the step's own identity, and one of them to the whole trace as well.
            for how, state in wrong_states:
                assert not step.check(state), (*where, how)
            assert not put(replace(step, state=wrong_states[0][1], check=None)).verify(), where
            assert not put().verify(), where
            assert not put(step, step).verify(), where
            assert not put(replace(step, action=say("It is not so."))).verify(), where


@each_function
def test_what_belongs_to_another_input_is_refused(function):
    traces = traces_of(function)
    for (call, trace), (other_call, other) in zip(traces, [*traces[1:], traces[0]], strict=True):
        if shown(trace.result) != shown(other.result) and not _are_same_but_for_floats(trace.result, other.result):
            assert not replace(trace, result=other.result).verify(), (call, other_call)
        for (step, put), (foreign, _) in zip(places(trace), places(other), strict=False):
            if repr(step) != repr(foreign):
                assert not put(foreign).verify(), (call, other_call, str(step.action))


def _are_same_but_for_floats(first, second):
    if isinstance(first, np.ndarray) and isinstance(second, np.ndarray):
        return first.shape == second.shape and np.allclose(first, second)
    return isinstance(first, pl.Poly) and isinstance(second, pl.Poly) and first.exact() == second.exact()


def test_a_step_in_the_same_words_is_held_against_this_input():
    trace, other = (pl.explain(pl.spectral_factor, p) for p in ("4 - s^2", "9 - s^2"))
    for index, foreign in enumerate(other):
        assert foreign.text == trace[index].text
        assert foreign.check(foreign.state)
        assert not with_step(trace, index, foreign).verify()


@pytest.mark.parametrize("copied", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))], ids=["deepcopy", "pickle"])
def test_a_copy_of_a_trace_checks_as_the_original_does(copied):
    for function in FUNCTIONS:
        for call, original in traces_of(function):
            trace = copied(original)
            assert is_accepted(trace), call
            if trace.result is not None:
                assert not replace(trace, result=next(spoiled(trace.result))[1]).verify(), call
            for step in map(copied, original[-1:]):
                assert step.check(step.state), call
                assert not any(step.check(state) for _, state in list(spoiled(step.state))[:1]), call


def test_a_pickled_trace_is_checked_in_a_new_process():
    trace = pl.explain(pl.place, "1/(s^2 + s)", [-2, -2, -2])
    both = pickle.dumps([trace, replace(trace, result=trace.result + 1)])
    program = "import pickle, sys; print([trace.verify() for trace in pickle.load(sys.stdin.buffer)])"
    run = subprocess.run([sys.executable, "-c", program], input=both, capture_output=True, check=True)
    assert run.stdout.strip() == b"[True, False]"


def test_honest_traces_at_the_edges_are_accepted():
    assert [call for call in EDGES if not is_accepted(call.explain())] == []


def test_an_argument_may_change_or_be_used_up_after_the_call():
    roots = [-1, -2, -3]
    trace = pl.explain(pl.place, "1/s^2", roots)
    roots[0] = -5
    assert trace.verify()
    assert pl.explain(pl.factorize, "s^2 - 1", iter([1])).verify()


def test_a_method_that_round_off_misled_is_refused():
    a, b = (pl.Poly.from_roots([-0.1 * n for n in numbers]) for numbers in (range(1, 9), range(6, 15)))
    with pytest.warns(pl.NumericalWarning, match="misled"):
        trace = pl.explain(pl.gcd, a, b, method="euclid", tol=1e-14)
    assert not is_accepted(trace)


def test_a_wrong_algorithm_is_refused_although_its_trace_is_untouched(monkeypatch):
    monkeypatch.setattr("polylab.textbook.matrix.determinants.Swap", type(None))  # exchanges no longer change the sign
    trace = pl.explain(pl.PolyMatrix("[0, s; 1, 2]").det)
    assert trace.result == pl.s
    assert not trace.verify()


def test_the_transform_beside_a_step_is_checked():
    trace = pl.explain(pl.hermite, "[s, s^2 + 1]")
    assert not with_step(trace, 1, replace(trace[1], transforms=Facts(U=pl.PolyMatrix.identity(2)))).verify()


def test_work_by_hand_is_checked():
    bench = Bench("[s, s^2 + 1]", "triangular")
    bench.do("c2 -= s*c1; c1 <-> c2; c2 -= s*c1")
    trace = pickle.loads(pickle.dumps(bench.trace()))
    assert trace.verify()
    assert not replace(trace, result=pl.PolyMatrix("[2, 0]")).verify()
    assert not any(put(replace(step, state=step.state * 2)).verify() for step, put in places(trace))


def test_a_trace_that_is_put_together_by_hand_has_only_its_own_checks():
    step = Step(say("Square."), say("It is asked."), 4, check=lambda state: state == 2**2)
    assert Trace(say("Square 2."), (step,), 4).verify()
    assert not Trace(say("Square 2."), (replace(step, state=5),), 5).verify()
    assert not Trace(say("Solve."), (), replace(pl.bezout("s", "s + 1"), x=pl.s)).verify()


RESULTS = [
    (pl.null_space("[s, 1]"), lambda found: replace(found, basis=found.basis * pl.s)),
    (pl.solve_axb("[s, 1]", "[s]"), lambda found: replace(found, _find_kernel=lambda: pl.PolyMatrix.zeros(2, 0))),
    (pl.solve_rational("[s]", "[1]"), lambda found: replace(found, K=found.K * pl.s, D=found.D * pl.s)),
    (pl.diophantine("s^2", "s", "s"), lambda found: replace(found, gcd=pl.Poly(1), a_bar=found.a, b_bar=found.b)),
    (pl.approximate_gcd("s^2", "s"), lambda found: replace(found, gcd=pl.Poly(1.0), a_bar=found.a, b_bar=found.b)),
    (pl.factor("s^2 - 1"), lambda found: replace(found, factors=((found.polynomial, 1),))),
    (
        pl.decoupling(pl.StateSpace("[-1, 0; 0, -2]", "[1; 0]", "[1, 1]")),
        lambda found: replace(found, input=found.output, output=found.input),
    ),
    (
        pl.observable_part("1/(s + 1)"),
        lambda found: replace(found, fraction=pl.LeftFraction("s (s + 1)", "s")),
    ),
    (pl.margins("1/(s (s + 1)(s + 4))"), lambda found: replace(found, phase=float("inf"))),
    (
        pl.polytope(["s^3 + s^2 + s + 9/10", "s^3 + 5s^2 + 5s + 24"]),
        lambda found: replace(found, counterexample=pl.s - 1),
    ),
]


@pytest.mark.parametrize(("result", "weakened"), RESULTS, ids=[type(result).__name__ for result, _ in RESULTS])
def test_a_result_that_meets_only_its_main_identity_is_refused(result, weakened):
    assert result.verify()
    assert not weakened(result).verify()


def test_elimination_that_loses_a_common_divisor_in_floats_warns_and_is_refused():
    common = pl.Poly.from_roots([-0.1 * n for n in range(1, 4)])
    A, B = (common * pl.Poly.from_roots([-0.1 * n for n in numbers]) for numbers in (range(4, 10), range(10, 17)))
    for function, args in ((pl.gcld, (A, B)), (pl.solve_axbyc, (A, B, 1))):
        with pytest.warns(pl.NumericalWarning) as caught:
            trace = pl.explain(function, *args, method="operations", tol=1e-14)
        assert any("misled" in str(warning.message) for warning in caught)
        assert not is_accepted(trace)
