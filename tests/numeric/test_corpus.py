from collections import Counter
from functools import cache

import pytest

from benchmarks.corpus import KINDS, PARTS
from benchmarks.models import FAMILIES
from benchmarks.questions import QUESTIONS
from benchmarks.reliability import tally, tally_models

IN_COEFFICIENTS = {"transfer matrix", "left fraction", "right fraction", "pole placement", "LQG"}


@cache
def outcomes(kind, part):
    return tally(kind, part)[0]


@pytest.mark.parametrize("kind", KINDS)
def test_nothing_is_silently_wrong(kind):
    assert not any(outcomes(kind, part)["silently wrong"] for part in PARTS)


def test_the_well_scaled_part_is_right_without_a_warning():
    total = sum((outcomes(kind, "well scaled") for kind in KINDS), Counter())
    assert len(KINDS) * sum(PARTS.values()) >= 500
    assert total["right"] >= 0.98 * total.total()


@pytest.mark.parametrize("question", QUESTIONS)
@pytest.mark.parametrize("family", FAMILIES)
def test_hard_models(question, family):
    """Only coefficients in `z` may be beyond floats, and then there must be a warning."""
    found = tally_models(question, family, count=3)
    may_warn = family == "fast sampled" and question in IN_COEFFICIENTS
    assert found["right"] + may_warn * found["flagged"] == 3
