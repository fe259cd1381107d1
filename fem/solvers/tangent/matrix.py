"""A tangent stiffness, kept in its parts: the cells, and what each joint adds."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from fem.assembly.matrix import BlockMatrix
from fem.base.arrays import Floats
from fem.base.operators import block_diagonal
from fem.elements.spring_set import Relative


@dataclass(frozen=True, eq=False)
class Coupling:
    """The stiffness pushes^T slopes measures, of points that each have one row or a few.

    Both sets of rows take displacements to a movement of the point. They differ where a contact turns.
    """

    pushes: sparse.csr_array
    slopes: Floats  # (point, row, row)
    measures: sparse.csr_array
    holding: Floats  # the slopes without friction's drag, softening or anything else that could give way
    lasting: Floats | None = None  # slopes that a preconditioner may count on, whatever the state
    relative: Relative | None = None  # if the rows are those of a surface's nodes, and not of the points

    @classmethod
    def of_springs(cls, rows: sparse.csr_array, stiffness: Floats) -> "Coupling":
        return cls(rows, stiffness[:, None, None], rows, stiffness[:, None, None])

    @cached_property
    def matrix(self) -> sparse.csr_array:
        return (self.pushes.T @ (self._inner @ self.measures)).tocsr()

    def between_rows(self, slopes: Floats) -> sparse.csr_array:
        matrix = block_diagonal(slopes)
        if self.relative is None:
            return matrix
        return (self.relative.spread.T @ (matrix @ self.relative.spread)).tocsr()

    def times(self, vector: Floats) -> Floats:
        return np.asarray(self._inner @ (self.measures @ vector) @ self.pushes)

    @cached_property
    def _inner(self) -> sparse.csr_array:
        return self.between_rows(self.slopes)


@dataclass(frozen=True, eq=False)
class TangentMatrix:
    """The sum of its parts. The `rest` is small beside the others, as the effects of turning are."""

    cells: BlockMatrix
    couplings: Sequence[Coupling]
    rest: Sequence[sparse.csr_array] = ()
    neighbours: Sequence[sparse.sparray] = ()  # nodes that later tangents may join

    def beyond_cells(self) -> sparse.csr_array:
        """Summed in one pass, since a model with many screws has hundreds of small parts."""
        shape = (self.cells.node_count * self.cells.block_size,) * 2
        parts = [sparse.coo_array(shape), *(each.tocoo() for each in self._parts())]
        values, rows, columns = (
            np.concatenate(each) for each in zip(*((p.data, *p.coords) for p in parts), strict=True)
        )
        return sparse.csr_array((values, (rows, columns)), shape=shape)

    def times(self, vector: Floats) -> Floats:
        """(node, axis)"""
        product = self.cells.times(vector[None]).ravel()
        for coupling in self.couplings:
            product += coupling.times(vector.ravel())
        for matrix in self.rest:
            product += matrix @ vector.ravel()
        return product.reshape(vector.shape)

    def _parts(self) -> list[sparse.csr_array]:
        return [*(coupling.matrix for coupling in self.couplings), *self.rest]
