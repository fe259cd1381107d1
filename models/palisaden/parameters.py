"""What can be varied in Palisaden."""

from dataclasses import dataclass

import numpy as np

from fem import InputError, checks
from models.runnable import check_choices, parameter

# N/mm for one 10 x 320 screw, by its angle: the tests of Schrøder (2013), as Mørch (2014) quotes them.
MEASURED_KSER = {0.0: 747.0, 15.0: 4429.0, 30.0: 5276.0, 45.0: 13074.0}
WINDS = ("long", "gable")


@dataclass(frozen=True, kw_only=True)
class Parameters:
    screw_angle: float = parameter(30.0, "both screw angles, 0 to 45 degrees")
    alpha: float | None = parameter(
        None, "the screws' tilt out of the wall's plane, in place of --screw-angle"
    )
    beta: float | None = parameter(None, "the screws' tilt along the wall, in place of --screw-angle")
    variant: int = parameter(
        3,
        "1: all storeys as the ground storey; 2: real wall thicknesses; 3: also screw joints",
        choices=(1, 2, 3),
    )
    element: str = parameter("hex20", "the element", choices=("hex8", "hex20"))
    mesh_size: float = parameter(800.0, "the longest element edge, mm")
    wind: str = parameter("both", "the wall that the wind meets", choices=(*WINDS, "both"))

    def __post_init__(self) -> None:
        check_choices(self)
        checks.positive(**{"The mesh size": self.mesh_size})
        for name, angle in zip(
            ("The screw angle", "alpha", "beta"), (self.screw_angle, *self.angles), strict=True
        ):
            if isinstance(angle, str) or not min(MEASURED_KSER) <= angle <= max(MEASURED_KSER):
                raise InputError(
                    f"{name} is {angle!r}, and the screws were tested from 0 to 45 degrees only. "
                    "Give an angle in that range."
                )

    @property
    def angles(self) -> tuple[float, float]:
        """Alpha and beta."""
        return (
            self.screw_angle if self.alpha is None else self.alpha,
            self.screw_angle if self.beta is None else self.beta,
        )

    @property
    def slip_moduli(self) -> tuple[float, float] | None:
        """One screw's Kser along and across the wall, linear between the measured angles. None if rigid."""
        across, along = np.interp(self.angles, list(MEASURED_KSER), list(MEASURED_KSER.values())).tolist()
        return (along, across) if self.variant == 3 else None

    @property
    def interpolated(self) -> bool:
        return self.variant == 3 and any(angle not in MEASURED_KSER for angle in self.angles)

    @property
    def winds(self) -> tuple[str, ...]:
        return WINDS if self.wind == "both" else (self.wind,)
