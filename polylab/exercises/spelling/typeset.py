"""An expression typeset as it was typed. Nothing is computed, so it shows the reading and does none of the work."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction

from polylab.errors import ParseError
from polylab.exercises.readers import Layout, in_either_operator
from polylab.notation import printing
from polylab.notation.decimals import latex_in_decimals, text_in_decimals
from polylab.notation.grammar import parse_expression
from polylab.notation.layout import Passage, looks_like_matrix, parse_list, parse_matrix, parse_scalar, without_label
from polylab.notation.matrices.rows import is_row_of_brackets, with_blocks
from polylab.notation.names import EULER, IMAGINARY_UNIT, PI, Vocabulary
from polylab.notation.printing import Printed
from polylab.notation.syntax import Block, Call, Node, Number, Power, Product, Reciprocal, Sum, Symbol
from polylab.notation.tokens import has

_CONSTANTS = {IMAGINARY_UNIT: Printed("i", "i"), PI: Printed("pi", r"\pi"), EULER: Printed("e", "e")}
_LONGEST = 20_000
"""Characters of LaTeX. A product of matrices within a matrix is multiplied out by the parser, and can be far longer."""

Blocks = Mapping[int, Printed]


def _number(value: Fraction) -> Printed:
    exact = printing.ratio(str(value.numerator), str(value.denominator))
    return Printed(text_in_decimals(exact.text, may_round=False), latex_in_decimals(exact.latex, may_round=False))


def _sum(terms: tuple[tuple[int, Node], ...], blocks: Blocks) -> Printed:
    text = latex = ""
    for sign, node in terms:
        term = _typeset(node, blocks)
        # Brackets around a first term change nothing.
        if text or sign < 0:
            term = term.as_factor()
        operator = " + " if sign > 0 else " - "
        if not text:
            operator = operator.strip(" +")
        text += operator + term.text
        latex += operator + term.latex
    return Printed(text, latex, is_sum=True)


def _side_by_side(factors: list[Printed]) -> Printed:
    if len(factors) == 1:
        return factors[0]
    factors = [factor.as_factor() for factor in factors]
    latex = factors[0].latex
    for factor in factors[1:]:
        # Without a dot, two numbers would run together.
        needs_dot = factor.latex[0].isdigit() or factor.latex.startswith(r"\frac")
        latex += (r" \cdot " if needs_dot else " ") + factor.latex
    return Printed("*".join(factor.text for factor in factors), latex)


def _product(nodes: tuple[Node, ...], blocks: Blocks) -> Printed:
    factors: list[Printed] = []
    for node in nodes:
        if isinstance(node, Reciprocal):
            # A division sign takes all that stands before it as its numerator.
            factors = [printing.quotient(_side_by_side(factors or [printing.ONE]), _typeset(node.divisor, blocks))]
        else:
            factors.append(_typeset(node, blocks))
    return _side_by_side(factors)


def _power(node: Power, blocks: Blocks) -> Printed:
    base = _typeset(node.base, blocks)
    exponent = _typeset(node.exponent, blocks)
    if not isinstance(node.base, Number | Symbol | Block):
        base = base.bracketed()
    raised = exponent.text if exponent.text.lstrip("-").isdigit() else f"({exponent.text})"
    return Printed(f"{base.text}^{raised}", f"{base.latex}^{{{exponent.latex}}}")


def _call(node: Call, blocks: Blocks) -> Printed:
    argument = _typeset(node.argument, blocks)
    special = {"sqrt": rf"\sqrt{{{argument.latex}}}", "exp": f"e^{{{argument.latex}}}"}
    latex = special.get(node.function, rf"\{node.function}{argument.bracketed().latex}")
    return Printed(f"{node.function}({argument.text})", latex)


def _typeset(node: Node, blocks: Blocks) -> Printed:
    match node:
        case Number(value):
            result = _number(value)
        case Symbol(name):
            result = _CONSTANTS.get(name) or printing.symbol(name)
        case Sum(terms):
            result = _sum(terms, blocks)
        case Product(factors):
            result = _product(factors, blocks)
        case Reciprocal():
            result = _product((node,), blocks)
        case Power():
            result = _power(node, blocks)
        case Call():
            result = _call(node, blocks)
        case Block(position):
            result = blocks[position]
    if len(result.latex) > _LONGEST:
        raise ParseError("it is too long to show")
    return result


def _matrix(passage: Passage, vocabulary: Vocabulary) -> Printed:
    tokens, pieces = with_blocks(passage.tokens)
    if pieces and len(tokens) > 1 and not has(tokens, ",", ";", "&") and not is_row_of_brackets(passage.tokens):
        # A sum or product of matrices stays one.
        with suppress(ParseError):
            blocks = {place: _matrix(passage.part(piece), vocabulary) for place, piece in pieces.items()}
            return _typeset(parse_expression(tokens, passage.text, vocabulary), blocks)
    is_parted = any(token.kind in (",", "newline") or token.gap == "\t" for token in passage.tokens[1:])
    if not looks_like_matrix(passage) and not is_parted:
        with suppress(ParseError):
            return _typeset(parse_scalar(passage, vocabulary), {})
    rows, width = parse_matrix(passage, vocabulary)
    return printing.matrix([[_typeset(entry, {}) for entry in row] for row in rows], width)


def typeset(passage: Passage, layout: Layout, vocabulary: Vocabulary) -> Printed:
    """One part of an answer."""

    def in_names(names: Vocabulary) -> Printed:
        if layout in (Layout.NUMBERS, Layout.POLYNOMIALS):
            members = [_typeset(tree, {}) for tree in parse_list(passage, names)]
            return Printed(", ".join(x.text for x in members), r",\quad ".join(x.latex for x in members))
        bare, _ = without_label(passage, names)
        return _matrix(bare, names) if layout is Layout.MATRIX else _typeset(parse_scalar(bare, names), {})

    return in_either_operator(in_names, vocabulary)


def typeset_scalar(text: str, vocabulary: Vocabulary) -> Printed:
    return typeset(Passage.of(text), Layout.FRACTION, vocabulary)


def typeset_matrix(text: str, vocabulary: Vocabulary) -> Printed:
    return typeset(Passage.of(text), Layout.MATRIX, vocabulary)
