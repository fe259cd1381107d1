"""The steps from one level to the next: to the cells' corners, and to rigid groups.

Each gives the rows of P, which takes the coarser displacements to the finer, and is 0 where they are held.
"""

import numpy as np
from scipy import sparse

from fem.assembly.matrix import BlockRows
from fem.base.arrays import Bools, Floats, Ints
from fem.base.operators import summing
from fem.solvers.iterative.pairs import padded

_STILL = 1e-8  # a squared motion this small is none: a row of nodes that turns about itself, or a held slide


def from_corners(parents: Ints, free: Bools) -> tuple[BlockRows, Ints]:
    """Linear shape functions, and the corner nodes. `parents` has the two corners of each mid-side node."""
    is_corner = parents[:, 0] == np.arange(len(parents))
    linked = free.any(axis=1, keepdims=True) & np.column_stack([np.ones_like(is_corner), ~is_corner])
    counts = linked.sum(axis=1)
    free_bits = free @ np.array([1, 2, 4])
    diagonals = (np.arange(8)[:, None] >> np.arange(3)) & 1
    weights = np.concatenate([diagonals, diagonals / 2])[:, None] * np.eye(3)
    columns, kinds = (
        (np.cumsum(is_corner) - 1)[parents[linked]],
        np.repeat(free_bits + 8 * ~is_corner, counts),
    )
    return _rows(counts, columns, kinds, weights), np.flatnonzero(is_corner)


def from_rigid_groups(leaders: Ints, free: Bools, points: Floats) -> tuple[BlockRows, Bools]:
    """Nodes with one leader move as a rigid body, whose six motions are two coarse nodes.

    A group of one or two would gain nothing, and keeps its nodes. Also returns the free coarse components.
    """
    nodes = np.arange(len(leaders))
    grouped = np.bincount(leaders)[leaders] > 2
    leaders = np.where(grouped, leaders, nodes)
    widths = (leaders == nodes) * (1 + grouped)
    firsts = (np.cumsum(widths) - widths)[leaders]

    weights = np.zeros((len(nodes), 2, 3, 3))
    weights[:, 0] = free[:, None] * np.eye(3)
    coarse_free = np.repeat(free, widths, axis=0)
    if grouped.any():
        heads, groups = np.unique(leaders[grouped], return_inverse=True)
        motions, moving = _rigid_motions(groups, points[grouped] - points[leaders[grouped]], free[grouped])
        weights[grouped] = motions.reshape(-1, 3, 2, 3).swapaxes(1, 2)
        coarse_free[firsts[heads, None] + np.arange(2)] = moving.reshape(-1, 2, 3)
    linked = np.column_stack([np.ones_like(grouped), grouped])
    columns = (firsts[:, None] + np.arange(2))[linked]
    return _rows(1 + grouped, columns, np.arange(len(columns)), weights[linked]), coarse_free


def _rigid_motions(groups: Ints, arms: Floats, free: Bools) -> tuple[Floats, Bools]:
    """(node, axis, motion), orthogonal within each group, and which of a group's six motions move it."""
    adding = summing(groups, int(groups.max()) + 1)
    reach = np.sqrt(adding @ (arms**2).sum(axis=1))
    arms = arms / np.where(reach > 0, reach, 1)[groups, None]
    motions = np.zeros((6, 3, len(arms)))  # with the nodes last, numpy's inner loops are long
    motions[:3] = np.eye(3)[..., None]
    motions[3:] = np.cross(arms[:, None], np.eye(3)).T
    motions *= free.T
    moving = np.zeros((6, adding.shape[0]), dtype=bool)
    for k in range(6):  # Gram-Schmidt
        overlaps = (adding @ np.einsum("an,man->nm", motions[k], motions[k:])).T
        moving[k] = overlaps[0] > _STILL
        motions[k] *= moving[k, groups]
        shares = overlaps[1:] / np.where(moving[k], overlaps[0], 1)
        motions[k + 1 :] -= shares[:, None, groups] * motions[k]
    return motions.T, moving.T


def transposed(interpolation: BlockRows, count: int) -> BlockRows:
    """The rows of P^T, for a P with `count` columns."""
    starts, columns, kinds, weights = interpolation
    by_column = sparse.csr_array((kinds, columns.view(np.int32), starts), (len(starts) - 1, count)).tocsc()
    return _rows(np.diff(by_column.indptr), by_column.indices, by_column.data, weights[..., :3].mT)


def on_nodes(interpolation: BlockRows, rows: Ints, columns: Ints, count: int) -> BlockRows:
    """Only these `rows`, and these of its `count` columns, each in the order given."""
    starts, _, kinds, weights = interpolation
    counts = np.diff(starts)[rows]
    new_starts = np.r_[0, np.cumsum(counts)]
    entries = np.arange(new_starts[-1]) + np.repeat(starts[rows] - new_starts[:-1], counts)
    rank = np.full(count, -1, dtype=np.int32)
    rank[columns] = np.arange(len(columns))
    places = rank[interpolation.columns[entries]]
    kept = places >= 0
    return BlockRows(
        np.r_[0, np.cumsum(kept)][new_starts], places[kept].view(np.uint32), kinds[entries[kept]], weights
    )


def from_scipy(matrix: sparse.csr_array) -> BlockRows:
    blocks = matrix.tobsr((3, 3))
    return _rows(np.diff(blocks.indptr), blocks.indices, np.arange(len(blocks.indices)), blocks.data)


def to_scipy(interpolation: BlockRows, count: int) -> sparse.csr_array:
    starts, columns, kinds, weights = interpolation
    entries = (weights[kinds, :, :3], columns.view(np.int32), starts)
    matrix = sparse.bsr_array(entries, shape=(3 * (len(starts) - 1), 3 * count)).tocsr()
    matrix.eliminate_zeros()
    return matrix.copy()  # which frees the room of the zeros


def _rows(counts: Ints, columns: Ints, kinds: Ints, weights: Floats) -> BlockRows:
    starts = np.r_[0, np.cumsum(counts, dtype=np.int64)]
    return BlockRows(starts, columns.astype(np.uint32), kinds.astype(np.uint32), padded(weights, np.float64))
