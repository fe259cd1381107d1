"""How boldly one Newton iteration linearises a contact. None of it changes the converged state."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fem.base.arrays import Bools, Floats
from fem.joints.contact.mortar import Mortar
from fem.joints.contact.partners import Partners
from fem.joints.contact.surface import Surface

_NEAR = 0.1  # faces; after a shorter move than this, the full derivatives are used
_CLOSE = 0.3  # faces; the gap within which an open point is about to close
_SOFTEST, _HARD = 300.0, 1e-2  # times the compliance of the cells behind the surface
_STEADYING = 10.0  # times contact force over model size; a strut's own would be pi squared


@dataclass(frozen=True)
class Pace:
    """Where partners change, a step starts with a soft surface, so that a poor pairing gives moderate forces.

    It hardens as the moves shorten, and the tractions carry over (Uzawa's method).
    """

    softness: float
    is_first: bool = True
    is_near: bool = False

    @classmethod
    def starting(cls, partners: Partners) -> "Pace":
        return cls(_SOFTEST * partners.sliding)

    def after(self, moved: float) -> "Pace":
        """`moved` is the longest move of a closed point against its partners, in faces."""
        softness = self.softness / (10 if moved <= 5 * _NEAR else 3)
        return Pace(softness * (softness > _HARD), is_first=False, is_near=moved <= _NEAR)


def slopes(
    surface: Surface,
    partners: Partners,
    mortar: Mortar,
    tractions: Floats,
    closed: Bools,
    pace: Pace,
    size: float,
) -> tuple[sparse.csr_array, sparse.csr_array]:
    """The derivatives of the measures and of the forces.

    How normals turn and overlaps shift is known only for a move that is short beside the faces.
    Until the moves are that short it misleads, and is left out. But a point about to close needs
    it, or it would seem to run into a wall that it only slides along.
    """
    if partners.is_linear:
        return mortar.means, sparse.csr_array((mortar.means.shape[1],) * 2)
    dimension, depths = tractions.shape[1], mortar.measures[:, 0] / surface.sizes
    full = (mortar.cover > 0.5) & (np.abs(depths) < _CLOSE) & ((depths < 0) | pace.is_near)
    full |= pace.is_near & closed
    of_measures, of_forces = mortar.derivatives(tractions * pace.is_near, full)

    def by_point(values: Floats) -> sparse.dia_array:
        return sparse.diags_array(np.repeat(values, dimension))

    if partners.sliding and partners.large_deflection and not pace.is_near:
        # Weak springs stand in for the stiffness of the turning forces. With neither, a part in
        # compression seems free to buckle away from the part that holds it.
        per_area = _STEADYING * (surface.areas @ np.abs(tractions[:, 0])) / (size * surface.areas.sum())
        of_forces = mortar.operator.T @ by_point(per_area / surface.areas) @ mortar.operator
    return by_point(1.0 * full) @ of_measures + by_point(1.0 * ~full) @ mortar.means, of_forces
