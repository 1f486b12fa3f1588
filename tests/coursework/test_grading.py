import csv
import json
import shutil
import subprocess
from contextlib import closing

import pytest
from click.testing import CliRunner

import polylab as pl
from polylab.cli import main
from polylab.coursework.assignment import course_assignments, load
from polylab.coursework.grading import Marker, load_plugins
from polylab.coursework.roster import Person, read_roster
from polylab.coursework.submissions import collect
from tests.coursework.test_homework import solution


def run(*arguments):
    return CliRunner().invoke(main, [str(x) for x in arguments])


def hand_in(folder, student, right=99, name="hw3"):
    hw = pl.homework(name, student=student, folder=folder)
    for task in hw[:right]:
        task.submit(solution(task))
    return hw


def graded(source, *options):
    result = run("grade", source, "--out", out := source.parent / "grades.csv", *options)
    assert result.exit_code == 0, result.output
    with out.open(encoding="utf-8-sig", newline="") as stream:
        return {row["student"]: row for row in csv.DictReader(stream)}, result.output


def test_a_class_with_every_sort_of_bad_file(tmp_path):
    folder = tmp_path / "in"
    full, part, cheat, costly = (hand_in(folder, *x) for x in [("007",), ("B2", 2), ("C3", 1), ("D4", 1)])
    shutil.copy(part.path, folder / "older.json")
    part[2].submit("x = 0; y = 0")
    costly[1].submit("x = (s + 1)^999; y = 1")
    record = json.loads(full.path.read_text()) | {"student": "C3", "score": 100}
    cheat.path.write_text(json.dumps(record))
    (folder / "Ann_1234_assignsubmission_file_").mkdir()
    windows = full.path.read_text().replace("\n", "\r\n").encode("utf-16")
    (folder / "Ann_1234_assignsubmission_file_" / "hw3 (1).json.txt").write_bytes(windows)
    (folder / "cut.json").write_bytes(full.path.read_bytes()[:200])
    (folder / "essay.pdf").write_bytes(b"%PDF-1.4\xff\xfe")
    (folder / "huge.json").write_bytes(b" " * 5_000_000)
    (folder / "deep.json").write_text("[" * 100_000)
    (folder / ".DS_Store").write_bytes(b"\0")
    hand_in(folder, "E5", 1, "hw1")
    (roster := tmp_path / "roster.csv").write_text("ID,Name\n7,Ann\nb2,Bo\nC3,Cy\nF6,Flo\n")

    rows, output = graded(folder, "--roster", roster)
    assert rows["7"]["total"] == rows["7"]["maximum"] == f"{full.score:g}"
    assert (rows["b2"]["total"], rows["D4"]["total"]) == (f"{part.score:g}", f"{costly[0].points:g}")
    assert float(rows["C3"]["total"]) < full.score / 3
    assert "another variant" in rows["C3"]["notes"]
    assert (rows["F6"]["total"], rows["F6"]["notes"]) == ("0", "nothing handed in")
    page = (tmp_path / "grades-summary.html").read_text(encoding="utf-8")
    for note in [
        "cut.json: it is cut short",
        "essay.pdf: it is not a polylab homework file",
        "deep.json: it is not a polylab homework file",
        "huge.json: it is larger than",
        "older.json: it is an older file",
        "hw3 (1).json.txt: it is a duplicate of hw3-7.json",
        "hw1-e5.json: it answers hw1, not hw3",
        "hw3-d4.json: problem 2: it is too costly",
        "hw3-d4.json: not on the roster",
    ]:
        assert note in output
        assert note.replace(": ", "</td><td>", 1) in page
    assert "DS_Store" not in output
    assert "<td>1. diophantine</td><td>75%</td>" in page
    assert "Wrong." in (tmp_path / "grades-feedback" / "hw3-b2.html").read_text(encoding="utf-8")
    assert graded(tmp_path / shutil.make_archive(tmp_path / "all", "zip", folder), "--roster", roster)[0] == rows


@pytest.mark.parametrize("names", ["abc", "cba", "bca"])
def test_the_files_of_one_student_are_merged(tmp_path, names):
    first = hand_in(tmp_path / "first", "A123", 5, "hw1")
    first[0].submit("s + 99")
    second = hand_in(tmp_path / "second", " a123", 1, "hw1")
    second[5].submit(solution(second[5]))
    third = pl.homework("hw1", "A123", tmp_path / "third")
    third[1].submit("99")
    (tmp_path / "in").mkdir()
    for name, hw in zip(names, (first, second, third), strict=True):
        shutil.copy(hw.path, tmp_path / "in" / name)
    (row,) = graded(tmp_path / "in")[0].values()
    # The latest answer stands, whether it is better, as the first is, or worse, as the second is.
    assert [row[task.id] for task in first] == ["2", "0", "2", "2", "3", "4"]
    assert sorted(row["file"].split("; ")) == ["a", "b", "c"]
    assert "merged from 3 files" in row["notes"]


def test_a_cut_file_is_graded_on_what_is_left(tmp_path):
    hw = hand_in(tmp_path / "in", "A123", name="hw1")
    hw.path.write_bytes(hw.path.read_bytes()[:-5])
    rows, output = graded(tmp_path / "in")
    assert (rows["A123"]["total"], rows["A123"]["notes"]) == ("15", "a damaged file may have held more answers")
    assert "hw1-a123.json: it is cut short or damaged, and 6 answers could be recovered" in output


def test_long_ids_get_feedback_of_their_own(tmp_path):
    for count in (1, 2):
        hand_in(tmp_path / "in", f"{'Ж' * 40}{count}", count, "hw1")
    graded(tmp_path / "in")
    pages = [path.read_text(encoding="utf-8") for path in (tmp_path / "grades-feedback").iterdir()]
    assert sorted(page.count("Correct.") for page in pages) == [1, 2]


@pytest.mark.parametrize("options", [(), ("--assignment", "hw1"), ("--assignment", "hw1", "--roster", "roster.csv")])
@pytest.mark.parametrize("content", [None, b"%PDF", b"PK\3\4 cut"])
def test_grading_that_finds_nobody_writes_nothing(tmp_path, monkeypatch, options, content):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in").mkdir()
    if content:
        (tmp_path / "in/file").write_bytes(content)
    if options:
        hand_in(tmp_path / "in", "A123", 1, "hw2")
    (tmp_path / "roster.csv").write_text("ID\nA123\n")
    (tmp_path / "grades.csv").write_text("last week's")
    result = run("grade", "in", *options)
    assert (result.exit_code, "nothing was written" in result.output) == (1, True)
    assert [path.read_text() for path in tmp_path.glob("grades*")] == ["last week's"]


def test_a_table_that_differs_is_kept_and_the_instructors_files_are_no_submissions(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    hand_in(tmp_path, "A123", 1, "hw1")
    (tmp_path / "roster.csv").write_text("ID\nA123\n")
    (tmp_path / "grades.csv").write_text("entered by hand")
    assert "kept as grades.old.csv" in run("grade", ".", "--roster", "roster.csv").output
    assert (tmp_path / "grades.old.csv").read_text() == "entered by hand"
    (tmp_path / "grades.old.csv").unlink()
    output = run("grade", ".", "--roster", "roster.csv").output
    assert ("Graded 1" in output, "it is not" in output, "kept as" in output) == (True, False, False)


def test_a_class_that_had_another_seed_is_pointed_out(tmp_path):
    (path := tmp_path / "hw1.toml").write_text(course_assignments()["hw1"].read_text().replace('"polylab"', "1"))
    hand_in(tmp_path / "in", "A123", name=path)
    assert "6 of 6 answers are to other variants" in graded(tmp_path / "in")[1]
    assert "other variants" not in graded(tmp_path / "in", "--assignment", path)[1]


def test_a_sheet_is_not_written_over_homework(tmp_path):
    hw = hand_in(tmp_path, "A123", 1, "hw1")
    before = hw.path.read_bytes()
    assert "would be overwritten" in run("sheet", "hw1", "--student", "A123", "--out", hw.path).output
    assert hw.path.read_bytes() == before


def test_partial_credit_and_slips(tmp_path):
    hw = pl.homework("hw1", student="A123", folder=tmp_path / "in")
    feedback = hw[1].submit("3, 1 + 3i")
    assert feedback.verdict == "almost"
    assert float(graded(tmp_path / "in")[0]["A123"]["total"]) == hw[1].points / 2
    assert f"{feedback.slip} (1)" in (tmp_path / "grades-summary.html").read_text(encoding="utf-8")


def test_names_and_answers_stay_text(tmp_path):
    hw = pl.homework("hw1", student="=1+1<script>", folder=tmp_path / "in")
    hw[0].submit(f"<script>__import__('os').mkdir('{tmp_path}/ran')")
    hw.path.rename(hw.path.with_name("@file.json"))
    (roster := tmp_path / "roster.csv").write_text("ID,Name\n=1+1<script>,+<script>\n")
    (row,) = graded(tmp_path / "in", "--roster", roster)[0].values()
    assert (row["student"], row["name"], row["file"]) == ("'=1+1<script>", "'+<script>", "'@file.json")
    pages = [path.read_text(encoding="utf-8") for path in tmp_path.rglob("*.html")]
    assert len(pages) == 2
    assert "<script" not in "".join(pages)
    assert not (tmp_path / "ran").exists()


PLUGIN = """
import time
import polylab as pl
from polylab.exercises.kinds.values import Value

class Slow(Value, kind="slow"):
    def check(self, text):
        time.sleep(600 * (text == "wait"))
        return super().check(text)

@pl.problem_kind("double")
def double(draw, difficulty):
    n = draw.integer(1, 99)
    return {"statement": f"Double {n}.", "kind": "slow", "answer": 2 * n}
"""


def test_a_plugin_and_an_answer_that_never_ends(tmp_path, monkeypatch):
    monkeypatch.setattr("polylab.exercises.bank.KINDS", kinds := dict(pl.exercises.bank.KINDS))
    monkeypatch.setattr("polylab.exercises.problem.KINDS", kinds)
    (plugin := tmp_path / "mine.py").write_text(PLUGIN)
    (quiz := tmp_path / "quiz.toml").write_text("seed = 1\n" + '[[problems]]\nkind = "double"\n' * 2)
    load_plugins([plugin])
    hw = hand_in(tmp_path / "in", "A", name=quiz)
    assert "pass its file as --assignment" in run("grade", tmp_path / "in").output
    assert graded(tmp_path / "in", "--assignment", quiz, "--plugin", plugin)[0]["A"]["total"] == "2"
    hw.path.write_text(hw.path.read_text().replace(f'"text": "{hw[0].answer}"', '"text": "wait"', 1))
    with closing(Marker(load(quiz), [plugin], patience=3)) as marker:
        first, second = marker.grade(Person("A"), collect(hw.path, None, [])[1]["a"]).marks
    assert (first.points, "too costly" in first.trouble, second.points) == (0, True, 1)


def test_grading_refuses_to_write_over_the_roster(tmp_path):
    (roster := tmp_path / "roster.csv").write_text("ID\n1\n")
    assert "other than the roster" in run("grade", tmp_path, "--roster", roster, "--out", roster).output
    assert "no homework file" in run("grade", tmp_path, "--out", tmp_path / "x.csv").output


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("ID,Name\n007,Zoë Ng\nA1,Bo Li\n", "utf-8-sig"),
        ("Control, autumn\r\n\r\nNAME;Student ID\r\nZoë Ng;7\r\n;\r\nBo Li; a1\r\n", "utf-16"),
        ('First name\tSurname\tID number\nZoë\tNg\t="007"\nBo\tLi\tA1\n', "utf-16-le"),
        ("sep=;\nStudent;ID;SIS User ID\nPoints Possible;;\nZoë Ng;55;7.0\nBo Li;56;A1\n", "utf-8"),
    ],
)
def test_rosters_as_people_save_them(tmp_path, text, encoding):
    (path := tmp_path / "roster.csv").write_bytes(text.encode(encoding))
    assert {key: person.name for key, person in read_roster(path).items()} == {"7": "Zoë Ng", "a1": "Bo Li"}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"ID,Name\n1,Zo\xeb\n", "not in UTF-8 .see line 2"),
        (b"Matrikel,Name\n1,A\n", "--id-column"),
        (b"ID,Name\n1.23E+11,A\n", "line 2: a spreadsheet has rounded"),
        (b"ID,Name\n1,A\n01,B\n", "line 3: the ID 01 stands twice"),
        (b"ID,Name\n,A\n", "the ID is empty"),
        (b"ID,Name\n", "lists nobody"),
    ],
)
def test_a_bad_roster_names_its_fault(tmp_path, content, cause):
    (path := tmp_path / "roster.csv").write_bytes(content)
    with pytest.raises(pl.InputError, match=cause):
        read_roster(path)


@pytest.mark.parametrize("name", course_assignments())
def test_printable_sheets(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    student = r"a_1\input{x}%"
    assert run("sheet", name, "--student", student).exit_code == 0
    assert run("sheet", name, "--student", student, "--solutions", "--out", "key.tex").exit_code == 0
    blank, key = (path.read_text(encoding="utf-8") for path in sorted(tmp_path.glob("*.tex")))
    assert (blank.count("One answer"), key.count("One answer")) == (0, len(load(name).entries))
    assert r"\input" not in blank
    if shutil.which("pdflatex"):
        subprocess.run(["pdflatex", "-halt-on-error", "-interaction=batchmode", "key.tex"], check=True)


def test_links():
    assert run("link", "git@github.com:owner/course.git", "hw1").output.strip() == (
        "https://mybinder.org/v2/gh/owner/course/HEAD?urlpath=lab%2Ftree%2Fnotebooks%2Fhomework%2Fhw1.ipynb"
    )
    assert "/v2/gl/a%2Fb%2Fc/v1%2F2?" in run("link", "https://gitlab.com/a/b/c", "--ref", "v1/2").output
    assert run("link", "https://example.org/a/c.git", "02", "--hub", "https://example.edu/x/hub/home").output == (
        "https://example.edu/x/hub/user-redirect/git-pull?repo=https%3A%2F%2Fexample.org%2Fa%2Fc.git"
        "&targetPath=c&urlpath=lab%2Ftree%2Fc%2Fnotebooks%2F02-three-ways.ipynb\n"
    )
    for arguments, cause in [
        (["https://me:token@example.org/a"], "token"),
        (["../course"], "must be a URL"),
        (["https://github.com/a/b/tree/main"], "--ref"),
        (["https://example.org/a", "hw99"], "names 0"),
    ]:
        assert cause in run("link", *arguments).output
