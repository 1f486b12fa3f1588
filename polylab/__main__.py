"""`python -m polylab` is the `polylab` command."""

from polylab.cli import main

if __name__ == "__main__":
    main(prog_name="polylab")
