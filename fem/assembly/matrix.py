"""A sparse symmetric matrix of node-by-node blocks, of which only the upper triangle is stored."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fem import threads
from fem.arrays import Bools, Floats, Ints
from fem.jit import kernel
from fem.memory import require_memory


@dataclass(frozen=True, eq=False)
class BlockMatrix:
    starts: Ints  # row i has the blocks starts[i]:starts[i + 1], its diagonal one first
    columns: Ints  # unsigned, which spares the kernels a test for negative indices
    blocks: Floats

    @classmethod
    def zeros(cls, node_count: int, size: int, couplings: Sequence[Ints]) -> "BlockMatrix":
        """With room for every pair of nodes that share a row of one of `couplings`; columns are sorted."""
        couplings = [np.empty((0, 1), dtype=np.int64), *couplings]
        nodes = np.concatenate([rows.ravel() for rows in couplings])
        widths = np.concatenate([np.full(len(rows), rows.shape[1]) for rows in couplings])
        offsets = np.r_[0, np.cumsum(widths)]
        owners = sparse.csr_array(
            (np.ones(len(nodes), bool), nodes, offsets), (len(widths), node_count)
        ).tocsc()
        graph = (offsets, nodes, owners.indptr.astype(np.int64), owners.indices.astype(np.int64))
        counts = np.zeros(node_count, dtype=np.int64)
        _list_columns(*graph, counts, np.empty(0, dtype=np.uint32))
        starts = np.r_[0, np.cumsum(counts)]
        require_memory(8.0 * size**2 * starts[-1], "The stiffness matrix", "Use a coarser mesh.")
        columns = np.empty(starts[-1], dtype=np.uint32)
        _list_columns(*graph, starts[:-1].copy(), columns)
        return cls(starts, columns, np.zeros((starts[-1], size, size)))

    @property
    def node_count(self) -> int:
        return len(self.starts) - 1

    @property
    def block_size(self) -> int:
        return int(self.blocks.shape[1])

    def diagonal(self) -> Floats:
        """(node, axis)"""
        return np.diagonal(self.blocks[self.starts[:-1]], axis1=1, axis2=2).copy()

    def pattern(self) -> sparse.csr_array:
        """The node graph's upper triangle, diagonal included."""
        entries = (np.ones(len(self.columns), dtype=bool), self.columns.view(np.int32), self.starts)
        return sparse.csr_array(entries, shape=(self.node_count, self.node_count))

    def add(self, nodes: Ints, matrices: Floats, which: Ints) -> None:
        """Add `matrices[which[i]]` at the nodes `nodes[i]`."""
        threads.over_range(
            self.node_count, _scatter, self.starts, self.columns, self.blocks, nodes, matrices, which
        )

    def times(self, vectors: Floats) -> Floats:
        """The product with each of `vectors`: (vector, node, axis)."""
        vectors = np.ascontiguousarray(vectors)
        products = np.zeros(vectors.shape)
        arrays = (self.starts, self.columns, self.blocks)
        threads.each(lambda i: _multiply(*arrays, vectors[i], products[i]), range(len(vectors)))
        return products

    def reordered(self, order: Ints, scale: Floats) -> "BlockMatrix":
        """S A S on the nodes `order`, for a diagonal S. Where S is 0, the diagonal is 1."""
        rank = np.full(self.node_count, -1)
        rank[order] = np.arange(len(order))
        starts = np.r_[0, np.cumsum(_count_reordered(self.starts, self.columns, rank, len(order)))]
        columns = np.empty(starts[-1], dtype=np.uint32)
        blocks = np.empty((starts[-1], self.block_size, self.block_size))
        old, new = (self.starts, self.columns, self.blocks), (starts, starts[:-1] + 1, columns, blocks)
        threads.over_range(len(order), _copy_reordered, *old, rank, scale, *new, grain=2048)
        return BlockMatrix(starts, columns, blocks)

    def plus(self, extra: sparse.sparray) -> "BlockMatrix":
        """The sum with a symmetric sparse matrix, whose pattern may reach beyond this one's."""
        count, size = self.node_count, self.block_size
        more = extra.tobsr((size, size))
        rows = np.repeat(np.arange(count), np.diff(more.indptr))
        upper = more.indices >= rows
        own_keys, new_keys = self.rows() * count + self.columns, (rows * count + more.indices)[upper]
        keys = np.sort(np.r_[own_keys, new_keys], kind="stable")
        keys = keys[np.r_[True, np.diff(keys) > 0]]
        blocks = np.zeros((len(keys), size, size))
        blocks[np.searchsorted(keys, own_keys)] = self.blocks
        np.add.at(blocks, np.searchsorted(keys, new_keys), more.data[upper])
        return BlockMatrix(
            np.searchsorted(keys, count * np.arange(count + 1)), (keys % count).astype(np.uint32), blocks
        )

    def rows(self) -> Ints:
        """The row of each block."""
        return np.repeat(np.arange(self.node_count), np.diff(self.starts))

    def touching(self, nodes: Bools) -> "BlockMatrix":
        """Only the blocks in a row or a column of these nodes, and so without some diagonal ones."""
        kept = nodes[self.rows()] | nodes[self.columns]
        return BlockMatrix(np.r_[0, np.cumsum(kept)][self.starts], self.columns[kept], self.blocks[kept])

    def to_scipy(self) -> sparse.csr_array:
        """The whole matrix, with unknowns numbered node by node."""
        shape = (self.node_count * self.block_size,) * 2
        halved = self.blocks * np.where(self.rows() == self.columns, 0.5, 1)[:, None, None]
        upper = sparse.bsr_array((halved, self.columns.view(np.int32), self.starts), shape=shape).tocsr()
        return (upper + upper.T).tocsr()


@kernel
def _list_columns(offsets: Ints, nodes: Ints, owned: Ints, owners: Ints, ends: Ints, columns: Ints) -> None:
    """Visiting columns in order leaves every row sorted. With no room in `columns`, it only counts."""
    seen = np.full(len(ends), -1)
    for column in range(len(ends)):
        seen[column] = column
        if len(columns):
            columns[ends[column]] = column
        ends[column] += 1
        for owner in owners[owned[column] : owned[column + 1]]:
            for row in nodes[offsets[owner] : offsets[owner + 1]]:
                if row < column and seen[row] != column:
                    seen[row] = column
                    if len(columns):
                        columns[ends[row]] = column
                    ends[row] += 1


@kernel
def _scatter(
    first: int,
    stop: int,
    starts: Ints,
    columns: Ints,
    blocks: Floats,
    nodes: Ints,
    matrices: Floats,
    which: Ints,
) -> None:
    """Each thread writes its own rows only."""
    size = blocks.shape[1]
    for cell in range(len(nodes)):
        kind = which[cell]
        for a in range(nodes.shape[1]):
            row = nodes[cell, a]
            if row < first or row >= stop:
                continue
            for b in range(nodes.shape[1]):
                column = nodes[cell, b]
                if column < row:
                    continue
                at, span = starts[row], starts[row + 1] - starts[row]
                while span > 1:
                    half = span >> 1
                    at += half * (columns[at + half] <= column)
                    span -= half
                for i in range(size):
                    for j in range(size):
                        blocks[at, i, j] += matrices[kind, size * a + i, size * b + j]


@kernel
def _multiply(starts: Ints, columns: Ints, blocks: Floats, vector: Floats, product: Floats) -> None:
    size = blocks.shape[1]
    for row in range(len(vector)):
        for at in range(starts[row], starts[row + 1]):
            column = columns[at]
            for i in range(size):
                total, mirrored = 0.0, vector[row, i] if column != row else 0.0
                for j in range(size):
                    total += blocks[at, i, j] * vector[column, j]
                    product[column, j] += blocks[at, i, j] * mirrored
                product[row, i] += total


@kernel
def _count_reordered(starts: Ints, columns: Ints, rank: Ints, count: int) -> Ints:
    counts = np.zeros(count, dtype=np.int64)
    for row in range(len(rank)):
        for at in range(starts[row], starts[row + 1]):
            new_row = min(rank[row], rank[columns[at]])
            if new_row >= 0:
                counts[new_row] += 1
    return counts


@kernel
def _copy_reordered(
    first: int, stop: int, starts: Ints, columns: Ints, blocks: Floats, rank: Ints, scale: Floats,
    new_starts: Ints, new_ends: Ints, new_columns: Ints, new_blocks: Floats,
) -> None:  # fmt: skip
    size = blocks.shape[1]
    for row in range(len(rank)):
        for at in range(starts[row], starts[row + 1]):
            column = columns[at]
            new_row = min(rank[row], rank[column])
            if new_row < first or new_row >= stop:
                continue
            to = new_starts[new_row]
            if column != row:
                to = new_ends[new_row]
                new_ends[new_row] += 1
            new_columns[to] = max(rank[row], rank[column])
            for i in range(size):
                for j in range(size):
                    value = scale[row, i] * blocks[at, i, j] * scale[column, j]
                    if rank[column] < rank[row]:
                        new_blocks[to, j, i] = value
                    else:
                        new_blocks[to, i, j] = value
                if column == row and scale[row, i] == 0:
                    new_blocks[to, i, i] = 1
