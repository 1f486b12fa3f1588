"""Live widgets. Each takes your own polynomial or system.

`sliders` maps a parameter to `(low, high)`, `(low, high, start)` or `(low, high, start, step)`, and lets text use
that name. Floats are taken as the simple rationals that were meant, so every verdict is exact.

`machine` names a drawing that the response moves: "door", "dish", "bicycle", "mass", "car", "motor" or "oven" for one
output; "carts", "two tanks" or "four tanks" for two; "ball" or "box" for a hidden mode.

>>> coefficients("s^2 + c s + 4", {"c": (0, 10, 0)}).verdict
'not stable: 2 roots on the imaginary axis'
"""

import polylab._functions  # noqa: F401  (makes a trace show as a player)
from polylab.widgets.demos import demo
from polylab.widgets.design import (
    lq_weight,
    lqg_weights,
    multivariable_loop,
    pole_placement,
    sampling_period,
    value_set,
    youla,
)
from polylab.widgets.exercises import my_work, sign_in
from polylab.widgets.matrix import (
    block_sylvester,
    degree_map,
    matrix_editor,
    matrix_fraction,
    rank_map,
    singular_values,
    two_runs,
)
from polylab.widgets.scalar import (
    coefficients,
    euclid,
    feedback_loop,
    hidden_mode,
    magnitude,
    minimal_solution,
    properness,
    regions,
    residues,
    roots,
    solution_family,
    stable_set,
    sylvester,
    synthesis,
    three_views,
)
from polylab.widgets.steps import player, state_picker, workbench
from polylab.widgets.systems import (
    blocking,
    mobius,
    model_matching,
    modes,
    motion,
    realization,
    state_space,
    zero_map,
    zero_picker,
)

__all__ = [
    "block_sylvester",
    "blocking",
    "coefficients",
    "degree_map",
    "demo",
    "euclid",
    "feedback_loop",
    "hidden_mode",
    "lq_weight",
    "lqg_weights",
    "magnitude",
    "matrix_editor",
    "matrix_fraction",
    "minimal_solution",
    "mobius",
    "model_matching",
    "modes",
    "motion",
    "multivariable_loop",
    "my_work",
    "player",
    "pole_placement",
    "properness",
    "rank_map",
    "realization",
    "regions",
    "residues",
    "roots",
    "sampling_period",
    "sign_in",
    "singular_values",
    "solution_family",
    "stable_set",
    "state_picker",
    "state_space",
    "sylvester",
    "synthesis",
    "three_views",
    "two_runs",
    "value_set",
    "workbench",
    "youla",
    "zero_map",
    "zero_picker",
]
