"""Conjugate gradients with one multilevel cycle as the preconditioner.

The iteration runs in single precision, on a matrix and loads scaled to about 1. The solution and its true
residual are in double precision. A model too slender for that is solved in double precision throughout.
"""

import threading
from collections.abc import Callable

import numpy as np
from scipy import sparse

from fem.assembly.matrix import BlockMatrix, BlockRows
from fem.base import threads
from fem.base.arrays import Bools, Floats
from fem.solvers.direct.cholesky import SingularError
from fem.solvers.iterative.conjugate_gradients import RoundOffError, conjugate_gradients
from fem.solvers.iterative.layout import Layout
from fem.solvers.iterative.levels import Level
from fem.solvers.iterative.pairs import add_unpacked, pack, zero_pair
from fem.solvers.iterative.splitting import BothTriangles
from fem.solvers.iterative.sweeps import multiply_onto

_ITERATION_LIMIT = 500


class MultilevelSolver:
    """Vectors are (case, node, axis). It needs `factor_coarsest` before it solves.

    With `floating`, parts may be free to move until the coarsest level is given their joints.
    """

    name = "iterative"

    def __init__(self, matrix: BlockMatrix, free: Bools, layout: Layout, *, floating: bool = False) -> None:
        self.iterations = 0
        self._matrix, self._free = matrix, free
        self._scale = 1 / float(np.median(matrix.diagonal()[free]))
        self.level = Level(matrix, self._scale, free, layout, floating)
        self._order = self.level.order
        self._residual = zero_pair(len(self._order), np.float32)
        self._change: BothTriangles | None = None
        self._lock = threading.Lock()  # for the pairs that every cycle works in

    def factor_coarsest(self, joints: sparse.sparray | None = None) -> None:
        """`joints` is further stiffness on that level alone."""
        try:
            self.level.coarsest.factor(joints)
        except SingularError as error:
            raise self.level.named(error) from None

    def solve(self, loads: Floats, tolerance: float) -> Floats:
        return self.solve_nearby(None, loads, tolerance, _ITERATION_LIMIT)

    def solve_nearby(self, change: BlockMatrix | None, loads: Floats, tolerance: float, limit: int) -> Floats:
        """For this matrix plus a `change`, with this preconditioner."""
        with self._lock:
            self.iterations = 0
            try:
                return _by_pairs(loads, lambda *pair: self._iterate(change, tolerance, limit, *pair))
            except RoundOffError:
                if self._residual.dtype == np.float64:
                    raise
            self.work_in_double_precision()
        return self.solve_nearby(change, loads, tolerance, limit)

    def precondition(self, loads: Floats) -> Floats:
        """One cycle: a rough solution at the cost of one iteration."""

        def cycled(own: Floats, sizes: Floats, solutions: Floats) -> None:
            pack(own, 1 / sizes, self._order, self._free, self._residual)
            add_unpacked(self.level.solve(self._residual), sizes * self._scale, self._order, solutions)

        with self._lock:
            return _by_pairs(loads, cycled)

    def work_in_double_precision(self) -> None:
        self.level.work_in(np.float64)
        self._residual = zero_pair(len(self._order), np.float64)

    def _on_pairs(self, change: BlockMatrix) -> BlockRows:
        if self._change is None or not self._change.fits(change):
            self._change = BothTriangles(change, self._order)
        return self._change.rows(change, self._scale, self._residual.dtype.type)

    def _iterate(
        self,
        change: BlockMatrix | None,
        tolerance: float,
        limit: int,
        loads: Floats,
        sizes: Floats,
        solutions: Floats,
    ) -> None:
        more = None if change is None else self._on_pairs(change)

        def cycle(residual: Floats) -> tuple[Floats, Floats]:
            rough, product = self.level.solve_and_multiply(residual)
            if more is not None:
                threads.over_range(len(rough), multiply_onto, more, rough, product, product, grain=4096)
            return rough, product

        def settle(step: Floats) -> None:
            add_unpacked(step, sizes * self._scale, self._order, solutions)
            surplus = self._matrix.times(solutions)
            surplus -= loads if change is None else loads - change.times(solutions)
            pack(surplus, -1 / sizes, self._order, self._free, self._residual)

        pack(loads, 1 / sizes, self._order, self._free, self._residual)
        step, iterations = conjugate_gradients(cycle, settle, self._residual, tolerance, limit)
        add_unpacked(step, sizes * self._scale, self._order, solutions)
        self.iterations = max(self.iterations, iterations)


def _by_pairs(loads: Floats, solve: Callable[[Floats, Floats, Floats], None]) -> Floats:
    """`solve` takes up to two loads and their sizes, and fills in their solutions."""
    solutions = np.zeros(loads.shape)
    for pair in (slice(first, first + 2) for first in range(0, len(loads), 2)):
        sizes = np.maximum(loads[pair].max(axis=(1, 2)), -loads[pair].min(axis=(1, 2)))
        if sizes.any():
            solve(loads[pair], np.where(sizes > 0, sizes, 1), solutions[pair])
    return solutions
