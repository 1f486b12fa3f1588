"""To and from python-control, scipy.signal and sympy.physics.control. Each is imported only when it is asked for."""

from polylab.algebra.period import with_sampling_time
from polylab.systems.ecosystem.matlab import tf, zpk
from polylab.systems.ecosystem.python_control import from_control, to_control
from polylab.systems.ecosystem.scipy_signal import from_scipy, to_scipy
from polylab.systems.ecosystem.sympy_control import from_sympy_control, to_sympy_control

__all__ = [
    "from_control",
    "from_scipy",
    "from_sympy_control",
    "tf",
    "to_control",
    "to_scipy",
    "to_sympy_control",
    "with_sampling_time",
    "zpk",
]
