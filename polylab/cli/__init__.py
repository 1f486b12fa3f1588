"""The `polylab` command."""

from polylab.cli.commands import main

__all__ = ["main"]
