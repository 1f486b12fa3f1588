"""Plants for the tests of design."""

import numpy as np
from hypothesis import strategies as st

import polylab as pl
from tests.strategies import integers

TANKS = "[2.6/(1 + 62s), 1.5/((1 + 23s)(1 + 62s)); 1.4/((1 + 30s)(1 + 90s)), 2.8/(1 + 90s)]"
CROSSED_TANKS = "[1.5/(1 + 63s), 2.5/((1 + 39s)(1 + 63s)); 2.5/((1 + 56s)(1 + 91s)), 1.6/(1 + 91s)]"
"""K. H. Johansson, The quadruple-tank process, IEEE Transactions on Control Systems Technology 8(3), 2000."""


@st.composite
def plants(draw, variable="s", strictly=True):
    """Coprime and proper, of order 1 to 3."""
    order = draw(st.integers(1, 3))
    a = draw(st.lists(integers, min_size=order, max_size=order))
    b = draw(st.lists(integers, min_size=1, max_size=order + (not strictly)).filter(any))
    plant = pl.Poly.from_coefficients(b, variable=variable) / pl.Poly.from_coefficients([*a, 1], variable=variable)
    return plant.coprime() if plant.coprime().denominator.degree else 1 / pl.Poly(variable)


def random_model(seed, order, outputs=1, inputs=1, variable="s"):
    rng = np.random.default_rng(seed)
    A, B, C = (rng.standard_normal(shape) for shape in ((order, order), (order, inputs), (outputs, order)))
    return pl.StateSpace(A / np.sqrt(order), B, C, variable=variable)


def arrays(model):
    return [np.asarray(M.numeric()) for M in (model.A, model.B, model.C)]
