"""What makes a good chapter, as far as a program can tell. nbval checks the outputs."""

import ast
import json
import re

import pytest

import polylab as pl
from polylab.exercises.bank import course_tables
from polylab.files import bundled
from polylab.widgets.explorer import Explorer
from tests.widgets.controls import click, explorer, shown, sweep, turn

NOTEBOOKS = bundled("notebooks")
CHAPTERS = sorted(NOTEBOOKS.glob("[0-9]*.ipynb"))
each_chapter = pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)


def cells(path, kind=None):
    return [cell for cell in json.loads(path.read_bytes())["cells"] if kind in (None, cell["cell_type"])]


def text(cell):
    return "".join(cell["source"])


@each_chapter
def test_shape(path):
    prose, code = ("\n".join(map(text, cells(path, kind))) for kind in ("markdown", "code"))
    assert 1500 <= len(re.sub(r"\$+[^$]*\$+", "formula", prose).replace("|", " ").split()) <= 3000
    assert code.count("pl.widgets.") >= 2
    assert code.count("pl.exercise(") >= 5
    assert "## Recap" in prose
    assert "The usual mistake" in prose
    assert not re.search(r"import \*|matplotlib|from polylab\.|\._", code)
    assert set(re.findall(r"\bpl\.(\w+)", code)) <= set(pl.__all__)
    assert all(len(cell["source"]) <= 9 for cell in cells(path, "code"))
    assert all((NOTEBOOKS / link).exists() for link in re.findall(r"\]\(([^)]+\.(?:ipynb|svg))\)", prose))
    index = CHAPTERS.index(path)
    assert all(f"]({other.name})" in prose for other in CHAPTERS[max(index - 1, 0) : index + 2] if other != path)


@each_chapter
def test_each_widget_has_a_prediction_before_and_a_remark_after(path):
    every = cells(path)
    for before, cell, after in zip(every, every[1:], every[2:], strict=False):
        # The buttons that carry the reader's work show no mathematics.
        if cell["cell_type"] == "code" and "pl.widgets." in text(cell) and text(cell) != "pl.widgets.my_work()":
            assert "**Predict" in text(before)
            assert "**Notice" in text(after)


@each_chapter
def test_it_reads_well_with_no_kernel(path):
    content = path.read_text(encoding="utf-8")
    assert "widgets" not in json.loads(content)["metadata"]
    assert not re.search(r"widget-view|ipykernel_|site-packages|/tmp/|/home/", content)
    for cell in cells(path, "code"):
        if re.search(r"pl\.(widgets|exercise|explain)", text(cell).split("\n")[-1]):
            assert {"image/png", "text/latex"} & set(cell["outputs"][-1]["data"])


def test_every_exercise_is_used_once():
    used = [
        name
        for path in CHAPTERS
        for cell in cells(path, "code")
        for name in re.findall(r'pl\.exercise\("(.+?)"', text(cell))
    ]
    assert sorted(used) == sorted(course_tables())


def explorers(path):
    """The chapter's own widgets, made by running its cells."""
    names = {}
    for cell in cells(path, "code"):
        if "raises-exception" not in cell["metadata"].get("tags", ()):
            *statements, last = ast.parse(text(cell)).body
            is_widget = isinstance(last, ast.Expr) and ast.unparse(last).startswith("pl.widgets.")
            body = statements if isinstance(last, ast.Expr) else [*statements, last]
            exec(compile(ast.Module(body, []), path.name, "exec"), names)
            if is_widget and isinstance(widget := eval(ast.unparse(last), names), Explorer):
                yield widget


@each_chapter
def test_its_widgets_survive_every_position(path):
    for widget in explorers(path):
        for _ in sweep(widget, positions=5):
            assert explorer(widget).drawn.failure is None


@pytest.mark.parametrize(
    ("chapter", "number", "values", "expected"),
    [
        ("00", 0, {"c": 4}, "−2 (2 times)"),
        ("00", 0, {"c": 10}, "−0.417"),
        ("01", 0, {"gain": 20}, "2 roots on the imaginary axis"),
        ("01", 0, {"gain": "0.9"}, "−0.464"),
        ("01", 1, {"alpha": 1, "beta": 10, "gain": 35}, "−1.744 ± 0.5358i"),
        ("01", 1, {"alpha": "0.3", "beta": 10, "gain": 35}, "−0.157"),
        ("01", 2, {"w": 3}, "<mn>50</mn>"),
        ("01", 2, {"w": 8}, "<mn>2675</mn>"),
        ("03", 0, {"A": 29, "T": 2}, "2 roots on the imaginary axis"),
        ("03", 0, {"A": 28}, "all 3 roots lie in the open left half-plane"),
        ("03", 0, {"A": 30}, "2 roots in the right half-plane"),
        ("04", 0, {"n": 13}, "every element but 0 is a unit"),
        ("04", 1, {"steps": 2}, "integers: not finished; polynomials: not finished"),
        ("04", 1, {"steps": 3}, "polynomials: the gcd is"),
        ("05", 1, {}, "2 poles in the right half-plane"),
        ("05", 1, {"k_i": 18}, "2 poles on the imaginary axis"),
        ("05", 1, {"k_i": 17}, "all 3 poles lie"),
        ("05", 2, {"k_i": 18}, "2 roots on the imaginary axis"),
        ("05", 2, {"k_i": 0}, "1 root on the imaginary axis"),
        ("06", 0, {"T": 0}, "improper"),
        ("06", 0, {"T": 0, "c": 0}, "Zeros: 0 finite + 0 at infinity"),
        ("06", 0, {"c": 0}, "strictly proper"),
        ("06", 1, {"c": 2}, "does not die out"),
        ("06", 1, {"c": -1}, "dies out unseen"),
        ("07", 0, {"v": 3}, "1 pole in the right half-plane"),
        ("07", 1, {"t0": 1}, ":</span> degree 0, "),
        ("07", 1, {"t1": 1}, "its step response is not drawn"),
        ("07", 2, {"v": 3}, "rank 3"),
        ("07", 2, {"v": -3}, "no solution"),
        ("07", 3, {"v": 2}, " share "),
        ("07", 3, {"v": "29/7"}, " share "),
        ("07", 3, {"v": 4}, "the usual case"),
        ("07", 3, {"v": "3.9"}, "is not stable"),
        ("07", 3, {"v": "23/9"}, "has lost degree"),
        ("08", 0, {"k": 0}, "singular, with no zeros"),
        ("08", 0, {"k": -2}, "unimodular"),
        ("08", 1, {}, "±i,  ±3i"),
        ("08", 2, {}, "±i has the shape (1, 1)"),
        ("08", 2, {"motion": "mode 2"}, "±3i has the shape (1, −1)"),
        ("08", 2, {"motion": "a kick"}, "the modes at ±i,  ±3i"),
        ("09", 0, {"R": 0}, "coprime: 2 poles, and nothing cancels"),
        ("09", 1, {"a": 1}, "1 pole left, and a hidden mode at −1"),
        ("10", 0, {}, "−4,  −3"),
        ("10", 0, {"k1": 0, "k2": 30}, "−1.5 ± "),
        ("10", 1, {"deg X": 1}, "no solution of degree 1"),
        ("10", 1, {"deg X": 2}, "degree 2: exactly one solution"),
        ("10", 1, {"deg X": 2, "k": 1}, "no solution of any degree"),
        ("11", 0, {"M": 2}, "not column-reduced"),
        ("11", 0, {"M": "1.99"}, "has degree 2"),
        ("12", 1, {"m": 0}, "minimal: 1 state,"),
        ("12", 2, {"c": 1}, "not observable at −1"),
        ("12", 2, {"c": 2}, "not observable at −2"),
        ("13", 0, {"k": 4}, "2 states where 1 would do"),
        ("13", 0, {"k": "4.1"}, "minimal: 2 states"),
        ("13", 1, {}, "minimal: 5 states"),
        ("14", 1, {"M": "1.9"}, "minimal: 2 states"),
        ("14", 1, {"M": 2}, "minimal: 1 state,"),
        ("14", 0, {"c": 0}, "2 poles on the imaginary axis"),
        ("15", 0, {"lambda": 1}, "not in its direction"),
        ("15", 0, {"lambda": 1, "v2": -1}, "blocked"),
        ("15", 1, {"b": 0}, "Input decoupling zeros: −3"),
        ("15", 1, {"b": 0}, "Invariant zeros: −3.215,  −3,  −1.451"),
        ("15", 1, {"b": 0, "c": 0}, "Output decoupling zeros: −3,  −2"),
        ("15", 1, {"b": 0, "c": 0}, "Of these, both: −3"),
        ("16", 1, {}, "becomes the outside of a circle"),
        ("16", 1, {"a": 1, "b": 1, "c": -1, "d": 1}, "becomes a disc"),
        ("16", 3, {"c": "-0.1"}, " exists"),
        ("16", 3, {"c": 0}, "unstable zero at 0"),
        ("16", 3, {"c": 1}, " exists"),
        ("16", 3, {"c": 2}, "unstable zero at 2"),
        ("18", 0, {}, "peaks at 3.4."),
        ("18", 1, {"k": 4}, "leaves the error 0."),
        ("18", 1, {"k": 8}, "stable: all 4 roots"),
        ("19", 0, {}, "peaks at 4."),
        ("19", 1, {}, "peaks at 0.92"),
        ("19", 1, {"T": "0.25"}, "peaks at 3.9"),
        ("19", 1, {"T": "0.1"}, "peaks at 32.6"),
        ("19", 1, {"T": "0.25", "slower": 3}, "peaks at 0.78"),
        ("19", 1, {"T": "0.25", "slower": 3}, "at rest after 6 samples, at time 1.5"),
        ("19", 1, {"slower": 10}, "The controller has order 11."),
        ("19", 2, {}, "off by 0.36"),
        ("20", 0, {"log10 rho": 6}, "−2,  −0.005"),
        ("20", 1, {}, "is 0.14"),
        ("20", 1, {}, "fall to 0.874"),
        ("20", 1, {"log10 mu": -6}, "is 0.78"),
        ("21", 0, {"k": 2}, "on the imaginary axis"),
        ("21", 0, {"k": 5}, "on the imaginary axis"),
        ("21", 1, {"m": 4}, "all 4 poles lie"),
        ("21", 1, {"m": 7}, "2 poles in the right half-plane"),
        ("21", 2, {"size": "1.7"}, "<b>every member is stable"),
        ("21", 2, {"size": "1.8", "omega": "1.9"}, "zero is in the set"),
        ("21", 3, {}, "<b>every member is stable"),
        ("22", 0, {}, "y2 stays between 0 and 0.03"),
        ("22", 0, {"w": "0.06"}, "y1 stays between −5.4"),
        ("22", 1, {"w": "0.06"}, "y1 stays between −3.4"),
        ("22", 1, {}, "y1 stays between −0.16 and 1"),
        ("22", 1, {"w": "0.03"}, "y1 stays between −0.53"),
        ("22", 1, {"w": "0.05"}, "y1 stays between −2.1"),
    ],
)
def test_what_the_prose_says_a_widget_will_show(chapter, number, values, expected):
    widget = list(explorers(next(path for path in CHAPTERS if path.name.startswith(chapter))))[number]
    click(widget, "Reset")
    for name, value in values.items():
        turn(widget, name, str(value))
    assert expected in shown(widget)


def test_what_the_prose_says_of_the_sampled_motor():
    motor = pl.PolyFraction("10/(s (s + 2))")
    sampled = pl.sample(motor, 0.5)
    run = pl.simulate(motor, pl.rst(sampled, "z^2", "z"), 3)
    assert run.output[run.time >= 1] == pytest.approx(1)
    a, f = sampled.denominator.monic(), pl.lq(sampled, 1).polynomial.monic()
    assert pl.margins((f - a) / a, 1).modulus == pytest.approx(0.51, abs=0.005)
