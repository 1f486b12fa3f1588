"""Finds each link, picture, script and font of a site that leads nowhere."""

import re
from collections import Counter
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit


class _Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.anchors = Counter()
        self.links = []
        self.needs = []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        for name, value in attributes:
            if name == "id":
                self.anchors[value] += 1
            elif name in ("href", "src", "data-recording"):
                (self.links if tag == "a" else self.needs).append(value)


def broken_links(site):
    pages = {path.resolve(): _Page(path) for path in site.rglob("*.html")}
    for path, page in pages.items():
        yield from (f"{path.name}: #{name} stands twice" for name, count in page.anchors.items() if count > 1)
        yield from (f"{path.name}: asks another host for {need}" for need in page.needs if urlsplit(need).netloc)
        for link in {*page.links, *page.needs}:
            parts = urlsplit(link)
            if parts.scheme:
                continue
            target = (path.parent / unquote(parts.path)).resolve() if parts.path else path
            if not (target.is_file() and target.is_relative_to(site.resolve())):
                yield f"{path.name}: {link} leads to no file"
            elif parts.fragment and unquote(parts.fragment) not in pages[target].anchors:
                yield f"{path.name}: {link} leads to no anchor"
    for sheet in site.rglob("*.css"):
        for address in re.findall(r"url\(([^)]+)\)", sheet.read_text(encoding="utf-8")):
            if not (sheet.parent / address).is_file():
                yield f"{sheet.name}: {address} leads to no file"
