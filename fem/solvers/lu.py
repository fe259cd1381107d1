"""Sparse LU for tangents that friction or follower loads make unsymmetric.

It is the multifrontal method of the Cholesky solver, with the same ordering and substitution.
It does not pivot: Newton's method checks the residual, and cuts the step if a solve was poor.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import sparse

from fem import threads
from fem.arrays import Bools, Floats, Ints
from fem.assembly.matrix import BlockMatrix
from fem.jit import kernel
from fem.memory import require_memory
from fem.operators import summing
from fem.solvers import lapack, substitution
from fem.solvers.cholesky import Elimination, SingularError, substitute
from fem.solvers.fronts import LETTERS

_BLOCK = 24  # columns eliminated by hand between calls to BLAS
_DONE, _NO_ROOM = -1, -2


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
            self._elimination = elimination = Elimination(self._pattern, self._free)
            needed = (
                2 * elimination.factor_size + elimination.workspace_size + 2 * elimination.longest_front**2
            )
            self._panels = self._workspace = np.empty(0)
            require_memory(8.0 * needed, "Factoring the tangent matrix", "Use a coarser mesh.")
            self._panels = np.zeros((2, elimination.factor_size + substitution.LANES))
            self._workspace = np.empty(elimination.workspace_size)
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
            return _factor_fronts(
                lane, elimination.tree, listed, entries[2], entries[3], self._scale[order], self._panels,
                self._workspace, dense, routines[0], routines[1],
                LETTERS, np.zeros(4, np.int32), np.array([1.0, -1.0]),
            )  # fmt: skip

        with threads.serial_blas():
            outcomes = threads.each(run, elimination.schedule.lanes)
        if all(code == _DONE for code, _ in outcomes):
            outcomes.append(run(elimination.schedule.top))
        codes, negatives = zip(*outcomes, strict=True)
        if _NO_ROOM not in codes and max(codes) >= 0:
            place, axis = divmod(max(codes), self._free.shape[1])
            raise SingularError(int(order[place]), axis)
        self.negative_pivots = sum(negatives)
        return _NO_ROOM not in codes


@kernel
def _factor_fronts(
    lane: Ints, tree: tuple[Ints, ...], listed: tuple[Ints, ...], upper: Floats, extra: Floats, scale: Floats,
    panels: Floats, workspace: Floats, dense: Floats, trsm: Any, gemm: Any,
    letters: Ints, numbers: Ints, scalars: Floats,
) -> tuple[int, int]:  # fmt: skip
    """Returns _DONE, _NO_ROOM or the unknown with no pivot, and the count of negative pivots.

    `dense` holds a front column by column. L, with a unit diagonal, and U transposed go to `panels`.
    """
    starts, row_starts, rows, panel_starts, update_starts, child_starts, children = tree
    entry_starts, entries, entry_rows, entry_columns = listed
    size, negatives = scale.shape[1], 0
    places, visits = np.full(starts[-1], 0), np.full(starts[-1], -1)
    for front in lane:
        first, below = starts[front], rows[row_starts[front] : row_starts[front + 1]]
        count = starts[front + 1] - first
        width, length = size * count, size * (count + len(below))
        for index in range(count + len(below)):
            node = first + index if index < count else below[index - count]
            places[node], visits[node] = size * index, front
        dense[: length * length] = 0
        for index in range(width):
            dense[index * (length + 1)] = scale[first + index // size, index % size] == 0
        for entry in entries[entry_starts[front] : entry_starts[front + 1]]:
            row, column = entry_rows[entry], entry_columns[entry]
            if visits[row] != front or visits[column] != front:
                return _NO_ROOM, 0
            for i in range(size):
                for j in range(size):
                    value = upper[entry, i, j] if entry < len(upper) else extra[entry - len(upper), i, j]
                    value *= scale[row, i] * scale[column, j]
                    dense[(places[column] + j) * length + places[row] + i] += value
                    if entry < len(upper) and row != column:
                        dense[(places[row] + i) * length + places[column] + j] += value
        for child in children[child_starts[front] : child_starts[front + 1]]:
            at, own = np.uint64(update_starts[child]), rows[row_starts[child] : row_starts[child + 1]]
            for column in own:
                for j in range(size):
                    for row in own:
                        to = np.uint64((places[column] + j) * length + places[row])
                        for offset in range(np.uint64(size)):
                            dense[to + offset] += workspace[at + offset]
                        at += np.uint64(size)

        failed = _eliminate(dense, width, length, trsm, gemm, letters, numbers, scalars)
        if failed >= 0:
            return size * first + failed, 0
        for pivot in range(width):
            negatives += dense[pivot * (length + 1)] < 0
            to_panel = panel_starts[front] + pivot * length
            for index in range(pivot, length):
                panels[0, to_panel + index] = dense[pivot * length + index]
                panels[1, to_panel + index] = dense[index * length + pivot]
            panels[0, to_panel + pivot] = 1
        for column in range(length - width):
            source = dense[(width + column) * length + width : (width + column + 1) * length]
            target = workspace[update_starts[front] + column * len(source) :]
            for index in range(len(source)):
                target[index] = source[index]
    return _DONE, negatives


@kernel
def _eliminate(
    dense: Floats,
    width: int,
    length: int,
    trsm: Any,
    gemm: Any,
    letters: Ints,
    numbers: Ints,
    scalars: Floats,
) -> int:
    """Blocked LU of the first `width` columns. Returns a column with no pivot, or -1."""
    lower, plain, unit = (
        np.int64(letters.ctypes.data),
        np.int64(letters.ctypes.data) + 3,
        np.int64(letters.ctypes.data) + 4,
    )
    at_block, one = np.int64(numbers.ctypes.data), np.int64(scalars.ctypes.data)
    at_rest, at_length = at_block + 4, at_block + 8
    for start in range(0, width, _BLOCK):
        stop = min(start + _BLOCK, width)
        for pivot in range(start, stop):
            value, column = (
                dense[pivot * (length + 1)],
                dense[pivot * (length + 1) + 1 : (pivot + 1) * length],
            )
            if not abs(value) > 1e-16:
                return pivot
            inverse = 1 / value
            for index in range(len(column)):
                column[index] *= inverse
            for other in range(pivot + 1, stop):
                multiple, target = dense[other * length + pivot], dense[other * length + pivot + 1 :]
                for index in range(len(column)):
                    target[index] -= multiple * column[index]
        if stop < length:
            numbers[0], numbers[1], numbers[2] = stop - start, length - stop, length
            corner = np.int64(dense.ctypes.data) + 8 * start * (length + 1)
            under, beside = corner + 8 * (stop - start), corner + 8 * (stop - start) * length
            trsm(lower, lower, plain, unit, at_block, at_rest, one, corner, at_length, beside, at_length)
            rest = beside + under - corner
            gemm(
                plain,
                plain,
                at_rest,
                at_rest,
                at_block,
                one + 8,
                under,
                at_length,
                beside,
                at_length,
                one,
                rest,
                at_length,
            )
    return -1
