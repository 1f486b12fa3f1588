"""One student's variant of an assignment, on paper."""

from __future__ import annotations

import re

from polylab.coursework.assignment import Assignment
from polylab.notation.phrase import escape_latex


def _latex(markdown: str) -> str:
    """Formulas pass as they are; all else is text."""
    pieces = re.split(r"(\$\$.+?\$\$|\$.+?\$|`.+?`|\*\*.+?\*\*)", markdown, flags=re.DOTALL)
    for n, piece in enumerate(pieces):
        if n % 2 == 0:
            pieces[n] = escape_latex(piece)
        elif piece[0] != "$":
            pieces[n] = rf"\text{'tt' if piece[0] == '`' else 'bf'}{{{escape_latex(piece.strip('`*'))}}}"
    return "".join(pieces)


def printable(assignment: Assignment, student: str, solutions: bool = False) -> str:
    """A LaTeX document."""
    items = []
    for variant in (assignment.variant(entry, student) for entry in assignment.entries):
        exercise, points = variant.exercise, f"{variant.points:g} point{'s' * (variant.points != 1)}"
        answer = (
            rf"\emph{{One answer:}} \texttt{{{escape_latex(exercise.problem.solution)}}}"
            if solutions
            else r"\vspace{3cm}"
        )
        items.append(
            f"\\item \\textbf{{{_latex(exercise.title)}}} ({points}). {_latex(exercise.full_statement)}\n\n{answer}\n"
        )
    return "\n".join(
        [
            r"\documentclass[a4paper,11pt]{article}",
            r"\usepackage{amsmath}\usepackage[margin=2cm]{geometry}",
            r"\begin{document}\raggedright\everymath{\displaystyle}",
            rf"\section*{{{escape_latex(assignment.title)}}}",
            f"Student: \\texttt{{{escape_latex(' '.join(student.split()))}}}\n",
            r"\begin{enumerate}",
            *items,
            "\\end{enumerate}\n\\end{document}\n",
        ]
    )
