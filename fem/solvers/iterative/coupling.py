"""Groups of nodes that are tied much harder to each other than to the rest.

That happens through a thin wall, and along the grain. The groups are found from the matrix alone,
so no length and no unit comes into it.
"""

import numpy as np
from scipy import sparse

from fem.assembly.matrix import BlockMatrix
from fem.base import threads
from fem.base.arrays import Bools, Floats, Ints
from fem.base.jit import kernel
from fem.base.labels import distinct
from fem.base.operators import summing
from fem.solvers.iterative.layout import ALONE

_NEIGHBOURLY = 0.1  # the coupling above which two nodes may share an aggregate
_TOUCHING = 0.02  # the same, for joining two aggregates; a soft joint's is less
_MOST_AGGREGATES, _MOST_PAIRINGS = 8000, 5
_BULKY = 10  # aggregates that touch one: some 5 in a wall, and 17 in a solid


def tight_groups(matrix: BlockMatrix, free: Bools, least: float, largest: int) -> Ints:
    """For each node, the lowest node of its group, which has at most `largest`.

    Couplings run from 0 to about 1. Those above `least` join their nodes, the strongest first.
    """
    ends, strengths = _couplings(matrix, free, least)
    # In 16 bits the sort is a quick one, and round-off does not part couplings that are alike.
    weakness = (-1024 * np.minimum(strengths, 30)).astype(np.int16)
    return _join(ends, np.argsort(weakness, kind="stable"), matrix.node_count, largest)


def aggregates(matrix: BlockMatrix, free: Bools, families: Ints) -> Ints:
    """For each node, a leading one of its aggregate, which is some three nodes wide.

    A large and bulky solid gets wider ones, since the cost of their factor grows with the square of their
    number. That of a building's thin walls grows far more slowly.
    """
    graph = _graph(matrix, free, families, _NEIGHBOURLY)
    graph = graph + graph.T
    leaders = _aggregate(graph.indptr.astype(np.int64), graph.indices.astype(np.int32), graph.data)
    count = len(distinct(leaders[free.any(axis=1)]))
    if count <= _MOST_AGGREGATES:
        return leaders
    heads, labels = np.unique(leaders, return_inverse=True)
    members, graph = summing(labels, len(heads)), _graph(matrix, free, families, _TOUCHING)
    links = members @ graph.sign() @ members.T
    links = sparse.triu(links + links.T, 1)
    return leaders if 2 * links.nnz < _BULKY * count else heads[_paired(links)][labels]


def _graph(matrix: BlockMatrix, free: Bools, families: Ints, least: float) -> sparse.csr_array:
    """The upper triangle of the couplings above `least`, within each family."""
    ends, strengths = _couplings(matrix, free, least)
    first, second = ends.view(np.int32).T
    kept = (families[first] == families[second]) & (families[first] != ALONE)
    return sparse.csr_array((strengths[kept], (first[kept], second[kept])), (matrix.node_count,) * 2)


def _paired(links: sparse.coo_array) -> Ints:
    """A leader for each aggregate, after joining those with the most `links` until few enough are left."""
    leaders, linked = np.arange(links.shape[0]), distinct(np.concatenate(links.coords))
    for _ in range(_MOST_PAIRINGS):
        if len(distinct(leaders[linked])) <= _MOST_AGGREGATES:
            break
        ends = np.sort(leaders[np.column_stack(links.coords)], axis=1)
        sums = sparse.csr_array((links.data, tuple(ends.T)), links.shape).tocoo()
        ends = np.column_stack(sums.coords).astype(np.uint32)
        leaders = _join(ends, np.argsort(-sums.data, kind="stable"), len(leaders), 2)[leaders]
    return leaders


def _couplings(matrix: BlockMatrix, free: Bools, least: float) -> tuple[Ints, Floats]:
    inverses = np.empty((matrix.node_count, 3, 3))
    threads.over_range(matrix.node_count, _invert_diagonal, matrix, free, inverses, grain=4096)
    found = threads.over_range(matrix.node_count, _strong_couplings, matrix, inverses, least**2, grain=4096)
    ends, strengths = (np.concatenate(pieces) for pieces in zip(*found, strict=True))
    return ends, strengths


@kernel
def _invert_diagonal(first: int, stop: int, matrix: BlockMatrix, free: Bools, inverses: Floats) -> None:
    """On the free unknowns, by cofactors."""
    block = np.empty((3, 3))
    for node in range(first, stop):
        kind = matrix.kinds[matrix.starts[node]]
        for i in range(3):
            for j in range(3):
                block[i, j] = matrix.blocks[kind, i, j] if free[node, i] and free[node, j] else i == j
        determinant = 0.0
        for i in range(3):
            for j in range(3):
                i1, i2, j1, j2 = (i + 1) % 3, (i + 2) % 3, (j + 1) % 3, (j + 2) % 3
                inverses[node, i, j] = block[i1, j1] * block[i2, j2] - block[i1, j2] * block[i2, j1]
            determinant += block[i, 0] * inverses[node, i, 0]
        for i in range(3):
            for j in range(3):
                inverses[node, i, j] *= (free[node, i] and free[node, j]) / determinant


@kernel
def _strong_couplings(
    first: int, stop: int, matrix: BlockMatrix, inverses: Floats, least: float
) -> tuple[Ints, Floats]:
    """Their nodes, and trace(Aii^-1 Aij Ajj^-1 Aji), which does not change when the model is turned."""
    starts, columns, kinds, blocks = matrix
    room, count = starts[stop] - starts[first], 0
    ends, strengths = np.empty((room, 2), np.uint32), np.empty(room, np.float32)
    for row in range(np.uint64(first), np.uint64(stop)):
        for at in range(np.uint64(starts[row] + 1), np.uint64(starts[row + 1])):
            column, kind, total = columns[at], kinds[at], 0.0
            for i in range(3):
                for j in range(3):
                    left, right = 0.0, 0.0
                    for k in range(3):
                        left += inverses[row, i, k] * blocks[kind, k, j]
                        right += blocks[kind, i, k] * inverses[column, k, j]
                    total += left * right
            ends[count, 0], ends[count, 1], strengths[count] = row, column, total
            count += total > least
    return ends[:count], strengths[:count]


@kernel
def _join(ends: Ints, order: Ints, node_count: int, largest: int) -> Ints:
    leaders, sizes = np.full(node_count, 0), np.full(node_count, 1)
    for node in range(node_count):
        leaders[node] = node
    for coupling in order:
        a, b = np.int64(ends[coupling, 0]), np.int64(ends[coupling, 1])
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
def _aggregate(starts: Ints, neighbours: Ints, strengths: Floats) -> Ints:
    """A node whose neighbours are all untaken takes them. The rest join their firmest neighbour."""
    leaders = np.full(len(starts) - 1, -1)
    for node in range(len(leaders)):
        untaken = leaders[node] < 0
        for at in range(starts[node], starts[node + 1]):
            untaken = untaken and leaders[neighbours[at]] < 0
        if untaken:
            leaders[node] = node
            for at in range(starts[node], starts[node + 1]):
                leaders[neighbours[at]] = node
    joined = np.full(len(leaders), -1)
    for node in range(len(leaders)):
        joined[node], firmest = leaders[node], 0.0
        for at in range(starts[node], starts[node + 1] if leaders[node] < 0 else 0):
            if leaders[neighbours[at]] >= 0 and strengths[at] > firmest:
                joined[node], firmest = leaders[neighbours[at]], strengths[at]
    return joined
