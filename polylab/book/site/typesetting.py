"""Sets the formulas of many pages in one run of KaTeX."""

from __future__ import annotations

import html
import json
import re
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path

from polylab.book.supplies import run_node

_FORMULA = re.compile(r'<span class="math( display)?">([^<]*)</span>')
_BEFORE_PUNCTUATION = re.compile(r'(<span class="math">[^<]{1,30}</span>[.,;:?])')


def typeset(pages: Mapping[str, str], katex: bytes, note: Callable[[str], None]) -> dict[str, str]:
    """`pages` holds HTML by name. A formula that KaTeX cannot read shows as its source, and `note` is told."""
    formulas = {found.groups(""): name for name, page in pages.items() for found in _FORMULA.finditer(page)}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "katex.mjs").write_bytes(katex)
        given = [[html.unescape(latex), bool(display)] for display, latex in formulas]
        (folder / "formulas.json").write_text(json.dumps(given), encoding="utf-8")
        run_node("typeset.mjs", folder)
        results = dict(zip(formulas, json.loads((folder / "typeset.json").read_bytes()), strict=True))
    for formula, (_, fault) in results.items():
        if fault:
            note(f"{formulas[formula]}: a formula could not be typeset. {fault}")

    def finished(found: re.Match[str]) -> str:
        return f'<span class="math{found[1] or ""}">{results[found.groups("")][0]}</span>'

    return {
        name: _FORMULA.sub(finished, _BEFORE_PUNCTUATION.sub(r'<span class="unbroken">\1</span>', page))
        for name, page in pages.items()
    }
