"""Polynomial methods in control, exactly and in floating point, with every step on show.

>>> import polylab as pl
>>> from polylab import s
>>> pl.diophantine(s**2 + s, 1, (s + 2)**3).y
7*s + 8
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import PolyMatrix, RationalMatrix
from polylab.algebra.poly import Poly
from polylab.algebra.regions import Disc, HalfPlane, OutsideDisc, Region, Sector
from polylab.algebra.symbols import d, parameters, s, variable, z
from polylab.errors import (
    InexactWarning,
    InputError,
    LimitExceeded,
    NoSolution,
    NumericalWarning,
    ParseError,
    PolylabError,
)

if TYPE_CHECKING:
    from polylab import widgets
    from polylab._functions import *  # noqa: F403
    from polylab.coursework.draw import problem_kind
    from polylab.plots.frequency import bode, nyquist, sigma
    from polylab.plots.still import plot
    from polylab.widgets.exercises import check_setup, exercise, homework

__version__ = "0.1.0"

__all__ = [
    "Disc",
    "HalfPlane",
    "InexactWarning",
    "InputError",
    "LeftFraction",
    "LimitExceeded",
    "NoSolution",
    "NumericalWarning",
    "OutsideDisc",
    "ParseError",
    "Poly",
    "PolyFraction",
    "PolyMatrix",
    "PolylabError",
    "RationalMatrix",
    "Region",
    "RightFraction",
    "Sector",
    "StateSpace",
    "Step",
    "SystemMatrix",
    "Trace",
    "approximate_gcd",
    "are_coprime",
    "are_equivalent",
    "bezout",
    "bode",
    "change_coordinates",
    "change_operator",
    "check_setup",
    "choose_states",
    "closed_loop",
    "column_reduce",
    "compress",
    "controllability_indices",
    "controllable_part",
    "count_roots",
    "d",
    "deadbeat",
    "decoupling",
    "diophantine",
    "divide_by_pencil",
    "echelon",
    "exercise",
    "expansion",
    "explain",
    "extended_gcd",
    "factor",
    "factorize",
    "feedback",
    "from_control",
    "from_scipy",
    "from_sympy_control",
    "gcd",
    "gcld",
    "gcrd",
    "h2_norm",
    "hermite",
    "hidden_modes",
    "homework",
    "impulse_response",
    "independent_columns",
    "invert_operator",
    "is_biproper",
    "is_causal",
    "is_controllable",
    "is_echelon",
    "is_hermite",
    "is_internally_stable",
    "is_observable",
    "is_popov",
    "is_prime",
    "is_proper",
    "is_reduced",
    "is_smith",
    "is_stable",
    "is_unimodular",
    "jury",
    "kharitonov",
    "lclm",
    "lcm",
    "lcrm",
    "left_divide",
    "left_fraction",
    "loop_functions",
    "lq",
    "lqg",
    "margins",
    "match_model",
    "mcmillan_degree",
    "minimal_realization",
    "null_space",
    "nyquist",
    "observability_indices",
    "observable_part",
    "pade",
    "parameters",
    "partial_fractions",
    "place",
    "plot",
    "pole_polynomial",
    "poles",
    "poles_at_infinity",
    "polytope",
    "popov",
    "problem_kind",
    "realize",
    "response",
    "resultant",
    "reverse_columns",
    "right_divide",
    "right_fraction",
    "root_locus",
    "routh",
    "row_reduce",
    "rst",
    "s",
    "sample",
    "shift_operator",
    "sigma",
    "simulate",
    "smith",
    "smith_mcmillan",
    "solve_axb",
    "solve_axbyc",
    "solve_axybc",
    "solve_rational",
    "solve_xaybc",
    "spectral_factor",
    "stabilizing_controllers",
    "stable_intervals",
    "step_info",
    "step_response",
    "structure_at_infinity",
    "structure_matrix",
    "sylvester_matrix",
    "tf",
    "to_control",
    "to_scipy",
    "to_state_space",
    "to_sympy_control",
    "transfer",
    "transmission_zeros",
    "variable",
    "widgets",
    "z",
    "zero_polynomial",
    "zeros",
    "zeros_at_infinity",
    "zpk",
]

_ON_DEMAND = {
    "bode": "polylab.plots.frequency",
    "check_setup": "polylab.widgets.exercises",
    "exercise": "polylab.widgets.exercises",
    "homework": "polylab.widgets.exercises",
    "nyquist": "polylab.plots.frequency",
    "plot": "polylab.plots.still",
    "problem_kind": "polylab.coursework.draw",
    "sigma": "polylab.plots.frequency",
}


def __getattr__(name: str) -> Any:
    """Only the values are loaded at once. The functions, and what needs matplotlib or ipywidgets, wait until used."""
    if name == "widgets":
        return importlib.import_module("polylab.widgets")
    if name in __all__:
        found = globals()[name] = getattr(importlib.import_module(_ON_DEMAND.get(name, "polylab._functions")), name)
        return found
    raise AttributeError(f"module 'polylab' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*__all__, "__version__"])
