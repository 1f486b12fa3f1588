import re
from pathlib import Path

import polylab as pl
from docs.reference import page
from polylab.book.site.catalogue import CLASSES, members
from polylab.exercises.bank import KINDS
from polylab.machines import MACHINES, machine, shapes
from polylab.panels.demos import PLANS
from tests.coursework.test_generators import OWN

ROOT = Path(__file__).parents[2]


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_the_reference_is_up_to_date():
    assert read("docs/reference.md") == page(), "run: python docs/reference.py"


def test_every_public_name_has_an_example_and_stands_in_the_reference():
    public = {name: getattr(module, name) for module in (pl, pl.widgets) for name in module.__all__}
    assert not [name for name, value in public.items() if ">>>" not in (value.__doc__ or "")]
    assert set(public) - set(re.findall(r"^\| `(\w+)", page(), re.MULTILINE)) == {"s", "z", "d", "widgets"}


def test_every_public_method_has_an_example():
    methods = {(kind, name) for kind in CLASSES.values() for name, member in members(kind).items() if callable(member)}
    assert not [(kind, name) for kind, name in methods if ">>>" not in getattr(kind, name).__doc__]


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


def test_the_syllabus_has_a_week_for_every_notebook():
    text = read("course/syllabus.md")
    weeks = text.partition("## The weeks")[2].partition("## Where")[0]
    for notebook in ROOT.glob("notebooks/**/[!.]*.ipynb"):
        name = notebook.stem[:2] if notebook.stem[0].isdigit() else notebook.stem
        assert re.search(rf"\b{name}\b", weeks), name
    links = dict(re.findall(r"^\[(.+)\]: (.+)", text, re.MULTILINE))
    assert set(re.findall(r"\[([^]]+)\](?![(:])", text)) <= set(links)
    assert all((ROOT / "course" / link).exists() for link in links.values())


def test_every_machine_is_listed_and_the_authors_example_can_be_shown(monkeypatch):
    assert not [name for name in MACHINES if f'`"{name}"`' not in read("docs/widgets.md")]
    names = vars(machine) | vars(shapes)
    exec(re.search(r"```python\n(PENDULUM.*?)```", read("docs/authoring.md"), re.DOTALL)[1], names)
    monkeypatch.setitem(MACHINES, "pendulum", names["PENDULUM"])
    widget = pl.widgets.roots("s^2 - s + 4", machine="pendulum")
    assert widget._panel.drawn.frame["stage"]["mishap"][1] == "The pendulum has hit the ceiling."
