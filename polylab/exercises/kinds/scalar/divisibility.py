"""Division, common divisors and multiples, and factors."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace
from math import prod
from typing import Any

from polylab.algebra.poly import Poly
from polylab.errors import ParseError
from polylab.exercises.feedback import Feedback, Verdict, almost, correct, wrong
from polylab.exercises.kinds.values import proportional
from polylab.exercises.problem import Problem, factors, fraction, polynomial
from polylab.exercises.spelling.text import Spelling, outside
from polylab.notation.layout import Passage
from polylab.notation.phrase import Phrase, say
from polylab.notation.printing import symbol
from polylab.solvers.scalar.divisibility import extended_gcd, gcd, lcm
from polylab.solvers.scalar.factors import factor

_PLUS_MINUS = re.compile(r"±|\+/?-|\\pm")


def divides(divisor: Poly, p: Poly) -> bool:
    return not (p % divisor if divisor else p)


class Pair(Problem):
    """A problem about two polynomials `a` and `b`."""

    def __init__(self, a: Any, b: Any, **symbols: str) -> None:
        super().__init__(**symbols)
        self.a, self.b = self.given(a, "a"), self.given(b, "b")

    def common_divisor(self, g: Poly) -> Feedback:
        failed = {name: p for name, p in (("a", self.a), ("b", self.b)) if not divides(g, p)}
        if not failed:
            if proportional(g, gcd(self.a, self.b)):
                return correct("" if g == g.monic() else "A gcd is fixed only up to a constant factor.")
            verdict = almost if g.degree > 0 else wrong
            return verdict(
                "not the greatest",
                "That is a common divisor, but not the greatest: the quotients ${}$ and ${}$ still share a factor.",
                self.a // g,
                self.b // g,
            )
        if not g:
            return wrong("", "Zero divides nothing but zero.")
        if divides(self.a, g) and divides(self.b, g):
            return wrong("a multiple for a divisor", "That is a common multiple. A divisor goes into $a$ and $b$.")
        name, p = next(iter(failed.items()))
        remark = say("Dividing ${}$ by it leaves ${}$.", symbol(name), p % g)
        if len(failed) == 1:
            return wrong("divides only one", "That divides only one of them. {}", remark)
        return wrong("", "That divides neither $a$ nor $b$. {}", remark)


class Division(Pair, kind="division"):
    """The quotient and remainder of `a` by `b`."""

    parts = {"q": polynomial, "r": polynomial}
    example = "q = …; r = …"
    aliases = {"quotient": "q", "remainder": "r", "rem": "r"}

    def respell(self, text: str) -> Spelling | None:
        """Also `s + 2, remainder -2` and `s + 2 - 2/(s + 3)`, after a yes or a no to whether `b` divides `a`."""
        reply = re.match(r"(?i)(yes|no)\s*[,.:;]\s*", text)
        spelling = self._respell(text[reply.end() :] if reply else text)
        if reply and spelling and not spelling.flaw and (reply[1].lower() == "yes") != divides(self.b, self.a):
            flaw = almost("yes or no", "The division is right. But $b$ divides $a$ just when the remainder is zero.")
            return replace(spelling, flaw=flaw)
        return spelling

    def _mixed_fraction(self, text: str) -> Spelling | None:
        """`q + r/b`, which may have the label `a/b`."""
        text = re.sub(r"^a\s*/\s*b\s*=\s*", "", text)
        found = re.fullmatch(r"([^=,;]+)([-+][^-+/=,;]+)/\s*(\(\0*\)|\w(?:\^\d+)?)", outside(text))
        if found:
            q, r, divisor = (text[slice(*found.span(group))].strip() for group in (1, 2, 3))
            with suppress(ParseError):
                if fraction(Passage.of(divisor), self.vocabulary) == self.b:
                    return Spelling(self.written(q, r))
        return None

    def _respell(self, text: str) -> Spelling | None:
        found = re.fullmatch(r"(?:quotient:? )?([^=:]+?),?(?: with| and)? (?:remainder|rem|R):? ([^=:]+)", text)
        if found:
            return Spelling(self.written(*found.groups()))
        return self._mixed_fraction(text) or super().respell(text)

    @property
    def solution(self) -> str:
        return self.written(*divmod(self.a, self.b))

    def judge(self, *answer: Any) -> Feedback:
        q, r = answer
        quotient, remainder = divmod(self.a, self.b)
        if (q, r) == (quotient, remainder):
            return correct()
        if self.b * q + r == self.a:
            verdict = almost if q else wrong
            return verdict(
                "stopped early",
                "$a = b q + r$ holds, but $r$ has degree {}, and can still be divided: go on until it is below {}.",
                r.degree,
                self.b.degree,
            )
        if (r, q) == (quotient, remainder):
            return almost("exchanged", "Quotient and remainder are exchanged.")
        if q == quotient:
            return almost(
                "the remainder",
                "The quotient is right, but with this remainder $b q + r = {}$, which is not $a$.",
                self.b * q + r,
            )
        return wrong("", "With these, $b q + r = {}$, which is not $a$.", self.b * q + r)


class Gcd(Pair, kind="gcd"):
    """Any greatest common divisor of `a` and `b`."""

    @property
    def solution(self) -> str:
        return str(gcd(self.a, self.b))

    def judge(self, *answer: Any) -> Feedback:
        return self.common_divisor(answer[0])


class Lcm(Pair, kind="lcm"):
    """Any least common multiple of `a` and `b`."""

    @property
    def solution(self) -> str:
        return str(lcm(self.a, self.b))

    def judge(self, *answer: Any) -> Feedback:
        (multiple,) = answer
        if proportional(multiple, lcm(self.a, self.b)):
            return correct()
        failed = {name: p for name, p in (("a", self.a), ("b", self.b)) if not divides(p, multiple)}
        if not multiple:
            return wrong("not the least", "Zero is a common multiple, but not the least: it divides no other.")
        if not failed:
            return almost(
                "not the least",
                "That is a common multiple, but not the least: the quotients ${}$ and ${}$ still share a factor.",
                multiple // self.a,
                multiple // self.b,
            )
        if proportional(multiple, gcd(self.a, self.b)):
            return wrong(
                "a divisor for a multiple", "That is the greatest common divisor. A multiple contains $a$ and $b$."
            )
        name, p = next(iter(failed.items()))
        return wrong(
            "",
            "That is not a multiple of ${}$: the division leaves ${}$.",
            symbol(name),
            multiple % p if p else multiple,
        )


class ExtendedGcd(Pair, kind="extended_gcd"):
    """Any gcd `g` of `a` and `b`, with any `p, q` for which `a·p + b·q = g`."""

    parts = {"g": polynomial, "p": polynomial, "q": polynomial}
    example = "g = …; p = …; q = …"
    aliases = {"gcd": "g"}

    @property
    def solution(self) -> str:
        found = extended_gcd(self.a, self.b)
        return self.written(found.g, found.p, found.q)

    def judge(self, *answer: Any) -> Feedback:
        g, p, q = answer
        if not proportional(g, gcd(self.a, self.b)):
            return self.common_divisor(g)
        combination = self.a * p + self.b * q
        if combination == g:
            return correct()
        if self.a * q + self.b * p == g:
            return almost("exchanged", "$p$ and $q$ are exchanged.")
        if proportional(combination, g):
            return almost(
                "a constant factor", "$a p + b q = {}$: when you scale $g$, scale $p$ and $q$ with it.", combination
            )
        return almost("the coefficients", "$g$ is right, but $a p + b q = {}$.", combination)


class RealFactors(Problem, kind="real_factors"):
    """The prime factors of `p` over the reals, as a list or a product. They must have rational coefficients."""

    parts = {"": factors}
    example = "the factors, such as (s + 1)(s^2 + 4)"

    def __init__(self, p: Any, **symbols: str) -> None:
        super().__init__(**symbols)
        self.p = self.given(p, "p")

    @property
    def solution(self) -> str:
        return ", ".join(str(piece) for piece, count in factor(self.p, "reals").factors for _ in range(count))

    def as_written(self, text: str) -> Phrase | None:
        """With a `±`, the list of the factors shows how many there are."""
        return None if _PLUS_MINUS.search(text) else super().as_written(text)

    def judge_text(self, text: str, answer: list[Any]) -> Feedback:
        """A `±` may also double its whole product, where that is what makes the answer right."""
        feedback = self.judge(*answer)
        if feedback.slip == "the degree" and _PLUS_MINUS.search(text):
            pieces = factors(Passage.of(text), self.vocabulary, doubles_product=True)
            if all(piece.is_exact for piece in pieces) and self.judge(pieces).verdict is Verdict.CORRECT:
                return replace(correct(), read_as=self.echo([pieces]))
        return feedback

    def judge(self, *answer: Any) -> Feedback:
        pieces = answer[0]
        if sum(piece.degree for piece in pieces) != self.p.degree or not all(pieces):
            total = sum(max(piece.degree, 0) for piece in pieces)
            if not all(pieces):
                return wrong("the degree", "Zero is no factor of ${}$.", self.p)
            return wrong(
                "the degree",
                "The degrees of your factors add up to {}, and must add up to {}. Repeat a repeated factor.",
                total,
                self.p.degree,
            )
        if not proportional(product := prod(pieces, start=self.p.denominator), self.p):
            return wrong("", "These multiply to ${}$, and not to ${}$.", product, self.p)
        if not all(piece.is_real for piece in pieces):
            return almost("complex factors", "Those are complex. Multiply each conjugate pair into a real quadratic.")
        for piece in pieces:
            if piece.degree > 2 or (piece.degree == 2 and piece._at(1) ** 2 >= 4 * piece._at(0) * piece._at(2)):
                verdict = almost if piece.degree < self.p.degree else wrong
                reason = "its roots are real" if piece.degree == 2 else "no real prime has a degree above 2"
                return verdict("splits further", "${}$ splits further, as {}.", piece, reason)
        return correct()
