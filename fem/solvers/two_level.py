"""The fast path for large solids: conjugate gradients with a sweep, a coarse solve and a sweep back."""

import numpy as np

from fem import threads
from fem.arrays import Bools, Floats, Ints
from fem.assembly.matrix import BlockMatrix
from fem.memory import require_memory
from fem.solvers.clusters import find_clusters
from fem.solvers.coarse import CoarseLevel
from fem.solvers.conjugate_gradients import StalledError, conjugate_gradients
from fem.solvers.smoother import Smoother

_ITERATION_LIMIT = 500


class TwoLevelSolver:
    name = "iterative"

    def __init__(
        self, matrix: BlockMatrix, free: Bools, points: Floats, parents: Ints, tolerance: float
    ) -> None:
        require_memory(2.0 * matrix.blocks.nbytes, "The iterative solver", "Use a coarser mesh.")
        self.iterations = 0
        self._matrix, self._tolerance = matrix, tolerance
        clusters = find_clusters(matrix, free, points)
        self._order, self._free = clusters.order, free[clusters.order]
        self._coarse = CoarseLevel(matrix, free, parents, clusters.order)
        self._smoother = Smoother(matrix, free, clusters)

    def solve(self, loads: Floats) -> Floats:
        with threads.serial_blas():
            ordered = self._ordered(loads)
            answers, self.iterations = conjugate_gradients(
                self._cycle, ordered, self._tolerance, _ITERATION_LIMIT
            )
            solutions = self._unordered(answers)
            # The iteration's residual is a running sum. Trust only one formed afresh from the matrix.
            residuals = self._ordered(loads - self._matrix.times(solutions))
            for error, residual, answer, load in zip(
                self._cycle(residuals)[0], residuals, answers, ordered, strict=True
            ):
                if not np.vdot(error, residual) <= self._tolerance**2 * np.vdot(answer, load):
                    raise StalledError("round-off keeps the residual above the tolerance")
        return solutions

    def precondition(self, loads: Floats) -> Floats:
        """One cycle: a rough solution at the cost of one iteration."""
        return self._unordered(self._cycle(self._ordered(loads))[0])

    def cycle(self, loads: Floats) -> tuple[Floats, Floats]:
        rough, product = self._cycle(self._ordered(loads))
        return self._unordered(rough), self._unordered(product)

    def _cycle(self, loads: Floats) -> tuple[Floats, Floats]:
        x, residual = self._smoother.forward(loads)
        self._coarse.correct(x, residual)
        return self._smoother.backward(loads, x)

    def _ordered(self, vectors: Floats) -> Floats:
        ordered = np.zeros((len(vectors), len(self._order), 4))
        ordered[..., :3] = np.take(vectors, self._order, axis=1) * self._free
        return ordered

    def _unordered(self, vectors: Floats) -> Floats:
        unordered = np.zeros((len(vectors), self._matrix.node_count, 3))
        unordered[:, self._order] = vectors[..., :3]
        return unordered
