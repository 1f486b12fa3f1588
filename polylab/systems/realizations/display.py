"""A realization set out for reading: each coefficient keeps its colour from the fraction to the diagram."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.poly import Poly, monomial
from polylab.identities.systems.pictures import is_diagram_of
from polylab.notation import printing, table
from polylab.notation.diagram import LARGEST, Diagram, Gain
from polylab.notation.phrase import coloured, printed, say
from polylab.notation.printing import Printed
from polylab.steps.claim import Claim
from polylab.steps.log import Log
from polylab.systems.equations import StateSpace

Palette = Mapping[tuple[int, int], int]
"""The colour of some entries of a matrix."""


def painted(M: PolyMatrix, palette: Palette) -> Printed:
    cells = [
        [coloured(x, palette[i, j]) if (i, j) in palette else printed(x) for j, x in enumerate(row)]
        for i, row in enumerate(M.tolist())
    ]
    return printing.matrix(cells, M.shape[1])


def painted_terms(entry: Poly, colour: Callable[[int], int | None]) -> Printed:
    """Each term in the colour of its power."""
    terms = []
    for power in range(entry.degree, -1, -1):
        if term := monomial(entry._at(power), power, entry._variable):
            plain, index = term._printed(), colour(power)
            body = Printed(plain.text, plain.latex, is_sum=plain.is_sum)
            shown = body if index is None else coloured(body, index)
            terms.append(Printed(shown.text, shown.latex, plain.negative, plain.is_sum))
    return printing.total(terms).signed()


def side_by_side(system: StateSpace, palettes: Mapping[str, Palette]) -> Printed:
    return table.side_by_side({name: painted(M, palettes.get(name, {})) for name, M in system._shown().items()})


def diagram(system: StateSpace, palettes: Mapping[str, Palette]) -> Diagram | None:
    """`None` for a system that is too large, or that integrators and gains cannot build."""
    if not 0 < system.order <= LARGEST or system.is_descriptor or system.D.degree > 0:
        return None
    gains = [
        {
            (i, j): Gain(str(x) if x.is_exact else printing.complex_number(x._lead), palettes.get(name, {}).get((i, j)))
            for i, row in enumerate(system._matrix(name).tolist())
            for j, x in enumerate(row)
            if x
        }
        for name in "ABCD"
    ]
    A, B, C, D = gains
    return Diagram(system.order, A, B, C, D, f"1/{system.variable}", side_by_side(system, palettes))


def draw(log: Log, system: StateSpace, palettes: Mapping[str, Palette]) -> None:
    if log and (picture := diagram(system, palettes)):
        reason = say(
            "Each state is the output of one block $1/{}$, and each entry that is not zero is a gain.",
            printing.symbol(system.variable),
        )
        log.step(say("Draw it."), reason, picture, check=Claim(is_diagram_of, system))
