"""The errors and warnings of polylab. Each one speaks to a student and names its cause."""

from __future__ import annotations

import linecache
import os.path
import sys
import traceback
import warnings
from functools import cached_property
from types import FrameType

_PACKAGE = os.path.dirname(__file__)


class PolylabError(Exception):
    """The base of every error that polylab raises on purpose.

    >>> import polylab as pl
    >>> try:
    ...     pl.Poly("s +")
    ... except pl.PolylabError as error:
    ...     print(type(error).__name__)
    ParseError
    """

    @cached_property
    def reason(self) -> str:
        """The cause, as a clause that can stand in a sentence."""
        return str(self)

    def _render_traceback_(self) -> list[str]:
        """In a notebook, show the reader's own lines and the message, without the inside of the package."""
        frames = traceback.walk_tb(self.__traceback__)
        own = [linecache.getline(frame.f_code.co_filename, line) for frame, line in frames if _is_cell(frame)]
        message = f"\x1b[1m{type(self).__name__}\x1b[0m: {self}"
        return [*(f"--> {line.strip()}" for line in own), message, *getattr(self, "__notes__", ())]


class InputError(PolylabError, ValueError):
    """An argument makes no sense for the function that got it.

    >>> import polylab as pl
    >>> pl.s + pl.z
    Traceback (most recent call last):
    polylab.errors.InputError: the variables s and z cannot be mixed
    """


class WrongType(InputError, TypeError):
    """An argument is of a kind that cannot stand for what was needed."""


class DivisionByZero(InputError, ZeroDivisionError):
    """A divisor or a denominator is zero."""


class NeedsNumbers(InputError):
    """The answer depends on the values of parameters."""


class ParseError(InputError):
    """Text could not be read. `reason` says why, and `position` is the index in `text` of the place.

    >>> import polylab as pl
    >>> pl.Poly("s^2 + x")
    Traceback (most recent call last):
    polylab.errors.ParseError: unknown name 'x': the variable is s, z or d
        s^2 + x
              ^
    """

    def __init__(self, reason: str, text: str = "", position: int | None = None) -> None:
        super().__init__(reason, text, position)
        self.reason, self.text, self.position = reason, text, position

    @property
    def pointer(self) -> str:
        """The line at fault, shortened if it is long, above a caret."""
        if self.position is None:
            return ""
        start = max(self.text.rfind("\n", 0, self.position) + 1, self.position - 40)
        line = self.text[start : self.position + 30].split("\n")[0].replace("\t", " ")
        return f"    {line}\n    {' ' * (self.position - start)}^"

    def __str__(self) -> str:
        return f"{self.reason}\n{self.pointer}".rstrip()


class NoSolution(PolylabError):
    """The problem has no solution. `reason` names the obstacle.

    >>> import polylab as pl
    >>> pl.diophantine("s^2 - 1", "s + 1", "s")
    Traceback (most recent call last):
    polylab.errors.NoSolution: gcd(a, b) = s + 1 does not divide c
    """


class LimitExceeded(PolylabError):
    """The input is beyond one of the limits in docs/limits.md.

    >>> import polylab as pl
    >>> pl.Poly("(s + 1)^2000")
    Traceback (most recent call last):
    polylab.errors.LimitExceeded: the degree would be 2,000; the limit for typed input is 1,000
    """


class InexactWarning(UserWarning):
    """The input was exact but the answer is irrational, so it comes in floating point.

    >>> import warnings
    >>> import polylab as pl
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     pl.factorize("s^2 - 2", "hurwitz").left.is_exact
    False
    >>> caught[0].category.__name__
    'InexactWarning'
    """


class NumericalWarning(UserWarning):
    """A decision in floating point was close, and round-off may have made it.

    >>> import warnings
    >>> import polylab as pl
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     pl.is_stable(pl.Poly("(s^2 + 1/3)(s + 1/7)").numeric())
    False
    >>> caught[0].category.__name__
    'NumericalWarning'
    """


def _is_cell(frame: FrameType) -> bool:
    return "get_ipython" in frame.f_globals and frame.f_globals.get("__name__") == "__main__"


def warn(message: str, category: type[Warning]) -> None:
    """Warn at the caller's own line. A notebook cell is named as such, not by its temporary file."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    if _is_cell(frame):
        warnings.warn_explicit(message, category, "<cell>", frame.f_lineno)
    else:
        warnings.warn(message, category, stacklevel=level)
