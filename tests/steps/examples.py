"""Calls of every explainable function, chosen so that together they take every step that the package can record."""

from typing import NamedTuple

import polylab as pl
from polylab import LeftFraction, Poly, PolyFraction, PolyMatrix, RationalMatrix, RightFraction, StateSpace
from polylab.design.sampling import pade
from polylab.systems.transforms import expansion, partial_fractions


class Call(NamedTuple):
    function: object
    args: tuple
    options: dict

    def explain(self):
        return pl.explain(self.function, *self.args, **self.options)

    def __repr__(self):
        shown = [*map(repr, self.args), *(f"{name}={value!r}" for name, value in self.options.items())]
        return f"{self.function.__name__}({', '.join(shown)})"


def call(function, *args, **options):
    return Call(function, args, options)


def floats(value):
    """In floats, with numbers that are not short binary fractions."""
    value = pl.algebra.matrices.as_value(value)
    return value.numeric() if isinstance(value, StateSpace | pl.SystemMatrix) else value._map(lambda p: p * 0.7)


A, B, C = "(s + 1)(s^2 + 2)", "(s + 1)(s + 3)", "(s + 1)^2 (s^3 + 5)"
WITH_K = Poly("k s + 1", parameters="k")
SQUARE = PolyMatrix("[s + 1, s^2; 2, s + 3]")
OTHER = PolyMatrix("[s, 1; 3, s + 2]")
UNREDUCED = PolyMatrix("[s^3 + s, s; s^2 + s + 1, 1]")
WIDE = PolyMatrix("[s, s + 1, 2; 1, s^2, s]")
SINGULAR = PolyMatrix("[s, s^2; 1, s]")
COLUMN = PolyMatrix("[s^3; s + 2]")
G = RationalMatrix("[1/(s + 1), 2/(s + 2); 1/s, (s - 1)/(s + 1)]")
PLANT = RationalMatrix("[1/(s - 1), 1/(s + 2); 0, 1/s]")
LEFT = LeftFraction("[s^2 + s, 0; s, s + 2]", "[s; 1]")
RIGHT = RightFraction("[s^2, 1]", UNREDUCED)
MODEL = StateSpace("[0, 1; -2, -3]", "[1; 2]", "[1, 3]")
HIDDEN = StateSpace("[-1, 1, 0; 0, -2, 0; 0, 0, -3]", "[1; 1; 0]", "[1, 2, 1]")
HIDDEN_PAIR = StateSpace("[-1, 0, 0; 0, -2, 0; 0, 0, 3]", "[1, 0; 0, 1; 0, 0]", "[1, 0, 1; 0, 1, 1]")
COILS = pl.SystemMatrix("[s + 1, 2s; 2s, 4s + 1]", "[1; 0]", "[0, 1]")
SECOND_ORDER = pl.SystemMatrix("s^2 + 3s + 2", "s + 4", "1")
WIDE_PLANT = "[1/(s - 1), 1/s^2]"
NEARLY_HIDDEN = RightFraction(PolyMatrix("[s + 1.000000005; 2s + 2.00000001]"), PolyMatrix("s^2 + s")).numeric()
SERVO = "1/(s^2 + s)"

SCALAR = [
    call(divmod, C, B),
    call(divmod, floats(A), B),
    call(pl.gcd, A, B),
    call(pl.gcd, A, WITH_K),
    call(pl.gcd, floats(A), B),
    call(pl.gcd, A, B, method="sylvester"),
    call(pl.gcd, "2s + 4", 0, method="sylvester"),
    call(pl.approximate_gcd, A, B),
    call(pl.approximate_gcd, "(s + 1)(s + 2)", "(s + 1.0000001)(s + 3)", tol=1e-4),
    call(pl.lcm, A, B),
    call(pl.lcm, floats(A), "(s + 1)(s + 4)"),
    call(pl.extended_gcd, A, B),
    call(pl.extended_gcd, "s^2 + i", "s + 2", method="sylvester"),
    call(pl.extended_gcd, floats(A), B),
    call(pl.diophantine, A, B, C),
    call(pl.diophantine, A, B, C, minimal="x", method="sylvester"),
    call(pl.diophantine, "s^2", "s + 1", "s^3 + 2", method="interpolation"),
    call(pl.diophantine, floats(A), B, C),
    call(pl.diophantine, A, B, "s"),
    call(pl.diophantine, A, B, "s", method="sylvester"),
    call(pl.bezout, "s^2", "s + 1"),
    call(pl.bezout, "z^2 + 2", "z - 3"),
]

STABILITY = [
    call(pl.routh, "s^3 + 5s^2 + 4s + 30"),
    call(pl.routh, "(s^2 + 1)(s + 2)"),
    call(pl.routh, "s^4 + s^3 + 2s^2 + 2s + 3"),
    call(pl.routh, Poly("s^3 + 5s^2 + 4s + k", parameters="k")),
    call(pl.routh, "s^2 + (1 + i) s + 2"),
    call(pl.routh, floats("s^3 + 2s^2 + 3s + 1")),
    call(pl.jury, "z^2 - z + 1/2"),
    call(pl.jury, "z^2 + z + 1"),
    call(pl.jury, "z^2 + 3z - 1"),
    call(pl.jury, Poly("z^2 + k z + 1/2", parameters="k")),
    call(pl.is_stable, "s^2 + 3s + 2"),
    call(pl.is_stable, 0),
    call(pl.is_stable, "s^2 + 3s + 2", pl.Sector("1/2") & pl.HalfPlane(-2)),
    call(pl.is_stable, "d - 2"),
    call(pl.is_stable, "d^2 - 2d"),
    call(pl.is_stable, floats(MODEL)),
]

STRUCTURE = [
    *(call(f, x) for f in (pl.zeros, pl.poles) for x in ("(s + 1)(s + 3)/((s + 1)(s^2 + 2))", G, floats(HIDDEN))),
    *(call(f, x) for f in (pl.zero_polynomial, pl.pole_polynomial) for x in ("[s^2; s^2 + s]", LEFT, MODEL, floats(G))),
    call(pl.zeros, floats(SQUARE)),
    call(pl.is_proper, "s/(s + 1)", strictly=True),
    call(pl.is_proper, RIGHT),
    call(pl.is_proper, floats(G)),
    call(pl.structure_at_infinity, "[1/s^2, 1; 0, s]"),
    call(pl.structure_at_infinity, floats(G)),
    call(pl.mcmillan_degree, "[s^2/(s + 1), 1/s]"),
    call(pl.mcmillan_degree, floats(MODEL)),
    call(pl.transmission_zeros, HIDDEN),
    call(pl.transmission_zeros, floats(MODEL)),
]

MATRICES = [
    *(call(getattr(type(M), name), M) for M in (SQUARE, G, floats(OTHER)) for name in ("det", "inverse", "adjugate")),
    *(call(getattr(RationalMatrix, name), floats(PLANT)) for name in ("det", "inverse", "adjugate")),
    call(PolyMatrix.rank, SINGULAR),
    call(PolyMatrix.rank, floats(WIDE)),
    call(RationalMatrix.rank, G),
    call(RationalMatrix.rank, RationalMatrix("[1/s, 1; 1, s]")),
    call(pl.independent_columns, "[1, s, 0; s, s^2, 1]"),
    call(pl.independent_columns, floats(WIDE)),
    *(
        call(form, M)
        for form in (pl.column_reduce, pl.row_reduce, pl.compress, pl.echelon, pl.hermite, pl.popov, pl.smith)
        for M in (UNREDUCED, floats(SINGULAR))
    ),
    call(pl.hermite, floats(SQUARE), "rows", method="operations"),
    call(pl.smith, "[s, 0; 0, s + 1]"),
    call(pl.smith_mcmillan, "[1/s, 1; 0, 1/s]"),
    call(pl.smith_mcmillan, floats(PLANT)),
    call(pl.reverse_columns, WIDE),
    call(pl.reverse_columns, SQUARE),
    *(
        call(test, M)
        for test in (pl.is_reduced, pl.is_echelon, pl.is_hermite, pl.is_popov, pl.is_smith)
        for M in ("[s, 0; 0, s^2]", UNREDUCED)
    ),
    call(pl.is_unimodular, "[1, s + 1; 2, 2s + 3]"),
    call(pl.is_unimodular, WIDE),
    call(pl.is_unimodular, floats(SQUARE)),
    call(pl.are_equivalent, "[s, 0; 0, 1]", "[1, 0; 0, s]"),
    call(pl.are_equivalent, "[s, 0; 0, 1]", "[1, 0; 0, s]", "right"),
    call(pl.are_equivalent, SQUARE, WIDE),
    call(pl.are_equivalent, floats(SQUARE), SQUARE, "left"),
    *(call(f, "[s^2, 0; 0, s^2]", "[s, 1; 0, s + 1]") for f in (pl.gcld, pl.gcrd, pl.lcrm, pl.lclm)),
    *(call(f, floats(SQUARE), OTHER) for f in (pl.gcld, pl.gcrd, pl.lcrm, pl.lclm)),
    *(call(pl.is_prime, WIDE, method=method) for method in (None, "rank", "sylvester")),
    call(pl.is_prime, "[s, s^2]"),
    call(pl.is_prime, floats(WIDE), "right"),
    call(pl.are_coprime, A, B),
    call(pl.are_coprime, SQUARE, OTHER, "right"),
    call(pl.left_divide, COLUMN, OTHER),
    call(pl.left_divide, floats(COLUMN), UNREDUCED),
    call(pl.right_divide, COLUMN.T, UNREDUCED),
    call(pl.right_divide, floats(SQUARE), OTHER),
]

EQUATIONS = [
    call(pl.null_space, WIDE),
    call(pl.null_space, "[1/s; 1/(s + 1)]", "left"),
    call(pl.null_space, floats(SINGULAR)),
    call(pl.solve_axb, WIDE, COLUMN),
    call(pl.solve_axb, "[s, s + 1]", "[s^2]", method="sylvester"),
    call(pl.solve_axb, floats(WIDE), COLUMN),
    call(pl.solve_axb, OTHER, COLUMN),
    call(pl.solve_axb, SINGULAR, COLUMN),
    call(pl.solve_axbyc, OTHER, "[0; 1]", COLUMN),
    call(pl.solve_axbyc, floats(OTHER), "[2; 1]", COLUMN, "x"),
    call(pl.solve_axbyc, "[s, 0; 0, s]", "[s; s^2]", COLUMN),
    call(pl.solve_xaybc, OTHER, "[0, 1]", COLUMN.T),
    call(pl.solve_xaybc, OTHER, "[2, 1]", COLUMN.T, "both"),
    call(pl.solve_axybc, "[s]", "[s + 1, 0; 0, s + 2]", "[1, 2]"),
    call(pl.solve_axybc, "[s + 3]", "[s + 1]", "[2]"),
    call(pl.solve_axybc, "[s]", "[s]", "[1]"),
    call(pl.solve_rational, "[s, s^2]", "[s + 1]"),
    call(pl.solve_rational, floats(OTHER), COLUMN),
    call(pl.solve_rational, SINGULAR, COLUMN),
]

SYSTEMS = [
    *(call(pl.transfer, x) for x in (G, LEFT, COILS, floats(HIDDEN))),
    *(call(f, x) for f in (pl.left_fraction, pl.right_fraction) for x in (PLANT, MODEL, floats(LEFT))),
    call(pl.right_fraction, floats(HIDDEN)),
    call(LeftFraction.coprime, LEFT),
    call(LeftFraction.coprime, floats(RIGHT)),
    call(RightFraction.reduced, RIGHT),
    call(RightFraction.reduced, floats(LEFT)),
    call(pl.realize, "(4s + 5)/(s^2 + 3s + 2)"),
    call(pl.realize, LEFT, "observer"),
    call(pl.realize, RIGHT),
    call(pl.realize, "[1/s, 2/(s + 1)]", "block controller"),
    call(pl.realize, "[1/s, 2/(s + 1)]", "hermite"),
    call(pl.realize, floats("(s^2 + 3)/(s + 1)"), descriptor=True),
    call(pl.minimal_realization, "[1/s, 1/s; 1/s, 1/s]"),
    call(pl.minimal_realization, floats(HIDDEN)),
    call(pl.change_coordinates, MODEL, "[1, 1; 0, 2]"),
    call(pl.change_coordinates, floats(MODEL), "[3, 1; 1, 2]"),
    call(pl.divide_by_pencil, COLUMN, MODEL.A),
    call(pl.divide_by_pencil, floats(SQUARE), MODEL.A),
    *(
        call(f, x)
        for f in (pl.controllability_indices, pl.observability_indices, pl.is_controllable, pl.is_observable)
        for x in (HIDDEN, HIDDEN.dual, floats(HIDDEN_PAIR), COILS)
    ),
    call(pl.to_state_space, COILS),
    call(pl.to_state_space, floats(SECOND_ORDER), "y"),
    call(pl.choose_states, pl.to_state_space(SECOND_ORDER), ["v1 + v2", "2 v1 + v2"]),
    call(pl.choose_states, pl.to_state_space(SECOND_ORDER), [1, 0]),
    *(call(f, x) for f in (pl.controllable_part, pl.observable_part, pl.decoupling) for x in (HIDDEN, floats(COILS))),
    call(pl.factorize, "[s + 1, 0; 1, s - 2]"),
    call(pl.factorize, "[s - 1, s - 1; s + 2, 2s + 4; 0, s + 2]", lambda zero: zero.real > 0),
    call(pl.factorize, floats("s^2 - 1"), [1]),
    call(pl.shift_operator, "s^2 + 2s", 2, 1, variable="w"),
    call(pl.shift_operator, floats(G), 1, 3),
    call(pl.invert_operator, "z - 1/2", 2),
    call(pl.invert_operator, RightFraction("[s^2, s]", "[s^2 + 1, s; s^2, s + 2]")),
    call(pl.invert_operator, floats(G)),
    call(pl.change_operator, "1/(s + 3)", "(s - 1)/(s + 1)"),
    call(pl.change_operator, SQUARE, "1/(s + 2)"),
    call(pl.structure_matrix, "(s - 1)(s + 5)/(s + 2)^3"),
    call(pl.structure_matrix, "[1/(s + 2), 1]", inputs=1),
    call(pl.match_model, "(s - 1)/(s + 2)^2", "(s - 1)/(s + 3)^2"),
    call(pl.match_model, floats("(s + 3)/(s + 1)^2"), "1/(s + 2)"),
    call(pl.match_model, "(s - 1)/(s + 2)^2", "1/(s + 3)"),
    call(pl.match_model, "[1/s; 1/s]", "[1/s; 0]"),
]

DESIGN = [
    call(pl.loop_functions, "1/(s - 1)", "(s - 1)/(s + 1)"),
    call(pl.loop_functions, PLANT, 2),
    call(pl.loop_functions, floats(MODEL), "1/(s + 4)"),
    call(pl.is_internally_stable, "1/(s - 1)", "(s - 1)/(s + 1)"),
    call(pl.is_internally_stable, "s/(s + 1)", -1),
    call(pl.is_internally_stable, PLANT, 2),
    call(pl.is_internally_stable, floats(SERVO), 2),
    call(pl.is_internally_stable, floats(HIDDEN_PAIR), 2),
    call(pl.margins, "1/(s (s + 1)(s + 4))", 10),
    call(pl.margins, floats("1/(z^2 - z)"), 0.5),
    call(pl.place, SERVO, [-2, -2, -2]),
    call(pl.place, floats("1/(s + 1)"), "(s + 2)^2", fixed="s"),
    call(pl.place, floats(MODEL), [-2, -3, -4]),
    call(pl.place, SERVO, "s + 1"),
    call(pl.place, "(s - 1)/(s^2 - 1)", "(s + 2)^3"),
    call(pl.place, "(s + 1)/(s^2 + s)", "(s + 2)^3"),
    call(pl.place, "s/(s + 1)^2", "(s + 2)^4", fixed="s"),
    call(pl.place, PolyFraction(0, "s + 1"), "(s + 1)(s + 2)", fixed="s"),
    call(pl.place, "d/(1 - d)", "d"),
    call(pl.place, "[1/s; 1/(s + 1)]", [-1, -2]),
    call(pl.place, RightFraction("[1, 0; 0, 1]", "[s, 1; 0, s]"), "s^2 + s + 1"),
    call(pl.place, RightFraction("[1, 0; 0, 1]", "[s, 1; 0, s]"), "[s + 1, 0; 0, s + 2]"),
    call(pl.place, "[1/s; 1/(s + 1)]", [-1]),
    call(pl.place, "[1/s, 1/(s + 1)]", [-2, -3]),
    call(pl.place, WIDE_PLANT, "(s + 1)^3"),
    call(pl.place, PLANT, "[s + 1, 0; 0, 1]"),
    call(pl.place, HIDDEN_PAIR, [-1, -2, -4]),
    call(pl.place, StateSpace(-HIDDEN_PAIR.A, HIDDEN_PAIR.B, HIDDEN_PAIR.C), [-1, -2, -4]),
    call(pl.place, "[1/(s + 1), 1/(s + 2)]", [-1] * 6, fixed="s"),
    call(pl.place, "[s/(s + 1), s/(s + 2)]", [-1] * 6, fixed="s"),
    call(pl.place, WIDE_PLANT, "(s + 1)^4"),
    call(pl.place, "[1/s, 0; 0, 1/s^2]", "(s + 1)^4"),
    call(pl.place, "[1/s^2, 0; 0, 1/s^2]", "(s + 1)^4"),
    call(pl.place, "[1/(1 - d); 2]", 1),
    call(pl.place, "[1/(1 - d); 2]", "d"),
    call(pl.place, NEARLY_HIDDEN, [-2.0, -3.0, -4.0]),
    call(pl.rst, SERVO, "(s + 2)^2", "s + 5"),
    call(pl.rst, floats("1/(z - 1/2)"), "z - 1/4"),
    call(pl.rst, "s/(s + 1)^2", "(s + 2)^2", "s + 5"),
    call(pl.rst, "1/(s + 1)", "s + 2", reference="1/s^3"),
    call(pl.rst, floats(MODEL), [-2, -3], [-5]),
    call(pl.deadbeat, "1/(z - 1/2)", "step"),
    call(pl.deadbeat, pl.sample(floats(MODEL), 0.5), "step"),
    call(pl.deadbeat, "d (d + 2)/((1 - d/2)(1 - d))", cancel=True),
    call(pl.deadbeat, floats("(z + 2)/(z^2 - z)"), slower=2),
    call(pl.stabilizing_controllers, "(s + 2)/((s + 2)(s - 1))", 2),
    call(pl.stabilizing_controllers, floats(SERVO)),
    call(pl.stabilizing_controllers, "[1/s; 1/(s + 1)]"),
    call(pl.sample, "1/s^2", "1/2"),
    call(pl.sample, floats(SERVO), 0.1),
    call(pl.sample, "1/(s + 1)", 1, "tustin"),
    call(pl.sample, floats(G), 0.2),
    call(pl.sample, floats(MODEL), 0.1),
    call(pl.sample, MODEL, "1/3", "tustin"),
    call(pl.sample, "1/s^2", 1, "foh", delay="5/4"),
    call(pl.sample, floats(SERVO), 0.5, "impulse", delay=0.2),
    call(pl.sample, floats("(s + 3)/(s (s + 1)(s + 2))"), 0.5, "matched"),
    call(pl.sample, floats(SERVO), 0.5, "tustin", prewarp_frequency=2, delay=1),
    call(pl.sample, floats(MODEL), 0.5, "foh", delay=0.7),
    call(pl.sample, floats(MODEL), 0.5, "matched"),
    call(pl.sample, MODEL, "1/3", "gbt", "1/4", delay="2/3"),
    call(pade, 2, 2),
    call(pade, 0.3, 3, 2),
    call(pl.h2_norm, "(s + 3)/(s^2 + s + 2)"),
    call(pl.h2_norm, floats("3 + 4/z")),
    call(pl.h2_norm, "1/s"),
    call(pl.h2_norm, G),
    call(pl.h2_norm, floats(StateSpace("[0, 1; 0, -2]", "[0; 1]", "[1, 0]"))),
    call(pl.h2_norm, floats(StateSpace(MODEL.A, MODEL.B, "[1, 0; 0, 1]"))),
    call(pl.spectral_factor, "s^4 + 4"),
    call(pl.spectral_factor, floats("2z + 5 + 2/z")),
    call(pl.spectral_factor, "2d^2 + 5d + 2"),
    call(pl.spectral_factor, "-s^2", boundary=True),
    call(pl.spectral_factor, "s + 1"),
    call(pl.spectral_factor, "s^2 - 1"),
    call(pl.spectral_factor, "s^2 + 1"),
    call(pl.lq, "2/s^2"),
    call(pl.lq, floats(MODEL), 0.5),
    call(pl.lqg, "2/s^2"),
    call(pl.lqg, floats("1/(z - 2)"), 0.5, 2),
    call(pl.kharitonov, "s^3 + 4s^2 + 3s + 1", "s^3 + 5s^2 + 4s + 13"),
    call(pl.kharitonov, floats("s^2 + s + 1"), "s^2 + 2s + 3"),
    call(pl.polytope, "s^3 + k s^2 + k s + 2k - 3/2", {"k": (2, 3)}),
    call(pl.polytope, ["s^3 + s^2 + s + 9/10", "s^3 + 5s^2 + 5s + 24"]),
    call(pl.stable_intervals, "s^3 + 5s^2 + 4s + k"),
    call(pl.stable_intervals, "1/(z - 1/2)"),
]

SIGNALS = [
    call(partial_fractions, "(s^4 + 5)/((s + 1)^2 (s^2 + s + 1))"),
    call(partial_fractions, "(z + 2)(z - 3)/(z (z - 3)(z - 1/2)^2)"),
    call(partial_fractions, floats("(1 + d^3)/((1 - d/3)(1 - d + d^2/2))")),
    call(partial_fractions, "1/(s^2 + 4)", "complex"),
    call(partial_fractions, floats(MODEL)),
    call(partial_fractions, PLANT),
    call(expansion, "(z + 1)/(2z^2 - z)", 4),
    call(expansion, floats("(s^2 + 3)/(s + 2)"), 3),
    call(expansion, G, 3),
    call(pl.root_locus, "(s + 2)/(s^2 (s^2 + 2s + 3))"),
    call(pl.root_locus, floats("(z + 1/2)(z - 3)/((z - 3)(z - 1)(z - 1/4))"), [0, 1, 5]),
    call(pl.root_locus, "(s^2 - 2s + 2)/(s^2 + 3s + 2)", [-3, 1]),
]

CALLS = [*SIGNALS, *SCALAR, *STABILITY, *STRUCTURE, *MATRICES, *EQUATIONS, *SYSTEMS, *DESIGN]

EMPTY, FLAT, ZERO = PolyMatrix.zeros(0, 0), PolyMatrix.zeros(0, 2), PolyMatrix.zeros(2, 2)
COMPLEX = PolyMatrix("[s + i, 1; 2, s - i]")
PARAMETRIC = PolyMatrix("[s + k, 1; k, s]", parameters="k")
IN_Z = PolyMatrix("[z - 1/2, 1; 0, z]")
STIFF = StateSpace([[-1e-3, 1, 0], [0, -1, 1e3], [0, 0, -1e5]], [0, 0, 1e5], [1.0, 0, 0])

EDGES = [
    *(
        call(function, a, b)
        for function in (pl.gcd, pl.lcm, pl.extended_gcd, pl.bezout, pl.are_coprime)
        for a, b in ((0, 0), (A, 0), (0, floats(B)), (3, WITH_K), ("d^2 + 1", "d + i"))
    ),
    *(
        call(function, M)
        for function in (
            *(PolyMatrix.det, PolyMatrix.adjugate, PolyMatrix.rank, pl.hermite, pl.popov, pl.smith, pl.smith_mcmillan),
            *(pl.null_space, pl.is_prime, pl.is_unimodular, pl.zero_polynomial, pl.structure_at_infinity),
        )
        for M in (EMPTY, ZERO, ZERO.numeric(), SINGULAR, COMPLEX, floats(COMPLEX), PARAMETRIC, IN_Z)
    ),
    *(call(function, FLAT) for function in (pl.echelon, pl.smith, pl.null_space, pl.independent_columns)),
    *(
        call(function, a, b)
        for function in (pl.gcld, pl.lcrm, pl.solve_axb, pl.solve_rational, pl.are_equivalent)
        for a, b in ((ZERO, ZERO), (ZERO, OTHER), (COMPLEX, OTHER), (PARAMETRIC, ZERO), (floats(SINGULAR), ZERO))
    ),
    *(
        call(function, x)
        for function in (pl.transfer, pl.realize, pl.minimal_realization, pl.right_fraction, pl.decoupling)
        for x in (0, 2.5, "d/(1 - d/2)", PolyFraction(1, WITH_K), "1/(s + i)", STIFF)
    ),
    *(call(function, STIFF) for function in (pl.poles, pl.zeros, pl.is_stable, pl.h2_norm, pl.lq, pl.margins)),
    call(pl.realize, RightFraction(FLAT.T, EMPTY), "observer"),
    call(pl.sample, STIFF, 1e-3),
    call(pl.diophantine, floats(A), "(s + 1.00000001)(s + 3)", C, tol=1e-4),
    call(pl.spectral_factor, 4),
    call(pl.margins, "1/s^2"),
]
"""Here many a change of a state is harmless, as when it multiplies zero. These traces need only be accepted."""
