"""Formulas and phrases as HTML with MathML, which every browser sets without help. All text is escaped here."""

from __future__ import annotations

import html
import re
from collections.abc import Collection, Sequence
from functools import cache, lru_cache
from typing import Any
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

from polylab.notation.diagram import Diagram
from polylab.notation.phrase import COLOURS, Phrase, for_the_web, printed
from polylab.notation.printing import Printed, RootTerm
from polylab.notation.table import SMALL_MATRIX, Table

_TAGS = {"mrow", "mi", "mn", "mo", "mtext", "mspace", "msub", "msup", "msubsup", "mfrac", "msqrt", "mroot"}
_TAGS |= {"mover", "munder", "munderover", "mtable", "mtr", "mtd"}
_ATTRIBUTES = {"stretchy", "form", "width", "accent", "mathvariant", "linethickness", "class"}
_COLOUR_NAMES = {ink: name for name, ink in COLOURS.items()} | {name: name for name in (*COLOURS, "gray")}
_PLAIN_NUMBER = re.compile(r"[0-9]+")
_FREE_NUMBER = re.compile(r"(?<![\w^#.\\])([0-9]+(?:\.[0-9]+)?)(?![0-9.]|[a-z]{2})")
"""One that is no part of a colour, a length or a name."""
_DIGIT_AS_ARGUMENT = re.compile(r"(?:[\^_]|frac|sqrt|bar|hat|dot|math\w+)(?<!cdot)\s+\d|frac\d|\}\d")
"""As in `\\frac 12`, where a longer number would change the meaning."""
_STAND_IN = "70717273"
_LONG_FORMULA = 45
"""Characters of LaTeX that may be too wide for a phone."""
_BRACKET_OR_SIGN = re.compile(
    r"(?P<opens>[{(]|\\begin\b|\\left\b)|(?P<closes>[})]|\\end\b|\\right\b)|"
    r"(?P<sign>(?<= )[-+=] |\\(?:quad|allowbreak) )|\\."
)


def _text(element: Element) -> str:
    return html.unescape(element.text or "")


def _serialize(element: Element) -> str:
    """Only known tags and attributes pass. What MathML Core lacks (colour names, boxes, alignment) becomes a class."""
    classes = [element.get("class", "")]
    if colour := _COLOUR_NAMES.get(element.get("mathcolor", "")):
        classes.append(f"pl-{colour}")
    if element.tag == "mrow" and element.find(".//mfrac") is None and element.find(".//mtable") is None:
        for bracket in element.findall("mo[@fence]"):
            bracket.set("stretchy", "false")
    if element.tag == "mi" and _text(element) in ("±", "∓"):
        element.tag = "mo"
    if element.tag == "mover" and _text(element[-1]) in ("˙", "¨"):
        element.set("accent", "true")
    if element.tag == "msup" and set(html.unescape("".join(element[-1].itertext()))) == {"′"}:
        element.tag = "mrow"  # the glyph is small and raised already
    if element.tag == "menclose":
        classes.append("pl-boxed")
    if element.get("columnalign") in ("left", "right"):
        classes.append(f"pl-{element.get('columnalign')}")
    if element.tag in ("mi", "mo") and re.fullmatch(r"[a-z]{2,}", _text(element)):
        element.tag = "mi"
        classes.append("pl-function")
    element.set("class", " ".join(filter(None, classes)))
    tag = element.tag if element.tag in _TAGS else "mrow"
    attributes = "".join(f' {k}="{html.escape(v)}"' for k, v in element.items() if k in _ATTRIBUTES and v)
    return f"<{tag}{attributes}>{html.escape(_text(element))}{''.join(map(_serialize, _children(element)))}</{tag}>"


def _is_operator(element: Element) -> bool:
    is_space = element.tag == "mspace" or (element.tag == "mtext" and _text(element).isspace())
    return is_space or (element.tag == "mo" and _text(element) not in ")]|")


def _children(element: Element) -> list[Element]:
    """With a sign after an operator marked as one, and a matrix's brackets left to the style sheet."""
    children: list[Element] = []
    for child in element:
        previous = children[-1] if children else None
        if child.tag == "mo" and _text(child) == "]" and previous is not None and previous.tag == "mtable":
            if len(children) > 1 and _text(children[-2]) == "[":
                previous.set("class", "pl-matrix")
                del children[-2]
                continue
        elif child.tag == "mo" and _text(child) == "/":
            child.tag = "mtext"
        elif child.tag == "mo" and _text(child) == "−" and previous is not None and _is_operator(previous):
            child.set("form", "prefix")
        children.append(child)
    return children


def _without_layout(latex: str) -> str:
    """Sizes and line breaks are left to the style sheet."""
    for small, plain in zip(SMALL_MATRIX, (r"\begin{bmatrix}", r"\end{bmatrix}"), strict=True):
        latex = latex.replace(small, plain)
    return latex.replace(r"\displaystyle", "").replace(r"\allowbreak", "")


def _converted(latex: str) -> str:
    try:
        return "".join(map(_serialize, convert_to_element(_without_layout(latex))))
    except Exception:  # the converter has a dozen classes of error, and an author's formula may be anything
        return f"<mtext>{html.escape(latex)}</mtext>"


@lru_cache(maxsize=512)
def _template(runs: tuple[str, ...]) -> str:
    """The MathML of a formula that has a number between each two of these runs, with `{0}`, `{1}`, … for them."""
    stand_ins = [f"{_STAND_IN}{index:05d}" for index in range(len(runs) - 1)]
    latex = "".join(run + stand_in for run, stand_in in zip(runs, [*stand_ins, ""], strict=True))
    literal = _converted(latex).replace("{", "{{").replace("}", "}}")
    return re.sub(rf"{_STAND_IN}(\d{{5}})", lambda found: f"{{{int(found[1])}}}", literal)


@lru_cache(maxsize=256)
def _body(latex: str) -> str:
    """Converting is slow, and as a slider moves only the numbers change. So each pattern is converted once."""
    if _PLAIN_NUMBER.fullmatch(latex):
        return f"<mn>{latex}</mn>"
    latex = for_the_web(latex) if "color" in latex else latex
    if _STAND_IN in latex or _DIGIT_AS_ARGUMENT.search(latex):
        return _converted(latex)
    parts = _FREE_NUMBER.split(latex)
    return _template(tuple(parts[::2])).format(*parts[1::2])


def inline(formula: Printed | str) -> str:
    if isinstance(formula, RootTerm):
        root = f"{formula.root.real!r} {formula.root.imag!r} {formula.is_pair:d}"
        return f'<math class="pl-term" data-root="{root}">{_body(formula.latex)}</math>'
    return f"<math>{_body(formula if isinstance(formula, str) else formula.latex)}</math>"


def _display(*bodies: str) -> str:
    pieces = "".join(f'<math displaystyle="true">{body}</math>' for body in bodies)
    return f'<div class="pl-formula">{pieces}</div>'


def _breakable(latex: str) -> list[str]:
    """A long formula in pieces, cut after each outermost sign. A browser breaks no line within a formula."""
    if len(latex) < _LONG_FORMULA:
        return [latex]
    pieces = []
    start = depth = 0
    for token in _BRACKET_OR_SIGN.finditer(latex):
        if token["opens"]:
            depth += 1
        elif token["closes"]:
            depth -= 1
        elif token["sign"] and depth == 0:
            # The empty group keeps the space that a sign has between two terms.
            pieces.append(latex[start : token.end()] + "{}")
            start = token.end()
    return [*pieces, latex[start:]]


def _display_in_pieces(latex: str) -> str:
    return _display(*map(_body, _breakable(latex)))


def grid(
    cells: Sequence[Sequence[Printed | None]],
    kind: str,
    *,
    labels: Sequence[Printed] = (),
    rules: Collection[int] = (),
    rows: Collection[int] = (),
    columns: Collection[int] = (),
    divider: int | None = None,
    shades: Sequence[Sequence[int]] = (),
    changed: Collection[tuple[int, int]] = (),
) -> str:
    """A "matrix" or a "table" in which some `rows` and `columns` are lit, and the `changed` entries ringed."""
    lines = []
    for i, row in enumerate(cells):
        parts = [f'<mtd class="pl-label">{_body(labels[i].latex)}</mtd>'] if labels else []
        for j, cell in enumerate(row):
            marks = {"pl-lit": i in rows or j in columns, "pl-divided": j == divider, "pl-ruled": i in rules}
            marks["pl-changed"] = (i, j) in changed
            marks |= {f"pl-shade-{shades[i][j]}": True} if shades else {}
            classes = " ".join(name for name, present in marks.items() if present)
            parts.append(f'<mtd class="{classes}">{_body(cell.latex) if cell else ""}</mtd>')
        lines.append(f"<mtr>{''.join(parts)}</mtr>")
    return _display(f'<mtable class="pl-{kind}">{"".join(lines)}</mtable>')


def to_html(item: Any, **marks: Any) -> str:
    """A phrase as a paragraph; anything else as a displayed formula. `marks` light up parts of a table."""
    if isinstance(item, Phrase):
        return f"<p>{sentence(item)}</p>"
    if isinstance(item, Diagram):
        return f'<div class="pl-formula pl-diagram">{item.svg()}</div>'
    if isinstance(item, Table):
        return grid(item.cells(), "table", labels=item.labels, rules=item.rules, shades=item.shades, **marks)
    return _display_in_pieces(printed(item).latex)


def sentence(phrase: Phrase) -> str:
    return _unbroken(phrase.render(html.escape, inline))


def _unbroken(text: str) -> str:
    """Punctuation stays on the line of the formula before it."""
    first, *rest = text.split("<math>")
    runs = [first]
    for run in rest:
        body, end, after = run.partition("</math>")
        if after.startswith(tuple(".,;:?")):
            runs.append(f'<span class="pl-unbroken"><math>{body}{end}{after[0]}</span>{after[1:]}')
        else:
            runs.append(f"<math>{run}")
    return "".join(runs)


@cache
def _markdown_parser() -> Any:
    from markdown_it import MarkdownIt
    from mdit_py_plugins.dollarmath import dollarmath_plugin

    parser = MarkdownIt("commonmark", {"html": False}).enable("table").disable("image").use(dollarmath_plugin)
    parser.add_render_rule("math_inline", lambda _, tokens, index, *rest: inline(tokens[index].content))
    parser.add_render_rule(
        "math_block", lambda _, tokens, index, *rest: _display_in_pieces(tokens[index].content.strip())
    )
    return parser


def from_markdown(text: str) -> str:
    """Markdown with `$` formulas. HTML in it stays text."""
    return _unbroken(_markdown_parser().render(text))
