"""The sections of a page, for its contents and for the search."""

from __future__ import annotations

import re
from dataclasses import dataclass
from html.parser import HTMLParser

from polylab.notation.phrase import authored

_WITHOUT_END = {"img", "br", "hr", "input", "col", "wbr"}
_BLOCKS = {"p", "li", "td", "th", "dt", "dd", "div", "pre"}


@dataclass
class Section:
    """`level` is 1 for the start of the page. `terms` holds the words of each anchor in it, by its name."""

    level: int
    anchor: str
    terms: dict[str, str]
    title: str = ""
    text: str = ""

    def around(self, words: str) -> str:
        """A few lines, from the start of the sentence that has these words."""
        start = self.text.rfind(". ", 0, max(self.text.find(words), 0))
        return self.text[start + 1 :].strip()[:240]


class _Reader(HTMLParser):
    """It keeps, for each open element, what becomes of the text inside."""

    def __init__(self) -> None:
        super().__init__()
        self.sections = [Section(1, "", {})]
        self._roles = ["text"]
        self._term = ""
        self._statement = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        classes = (attributes.get("class") or "").split()
        anchor = attributes.get("id") or ""
        role = self._roles[-1]
        if tag in ("script", "math") or {"output", "anchor", "signature"} & set(classes):
            role = "unread"
        elif anchor.startswith("exercise-") and "widget" in classes:
            role = "text"
        elif tag in ("h2", "h3") and anchor and role == "text":
            self.sections.append(Section(int(tag[1]), anchor, {}))
            role = "title"
        elif tag == "blockquote":
            self._statement = anchor
        elif role == "text" and ("term" in classes or (tag == "strong" and self._statement)):
            self._term = anchor or self._statement
            self._statement = ""
            role = "term"
        if tag in _BLOCKS:
            self.sections[-1].text += " "
        if tag not in _WITHOUT_END:
            self._roles.append(f"{role} formula" if "math" in classes else role)

    def handle_endtag(self, tag: str) -> None:
        if tag == "blockquote":
            self._statement = ""
        if tag not in _WITHOUT_END and len(self._roles) > 1:
            self._roles.pop()

    def handle_data(self, data: str) -> None:
        role, _, is_formula = self._roles[-1].partition(" ")
        if is_formula:
            data = re.sub(r"\\(begin|end)\{\w+\}|[\\{}&]", "", str(authored(f"${data}$")))
        section = self.sections[-1]
        if role == "title":
            section.title += data
        elif role != "unread":
            section.text += data
        if role == "term":
            section.terms[self._term] = section.terms.get(self._term, "") + data


def sections_of(body: str) -> list[Section]:
    """The body's formulas must not have been typeset yet."""
    reader = _Reader()
    reader.feed(body)
    for section in reader.sections:
        section.text = " ".join(section.text.split())
    return reader.sections
