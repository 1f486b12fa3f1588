"""States that are set out for reading, in colours or as a diagram, against the values that they stand for."""

from __future__ import annotations

import re

from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.polynomial import turned
from polylab.algebra.poly import monomial
from polylab.identities.basic import combines_to, multiplies_to
from polylab.identities.matrix.determinants import have_proportional_determinants
from polylab.identities.systems.models import Model
from polylab.identities.systems.transfer import same_transfer
from polylab.identities.systems.values import Blocks, System
from polylab.notation import printing
from polylab.notation.diagram import Diagram
from polylab.notation.phrase import printed
from polylab.notation.printing import Printed
from polylab.notation.table import side_by_side


def _uncoloured(latex: str) -> str:
    return re.sub(r"\\color\[RGB\]\{[\d,]+\}|\\left\(|\\right\)|[{} ]", "", latex)


def shows(value: object, shown: Printed) -> bool:
    """But for its colours, this is how the value prints."""
    plain = printed(value)
    return plain.text == shown.text and _uncoloured(plain.latex) == _uncoloured(shown.latex)


def shows_matrices(*values: PolyMatrix | Printed) -> bool:
    """The second half of these shows the first. A 1×1 matrix stands without its brackets."""
    half = len(values) // 2
    return all(
        isinstance(M, PolyMatrix) and isinstance(shown, Printed) and shows(M[0, 0] if M.shape == (1, 1) else M, shown)
        for M, shown in zip(values[:half], values[half:], strict=True)
    )


def splits_coefficients(
    parts: tuple[PolyMatrix, PolyMatrix],
    states: list[tuple[int, int]],
    lower: tuple[PolyMatrix, PolyMatrix],
    by: str,
    D_h: PolyMatrix,
    D_l: Printed,
    N_l: Printed,
) -> bool:
    """`D = D_h H + D_l Ψ` and `N = N_l Ψ`. `H` has each column's highest power, and `Ψ` the power of each state."""
    D, N = parts
    inputs = D.shape[1]
    H = PolyMatrix.diagonal([monomial(1, k, D._variable) for k in D.column_degrees])
    Psi = PolyMatrix._of(([monomial(int(i == j), n, D._variable) for i in range(inputs)] for j, n in states), inputs)
    if not (shows(turned(lower[0], by), D_l) and shows(turned(lower[1], by), N_l)):
        return False
    return combines_to(turned(D_h, by), H, lower[0], Psi, D) and multiplies_to(lower[1], Psi, N)


def _shows_model(model: Model, shown: Printed) -> bool:
    names = "ABCD" if model.D else "ABC"
    return shows(side_by_side({name: printed(getattr(model, name)) for name in names}), shown)


def shows_realization(F: System, D: PolyMatrix, model: Model, shown: Printed) -> bool:
    """The model that is shown has the transfer matrix of the fraction `F`, and the modes of its denominator `D`."""
    blocks = Blocks(*model._blocks)
    same_modes = have_proportional_determinants(D, blocks.T)
    return _shows_model(model, shown) and same_modes and same_transfer(F, blocks)


def is_diagram_of(model: Model, picture: Diagram) -> bool:
    """It has a block for each state, and a wire with its gain for each entry that is not zero."""
    for name in "ABCD":
        entries = {(i, j): x for i, row in enumerate(getattr(model, name)._rows) for j, x in enumerate(row) if x}
        gains = {place: str(x) if x.is_exact else printing.complex_number(x._lead) for place, x in entries.items()}
        if gains != {place: gain.text for place, gain in getattr(picture, name).items()}:
            return False
    blocks_fit = (picture.order, picture.operator) == (model.A.shape[0], f"1/{model.variable}")
    return blocks_fit and _shows_model(model, picture.equations)
