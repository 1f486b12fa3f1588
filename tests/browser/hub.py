"""A real JupyterHub on this machine, and the course in a Git repository that it can pull."""

import os
import shutil
import subprocess
import sys
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from polylab.cli.jupyter.install import install
from polylab.files import bundled
from tests.browser.lab import Notebook, free_port, serving


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        """Requests would be logged between the rows of the benchmark's table."""


def git(folder, *arguments):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    subprocess.run(["git", *identity, *arguments], cwd=folder, check=True, capture_output=True)


@contextmanager
def repository(scratch, seed="polylab"):
    """Yields its URL. Its homework, in `scratch/source`, has this seed."""
    homework = shutil.copytree(bundled("course/homework"), scratch / "source" / "course" / "homework")
    for path in homework.glob("*.toml"):
        path.write_text(path.read_text().replace('seed = "polylab"', f'seed = "{seed}"'))
    shutil.copytree(bundled("notebooks"), scratch / "source" / "notebooks")
    # The instructor has changed a cell, so that only the repository can vouch for it.
    changed = scratch / "source/notebooks/homework/hw3.ipynb"
    changed.write_text(changed.read_text().replace("import polylab as pl", "import polylab as pl  # ours"))
    for step in ["init -b main", "add .", "commit -m course", "clone --bare . ../course.git", "-C ../course.git gc"]:
        git(scratch / "source", *step.split())
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=scratch)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/course.git"
        finally:
            server.shutdown()


def hub(scratch, course):
    """Anyone may log in, and gets the folder `scratch/homes/NAME`. It is set up for the repository `course`."""
    install(scratch / "etc", scratch / "modules", course)
    environment = {"NBGITPULLER_DEPTH": "0", "JUPYTER_CONFIG_PATH": str(scratch / "etc"), "OPENBLAS_NUM_THREADS": "1"}
    settings = {
        "JupyterHub.bind_url": f"http://127.0.0.1:{free_port()}/",
        "JupyterHub.hub_bind_url": f"http://127.0.0.1:{free_port()}",
        "ConfigurableHTTPProxy.api_url": f"http://127.0.0.1:{free_port()}",
        "JupyterHub.authenticator_class": "dummy",
        "Authenticator.allow_all": True,
        "JupyterHub.spawner_class": "simple",
        "SimpleLocalProcessSpawner.home_dir_template": str(scratch / "homes" / "{username}"),
        "Spawner.args": ["--allow-root"],
        "Spawner.env_keep": ["PATH", "LANG"],
        "Spawner.http_timeout": 120,
        "Spawner.environment": environment,
    }
    scratch.mkdir(exist_ok=True)
    (scratch / "jupyterhub_config.py").write_text("".join(f"c.{key} = {value!r}\n" for key, value in settings.items()))
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    command = [sys.executable, "-m", "jupyterhub"]
    return serving(command, scratch, scratch / "homes", {"PATH": path}, announced="JupyterHub is now running at ")


def follow(page, link, user):
    page.goto(link)
    page.locator("#username_input").fill(user)
    page.locator("#password_input").fill("any")
    page.locator("#login_submit").click()
    page.wait_for_url(f"**/user/{user}/lab/**", timeout=180_000)
    return Notebook(page)
