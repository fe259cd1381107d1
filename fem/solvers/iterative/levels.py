"""The cycle: a sweep, a correction from the next coarser level, and a sweep back.

Below quadratic cells lie their corners, with linear shape functions. Below linear cells lie aggregates of
nodes that move as rigid bodies, and those are solved exactly.
"""

from functools import cached_property

import numpy as np
from scipy import sparse

from fem.assembly.matrix import BlockMatrix, BlockRows
from fem.base import threads
from fem.base.arrays import Bools, Floats, Precision
from fem.solvers.direct.cholesky import SingularError
from fem.solvers.iterative import sweeps
from fem.solvers.iterative.coarsest import Coarsest
from fem.solvers.iterative.coupling import aggregates
from fem.solvers.iterative.galerkin import project
from fem.solvers.iterative.interpolation import (
    from_corners,
    from_rigid_groups,
    on_nodes,
    to_scipy,
    transposed,
)
from fem.solvers.iterative.layout import Layout
from fem.solvers.iterative.pairs import zero_pair
from fem.solvers.iterative.smoother import Smoother

_BETWEEN_CORNERS = 0.1  # the weight of a quadratic level's own compliance, which gives wavy displacements


class Level:
    """Of `scale` times the matrix. It works on pairs, whose nodes are in its own `order`."""

    def __init__(
        self, matrix: BlockMatrix, scale: float, free: Bools, layout: Layout, floating: bool
    ) -> None:
        self._matrix, self._free, self._floating = matrix, free, floating
        self._coarser, self._smoother = threads.beside(
            lambda: self._coarsen(matrix, scale, free, layout),
            lambda: Smoother(matrix, scale, free, layout.points, floating),
        )
        self.order = self._smoother.order
        self.work_in(np.float32)

    @property
    def coarsest(self) -> Coarsest:
        return self._coarser.coarsest if isinstance(self._coarser, Level) else self._coarser

    def work_in(self, precision: Precision) -> None:
        self._smoother.work_in(precision)
        self._coarser.work_in(precision)
        up = on_nodes(self._interpolation, self.order, self._coarser.order, self._coarse_count)
        self._up, self._down = (
            rows._replace(blocks=rows.blocks.astype(precision))
            for rows in (up, transposed(up, len(self._coarser.order)))
        )
        self._rough, self._product, self._jump = (zero_pair(len(self.order), precision) for _ in range(3))
        self._coarse_loads = zero_pair(len(self._coarser.order), precision)

    def solve(self, loads: Floats) -> Floats:
        """One cycle. The answer lasts until the next."""
        self._smoother.forward(loads, self._rough, self._product)
        _transfer(self._down, self._product, self._coarse_loads)
        _transfer(self._up, self._coarser.solve(self._coarse_loads), self._jump)
        self._smoother.backward(self._rough, self._product, self._jump)
        return self._rough

    def solve_and_multiply(self, loads: Floats) -> tuple[Floats, Floats]:
        """Also the matrix times that answer."""
        self.solve(loads)
        self._smoother.multiply_after(loads, self._jump, self._product)
        return self._rough, self._product

    def on_coarsest(self, rows: sparse.csr_array) -> sparse.csr_array:
        """Rows that measure something from this level's unknowns, as they measure it from the coarsest."""
        rows = rows @ self._from_coarser
        return self._coarser.on_coarsest(rows) if isinstance(self._coarser, Level) else rows

    def yielding(self, rows: sparse.csr_array) -> sparse.csr_array:
        """From rows of forces to rows of displacements: a short, smooth guess at how the cells give way."""
        own = rows @ sparse.diags_array(self.compliance)
        if not isinstance(self._coarser, Level):
            return own.tocsr()
        corners = self._coarser.yielding(rows @ self._from_coarser)
        return (_BETWEEN_CORNERS * own + corners @ self._to_coarser).tocsr()

    @cached_property
    def compliance(self) -> Floats:
        """Of each unknown, if all others were held."""
        diagonal = self._matrix.diagonal()
        return np.divide(1, diagonal, np.zeros(diagonal.shape), where=self._free & (diagonal > 0)).ravel()

    @cached_property
    def _from_coarser(self) -> sparse.csr_array:
        return to_scipy(self._interpolation, self._coarse_count)

    @cached_property
    def _to_coarser(self) -> sparse.csr_array:
        return self._from_coarser.T.tocsr()

    def named(self, error: SingularError) -> SingularError:
        """The coarsest level's error, at the unknown of this level that it moves most."""
        return self._moved_most(self._coarser.named(error) if isinstance(self._coarser, Level) else error)

    def _coarsen(self, matrix: BlockMatrix, scale: float, free: Bools, layout: Layout) -> "Level | Coarsest":
        if not layout.is_quadratic:
            leaders = aggregates(matrix, free, layout.families)
            self._interpolation, free = from_rigid_groups(leaders, free, layout.points)
            self._coarse_count = len(free)
            return Coarsest(project(matrix, self._interpolation, len(free)), scale, free)
        self._interpolation, corners = from_corners(layout.parents, free)
        self._coarse_count = len(corners)
        matrix = project(matrix, self._interpolation, len(corners))
        if not free[corners].any():
            return Coarsest(matrix, scale, free[corners])
        try:
            return Level(matrix, scale, free[corners], layout.of_corners(corners), self._floating)
        except SingularError as error:
            raise self._moved_most(error) from None

    def _moved_most(self, error: SingularError) -> SingularError:
        rows = self._interpolation
        entries = np.flatnonzero(rows.columns == error.node)
        entry, axis = divmod(int(np.abs(rows.blocks[rows.kinds[entries], :, error.axis]).argmax()), 3)
        return SingularError(int(rows.rows()[entries[entry]]), axis)


def _transfer(rows: BlockRows, source: Floats, target: Floats) -> None:
    threads.over_range(len(target), sweeps.multiply, rows, source, target, grain=8192)
