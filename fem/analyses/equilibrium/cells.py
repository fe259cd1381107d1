"""The cells' share of the equilibrium equations."""

import numpy as np

from fem.assembly.inelastic import PointValues, inelastic_response
from fem.assembly.large_deflection import turned_forces, turned_stiffness
from fem.assembly.matrix import BlockMatrix
from fem.assembly.stiffness import add_stiffness, assemble_stiffness
from fem.base.arrays import Floats
from fem.base.errors import InputError
from fem.base.operators import unknowns
from fem.elements.body import Body


class Cells:
    """The symmetric bulk of the tangent, which is kept as blocks, and the state of inelastic cells."""

    def __init__(self, body: Body, large_deflection: bool) -> None:
        self._body, self._large = body, large_deflection
        inelastic = body.inelastic_groups
        if any(large_deflection or not group.is_plain for group in inelastic):
            raise InputError(
                "A material that is not elastic takes neither large deflection nor incompatible modes. "
                "Leave large_deflection off, and use quadratic cells."
            )
        self.point_values = self._trial = {group: PointValues.unloaded(group) for group in inelastic}
        self._matrix = assemble_stiffness(body.mesh, body.groups)
        self._is_shared = not np.array_equal(self._matrix.kinds, np.arange(len(self._matrix.kinds)))
        self.unloaded_diagonal = self._matrix.diagonal()
        self._changing = body.groups if large_deflection else inelastic
        self._constant = None if self._changing else self._matrix  # of the cells that stay linear
        if self._changing and (linear := [group for group in body.groups if group not in self._changing]):
            self._constant = self._zeros()
            add_stiffness(self._constant, linear)
        self._displacement: Floats = np.zeros(body.mesh.points.shape)
        self._assembled_at: Floats = self._displacement

    def forces(self, displacement: Floats) -> Floats:
        """`tangent` and `commit` refer to the latest call of this."""
        constant, self._displacement = self._constant, displacement
        forces = (
            np.zeros(displacement.size) if constant is None else constant.times(displacement[None]).ravel()
        )
        self._trial = {group: PointValues.unloaded(group) for group in self.point_values}
        matrix = self._emptied() if self.point_values else None  # their tangents come with their forces
        for group in self._changing:
            for rows in group.batches():
                nodes = group.patch.nodes[rows]
                if matrix is None:
                    own = turned_forces(group, rows, displacement)
                else:
                    own, matrices = inelastic_response(
                        group, rows, displacement, self.point_values[group], self._trial[group]
                    )
                    matrix.add(nodes, matrices, np.arange(len(rows)))
                forces += np.bincount(
                    unknowns(nodes, displacement.shape[1]).ravel(), own.ravel(), len(forces)
                )
        return forces.reshape(displacement.shape)

    def tangent(self) -> BlockMatrix:
        """It is assembled only when it is needed, and lasts until the next is."""
        if self._large and not np.array_equal(self._assembled_at, self._displacement):
            matrix, self._assembled_at = self._emptied(), self._displacement
            for group in self._changing:
                for rows in group.batches():
                    matrix.add(
                        group.patch.nodes[rows],
                        turned_stiffness(group, rows, self._displacement),
                        np.arange(len(rows)),
                    )
        return self._matrix

    def _emptied(self) -> BlockMatrix:
        if self._is_shared:
            self._matrix, self._is_shared = self._zeros(), False
        self._matrix.blocks[:] = 0 if self._constant is None else self._constant.blocks
        return self._matrix

    def _zeros(self) -> BlockMatrix:
        starts, columns, _, blocks = self._matrix
        return BlockMatrix.unshared(starts, columns, np.zeros((len(columns), *blocks.shape[1:])))

    def commit(self) -> None:
        """Keep the state of the latest call of `forces`."""
        self.point_values = self._trial
