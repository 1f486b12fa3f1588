"""Worked numbers from the literature and from other libraries' reports, one file a kind, each with its credit."""

import tomllib
from pathlib import Path

import pytest


def examples(*kinds, having=None):
    """Run a test on each example of these kinds, or on those that have this field."""
    tables = [tomllib.loads((Path(__file__).parent / f"{kind}.toml").read_text(encoding="utf-8")) for kind in kinds]
    found = {name: case for table in tables for name, case in table.items() if having is None or having in case}
    assert found
    return pytest.mark.parametrize("case", found.values(), ids=list(found))
