"""Saved notebooks keep a widget's picture and not its live view, which would be an error once the kernel is gone.

Under `polylab lab`, Jupyter runs this file with `c` defined. On Binder and on a hub it loads a copy as an extension.
It imports nothing of polylab, to keep the server small.
"""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from jupyter_server.serverapp import ServerApp

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def drop_widget_views(notebook: dict[str, Any]) -> None:
    """A widget that has nothing else to show, such as a student's own, is left alone."""
    for cell in notebook.get("cells", ()):
        for output in cell.get("outputs", ()):
            data = output.get("data", {})
            if "image/png" in data or "text/latex" in data:
                data.pop(WIDGET_VIEW, None)


def before_saving(model: dict[str, Any], **_: Any) -> None:
    if model.get("type") == "notebook" and isinstance(model.get("content"), dict):
        drop_widget_views(model["content"])


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: "ServerApp") -> None:
    """The hook runs beside any that the hub's administrator has set."""
    server.contents_manager.register_pre_save_hook(before_saving)


if "c" in globals():
    globals()["c"].ContentsManager.pre_save_hook = before_saving
