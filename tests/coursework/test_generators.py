import hashlib
import re
from fractions import Fraction
from pathlib import Path

import pytest

import polylab as pl
from polylab.coursework.assignment import Assignment, Entry, course_assignments, load
from polylab.coursework.draw import GENERATORS
from polylab.exercises.kinds.matrix.forms import Workbench

OWN = [kind for kind, function in GENERATORS.items() if function.__module__.startswith("polylab.coursework.gen")]
MAY_HAVE_NONE = ("solvable_or_not", "model_matching")


def altered(problem):
    """Answers near the right one, and answers that take no work."""
    solution = problem.solution
    if isinstance(problem, Workbench):
        return ["none", "c1 *= 2", solution.rpartition(";")[0] or "c2 *= -1"]
    last = list(re.finditer(r"(?<![\^\d])\d+(?!\d*\s*=)|[szw]\b", solution))[-1:]
    changed = [f"{solution[: m.start()]}({m[0]} - 1000/7){solution[m.end() :]}" for m in last]
    return ["0", "1", "none", *changed]


def examine(assignment, entry, students):
    variants = [assignment.variant(entry, f"S{n}") for n in range(students)]
    solutions = []
    for variant in variants:
        exercise = variant.exercise
        solutions.append(solution := exercise.problem.solution)
        assert exercise.check(solution).verdict == "correct", exercise.statement
        assert solution != "none" or entry.id in MAY_HAVE_NONE
        assert "<" not in exercise.statement
        assert max(map(int, re.findall(r"\d+", exercise.statement))) <= 400, exercise.statement
        for text in altered(exercise.problem):
            if text != solution:
                assert exercise.check(text).verdict != "correct", (exercise.statement, text)
    assert len({variant.fingerprint for variant in variants}) >= 2
    assert len({variant.exercise.statement for variant in variants}) >= min(students // 3, 12)
    assert solutions.count("none") <= Fraction(3, 4) * students
    return variants


@pytest.mark.parametrize("name", course_assignments())
def test_two_hundred_students(name):
    assignment = load(name)
    assert 6 <= len(assignment.entries) <= 8
    for entry in assignment.entries:
        examine(assignment, entry, 200)


@pytest.mark.parametrize("kind", OWN)
def test_every_difficulty(kind):
    for difficulty in (1, 2, 3):
        examine(Assignment("a", "", "x", 0.5, ()), Entry(kind, 1, difficulty, {"kind": kind}), 15)


def digest(kind):
    assignment = Assignment("a", "", "polylab", 0.5, ())
    prints = [assignment.variant(Entry(kind, 1, 1 + n % 3, {"kind": kind}), f"S{n}").fingerprint for n in range(12)]
    return hashlib.sha256("".join(prints).encode()).hexdigest()[:8]


def test_variants_never_change():
    """Saved homework belongs to these. Add a line for a new kind or set; never change one."""
    frozen = dict(line.split() for line in Path(__file__).with_name("frozen.txt").read_text().splitlines())
    assert frozen == present()


def present():
    sets = {name: load(name) for name in course_assignments()}
    prints = {name: "".join(f"{e.id}{a.variant(e, 'A123').fingerprint}" for e in a.entries) for name, a in sets.items()}
    return {kind: digest(kind) for kind in OWN} | {
        name: hashlib.sha256(text.encode()).hexdigest()[:8] for name, text in prints.items()
    }


def test_a_kind_of_the_course_cannot_be_replaced():
    with pytest.raises(pl.InputError, match="already"):
        pl.problem_kind("GCD")(lambda draw, difficulty: {})
