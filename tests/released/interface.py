"""A description of what polylab offers to programs, and what one description lacks of another.

`interface.json` is this description of the first release. It was made in a copy of that commit, and is never changed:

    PYTHONPATH=COPY python tests/released/interface.py > tests/released/interface.json
"""

import inspect
import json
import tempfile

import click
import ipywidgets

import polylab as pl
from polylab.cli import main

PROTOCOLS = "add radd sub rsub mul rmul matmul rmatmul truediv rtruediv floordiv mod divmod pow neg pos and"
PROTOCOLS += " call getitem iter len contains hash array int float complex"
OPERATORS = [f"__{name}__" for name in PROTOCOLS.split()]
HOOKS = {"still", "viewer"}
"""How one layer draws another's objects. The reference leaves them out."""
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
VARIADIC = ("VAR_POSITIONAL", "VAR_KEYWORD")


def _given_to_a_generator(folder):
    given = []

    @pl.problem_kind("interface")
    def keep(draw, difficulty):
        given.append(draw)
        return {"statement": "One?", "kind": "value", "answer": 1}

    with open(f"{folder}/set.toml", "w") as stream:
        stream.write('seed = 1\n[[problems]]\nkind = "interface"\n')
    pl.homework(f"{folder}/set.toml", "A", folder)
    return given[0]


def samples(folder):
    """An object of each kind that a program can get hold of. Its class may move or be renamed; its members may not."""
    model = pl.StateSpace("[-1, 0; 0, -2]", "[1; 0]", "[1, 1]")
    equations = pl.SystemMatrix("s^2 + 3s + 2", "1", "1")
    trace = pl.explain(pl.gcd, "s^2 - 1", "s^2 + 3s + 2")
    homework = pl.homework("hw1", "A123", folder)
    return {
        "Poly": pl.s + 1,
        "PolyFraction": 1 / pl.s,
        "PolyMatrix": pl.PolyMatrix("[s, 1; 0, s]"),
        "RationalMatrix": pl.RationalMatrix("[1/s, 1]"),
        "StateSpace": model,
        "SystemMatrix": equations,
        "HalfPlane": pl.HalfPlane(),
        "Disc": pl.Disc(),
        "OutsideDisc": pl.OutsideDisc(),
        "HalfPlane & Disc": pl.HalfPlane() & pl.Disc(),
        "ParseError": pl.ParseError("why", "text", 0),
        "approximate_gcd": pl.approximate_gcd("(s + 1)(s + 2)", "(s + 1.0000001)(s + 3)", tol=1e-4),
        "bezout": pl.bezout("s^2", "s + 1"),
        "check_setup": pl.check_setup(),
        "column_reduce": pl.column_reduce("[s^3 + s, s; s^2 + s + 1, 1]"),
        "controllable_part": pl.controllable_part(model),
        "count_roots": pl.count_roots("s + 2"),
        "decoupling": pl.decoupling(model),
        "exercise": pl.exercise("00-first-answer"),
        "explain": trace,
        "explain, a step": trace[1],
        "extended_gcd": pl.extended_gcd("s^2 - 1", "s^2 + 3s + 2"),
        "factor": pl.factor("s^2 - 1"),
        "factorize": pl.factorize("[s + 1, 0; 1, s - 2]"),
        "gcld": pl.gcld("[s^2, 0; 0, s^2]", "[1; s + 1]"),
        "homework": homework,
        "homework, a problem": homework[0],
        "homework, feedback": homework[0].feedback,
        "jury": pl.jury("z^2 - z + 1/2"),
        "kharitonov": pl.kharitonov("s^2 + s + 1", "s^2 + 2s + 3"),
        "left_divide": pl.left_divide("[s^2]", "[s + 1]"),
        "left_fraction": pl.left_fraction("[1/s; 1/(s^2 + s)]"),
        "loop_functions": pl.loop_functions("1/(s - 1)", "2"),
        "lq": pl.lq("2/s^2"),
        "lqg": pl.lqg("2/s^2"),
        "margins": pl.margins("1/(s (s + 1)(s + 4))", 10),
        "null_space": pl.null_space("[s^2, s; s, 1]"),
        "plot": pl.plot("s + 1"),
        "problem_kind, the draw": _given_to_a_generator(folder),
        "right_fraction": pl.right_fraction("[1/s; 1/(s^2 + s)]"),
        "root_locus": pl.root_locus("1/(s^2 + 2s)", [0, 1, 2]),
        "routh": pl.routh("s^2 + s + 1"),
        "rst": pl.rst("1/(s^2 + s)", "(s + 2)^2", "s + 5"),
        "sample": pl.sample("1/s^2", "1/2"),
        "simulate": pl.simulate("1/(z - 1)", "1/2", 3),
        "smith": pl.smith("[s, 1; 0, s]"),
        "smith_mcmillan": pl.smith_mcmillan("[1/s, 1; 0, 1/s]"),
        "solve_axb": pl.solve_axb("[s, s + 1]", "[s^2]"),
        "solve_axbyc": pl.solve_axbyc("[s, 1; 0, s]", "[0; 1]", "[s^2; 1]"),
        "solve_axybc": pl.solve_axybc("[s]", "[s + 1, 0; 0, s + 2]", "[1, 2]"),
        "solve_rational": pl.solve_rational("[s, s^2]", "[1]"),
        "stabilizing_controllers": pl.stabilizing_controllers("1/(s - 1)", 2),
        "stable_intervals": pl.stable_intervals("s^3 + 5s^2 + 4s + k"),
        "step_response": pl.step_response("1/(s + 1)", [0, 1]),
        "to_state_space": pl.to_state_space(equations),
        "widgets.player": pl.widgets.player(trace),
        "widgets.roots": pl.widgets.roots("s + 1"),
        "widgets.state_picker": pl.widgets.state_picker("s/(s + 1)^2", "y"),
        "widgets.workbench": pl.widgets.workbench("[s^3 + s, s; s^2 + s + 1, 1]", "reduced"),
    }


def parameters(function):
    """Each as `name KIND` or `name KIND default`."""
    described = []
    for parameter in inspect.signature(function).parameters.values():
        words = [parameter.name, parameter.kind.name]
        if parameter.default is not parameter.empty:
            is_literal = isinstance(parameter.default, str | int | float | tuple | None)
            words.append(repr(parameter.default) if is_literal else "...")
        described.append(" ".join(words))
    return described


def _members(label, thing):
    # What ipywidgets and Python's own types bring along is theirs to keep.
    inherited = set(dir(ipywidgets.VBox)) if isinstance(thing, ipywidgets.Widget) else set()
    inherited |= set(dir(Exception)) if isinstance(thing, Exception) else set()
    for name in sorted(set(dir(thing)) - inherited - HOOKS):
        if name in OPERATORS and getattr(thing, name) is not None:
            yield f"{label}: {name}", parameters(thing) if name == "__call__" else []
        elif not name.startswith("_"):
            member = inspect.getattr_static(thing, name)
            is_method = inspect.isfunction(member) or isinstance(member, classmethod | staticmethod)
            yield f"{label}: .{name}", parameters(getattr(thing, name)) if is_method else []
    if hasattr(thing, "_fields"):
        yield f"{label}: unpacks as {', '.join(thing._fields)}", []


def _names(module):
    for name in module.__all__:
        value = getattr(module, name)
        label = f"{module.__name__}.{name}"
        if inspect.isclass(value) and issubclass(value, Exception):
            for base in value.__mro__:
                yield f"{label} is caught as {base.__name__}", []
        elif inspect.isclass(value) or inspect.isfunction(value):
            yield label, parameters(value)
        else:
            yield label, []


def _commands():
    for name, command in main.commands.items():
        described = []
        for parameter in command.params:
            is_literal = isinstance(parameter.default, str)
            default = [] if parameter.required else [repr(parameter.default) if is_literal else "..."]
            if isinstance(parameter, click.Argument):
                described.append(" ".join([parameter.name, "POSITIONAL_ONLY", *default]))
            else:
                kind = "FLAG" if parameter.is_flag else "REPEATED" if parameter.multiple else "OPTION"
                described += [" ".join([spelling, kind, *default]) for spelling in parameter.opts]
        yield f"$ polylab {name}", described


def describe():
    """Each thing on offer, with its parameters."""
    description = {**dict(_names(pl)), **dict(_names(pl.widgets)), **dict(_commands())}
    with tempfile.TemporaryDirectory() as folder:
        for label, thing in samples(folder).items():
            description.update(_members(label, thing))
    return description


def _broken_parameters(released, present):
    old = [text.split(" ", 2) for text in released]
    new = [text.split(" ", 2) for text in present]
    matched = []
    for place, (name, kind, *default) in enumerate(old):
        if kind in POSITIONAL:
            fits = [p for p in new[place : place + 1] if p[1] in (kind, "POSITIONAL_OR_KEYWORD")]
        elif kind == "KEYWORD_ONLY":
            fits = [p for p in new if p[1] in (kind, "POSITIONAL_OR_KEYWORD")]
        elif kind == "VAR_POSITIONAL":
            fits = [p for p in new[place : place + 1] if p[1] == kind]
        else:
            fits = [p for p in new if p[1] == kind]
        # A caller never writes the name of these.
        if kind not in ("POSITIONAL_ONLY", *VARIADIC):
            fits = [p for p in fits if p[0] == name]
        if not fits:
            yield f"{name} is gone or has moved"
        elif default and fits[0][2:] != default:
            yield f"{name} no longer defaults to {default[0]}"
        matched += fits[:1]
    for name, kind, *default in (p for p in new if p not in matched):
        if not default and kind not in VARIADIC:
            yield f"{name} is new and has no default"


def broken_promises(released, present):
    """What a program written against `released` would miss in `present`."""
    faults = []
    for label, old in released.items():
        if label not in present:
            faults.append(f"{label} is gone")
        else:
            faults += [f"{label}: {fault}" for fault in _broken_parameters(old, present[label])]
    return faults


if __name__ == "__main__":
    lines = [f"{json.dumps(label)}: {json.dumps(value)}" for label, value in describe().items()]
    print("{", ",\n".join(lines), "}", sep="\n")
