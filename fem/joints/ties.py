"""Gluing surfaces whose meshes do not match."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fem.base.arrays import Bools
from fem.base.operators import summing
from fem.elements.body import Body
from fem.joints.joint import Joint
from fem.joints.projection import Projection


@dataclass(frozen=True)
class Tie(Joint):
    """`surface` follows the faces `to`, wherever the two meet. Give the finer mesh as `surface`.

    Faces are tied by a mortar projection, which passes uniform stress exactly.
    A region of nodes is tied node by node. A gap acts as a rigid link, so moments balance across it.
    """

    surface: str
    to: str
    name = None

    def equations(self, model: Body) -> list[sparse.csr_array]:
        return [Projection(model.mesh, self.surface, self.to).rows]


def across_gaps(equations: sparse.csr_array, dimension: int) -> Bools:
    """Which of a tie's equations have the faces' turn in them, and with it more than one axis."""
    by_axis = summing(np.arange(equations.shape[1]) % dimension, dimension).T
    return np.asarray(((abs(equations) @ by_axis) > 0).sum(axis=1) > 1)
