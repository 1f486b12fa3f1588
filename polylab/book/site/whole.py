"""The whole site, as files in memory."""

from __future__ import annotations

import json
import posixpath
import re
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from functools import partial
from urllib.parse import quote, unquote

from markupsafe import Markup

import polylab
from polylab.book import pins
from polylab.book.lessons import FRONT, MY_WORK, Lesson
from polylab.book.parcel import parcel, parcel_of_files
from polylab.book.runtime import Files, digest
from polylab.book.site import reference
from polylab.book.site.assets import BOOK, MAIN, imports_of
from polylab.book.site.lesson_pages import LessonPage
from polylab.book.site.outline import Section, sections_of
from polylab.book.site.pages import TEMPLATES, Links, Page, as_script, href
from polylab.book.site.prose import Prose
from polylab.book.site.typesetting import typeset
from polylab.errors import InputError

COURSE_ROOT = "/course"
"""Where the reader's copy of the course lies, in the browser's Python."""
WHOLE_PDF = "pdf/book.pdf"
_GROUPS = ("Chapters", "Homework", "Demos", "Manual")
_ROW_OF_A_MAP = re.compile(r'<tr>\n<td><a href="([^"#]+)">[^<]*</a></td>\n<td>(.*)</td>\n</tr>')


@dataclass(frozen=True)
class Material:
    """All but the lessons.

    Attributes
    ----------
    documents
        Markdown, by its path in the repository.
    attachments
        Other files that a page may refer to, by their paths in the repository.
    course_files
        What the browser's Python finds in the reader's copy of the course.
    commands
        The help of each command.
    """

    documents: Mapping[str, str]
    attachments: Mapping[str, bytes]
    course_files: Mapping[str, bytes]
    commands: Mapping[str, str]


def _document_path(origin: str) -> str:
    stem = posixpath.splitext(posixpath.basename(origin))[0].lower()
    return f"docs/{ {'readme': 'about', 'license': 'licence'}.get(stem, stem) }.html"


def _attachment_path(origin: str) -> str:
    """What lies beside the notebooks lies beside the pages, so that an author's own HTML finds it too."""
    return origin.removeprefix("notebooks/") if "/" in origin else f"docs/{origin}.txt"


def _questions(pages: Sequence[Page]) -> dict[str, str]:
    """What a map of the course says of each chapter: a table whose rows have a link to it, and then some words."""
    rows = (row for page in pages if page.group == "Chapters" for row in _ROW_OF_A_MAP.findall(page.body))
    return {unquote(path): sections_of(words)[0].text for path, words in rows}


class Site:
    """`files` is the result, once `finish` has been called. `links.notes` holds what the builder should know."""

    def __init__(self, lessons: Sequence[Lesson], material: Material, assets: Files) -> None:
        self.files: Files = {".nojekyll": b""}
        self.links = Links()
        self.assets = assets
        self.assets_folder = f"assets/{digest(b''.join(name.encode() + content for name, content in assets.items()))}"
        self.files |= {f"{self.assets_folder}/{name}": content for name, content in assets.items()}
        self._material = material
        self._place(lessons)
        self.pages = [LessonPage(lesson, self.links, self.keep).page for lesson in lessons]
        self.pages += [self._document(origin, text) for origin, text in material.documents.items()]
        self.pages += reference.Reference(material.commands).pages
        self._by_path = {page.path: page for page in self.pages}
        self._questions = _questions(self.pages)
        self.title = self._by_path[f"{FRONT}.html"].title

    def keep(self, name: str, content: bytes) -> str:
        """The path holds a digest, so a browser may keep such a file for ever."""
        stem, suffix = posixpath.splitext(name)
        path = f"data/{stem}-{digest(content)}{suffix}"
        self.files[path] = content
        return path

    def _place(self, lessons: Sequence[Lesson]) -> None:
        places = self.links.places
        for lesson in lessons:
            origin = f"notebooks/{lesson.name}.ipynb"
            if origin in places:
                raise InputError(f"a chapter cannot be called {lesson.name}.md, as the book has a page of that name")
            places[origin] = f"{lesson.name}.html"
            if lesson.source.file is not None:
                self.files[origin] = lesson.source.file
        places |= {origin: _document_path(origin) for origin in self._material.documents}
        places["docs/reference.md"] = reference.INDEX
        for origin, content in self._material.attachments.items():
            places[origin] = _attachment_path(origin)
            self.files[places[origin]] = content

    def _document(self, origin: str, text: str) -> Page:
        path = _document_path(origin)
        prose = Prose(partial(self.links.resolve, origin=origin, page=path))
        body = prose.render(text)
        return Page(path, "About polylab" if origin == "README.md" else prose.title or origin, body, "Manual")

    def typeset(self, pages: Mapping[str, str]) -> dict[str, str]:
        return typeset(pages, self.assets["libraries/katex.js"], self.links.note)

    def finish(self, python: Mapping[str, Future[bytes]], pdfs: Files) -> None:
        """`python` holds the files of the browser's Python, by their roles."""
        course = {f"{COURSE_ROOT}/{path}": content for path, content in self._material.course_files.items()}
        parcels = {role: made.result() for role, made in python.items()} | {"course": parcel_of_files(course)}
        downloads = {role: (self.keep(f"{role}.bin", content), len(content)) for role, content in parcels.items()}
        sections = {page.path: sections_of(page.body) for page in self.pages if not page.path.startswith("source/")}
        shared = {
            "downloads": downloads,
            "courseRoot": COURSE_ROOT,
            "latePackages": list(pins.LATE_PACKAGES),
            "search": self.keep("search.bin", parcel(list(self._search_entries(sections)))),
        }
        for page in self.pages:
            if (pdf := f"pdf/{page.path.removesuffix('.html')}.pdf") in pdfs:
                page.offers["PDF"] = href(pdf, page.path)
        bodies = self.typeset({page.path: page.body for page in self.pages})
        for page in self.pages:
            text = self._framed(page, bodies[page.path], sections.get(page.path, []), shared, bool(pdfs))
            self.files[page.path] = text.encode()
        self.files["service-worker.js"] = self._service_worker()
        # They are large, and whoever wants one offline saves it.
        self.files |= pdfs

    def _search_entries(self, sections: Mapping[str, list[Section]]) -> Iterator[dict[str, str]]:
        for path, found in sections.items():
            page = self._by_path[path]
            if path == reference.INDEX:
                found = [section for section in found if section.anchor.startswith("polylab-")]
            place = f"{page.number} {page.title}".strip() if page.group else "Reference"
            for section in found:
                title = section.title or page.title
                if not page.group and section.title:
                    title = page.title + title
                address = quote(path) + f"#{section.anchor}" * bool(section.anchor)
                kind = "chapter" if page.group == "Chapters" else "other"
                entry = {"kind": kind, "place": place, "title": title, "address": address, "text": section.text}
                yield entry
                for anchor, words in section.terms.items():
                    text = section.around(words)
                    yield entry | {"title": words.rstrip("."), "address": f"{quote(path)}#{anchor}", "text": text}

    def _framed(
        self, page: Page, body: str, sections: list[Section], shared: Mapping[str, object], has_pdf: bool
    ) -> str:
        groups = {title: [other for other in self.pages if other.group == title] for title in _GROUPS}
        siblings = groups.get(page.group, [page])
        place = siblings.index(page)
        root = "../" * page.path.count("/") or "./"
        settings = {
            **shared,
            "root": root,
            "path": page.path,
            "isChapter": page.group == "Chapters",
            "folder": page.folder,
        }
        return TEMPLATES.get_template("front.html" if page.path == f"{FRONT}.html" else "page.html").render(
            page=page,
            body=Markup(body),
            book_title=self.title,
            version=polylab.__version__,
            groups={title: pages for title, pages in groups.items() if pages},
            sections=[section for section in sections if section.level == 2],
            earlier=siblings[place - 1] if place else None,
            later=siblings[place + 1] if place + 1 < len(siblings) else None,
            to=partial(href, page=page.path),
            assets=root + self.assets_folder,
            modules=imports_of(MAIN, self.assets),
            settings=as_script(settings),
            questions=self._questions,
            my_work=f"{MY_WORK}.html",
            whole_pdf=WHOLE_PDF if has_pdf else None,
        )

    def _service_worker(self) -> bytes:
        """Its text changes with any file of the site, and that is what makes a browser fetch the new edition."""
        digests = {quote(path): digest(content) for path, content in self.files.items() if not path.startswith(".")}
        edition = {"name": digest(json.dumps(digests).encode()), "files": list(digests)}
        return (
            f"const EDITION = {json.dumps(edition)};\n".encode()
            + (BOOK / "page/workers/service-worker.js").read_bytes()
        )
