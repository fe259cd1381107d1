"""Block Gauss-Seidel sweeps for solid models.

The matrix is split as L + D + U: D joins the nodes of one cluster, and L is U transposed.
Only U and the inverse of D are read. Vectors are (case, node, 4) in the clusters' order: three
components and a zero, so that a node fills one short vector.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from fem import simd, threads
from fem.arrays import Bools, Floats, Ints
from fem.assembly.matrix import BlockMatrix
from fem.jit import kernel, lean_kernel
from fem.solvers.cholesky import SingularError
from fem.solvers.clusters import LARGEST_CLUSTER, Clusters

_LEAST_PIVOT = 1e-14  # of its diagonal entry
_AHEAD = 1024  # numbers; rows are too short for the processor to see that it should fetch ahead
_LANES = 8  # at a time along a row of D's inverse; a row may be read this far past its end


class Smoother:
    def __init__(self, matrix: BlockMatrix, free: Bools, clusters: Clusters) -> None:
        ordered = matrix.reordered(clusters.order, free.astype(float))
        self._stages = clusters.stages
        outer_starts = np.empty(ordered.node_count, dtype=np.int64)
        inverse_starts = np.r_[0, np.cumsum((3 * np.diff(clusters.starts)) ** 2)]
        self._upper = (outer_starts, ordered.starts[1:], ordered.columns, ordered.blocks.reshape(-1, 9))
        self._diagonal = (clusters.starts, inverse_starts, np.zeros(inverse_starts[-1] + _LANES))
        count = len(clusters.starts) - 1
        failed = max(threads.over_range(count, _invert_clusters, ordered.starts, self._upper, self._diagonal))
        if failed >= 0:
            raise SingularError(int(clusters.order[failed // 3]), failed % 3)
        _close_gaps(*self._upper)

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
        z = np.zeros(loads.shape)
        self._sweep(self._stages[::-1], _backward, z, product)
        return z, product

    def _sweep(
        self, stages: list[list[tuple[int, int]]], sweep: Callable[..., None], *vectors: Floats
    ) -> None:
        room = 3 * LARGEST_CLUSTER + _LANES
        for stage in stages:
            threads.each(
                lambda span: sweep(*span, self._upper, self._diagonal, np.zeros(room), *vectors), stage
            )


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
def _close_gaps(starts: Ints, ends: Ints, columns: Ints, blocks: Floats) -> None:
    """Move U together over the blocks of D, so that a sweep reads one unbroken stream."""
    to = 0
    for row in range(len(starts)):
        first, starts[row] = starts[row], to
        for at in range(first, ends[row]):
            columns[to] = columns[at]
            simd.store(blocks, 9 * to, simd.load(blocks, 9 * at, 8))
            blocks[to, 8] = blocks[at, 8]
            to += 1
        ends[row] = to


@lean_kernel
def _gather(upper: Any, ahead: int, row: int, x: Floats, case: int) -> tuple[float, float, float]:
    """One row of U x. The fourth lane reads into the next row of the block, and meets x's zero."""
    starts, ends, columns, blocks = upper
    base = case * x.shape[1]
    s0 = s1 = s2 = simd.spread(0.0, 4, 4)
    for at in range(starts[row], ends[row]):
        simd.prefetch(blocks, 9 * at + ahead)
        node = simd.load(x, 4 * (base + columns[np.uint64(at)]), 4)
        s0 = simd.add_product(s0, simd.load(blocks, 9 * at, 4), node)
        s1 = simd.add_product(s1, simd.load(blocks, 9 * at + 3, 4), node)
        s2 = simd.add_product(s2, simd.load(blocks, 9 * at + 6, 4), node)
    return simd.total(s0), simd.total(s1), simd.total(s2)


@lean_kernel
def _scatter(upper: Any, ahead: int, row: int, sign: float, x: Floats, y: Floats, case: int) -> None:
    """Add one column of L x, times `sign`, to y."""
    starts, ends, columns, blocks = upper
    base = case * x.shape[1]
    x0 = simd.spread(sign * x[case, row, 0], 3, 4)
    x1 = simd.spread(sign * x[case, row, 1], 3, 4)
    x2 = simd.spread(sign * x[case, row, 2], 3, 4)
    for at in range(starts[row], ends[row]):
        simd.prefetch(blocks, 9 * at + ahead)
        to = 4 * (base + columns[np.uint64(at)])
        node = simd.add_product(simd.load(y, to, 4), simd.load(blocks, 9 * at, 4), x0)
        node = simd.add_product(node, simd.load(blocks, 9 * at + 3, 4), x1)
        simd.store(y, to, simd.add_product(node, simd.load(blocks, 9 * at + 6, 4), x2))


@lean_kernel
def _solve_cluster(diagonal: Any, ahead: int, cluster: int, work: Floats, x: Floats, case: int) -> None:
    bounds, inverse_starts, inverses = diagonal
    count = bounds[cluster + 1] - bounds[cluster]
    size = 3 * count
    zero = simd.spread(0.0, _LANES, _LANES)
    simd.store(work, size, zero)
    for step in range(count):
        node = step if ahead > 0 else count - 1 - step
        row, at = bounds[cluster] + node, inverse_starts[cluster] + 3 * size * node
        s0 = s1 = s2 = zero
        for j in range(0, size, _LANES):
            for line in range(3):
                simd.prefetch(inverses, at + line * size + j + ahead)
            part = simd.load(work, j, _LANES)
            s0 = simd.add_product(s0, simd.load(inverses, at + j, _LANES), part)
            s1 = simd.add_product(s1, simd.load(inverses, at + size + j, _LANES), part)
            s2 = simd.add_product(s2, simd.load(inverses, at + 2 * size + j, _LANES), part)
        x[case, row, 0], x[case, row, 1], x[case, row, 2] = simd.total(s0), simd.total(s1), simd.total(s2)


@lean_kernel
def _forward(first: int, stop: int, upper: Any, diagonal: Any, work: Floats, x: Floats) -> None:
    bounds = diagonal[0]
    for cluster in range(first, stop):
        base = bounds[cluster]
        for case in range(len(x)):
            for row in range(base, bounds[cluster + 1]):
                simd.store(work, 3 * (row - base), simd.load(x, 4 * (case * x.shape[1] + row), 4))
            _solve_cluster(diagonal, _AHEAD, cluster, work, x, case)
        for row in range(base, bounds[cluster + 1]):
            for case in range(len(x)):
                _scatter(upper, _AHEAD, row, -1.0, x, x, case)


@lean_kernel
def _subtract_upper(first: int, stop: int, upper: Any, x: Floats, y: Floats) -> None:
    for row in range(first, stop):
        for case in range(len(x)):
            sums = _gather(upper, _AHEAD, row, x, case)
            for i in range(3):
                y[case, row, i] -= sums[i]


@lean_kernel
def _subtract_lower(
    first: int, stop: int, upper: Any, diagonal: Any, work: Floats, x: Floats, y: Floats
) -> None:
    for row in range(diagonal[0][first], diagonal[0][stop]):
        for case in range(len(x)):
            _scatter(upper, _AHEAD, row, -1.0, x, y, case)


@lean_kernel
def _backward(first: int, stop: int, upper: Any, diagonal: Any, work: Floats, z: Floats, y: Floats) -> None:
    """z = (D + U)^-1 y, and y += L z. A row of y is read before anything is added to it."""
    bounds = diagonal[0]
    for cluster in range(stop - 1, first - 1, -1):
        base = bounds[cluster]
        for case in range(len(z)):
            for row in range(bounds[cluster + 1] - 1, base - 1, -1):
                sums = _gather(upper, -_AHEAD, row, z, case)
                for i in range(3):
                    work[3 * (row - base) + i] = y[case, row, i] - sums[i]
            _solve_cluster(diagonal, -_AHEAD, cluster, work, z, case)
            for row in range(bounds[cluster + 1] - 1, base - 1, -1):
                _scatter(upper, -_AHEAD, row, 1.0, z, y, case)
