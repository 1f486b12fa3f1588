"""The Markdown of one page as HTML, with an anchor on each heading, theorem, defined term and equation."""

from __future__ import annotations

import html
import re
from collections.abc import Callable, Iterator
from urllib.parse import urlsplit

import nh3
from markdown_it.token import Token
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import TextLexer, get_lexer_by_name
from pygments.util import ClassNotFound

from polylab.book.reader.outputs import markdown_parser

DISPLAYED = re.compile(r'<span class="math display">[^<]*</span>')
_OPENINGS = {"Predict.": "predict", "Notice": "notice"}
"""A paragraph that opens with one of these words gets a look of its own."""
_LONGEST_TERM = 5
"""Words. A longer run in bold is emphasis, and not a term that is being defined."""
_ON_EVERY_PAGE = ("contents", "main", "search", "settings", "python", "alert")
_ALLOWED = {tag: set(names) for tag, names in nh3.ALLOWED_ATTRIBUTES.items()} | {"*": {"class", "id", "aria-label"}}


def highlighted(code: str, language: str = "python") -> str:
    """The text stays exactly as it is, since the page reads a cell's source from it."""
    try:
        lexer = get_lexer_by_name("pycon" if code.startswith(">>>") else language, stripnl=False)
    except ClassNotFound:
        lexer = TextLexer(stripnl=False)
    marked: str = highlight(code + "\n", lexer, HtmlFormatter(nowrap=True))
    # Names, punctuation, operators and spaces have the colour of the text, so their tags would only add weight.
    return re.sub(r'<span class="[npow]">([^<]*)</span>', r"\1", marked).removesuffix("\n")


def is_remote(address: str) -> bool:
    parts = urlsplit(address)
    return bool(parts.netloc) or parts.scheme not in ("", "data")


def sanitized(markup: str) -> str:
    """An author's own HTML, with nothing that runs or that asks another host."""

    def keep(tag: str, name: str, value: str) -> str | None:
        return None if name == "src" and is_remote(value) else value

    return nh3.clean(markup, attributes=_ALLOWED, attribute_filter=keep, link_rel=None)


def _words(tokens: list[Token]) -> str:
    return "".join(token.content for token in tokens if token.type in ("text", "code_inline", "math_inline"))


def _markup(content: str) -> Token:
    return Token("html_inline", "", 0, content=content)


def _bold_runs(inline: Token) -> Iterator[tuple[Token, Token, str]]:
    """The token that opens each, the one that closes it, and its words."""
    children = inline.children or []
    start = 0
    for index, token in enumerate(children):
        if token.type == "strong_open":
            start = index
        elif token.type == "strong_close":
            yield children[start], token, _words(children[start:index])


class Prose:
    """One for each page, as it keeps the anchors apart and counts the equations.

    Parameters
    ----------
    resolve
        Gives the address for a link, or `None` if the link leads nowhere.
    chapter
        The number that its equations carry. Without one they are not numbered, and terms get no anchors.
    prefix
        Stands before every anchor, where several pages make one document.
    """

    def __init__(self, resolve: Callable[[str], str | None], chapter: str | None = None, prefix: str = "") -> None:
        self.title = ""
        self._resolve = resolve
        self._chapter = chapter
        self._prefix = prefix
        self._anchors = set(_ON_EVERY_PAGE)
        self._equations = 0
        self._parser = markdown_parser(allows_html=True)
        self._parser.options["highlight"] = lambda code, language, _: highlighted(code.rstrip("\n"), language)

    def anchor(self, words: str) -> str:
        """As Git hosts make it from a heading, so that the links in the docs work in both places."""
        stem = re.sub(r"[^\w\- ]", "", words.lower()).strip().replace(" ", "-") or "place"
        name = stem
        count = 1
        while name in self._anchors:
            count += 1
            name = f"{stem}-{count}"
        self._anchors.add(name)
        return self._prefix + name

    def render(self, text: str) -> str:
        """The first heading of the top level becomes `title`, and is left out."""
        tokens = self._without_title(self._parser.parse(text))
        has_html = any(each.type.startswith("html") for token in tokens for each in (token, *(token.children or ())))
        for index, token in enumerate(tokens):
            if token.type == "heading_open":
                self._heading(token, tokens[index + 1])
            elif token.type == "blockquote_open":
                self._statement(token, tokens[index:])
            elif token.type == "paragraph_open":
                self._paragraph(token, tokens[index + 1])
            elif token.type == "inline":
                self._links(token)
        markup = self._parser.renderer.render(tokens, self._parser.options, {})
        markup = sanitized(markup) if has_html else markup
        markup = markup.replace("<table>", '<div class="scroll"><table>').replace("</table>", "</table></div>")
        return markup if self._chapter is None else DISPLAYED.sub(self._equation, markup)

    def _without_title(self, tokens: list[Token]) -> list[Token]:
        for index, token in enumerate(tokens):
            if token.type == "heading_open" and token.tag == "h1" and not self.title:
                self.title = _words(tokens[index + 1].children or []) or tokens[index + 1].content
                return tokens[:index] + tokens[index + 3 :]
        return tokens

    def _heading(self, opening: Token, inline: Token) -> None:
        children = inline.children or []
        name = self.anchor(_words(children))
        opening.attrSet("id", name)
        children.append(_markup(_link_to(name, "section")))

    def _statement(self, opening: Token, tokens: list[Token]) -> None:
        """A quotation is a theorem or a definition. It takes its anchor from the first words in bold."""
        end = next(index for index, token in enumerate(tokens) if token.type == "blockquote_close")
        lines = [token for token in tokens[:end] if token.type == "inline"]
        if not lines or self._chapter is None:
            return
        name = self.anchor(next((words for _, _, words in _bold_runs(lines[0])), "statement"))
        opening.attrSet("id", name)
        (lines[0].children or []).insert(0, _markup(_link_to(name, "statement")))

    def _paragraph(self, opening: Token, inline: Token) -> None:
        if self._chapter is None:
            return
        if found := re.match(r"\*{1,2}([\w.]+)\*", inline.content):
            if kind := _OPENINGS.get(found[1]):
                opening.attrSet("class", kind)
        elif re.fullmatch(r"\*\*[^*]+\?\*\*", inline.content):
            opening.attrSet("class", "question")
        for start, end, words in _bold_runs(inline):
            is_term = len(words.split()) <= _LONGEST_TERM and not re.search(r"[.?:!]$|^Notice$|^$", words)
            if is_term and "](" not in inline.content:
                name = self.anchor(f"term {words}")
                start.tag = end.tag = "a"
                start.attrs = {"class": "term", "id": name, "href": f"#{name}"}
            elif is_term:
                # A link cannot stand in another.
                start.attrs = {"class": "term", "id": self.anchor(f"term {words}")}

    def _links(self, inline: Token) -> None:
        children = inline.children or []
        for index, token in enumerate(children):
            if token.type == "link_open":
                if (address := self._resolve(str(token.attrs["href"]))) is None:
                    token.attrs = {}
                else:
                    token.attrSet("href", address)
            elif token.type == "image":
                children[index] = self._image(token)

    def _image(self, token: Token) -> Token:
        source = str(token.attrs["src"])
        words = html.escape(token.content or "a picture")
        if is_remote(source):
            # The book asks no other host for anything, so the reader must choose to go there.
            return _markup(f'<a href="{html.escape(source)}">{words}</a>')
        if (address := self._resolve(source)) is None:
            return _markup(words)
        token.attrSet("src", address)
        return token

    def _equation(self, found: re.Match[str]) -> str:
        self._equations += 1
        name = self.anchor(f"equation {self._equations}")
        label = ".".join(filter(None, [self._chapter, str(self._equations)]))
        # The author's own tag would stand beside ours.
        number = "#" if r"\tag" in found[0] else f"({html.escape(label)})"
        return f'<span class="equation" id="{name}">{found[0]}<a href="#{name}">{number}</a></span>'


def _link_to(name: str, kind: str) -> str:
    return f'<a class="anchor" href="#{name}" aria-label="Link to this {kind}"></a>'
