"""Every command prints on a console that lacks a character, and no name steers the terminal."""

import os
import subprocess
import sys

import pytest
from click.testing import CliRunner

from polylab.cli import launch, main
from tests.coursework.test_grading import hand_in, run


def test_grading_on_a_real_cp1252_stream(tmp_path):
    hand_in(tmp_path / "in", "Dvořák", 1, "hw1")
    (tmp_path / "in" / "Dvořák.pdf").write_text("%PDF")
    command = [sys.executable, "-m", "polylab", "grade", "in"]
    done = subprocess.run(command, cwd=tmp_path, env={**os.environ, "PYTHONIOENCODING": "cp1252"}, capture_output=True)
    assert done.returncode == 0, done.stderr
    assert r"Dvo\u0159ák.pdf: it is not" in done.stdout.decode("cp1252")
    assert "Dvořák,,2,15" in (tmp_path / "grades.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "charset", "printed"),
    [
        (["sheet", "hw1", "--student", "1", "--out", "Dvořák.tex"], "cp1252", r"Wrote Dvo\u0159ák.tex"),
        (["lab", "Dvořák"], "cp1252", r"Dvo\u0159ák. To stop"),
        (["link", "https://example.org/a", "--hub", "https://example.org/ř"], "cp1252", r"/\u0159/hub/"),
        (["demo", "--help"], "cp1251", r"Voil\xe0"),
    ],
)
def test_the_other_commands(tmp_path, monkeypatch, arguments, charset, printed):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(launch, "become", lambda command: None)
    result = CliRunner(charset=charset).invoke(main, arguments)
    assert result.exit_code == 0
    assert printed in result.output


@pytest.mark.skipif(os.name == "nt", reason="Windows allows no such name")
def test_an_error_passes_on_no_control_character(tmp_path):
    (tmp_path / "a\x07\rb").write_text("%PDF")
    assert "a??b: it is not" in run("grade", tmp_path, "--out", tmp_path / "grades.csv").output
