"""Sampling, and the approximation of a delay."""

from __future__ import annotations

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import RationalMatrix
from polylab.algebra.poly import Poly
from polylab.algebra.value import Value
from polylab.checks.registry import checks
from polylab.design import sampling
from polylab.design.identities.delay import is_pade
from polylab.design.identities.sampling import (
    is_delayed_model,
    is_held_model,
    is_matched_model,
    is_sampled_fraction,
    is_sampled_matrix,
    is_substituted_model,
)
from polylab.design.sampling.delay import read_pade
from polylab.design.sampling.dispatch import as_entries, stays_a_model
from polylab.design.sampling.models import entries_of, input_delays, undelayed_model
from polylab.design.sampling.request import HOLDS, Delay, Rule, read_request
from polylab.steps.log import SILENT
from polylab.systems.equations import StateSpace


def _is_sampled_model(model: StateSpace, rule: Rule, delays: list[Delay], result: Value) -> bool:
    if rule.method in HOLDS:
        return is_held_model(model, rule, delays, result)
    lags = [delay.whole for delay in delays]
    if any(lags):
        # The model without the delay is made again, and then is held against the input as any result would be.
        undelayed = undelayed_model(SILENT, model, rule)
        return is_delayed_model(undelayed, lags, result) and _is_sampled_model(model, rule, [], undelayed)
    if rule.method == "matched":
        return is_matched_model(entries_of(model), rule, result)
    return is_substituted_model(model, rule, result)


@checks(sampling.sample)
def sample(
    result: Value, system: object, period: object, method: str, alpha: object, prewarp_frequency: object, delay: object
) -> bool:
    given, rule, delays = read_request(system, period, method, alpha, prewarp_frequency, delay)
    if stays_a_model(given):
        return _is_sampled_model(given, rule, input_delays(given, rule, delays), result)
    G = as_entries(given)
    # The period lies in the entries, so an empty matrix has none.
    if 0 not in G.shape and getattr(result, "dt", None) != rule.dt:
        return False
    if isinstance(given, Poly | PolyFraction):
        return isinstance(result, PolyFraction) and is_sampled_fraction(G[0, 0], rule, delays[0][0], result)
    return isinstance(result, RationalMatrix) and is_sampled_matrix(G, rule, delays, result)


@checks(sampling.pade)
def pade(result: PolyFraction, delay: object, order: int, numerator_degree: int | None) -> bool:
    return isinstance(result, PolyFraction) and is_pade(*read_pade(delay, order, numerator_degree), result)
