import subprocess
import sys

import control
import numpy as np
import pytest
import sympy
from scipy import signal
from sympy.physics import control as symbolic

import polylab as pl
from tests.strategies import S

H = pl.PolyFraction("(2s + 3)/(s^2 + 5s + 7)")
G = pl.RationalMatrix("[1/(s + 1), (s + 3)/(s + 2); 0, 2/(s + 1)]")


def test_coefficients_go_highest_first_each_way():
    ours = pl.to_control(H)
    assert (list(ours.num[0][0]), list(ours.den[0][0]), ours.dt) == ([2, 3], [1, 5, 7], 0)
    assert list(pl.to_scipy(H).num) == [2, 3]
    assert pl.to_sympy_control(H) == symbolic.TransferFunction(2 * S + 3, S**2 + 5 * S + 7, S)
    assert pl.from_control(control.tf([2, 3], [1, 5, 7])).exact() == H
    assert pl.from_scipy(signal.lti([2, 3], [1, 5, 7])).exact() == H
    assert pl.from_sympy_control(symbolic.TransferFunction(2 * S + 3, S**2 + 5 * S + 7, S)) == H


@pytest.mark.parametrize("form", ["tf", "ss"])
@pytest.mark.parametrize("library", ["control", "scipy", "sympy_control"])
def test_there_and_back(library, form):
    x = H if (library, form) == ("scipy", "tf") else G
    back = getattr(pl, f"from_{library}")(getattr(pl, f"to_{library}")(x, form))
    assert pl.transfer(back.exact()) == pl.RationalMatrix(x)


@pytest.mark.parametrize("form", ["tf", "ss"])
def test_the_sampling_time_is_kept(form):
    theirs = control.tf([1], [1, -0.5], 0.25)
    ours = pl.from_control(theirs if form == "tf" else control.ss(theirs))
    assert (ours.variable, pl.to_control(ours).dt, pl.to_scipy(ours, "ss").dt, pl.realize(ours).dt) == (
        "z",
        0.25,
        0.25,
        0.25,
    )
    assert pl.from_scipy(pl.to_scipy(ours, form)).dt == 0.25
    delayed = pl.to_control("d/(1 - d/2)", form)
    assert delayed.dt is True
    assert np.isclose(delayed(2), theirs(2))


def test_parameters_stay_in_sympy():
    k = sympy.Symbol("k")
    ours = pl.from_sympy_control(symbolic.StateSpace(*(sympy.Matrix([[x]]) for x in (-k, 1, 1, 0))))
    assert pl.to_sympy_control(ours, "tf").den == S + k
    with pytest.raises(pl.InputError, match="subs"):
        pl.to_control(ours)


def test_neither_control_nor_slycot_is_needed():
    code = (
        "import sys; sys.modules['slycot'] = None; import polylab as pl; "
        "assert not {'control', 'scipy', 'sympy', 'matplotlib', 'ipywidgets'} & set(sys.modules); "
        f"print(pl.to_control('{G}', 'ss').nstates)"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "3\n"


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: pl.to_control("s", "ss"), "improper"),
        (lambda: pl.to_control(H, dt=0.1), "in z or d"),
        (lambda: pl.to_scipy(G, "tf"), "no transfer matrices"),
        (lambda: pl.from_control(H), "got a PolyFraction"),
    ],
)
def test_errors(action, message):
    with pytest.raises(pl.InputError, match=message):
        action()
