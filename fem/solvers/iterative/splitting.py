"""A matrix as L + D + U in the clusters' order. D joins the nodes of one cluster; U is L transposed.

An entry's code is twice its kind, plus 1 if the new order transposes it. Entries with one code share
a block of L, and clusters with the same codes share an inverse.
"""

import numpy as np

from fem.assembly.matrix import BlockMatrix, BlockRows
from fem.base import threads
from fem.base.arrays import Bools, Floats, Ints, Precision
from fem.base.jit import kernel, lean_kernel
from fem.base.labels import label_runs, renumber
from fem.base.memory import require_memory
from fem.base.operators import summing
from fem.solvers.direct.cholesky import SingularError
from fem.solvers.iterative.clusters import Clusters
from fem.solvers.iterative.pairs import aligned_zeros
from fem.solvers.iterative.sweeps import STRIP_LANES, STRIP_NODES, ClusterInverses

_LEAST_PIVOT, _LEAST_FLOATING_PIVOT = 1e-14, 1e-9  # of its diagonal entry
_NONE = -1


def split(
    matrix: BlockMatrix, scale: float, free: Bools, clusters: Clusters, floating: bool, precision: Precision
) -> tuple[BlockRows, ClusterInverses]:
    """L and the inverse of D, of `scale` times the matrix. The inverse is 0 at held unknowns.

    If parts may be `floating`, a cluster that is free to move is held as far as it needs.
    """
    order, sizes = clusters.order, np.diff(clusters.starts)
    rank = np.full(matrix.node_count, _NONE, dtype=np.int32)
    rank[order] = np.arange(len(order))
    members = np.arange(len(order)) - np.repeat(clusters.starts[:-1], sizes)
    # A cluster's key has, for each node, the codes up to its diagonal and then its held components.
    key_ends = np.cumsum(members + 2)
    keys = np.full(key_ends[-1], _NONE)
    keys[key_ends - 1] = ~free[order] @ np.array([1, 2, 4])

    starts = np.r_[0, np.cumsum(_count_lower(matrix, rank, members))]
    columns, codes = np.empty((2, starts[-1]), dtype=np.uint32)
    _deal_out(matrix, rank, members, starts[:-1].copy(), columns, codes, key_ends, keys)
    used = renumber(codes, np.arange(2 * len(matrix.blocks)))
    key_starts = np.r_[0, key_ends][clusters.starts]
    labels, examples = label_runs(keys, key_starts)
    sizes = sizes[examples]
    firsts = np.r_[0, np.cumsum(3 * sizes * -(-sizes // STRIP_NODES))]
    numbers = 12 * len(used) + STRIP_LANES * firsts[-1]
    require_memory(numbers * np.dtype(precision).itemsize, "The iterative solver", "Use a coarser mesh.")

    blocks = _decoded(matrix, scale, used, precision)
    strips = aligned_zeros((firsts[-1], STRIP_LANES), precision)
    distinct = (keys, key_starts[examples], sizes, firsts)
    for example, unknown in threads.over_range(
        len(sizes), _invert, matrix.blocks, scale, *distinct, floating, strips
    ):
        if example != _NONE:
            raise SingularError(int(order[clusters.starts[examples[example]] + unknown // 3]), unknown % 3)
    return BlockRows(starts, columns, codes, blocks), ClusterInverses(clusters.starts, firsts[labels], strips)


class BothTriangles:
    """The pattern of a matrix, as whole rows that multiply pairs in this `order`."""

    def __init__(self, matrix: BlockMatrix, order: Ints) -> None:
        self._first = matrix
        rank = np.full(matrix.node_count, _NONE, dtype=np.int32)
        rank[order] = np.arange(len(order))
        rows, columns = np.repeat(rank, np.diff(matrix.starts)), rank[matrix.columns]
        kept = np.minimum(rows, columns) != _NONE
        rows, columns, codes = rows[kept], columns[kept], 2 * matrix.kinds[kept]
        off = rows != columns
        by_row = summing(np.r_[rows, columns[off]], len(order))
        columns, codes = (
            np.r_[columns, rows[off]][by_row.indices],
            np.r_[codes, codes[off] + 1][by_row.indices],
        )
        self._used = renumber(codes, np.arange(2 * len(matrix.blocks)))
        self._pattern = by_row.indptr.astype(np.int64), columns.view(np.uint32), codes

    def fits(self, matrix: BlockMatrix) -> bool:
        return all(mine is theirs for mine, theirs in zip(self._first[:3], matrix[:3], strict=True))

    def rows(self, matrix: BlockMatrix, scale: float, precision: Precision) -> BlockRows:
        """Of `scale` times a matrix that fits."""
        return BlockRows(*self._pattern, _decoded(matrix, scale, self._used, precision))


def _decoded(matrix: BlockMatrix, scale: float, codes: Ints, precision: Precision) -> Floats:
    blocks = aligned_zeros((len(codes), 3, 4), precision)
    threads.over_range(len(codes), _decode, matrix.blocks, scale, codes, blocks, grain=4096)
    return blocks


@kernel
def _count_lower(matrix: BlockMatrix, rank: Ints, members: Ints) -> Ints:
    counts = np.full(len(members), 0)
    for node in range(len(rank)):
        for at in range(matrix.starts[node], matrix.starts[node + 1]):
            row, column = max(rank[node], rank[matrix.columns[at]]), min(rank[node], rank[matrix.columns[at]])
            if column != _NONE:
                counts[row] += row - column > members[row]
    return counts


@kernel
def _deal_out(
    matrix: BlockMatrix, rank: Ints, members: Ints, ends: Ints, columns: Ints, codes: Ints,
    key_ends: Ints, keys: Ints,
) -> None:  # fmt: skip
    """Each entry's code goes to its row of L, or to its cluster's key."""
    for node in range(len(rank)):
        for at in range(matrix.starts[node], matrix.starts[node + 1]):
            other = rank[matrix.columns[at]]
            row, column = max(rank[node], other), min(rank[node], other)
            code = 2 * matrix.kinds[at] + (other > rank[node])
            if column == _NONE:
                continue
            if row - column > members[row]:
                columns[ends[row]], codes[ends[row]] = column, code
                ends[row] += 1
            else:
                keys[key_ends[row] - 2 - (row - column)] = code


@lean_kernel
def _value(blocks: Floats, code: int, i: int, j: int) -> float:
    return blocks[code >> 1, j, i] if code & 1 else blocks[code >> 1, i, j]


@kernel
def _decode(first: int, stop: int, blocks: Floats, scale: float, codes: Ints, decoded: Floats) -> None:
    for at in range(first, stop):
        for i in range(3):
            for j in range(3):
                decoded[at, i, j] = scale * _value(blocks, codes[at], i, j)


@kernel
def _invert(
    first: int, stop: int, blocks: Floats, scale: float, keys: Ints, key_starts: Ints, sizes: Ints,
    firsts: Ints, floating: bool, strips: Floats,
) -> tuple[int, int]:  # fmt: skip
    """Returns a cluster and its unknown that has no pivot, if there is one."""
    for cluster in range(first, stop):
        count, at = sizes[cluster], key_starts[cluster]
        dense, held = np.zeros((3 * count, 3 * count)), np.full(3 * count, 0)
        for a in range(count):
            for i in range(3):
                held[3 * a + i] = (keys[at + a + 1] >> i) & 1
            for b in range(a + 1):
                if keys[at + b] == _NONE:
                    continue
                for i in range(3):
                    for j in range(3):
                        row, column = 3 * a + i, 3 * b + j
                        if not (held[row] or held[column]):
                            dense[row, column] = dense[column, row] = _value(blocks, keys[at + b], i, j)
            at += a + 2
        failed = _gauss_jordan(dense, held, floating)
        if failed != _NONE:
            return cluster, failed
        for row in range(3 * count):
            strip, lane = divmod(row, 3 * STRIP_NODES)
            for column in range(3 * count):
                strips[firsts[cluster] + 3 * count * strip + column, lane] = dense[row, column] / scale
    return _NONE, _NONE


@kernel
def _gauss_jordan(dense: Floats, held: Ints, floating: bool) -> int:
    """In place; a positive definite matrix needs no pivoting. Returns an unknown with no pivot, if any."""
    size = len(dense)
    least, pivot_row = np.empty(size), np.empty(size)
    for k in range(size):
        least[k] = (_LEAST_FLOATING_PIVOT if floating else _LEAST_PIVOT) * dense[k, k]
    for k in range(size):
        if held[k]:
            continue
        pivot, dense[k, k] = dense[k, k], 1
        if not pivot > least[k]:
            if not floating:
                return k
            for j in range(size):
                dense[k, j] = dense[j, k] = 0
            continue
        for j in range(size):
            dense[k, j] = pivot_row[j] = dense[k, j] / pivot
        for i in range(size):
            if i != k and dense[i, k] != 0:
                multiple, dense[i, k] = dense[i, k], 0
                for j in range(size):
                    dense[i, j] -= multiple * pivot_row[j]
    return _NONE
