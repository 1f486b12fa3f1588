"""A program that was written against the first release keeps working."""

import json
from pathlib import Path

import pytest

from tests.released.interface import broken_promises, describe, parameters


def test_all_that_the_first_release_offered_is_still_there():
    released = json.loads(Path(__file__).with_name("interface.json").read_text())
    assert broken_promises(released, describe()) == []


def faults(function):
    return broken_promises({"f": parameters(lambda a, b=1, *, c=2: None)}, {"f": parameters(function)})


@pytest.mark.parametrize(
    "function",
    [lambda a, b=1, d=0, *, e=0, c=2: None, lambda a=0, b=1, c=2: None, lambda a, b=1, *more, c=2, **options: None],
)
def test_optional_parameters_may_be_added(function):
    assert faults(function) == []


@pytest.mark.parametrize(
    ("function", "fault"),
    [
        (lambda a, b=1: None, "c is gone"),
        (lambda x, b=1, *, c=2: None, "a is gone"),
        (lambda a, d=0, b=1, *, c=2: None, "b is gone or has moved"),
        (lambda a, *, b=1, c=2: None, "b is gone or has moved"),
        (lambda a, /, b=1, *, c=2: None, "a is gone"),
        (lambda a, b, *, c=2: None, "b no longer defaults to 1"),
        (lambda a, b=1, *, c=3: None, "c no longer defaults to 2"),
        (lambda a, b=1, *, c=2, d: None, "d is new and has no default"),
    ],
)
def test_any_other_change_is_noticed(function, fault):
    assert fault in faults(function)[0]


def test_a_name_that_is_gone_is_noticed():
    assert broken_promises({"f": []}, {"g": []}) == ["f is gone"]
