"""The package installed outside the checkout. Its dependencies are borrowed from this environment."""

import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
import urllib.request
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from polylab.cli.jupyter.install import install
from tests.browser.lab import free_port, serving

ROOT = Path(__file__).parents[2]


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_the_course_starts_from_an_installation(origin, tmp_path):
    pip, options = [sys.executable, "-m", "pip"], ["--no-deps", "--no-build-isolation", "--no-index"]
    if origin == "wheel":
        run(*pip, "wheel", *options, "--wheel-dir", tmp_path, ROOT)
        requirement = next(tmp_path.glob("*.whl"))
    elif (ROOT / ".git").exists() and shutil.which("git"):
        requirement = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("this is not a git checkout")
    run(*pip, "install", *options, "--target", tmp_path / "site", requirement)

    environment = {"PYTHONPATH": str(tmp_path / "site")}
    code = "import polylab as pl; print(pl.__file__, pl.exercise('05-lcm').check('s'), pl.widgets.roots('s').verdict)"
    assert run(sys.executable, "-c", code, cwd=tmp_path, env={**os.environ, **environment}).startswith(str(tmp_path))
    command = [sys.executable, "-m", "polylab", "lab", "mine", "--", "--no-browser", f"--port={free_port()}"]
    with serving(command, tmp_path, tmp_path / "mine", environment) as server:
        assert "00-start-here.ipynb" in server.url
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        assert b"<svg" in direct.open(server.address("/files/figures/door.svg")).read()
        assert b"Waker" in direct.open(server.address("/polylab/page/plugin.js")).read()
        assert b"polylab/page" in direct.open(server.address("/lab/extensions/polylab/static/entry.js")).read()
        opened = json.dumps({"path": "00-start-here.ipynb", "cells": ["pl.check_setup()", "pl.zeros(1)"]})
        program = json.load(direct.open(server.address("/polylab/wake"), opened.encode()))["program"]
        assert "check_setup" in program
        assert "zeros" not in program


def test_binder_pins_every_dependency_within_its_range():
    pins = dict(re.findall(r"^([\w.-]+)==(\S+)$", (ROOT / "binder" / "requirements.txt").read_text(), re.MULTILINE))
    for requirement in map(
        Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    ):
        assert pins[requirement.name] in requirement.specifier


def test_the_settings_reach_a_student_and_leave_the_administrators_own(tmp_path):
    shared, home = tmp_path / "etc", tmp_path / "home"
    (shared / "labconfig").mkdir(parents=True)
    home.mkdir()
    own = {
        shared / "jupyter_server_config.py": "c.ContentsManager.pre_save_hook = lambda **_: print('own hook ran')",
        shared / "labconfig/default_setting_overrides.json": '{"own": {"setting": 1}}',
    }
    for path, text in own.items():
        path.write_text(text)
    variables = {"JUPYTER_CONFIG_PATH": shared, "JUPYTER_CONFIG_DIR": home, "PYTHONPATH": tmp_path / "modules"}
    environment = os.environ | {name: str(path) for name, path in variables.items()}
    install(shared, tmp_path / "modules")
    assert "own hook ran" in run(sys.executable, ROOT / "tests/cli/student_server.py", cwd=home, env=environment)
    assert {path: path.read_text() for path in own} == own


def test_run_py_needs_only_the_standard_library():
    assert "python3 run.py test" in run(sys.executable, "-S", "-I", ROOT / "run.py", "--help")
