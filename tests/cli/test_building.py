import json
from pathlib import Path

from click.testing import CliRunner

from polylab.cli import main


def build(root, *arguments):
    return CliRunner().invoke(main, ["build", "--root", str(root), *arguments])


def test_the_notebooks_agree_with_the_course():
    result = build(Path(__file__).parents[2], "--check")
    assert result.exit_code == 0, result.output


def test_building_and_checking(tmp_path):
    assert "course" in build(tmp_path).output
    (tmp_path / "course" / "chapters").mkdir(parents=True)
    source = tmp_path / "course" / "chapters" / "00-a.md"
    source.write_text("# A\n\n```python\nimport polylab as pl\npl.widgets.roots('s + 1')\n```\n")
    assert "00-a.ipynb is missing" in build(tmp_path, "--check").output
    assert build(tmp_path).exit_code == 0
    built = (tmp_path / "notebooks" / "00-a.ipynb").read_bytes()
    assert set(json.loads(built)["cells"][1]["outputs"][0]["data"]) == {"text/plain", "image/png"}
    assert build(tmp_path, "--check").exit_code == 0

    source.write_text("# A\n\n```python\n1/0\n```\n")
    assert "differs" in build(tmp_path, "--check").output
    assert "00-a.md: ZeroDivisionError" in build(tmp_path).output
    assert (tmp_path / "notebooks" / "00-a.ipynb").read_bytes() == built
    assert "starts with '07'" in build(tmp_path, "07").output


def test_a_set_that_the_package_lacks_is_built(tmp_path):
    for folder in ("chapters", "homework"):
        (tmp_path / "course" / folder).mkdir(parents=True)
    (tmp_path / "course/homework/hw8.toml").write_text('title = "Our own"\nseed = 1\n[[problems]]\nkind = "gcd"')
    (tmp_path / "course/homework/hw8.md").write_text("```python\nimport polylab as pl\npl.widgets.sign_in('hw8')\n```")
    result = build(tmp_path)
    assert result.exit_code == 0, result.output
    assert "Our own" in (tmp_path / "notebooks/homework/hw8.ipynb").read_text()
