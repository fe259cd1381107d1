"""Block Gauss-Seidel sweeps for solid models.

The matrix is split as L + D + U: D joins the nodes of one cluster, and L is U transposed.
Only U and the inverse of D are read. Vectors are (case, node, axis) in the clusters' order.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from fem import threads
from fem.arrays import Bools, Floats, Ints
from fem.assembly.matrix import BlockMatrix
from fem.jit import kernel
from fem.solvers.cholesky import SingularError
from fem.solvers.clusters import Clusters

_LEAST_PIVOT = 1e-14  # of its diagonal entry


class Smoother:
    def __init__(self, matrix: BlockMatrix, free: Bools, clusters: Clusters) -> None:
        ordered = matrix.reordered(clusters.order, free.astype(float))
        self._stages = clusters.stages
        outer_starts = np.empty(ordered.node_count, dtype=np.int64)
        inverse_starts = np.r_[0, np.cumsum((3 * np.diff(clusters.starts)) ** 2)]
        self._upper = (outer_starts, ordered.starts[1:], ordered.columns, ordered.blocks.reshape(-1, 9))
        self._diagonal = (clusters.starts, inverse_starts, np.zeros(inverse_starts[-1]))
        count = len(clusters.starts) - 1
        failed = max(threads.over_range(count, _invert_clusters, ordered.starts, self._upper, self._diagonal))
        if failed >= 0:
            raise SingularError(int(clusters.order[failed // 3]), failed % 3)

    def forward(self, loads: Floats) -> tuple[Floats, Floats]:
        """x = (L + D)^-1 loads, and its residual -U x."""
        x, residual = loads.copy(), np.zeros(loads.shape)
        self._sweep(self._stages, _forward, x)
        threads.over_range(x.shape[1], _subtract_upper, self._upper, x, residual)
        return x, residual

    def backward(self, loads: Floats, x: Floats) -> tuple[Floats, Floats]:
        """z = (D + U)^-1 (loads - L x), and A z, which is loads - L x + L z and so comes almost free."""
        product = loads.copy()
        self._sweep(self._stages, _subtract_lower, x, product)
        z = np.empty(loads.shape)
        self._sweep(self._stages[::-1], _backward, z, product)
        return z, product

    def _sweep(
        self, stages: list[list[tuple[int, int]]], sweep: Callable[..., None], *vectors: Floats
    ) -> None:
        for stage in stages:
            threads.each(lambda span: sweep(*span, self._upper, self._diagonal, *vectors), stage)


@kernel
def _invert_clusters(first: int, stop: int, starts: Ints, upper: Any, diagonal: Any) -> int:
    """Move each row's blocks of D to its front, and invert D. Returns an unknown with no pivot, or -1."""
    outer_starts, ends, columns, blocks = upper
    bounds, inverse_starts, inverses = diagonal
    for cluster in range(first, stop):
        base, size = bounds[cluster], 3 * (bounds[cluster + 1] - bounds[cluster])
        dense = inverses[inverse_starts[cluster] : inverse_starts[cluster + 1]]
        for row in range(base, bounds[cluster + 1]):
            front = starts[row]
            for at in range(starts[row], ends[row]):
                if columns[at] < bounds[cluster + 1]:
                    for entry in range(9):
                        i, j = 3 * (row - base) + entry // 3, 3 * (columns[at] - base) + entry % 3
                        dense[i * size + j] = dense[j * size + i] = blocks[at, entry]
                        blocks[at, entry] = blocks[front, entry]
                    columns[at] = columns[front]
                    front += 1
            outer_starts[row] = front
        least = np.empty(size)
        for i in range(size):
            least[i] = _LEAST_PIVOT * dense[i * (size + 1)]
        for k in range(size):  # Gauss-Jordan in place; a positive definite block needs no pivoting
            pivot_row = dense[k * size : (k + 1) * size]
            pivot = pivot_row[k]
            if not pivot > least[k]:
                return 3 * base + k
            pivot_row[k] = 1
            for j in range(size):
                pivot_row[j] /= pivot
            for i in range(size):
                if i != k:
                    other = dense[i * size : (i + 1) * size]
                    multiple, other[k] = other[k], 0
                    for j in range(size):
                        other[j] -= multiple * pivot_row[j]
    return -1


@kernel
def _gather(upper: Any, row: int, x: Floats, case: int) -> tuple[float, float, float]:
    """One row of U x."""
    starts, ends, columns, b = upper
    s0, s1, s2 = 0.0, 0.0, 0.0
    for at in range(np.uint64(starts[row]), np.uint64(ends[row])):
        x0, x1, x2 = x[case, columns[at], 0], x[case, columns[at], 1], x[case, columns[at], 2]
        s0 += b[at, 0] * x0 + b[at, 1] * x1 + b[at, 2] * x2
        s1 += b[at, 3] * x0 + b[at, 4] * x1 + b[at, 5] * x2
        s2 += b[at, 6] * x0 + b[at, 7] * x1 + b[at, 8] * x2
    return s0, s1, s2


@kernel
def _spread(upper: Any, row: int, x0: float, x1: float, x2: float, y: Floats, case: int) -> None:
    """Add one column of L, times (x0, x1, x2), to y."""
    starts, ends, columns, b = upper
    for at in range(np.uint64(starts[row]), np.uint64(ends[row])):
        column = columns[at]
        y[case, column, 0] += b[at, 0] * x0 + b[at, 3] * x1 + b[at, 6] * x2
        y[case, column, 1] += b[at, 1] * x0 + b[at, 4] * x1 + b[at, 7] * x2
        y[case, column, 2] += b[at, 2] * x0 + b[at, 5] * x1 + b[at, 8] * x2


@kernel
def _solve_cluster(diagonal: Any, cluster: int, work: Floats, x: Floats, case: int) -> None:
    bounds, inverse_starts, inverses = diagonal
    size = np.uint64(3 * (bounds[cluster + 1] - bounds[cluster]))
    at = np.uint64(inverse_starts[cluster])
    for row in range(bounds[cluster], bounds[cluster + 1]):
        s0, s1, s2 = 0.0, 0.0, 0.0
        for j in range(size):
            s0 += inverses[at + j] * work[j]
            s1 += inverses[at + size + j] * work[j]
            s2 += inverses[at + size + size + j] * work[j]
        x[case, row, 0], x[case, row, 1], x[case, row, 2] = s0, s1, s2
        at += size + size + size


@kernel
def _forward(first: int, stop: int, upper: Any, diagonal: Any, x: Floats) -> None:
    bounds, work = diagonal[0], np.empty(3 * x.shape[1])
    for cluster in range(first, stop):
        base = bounds[cluster]
        for case in range(len(x)):
            for row in range(base, bounds[cluster + 1]):
                for i in range(3):
                    work[3 * (row - base) + i] = x[case, row, i]
            _solve_cluster(diagonal, cluster, work, x, case)
            for row in range(base, bounds[cluster + 1]):
                _spread(upper, row, -x[case, row, 0], -x[case, row, 1], -x[case, row, 2], x, case)


@kernel
def _subtract_upper(first: int, stop: int, upper: Any, x: Floats, y: Floats) -> None:
    for row in range(first, stop):
        for case in range(len(x)):
            sums = _gather(upper, row, x, case)
            for i in range(3):
                y[case, row, i] -= sums[i]


@kernel
def _subtract_lower(first: int, stop: int, upper: Any, diagonal: Any, x: Floats, y: Floats) -> None:
    for row in range(diagonal[0][first], diagonal[0][stop]):
        for case in range(len(x)):
            _spread(upper, row, -x[case, row, 0], -x[case, row, 1], -x[case, row, 2], y, case)


@kernel
def _backward(first: int, stop: int, upper: Any, diagonal: Any, z: Floats, y: Floats) -> None:
    """z = (D + U)^-1 y, and y += L z. A row of y is read before anything is added to it."""
    bounds, work = diagonal[0], np.empty(3 * z.shape[1])
    for cluster in range(stop - 1, first - 1, -1):
        base = bounds[cluster]
        for case in range(len(z)):
            for row in range(base, bounds[cluster + 1]):
                sums = _gather(upper, row, z, case)
                for i in range(3):
                    work[3 * (row - base) + i] = y[case, row, i] - sums[i]
            _solve_cluster(diagonal, cluster, work, z, case)
            for row in range(base, bounds[cluster + 1]):
                _spread(upper, row, z[case, row, 0], z[case, row, 1], z[case, row, 2], y, case)
