"""Which check belongs to which function, and how it gets the arguments of a call."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeVar

from polylab.solvers.explain import TRACED
from polylab.steps.claim import Claim

Function = Callable[..., object]
Check = TypeVar("Check", bound=Callable[..., bool])
Arguments = dict[str, object]


class Entry(NamedTuple):
    check: Callable[..., bool]
    prepare: Callable[[Arguments], Arguments] | None


CHECKS: dict[Function, Entry] = {}


def checks(*functions: Function, prepare: Callable[[Arguments], Arguments] | None = None) -> Callable[[Check], Check]:
    """Register the check of these functions' results.

    It takes the result, and then by name whichever arguments of the call it needs, as the caller wrote them and with
    the defaults filled in. `prepare` replaces arguments that cannot be pickled, at the time of the call.
    """

    def register(check: Check) -> Check:
        CHECKS.update(dict.fromkeys(functions, Entry(check, prepare)))
        return check

    return register


def answers(check: Callable[..., bool], arguments: Arguments, result: object) -> bool:
    return check(result, **arguments)


def claim_for(function: Function, args: tuple[object, ...], options: Mapping[str, object]) -> Claim | None:
    """What the result of this call must meet; `None` for a function that was made explainable outside the package."""
    if function not in CHECKS:
        return None
    check, prepare = CHECKS[function]
    call = inspect.signature(TRACED[function]).bind(None, *args, **options)
    call.apply_defaults()
    arguments = prepare(call.arguments) if prepare else call.arguments
    _, *wanted = inspect.signature(check).parameters
    return Claim(answers, check, {name: arguments[name] for name in wanted})
