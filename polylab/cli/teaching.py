"""The instructor's commands."""

from __future__ import annotations

import re
from contextlib import closing
from pathlib import Path
from urllib.parse import quote, urlencode, urlsplit

import click

from polylab.cli.console import say
from polylab.cli.launch import FIRST_CHAPTER
from polylab.errors import InputError
from polylab.files import course_folders, unused, write_atomically

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
_OUTPUT = click.Path(dir_okay=False, path_type=Path)
_plugins = click.option(
    "--plugin", "plugins", multiple=True, type=_FILE, help="A Python file of yours that adds kinds of problem."
)


@click.command()
@click.argument("source", metavar="FOLDER_OR_ZIP", type=click.Path(exists=True, path_type=Path))
@click.option(
    "--out", default="grades.csv", type=_OUTPUT, show_default=True, help="A summary and feedback go beside it."
)
@click.option("--roster", type=_FILE, help="A CSV file of the class, with a column of IDs.")
@click.option("--id-column", help="The heading of that column, if it is not found.")
@click.option(
    "--assignment", help="Your own TOML file, or a name such as hw1. By default, the one that most files answer."
)
@_plugins
def grade(
    source: Path,
    out: Path,
    roster: Path | None,
    id_column: str | None,
    assignment: str | None,
    plugins: tuple[Path, ...],
) -> None:
    """Grade the homework files in a folder or a zip archive."""
    from rich.progress import track

    from polylab.coursework.assignment import course_assignment_called, load
    from polylab.coursework.grading import Marker, load_plugins, remarks_on
    from polylab.coursework.reports import Outputs, write_reports
    from polylab.coursework.roster import Person, read_roster
    from polylab.coursework.submissions import Notes, collect, commonest_assignment

    if out.suffix.lower() != ".csv" or (roster and out.exists() and out.samefile(roster)):
        raise InputError("--out must name a .csv file other than the roster")
    load_plugins(plugins)
    people = read_roster(roster, id_column) if roster else {}
    outputs = Outputs.beside(out)
    # The instructor's own files may lie among the students'.
    ignored = [*outputs, *plugins, *filter(None, [roster])]

    if assignment:
        given = load(assignment)
    else:
        name = commonest_assignment(source, ignored)
        path = course_assignment_called(name)
        if path is None:
            raise InputError(
                f"the files answer {name[:60]!r}, which is not one of the course's: pass its file as --assignment"
            )
        given = load(path)
    notes: Notes = []
    _, submissions = collect(source, given.name, notes, [entry.id for entry in given.entries], ignored)

    grades = []
    with closing(Marker(given, plugins)) as marker:
        for key in track([*people, *sorted(submissions.keys() - people.keys())], description="Grading"):
            person = people.get(key) or Person(submissions[key].record.student)
            remark = "not on the roster" if roster and key not in people else ""
            grades.append(marker.grade(person, submissions.get(key), remark))
    notes += remarks_on(grades)

    old_table = write_reports(outputs, given, grades, notes)
    for where, matter in notes:
        say(f"{where}: {matter}")
    if old_table:
        say(f"The table that was in {out} is kept as {old_table}.")
    say(f"The problems are those of {given.path}.")
    say(
        f"Graded {len(submissions)} for {given.name}. "
        f"Grades: {out}. Summary: {outputs.summary}. Feedback: {outputs.feedback}"
    )


@click.command()
@click.argument("assignment")
@click.option("--student", required=True, help="The ID whose variant is printed.")
@click.option("--solutions", is_flag=True, help="Print one right answer under each problem.")
@click.option("--out", type=_OUTPUT, help="By default ASSIGNMENT-ID.tex, with a number if that exists.")
@_plugins
def sheet(assignment: str, student: str, solutions: bool, out: Path | None, plugins: tuple[Path, ...]) -> None:
    """Write one student's variant of ASSIGNMENT as a LaTeX sheet."""
    from polylab.coursework.assignment import canonical, load
    from polylab.coursework.grading import load_plugins
    from polylab.coursework.printing import printable
    from polylab.coursework.store import file_stem

    load_plugins(plugins)
    given = load(assignment)
    if out is None:
        out = Path(f"{file_stem(given.name, canonical(student))}{'-solutions' * solutions}.tex".replace("%", "_"))
        out = unused(out, "new") if out.exists() else out
    elif out.suffix.lower() in (".json", ".toml", ".ipynb", ".py", ".csv", ".md") and out.exists():
        raise InputError(f"{out} is not a LaTeX sheet, and would be overwritten: give --out a name that ends in .tex")
    write_atomically(out, printable(given, student, solutions).encode())
    say(f"Wrote {out}. To print it: pdflatex {out}")


def _web_address(text: str, what: str) -> tuple[str, str, str]:
    """Its scheme, host and path. `git@host:path` stands for the public address of the same repository."""
    parts = urlsplit(re.sub(r"^git@([^:/]+):", r"https://\1/", text.strip()))
    if parts.scheme not in ("http", "https") or not parts.hostname:
        raise InputError(f"{what} must be a URL that starts with https://")
    if "@" in parts.netloc:
        raise InputError(f"{what} holds a user name or a token, which the link would give away: leave it out")
    return parts.scheme, parts.netloc, parts.path.strip("/")


def course_link(repository: str, notebook: str, ref: str | None, hub: str | None) -> str:
    scheme, host, path = _web_address(repository, "the repository")
    if host.lower() in ("github.com", "www.github.com") and path.count("/") != 1:
        raise InputError("give the repository's own address, which ends in OWNER/NAME; a branch goes in --ref")
    short, url = path.removesuffix(".git"), f"{scheme}://{host}/{path}"
    if hub is not None:
        scheme, host, base = _web_address(hub, "the hub")
        base = re.sub(r"(^|/)(hub|user)(/.*)?$", "", base)
        folder = short.rpartition("/")[2]
        query = {"repo": url, "targetPath": folder, "urlpath": f"lab/tree/{folder}/{notebook}"}
        query |= {"branch": ref} if ref else {}
        return f"{scheme}://{host}/{base + '/' if base else ''}hub/user-redirect/git-pull?{urlencode(query)}"
    specs = {"github.com": f"gh/{quote(short)}", "gitlab.com": f"gl/{quote(short, safe='')}"}
    spec = specs.get(host.lower().removeprefix("www."), f"git/{quote(url, safe='')}")
    opened = urlencode({"urlpath": f"lab/tree/{notebook}"})
    return f"https://mybinder.org/v2/{spec}/{quote(ref or 'HEAD', safe='')}?{opened}"


def _notebook_path(name: str) -> str:
    """One of the course's notebooks by the start of its name, or any other by its path in the repository."""
    folders = course_folders("notebooks")
    paths = {path.relative_to(folder).as_posix() for folder in folders for path in folder.rglob("*.ipynb")}
    own = sorted(path for path in paths if ".ipynb_" not in path)
    if len(found := [path for path in own if path.startswith(name) or Path(path).name.startswith(name)]) == 1:
        return f"notebooks/{found[0]}"
    if not name.endswith(".ipynb"):
        raise InputError(
            f"{name!r} names {len(found)} of the course's notebooks: write 07, hw1, or a path that ends in .ipynb"
        )
    return name.replace("\\", "/").removeprefix("./")


@click.command()
@click.argument("repo_url")
@click.argument("notebook", default=FIRST_CHAPTER)
@click.option("--ref", help="A branch, or for Binder also a tag or commit. By default the repository's own.")
@click.option("--hub", help="The URL of a JupyterHub, to get an nbgitpuller link.")
def link(repo_url: str, notebook: str, ref: str | None, hub: str | None) -> None:
    """Print the link that opens NOTEBOOK, such as 07 or hw1, on Binder or on a hub."""
    click.echo(course_link(repo_url, _notebook_path(notebook), ref, hub))
