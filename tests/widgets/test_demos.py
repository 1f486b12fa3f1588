import pytest

import polylab as pl
from polylab.files import bundled
from polylab.panels.demos import PLANS
from polylab.panels.parts import TextBox
from tests.widgets.controls import click, inside, shown


def test_each_demo_has_its_notebook():
    assert {path.stem for path in bundled("notebooks/demos").glob("*.ipynb")} == set(PLANS)


@pytest.mark.parametrize("name", PLANS)
def test_presets_calls_from_the_room_and_the_reset(name):
    demo, seen = pl.widgets.demo(name), set()
    for preset in PLANS[name].presets:
        click(demo, preset)
        assert "Not shown" not in shown(demo)
        seen.add(shown(demo))
    assert len(seen) == len(PLANS[name].presets)
    before, box = shown(demo), inside(demo, TextBox)[0]
    for text in ("0", "1", "s", "1/s", "s^3 + 2s + 7", "1/(z - 2)", "[1, s]", "", "<b>"):
        box.receive(text)
        click(demo, "Show")
    assert "Not shown" in shown(demo)
    click(demo, "Start over")
    assert shown(demo) == before
