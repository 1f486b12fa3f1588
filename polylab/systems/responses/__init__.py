"""Responses in continuous time (`s`) and in discrete time (`z`, `d`), for any number of inputs and outputs."""

from polylab.systems.responses.functions import Response, impulse_response, response, step_response
from polylab.systems.responses.info import StepInfo, step_info
from polylab.systems.responses.times import forward, is_discrete, settling_time, time_to_settle

__all__ = [
    "Response",
    "StepInfo",
    "forward",
    "impulse_response",
    "is_discrete",
    "response",
    "settling_time",
    "step_info",
    "step_response",
    "time_to_settle",
]
