"""Sparse Cholesky: multifrontal, in METIS's order, on SciPy's LAPACK. See docs/architecture.md for why."""

from typing import Any

import numpy as np

from fem import threads
from fem.arrays import Bools, Floats, Ints
from fem.assembly.matrix import BlockMatrix
from fem.memory import require_memory
from fem.solvers import fronts, lapack
from fem.solvers.schedule import schedule
from fem.solvers.symbolic import find_supernodes

_PIVOT_ROUNDINGS = 100  # a pivot this few roundings above zero, on a unit diagonal, is zero


class SingularError(ArithmeticError):
    """The matrix has no stiffness left at this unknown."""

    def __init__(self, node: int, axis: int) -> None:
        super().__init__(node, axis)
        self.node, self.axis = node, axis


class Elimination:
    """All of a factorisation that follows from the pattern, and so serves any values."""

    def __init__(self, matrix: BlockMatrix, free: Bools) -> None:
        self.free = free
        supernodes = find_supernodes(matrix.pattern(), np.flatnonzero(free.any(axis=1)))
        self.order = supernodes.order
        self.schedule = plan = schedule(supernodes, threads.thread_count())
        block = matrix.block_size**2
        panel_starts = (
            block * np.r_[0, np.cumsum(supernodes.widths * (supernodes.widths + supernodes.heights))]
        )
        self.factor_size, self.workspace_size = int(panel_starts[-1]), block * plan.workspace
        self.tree = (
            supernodes.starts, supernodes.row_starts, supernodes.rows,
            panel_starts, block * plan.update_starts, plan.child_starts, plan.children,
        )  # fmt: skip


class Cholesky:
    """The factor of `matrix` on the free unknowns. Scaling to a unit diagonal makes it blind to units."""

    def __init__(
        self, matrix: BlockMatrix, elimination: Elimination, precision: type[np.floating[Any]] = np.float64
    ) -> None:
        self._elimination = elimination
        diagonal = matrix.diagonal()
        if len(slack := np.argwhere(elimination.free & ~(diagonal > 0))):
            raise SingularError(*slack[0])
        scale = elimination.free / np.sqrt(np.where(elimination.free, diagonal, 1))
        self._scale = scale[elimination.order]
        entries = elimination.factor_size + elimination.workspace_size
        require_memory(
            entries * np.dtype(precision).itemsize + matrix.blocks.nbytes,
            "Factoring the stiffness matrix",
            "Use a coarser mesh; for a large solid, use quadratic elements and the iterative solver.",
        )
        self._factor = np.zeros(elimination.factor_size, dtype=precision)
        self._factorise(matrix.reordered(elimination.order, scale), precision)

    def solve(self, loads: Floats) -> Floats:
        """For each of `loads` (case, node, axis). Unknowns that are not free come out as 0."""
        order, plan = self._elimination.order, self._elimination.schedule
        scaled = (np.take(loads, order, axis=1) * self._scale).reshape(len(loads), -1)
        sizes = np.abs(scaled).max(axis=1, keepdims=True)  # keeps single precision within its range
        x = (scaled / np.where(sizes > 0, sizes, 1)).astype(self._factor.dtype)
        arrays = (self._elimination.tree, loads.shape[2], self._factor, x)
        owed = np.zeros((len(plan.lanes), *x.shape), dtype=x.dtype)
        threads.each(lambda i: fronts.solve_forward(plan.lanes[i], *arrays, owed[i]), range(len(owed)))
        fronts.solve_forward(plan.top, *arrays, owed.sum(axis=0))
        fronts.solve_backward(plan.top, *arrays)
        threads.each(lambda lane: fronts.solve_backward(lane, *arrays), plan.lanes)
        solution = np.zeros(loads.shape)
        solution[:, order] = (x * sizes).reshape(len(loads), *self._scale.shape) * self._scale
        return solution

    def _factorise(self, matrix: BlockMatrix, precision: type[np.floating[Any]]) -> None:
        elimination = self._elimination
        workspace = np.zeros(elimination.workspace_size, dtype=precision)
        routines = [lapack.routine(name, precision) for name in ("potrf", "trsm", "syrk")]
        least_pivot = _PIVOT_ROUNDINGS * float(np.finfo(precision).eps)

        def run(lane: Ints) -> int:
            return fronts.factor_fronts(
                lane, elimination.tree, matrix.starts, matrix.columns, matrix.blocks, self._factor, workspace,
                routines[0], routines[1], routines[2],
                fronts.LETTERS, np.zeros(4, np.int32), np.array([1, -1, 0], precision), least_pivot,
            )  # fmt: skip

        with threads.serial_blas():
            failed = max(threads.each(run, elimination.schedule.lanes))
        if failed < 0:
            failed = run(elimination.schedule.top)
        if failed >= 0:
            place, axis = divmod(failed, matrix.block_size)
            raise SingularError(int(elimination.order[place]), axis)
