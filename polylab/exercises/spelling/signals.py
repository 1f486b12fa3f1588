"""Linear equations between signals, such as `y'' + 5y' + 6y = 2u`, as the matrices that they stand for."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from polylab.algebra.divisors import cofactors
from polylab.algebra.fraction import fraction_of
from polylab.algebra.matrices import Matrix, PolyMatrix
from polylab.algebra.poly import Poly, constant
from polylab.algebra.scalars import parameter
from polylab.errors import InputError, ParseError
from polylab.exercises.feedback import wrong
from polylab.exercises.readers import LARGEST, rational_matrix
from polylab.exercises.spelling.text import SEPARATOR, Spelling, inside, outside, signs, split
from polylab.exercises.spelling.typeset import typeset_matrix
from polylab.notation.layout import Passage
from polylab.notation.names import Vocabulary
from polylab.notation.phrase import Phrase, joined, say

_STEM = r"(?:\\?xi|[ξyuxerYUXER])"
_INDEX = r"(?:_?\d{1,2}|_\{\d{1,2}\})?"
_DOTS = {"\u0307": 1, "\u0308": 2, "\u20db": 3}
# Of the letters, only a variable may stand right before a signal, as in 5sy.
_SIGNAL = re.compile(
    rf"(?<![A-Za-ce-prt-y\\])(?<!\d\.)(?P<stem>{_STEM})(?P<index>{_INDEX})(?P<primes>'*)(?![A-Za-z])"
    r"(?:[(\[]\s*(?:[szd]|[knt]\s*(?P<shift>[-+]\s*\d{1,2})?)\s*[)\]])?"
)


@dataclass(frozen=True)
class Equations:
    """The sum of each signal times its `weights` is zero. The weights have a row for each equation."""

    weights: dict[str, PolyMatrix]
    shown: Phrase
    divided_sides: tuple[str, ...]
    """Those that had a denominator, by which their equation was multiplied."""


def _with_primes(text: str) -> str:
    """Every derivative as primes after the signal, and every time as an argument: `y_{k+1}` is `y(k+1)`."""
    signal = rf"\s*({_STEM})({_INDEX})\s*"
    order = r"(?:\^\{?(\d)\}?)?"
    text = unicodedata.normalize("NFD", text).replace('"', "''").replace(r"^{\prime}", "'").replace("²", "^2")
    text = re.sub(rf"({_STEM})_(?:[{{(]\s*([knt]\s*(?:[-+]\s*\d+)?)\s*[}})]|([knt])\b)", r"\1(\2\3)", text)
    text = re.sub(rf"({_STEM})([{''.join(_DOTS)}])({_INDEX})", lambda x: x[1] + x[3] + "'" * _DOTS[x[2]], text)
    text = re.sub(rf"\\(d+)ot\s*\{{{signal}\}}({_INDEX})", lambda x: x[2] + x[3] + x[4] + "'" * len(x[1]), text)
    text = re.sub(rf"\\(d+)ot{signal}", lambda x: f" {x[2]}{x[3]}" + "'" * len(x[1]) + " ", text)
    text = re.sub(rf"({_STEM})({_INDEX})_?(d+)ot\b", lambda x: x[1] + x[2] + "'" * len(x[3]), text)
    text = re.sub(rf"({_STEM}{_INDEX})\^\{{?\((\d)\)(?:(?<=\{{...)\}})?", lambda x: x[1] + "'" * int(x[2]), text)
    for leibniz in (rf"\\frac\{{d{order}{signal}\}}\{{dt{order}\}}", rf"d{order}{signal}/\s*dt{order}"):
        text = re.sub(leibniz, lambda x: x[2] + x[3] + "'" * int(x[1] or 1) if x[1] == x[4] else x[0], text)
    return text


def _stem(signal: re.Match[str]) -> str:
    return "xi" if signal["stem"] in ("ξ", r"\xi") else signal["stem"].lower()


def _index(signal: re.Match[str]) -> int | None:
    digits = signal["index"].strip("_{}")
    return int(digits) if digits else None


def signals_in(text: str) -> dict[str, int]:
    """The signals of an equation, each with its highest index, or 0. A text with no `=` has none."""
    found: dict[str, int] = {}
    if "=" in text:
        for signal in _SIGNAL.finditer(_with_primes(text)):
            found[_stem(signal)] = max(found.get(_stem(signal), 0), _index(signal) or 0)
    return found


def _names(stem: str, count: int) -> list[str]:
    return [stem] if count == 1 else [f"{stem}{index + 1}" for index in range(count)]


def _in_operators(side: str, sizes: Mapping[str, int], variable: str) -> str:
    """With `s^2*y` for `y''`, `z*y` for `y(k + 1)`, and a column for a whole vector."""

    def rewritten(signal: re.Match[str]) -> str:
        stem = _stem(signal)
        if stem not in sizes:
            return signal[0]
        names = _names(stem, sizes[stem])
        index = _index(signal)
        if index is not None and not 1 <= index <= len(names):
            raise ParseError(f"there is no {stem}{index}: the signals {stem} are {', '.join(names)}")
        if signal["shift"] and variable == "s":
            raise ParseError(f"'{signal[0]}' is a shift in time, but this system has derivatives")
        if signal["primes"] and variable in ("z", "d"):
            raise ParseError(f"this system is sampled, so it has no derivatives: write a shift, as in {stem}(k + 1)")
        chosen = names if index is None else [names[index - 1]]
        term = chosen[0] if len(chosen) == 1 else f"[{'; '.join(chosen)}]"
        steps = len(signal["primes"]) + int((signal["shift"] or "0").replace(" ", ""))
        power = -steps if variable == "d" else steps
        operator = {0: "", 1: f"{variable}*"}.get(power, f"{variable}^({power})*")
        # With the sign written out, `1/s u` has one reading.
        follows_factor = re.search(r"[\w)\]}]\s*$", re.sub(r"\\begin\{\w+\}\s*$", "[", side[: signal.start()]))
        return f"{'*' if follows_factor else ''}({operator}{term})"

    # Two matrices side by side are a product here, and not two rows.
    for gap in reversed(signs(side, r"(?<=\])\s*(?=\[)|(?<=matrix\})\s*(?=\\begin)")):
        side = f"{side[: gap.start()]}*{side[gap.end() :]}"
    return _SIGNAL.sub(rewritten, side)


def _weights(total: Poly, names: list[str]) -> list[Poly]:
    """The multiplier of each signal in a sum of multiples of them."""
    try:
        weights = [total.subs(**{other: int(other == name) for other in names}) for name in names]
    except InputError:
        weights = [total] * len(names)
    if total != sum(weight * constant(parameter(name)) for weight, name in zip(weights, names, strict=True)):
        raise ParseError("each term of an equation must be a multiple of one signal")
    return weights


def _read_side(side: str, names: list[str], vocabulary: Vocabulary) -> Matrix:
    try:
        return rational_matrix(Passage.of(side), vocabulary)
    except ParseError:
        # In `[1, 0] x + u`, the signal that stands alone is a matrix of one entry.
        lone = re.sub(rf"\b({'|'.join(names)})\)(?![^\[]*\])", r"\1*eye(1))", side)
        with suppress(ParseError):
            return rational_matrix(Passage.of(lone), vocabulary)
        raise


def read_equations(text: str, sizes: Mapping[str, int], vocabulary: Vocabulary) -> Equations:
    """Equations in signals that have so many components each."""
    if outside(text).endswith("\0"):
        raise ParseError("a bracket is never closed")
    variable = vocabulary.variable or "s"
    names = [name for stem, count in sizes.items() for name in _names(stem, count)]
    vocabulary = replace(vocabulary, parameters=(*vocabulary.parameters, *names))
    rows = []
    shown: list[object] = []
    divided = []
    for equation in filter(None, split(_with_primes(inside(text, "{") or text), SEPARATOR)):
        sides = [_in_operators(side, sizes, variable) for side in split(equation, "=")]
        if len(sides) != 2:
            raise ParseError("each equation has one '=', and commas part the equations")
        left, right = (_read_side(side, names, vocabulary) for side in sides)
        shown.append(say("${} = {}$", *(typeset_matrix(side, vocabulary) for side in sides)))
        # A plain 0 is a column of any height.
        left, right = (side or side.zeros(*other.shape) for side, other in ((left, right), (right, left)))
        if left.shape != right.shape or left.shape[1] != 1:
            raise ParseError("the two sides of an equation must be columns of the same height")
        for (first,), (second,) in zip(left.tolist(), right.tolist(), strict=True):
            # Only a shared denominator is cancelled, so a common factor that the student wrote stays.
            _, below_first, below_second = cofactors(first.denominator, second.denominator)
            rows.append(_weights(first.numerator * below_second - second.numerator * below_first, names))
            divided += [side for side, x in zip(sides, (first, second), strict=True) if x.denominator.degree > 0]
    if len(rows) > 2 * LARGEST:
        raise ParseError("there are too many equations")
    whole = PolyMatrix(rows, variable=variable)
    weights = {stem: whole[:, [names.index(name) for name in _names(stem, count)]] for stem, count in sizes.items()}
    return Equations(weights, joined(shown, ", "), tuple(divided))


def transfer_spelling(text: str, output: str, source: str, vocabulary: Vocabulary, sign: int = 1) -> Spelling:
    """The fraction, times `sign`, that takes the signal `source` to the signal `output`."""
    equations = read_equations(text, {output: 1, source: 1}, vocabulary)
    bottom, top = equations.weights[output], equations.weights[source]
    if bottom.shape != (1, 1) or not bottom:
        raise ParseError(f"one equation that determines {output} is needed")
    return Spelling(str(fraction_of(-sign * top[0, 0], bottom[0, 0])), equations.shown)


def error_feedback_spelling(text: str, vocabulary: Vocabulary) -> Spelling:
    """The controller in an equation between `u` and the error, which is written as `r - y`."""
    equations = read_equations(text, {"u": 1, "r": 1, "y": 1}, vocabulary)
    u, r, y = (equations.weights[stem] for stem in "ury")
    if u.shape != (1, 1) or not u or r != -y:
        raise ParseError("write one equation that determines u from the error r - y")
    return Spelling(str(fraction_of(y[0, 0], u[0, 0])), equations.shown)


def left_fraction_spelling(text: str, shape: tuple[int, int], vocabulary: Vocabulary) -> Spelling:
    """`D` and `N` of the equations `D y = N u`."""
    equations = read_equations(text, {"y": shape[0], "u": shape[1]}, vocabulary)
    plain = f"D = {equations.weights['y']}; N = {-equations.weights['u']}"
    # One quotient shows its D. To bring several to a common denominator would be to do the exercise.
    sides = equations.divided_sides
    has_rational_matrix = shape != (1, 1) and re.search(r"\[[^\]]*/\s*\(?[^\])]*?\b[szd]\b", _with_primes(text))
    is_unworked = sides and (shape[0] > 1 or len(sides) > 1 or signs(sides[0], r"(?<=[^\s^*/])\s*[-+]"))
    if is_unworked or (has_rational_matrix and not sides):
        flaw = wrong("a fraction for a polynomial", "Clear the denominators: $D$ and $N$ are polynomial.")
        return Spelling(plain, equations.shown, flaw)
    return Spelling(plain, equations.shown)


def _solved(unknown: PolyMatrix, known: PolyMatrix, what: str) -> PolyMatrix:
    """`M` with `a = M b`, from `unknown a + known b = 0`."""
    if unknown.degree > 0 or unknown.shape[0] != unknown.shape[1] or not unknown.det():
        raise ParseError(f"write one equation for {what}")
    return -PolyMatrix(unknown.inverse()) @ known


def right_fraction_spelling(text: str, shape: tuple[int, int], vocabulary: Vocabulary) -> Spelling:
    """`D` and `N` of the equations `u = D ξ`, `y = N ξ`."""
    outputs, inputs = shape
    inner = "x" if "x" in signals_in(text) else "xi"
    equations = read_equations(text, {"y": outputs, "u": inputs, inner: inputs}, vocabulary)
    weights = equations.weights
    outer = PolyMatrix.block([[weights["y"], weights["u"]]])
    both = _solved(outer, weights[inner], "each output y and each input u, as a polynomial times ξ")
    return Spelling(f"D = {both[outputs:, :]}; N = {both[:outputs, :]}", equations.shown)


def _coefficient(M: PolyMatrix, power: int) -> PolyMatrix:
    return M._map(lambda p: constant(p._at(power), M.variable))


def model_spelling(text: str, shape: tuple[int, int], vocabulary: Vocabulary) -> Spelling:
    """`A`, `B`, `C` and `D` of the equations `x' = A x + B u`, `y = C x + D u`."""
    outputs, inputs = shape
    order = signals_in(text)["x"]
    if not order:
        # The state is written as a whole, so the matrix beside its derivative tells its size.
        motion = next((each for each in split(_with_primes(text), SEPARATOR) if "y" not in signals_in(each)), "")
        first = re.search(r"\[[^\[\]]*\]|\\begin.*?\\end", motion)
        order = len(re.split(r";|\\\\", first[0])) if first else 1
    if order > LARGEST:
        raise ParseError(f"it has more than {LARGEST} states")
    equations = read_equations(text, {"x": order, "y": outputs, "u": inputs}, vocabulary)
    x, y, u = (equations.weights[stem] for stem in "xyu")
    if x.degree > 1 or y.degree > 0 or u.degree > 0:
        flaw = wrong("no state equations", "State equations have first derivatives of the states, and no others.")
        return Spelling("", equations.shown, flaw)
    unknown = PolyMatrix.block([[_coefficient(x, 1), y]])
    known = PolyMatrix.block([[_coefficient(x, 0), u]])
    whole = _solved(unknown, known, "the derivative of each state, and one for each output")
    A, B = whole[:order, :order], whole[:order, order:]
    C, D = whole[order:, :order], whole[order:, order:]
    return Spelling(f"A = {A}; B = {B}; C = {C}; D = {D}", equations.shown)
