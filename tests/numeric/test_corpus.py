from collections import Counter
from functools import cache

import pytest

from benchmarks.corpus import KINDS, PARTS
from benchmarks.reliability import tally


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
