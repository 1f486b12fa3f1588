"""Problems in the integers, and in the integers modulo n."""

from __future__ import annotations

import re
from math import gcd
from typing import Any

from polylab.exercises.feedback import Feedback, almost, correct, wrong
from polylab.exercises.problem import Problem, integer
from polylab.exercises.spelling.families import family_spelling
from polylab.exercises.spelling.text import Spelling


def _without_modulus(text: str, n: int) -> str:
    """`7 (mod 16)` is 7, if 16 is the modulus."""
    return re.sub(rf"\s*\(?\s*(?:\\[pb]?)?mod(?:ulo)?\s*\{{?{n}\}}?\s*\)?(?!\d)", "", text)


class ModularInverse(Problem, kind="modular_inverse"):
    """Any inverse of `a` modulo `n`, or "none"."""

    parts = {"": integer}
    example = "a whole number   (or: none)"

    def __init__(self, a: int, n: int) -> None:
        super().__init__()
        self.a, self.n = a, n

    @property
    def solution(self) -> str:
        return str(pow(self.a, -1, self.n)) if gcd(self.a, self.n) == 1 else "none"

    def respell(self, text: str) -> Spelling | None:
        """Also `7^-1 ≡ 7 (mod 16)`, and `7 + 16k`."""
        text = re.sub(
            r"(?:,|\bfor|\bwith)\s*(?:(?:any )?integer [kmnt]|[kmnt]\s*(?:∈|in)\s*(?:\\mathbb)?\W*[Zℤ]\}?)$", "", text
        )
        multiple = rf"{self.n}\s*[*·]?\s*[kmnt]"
        text = re.sub(rf"(^|=)\s*(-?\d+)\s*[-+±]\s*{multiple}\s*$", r"\1\2", text)
        text = re.sub(rf"(^|=)\s*{multiple}\s*([-+]\s*\d+)\s*$", r"\1\2", text)
        label = rf"^(?:{self.a}\s*(?:\^\s*[({{]?-1[)}}]?|⁻¹)|1\s*/\s*{self.a})\s*="
        return super().respell(re.sub(label, "", _without_modulus(text, self.n)))

    def judge_none(self) -> Feedback:
        if gcd(self.a, self.n) > 1:
            return correct()
        return wrong("none, though there is one", "There is one, as {} and {} are coprime.", self.a, self.n)

    def judge(self, *answer: Any) -> Feedback:
        product = self.a * answer[0] % self.n
        if product == 1:
            return correct()
        if product == self.n - 1:
            return almost("the sign", "The product is $-1$ modulo {}: change the sign.", self.n)
        if (self.a + answer[0]) % self.n == 0:
            return wrong(
                "the additive inverse",
                "That is the inverse for addition. The product is {} modulo {}, not 1.",
                product,
                self.n,
            )
        return wrong("", "The product is {} modulo {}, not 1.", product, self.n)


class ZeroDivisors(Problem, kind="zero_divisors"):
    """Any two numbers that are not zero modulo `n` but whose product is, or "none"."""

    parts = {"a": integer, "b": integer}
    example = "a = …; b = …   (or: none)"

    def __init__(self, n: int) -> None:
        super().__init__()
        self.n = n
        self.factor = next((a for a in range(2, n) if n % a == 0), None)

    @property
    def solution(self) -> str:
        return self.written(self.factor, self.n // self.factor) if self.factor else "none"

    def respell(self, text: str) -> Spelling | None:
        """Also the product itself, as in `7 · 13 = 0`."""
        text = _without_modulus(text, self.n)
        zero = rf"(?:0|{self.n})"
        product = re.fullmatch(rf"(?:{zero}\s*=\s*)?(\d+)\s*[*·⋅×x]\s*(\d+)(?:\s*=\s*{zero}){{0,2}}", text)
        return Spelling(self.written(*product.groups())) if product else super().respell(text)

    def judge_none(self) -> Feedback:
        if self.factor:
            return wrong("none, though there is one", "There are such numbers, as {} is not prime.", self.n)
        return correct()

    def judge(self, *answer: Any) -> Feedback:
        a, b = answer
        if a % self.n == 0 or b % self.n == 0:
            return wrong("a factor is zero", "{} is itself zero modulo {}.", b if a % self.n else a, self.n)
        return (
            correct()
            if a * b % self.n == 0
            else wrong("", "The product is {} modulo {}, not 0.", a * b % self.n, self.n)
        )


class IntegerEquation(Problem, kind="integer_equation"):
    """Any integers with `a·x + b·y = c`, or "none"."""

    parts = {"x": integer, "y": integer}
    example = "x = …; y = …   (or: none)"

    def __init__(self, a: int, b: int, c: int) -> None:
        super().__init__()
        self.a, self.b, self.c = a, b, c

    @property
    def solution(self) -> str:
        g = gcd(self.a, self.b)
        if self.c % g:
            return "none"
        x = pow(self.a // g, -1, self.b // g) * (self.c // g) % (self.b // g)
        return self.written(x, (self.c - self.a * x) // self.b)

    def respell(self, text: str) -> Spelling | None:
        return family_spelling(self, text) or super().respell(text)

    def judge_none(self) -> Feedback:
        if self.c % gcd(self.a, self.b):
            return correct()
        return wrong(
            "none, though there is one", "There is one: the gcd of {} and {} divides {}.", self.a, self.b, self.c
        )

    def judge(self, *answer: Any) -> Feedback:
        x, y = answer
        left = self.a * x + self.b * y
        if left == self.c:
            return correct()
        if self.a * y + self.b * x == self.c:
            return almost("exchanged", "$x$ and $y$ are exchanged.")
        if self.c in (-left, self.a * x - self.b * y, self.b * y - self.a * x):
            return almost("the sign", "Check the signs: with these the left side is {}.", left)
        return wrong("", "With these the left side is {}, not {}.", left, self.c)
