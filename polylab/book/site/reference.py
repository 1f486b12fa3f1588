"""The reference: a page for each public name, from its docstring, and a page for each file that defines one."""

from __future__ import annotations

import doctest
import html
import inspect
import re
import textwrap
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import cast

import polylab as pl
from polylab.algebra import symbols
from polylab.book.reader.outputs import from_markdown
from polylab.book.site import catalogue
from polylab.book.site.pages import Page, href
from polylab.book.site.prose import highlighted

INDEX = "reference/index.html"
_PACKAGE = Path(pl.__file__).parent
_SECTION = re.compile(r"^(\w[\w ]*)\n-{3,}\n", re.MULTILINE)
_LISTS = ("Parameters", "Returns", "Raises", "Warns", "Attributes", "See Also", "Yields")
"""The sections of numpydoc in which each name has an indented description."""


def _text_and_examples(text: str) -> Iterator[str]:
    examples: list[str] = []
    for piece in [*doctest.DocTestParser().parse(text), None]:
        if isinstance(piece, doctest.Example):
            examples.append(">>> " + piece.source.rstrip("\n").replace("\n", "\n... ") + "\n" + piece.want)
        elif piece is None or piece.strip():
            if examples:
                yield f"<pre><code>{highlighted(''.join(examples).rstrip())}</code></pre>"
                examples.clear()
            yield from_markdown(piece or "")


def _definitions(text: str) -> str:
    entries = [entry.partition("\n") for entry in re.split(r"\n(?=\S)", text.strip("\n"))]
    items = (
        f"<dt><code>{html.escape(name)}</code></dt><dd>{from_markdown(textwrap.dedent(words))}</dd>"
        for name, _, words in entries
    )
    return f"<dl>{''.join(items)}</dl>"


def docstring_html(text: str) -> str:
    """Markdown with doctests, and with any sections of numpydoc."""
    opening, *rest = _SECTION.split(text)
    parts = list(_text_and_examples(opening))
    for title, body in zip(rest[::2], rest[1::2], strict=True):
        parts.append(f'<p class="rubric">{html.escape(title)}</p>')
        parts += [_definitions(body)] if title in _LISTS else _text_and_examples(body)
    return "".join(parts)


def _call(name: str, value: object) -> str:
    found = catalogue.parameters(value)
    if found is None:
        return name
    plain = [parameter.replace(annotation=parameter.empty) for parameter in found]
    return f"{name}{inspect.Signature(plain)}"


class Reference:
    """`pages` is the result. `commands` holds the help of each command."""

    def __init__(self, commands: Mapping[str, str]) -> None:
        self._files: set[Path] = set()
        widgets = {f"widgets.{name}": value for name, value in catalogue.widgets().items()}
        variables = {name: getattr(pl, name) for name in catalogue.VARIABLES}
        topics = {"Variables": variables, **catalogue.by_topic(), "Widgets": {"widgets": pl.widgets} | widgets}
        self._names = {name: value for named in topics.values() for name, value in named.items()}
        self.pages = [self._index(topics, commands), *(self._page(name, value) for name, value in self._names.items())]
        self.pages += map(_source_page, sorted(self._files))

    def _doc(self, name: str) -> str:
        if name in catalogue.VARIABLES:
            return f"The variable {name}, as a `Poly`.\n\n>>> from polylab import {name}\n>>> {name}**2 + 1\n" + repr(
                getattr(pl, name) ** 2 + 1
            )
        return inspect.getdoc(self._names[name]) or ""

    def _index(self, topics: Mapping[str, Mapping[str, object]], commands: Mapping[str, str]) -> Page:
        parts = [from_markdown("Start with `import polylab as pl`. Only the names on this page are public.")]
        for title, named in topics.items():
            rows = "".join(
                f'<dt><a href="{name}.html"><code>{name}</code></a></dt><dd>{self._summary(name)}</dd>'
                for name in named
            )
            parts.append(f'<h2 id="{re.sub(r"[^a-z]+", "-", title.lower())}">{title}</h2><dl class="names">{rows}</dl>')
        parts.append('<h2 id="commands">Commands</h2>')
        for name, text in commands.items():
            parts.append(f'<h3 id="polylab-{name}">polylab {name}</h3><pre>{html.escape(text)}</pre>')
        return Page(INDEX, "Reference", "".join(parts), "Manual")

    def _summary(self, name: str) -> str:
        return from_markdown(self._doc(name).split("\n\n")[0])

    def _page(self, name: str, value: object) -> Page:
        path = f"reference/{name}.html"
        defined = symbols if name in catalogue.VARIABLES else value
        call = f"pl.{name}" if name in catalogue.VARIABLES else _call(f"pl.{name}", value)
        parts = [self._entry(call, self._doc(name), defined, path)]
        if name not in catalogue.VARIABLES and catalogue.is_explainable(value):
            parts.append('<p>To see its steps, pass it to <a href="explain.html"><code>explain</code></a>.</p>')
        if inspect.isclass(value) and not issubclass(value, Exception):
            for member_name, member in catalogue.all_members(value).items():
                parts.append(f'<h2 id="member-{member_name}"><code>.{member_name}</code></h2>')
                text = inspect.getdoc(member) or ""
                parts.append(self._entry(_call(f".{member_name}", member), text, member, path))
        return Page(path, name, "".join(parts))

    def _entry(self, call: str, text: str, value: object, path: str) -> str:
        heading = f'<div class="signature"><code>{html.escape(call)}</code>{self._source_link(value, path)}</div>'
        return heading + self._with_links(docstring_html(text), path)

    def _with_links(self, markup: str, path: str) -> str:
        def link(found: re.Match[str]) -> str:
            # A short name is more likely that of an argument.
            is_other = len(found[1]) > 2 and found[1] in self._names and f"/{found[1]}." not in path
            return f'<a href="{found[1]}.html">{found[0]}</a>' if is_other else found[0]

        return re.sub(r"(?<!<dt>)<code>(?:pl\.)?([\w.]+)</code>", link, markup)

    def _source_link(self, value: object, path: str) -> str:
        defined = inspect.unwrap(cast(Callable[..., object], value.fget if isinstance(value, property) else value))
        try:
            file = Path(inspect.getsourcefile(defined) or "")
            line = max(inspect.getsourcelines(defined)[1], 1)
        except (OSError, TypeError):  # it is inherited from Python itself
            return ""
        if not file.is_relative_to(_PACKAGE):
            return ""
        self._files.add(file)
        return f'<a href="{href(_source_path(file), path)}#L{line}">source</a>'


def _source_path(file: Path) -> str:
    # Some hosts do not serve a name that starts with an underscore.
    return f"source/polylab.{'.'.join(file.relative_to(_PACKAGE).with_suffix('').parts)}.html"


def _source_page(file: Path) -> Page:
    lines = highlighted(file.read_text(encoding="utf-8").rstrip("\n")).split("\n")
    numbered = "".join(f'<span id="L{number}">{line}\n</span>' for number, line in enumerate(lines, 1))
    title = f"polylab/{file.relative_to(_PACKAGE).as_posix()}"
    return Page(_source_path(file), title, f'<pre class="listing"><code>{numbered}</code></pre>')
