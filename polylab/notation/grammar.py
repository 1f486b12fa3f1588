"""The grammar of one expression, as a recursive-descent parser.

sum      = product {("+" | "-") product}
product  = signed {("*" | "/") signed | power}      (a bare `power` is an implied product)
signed   = {"+" | "-"} power
power    = atom ["^" signed]
atom     = number | name | matrix | "(" sum ")" | "\\frac" atom atom | function atom
"""

from __future__ import annotations

import re
from dataclasses import replace
from fractions import Fraction

from polylab.errors import LimitExceeded, ParseError
from polylab.notation import limits
from polylab.notation.names import EULER, IMAGINARY_UNIT, Vocabulary
from polylab.notation.spelling import resolve_names
from polylab.notation.syntax import Block, Call, Node, Number, Power, Product, Reciprocal, Sum, Symbol
from polylab.notation.tokens import OPENING, OPERAND_ENDS, OPERAND_STARTS, Token, has, split


def parse_expression(tokens: list[Token], text: str, vocabulary: Vocabulary) -> Node:
    """The tree of the expression that `tokens`, taken from `text`, spell."""
    if has(tokens, "bar"):
        return _stacked_fraction(tokens, text, vocabulary)
    parser = _Parser(resolve_names(_join_decimal_commas(_join_lines(tokens, text), text), text, vocabulary), text)
    tree = parser.sum()
    parser.expect("end")
    return tree


def _stacked_fraction(tokens: list[Token], text: str, vocabulary: Vocabulary) -> Node:
    """A numerator over a line of dashes over a denominator, as Matlab prints a transfer function."""
    bars = [token for token in tokens if token.kind == "bar"]
    if len(bars) > 1:
        raise ParseError("there is more than one fraction bar", text, bars[1].start + 1)
    above, below = (parse_expression(part, text, vocabulary) for part in split(tokens, "bar"))
    return Product((above, Reciprocal(below, bars[0].start + 1)))


def _join_lines(tokens: list[Token], text: str) -> list[Token]:
    """Drop line breaks next to an operator or a bracket. Any other would multiply two lines in silence."""
    for before, token, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
        if token.kind == "newline" and before.kind in OPERAND_ENDS:
            if after.kind == "newline":
                raise ParseError("an empty line splits the expression", text, token.start)
            if after.kind in OPERAND_STARTS:
                raise ParseError("one expression was expected, but this line starts another", text, after.start)
    return [token for token in tokens if token.kind != "newline"]


def _join_decimal_commas(tokens: list[Token], text: str) -> list[Token]:
    """Inside one expression a comma between digits can only be a decimal or a thousands mark."""
    joined: list[Token] = []
    for token in tokens:
        if len(joined) >= 2 and token.kind == "number" and not token.gap and "." not in token.text:
            whole, comma = joined[-2:]
            if comma.kind == "," and not comma.gap and whole.kind == "number" and whole.text.isdigit():
                if re.fullmatch(r"[1-9]\d{0,2},\d{3}", written := f"{whole.text},{token.text}"):
                    readings = f"{written.replace(',', '')} or {written.replace(',', '.')}"
                    raise ParseError(f"'{written}' can mean {readings}: write the one you mean", text, comma.start)
                joined[-2:] = [replace(whole, text=f"{whole.text}.{token.text}", end=token.end)]
                continue
        joined.append(token)
    return joined


def _is_mixed_number(following: str) -> bool:
    """Whether this text, after a number, could be its fractional part, as in `1½`."""
    return bool(re.fullmatch(r"[¼-¾⅐-⅞]|\\[dt]?frac(\d\d|\{\d+\}\{\d+\})", following))


def _is_exponential(node: Node) -> bool:
    """Whether it is written as a power of e."""
    return isinstance(node, Call) and node.written == "e^"


def _number(written: str) -> Fraction:
    mantissa, _, exponent = written.lower().partition("e")
    if len(exponent) > 9 or len(mantissa) + abs(int(exponent or 0)) > limits.DIGITS:
        raise LimitExceeded(f"the number {written[:20]} has more than {limits.DIGITS:,} digits")
    return Fraction(written)


class _Parser:
    def __init__(self, tokens: list[Token], text: str) -> None:
        end = tokens[-1].end if tokens else len(text)
        self.tokens = [*tokens, Token("end", "", end, end)]
        self.text = text
        self.index = 0
        self.depth = 0

    @property
    def ahead(self) -> Token:
        return self.tokens[self.index]

    def take(self) -> Token:
        self.index += 1
        return self.tokens[self.index - 1]

    def since(self, index: int) -> str:
        """The text from token `index` to the last one taken."""
        return self.text[self.tokens[index].start : self.tokens[self.index - 1].end][:60]

    def expect(self, kind: str) -> None:
        if self.ahead.kind != kind:
            reason = {
                "=": "'=' makes this an equation, but an expression was expected",
                ",": "a comma separates several values, but one was expected",
                ";": "a semicolon separates several values, but one was expected",
                "±": "'±' gives two values, but one was expected",
            }.get(self.ahead.kind, f"'{self.ahead.text.strip()}' was not expected here")
            raise ParseError(reason, self.text, self.ahead.start)
        self.take()

    def sum(self) -> Node:
        terms: list[tuple[int, Node]] = []
        while not terms or self.ahead.kind in ("+", "-"):
            terms.append((self.sign(), self.product()))
        return terms[0][1] if len(terms) == 1 and terms[0][0] == 1 else Sum(tuple(terms))

    def sign(self) -> int:
        sign = 1
        while self.ahead.kind in ("+", "-"):
            sign *= -1 if self.take().kind == "-" else 1
        return sign

    def product(self) -> Node:
        first = last = self.index
        factors = [self.power()]
        while True:
            if self.ahead.kind in ("*", "/"):
                operator, last = self.take(), self.index
                factor = self.signed()
                factors.append(factor if operator.kind == "*" else Reciprocal(factor, operator.start))
            elif self.ahead.kind in OPERAND_STARTS:
                factors.append(self.implied_factor(first, last, factors[-1]))
            else:
                return factors[0] if len(factors) == 1 else Product(tuple(factors))

    def implied_factor(self, first: int, last: int, previous: Node) -> Node:
        """A factor with no `*` before it. The product began at token `first`, its last operand at `last`."""
        before, token, start = self.tokens[self.index - 1], self.ahead, self.index
        product, operand = self.since(first), self.since(last)
        if token.kind == "number" and before.text != IMAGINARY_UNIT:
            if before.kind == "number":
                reason = f"an operator is missing between {before.text[:20]} and {token.text[:20]}"
            else:
                reason = f"this can mean {operand}^{token.text} or {operand}*{token.text}: write the one you mean"
            raise ParseError(reason, self.text, token.start)
        factor = self.power()
        following = self.since(start)
        if isinstance(factor, Block):  # nothing divides by a matrix, so `1/s [1, 2]` has one reading
            return factor
        if _is_exponential(previous) and before.kind not in (")", "}"):
            exponent = operand.partition("^")[2]
            readings = f"exp({exponent}*{following}) or exp({exponent})*{following}"
        elif isinstance(previous, Reciprocal):
            above = product.removesuffix(operand).rstrip()
            readings = f"({product})*{following} or {above}({operand}*{following})"
        elif isinstance(previous, Number) and _is_mixed_number(following):
            readings = f"{operand}*{following} or {operand} + {following}"
        else:
            return factor
        raise ParseError(f"'{self.since(first)}' can mean {readings}: write the one you mean", self.text, token.start)

    def signed(self) -> Node:
        sign, node = self.sign(), self.power()
        return node if sign == 1 else Sum(((-1, node),))

    def power(self) -> Node:
        self.depth += 1
        if self.depth > limits.NESTING + 1:
            raise LimitExceeded(f"the expression is nested more than {limits.NESTING} deep")
        node = self.atom()
        if self.ahead.kind == "^":
            position = self.take().start
            if isinstance(node, Symbol) and node.name == EULER:
                node = Call("exp", self.signed(), "e^", node.position)
            else:
                node = Power(node, self.signed(), position)
        self.depth -= 1
        return node

    def atom(self) -> Node:
        token = self.take()
        if token.kind == "number":
            return Number(_number(token.text))
        if token.kind == "name":
            return Symbol(token.text, token.start)
        if token.kind == "frac":
            return Product((self.argument(), Reciprocal(self.argument(), token.start)))
        if token.kind in ("root", "function"):
            return self.call(token)
        if token.kind == "matrix":
            return Block(token.start)
        if token.kind in OPENING:
            inside = self.sum()
            self.expect(OPENING[token.kind])
            return inside
        if token.kind == "end":
            reason = "the text ends where a term was expected" if self.index > 1 else "there is nothing to read"
            raise ParseError(reason, self.text, token.start)
        raise ParseError(f"a term was expected before '{token.text.strip()}'", self.text, token.start)

    def call(self, name: Token) -> Node:
        """A function of the atom that follows, so that `√2s` is `√2` times `s`."""
        if self.ahead.kind in ("root", "function"):
            raise ParseError(f"the argument of {name.text} needs brackets", self.text, self.ahead.start)
        if name.kind == "root" and self.ahead.kind == "[":
            raise ParseError("write another root than the square root as a power, as in 2^(1/3)", self.text, name.start)
        function = "sqrt" if name.kind == "root" else name.text
        return Call(function, self.atom(), name.text, name.start)

    def argument(self) -> Node:
        """An argument of `\\frac`: a group, or one character as in `\\frac12`."""
        token = self.ahead
        if token.kind == "frac":
            raise ParseError("the arguments of \\frac need braces", self.text, token.start)
        if token.kind == "number" and len(token.text) > 1 and token.text.isdigit():
            self.tokens[self.index] = replace(token, text=token.text[1:], start=token.start + 1)
            return Number(Fraction(token.text[0]))
        return self.atom()
