"""Printing that no name can break, on any console."""

from __future__ import annotations

import io
import sys

import click


def tolerate_any_character() -> None:
    """A console in cp1252 has no ř. Write an escape for what it lacks, and do not fail."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def harmless(text: str) -> str:
    """Names come from students' files, and must not steer the terminal."""
    return "".join(character if character.isprintable() else "?" for character in text)


def say(line: str) -> None:
    click.echo(harmless(line))
