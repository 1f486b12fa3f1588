"""polylab's extension of Jupyter. It brings a chapter alive as it opens, and keeps saved notebooks readable.

It is a package of its own, so that a server can load it without numpy and FLINT.
"""


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": "polylab_jupyter.server"}]
