"""`explain`, and the decorator that lets a public function be explained."""

from __future__ import annotations

import copy
import functools
import inspect
from collections.abc import Callable, Iterator, MappingView
from typing import Any, Concatenate, ParamSpec, TypeVar

from polylab.errors import InputError, LimitExceeded, NoSolution, WrongType
from polylab.notation.phrase import Phrase
from polylab.notation.table import Displayed
from polylab.solvers.arguments import call_with
from polylab.steps.log import MAX_STEPS, SILENT, Log, TooLong
from polylab.steps.trace import Trace

P = ParamSpec("P")
R = TypeVar("R")

TRACED: dict[Any, Callable[..., Any]] = {}
"""For each function that can be explained, its form that takes a log first."""


def _check_call(function: Callable[..., Any], args: Any, options: Any) -> None:
    """Python's own message for arguments that do not fit would count the log among them."""
    signature = inspect.signature(function)
    try:
        signature.bind(*args, **options)
    except TypeError as error:
        raise WrongType(f"{function.__name__}({', '.join(signature.parameters)}): {error}") from None


def explainable(traced: Callable[Concatenate[Log, P], R]) -> Callable[P, R]:
    """Make the public function from one whose first argument is a log."""

    silent = functools.partial(traced, SILENT)

    @functools.wraps(traced)
    def plain(*args: P.args, **options: P.kwargs) -> R:
        try:
            return call_with(silent, args, options)
        except TypeError:
            _check_call(plain, args, options)
            raise

    signature = inspect.signature(traced)
    plain.__signature__ = signature.replace(parameters=list(signature.parameters.values())[1:])  # type: ignore[attr-defined]
    TRACED[plain] = traced
    return plain


def run(log: Log, action: Phrase, reason: Phrase, function: Callable[..., R], *args: Any, **options: Any) -> R:
    """Call an explainable function as one step of a larger algorithm."""
    with log.nested(action, reason) as part:
        return TRACED[function](part, *args, **options)


def _lasting(argument: object) -> object:
    """An argument is read again when the result is checked, so it must not be used up or changed by then."""
    if isinstance(argument, Iterator | MappingView):
        return list(argument)  # type: ignore[arg-type]
    return argument if isinstance(argument, Displayed) or callable(argument) else copy.deepcopy(argument)


def explain(function: Callable[..., Any], *args: Any, max_steps: int = MAX_STEPS, **options: Any) -> Trace:
    """The steps by which the textbook method computes `function(*args, **options)`.

    If there is no solution, the trace ends at the obstacle. A trace of more than `max_steps` steps is refused.
    A method is explained as in `explain(A.det)`.

    >>> import polylab as pl
    >>> print(pl.explain(divmod, "s^2 + 1", "s + 1")[-1].text)  # doctest: +ELLIPSIS
    The quotient is s - 1 and the remainder is 2. What is left has a lower degree than the divisor, ...
    """
    if not callable(function) or not hasattr(function, "__name__"):
        raise InputError("explain takes the function first and then its arguments, as in explain(gcd, a, b)")
    if inspect.ismethod(function):
        args = function.__self__, *args
        function = function.__func__
    if function not in TRACED:
        known = ", ".join(sorted({each.__name__ for each in TRACED}))
        raise InputError(f"there is no trace for {function.__name__}; there is one for {known}")
    if not isinstance(max_steps, int) or max_steps < 1:
        raise InputError(f"max_steps must be a positive whole number; got {max_steps!r}")
    if inspect.isfunction(function):
        _check_call(function, args, options)
    args = tuple(map(_lasting, args))
    options = {name: _lasting(value) for name, value in options.items()}
    return call_with(functools.partial(_traced, function, max_steps), args, options)


def _traced(function: Callable[..., object], max_steps: int, /, *args: object, **options: Any) -> Trace:
    # The checks of results lie above every function that they check, so they are loaded only here.
    from polylab.checks import claim_for

    log = Log(max_steps, tol=options.get("tol"))
    try:
        result = TRACED[function](log, *args, **options)
        return log.trace(result, check=claim_for(function, args, options))
    except NoSolution as error:
        return log.trace(obstacle=error.reason)
    except TooLong as error:
        raise LimitExceeded(
            f"the trace is too long to read: {error}. Call {function.__name__}(…) itself for the result, "
            f"or pass max_steps={10 * max_steps} to see it anyway"
        ) from None
