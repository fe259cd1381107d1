"""Sparse LU for tangents that friction or follower loads make unsymmetric.

It is the multifrontal method of the Cholesky solver, with the same ordering and substitution.
It does not pivot: Newton's method checks the residual, and cuts the step if a solve was poor.
"""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from fem.assembly.matrix import BlockMatrix
from fem.base import threads
from fem.base.arrays import Bools, Floats, Ints
from fem.base.memory import require_memory
from fem.base.operators import summing
from fem.solvers.direct import lapack, substitution
from fem.solvers.direct.cholesky import Elimination, SingularError, substitute
from fem.solvers.direct.fronts import LETTERS
from fem.solvers.direct.lu_fronts import DONE, NO_ROOM, factor_fronts


class SparseLU:
    """Factors one tangent after another, and keeps the ordering for as long as their patterns fit it."""

    def __init__(self, free: Bools) -> None:
        self._free = free
        self._pattern = sparse.csr_array((len(free), len(free)), dtype=bool)
        self._elimination: Elimination | None = None
        self.negative_pivots = 0

    def factor(
        self, symmetric: BlockMatrix, extra: sparse.csr_array, expected: Sequence[sparse.sparray] = ()
    ) -> None:
        """Of their sum. `expected` joins nodes that later tangents may join, which saves ordering again."""
        size = symmetric.block_size
        more = extra.tobsr((size, size))
        rows = np.r_[symmetric.rows(), np.repeat(np.arange(len(self._free)), np.diff(more.indptr))]
        columns = np.r_[symmetric.columns, more.indices]
        diagonal = np.abs(symmetric.diagonal() + extra.diagonal().reshape(self._free.shape))
        self._scale = self._free / np.sqrt(np.where(diagonal > 0, diagonal, 1))
        entries = (rows, columns, symmetric.values(), np.ascontiguousarray(more.data, dtype=float))
        if self._elimination is None or not self._fill(self._elimination, entries):
            pairs = (np.ones(len(rows), dtype=bool), (rows, columns))
            pattern = self._pattern + sparse.csr_array(pairs, shape=self._pattern.shape)
            pattern = sum((more.astype(bool) for more in expected), pattern)
            self._pattern = sparse.triu(pattern + pattern.T, format="csr")
            self._elimination, elimination = None, Elimination(self._pattern, self._free)
            needed = (
                2 * elimination.factor_size + elimination.workspace_size + 2 * elimination.longest_front**2
            )
            self._panels = self._workspace = np.empty(0)
            require_memory(8.0 * needed, "Factoring the tangent matrix", "Use a coarser mesh.")
            self._panels = np.zeros((2, elimination.factor_size + substitution.LANES))
            self._workspace = np.empty(elimination.workspace_size)
            self._elimination = elimination
            self._fill(elimination, entries)

    def solve(self, loads: Floats) -> Floats:
        assert self._elimination is not None
        return substitute(
            self._elimination, self._panels[0], self._panels[1], self._scale[self._elimination.order], loads
        )

    def _fill(self, elimination: Elimination, entries: tuple[Ints, Ints, Floats, Floats]) -> bool:
        """Returns whether the entries fit the ordering."""
        order, starts = elimination.order, elimination.tree[0]
        rank = np.full(len(self._free), -1)
        rank[order] = np.arange(len(order))
        rows, columns = rank[entries[0]], rank[entries[1]]
        fronts = np.r_[np.repeat(np.arange(len(starts) - 1), np.diff(starts)), len(starts) - 1]
        by_front = summing(fronts[np.minimum(rows, columns)], len(starts))
        listed = (by_front.indptr.astype(np.int64), by_front.indices.astype(np.int64), rows, columns)
        routines = [lapack.routine(name, False) for name in ("trsm", "gemm")]

        def run(lane: Ints) -> tuple[int, int]:
            lengths = (np.diff(starts) + np.diff(elimination.tree[1]))[lane]
            dense = np.empty((self._free.shape[1] * lengths.max(initial=0)) ** 2)
            return factor_fronts(
                lane, elimination.tree, listed, entries[2], entries[3], self._scale[order], self._panels,
                self._workspace, dense, routines[0], routines[1],
                LETTERS, np.zeros(4, np.int32), np.array([1.0, -1.0]),
            )  # fmt: skip

        with threads.serial_blas():
            outcomes = threads.each(run, elimination.schedule.lanes)
        if all(code == DONE for code, _ in outcomes):
            outcomes.append(run(elimination.schedule.top))
        codes, negatives = zip(*outcomes, strict=True)
        if NO_ROOM not in codes and max(codes) >= 0:
            place, axis = divmod(max(codes), self._free.shape[1])
            raise SingularError(int(order[place]), axis)
        self.negative_pivots = sum(negatives)
        return NO_ROOM not in codes
