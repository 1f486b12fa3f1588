"""Whether a typed matrix is a result, or a calculation that the reader of the text would do for the student."""

from __future__ import annotations

from functools import reduce

from polylab.algebra.divisors import cofactors
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import Matrix
from polylab.exercises.readers import in_either_operator, rational_matrix
from polylab.notation.grammar import parse_expression
from polylab.notation.layout import Passage, is_computed
from polylab.notation.matrices.rows import TRANSPOSES, rows_of, with_blocks
from polylab.notation.names import Vocabulary
from polylab.notation.syntax import Block, Node, Product, Sum
from polylab.notation.tokens import Token, enclosed


def _terms(node: Node) -> list[list[int]]:
    """The places of the matrices that are multiplied in each term of a sum. A scalar term has none."""
    match node:
        case Block(position):
            return [[position]]
        case Sum(terms):
            found = [places for _, term in terms for places in _terms(term)]
            return found if any(found) else [[]]
        case Product(factors):
            with_matrices = [terms for terms in map(_terms, factors) if any(terms)]
            if len(with_matrices) == 1:
                return with_matrices[0]
            return [[place for terms in with_matrices for places in terms for place in places]]
    return [[]]


def _cancels(block: Matrix, product: Matrix) -> bool:
    """Whether the scalar factor that makes `product` of `block` clears a denominator, or divides all entries."""
    entries = [entry for row in block.tolist() for entry in row]
    results = [entry for row in product.tolist() for entry in row]
    ratios = (PolyFraction(result) / entry for result, entry in zip(results, entries, strict=False) if entry)
    ratio = next(ratios, None)
    if ratio is None:
        return False
    factor = ratio.coprime()
    if any(cofactors(factor.numerator, entry.denominator).gcd.degree > 0 for entry in entries):
        return True
    shared = reduce(lambda gcd, entry: cofactors(gcd, entry.numerator).gcd, entries, factor.denominator)
    return shared.degree > 0


def _has_calculation(tokens: list[Token]) -> bool:
    """Whether an entry of a written matrix is itself computed from matrices, at any depth."""
    for mark in TRANSPOSES:
        if [token.text for token in tokens[-len(mark) :]] == mark:
            return _has_calculation(tokens[: -len(mark)])
    for row in rows_of(tokens[1:-1] if enclosed(tokens, "(") else tokens):
        for cell in row:
            blocks = with_blocks(cell)[1].values()
            # A multiple of the identity is a block like any other.
            if cell == tokens or all(block[0].text == "eye" for block in blocks):
                continue
            if is_computed(cell) or _has_calculation(cell):
                return True
    return False


def is_worked_out(passage: Passage, vocabulary: Vocabulary, *, may_add: bool = False) -> bool:
    """Whether it is one matrix, with at most a scalar factor that cancels nothing. With `may_add`, so is a sum."""
    if not is_computed(passage.tokens):
        return not _has_calculation(passage.tokens)
    tokens, blocks = with_blocks(passage.tokens)
    if any(map(_has_calculation, blocks.values())):
        return False
    terms = _terms(in_either_operator(lambda names: parse_expression(tokens, passage.text, names), vocabulary))
    if any(len(places) > 1 for places in terms):
        return False
    if len(terms) > 1 or may_add:
        return may_add
    (block,) = blocks.values()
    return not _cancels(rational_matrix(passage.part(block), vocabulary), rational_matrix(passage, vocabulary))
