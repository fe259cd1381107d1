"""Clusters of tightly coupled nodes, and an order in which threads can sweep over them.

A point smoother stalls where nodes are tied much harder to each other than to the rest: through
a thin wall, or along the grain. Solving for such nodes together mends that. They are found from
the matrix alone, so no length and no unit comes into it.
"""

from dataclasses import dataclass

import numpy as np

from fem import threads
from fem.arrays import Bools, Floats, Ints
from fem.assembly.matrix import BlockMatrix
from fem.jit import kernel

_STRONG = 0.5  # the coupling of two nodes, from 0 to about 1, above which they join
LARGEST_CLUSTER = 24  # nodes
_SLICES = 16  # fixed, so that the result does not depend on the number of threads


@dataclass(frozen=True, eq=False)
class Clusters:
    order: Ints  # the nodes, cluster by cluster
    starts: Ints  # cluster c has the nodes order[starts[c]:starts[c + 1]]
    stages: list[list[tuple[int, int]]]  # ranges of clusters; those of one stage touch no common node


def find_clusters(matrix: BlockMatrix, free: Bools, points: Floats) -> Clusters:
    nodes = np.flatnonzero(free.any(axis=1))
    leaders = _leaders(matrix, free)
    longest = np.ptp(points[nodes], axis=0).argmax()
    nodes = nodes[np.lexsort((leaders[nodes], points[leaders[nodes], longest]))]
    clusters = np.cumsum(np.r_[False, np.diff(leaders[nodes]) != 0])
    slices = (_SLICES * np.searchsorted(clusters, clusters)) // len(nodes)

    own = np.zeros(matrix.node_count, dtype=np.int64)
    own[nodes] = 1 << slices
    slice_stages = _colour(np.unique(_slices_nearby(matrix.starts, matrix.columns, own)[nodes]))
    by_stage = np.argsort(slice_stages[slices], kind="stable")
    nodes, clusters, slices = nodes[by_stage], clusters[by_stage], slices[by_stage]
    starts = np.flatnonzero(np.r_[True, np.diff(clusters) != 0, True])

    stages: dict[int, list[tuple[int, int]]] = {}
    for number in np.unique(slices):
        members = np.flatnonzero(slices[starts[:-1]] == number)
        stages.setdefault(slice_stages[number], []).append((int(members[0]), int(members[-1]) + 1))
    return Clusters(nodes, starts, [stages[stage] for stage in sorted(stages)])


def _leaders(matrix: BlockMatrix, free: Bools) -> Ints:
    """For each node, the node that stands for its cluster. The strongest couplings join first."""
    diagonal = matrix.blocks[matrix.starts[:-1]]
    strengths = np.zeros(len(matrix.columns), dtype=np.float32)
    threads.over_range(
        matrix.node_count, _measure, matrix.starts, matrix.columns, matrix.blocks,
        _inverses(diagonal, free), strengths,
    )  # fmt: skip
    strong = np.flatnonzero(strengths > _STRONG**2)
    strong = strong[np.argsort(-strengths[strong], kind="stable")]
    rows = np.searchsorted(matrix.starts, strong, side="right") - 1
    return _join(rows, matrix.columns[strong].astype(np.int64), matrix.node_count, LARGEST_CLUSTER)


def _inverses(blocks: Floats, free: Bools) -> Floats:
    """Of 3 x 3 blocks on their free unknowns, by cofactors, which is far quicker than LAPACK at this size."""
    both = free[:, :, None] & free[:, None, :]
    rows = np.where(both, blocks, np.eye(3))
    cofactors = np.cross(rows[:, [1, 2, 0]], rows[:, [2, 0, 1]])
    return both * cofactors / (rows[:, 0] * cofactors[:, 0]).sum(axis=1)[:, None, None]


def _colour(meetings: Ints) -> Ints:
    """A stage for each slice. Each of `meetings` has a bit set for every slice that touches some node."""
    stages = np.zeros(_SLICES, dtype=np.int64)
    for number in range(_SLICES):
        met = np.bitwise_or.reduce(meetings[(meetings >> number) & 1 == 1])
        taken = {stages[other] for other in range(number) if (met >> other) & 1}
        stages[number] = min(set(range(_SLICES)) - taken)
    return stages


@kernel
def _measure(
    first: int, stop: int, starts: Ints, columns: Ints, blocks: Floats, inverses: Floats, strengths: Floats
) -> None:
    """trace(Aii^-1 Aij Ajj^-1 Aji), which does not change when the model is turned."""
    for row in range(first, stop):
        for at in range(starts[row] + 1, starts[row + 1]):
            column, total = columns[at], 0.0
            for i in range(3):
                for j in range(3):
                    left, right = 0.0, 0.0
                    for k in range(3):
                        left += inverses[row, i, k] * blocks[at, k, j]
                        right += blocks[at, i, k] * inverses[column, k, j]
                    total += left * right
            strengths[at] = total


@kernel
def _join(firsts: Ints, seconds: Ints, node_count: int, largest: int) -> Ints:
    leaders, sizes = np.full(node_count, 0), np.full(node_count, 1)
    for node in range(node_count):
        leaders[node] = node
    for pair in range(len(firsts)):
        a, b = firsts[pair], seconds[pair]
        while leaders[a] != a:
            a = leaders[a]
        while leaders[b] != b:
            b = leaders[b]
        if a != b and sizes[a] + sizes[b] <= largest:
            a, b = min(a, b), max(a, b)
            leaders[b] = a
            sizes[a] += sizes[b]
    for node in range(node_count):
        leaders[node] = leaders[leaders[node]]
    return leaders


@kernel
def _slices_nearby(starts: Ints, columns: Ints, own: Ints) -> Ints:
    nearby = np.full(len(own), 0)
    for row in range(len(own)):
        for column in columns[starts[row] : starts[row + 1]]:
            nearby[row] |= own[column]
            nearby[column] |= own[row]
    return nearby
