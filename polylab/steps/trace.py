"""A trace: the steps that an algorithm took, each with its reason and the state that it left."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple, overload

from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.poly import Poly
from polylab.errors import PolylabError
from polylab.identities.tolerance import checking
from polylab.notation.diagram import Diagram
from polylab.notation.phrase import Phrase, joined, markdown_block, printed, say
from polylab.steps.facts import Facts
from polylab.steps.operations import Operation
from polylab.steps.plan import Plan


class Question(NamedTuple):
    """What a reader can be asked before a step is shown."""

    prompt: Phrase
    answer: Poly


@dataclass(frozen=True)
class Marks:
    """What to light up in a matrix or table, and the column and the row before which a dividing line stands."""

    rows: tuple[int, ...] = ()
    columns: tuple[int, ...] = ()
    divider: int | None = None
    rule: int | None = None


@dataclass(frozen=True, repr=False)
class Step:
    """One step. `state` is what it left: a matrix, a table, or values by name.

    >>> import polylab as pl
    >>> step = pl.explain(pl.hermite, "[s, s^2 + 1]")[1]
    >>> step.operation, step.state
    (c2 -= s*c1, [s, 1])
    """

    action: Phrase
    reason: Phrase
    state: Any
    operation: Operation | None = None
    """The elementary operation, if the step is one. It leads from the state before to this one."""
    assumptions: tuple[Poly, ...] = ()
    """Expressions in the parameters that are taken not to be zero from this step on."""
    parts: Trace | None = None
    """The steps of the smaller algorithm that this step runs."""
    transforms: Facts | None = None
    """The unimodular matrices that the operations so far amount to."""
    marks: Marks = Marks()
    question: Question | None = None
    check: Callable[[Any], bool] | None = None
    """Tests `state` against the identity that the step claims."""

    @property
    def caveat(self) -> Phrase:
        """The assumptions as a sentence; empty if there are none."""
        if not self.assumptions:
            return say("")
        return say("This assumes {}.", joined([say(r"${} \neq 0$", value) for value in self.assumptions], " and "))

    @property
    def phrase(self) -> Phrase:
        return joined([self.action, self.reason, self.caveat])

    @property
    def text(self) -> str:
        """What was done and why."""
        return str(self.phrase)

    def __repr__(self) -> str:
        return f"{self.text}\n{_indented(printed(self.state).text)}"

    def _repr_markdown_(self) -> str:
        if isinstance(self.state, Diagram):
            return f"{self.phrase.to_markdown()}\n\n{self.state.to_markdown()}"
        return f"{self.phrase.to_markdown()}\n\n{markdown_block(self.state)}"


def _indented(text: str) -> str:
    return "\n".join(f"    {line}" for line in text.split("\n"))


@dataclass(frozen=True, repr=False, eq=False)
class Trace(Sequence[Step]):
    """The steps of an algorithm. In a notebook it shows as a player.

    `result` is what the plain call returns. If there is no solution it is `None`, and `obstacle` says why.

    >>> import polylab as pl
    >>> trace = pl.explain(pl.gcd, "s^2 - 1", "s^2 + 3s + 2")
    >>> trace[1].operation, trace.result, trace.verify()
    (r2 -= r1, s + 1, True)
    """

    heading: Phrase
    steps: tuple[Step, ...]
    result: Any = None
    obstacle: str | None = None
    _plan: Plan | None = field(default=None, kw_only=True)
    """The claims that were made of this input. A trace that is put together by hand has none."""

    viewer: ClassVar[Callable[[Trace], dict[str, Any]] | None] = None
    """Adds the live player to what a notebook shows. The package sets it, as the widgets lie in a higher layer."""

    @overload
    def __getitem__(self, index: int) -> Step: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Step]: ...
    def __getitem__(self, index: int | slice) -> Step | Sequence[Step]:
        return self.steps[index]

    def __len__(self) -> int:
        return len(self.steps)

    def _outline(self, prefix: str = "") -> Iterator[tuple[str, Step | None, Phrase]]:
        """As `walk`, with the number and the heading of each part, and no step, where that part begins."""
        for index, step in enumerate(self.steps, 1):
            number = f"{prefix}{index}"
            if step.parts:
                yield number, None, step.parts.heading
                yield from step.parts._outline(f"{number}.")
                number += f".{len(step.parts) + 1}"
            yield number, step, self.heading

    def walk(self) -> Iterator[tuple[str, Step, Phrase]]:
        """Every step, those of the parts too, with its number and the heading of its own trace.

        If step 3 has two parts, they are "3.1" and "3.2", and the step itself sums them up as "3.3".

        >>> import polylab as pl
        >>> [number for number, _, _ in pl.explain(pl.smith_mcmillan, "[1/s]").walk()]
        ['1', '2.1', '2.2', '2.3', '3']
        """
        return ((number, step, heading) for number, step, heading in self._outline() if step is not None)

    def _written(self, label: str, words: Callable[[Phrase], str], entry: Callable[[Step], str]) -> list[str]:
        """The whole trace in one notation. `label` is the format of a step's number."""
        return [words(self.heading)] + [
            f"{label.format(number)} {words(heading) if step is None else entry(step)}"
            for number, step, heading in self._outline()
        ]

    def verify(self) -> bool:
        """Whether every step meets its own identity, and the result or the obstacle answers the input.

        Exact values must do so exactly, and floats to a relative 1e-8, or less closely if `tol` was coarse. A step that
        is changed, missing or taken from another trace makes it False. It never warns.

        >>> import polylab as pl
        >>> from dataclasses import replace
        >>> trace = pl.explain(pl.spectral_factor, "4 - s^2")
        >>> trace.verify(), replace(trace, result=pl.Poly("2 - s")).verify()
        (True, False)
        """
        plan = self._plan or Plan.of(self.steps, self.result, self.obstacle)
        try:
            with checking(None):
                return plan.is_followed_by(self) and plan.is_met_by(self)
        except (PolylabError, ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
            # What stands in the place of a step is none, or its operation does not fit the matrix before it.
            return False

    def _operations_follow(self) -> bool:
        """Whether each elementary operation leads from the state before it to its own."""
        before = None
        for step in self.steps:
            if step.operation is not None and not (
                isinstance(before, PolyMatrix) and step.operation.apply(before) == step.state
            ):
                return False
            before = step.state
        return True

    def to_latex(self) -> str:
        """Paragraphs and displayed formulas for a document that loads amsmath and xcolor.

        >>> import polylab as pl
        >>> print(pl.explain(divmod, "s", "s + 1").to_latex().splitlines()[0])
        Divide $s$ by $s + 1$.
        """

        def entry(step: Step) -> str:
            return f"{step.phrase.to_latex()}\n\\[ {printed(step.state).latex} \\]"

        return "\n\n".join(self._written("({})", Phrase.to_latex, entry))

    def to_markdown(self) -> str:
        """Markdown with LaTeX formulas, as Jupyter and Git hosts show it.

        >>> import polylab as pl
        >>> pl.explain(divmod, "s", "s + 1").to_markdown().count("**Step")
        3
        """
        return "\n\n".join(self._written("**Step {}.**", Phrase.to_markdown, Step._repr_markdown_))

    def __repr__(self) -> str:
        return "\n".join(self._written("{}.", str, repr))

    def still(self) -> dict[str, Any]:
        """What a notebook keeps for readers with no kernel: the whole trace."""
        return {"text/plain": repr(self), "text/markdown": self.to_markdown(), "text/latex": self.to_latex()}

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> dict[str, Any]:
        return Trace.viewer(self) if Trace.viewer else self.still()
