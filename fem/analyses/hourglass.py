"""Motions without strain that reduced integration lets through."""

import numpy as np

from fem.assembly.matrix import BlockMatrix
from fem.base.arrays import Bools
from fem.base.labels import label_rows
from fem.model.model import Model
from fem.solvers.choice import naming_singularities
from fem.solvers.direct.solver import DirectSolver


def refuse_hourglassing(model: Model, matrix: BlockMatrix, free: Bools) -> None:
    """Reduced hex20 and wedge6 cells have motions without strain that only their neighbours stop.

    The coarse levels of the iterative solver cannot see these. So factor the matrix on the cells that
    lack such neighbours; if that part is singular, so is the whole.
    """
    mesh, inner = model.mesh, model.mesh.adjacency.inner.reshape(-1, 2)
    suspect = np.zeros(mesh.node_count, dtype=bool)
    for group in model.groups:
        element = group.patch.element
        if group.section.integration != "reduced" or element.name not in ("hex20", "wedge6"):
            continue
        own = inner[np.isin(inner[:, 0], group.patch.cells)]
        if element.name == "hex20":  # it needs neighbours on two faces that meet
            across = np.abs(element.nodes[np.array(element.shape.faces)].mean(axis=1)).argmax(axis=1)
            directions = np.column_stack([own[:, 0], across[own[:, 1]]])
            counts = np.bincount(directions[label_rows(directions)[1], 0], minlength=mesh.cell_count)
            braced = np.flatnonzero(counts >= 2)
        else:  # it twists about its axis, unless it has a neighbour on a side
            is_side = np.array([len(face) == 4 for face in element.shape.faces])
            braced = own[is_side[own[:, 1]], 0]
        suspect[group.patch.nodes[~np.isin(group.patch.cells, braced)]] = True
    suspect[model.equations.indices // mesh.dimension] = False
    if (free := free & suspect[:, None]).any():
        with naming_singularities(mesh):
            DirectSolver(matrix, free)
