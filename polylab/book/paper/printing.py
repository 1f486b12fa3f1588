"""Has Chromium print the whole book, and each chapter by itself."""

from __future__ import annotations

import io
import mimetypes
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from urllib.parse import unquote

from playwright.sync_api import Error as BrowserError
from playwright.sync_api import Page, Route, sync_playwright
from pypdf import PdfReader

import polylab
from polylab.book.lessons import Lesson
from polylab.book.paper.chapters import PrintedChapter
from polylab.book.paper.chromium import QUIET
from polylab.book.runtime import Files
from polylab.book.site.pages import TEMPLATES
from polylab.book.site.whole import WHOLE_PDF, Site
from polylab.errors import InputError

_ADDRESS = "http://localhost/"
"""Every request is answered from memory, so nothing listens there."""
_OPTIONS = [*QUIET, "--font-render-hinting=none"]
"""Letters that are fitted to the pixels of a screen stand unevenly on paper."""
_FIRST_WITH_PAGE_NUMBERS = 131
_PATIENCE = 600_000
"""Milliseconds."""
_FILL_IN = """pages => {
  for (const node of document.querySelectorAll("[data-page-of]")) node.textContent = pages[node.dataset.pageOf];
}"""


def _document(site: Site, lessons: Sequence[Lesson], *, is_whole: bool) -> str:
    names = [lesson.name for lesson in lessons]
    chapters = [PrintedChapter(lesson, site.links, names) for lesson in lessons]
    return TEMPLATES.get_template("paper.html").render(
        title=site.title if is_whole else chapters[0].title,
        chapters=chapters,
        is_whole=is_whole,
        has_solutions=any(chapter.solutions for chapter in chapters),
        assets=site.assets_folder,
        version=polylab.__version__,
    )


def _answer(files: Mapping[str, bytes], route: Route) -> None:
    path = unquote(route.request.url.removeprefix(_ADDRESS))
    if path in files:
        kind = "text/javascript" if path.endswith(".js") else mimetypes.guess_type(path)[0]
        route.fulfill(body=files[path], content_type=kind)
    else:
        route.abort()


def _pages_of_anchors(pdf: bytes) -> dict[str, int]:
    reader = PdfReader(io.BytesIO(pdf))
    places = {
        unquote(name.lstrip("/")): reader.get_destination_page_number(place)
        for name, place in reader.named_destinations.items()
    }
    return {name: index + 1 for name, index in places.items() if index is not None}


def _print(page: Page, address: str) -> bytes:
    """A browser cannot say on which page an anchor falls. So it prints once to find out, and then again."""
    page.goto(address)
    page.wait_for_selector("body[data-ready]", state="attached")
    draft = page.pdf(prefer_css_page_size=True, print_background=True)
    page.evaluate(_FILL_IN, _pages_of_anchors(draft))
    return page.pdf(prefer_css_page_size=True, print_background=True, outline=True, tagged=True)


def print_book(site: Site, chapters: Sequence[Lesson], chromium: str, tell: Callable[[str], None]) -> Files:
    """The PDF files, by their paths in the site."""
    documents = {f"pdf/{lesson.name}.pdf": _document(site, [lesson], is_whole=False) for lesson in chapters}
    documents[WHOLE_PDF] = _document(site, chapters, is_whole=True)
    pdfs = {}
    try:
        with (
            sync_playwright() as playwright,
            playwright.chromium.launch(executable_path=chromium, args=_OPTIONS) as browser,
        ):
            if int(browser.version.partition(".")[0]) < _FIRST_WITH_PAGE_NUMBERS:
                raise InputError(
                    f"page numbers need Chromium {_FIRST_WITH_PAGE_NUMBERS}, and this is {browser.version}"
                )
            for path, document in site.typeset(documents).items():
                tell(f"Printing {path}")
                with browser.new_page(reduced_motion="reduce") as page:
                    page.set_default_timeout(_PATIENCE)
                    page.emulate_media(media="print")
                    page.route("**", partial(_answer, site.files | {"paper.html": document.encode()}))
                    pdfs[path] = _print(page, f"{_ADDRESS}paper.html")
    except BrowserError as error:
        raise InputError(f"Chromium could not print the book: {error.message.splitlines()[0]}") from None
    return pdfs
