"""Sparse Cholesky: multifrontal, on SciPy's LAPACK. See docs/architecture.md for why."""

import numpy as np
from scipy import sparse

from fem.assembly.matrix import BlockMatrix
from fem.base import threads
from fem.base.arrays import Bools, Floats, Ints, Precision
from fem.base.jit import kernel
from fem.base.memory import require_memory
from fem.solvers.direct import fronts, lapack, substitution
from fem.solvers.direct.schedule import schedule
from fem.solvers.direct.symbolic import find_supernodes

_PIVOT_ROUNDINGS = 100  # a pivot this few roundings above zero, on a unit diagonal, is zero


class SingularError(ArithmeticError):
    """The matrix has no stiffness left at this unknown."""

    def __init__(self, node: int, axis: int) -> None:
        super().__init__(node, axis)
        self.node, self.axis = node, axis


class Elimination:
    """All of a factorisation that follows from the pattern, and so serves any values."""

    def __init__(self, pattern: sparse.csr_array, free: Bools) -> None:
        self.free = free
        supernodes = find_supernodes(pattern, np.flatnonzero(free.any(axis=1)))
        self.order = supernodes.order
        self.schedule = plan = schedule(supernodes, threads.thread_count())
        block = free.shape[1] ** 2
        panel_starts = (
            block * np.r_[0, np.cumsum(supernodes.widths * (supernodes.widths + supernodes.heights))]
        )
        self.factor_size, self.workspace_size = int(panel_starts[-1]), block * plan.workspace
        self.longest_front = free.shape[1] * int((supernodes.widths + supernodes.heights).max())
        self.tree = (
            supernodes.starts, supernodes.row_starts, supernodes.rows,
            panel_starts, block * plan.update_starts, plan.child_starts, plan.children,
        )  # fmt: skip


class Cholesky:
    """The factor of `matrix` on the free unknowns. Scaling to a unit diagonal makes it blind to units."""

    def __init__(
        self, matrix: BlockMatrix, elimination: Elimination, precision: Precision = np.float64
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
            "Use a coarser mesh; for a large solid, use the iterative solver.",
        )
        self._factor = np.zeros(elimination.factor_size + substitution.LANES, dtype=precision)
        self._factorise(matrix.reordered(elimination.order, scale), precision)

    def solve(self, loads: Floats) -> Floats:
        """For each of `loads` (case, node, axis). Unknowns that are not free come out as 0."""
        return substitute(self._elimination, self._factor, self._factor, self._scale, loads)

    def _factorise(self, matrix: BlockMatrix, precision: Precision) -> None:
        elimination = self._elimination
        workspace = np.zeros(elimination.workspace_size, dtype=precision)
        routines = [lapack.routine(name, precision is np.float32) for name in ("potrf", "trsm", "syrk")]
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


def substitute(
    elimination: Elimination, lower: Floats, upper: Floats, scale: Floats, loads: Floats
) -> Floats:
    """Solve with the panels of L and of U transposed, which factor the matrix scaled by `scale`."""
    order, plan = elimination.order, elimination.schedule
    x = np.empty((len(loads), scale.size), dtype=lower.dtype)
    loads, cases = np.ascontiguousarray(loads), range(len(loads))
    sizes = threads.each(lambda case: _enter(loads[case], order, scale, x[case]), cases)
    arrays = (elimination.tree, loads.shape[2])
    lanes = range(len(plan.lanes))
    work = np.zeros((len(lanes), len(x), elimination.longest_front + substitution.LANES), dtype=x.dtype)
    owed = np.zeros((len(lanes), *x.shape), dtype=x.dtype)
    threads.each(lambda i: substitution.forward(plan.lanes[i], *arrays, lower, x, work[i], owed[i]), lanes)
    substitution.forward(plan.top, *arrays, lower, x, work[0], owed.sum(axis=0))
    substitution.backward(plan.top, *arrays, upper, x, work[0])
    threads.each(lambda i: substitution.backward(plan.lanes[i], *arrays, upper, x, work[i]), lanes)
    solution = np.zeros(loads.shape)
    threads.each(lambda case: _leave(x[case], order, scale, sizes[case], solution[case]), cases)
    return solution


@kernel
def _enter(load: Floats, order: Ints, scale: Floats, x: Floats) -> float:
    """Order and scale a load, and divide it by its size, which keeps single precision within its range."""
    size, largest = scale.shape[1], 1e-300
    for place in range(len(order)):
        for i in range(size):
            largest = max(largest, abs(load[order[place], i] * scale[place, i]))
    for place in range(len(order)):
        for i in range(size):
            x[size * place + i] = load[order[place], i] * scale[place, i] / largest
    return largest


@kernel
def _leave(x: Floats, order: Ints, scale: Floats, largest: float, solution: Floats) -> None:
    size = scale.shape[1]
    for place in range(len(order)):
        for i in range(size):
            solution[order[place], i] = x[size * place + i] * scale[place, i] * largest
