"""The Diophantine equation, and the feedback loop that leads to it."""

from __future__ import annotations

from typing import Any

from polylab.algebra.convert import check_choice
from polylab.algebra.poly import constant
from polylab.algebra.scalars import parameter
from polylab.design.plants import can_be_built, integrator
from polylab.errors import NoSolution
from polylab.exercises.boundary import has_roots_alike
from polylab.exercises.differences import difference, its_roots
from polylab.exercises.feedback import Feedback, almost, correct, with_remark, wrong
from polylab.exercises.kinds.scalar.divisibility import Pair, divides
from polylab.exercises.kinds.scalar.stability import region_from
from polylab.exercises.kinds.scalar.tuning import Tune
from polylab.exercises.kinds.values import (
    CONTROLLER_SIGNALS,
    FractionProblem,
    close,
    compare,
    is_rounded,
    judge_expansion,
    proportional,
)
from polylab.exercises.problem import Problem, polynomial
from polylab.exercises.spelling.families import family_spelling
from polylab.exercises.spelling.text import Spelling, signs
from polylab.notation.phrase import say
from polylab.solvers.scalar.diophantine import diophantine
from polylab.solvers.scalar.divisibility import gcd
from polylab.solvers.stability import count_roots, is_stable
from polylab.systems.loop import closed_loop


class Diophantine(Pair, kind="diophantine"):
    """Any solution of `a·x + b·y = c`, or "none".

    With `minimal`, the one of least degree in that unknown. With `stable`, one in which that unknown is a stable
    polynomial; `witness` is then the `t` of such a solution.
    """

    parts = {"x": polynomial, "y": polynomial}
    example = "x = …; y = …   (or: none)"

    def __init__(
        self,
        a: Any,
        b: Any,
        c: Any = 1,
        minimal: str | None = None,
        stable: str | None = None,
        witness: Any = 0,
        **symbols: str,
    ) -> None:
        super().__init__(a, b, **symbols)
        check_choice(minimal, "minimal", (None, "x", "y"))
        check_choice(stable, "stable", (None, "x", "y"))
        self.c, self.minimal, self.stable, self.witness = (
            self.given(c, "c"),
            minimal,
            stable,
            self.given(witness, "witness"),
        )
        self.solvable = divides(gcd(self.a, self.b), self.c)

    @property
    def solution(self) -> str:
        try:
            return self.written(*diophantine(self.a, self.b, self.c, self.minimal or "y").general(self.witness))
        except NoSolution:
            return "none"

    def respell(self, text: str) -> Spelling | None:
        # Between two solutions with a stable unknown there may be unstable ones.
        family = None if self.stable else family_spelling(self, text)
        return family or super().respell(text)

    def judge_none(self) -> Feedback:
        if self.solvable:
            return wrong("none, though there is one", r"There is a solution: $\gcd(a, b)$ divides $c$.")
        return correct(r"$\gcd(a, b) = {}$ does not divide $c$.", gcd(self.a, self.b))

    def judge(self, *answer: Any) -> Feedback:
        x, y = answer
        a, b, c = self.a, self.b, self.c
        left = a * x + b * y
        if left == c:
            return self._judge_solution({"x": x, "y": y})
        if not self.solvable:
            return wrong(
                "a solution, though there is none", "With these, $a x + b y = {}$. Do $a$ and $b$ share a factor?", left
            )
        if self._is_rounded(answer):
            return with_remark(close(), say("With these, $a x + b y = {}$.", left))
        if a * y + b * x == c:
            return almost("exchanged", "$x$ and $y$ are exchanged.")
        if c in (a * x - b * y, b * y - a * x):
            return almost("the sign", "One of the two has the wrong sign: with these, $a x + b y = {}$.", left)
        if c and proportional(left, c):
            return almost("a constant factor", "$a x + b y = {}$, which is $c$ but for a constant factor.", left)
        if left and proportional(left, gcd(a, b)):
            return almost("stopped at the gcd", "These give the gcd, ${}$. Multiply both by $c$ over that.", left)
        return wrong("", "With these, $a x + b y = {}$, which is not $c$.", left)

    def _is_rounded(self, answer: tuple[Any, ...]) -> bool:
        """Whether it is a solution of least degree, but in rounded decimals."""
        least = [diophantine(self.a, self.b, self.c, unknown) for unknown in "xy"]
        return any(all(x == y or is_rounded(x, y) for x, y in zip(answer, pair, strict=True)) for pair in least)

    def _judge_solution(self, given: dict[str, Any]) -> Feedback:
        if self.minimal:
            least = dict(zip("xy", diophantine(self.a, self.b, self.c, self.minimal), strict=True))
            if given[self.minimal].degree > least[self.minimal].degree:
                other = "x" if self.minimal == "y" else "y"
                if tuple(given.values()) == tuple(diophantine(self.a, self.b, self.c, other)):
                    return almost(
                        "minimal in the other", f"That solution is minimal in ${other}$, not in ${self.minimal}$."
                    )
                return almost(
                    "not minimal",
                    f"That is a solution, but its ${self.minimal}$ has degree {{}}, and another has a lower degree.",
                    given[self.minimal].degree,
                )
        if self.stable and not is_stable(given[self.stable]):
            unknown = given[self.stable]
            fault = count_roots(unknown).misplaced() if unknown else "every number as a root"
            return almost(
                "not stable",
                f"That is a solution, but its ${self.stable}$ is not stable: ${{}}$ has {{}}. Try another $t$.",
                unknown,
                fault,
            )
        return correct()


class ClosedLoop(Problem, kind="closed_loop"):
    """The characteristic polynomial of `plant` and `controller`, multiplied out, up to a constant factor."""

    wants_expansion = True

    def __init__(self, plant: Any, controller: Any, **symbols: str) -> None:
        super().__init__(**symbols)
        self.plant, self.controller = self.given_fraction(plant, "plant"), self.given_fraction(controller, "controller")

    @property
    def solution(self) -> str:
        return str(closed_loop(self.plant, self.controller))

    def judge_text(self, text: str, answer: list[Any]) -> Feedback:
        return judge_expansion(text, self.judge(*answer), self)

    def judge(self, *answer: Any) -> Feedback:
        (given,) = answer
        (b, a), (q, p) = self.plant._polys(), self.controller._polys()
        if proportional(given, a * p + b * q):
            return correct()
        if proportional(given, a * p - b * q):
            return almost("positive feedback", "That is $a p - b q$, which belongs to positive feedback.")
        if proportional(given, a * q + b * p):
            return almost("exchanged", "That is $a q + b p$. Denominator goes with denominator.")
        if proportional(given, (1 + self.plant * self.controller).numerator):
            return almost("cancelled", "You have cancelled a factor. It is still a root of the loop.")
        c = a * p + b * q
        feedback = compare(given, c)
        if feedback.slip or not given or not c:
            return feedback
        # A constant factor is free, so only what it cannot mend is worth telling.
        return wrong("", "That is no multiple of $a p + b q$. {}", difference(given, c * (given._lead / c._lead)))


class Controller(FractionProblem, kind="controller"):
    """Any proper controller for `plant` that puts the loop's roots in `region`, or makes its polynomial `c`.

    `order` bounds its degree, `integral` asks for a pole at the origin, `fixed` for a factor of `p`, and `witness` is
    one that works.
    """

    example = "a controller q/p, such as (2s + 1)/(s + 3)"
    signals = CONTROLLER_SIGNALS

    def __init__(
        self,
        plant: Any,
        witness: Any,
        c: Any = None,
        region: Any = None,
        order: int | None = None,
        integral: bool = False,
        fixed: Any = 1,
        **symbols: str,
    ) -> None:
        super().__init__(**symbols)
        self.plant, self.witness = self.given_fraction(plant, "plant"), self.given_fraction(witness, "witness")
        self.c = None if c is None else self.given(c, "c")
        self.region = region_from(region, self.plant.variable)
        self.order, self.fixed = order, self.given(fixed, "fixed")
        self.integrator = integrator(self.plant.variable) if integral else None
        self.is_open = self.c is None and not integral and self.fixed.degree <= 0

    @property
    def solution(self) -> str:
        return str(self.witness)

    def respell(self, text: str) -> Spelling | None:
        """Where any controller will do, so will an interval of gains `k`."""
        if self.is_open and self.plant.variable != "d" and not self.plant.parameters and signs(text, "[<>≤≥∈]"):
            loop = self.plant.denominator + self.plant.numerator * constant(parameter("k"))
            return Tune(loop, {"k": 0}, self.region, self.plant.variable).respell(text)
        return super().respell(text)

    def is_as_stable(self, given: list[Any], right: list[Any]) -> bool:
        """It is the roots of the loop that count."""
        loop = closed_loop(self.plant, given[0])
        if self.c is None:
            return is_stable(loop, self.region)
        return bool(loop) and has_roots_alike(loop, self.c)

    def judge(self, *answer: Any) -> Feedback:
        (controller,) = answer
        c = closed_loop(self.plant, controller)
        if not controller.is_real:
            return wrong("complex", "A controller has real coefficients, and ${}$ has not.", controller)
        in_delays = self.plant.variable == "d"
        if not c or (not in_delays and c.degree < self.plant.denominator.degree + controller.denominator.degree):
            return wrong(
                "ill-posed", "The highest terms cancel in $a p + b q = {}$, so the loop has a pole at infinity.", c
            )
        if self.c is not None and not proportional(c, self.c):
            if controller and proportional(closed_loop(self.plant, 1 / controller), self.c):
                return almost("upside down", "It is upside down: the controller is $q/p$.")
            if self.c.degree == 0:
                return wrong("", "With it, $a p + b q = {}$, which is not a constant.", c)
            return wrong("", "With it, $a p + b q = {}$, which is no constant multiple of ${}$.", c, self.c)
        if self.c is None and not (count := count_roots(c, self.region)).is_stable:
            if is_stable((1 + self.plant * controller).numerator, self.region):
                return wrong("a bad cancellation", "It cancels a bad root, which stays in $a p + b q = {}$.", c)
            verdict = almost if is_stable(c) else wrong
            return verdict("not in the region", "With it, $a p + b q = {}$, which has {}.", c, count.misplaced())
        if in_delays and not can_be_built(controller):
            return almost(
                "not causal", "The roots are right, but the controller is not causal: it has a pole at $d = 0$."
            )
        if not in_delays and controller.relative_degree < 0:
            return almost(
                "improper",
                "The roots are right, but the controller is improper: $q$ has degree {}, and $p$ only degree {}.",
                *(p.degree for p in controller._polys()),
            )
        if self.order is not None and controller.denominator.degree > self.order:
            return almost(
                "the order",
                "The roots are right, but the order of the controller is {}, above {}.",
                controller.denominator.degree,
                self.order,
            )
        p = controller.coprime().denominator
        if p % self.fixed:
            return almost(
                "the fixed factor",
                "The roots of the loop are where they should be. But the controller's denominator needs the factor "
                "${}$, and yours is ${}$.",
                self.fixed,
                p,
            )
        if self.integrator and p % self.integrator:
            return almost(
                "no integrator",
                "The roots of the loop are where they should be. But the controller has no integrator: it has {}.",
                its_roots(p, "pole"),
            )
        return correct("It gives $a p + b q = {}$.", c)
