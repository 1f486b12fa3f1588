"""An instructor's own course as a book, on the screen and on paper."""

import os
import re
import shutil

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

import polylab as pl
from polylab.book import pins, supplies
from polylab.book.folder import write_site
from polylab.errors import InputError
from tests.browser.book.links import broken_links
from tests.browser.book.reading import ROOT, answer, build, served

CHAPTER = r"""# 30 · Ours & <script>alert(1)</script> "theirs"

See [the equations](07-polynomial-equations.ipynb#Recap), [a chapter that we dropped](05-ring-of-polynomials.ipynb) and
![a picture from elsewhere](https://example.org/a.png). <b onclick="alert(1)">Bold</b><img src="//example.org/b.png">

> **Our theorem.** In the middle of a line, $$\mathbb{R}[s] \ni p$$ is displayed. This is not: $\nonsense$.

## A section

```python
import polylab as pl

gain = int(open("gain.txt").read())
```

```python
import matplotlib.pyplot as plt

lines = plt.plot([0, gain])
```

```python
len(lines)
```

```python
pl.widgets.coefficients(f"s^2 + c s + {gain}", {"c": (0, 4)})
```

```python
pl.exercise("30-ours")
```
"""
EXERCISE = """
[30-ours]
kind = "gcd"
title = "Our gcd"
statement = "Find it."
a = "s^2 - 1"
b = "s^2 + 3s + 2"
solution = "Both vanish at minus one."
"""


@pytest.fixture(scope="module")
def own(browser, site, tmp_path_factory):
    """The folder of the book, and what the builder said. It needs no network, as `site` has filled the cache."""
    root = tmp_path_factory.mktemp("kurz č. 1")
    chapters = root / "course" / "chapters"
    shutil.copytree(ROOT / "course" / "chapters" / "figures", chapters / "figures")
    shutil.copy(ROOT / "course" / "chapters" / "07-polynomial-equations.md", chapters)
    (chapters / "30-ours.md").write_text(CHAPTER, encoding="utf-8")
    (chapters / "gain.txt").write_text("9")
    (root / "course" / "exercises").mkdir()
    (root / "course" / "exercises" / "30.toml").write_text(EXERCISE)
    built = build("site", "--pdf", cwd=root, environment=without_registries())
    assert built.returncode == 0, built.stderr
    return root / "site", built.stdout


def without_registries():
    offline = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": "", "PIP_CONFIG_FILE": os.devnull, "npm_config_offline": "true"}
    # The other tests choose a backend of matplotlib that shows nothing.
    return {key: value for key, value in os.environ.items() if key != "MPLBACKEND"} | offline


def test_the_builder_is_told_what_did_not_fit(own):
    folder, said = own
    for words in ("05-ring-of-polynomials.ipynb, which is not in", "needs the package matplotlib", r"\nonsense"):
        assert words in said
    assert not list(broken_links(folder))
    assert sorted(path.name for path in folder.glob("[0-9]*.html")) == ["07-polynomial-equations.html", "30-ours.html"]


def test_an_own_chapter_is_live(own, new_reader):
    with served(own[0]) as host:
        reader = new_reader(host=host).open("30-ours.html").live()
        page = reader.page
        expect(page.locator("h1")).to_contain_text("Ours &")
        expect(page.locator("main script:not([type='application/json']), [onclick]")).to_have_count(0)
        expect(page.locator("#our-theorem .katex-display")).to_be_visible()
        expect(page.get_by_text("Open on Binder")).to_have_count(0)
        expect(reader.cell("plt.plot").locator("img")).to_be_visible()
        expect(reader.cell("len(lines)").locator(".output")).to_have_text(
            re.compile("^1This cell needs the package mat")
        )
        widget = reader.cell("widgets.coefficients")
        widget.get_by_label("value of c").fill("6")
        widget.get_by_label("value of c").press("Enter")
        expect(widget.locator(".pl-report")).to_contain_text("(s+3)2")
        expect(answer(reader.exercise("30-ours"), "s + 1")).to_have_attribute("data-verdict", "correct")
        expect(reader.progress("30-")).to_have_text("1/1")


def pages_of(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def test_the_pdf_has_contents_whole_traces_and_solutions_at_the_back(own):
    assert sorted(path.stem for path in own[0].glob("pdf/*")) == ["07-polynomial-equations", "30-ours", "book"]
    pages = pages_of(own[0] / "pdf" / "book.pdf")
    assert all(str(number) in page.split() for number, page in enumerate(pages[1:], 2))
    for title in ("Solving by interpolation", "A section", "Hints and solutions"):
        number = int(re.search(rf"{title} (\d+)", pages[1])[1])
        assert title in pages[number - 1] and title not in pages[number - 2]
    whole = " ".join(pages)
    number = int(re.search(r"Our gcd solution on page (\d+)", whole)[1])
    assert [page for page in pages if "vanish at minus one" in page] == [pages[number - 1]] and number >= len(pages) - 1
    traces = [("s^2 - 9", "s + 5", "(s + 1)(s + 7)^2", method) for method in ("reductions", "sylvester")]
    assert len(re.findall(r"Step [\d.]+\.", whole)) == sum(map(_written_steps, traces))
    assert "undefined" not in whole and "Next" not in whole

    chapter = PdfReader(own[0] / "pdf" / "07-polynomial-equations.pdf")
    assert not [image for page in chapter.pages for image in page.images]
    assert chapter.outline and "Recap" in pages_of(own[0] / "pdf" / "07-polynomial-equations.pdf")[0]


def _written_steps(call):
    *equation, method = call
    return pl.explain(pl.diophantine, *equation, method=method).to_markdown().count("**Step")


def test_with_no_network_it_says_what_is_missing(site, tmp_path):
    shutil.copytree(supplies.cache_folder(), tmp_path / "cache" / "book", ignore=shutil.ignore_patterns("compiled"))
    next(tmp_path.glob("cache/book/katex-*")).unlink()
    next(tmp_path.glob("cache/book/mdurl-*")).write_bytes(b"damaged")
    elsewhere = {"POLYLAB_CACHE": str(tmp_path / "cache"), "npm_config_cache": str(tmp_path / "npm")}
    built = build(tmp_path / "book", environment=without_registries() | elsewhere)
    assert built.returncode == 1 and "Traceback" not in built.stderr
    assert f"katex {pins.KATEX.version} (npm), mdurl" in built.stderr and "pyodide" not in built.stderr
    assert not (tmp_path / "book").exists()


def test_a_download_with_another_hash_is_refused(tmp_path, monkeypatch):
    monkeypatch.setenv("POLYLAB_CACHE", str(tmp_path))
    with pytest.raises(InputError, match="not the pinned 0000"):
        supplies.Supplies([pins.PACKAGES["mdurl"]._replace(sha256="0" * 64)])
    assert not list(tmp_path.rglob("*.whl"))


def test_only_the_books_own_files_are_replaced_or_removed(tmp_path):
    (tmp_path / "CNAME").write_text("mine")
    write_site(tmp_path, {"index.html": b"1", "old/page.html": b"1"})
    write_site(tmp_path, {"index.html": b"2"})
    assert sorted(path.name for path in tmp_path.iterdir()) == [".polylab-book.json", "CNAME", "index.html"]
    with pytest.raises(InputError, match="CNAME is no part of an earlier book"):
        write_site(tmp_path, {"index.html": b"3", "CNAME": b"theirs"})
    assert (tmp_path / "index.html").read_bytes() == b"2"


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--ref", "main"], "needs --repository"),
        (["--repository", "javascript:alert(1)"], "must be a URL"),
        (["--root", "nowhere"], "there is no folder"),
        (["--pdf"], "which is no program"),
    ],
)
def test_bad_options_are_named(tmp_path, options, words):
    built = build(tmp_path / "book", *options, environment=os.environ | {"POLYLAB_CHROMIUM": "no-such-browser"})
    assert built.returncode == 1 and words in built.stderr
