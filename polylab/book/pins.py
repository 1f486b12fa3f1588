"""Everything that the book downloads to be built: its name, its version, and the SHA-256 of its archive."""

from __future__ import annotations

from typing import NamedTuple


class Pin(NamedTuple):
    name: str
    version: str
    sha256: str


# From npm.
PYODIDE = Pin("pyodide", "314.0.8", "9a52704e0ae5b07aaacb8e4fed9f1658e8024694a078695ea45ac79dee4cefcb")
KATEX = Pin("katex", "0.19.1", "24da5a599eb2fcede2e270b99a6ff48bca816beecc95feeb84e8cccbd1bb34fd")
MINISEARCH = Pin("minisearch", "7.2.0", "cb3b8126a3ea65d6b387787294f0792b0ea4a40b70f8f37688066a5638e0218a")
SERIF = Pin(
    "@fontsource-variable/source-serif-4", "5.3.2", "6b6db345f62d6ea1fa123f170825cf59c1cfb581f385968cd0fe288de1cb3c65"
)
SANS = Pin(
    "@fontsource-variable/source-sans-3", "5.3.1", "dfa23bee63f9cc5c2871149a453215093bd8f1b694a5c1d999ecdc7560435fcf"
)
MONO = Pin(
    "@fontsource-variable/source-code-pro", "5.3.1", "1dcc7f2c5f4cae190ed582852a0180eebe87084cac9d06de7429e44c31a39a38"
)
MATH_FONT = Pin(
    "@fontsource/stix-two-math", "5.3.0", "948de1b5470fbbd745fedbe6135797454fe833d94feecc6f2073cd771fe2f5fd"
)
FROM_NPM = (PYODIDE, KATEX, MINISEARCH, SERIF, SANS, MONO, MATH_FONT)

# From PyPI, by the names under which they are imported. The wheels must suit the Python inside Pyodide.
PYTHON_VERSION = "3.14"
PLATFORM = "pyemscripten_2026_0_wasm32"
PACKAGES = {
    "flint": Pin("python-flint", "0.9.0", "b31f5c00e0e36040ab58d00b3025156e20869b990d776e4bf90f870b1ee11ad3"),
    "numpy": Pin("numpy", "2.6.0rc1", "e716de8a724cf127b8a0accf200d13cc1f985021dfa99894085ea60c16755da8"),
    "latex2mathml": Pin("latex2mathml", "3.81.1", "c337668441b71c819b6733905a8058ba9a9d767bae11a0c5fdacb3aff31361bd"),
    "markdown_it": Pin("markdown-it-py", "4.4.0", "54aabf22be5c222fb6267aa11bed4c616658c7cee1ba0dc9bd87a1e3258395ad"),
    "mdit_py_plugins": Pin(
        "mdit-py-plugins", "0.8.0", "f8a0ef23a46fd7f647512f9df77b66aefeabd9909ac0fa384ccfa5619c06f31d"
    ),
    "mdurl": Pin("mdurl", "0.1.2", "84008a41e51615a49fc9966191ff91509e3c40b939176e643fd50a5c2196b8f8"),
}
LATE_PACKAGES = {
    "sympy": Pin("sympy", "1.14.0", "e091cc3e99d2141a0ba2847328f5479b05d94a6635cb96148ccb3f34671bd8f5"),
    "mpmath": Pin("mpmath", "1.3.0", "a0b2b9fe80bbcd81a6647ff13108738cfb482d481d826cc0e02f5b35e5c88d2c"),
}
"""A browser fetches these when they are first imported."""
