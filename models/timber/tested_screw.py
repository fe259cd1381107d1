"""The one screw whose slip modulus was measured at several angles in a wall-floor joint."""

import numpy as np

from fem import InputError

# N/mm for one 10 x 320 screw, by its angle: the tests of Schrøder (2013), as Mørch (2014) quotes them.
MEASURED_KSER = {0.0: 747.0, 15.0: 4429.0, 30.0: 5276.0, 45.0: 13074.0}


def measured_slip_modulus(angle: float, name: str = "The screw angle") -> float:
    """Linear between the measured angles."""
    if isinstance(angle, str) or not min(MEASURED_KSER) <= angle <= max(MEASURED_KSER):
        raise InputError(
            f"{name} is {angle!r}, and the screws were tested from 0 to 45 degrees only. "
            "Give an angle in that range."
        )
    return float(np.interp(angle, list(MEASURED_KSER), list(MEASURED_KSER.values())))
