"""A browser's Python has no matplotlib, scipy or ipywidgets, and gets sympy late. The panels must do without them."""

import subprocess
import sys
from pathlib import Path

PROGRAM = """
import sys

for name in ("matplotlib", "scipy", "sympy", "PIL", "ipywidgets", "anywidget", "IPython"):
    sys.modules[name] = None

import polylab as pl
from polylab.exercises.bank import course_tables, find
from tests.course.test_chapters import CHAPTERS, explorers
from tests.widgets.controls import explorer, slide
from tests.widgets.test_explorers import AWKWARD

widgets = [make() for make in AWKWARD.values()] + [widget for path in CHAPTERS for widget in explorers(path)]
for panel in map(explorer, widgets):
    assert panel.drawn.failure is None, panel.drawn.failure
    for _ in slide(panel, 3):
        assert panel.drawn.failure is None, panel.drawn.failure
for name in course_tables():
    exercise = find(name)
    assert exercise.check(exercise.problem.solution).verdict == "correct", name
for number in range(1, 8):
    for task in pl.homework(f"hw{number}", "A123", sys.argv[1]):
        assert task.submit(task._variant.exercise.problem.solution).verdict == "correct", task.id
print(len(widgets), "scenes")
"""


def test_scenes_and_checkers_run(tmp_path):
    root = Path(__file__).parents[2]
    done = subprocess.run([sys.executable, "-c", PROGRAM, tmp_path], cwd=root, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert int(done.stdout.split()[-2]) > 100
