"""The grammar of one expression, as a recursive-descent parser.

sum      = product {("+" | "-") product}
product  = signed {("*" | "/") signed | power}      (a bare `power` is an implied product)
signed   = {"+" | "-"} power
power    = atom ["^" signed]
atom     = number | name | "(" sum ")" | "\\frac" atom atom
"""

from __future__ import annotations

import re
from dataclasses import replace
from fractions import Fraction

from polylab.errors import LimitExceeded, ParseError
from polylab.notation import limits
from polylab.notation.names import Vocabulary
from polylab.notation.syntax import Node, Number, Power, Product, Reciprocal, Sum, Symbol
from polylab.notation.tokens import OPENING, Token, has, split

_ATOM_STARTS = {"number", "name", "frac", *OPENING}
_LONGEST_RUN = 40
"""Letters in a run of names without a space, such as `RCs`."""


def parse_expression(tokens: list[Token], text: str, vocabulary: Vocabulary) -> Node:
    """The tree of the expression that `tokens`, taken from `text`, spell."""
    if has(tokens, "bar"):
        return _stacked_fraction(tokens, text, vocabulary)
    parser = _Parser(_resolve_names(_join_decimal_commas(_join_lines(tokens, text), text), text, vocabulary), text)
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
        if token.kind == "newline" and before.kind in ("number", "name", ")", "]", "}"):
            if after.kind == "newline":
                raise ParseError("an empty line splits the expression", text, token.start)
            if after.kind in _ATOM_STARTS:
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


def _resolve_names(tokens: list[Token], text: str, vocabulary: Vocabulary) -> list[Token]:
    """Replace each name by the symbols it spells: `k1s` is `k1` and `s`."""
    table = vocabulary.spellings()
    resolved: list[Token] = []
    for token in tokens:
        if token.kind != "name":
            resolved.append(token)
            continue
        word = token.text if token.text in table else token.text.replace("_", "")
        readings = [[word]] if word in table else _segment(word, table)
        if len(readings) > 1:
            both = " or ".join("*".join(reading) for reading in readings)
            raise ParseError(f"'{word}' can mean {both}: write the one you mean", text, token.start)
        if not readings:
            raise ParseError(_why_unknown(token.text, table, vocabulary), text, token.start)
        start = token.start
        for spelling in readings[0]:
            resolved.append(Token("name", table[spelling], start, min(start + len(spelling), token.end)))
            start = min(start + len(spelling), token.end - 1)
        resolved[-1] = replace(resolved[-1], end=token.end)
    return resolved


def _segment(word: str, table: dict[str, str]) -> list[list[str]]:
    """Up to two ways to write `word` as known names, one after another."""
    if len(word) > _LONGEST_RUN:
        return []
    ways: list[list[list[str]]] = [[[]]]
    for end in range(1, len(word) + 1):
        found = [[*way, word[start:end]] for start in range(end) if word[start:end] in table for way in ways[start]]
        ways.append(found[:2])
    return ways[-1]


def _why_unknown(name: str, table: dict[str, str], vocabulary: Vocabulary) -> str:
    if (match := re.fullmatch(r"([A-Za-z]+)(\d{1,9})", name)) and match[1] in table:
        return f"'{name}' can mean {match[1]}^{match[2]} or {match[2]}*{match[1]}: write the one you mean"
    if name.lower() in ("nan", "inf", "infinity"):
        return f"'{name}' is not a finite number"
    return vocabulary.explain_unknown(name)


def _is_mixed_number(following: str) -> bool:
    """Whether this text, after a number, could be its fractional part, as in `1½`."""
    return bool(re.fullmatch(r"[¼-¾⅐-⅞]|\\[dt]?frac(\d\d|\{\d+\}\{\d+\})", following))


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
            elif self.ahead.kind in _ATOM_STARTS:
                factors.append(self.implied_factor(first, last, factors[-1]))
            else:
                return factors[0] if len(factors) == 1 else Product(tuple(factors))

    def implied_factor(self, first: int, last: int, previous: Node) -> Node:
        """A factor with no `*` before it. The product began at token `first`, its last operand at `last`."""
        before, token, start = self.tokens[self.index - 1], self.ahead, self.index
        product, operand = self.since(first), self.since(last)
        if token.kind == "number":
            if before.kind == "number":
                reason = f"an operator is missing between {before.text[:20]} and {token.text[:20]}"
            else:
                reason = f"this can mean {operand}^{token.text} or {operand}*{token.text}: write the one you mean"
            raise ParseError(reason, self.text, token.start)
        factor = self.power()
        following = self.since(start)
        if isinstance(previous, Reciprocal):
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
        if token.kind in OPENING:
            inside = self.sum()
            self.expect(OPENING[token.kind])
            return inside
        if token.kind == "end":
            reason = "the text ends where a term was expected" if self.index > 1 else "there is nothing to read"
            raise ParseError(reason, self.text, token.start)
        raise ParseError(f"a term was expected before '{token.text.strip()}'", self.text, token.start)

    def argument(self) -> Node:
        """An argument of `\\frac`: a group, or one character as in `\\frac12`."""
        token = self.ahead
        if token.kind == "frac":
            raise ParseError("the arguments of \\frac need braces", self.text, token.start)
        if token.kind == "number" and len(token.text) > 1 and token.text.isdigit():
            self.tokens[self.index] = replace(token, text=token.text[1:], start=token.start + 1)
            return Number(Fraction(token.text[0]))
        return self.atom()
