import re
from pathlib import Path

import polylab as pl
from docs.reference import page
from polylab.exercises.bank import KINDS
from polylab.widgets.demos import PLANS
from tests.coursework.test_generators import OWN

ROOT = Path(__file__).parents[2]


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_the_reference_is_up_to_date():
    assert read("docs/reference.md") == page(), "run: python docs/reference.py"


def test_every_function_and_value_has_an_example():
    public = [getattr(module, name) for module in (pl, pl.widgets) for name in module.__all__]
    assert not [x for x in public if type(x).__name__ == "function" and ">>>" not in x.__doc__]


def test_links_lead_somewhere():
    for path in [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("course/*.md")]:
        for link in re.findall(r"\]\((?!http)([^)#]+)", path.read_text(encoding="utf-8")):
            assert (path.parent / link).exists(), (path.name, link)


def test_every_chapter_and_kind_of_problem_is_listed():
    for chapter in sorted(ROOT.glob("notebooks/[0-9]*.ipynb"))[1:]:
        assert chapter.name in read("README.md")
        assert chapter.name in read("course/chapters/00-start-here.md")
    assert not [kind for kind in KINDS if f"`{kind}`" not in read("docs/authoring.md")]


def test_every_kind_of_homework_and_every_demo_is_in_the_guide():
    assert not [name for name in [*OWN, *PLANS] if f"`{name}`" not in read("course/instructor.md")]
