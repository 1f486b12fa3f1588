"""The commands and their arguments."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from polylab.cli import publishing, teaching
from polylab.cli.console import harmless, tolerate_any_character
from polylab.errors import PolylabError


class _Commands(click.Group):
    def main(self, *args: Any, **options: Any) -> Any:
        tolerate_any_character()
        return super().main(*args, **options)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except PolylabError as error:
            raise click.ClickException("\n".join(map(harmless, str(error).split("\n")))) from None
        except OSError as error:
            raise click.ClickException(
                f"{error.filename}: {error.strerror}" if error.filename else str(error)
            ) from None


class _Forwarding(click.Command):
    """A command that keeps whatever follows `--` for the program that it starts."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        cut = args.index("--") if "--" in args else len(args)
        ctx.meta["forwarded"] = args[cut + 1 :]
        return super().parse_args(ctx, args[:cut])

    def collect_usage_pieces(self, ctx: click.Context) -> list[str]:
        return [*super().collect_usage_pieces(ctx), "[-- JUPYTER_ARGS]"]


@click.group(cls=_Commands)
@click.version_option(package_name="polylab")
def main() -> None:
    """A Jupyter course on polynomial methods in control."""


@main.command(cls=_Forwarding)
@click.argument("folder", required=False, type=click.Path(file_okay=False, path_type=Path))
@click.option("--no-wake", is_flag=True, help="Run nothing when a chapter opens.")
@click.pass_context
def lab(ctx: click.Context, folder: Path | None, no_wake: bool) -> None:
    """Copy the course to FOLDER and open it in JupyterLab.

    FOLDER is ~/polylab-course by default. A file that you have changed is never overwritten; delete or rename it
    to get a fresh copy. Whatever follows -- goes to JupyterLab, as in: polylab lab -- --port 9000 --no-browser
    """
    from polylab.cli.launch import open_lab
    from polylab.cli.workspace import deliver

    folder = (folder or Path("~/polylab-course")).expanduser().resolve()
    for line in deliver(folder):
        click.echo(line)
    click.echo(f"Your copy of the course is in {folder}. To stop JupyterLab, press Ctrl+C twice.")
    switches = ["--Waking.enabled=False"] if no_wake else []
    open_lab(folder, [*switches, *ctx.meta["forwarded"]])


@main.command(cls=_Forwarding)
@click.argument("name", required=False)
@click.pass_context
def demo(ctx: click.Context, name: str | None) -> None:
    """Serve the demo NAME on Voilà, with no code showing.

    Whatever follows -- goes to Voilà, as in: polylab demo root-locus -- --port=9000 --no-browser
    """
    from polylab.cli.launch import open_demo

    open_demo(name, ctx.meta["forwarded"])


@main.command()
@click.argument("names", nargs=-1)
@click.option("--check", is_flag=True, help="Write nothing; fail if notebooks/ differs from course/.")
@click.option(
    "--root", default=".", type=click.Path(file_okay=False, path_type=Path), help="The folder that holds course/."
)
def build(names: tuple[str, ...], check: bool, root: Path) -> None:
    """Make notebooks/ from course/, running every cell.

    NAMES limits it to the notebooks whose file names start so, as in: polylab build 05 07
    """
    from polylab.cli.building import Course

    course = Course(root)
    if not check:
        course.build(names)
    elif differences := course.differences():
        raise click.ClickException("\n".join([*differences, "Run: polylab build"]))
    else:
        click.echo("notebooks/ agrees with course/.")


for _command in (publishing.book, teaching.grade, teaching.sheet, teaching.link):
    main.add_command(_command)
