"""Evans's rules for sketching the roots of `a + k·b` as the gain `k` runs from 0 to infinity.

They all follow from one condition: a point is on the locus just if `k = -a/b` is real and positive there.
"""

from __future__ import annotations

import cmath
import math
from itertools import pairwise

from flint import fmpq

from polylab.algebra.divisors import cofactors
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.poly import Poly, constant, generator, monomial
from polylab.algebra.regions import as_region
from polylab.algebra.scalars import binary_value, to_float
from polylab.notation.phrase import Phrase, joined, say
from polylab.notation.printing import Printed, counted
from polylab.results.stability import BOUNDARY
from polylab.solvers.scalar.roots import locate, located
from polylab.solvers.stability import is_stable
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.systems.locus import identities
from polylab.systems.locus.findings import Finding, Findings, decimal, in_degrees
from polylab.systems.locus.open_loop import OpenLoop, Roots, as_meant, is_positive, open_loop, without_roots_of


def _degrees(angle: float) -> float:
    """The same direction between -180 and 180 degrees, without the round-off."""
    return round(180 - (180 - round(angle, 9)) % 360, 9)


def _directions(total: float, count: int) -> list[Finding]:
    """The angles that give `total`, up to whole turns, when taken `count` times."""
    angles = sorted(_degrees((total + 360 * turn) / count) for turn in range(count))
    return [Finding("angle", (angle,)) for angle in angles]


def starts_and_ends(log: Log, loop: OpenLoop) -> None:
    lines = [Finding("pole", pole) for pole in loop.poles] + [Finding("zero", zero) for zero in loop.zeros]
    reason = say("At $k = 0$ the roots are those of $a$, the poles. For large $k$ they near those of $b$, the zeros.")
    if loop.excess:
        way = "end" if loop.excess > 0 else "start"
        rest = say(
            "With {} and {}, {} must {} at infinity.",
            counted(loop.a.degree, "pole"),
            counted(loop.b.degree, "zero"),
            counted(abs(loop.excess), "branch", "branches"),
            way,
        )
        reason = joined([reason, rest])
    branches = counted(max(loop.a.degree, loop.b.degree), "branch", "branches")
    log.step(
        say("Mark the poles and the zeros. The locus has {}, and is symmetric about the real axis.", branches),
        reason,
        Findings(tuple(line for line in lines if line.numbers[0].imag >= 0)),
        check=Claim(identities.are_poles_and_zeros, loop),
    )


def real_axis(log: Log, loop: OpenLoop) -> None:
    # The sign of k changes at each real root of odd multiplicity.
    changes = sorted(root.real for root, count in loop.poles + loop.zeros if not root.imag and count % 2)
    from_the_right = list(pairwise([-math.inf, *changes, math.inf]))[::-1]
    segments = from_the_right[1::2] if loop.phase else from_the_right[::2]
    far_right = (
        "Far to the right $-a/b$ is negative"
        if loop.phase
        else "The leading coefficients differ in sign, so far to the right $-a/b$ is positive"
    )
    log.step(
        say(
            "Draw the parts of the real axis that have an {} number of poles and zeros to their right.",
            "odd" if loop.phase else "even",
        ),
        say(f"{far_right}, and each real pole or zero changes its sign. The locus is where it is positive."),
        Findings(tuple(Finding("segment", ends) for ends in reversed(segments))),
        check=Claim(identities.are_real_segments, loop),
    )


def _sum_of_roots(p: Poly) -> fmpq:
    total: fmpq = -p._at(p.degree - 1) / p._lead
    return total


def _gain_at_infinity(loop: OpenLoop) -> list[float]:
    """The gain at which the highest power of `a + k·b` drops out, if there is one."""
    return [to_float(-loop.a._lead / loop.b._lead).real] if not loop.excess and not loop.phase else []


def asymptotes(log: Log, loop: OpenLoop) -> None:
    count = abs(loop.excess)
    if count:
        poles, zeros = _sum_of_roots(loop.a), _sum_of_roots(loop.b)
        lines = [Finding("centroid", (to_float((poles - zeros) / loop.excess),)), *_directions(loop.phase, count)]
        action = say(
            "Draw {}, along which the locus {} infinity.",
            counted(count, "asymptote"),
            "goes to" if loop.excess > 0 else "comes from",
        )
        reason = say(
            "From far away, all poles and zeros look like {} at one point. That centroid is the sum of the poles, {}, "
            "less that of the zeros, {}, over {}. The angles are $({} + {} n)/{}$ for whole $n$.",
            counted(count, "pole" if loop.excess > 0 else "zero"),
            decimal(to_float(poles)),
            decimal(to_float(zeros)),
            loop.excess,
            in_degrees(loop.phase),
            in_degrees(360),
            count,
        )
    else:
        lines = [Finding("infinity", (gain,)) for gain in _gain_at_infinity(loop)]
        action = say("Look for branches that reach infinity.")
        reason = say("There are as many zeros as poles, so every branch ends at a zero, and there are no asymptotes.")
        if lines:
            passage = say("But at one gain the highest power drops out of $a + k b$, and the loop is not well posed.")
            reason = joined([reason, passage])
    log.step(action, reason, Findings(tuple(lines)), check=Claim(identities.are_asymptotes, loop))


def _merged(loop: OpenLoop, roots: Roots) -> Roots:
    """The upper roots. Two that only the rounding of the loop's coefficients can have split are one."""
    merged: Roots = []
    for root, count in roots:
        if merged and abs(root - merged[-1][0]) < 1e-6 * loop.room_at(root):
            before, earlier = merged.pop()
            root = (before * earlier + root * count) / (earlier + count)
            count += earlier
        merged.append((root, count))
    return [(root, count) for root, count in merged if root.imag >= 0]


def _multiple_root(loop: OpenLoop, slope: Poly, point: complex, count: int) -> Finding:
    gain = loop.gain_at(point)
    if not is_positive(gain):
        return Finding("off", (point, gain, count + 1))
    if point.imag or count > 1:
        return Finding("meeting", (point, gain, count + 1))
    # Two real roots come together and leave the axis where the gain along it is greatest.
    is_greatest = slope.derivative()._value_at(binary_value(point.real)) < 0
    return Finding("breakaway" if is_greatest else "break-in", (point, gain))


def multiple_roots(log: Log, loop: OpenLoop, is_exact: bool) -> None:
    a, b = loop.a, loop.b
    # This is the derivative of k = -a/b, times b².
    slope = a * b.derivative() - a.derivative() * b
    equation = without_roots_of(slope, a * b).monic()
    lines = [_multiple_root(loop, slope, point, count) for point, count in _merged(loop, located(equation))]
    if equation.degree < 1:
        outcome = say("That has no roots but repeated poles and zeros.")
    else:
        outcome = say(
            "Apart from repeated poles and zeros, that is ${} = 0$. Only its roots with a real and positive $k$ count.",
            equation if is_exact else equation.numeric(),
        )
    kinds = say("On the real axis, they break away where $k$ is greatest, and break in where it is least.")
    reasons = [
        say("There $a + k b$ has a repeated root, so $k = -a/b$ has the slope zero: $a b' - a' b = 0$."),
        outcome,
    ]
    if any(line.kind in ("breakaway", "break-in") for line in lines):
        reasons.append(kinds)
    log.step(
        say("Find the points at which branches meet."),
        joined(list(reasons)),
        Findings(tuple(lines)),
        check=Claim(identities.are_multiple_roots, loop),
    )


def _angle_sum(point: complex, roots: Roots) -> float:
    """Of the arrows to the point from all these roots but itself."""
    return sum(count * math.degrees(cmath.phase(point - root)) for root, count in roots if root != point)


def angles_at(log: Log, loop: OpenLoop, kind: str) -> None:
    """Of departure from each "pole", or of arrival at each "zero". At a simple real one, the real axis tells it."""
    own, opposite = (loop.poles, loop.zeros) if kind == "pole" else (loop.zeros, loop.poles)
    for point, count in own:
        if point.imag < 0 or (not point.imag and count == 1):
            continue
        added, subtracted = _angle_sum(point, opposite), _angle_sum(point, own)
        which = "angle" if count == 1 else "angles"
        if kind == "pole":
            action = say("Find the {} of departure from the pole at ${}$.", which, decimal(point))
        else:
            action = say("Find the {} of arrival at the zero at ${}$, as seen from that zero.", which, decimal(point))
        reason = say(
            "On the locus, the arrows from the poles and those from the zeros differ in total angle by ${}$. Here the "
            "arrows from the {}s make ${}$ together, and those from the other {}s make ${}$. So "
            r"${}\theta = {} + ({}) - ({})$, up to whole turns.",
            in_degrees(loop.phase),
            "zero" if kind == "pole" else "pole",
            in_degrees(added),
            kind,
            in_degrees(subtracted),
            decimal(count) if count > 1 else Printed("", ""),
            in_degrees(loop.phase),
            in_degrees(added),
            in_degrees(subtracted),
        )
        log.step(
            action,
            reason,
            Findings(tuple(_directions(loop.phase + added - subtracted, count))),
            check=Claim(identities.are_directions, loop, point, count),
        )


def _mirrored(p: Poly, degree: int, is_discrete: bool) -> Poly:
    """On the stability boundary this is the conjugate of `p`, in discrete time times the variable to this degree."""
    if is_discrete:
        return p.reversed() * monomial(1, degree - p.degree, p.variable)
    return p._like(c * (-1) ** power for power, c in enumerate(p._scalars))


def _crossing(loop: OpenLoop, point: complex, count: int) -> Finding:
    gain = loop.gain_at(point).real
    if count > 1:
        return Finding("touches", (point, gain))
    # The root moves with the velocity 1/k', whose outward part has the sign of that of k'.
    a, b = loop.a, loop.b
    slope = fraction_of(a * b.derivative() - a.derivative() * b, b * b)([point])[0]
    return Finding("leaves" if (slope * loop.outward(point)).real > 0 else "enters", (point, gain))


def _crossing_words(loop: OpenLoop, equation: Poly, is_exact: bool) -> tuple[Phrase, Phrase]:
    x = generator(loop.variable)
    boundary, mirror = ("unit circle", 1 / x) if loop.is_discrete else ("imaginary axis", -x)
    condition = say(
        "There the conjugate of ${}$ is ${}$, so $k = -a/b$ is real just if it has the same value at both.", x, mirror
    )
    if not equation:
        outcome = say("That always holds: branches run along the {}, or lie in mirror images about it.", boundary)
    elif equation.degree < 1:
        outcome = say("That happens only at poles and zeros.")
    else:
        outcome = say(
            "Apart from poles and zeros, that is ${} = 0$. Its roots on the {} count if $k$ is positive.",
            equation if is_exact else equation.numeric(),
            boundary,
        )
    return say("Find where the locus crosses the {}.", boundary), joined([condition, outcome])


def crossings(log: Log, loop: OpenLoop, is_exact: bool) -> list[float]:
    """The gains at which a root lies on the stability boundary."""
    a, b = loop.a, loop.b
    degree = max(a.degree, b.degree)
    equation = a * _mirrored(b, degree, loop.is_discrete) - _mirrored(a, degree, loop.is_discrete) * b
    lines = []
    if equation:
        equation = without_roots_of(equation, a * b).monic()
        for point, count, place in locate(equation, as_region(None, loop.variable)):
            if place == BOUNDARY and point.imag >= 0 and loop.gain_at(point).real > 0:
                lines.append(_crossing(loop, point, count))
    lines.sort(key=lambda line: line.numbers[1])
    log.step(
        *_crossing_words(loop, equation, is_exact),
        Findings(tuple(lines)),
        check=Claim(identities.are_crossings, loop),
    )
    return [line.numbers[1] for line in lines]


def stable_gains(log: Log, loop: OpenLoop, fixed: Poly, critical: list[float]) -> None:
    # In d, infinity lies inside the stable region.
    critical = critical + ([] if loop.variable == "d" else _gain_at_infinity(loop))
    ends = [0.0]
    for gain in sorted(critical):
        if not math.isclose(gain, ends[-1]):
            ends.append(gain)
    ranges = list(pairwise([*ends, math.inf]))
    lines = []
    for low, high in ranges:
        inside = binary_value(min((low + high) / 2, 2 * low or 1.0))
        if is_stable((loop.a + loop.b * constant(inside)) * fixed):
            lines.append(Finding("stable", (low, high)))
    log.step(
        say("Read off the positive gains for which the loop is stable."),
        say("Stability changes only where a branch crosses, so one test between each two such gains decides."),
        Findings(tuple(lines)),
        check=Claim(identities.are_stable_gains, loop, fixed, ranges),
    )


def sketch(log: Log, given: PolyFraction) -> None:
    """All rules in turn, for positive gains."""
    fixed, b, a = cofactors(given.numerator, given.denominator)
    reason = say("The open loop is $k b/a$, and the closed loop has a pole where that is $-1$.")
    if fixed.degree > 0:
        common = say("The common factor ${}$ is set aside, as its roots stay where they are for every gain.", fixed)
        reason = joined([reason, common])
    if max(a.degree, b.degree) < 1:
        reason = joined([reason, say("Both $a$ and $b$ are constant, so no root moves.")])
    elif not given.is_real:
        reason = joined([reason, say("The classical rules need real coefficients, so the roots are only computed.")])
    log.step(
        say("Write the closed loop's polynomial as $a + k b$."),
        reason,
        Facts(a=a, b=b),
        check=Claim(identities.is_moving_part, given, fixed),
    )
    if max(a.degree, b.degree) < 1 or not given.is_real:
        return
    loop = open_loop(a, b)
    starts_and_ends(log, loop)
    real_axis(log, loop)
    asymptotes(log, loop)
    multiple_roots(log, loop, given.is_exact)
    angles_at(log, loop, "pole")
    angles_at(log, loop, "zero")
    critical = crossings(log, loop, given.is_exact)
    stable_gains(log, loop, as_meant(fixed), critical)
