"""The matrix P^T A P of a coarser level, for an interpolation P of padded blocks.

With H as the upper triangle of A with half its diagonal, that is P^T H P plus its transpose.
"""

from typing import Any

import numpy as np
from scipy import sparse

from fem.assembly.matrix import BlockMatrix, BlockRows
from fem.base import simd
from fem.base.arrays import Floats, Ints
from fem.base.jit import kernel, lean_kernel
from fem.solvers.iterative.interpolation import from_scipy, transposed
from fem.solvers.reduction import Reduction

_widened = simd.picker(0, 1, 2, 2)


def project(matrix: BlockMatrix, interpolation: BlockRows, count: int) -> BlockMatrix:
    """`interpolation` has a row for each node of `matrix`, and `count` columns."""
    weights, children = interpolation.blocks, transposed(interpolation, count)[:3]
    half_starts, half_columns = _list_columns(matrix, interpolation, children)
    half = sparse.csr_array((np.ones(len(half_columns), bool), half_columns, half_starts), (count, count))
    half = half + half.T
    upper = half.indices >= np.repeat(np.arange(count, dtype=np.int32), np.diff(half.indptr))
    half.data[:] = upper
    half.eliminate_zeros()
    half.sort_indices()
    blocks = np.zeros((half.nnz, 3, 3))
    coarse = BlockMatrix.unshared(half.indptr.astype(np.int64), half.indices.astype(np.uint32), blocks)
    firsts = weights[:, 0, 0]
    multiples = firsts * (weights[..., :3] == firsts[:, None, None] * np.eye(3)).all(axis=(1, 2))
    work = (np.zeros(count, dtype=np.uint32), np.zeros((np.diff(half_starts).max(), 3, 4)))
    _add_rows(matrix, interpolation, multiples, children, half_starts, half_columns, coarse, *work)
    return coarse


def reduced(matrix: BlockMatrix, reduction: Reduction) -> BlockMatrix:
    """The matrix of the unknowns that constraints leave. Only the entries that change are formed anew."""
    if not reduction.changes_anything:
        return matrix
    near, count = matrix.touches(reduction.changed_nodes), matrix.node_count
    expansion = from_scipy(reduction.expansion())
    return matrix.selected(~near).plus(project(matrix.selected(near), expansion, count))


@kernel
def _list_columns(
    matrix: BlockMatrix, interpolation: BlockRows, children: tuple[Ints, ...]
) -> tuple[Ints, Ints]:
    """The pattern of P^T H P, and its diagonal."""
    starts, columns, _, _ = matrix
    parent_starts, parents, _, _ = interpolation
    child_starts, child_nodes, _ = children
    count = len(child_starts) - 1
    seen, new_starts, found = np.full(count, -1), np.full(count + 1, 0), 0
    new_columns = np.empty(2 * len(columns) + 2 * count + 2, np.int32)
    for row in range(count):
        if found + count >= len(new_columns):
            new_columns = np.concatenate((new_columns, new_columns))
        seen[row] = new_columns[found] = row
        found += 1
        for child in child_nodes[child_starts[row] : child_starts[row + 1]]:
            for at in range(np.uint64(starts[child]), np.uint64(starts[child + 1])):
                for link in range(
                    np.uint64(parent_starts[columns[at]]), np.uint64(parent_starts[columns[at] + 1])
                ):
                    new_columns[np.uint64(found)] = parents[link]
                    found += seen[parents[link]] != row
                    seen[parents[link]] = row
        new_starts[row + 1] = found
    return new_starts, new_columns[:found]


@lean_kernel
def _add_rows(
    matrix: BlockMatrix, interpolation: BlockRows, multiples: Floats, children: tuple[Ints, ...],
    half_starts: Ints, half_columns: Ints, coarse: BlockMatrix, places: Ints, sums: Floats,
) -> None:  # fmt: skip
    """Sum each row of P^T H P in `sums`, where `places` has the place of each column."""
    child_starts, child_nodes, child_kinds = children
    for row in range(len(child_starts) - 1):
        own = half_columns[half_starts[row] : half_starts[row + 1]]
        for place in range(len(own)):
            places[own[place]] = place
        for index in range(child_starts[row], child_starts[row + 1]):
            _add_child(matrix, interpolation, multiples, child_nodes[index], child_kinds[index], places, sums)
        for place in range(len(own)):
            _add_both_ways(coarse, row, own[place], sums, place)


@lean_kernel
def _add_child(
    matrix: BlockMatrix, interpolation: BlockRows, multiples: Floats, child: int, left: int,
    places: Ints, sums: Floats,
) -> None:  # fmt: skip
    """Add weights[left]^T times the child's row of H P. Most weights are multiples of the identity."""
    starts, columns, kinds, blocks = matrix
    parent_starts, parents, weight_kinds, weights = interpolation
    zero = simd.zeros(sums, 4)
    for at in range(np.uint64(starts[child]), np.uint64(starts[child + 1])):
        column, kind = columns[at], kinds[at]
        share = 0.5 if column == child else 1.0
        for link in range(np.uint64(parent_starts[column]), np.uint64(parent_starts[column + 1])):
            to, multiple = 12 * places[parents[link]], share * multiples[left] * multiples[weight_kinds[link]]
            for i in range(3):
                if multiple:
                    line = simd.load(blocks, 9 * kind + 3 * i, 3)
                    _add_line(sums, to + 4 * i, multiple, _widened(line, line))
                    continue
                product = zero
                for k in range(3):
                    right = simd.load(weights, 12 * weight_kinds[link] + 4 * k, 4)
                    product = simd.add_product(product, simd.spread(blocks[kind, i, k], 4), right)
                for k in range(3):
                    _add_line(sums, to + 4 * k, share * weights[left, i, k], product)


@lean_kernel
def _add_line(sums: Floats, at: int, factor: float, line: Any) -> None:
    simd.store(sums, at, simd.add_product(simd.load(sums, at, 4), simd.spread(factor, 4), line))


@lean_kernel
def _add_both_ways(matrix: BlockMatrix, row: int, column: int, sums: Floats, place: int) -> None:
    """Move sums[place] to (row, column), and its transpose to (column, row)."""
    starts, columns, _, blocks = matrix
    low, high = min(row, column), max(row, column)
    at, span = starts[low], starts[low + 1] - starts[low]
    while span > 1:
        half = span >> 1
        at += half * (columns[at + half] <= high)
        span -= half
    for i in range(3):
        for j in range(3):
            if row <= column:
                blocks[at, i, j] += sums[place, i, j]
            if row >= column:
                blocks[at, j, i] += sums[place, i, j]
            sums[place, i, j] = 0
