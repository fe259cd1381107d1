"""The coarse level of a quadratic mesh: the same cells with linear shape functions, solved exactly."""

import numpy as np
from scipy import sparse

from fem import threads
from fem.arrays import Bools, Floats, Ints
from fem.assembly.matrix import BlockMatrix
from fem.jit import kernel
from fem.operators import summing
from fem.solvers.cholesky import Cholesky, Elimination, SingularError

_SINGLE_PRECISION_ERROR = 0.1  # in energy; a factor that is worse than this slows the iteration


class CoarseLevel:
    """`parents` has the two corners of each mid-side node. Vectors are on the nodes `order`."""

    def __init__(self, matrix: BlockMatrix, free: Bools, parents: Ints, order: Ints) -> None:
        is_corner = parents[:, 0] == np.arange(len(parents))
        corners = np.flatnonzero(is_corner)
        parents = (np.cumsum(is_corner) - 1)[parents]
        self._parents, self._mask, self._count = parents[order], free[order].astype(float), len(corners)

        # Two nodes of one cell have parents that share it. Springs and ties can need a wider pattern.
        coarse = _projected(matrix, matrix.pattern()[corners][:, corners], parents, free)
        if coarse is None:
            to_fine = summing(parents[:, 0], len(corners)) + summing(parents[:, 1], len(corners))
            wide = to_fine @ matrix.pattern() @ to_fine.T
            coarse = _projected(matrix, sparse.triu(wide + wide.T, format="csr"), parents, free)
            assert coarse is not None
        try:
            self._factor = _cheapest_factor(coarse, free[corners]) if free[corners].any() else None
        except SingularError as error:
            raise SingularError(int(corners[error.node]), error.axis) from None

    def correct(self, x: Floats, residual: Floats) -> None:
        """Add to x the coarse level's answer to its residual."""
        if self._factor is None:
            return
        loads, cases = np.zeros((len(x), self._count, 3)), range(len(x))
        threads.each(lambda case: _restrict(self._parents, self._mask, residual[case], loads[case]), cases)
        answer = self._factor.solve(loads)
        threads.each(lambda case: _prolong(self._parents, self._mask, answer[case], x[case]), cases)


def _projected(
    matrix: BlockMatrix, pattern: sparse.csr_array, parents: Ints, free: Bools
) -> BlockMatrix | None:
    pattern.sort_indices()
    coarse = BlockMatrix(
        pattern.indptr.astype(np.int64), pattern.indices.astype(np.uint32), np.zeros((pattern.nnz, 3, 3))
    )
    arrays = [(level.starts, level.columns, level.blocks) for level in (matrix, coarse)]
    return (
        coarse
        if all(threads.over_range(coarse.node_count, _project, *arrays, parents, free.astype(float)))
        else None
    )


def _cheapest_factor(matrix: BlockMatrix, free: Bools) -> Cholesky:
    """Single precision halves the time and the memory, and does for all but very slender models."""
    elimination = Elimination(matrix.pattern(), free)
    load = np.random.default_rng(0).standard_normal((1, *free.shape)) * np.sqrt(matrix.diagonal())
    try:
        factor = Cholesky(matrix, elimination, np.float32)
        answer = factor.solve(load)
        residual = load - matrix.times(answer)
        if np.vdot(factor.solve(residual), residual) <= _SINGLE_PRECISION_ERROR**2 * np.vdot(answer, load):
            return factor
        del factor
    except SingularError:
        pass
    return Cholesky(matrix, elimination)


@kernel
def _project(
    first: int, stop: int, fine: tuple[Ints, Ints, Floats], coarse: tuple[Ints, Ints, Floats],
    parents: Ints, mask: Floats,
) -> bool:  # fmt: skip
    """Rows first:stop of P^T A P. Returns whether they fit the pattern."""
    starts, columns, blocks = fine
    coarse_starts, coarse_columns, coarse_blocks = coarse
    for row in range(len(parents)):
        row_parents = 1 if parents[row, 0] == parents[row, 1] else 2
        for at in range(starts[row], starts[row + 1]):
            column = columns[at]
            column_parents = 1 if parents[column, 0] == parents[column, 1] else 2
            for a in range(row_parents):
                for b in range(column_parents):
                    p, q = parents[row, a], parents[column, b]
                    low, high = min(p, q), max(p, q)
                    if low < first or low >= stop or (column == row and p > q):
                        continue
                    to, span = coarse_starts[low], coarse_starts[low + 1] - coarse_starts[low]
                    while span > 1:
                        half = span >> 1
                        to += half * (coarse_columns[to + half] <= high)
                        span -= half
                    if coarse_columns[to] != high:
                        return False
                    weight = 1 / (row_parents * column_parents)
                    straight, mirrored = weight * (p <= q), weight * (p >= q and column != row)
                    for i in range(3):
                        for j in range(3):
                            coarse_blocks[to, i, j] += (
                                straight * mask[row, i] * blocks[at, i, j] * mask[column, j]
                                + mirrored * mask[row, j] * blocks[at, j, i] * mask[column, i]
                            )
    return True


@kernel
def _restrict(parents: Ints, mask: Floats, fine: Floats, coarse: Floats) -> None:
    for node in range(len(fine)):
        for i in range(3):
            half = 0.5 * mask[node, i] * fine[node, i]
            coarse[parents[node, 0], i] += half
            coarse[parents[node, 1], i] += half


@kernel
def _prolong(parents: Ints, mask: Floats, coarse: Floats, fine: Floats) -> None:
    for node in range(len(fine)):
        for i in range(3):
            fine[node, i] += 0.5 * mask[node, i] * (coarse[parents[node, 0], i] + coarse[parents[node, 1], i])
