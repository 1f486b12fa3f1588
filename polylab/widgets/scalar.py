"""The widgets for single polynomials and fractions."""

from __future__ import annotations

from typing import Any

from polylab.scenes.scalar import equations, fractions, landscapes, loops, polynomials, rings
from polylab.scenes.scene import Sliders
from polylab.widgets.explorer import Explorer


def coefficients(p: Any, sliders: Sliders = None, *, region: Any = None, machine: str | None = None) -> Explorer:
    """The roots of `p` and its free motion, with a slider for each parameter or, if it has none, each coefficient.

    >>> coefficients("s^3 + 5s^2 + 4s + k", {"k": (0, 30, 25)}).verdict
    'unstable: 2 roots in the right half-plane'
    """
    return Explorer(polynomials.Coefficients(p, sliders, region, machine))


def roots(p: Any, *, region: Any = None, machine: str | None = None) -> Explorer:
    """The roots of `p` to drag, in conjugate pairs if it is real, with its coefficients and its free motion.

    >>> roots("s^2 + 1").verdict
    'not stable: 2 roots on the imaginary axis'
    """
    return Explorer(polynomials.Roots(p, region, machine))


def three_views(p: Any) -> Explorer:
    """The coefficients, the values and the roots of a real `p`. Move one, and the others follow.

    >>> three_views("s^3 + s").verdict
    'degree 3: 1 real root and 1 complex pair'
    """
    return Explorer(polynomials.ThreeViews(p))


def regions(p: Any, *, region: Any = None) -> Explorer:
    """The roots of `p` to drag, against a choice of stability regions.

    >>> regions("z^2 + 1/4").verdict
    'stable: both roots lie in the unit disc'
    """
    return Explorer(polynomials.Regions(p, region))


def magnitude(p: Any, sliders: Sliders = None) -> Explorer:
    """The size of `p` over the complex plane, as a map and as a surface to turn.

    >>> magnitude("s^3 + 1").verdict
    '3 pits in the landscape, one at each distinct root'
    """
    return Explorer(landscapes.Magnitude(p, sliders))


def stable_set(p: Any, sliders: Sliders = None, *, region: Any = None) -> Explorer:
    """The values of two parameters for which `p` is stable, with a point to drag among them.

    The plane is that of the first two `sliders`, or else of the first two names in the alphabet. Any other parameter
    has a slider that changes the set. The shading is sampled in floats; the verdict on the point is exact.

    >>> stable_set("z^2 + a z + b", {"a": (-3, 3), "b": (-2, 2)}).verdict
    'stable: both roots lie in the unit disc'
    """
    return Explorer(landscapes.StableSet(p, sliders, region))


def feedback_loop(
    plant: Any, controller: Any = 1, sliders: Sliders = None, *, gain: Any = (0, 10, 1), machine: str | None = None
) -> Explorer:
    """The root locus and the step response of `plant` under `controller` times a gain. `gain` sets that slider.

    >>> feedback_loop("1/(s (s + 1)(s + 4))", gain=(0, 30, 20)).verdict
    'not stable: 2 roots on the imaginary axis'
    """
    return Explorer(loops.Feedback(plant, controller, gain, sliders, machine))


def synthesis(plant: Any, c: Any, sliders: Sliders = None, *, machine: str | None = None) -> Explorer:
    """The controller that gives `plant` the closed-loop polynomial `c`, with the output and the control signal.

    >>> synthesis("1/s^2", "(s + w)^3", {"w": (1, 5)}).verdict
    'stable: all 3 roots lie in the open left half-plane'
    """
    return Explorer(loops.Synthesis(plant, c, sliders, machine))


def properness(h: Any, sliders: Sliders = None) -> Explorer:
    """The poles and zeros of a fraction, those at infinity too, and its gain against frequency.

    >>> properness("(s + 1)/(T s + 1)", {"T": (0, 1, 0)}).verdict
    'improper: 1 pole at infinity, so the gain grows without bound'
    """
    return Explorer(fractions.Properness(h, sliders))


def hidden_mode(h: Any, sliders: Sliders = None, *, machine: str | None = "box") -> Explorer:
    """A fraction `b/a` whose zero can be slid onto a pole, with its output beside the motion inside it.

    >>> hidden_mode("(s - c)/((s + 1)(s + 2))", {"c": (-3, 3, -1)}).verdict
    'a hidden mode at −1: it dies out unseen'
    """
    return Explorer(fractions.HiddenMode(h, sliders, machine))


def sylvester(a: Any, b: Any, c: Any, sliders: Sliders = None, *, minimal: str = "y") -> Explorer:
    """The Sylvester system of `a·x + b·y = c`, with each coefficient's colour followed into the matrix.

    >>> sylvester("s^2 + s", "s + 2", "(s + 3)^3").verdict
    '4 unknowns and rank 4: exactly one solution of these degrees'
    """
    return Explorer(equations.Sylvester(a, b, c, sliders, minimal))


def solution_family(a: Any, b: Any, c: Any, *, machine: str | None = None, sliders: Sliders = None) -> Explorer:
    """All solutions of `a·x + b·y = c`, with sliders for the coefficients of the free polynomial `t`.

    >>> solution_family("s", "s + 1", "1").verdict
    'x: degree 0, y: degree 0; minimal in x and in y'
    """
    return Explorer(equations.Family(a, b, c, machine, sliders))


def minimal_solution(a: Any, b: Any, c: Any, sliders: Sliders = None) -> Explorer:
    """The solution of least degree in `y` as parameters change: its degree, its common factors, its stability.

    >>> minimal_solution("s^2 - 1", "s - k", "(s + 2)^3", {"k": (-3, 3, 1)}).verdict
    'no solution: gcd(a, b) = s - 1 does not divide c'
    """
    return Explorer(equations.Experiment(a, b, c, sliders))


def residues(n: int = 6) -> Explorer:
    """The multiplication table modulo `n`, with its units and zero divisors.

    >>> residues(7).verdict
    'a field: every element but 0 is a unit'
    """
    return Explorer(rings.Residues(n))


def euclid(integers: tuple[int, int], polynomials: tuple[Any, Any]) -> Explorer:
    """Euclid's algorithm on two integers and on two polynomials, one division at a time.

    >>> euclid((12, 4), ("s^2 - 1", "s + 1")).verdict
    'integers: the gcd is 4; polynomials: the gcd is s + 1'
    """
    return Explorer(rings.EuclidTwice(integers, polynomials))
