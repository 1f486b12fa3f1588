"""What a step says of its state, in a form that can be tested later, and pickled meanwhile."""

from __future__ import annotations

from collections.abc import Callable

from polylab.identities.tolerance import checking
from polylab.steps.facts import Facts


class Claim:
    """An identity, and what was given to the step. A call tests a state.

    Parameters
    ----------
    identity : function
        One of a module, never a lambda. It takes the givens and then the state; of `Facts`, each in its order.
    *givens
        What the step started from. They are kept, so they must not change afterwards.

    Examples
    --------
    >>> from polylab import s
    >>> from polylab.identities.scalar.divisibility import is_division
    >>> claim = Claim(is_division, s**2, s + 1)
    >>> claim(Facts(q=s - 1, r=s**0)), claim(Facts(q=s, r=-s))
    (True, False)
    """

    __slots__ = ("givens", "identity", "tol")

    def __init__(self, identity: Callable[..., object], *givens: object) -> None:
        self.identity = identity
        self.givens = givens
        self.tol: float | None = None
        """The `tol` of the call that is explained. The log fills it in."""

    def test(self, state: object) -> bool:
        """As a call, but a state on which the identity cannot even be computed raises the error."""
        shown = state.values() if isinstance(state, Facts) else [state]
        with checking(self.tol):
            return bool(self.identity(*self.givens, *shown))

    def __call__(self, state: object) -> bool:
        try:
            return self.test(state)
        except Exception:  # a wrong state may be of any kind, shape or variable, and so may fail in any way
            return False

    def __repr__(self) -> str:
        return f"Claim({self.identity.__name__})"
