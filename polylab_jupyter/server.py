"""The extension's part in the server: its settings, the save hook, and the answer to a notebook that has opened."""

from __future__ import annotations

import asyncio
import json
import os
from pathlib import Path

from jupyter_core.paths import jupyter_config_path, jupyter_runtime_dir
from jupyter_server.auth.decorator import authorized
from jupyter_server.base.handlers import APIHandler, FileFindHandler
from jupyter_server.serverapp import ServerApp
from jupyter_server.services.config.manager import ConfigManager
from jupyter_server.utils import url_path_join
from tornado import web
from traitlets import Bool, List, Unicode, default
from traitlets.config import Config, Configurable

from polylab_jupyter.cells import Chosen, choose, program
from polylab_jupyter.editions import Mirror, packaged_code, place_in_course
from polylab_jupyter.saving import before_saving


class Waking(Configurable):
    """Chooses the cells that run as a notebook opens."""

    enabled = Bool(help="Whether chapters come alive as they open. POLYLAB_WAKE=0 makes the default False.")
    enabled.tag(config=True)
    repositories = List(Unicode(), help="Git URLs, each with an optional #branch, whose notebooks/ are handed out.")
    repositories.tag(config=True)

    @default("enabled")
    def _is_enabled_by_default(self) -> bool:
        return os.environ.get("POLYLAB_WAKE") != "0"

    def __init__(self, server: ServerApp) -> None:
        # `polylab.cli.jupyter.install` writes polylab.json. Jupyter's own files and flags override it.
        config = Config(ConfigManager(read_config_path=jupyter_config_path()).get("polylab"))
        config.merge(server.config)
        super().__init__(config=config)
        cache = Path(jupyter_runtime_dir(), "polylab-courses")
        self._mirrors = [Mirror(address, cache) for address in self.repositories]

    def cells_to_run(self, notebook: Path, cells: list[str | None]) -> list[Chosen]:
        """By the edition that has most of the notebook's cells."""
        place = place_in_course(notebook)
        if not self.enabled or place is None:
            return []
        best = choose(cells, packaged_code(place))
        code_numbers = {number for number, source in enumerate(cells) if source}
        for mirror in self._mirrors:
            if code_numbers - {cell.number for cell in best}:
                best = max(best, choose(cells, mirror.code(place)), key=len)
        return best


class WakeHandler(APIHandler):
    """Takes a notebook's `path` and its `cells`. Gives the `program` to run, which is null if nothing may."""

    auth_resource = "kernels"

    def initialize(self, waking: Waking) -> None:
        self._waking = waking

    @web.authenticated
    @authorized(action="execute")
    async def post(self) -> None:
        match self.get_json_body():
            case {"path": str(path), "cells": list(cells)} if all(isinstance(cell, str | None) for cell in cells):
                notebook = self._locate(path)
            case _:
                raise web.HTTPError(400, "give the notebook's path, and its cells as a list of texts and nulls")
        chosen = await asyncio.to_thread(self._waking.cells_to_run, notebook, cells)
        self.finish(json.dumps({"program": program(chosen) if chosen else None}))

    def _locate(self, path: str) -> Path:
        root = os.path.abspath(self.contents_manager.root_dir)
        notebook = Path(os.path.normpath(os.path.join(root, path.lstrip("/"))))
        if not notebook.is_relative_to(root):
            raise web.HTTPError(404, "that notebook lies outside the server's folder")
        return notebook


class PageHandler(FileFindHandler):
    """Serves the plugin's modules."""

    # All of Jupyter's handlers share one cache by file name, in which another extension's plugin.js could stand.
    _static_paths: dict[str, str] = {}


def _load_jupyter_server_extension(server: ServerApp) -> None:
    # The hook runs beside any that the hub's administrator has set.
    server.contents_manager.register_pre_save_hook(before_saving)
    base = url_path_join(server.base_url, "polylab")
    page = {"path": str(Path(__file__).with_name("page")), "no_cache_paths": ["/"]}
    handlers = [(f"{base}/wake", WakeHandler, {"waking": Waking(server)}), (f"{base}/page/(.*)", PageHandler, page)]
    server.web_app.add_handlers(".*$", handlers)
