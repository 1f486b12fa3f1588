"""Which cells of an open notebook may run by themselves."""

from __future__ import annotations

import ast
import json
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

_CALL = """\
import os, sys
path = list(sys.path)
# A file beside the notebook was not handed out, so it must not be imported in the place of a library.
sys.path[:] = [folder for folder in path if os.path.realpath(folder) != os.path.realpath(os.getcwd())]
try:
    from polylab.widgets.waking import wake
    wake(cells)
finally:
    sys.path[:] = path
"""


class Chosen(NamedTuple):
    """`number` is its place in the open notebook. The imports that come first have none."""

    number: int | None
    source: str


def _statements(source: str) -> list[ast.stmt] | None:
    try:
        return ast.parse(source).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def _single(statement: ast.Import | ast.ImportFrom, alias: ast.alias) -> str:
    """The line that imports this one of a statement's names."""
    start = "" if isinstance(statement, ast.Import) else f"from {statement.module} "
    return f"{start}import {ast.unparse(alias)}"


def _imports(source: str) -> list[str]:
    statements = [each for each in _statements(source) or () if isinstance(each, ast.Import | ast.ImportFrom)]
    return [_single(statement, alias) for statement in statements for alias in statement.names]


def _names_read(source: str) -> set[str]:
    nodes = (node for statement in _statements(source) or () for node in ast.walk(statement))
    return {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)}


def _names_set(source: str, known_imports: Sequence[str]) -> set[str]:
    """The names to which a cell may give another value. Where it is not plain Python, any before an `=`."""
    statements = _statements(source)
    if statements is None:
        return {word for line in source.splitlines() for word in re.findall(r"\w+", line.rpartition("=")[0])}
    names = set()
    for node in (node for statement in statements for node in ast.walk(statement)):
        if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
            names.add(node.id)
        elif isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.add(node.name)
        elif isinstance(node, ast.Import | ast.ImportFrom):
            names |= {alias.asname or alias.name for alias in node.names if _single(node, alias) not in known_imports}
    return names


def choose(cells: Sequence[str | None], handed_out: Sequence[str]) -> list[Chosen]:
    """The reader's cells that are as they were handed out. `None` stands for a cell that holds no code.

    A cell is left out too if it uses a name that a changed cell sets. Its widget would belie the code above it.
    """
    imports = [line for source in handed_out for line in _imports(source)]
    unused = Counter(handed_out)
    changed_names: set[str] = set()
    chosen = []
    for number, source in enumerate(cells):
        if source is None:
            continue
        is_original = unused[source] > 0
        unused[source] -= 1
        if is_original and not _names_read(source) & changed_names:
            chosen.append(Chosen(number, source))
            changed_names -= _names_set(source, imports)
        else:
            changed_names |= _names_set(source, imports)
    # With the imports at hand, a change to the first cell does not put the whole chapter to sleep.
    return [Chosen(None, "\n".join(imports)), *chosen] if chosen else []


def program(chosen: Sequence[Chosen]) -> str:
    """What the kernel is asked to run. It leaves none of its own names behind."""
    return f"exec({_CALL!r}, {{'cells': {json.dumps(chosen)!r}}})"
