"""The equation `a·x + b·y = c`: its Sylvester system, its family of solutions, and experiments on it."""

from __future__ import annotations

from typing import Any

from polylab.algebra.convert import as_polys, check_choice
from polylab.algebra.fraction import fraction_of
from polylab.algebra.poly import Poly, constant
from polylab.algebra.regions import as_region
from polylab.errors import InputError, NoSolution
from polylab.notation import printing
from polylab.notation.phrase import Phrase, coloured, formula, printed, say
from polylab.notation.printing import Printed, counted, symbol
from polylab.plots.plane import Plane
from polylab.plots.signals import Signals
from polylab.results.scalar import DiophantineSolution
from polylab.scenes.scalar.loops import show_step
from polylab.scenes.scene import BAD, EDGE, GOOD, PLAIN, Options, Report, Scene, Slider, Sliders
from polylab.solvers.scalar.diophantine import diophantine
from polylab.solvers.scalar.divisibility import gcd, resultant
from polylab.solvers.scalar.roots import locate, located
from polylab.solvers.stability import count_roots
from polylab.systems.responses import forward, is_discrete
from polylab.textbook.scalar.diophantine import Equation, sylvester_system


class EquationScene(Scene):
    def __init__(self, a: Any, b: Any, c: Any, sliders: Sliders = None) -> None:
        super().__init__()
        self.given = self.read(as_polys, sliders, {"a": a, "b": b, "c": c})
        self.slide_parameters(self.given, sliders)
        self.variable = self.given[0].variable

    def present(self) -> list[Poly]:
        return [self.now(p) for p in self.given]


def _unsolvable(error: NoSolution, lines: list[Any]) -> Report:
    return Report(say("no solution: {}", error.reason), BAD, lines)


def _solution_line(x: Poly, y: Poly) -> Printed:
    return formula(r"x = {},\quad y = {}", x, y)


class Sylvester(EquationScene):
    title = "The Sylvester system"

    def __init__(self, a: Any, b: Any, c: Any, sliders: Sliders = None, minimal: str = "y") -> None:
        super().__init__(a, b, c, sliders)
        check_choice(minimal, "minimal", "xy")
        names = [
            f"{letter}{power}" for letter, p in zip("abc", self.given, strict=True) for power in range(p.degree + 1)
        ]
        self.colour = {name: index for index, name in enumerate(names)}
        self.knob("(follow)", Options("follow", ("all", *names)), "all")
        self.knob("(show)", Options("show", ("numbers", "names")), "numbers")
        self.knob("(minimal)", Options("least degree in", ("y", "x")), minimal)

    def _cell(self, letter: str, p: Poly, power: int) -> Printed:
        """One coefficient, in its own colour. The one that is followed has a box, and then the others are plain."""
        if not 0 <= power <= p.degree:
            return Printed("0", r"{\color{gray} 0}")
        name = f"{letter}{power}"
        shown = symbol(name) if self.values["(show)"] == "names" else constant(p._at(power))._printed()
        followed = self.values["(follow)"]
        return coloured(shown, self.colour[name], boxed=followed == name) if followed in ("all", name) else shown

    def _spelt(self, letter: str, p: Poly) -> Printed:
        variable = symbol(self.variable)
        cells = [self._cell(letter, p, n) for n in range(p.degree + 1)]
        terms = [
            formula(r"{}\,{}", cell.as_factor(), printing.power(variable, n)) if n else cell
            for n, cell in enumerate(cells)
        ]
        return formula(f"{letter} = {{}}", printing.total(terms))

    def draw(self) -> Report:
        a, b, c = self.present()
        equation = Equation(a, b, c, self.values["(minimal)"])
        system, powers = sylvester_system(equation), range(equation.size)
        rows = [
            [self._cell("a" if u.name == "x" else "b", equation.multiplier(u.name), n - u.power) for n in powers]
            for u in system.unknowns
        ]
        unknowns = printing.matrix([[printed(u) for u in system.unknowns]], len(rows))
        target = printing.matrix([[self._cell("c", c, n) for n in powers]], len(powers))
        lines: list[Any] = [
            formula(r"{},\quad {},\quad {}", *(self._spelt(*pair) for pair in zip("abc", (a, b, c), strict=True))),
            formula("{} {} = {}", unknowns, printing.matrix(rows, len(powers)), target),
        ]
        rank, count = system.matrix.rank(), len(rows)
        state = say("{} and rank {}", counted(count, "unknown"), rank)
        try:
            lines.append(_solution_line(*diophantine(a, b, c, equation.minimal)))
        except NoSolution as error:
            return Report(say("{}: no solution, as {}", state, error.reason), BAD, lines)
        if rank == count:
            return Report(say("{}: exactly one solution of these degrees", state), GOOD, lines)
        return Report(
            say("{}: many solutions, as $a$ and $b$ share ${}$ and $c$ has it too", state, gcd(a, b)), EDGE, lines
        )


def _degree_word(p: Poly) -> str:
    return f"degree {p.degree}" if p else "zero"


def controller_map(plane: Plane, x: Poly, y: Poly) -> None:
    if x:
        plane.roots(locate(x, as_region(None, x.variable)))
    plane.spots("zero", located(y) if y else [])


_SOLUTION_LEGEND = {
    "inside": "stable root of x",
    "boundary": "on the edge",
    "outside": "unstable root of x",
    "zero": "root of y",
}


class Family(EquationScene):
    title = "The family of solutions"

    def __init__(self, a: Any, b: Any, c: Any, machine: str | None = None, sliders: Sliders = None) -> None:
        super().__init__(a, b, c, sliders)
        self.mount(machine, ["y", "r"])
        if not all(p.is_real for p in self.given):
            raise InputError("this widget needs real coefficients")
        self.plane = Plane("Roots of the solution", self.variable, _SOLUTION_LEGEND)
        self.signals = Signals(
            "Step response of b·y/c", is_discrete(self.given[0]), {"curve": "output", "guide": "reference"}
        )
        self.plots = [self.plane, self.signals]
        a, b, c = self.present()
        try:
            other = self._least_in_x(diophantine(a, b, c))
        except NoSolution:
            other = constant(0)
        self.powers = range(max(other.degree, 1) + 1)
        for power in reversed(self.powers):
            reach = max(5, 2 * abs(other._at(power)).ceil())
            self.knob(f"(t{power})", Slider.between(symbol(f"t{power}"), -reach, reach), 0 * other._at(0))

    @staticmethod
    def _least_in_x(least: DiophantineSolution) -> Poly:
        """The `t` that gives the least degree of `x`."""
        return least.x // least.b_bar if least.b_bar else constant(0)

    def draw(self) -> Report:
        a, b, c = self.present()
        try:
            least = diophantine(a, b, c)
        except NoSolution as error:
            return _unsolvable(error, [])
        t = a._like([self.values[f"(t{power})"] for power in self.powers])
        x, y = least.general(t)
        controller_map(self.plane, x, y)
        lines: list[Any] = [formula("t = {}", t), _solution_line(x, y), formula("a x + b y = {}", a * x + b * y)]
        if c:
            output = show_step(self.signals, b * y, c)
            if output is None:
                lines.append(say("$b y/c$ is improper, so its step response is not drawn."))
            self.drive(self.signals, 1, {"y": output, "r": self.signals.level(1)})
        if x:
            proper = forward(fraction_of(y, x)).relative_degree >= 0
            lines.append(say("As a controller, $y/x$ is {}.", "proper" if proper else "improper"))
        least_in = {"$x$": self._least_in_x(least), "$y$": 0}
        minimal = " and in ".join(name for name, special in least_in.items() if t == special)
        verdict = say(
            "$x$: {}, $y$: {}; " + (f"minimal in {minimal}" if minimal else "not minimal"),
            _degree_word(x),
            _degree_word(y),
        )
        return Report(verdict, GOOD if minimal else PLAIN, lines)


class Experiment(EquationScene):
    title = "The minimal solution as the data change"

    def __init__(self, a: Any, b: Any, c: Any, sliders: Sliders = None) -> None:
        super().__init__(a, b, c, sliders)
        self.data = Plane("Roots of the data", self.variable, {"open pole": "of a", "zero": "of b", "point": "of c"})
        self.plane = Plane("Roots of the minimal solution", self.variable, _SOLUTION_LEGEND)
        self.plots = [self.data, self.plane]

    def draw(self) -> Report:
        a, b, c = self.present()
        for mark, p in (("open pole", a), ("zero", b), ("point", c)):
            self.data.spots(mark, located(p) if p else [])
        if self.plane.limits is None and c:
            self.plane.interest = [root for root, _ in located(c)]  # a root that x and y share is one of these
        lines: list[Any] = [formula(r"a = {},\quad b = {},\quad c = {}", a, b, c)]
        try:
            found = diophantine(a, b, c)
        except NoSolution as error:
            return _unsolvable(error, lines)
        controller_map(self.plane, found.x, found.y)
        lines += [_solution_line(*found), say("The resultant of $a$ and $b$ is ${}$.", Poly(resultant(a, b)))]
        surprises = _surprises(found)
        verdict = say("; ".join(["{}"] * len(surprises)), *surprises) or say(
            "the usual case: full degree, coprime, $x$ stable"
        )
        return Report(verdict, EDGE if surprises else GOOD, lines)


def _surprises(found: DiophantineSolution) -> list[Phrase]:
    x, y = found
    surprises = []
    if y.degree < found.a_bar.degree - 1:
        surprises.append(
            say(r"$y$ has lost degree: it is {}, where {} is usual", _degree_word(y), found.a_bar.degree - 1)
        )
    if (common := gcd(x, y)).degree > 0:
        surprises.append(say("$x$ and $y$ share ${}$", common))
    if not x or not count_roots(x).is_stable:
        surprises.append(say("$x$ is not stable"))
    return surprises
