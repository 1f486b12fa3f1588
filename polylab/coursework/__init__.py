"""Homework: a variant for each student, the file of answers, and grading. Nothing here needs a widget."""
