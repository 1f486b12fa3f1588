"""The book as something to read."""

import html
import re

import pytest
from playwright.sync_api import expect

import polylab as pl
from tests.browser.book.links import broken_links
from tests.browser.book.reading import ROOT

CHAPTERS = sorted(path.stem for path in ROOT.glob("course/chapters/*.md"))
AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"
SERIOUS = """async () => (await axe.run()).violations
  .filter(({ impact }) => impact === "serious" || impact === "critical")
  .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 200)}`))"""


def text_of(path):
    return path.read_text(encoding="utf-8")


def test_every_link_leads_somewhere(site):
    assert not list(broken_links(site))


def test_the_link_check_can_fail(tmp_path):
    (tmp_path / "a.html").write_text('<a href="b.html"></a><a href="#x"></a><img src="//example.org/c.png">')
    assert len(list(broken_links(tmp_path))) == 4


@pytest.mark.parametrize("name", CHAPTERS)
def test_each_chapter_is_whole_typeset_and_live(site, name):
    page = text_of(site / f"{name}.html")
    source = text_of(ROOT / "course" / "chapters" / f"{name}.md")
    assert page.count('<div class="cell"') == source.count("```python")
    assert page.count(' id="exercise-') == source.count("pl.exercise(")
    assert 'class="katex"' in page and "katex-error" not in page
    assert "which the book lacks" not in page
    assert "$" not in re.sub(r"<script.*?</script>|<pre.*?</pre>", "", page, flags=re.DOTALL)
    assert (site / "notebooks" / f"{name}.ipynb").read_bytes() == (ROOT / "notebooks" / f"{name}.ipynb").read_bytes()
    assert re.search(rf'href="https://mybinder.org/v2/git/[^"]*example.org[^"]*{name}.ipynb">Open on Binder', page)


def test_no_path_of_the_builder_is_in_it(site):
    for path in [*site.rglob("*.html"), *site.rglob("*.js")]:
        assert str(ROOT) + "/" not in text_of(path), path.name


def test_each_public_name_has_a_page_with_its_source(site):
    for name in [*pl.__all__, *(f"widgets.{name}" for name in pl.widgets.__all__)]:
        page = text_of(site / "reference" / f"{name}.html")
        assert "&gt;&gt;&gt;" in page, name
        file, line = re.search(r'href="\.\./(source/[^"#]+)#(L\d+)">source', page).groups()
        listing = html.unescape(re.sub(r"<[^>]*>", "", text_of(site / file).partition(f'id="{line}">')[2]))
        if name not in ("s", "z", "d", "widgets"):
            assert re.match(rf"(@.*\n)*(def|class) {name.removeprefix('widgets.')}\b", listing), name


def test_without_scripts_the_text_and_stills_show(new_reader):
    page = new_reader(java_script_enabled=False).open("07-polynomial-equations.html").page
    expect(page.locator(".katex-html").first).to_be_visible()
    expect(page.locator(".still img").first).to_be_visible()
    expect(page.locator("#exercise-07-solvable")).to_contain_text("Exercise")


def test_theorems_terms_and_equations_can_be_linked_to(reader):
    reader.server.is_open.clear()
    targets = {"general-solution": "are exactly", "term-bézout-equation": "Bézout", "equation-9": "(7.9)"}
    for anchor, words in targets.items():
        reader.page.goto("about:blank")
        target = reader.open(f"07-polynomial-equations.html#{anchor}").page.locator(":target")
        expect(reader.page.locator(".still")).to_have_count(0)
        expect(target).to_contain_text(words)
        expect(target).to_be_in_viewport()


def test_search_and_the_way_back(reader):
    reader.server.is_open.clear()
    page = reader.open("11-reduced-and-canonical-forms.html").page
    page.mouse.wheel(0, 2500)
    page.wait_for_function("scrollY >= 2500")
    page.keyboard.press("/")
    box = page.get_by_label("Search the book")
    first = page.locator("#search li").first
    for query, title in {"pl.smith": "smith", "kharitonov theorem": "Kharitonov", "bezout equation": "Bézout"}.items():
        box.fill(query)
        expect(first.locator("b")).to_contain_text(title)
    box.fill("<img src=x onerror=alert(1)> zzzz")
    expect(page.locator("#search [role=status]")).to_contain_text("Nothing was found for “<img")
    box.fill("coincidence")
    expect(first).to_contain_text("Coincidence")
    box.press("Enter")
    expect(page.locator("h1")).to_have_text("Polynomial equations")
    expect(page.locator("#coincidence")).to_be_in_viewport()
    page.go_back()
    expect(page.locator("h1")).to_have_text("Reduced and canonical forms")
    page.wait_for_function("Math.abs(scrollY - 2500) < 50")


def test_the_theme_is_remembered(reader):
    page = reader.open("docs/book.html").page
    light = page.evaluate("getComputedStyle(document.body).backgroundColor")
    page.get_by_label("Dark theme").click()
    reader.open("reference/gcd.html")
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    assert page.evaluate("getComputedStyle(document.body).backgroundColor") != light


def test_no_page_is_wider_than_a_phone(new_reader):
    reader = new_reader(viewport={"width": 360, "height": 740}, has_touch=True, is_mobile=True)
    reader.server.is_open.clear()
    page = reader.open("index.html").page
    page.get_by_role("button", name="Contents").tap()
    page.locator("#contents").get_by_role("link", name="Start here").tap()
    expect(page.locator("h1")).to_have_text("Start here")
    expect(page.locator("#contents")).to_be_hidden()
    for name in [*CHAPTERS[1:], "hw1", "instructor", "performance", "reference/index"]:
        reader.follow(f"{name}.html")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, name


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 360)])
def test_axe_finds_nothing_serious(new_reader, scheme, width):
    if not AXE.exists():
        pytest.skip("axe-core comes with: npm ci")
    reader = new_reader(color_scheme=scheme, viewport={"width": width, "height": 800})
    page = reader.open("index.html").live().page
    page.evaluate(text_of(AXE))
    found = page.evaluate(SERIOUS)
    for name in ["00-start-here", "11-reduced-and-canonical-forms", "hw1", "instructor", "reference/index"]:
        reader.follow(f"{name}.html").live()
        if name == "hw1":
            page.get_by_label("student ID").fill("A1")
            page.keyboard.press("Enter")
            expect(page.locator(".pl-task").first).to_be_visible()
        page.wait_for_timeout(400)
        found += page.evaluate(SERIOUS)
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Search").click()
    page.get_by_label("Search the book").fill("gcd")
    expect(page.locator("#search li").first).to_be_visible()
    assert not found + page.evaluate(SERIOUS)
