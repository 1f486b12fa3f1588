"""What a cell shows, as HTML. Its formulas are left as LaTeX in a `span`, for KaTeX to set."""

from __future__ import annotations

import html
import re
import traceback
from collections.abc import Mapping, Sequence
from functools import cache

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin

from polylab.notation.phrase import for_the_web
from polylab.widgets.cells import CELL_FILE

_LONGEST_TEXT = 50_000
"""Characters. A loop that prints without measure must not freeze the page."""


def formula(latex: str, *, is_displayed: bool) -> str:
    return f'<span class="math{" display" * is_displayed}">{html.escape(for_the_web(latex.strip()))}</span>'


def _inline(renderer: object, tokens: Sequence[Token], index: int, *rest: object) -> str:
    return formula(tokens[index].content, is_displayed=False)


def _displayed(renderer: object, tokens: Sequence[Token], index: int, *rest: object) -> str:
    return formula(tokens[index].content, is_displayed=True)


def markdown_parser(*, allows_html: bool) -> MarkdownIt:
    """Markdown as Jupyter reads it."""
    parser = MarkdownIt("commonmark", {"html": allows_html}).enable(["table", "strikethrough"])
    parser.use(dollarmath_plugin, double_inline=True, allow_labels=False).use(amsmath_plugin)
    parser.add_render_rule("math_inline", _inline)
    for kind in ("math_block", "math_inline_double", "amsmath"):
        parser.add_render_rule(kind, _displayed)
    return parser


@cache
def _parser() -> MarkdownIt:
    parser = markdown_parser(allows_html=False)
    # A diagram is an image in its own address. As the source of an `img`, an SVG cannot run anything.
    is_safe = parser.validateLink
    parser.validateLink = lambda url: is_safe(url) or url.startswith("data:image/svg+xml;base64,")  # type: ignore[method-assign]
    return parser


def from_markdown(text: str) -> str:
    """HTML in it stays text."""
    return str(_parser().render(text))


def preformatted(text: str, kind: str = "plain") -> str:
    if len(text) > _LONGEST_TEXT:
        text = f"{text[:_LONGEST_TEXT]}\n… and {len(text) - _LONGEST_TEXT:,} more characters"
    return f'<pre class="{kind}">{html.escape(text.rstrip())}</pre>'


def from_bundle(data: Mapping[str, object]) -> str:
    """The richest of the forms in which a notebook would keep a value."""
    if "text/markdown" in data:
        return from_markdown(str(data["text/markdown"]))
    if "text/latex" in data:
        latex = re.sub(r"^(\$+|\\\[)|(\$+|\\\])$", "", str(data["text/latex"]).strip())
        return formula(latex, is_displayed=True)
    return preformatted(str(data.get("text/plain", "")))


def from_value(value: object) -> str:
    for kind, method in (("text/markdown", "_repr_markdown_"), ("text/latex", "_repr_latex_")):
        # A class has its instances' methods, which cannot be called on it.
        write = None if isinstance(value, type) else getattr(value, method, None)
        if callable(write) and isinstance(text := write(), str):
            return from_bundle({kind: text})
    return preformatted(repr(value))


def from_error(error: BaseException) -> str:
    """Its words, and the line of the cell. The package's own frames would tell a student nothing."""
    words = "".join(traceback.format_exception_only(error)).replace(f'  File "{CELL_FILE}", line', "In line")
    words = words.replace(f"{type(error).__module__}.{type(error).__name__}", type(error).__name__, 1)
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == CELL_FILE]
    return preformatted(f"In line {lines[0]}:\n{words}" if lines and lines[0] != 1 else words, "error")
