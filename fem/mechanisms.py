"""Finding free motions before any solver runs, so that every solver refuses them alike.

Cells that share faces move as one rigid part unless they strain. So a model is a mechanism if its
parts can move rigidly without parting at shared nodes or leaving their supports.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from fem import checks
from fem.arrays import Bools, Floats, Ints
from fem.assembly.matrix import BlockMatrix
from fem.errors import MechanismError
from fem.labels import label_rows
from fem.mesh import Mesh
from fem.model import Model
from fem.solvers.choice import naming_singularities
from fem.solvers.direct import DirectSolver

_UNRESTRAINED = 1e-13  # the square of the shortest lever arm that counts, as a share of the part's size
_MOST_PARTS = 400  # hinged together; beyond this the solvers' pivots are left to find the motion


def rigid_motions(offsets: Floats) -> Floats:
    """(point, axis, motion): the translations, then the rotations about the offsets' origin."""
    count, dimension = offsets.shape
    if dimension == 2:
        turns = np.column_stack([-offsets[:, 1], offsets[:, 0]])[:, :, None]
    else:
        turns = np.cross(np.eye(3)[None], offsets[:, None]).transpose(0, 2, 1)
    return np.concatenate([np.broadcast_to(np.eye(dimension), (count, dimension, dimension)), turns], axis=2)


class Parts:
    """The rigid parts of a mesh. A member is a (node, part) pair; a shared node is several members."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self.count, self.of_cell = _components(mesh.adjacency.inner[:, :, 0], mesh.cell_count)
        if self.count == 1:
            self.nodes = np.flatnonzero(mesh.used)
            self.owners = np.zeros(len(self.nodes), dtype=np.int64)
        else:
            keys = [
                (block.nodes * self.count + self.of_cell[block.cells, None]).ravel() for block in mesh.blocks
            ]
            self.nodes, self.owners = np.divmod(np.unique(np.concatenate(keys)), self.count)
        points = mesh.points[self.nodes]
        sums = np.column_stack([np.bincount(self.owners, values) for values in points.T])
        self.centres = sums / np.bincount(self.owners)[:, None]
        self.size = float(np.ptp(points, axis=0).max())
        self.motion_count = 3 * (mesh.dimension - 1)

    def displacements(self, members: Ints) -> sparse.csr_array:
        """From the parts' rigid motions to the displacement components of `members`."""
        offsets = (self.mesh.points[self.nodes[members]] - self.centres[self.owners[members]]) / self.size
        blocks = rigid_motions(offsets)
        shape = (len(members) * self.mesh.dimension, self.count * self.motion_count)
        return sparse.bsr_array(
            (blocks, self.owners[members], np.arange(len(members) + 1)), shape=shape
        ).tocsr()

    def name(self, part: int) -> str:
        if self.count == 1:
            return "the whole model"
        cells = self.of_cell == part
        regions = [
            (-len(region.members), name)
            for name, region in self.mesh.regions.items()
            if region.kind == "cells" and cells[region.members].all()
        ]
        label = f" {min(regions)[1]!r}" if regions else ""
        return f"the part{label} around {checks.place(self.centres[part])} ({cells.sum()} cells)"


def refuse_rigid_motion(mesh: Mesh, held: Bools) -> None:
    parts = Parts(mesh)
    supported = np.flatnonzero(held[parts.nodes].any(axis=1))
    shared = np.flatnonzero(np.diff(parts.nodes) == 0)
    restraints = sparse.vstack(
        [
            parts.displacements(supported)[np.flatnonzero(held[parts.nodes[supported]])],
            parts.displacements(shared) - parts.displacements(shared + 1),
        ]
    )
    stiffness = (restraints.T @ restraints).tocsr()
    hinges = np.column_stack([parts.owners[shared], parts.owners[shared + 1]])
    assembly_count, assemblies = _components(hinges, parts.count)
    for assembly in range(assembly_count):
        members = np.flatnonzero(assemblies == assembly)
        if len(members) > _MOST_PARTS:
            continue
        unknowns = (members[:, None] * parts.motion_count + np.arange(parts.motion_count)).ravel()
        values, vectors = np.linalg.eigh(stiffness[unknowns][:, unknowns].toarray())
        free = vectors[:, values <= _UNRESTRAINED * values[-1]].reshape(len(members), parts.motion_count, -1)
        if free.size:
            loosest = int((free**2).sum(axis=(1, 2)).argmax())
            hinged = " It meets the rest only at a node or along a line." if len(members) > 1 else ""
            raise MechanismError(
                f"The model is a mechanism: {parts.name(members[loosest])} is free to "
                f"{_describe(free[loosest], mesh.dimension)}.{hinged} Add a support that stops this"
                + (", or join the part to the rest over whole faces." if parts.count > 1 else ".")
            )


def refuse_hourglassing(model: Model, matrix: BlockMatrix, free: Bools) -> None:
    """Reduced hex20 cells have motions without strain that only neighbours on adjacent faces stop.

    The coarse level of the iterative solver cannot see these. So factor the matrix on the cells that
    lack such neighbours, and the cells around them; if that part is singular, so is the whole.
    """
    mesh, inner = model.mesh, model.mesh.adjacency.inner.reshape(-1, 2)
    suspect = np.zeros(mesh.node_count, dtype=bool)
    for group in model.groups:
        if group.section.integration != "reduced" or mesh.dimension != 3:
            continue
        faces = np.array(group.patch.element.shape.faces)
        across = np.abs(group.patch.element.nodes[faces].mean(axis=1)).argmax(axis=1)
        own = inner[np.isin(inner[:, 0], group.patch.cells)]
        directions = np.column_stack([own[:, 0], across[own[:, 1]]])
        counts = np.bincount(directions[label_rows(directions)[1], 0], minlength=mesh.cell_count)
        suspect[group.patch.nodes[counts[group.patch.cells] < 2]] = True
    if (free := free & suspect[:, None]).any():
        with naming_singularities(mesh):
            DirectSolver(matrix, free)


def _components(pairs: Ints, count: int) -> tuple[int, Ints]:
    graph = sparse.coo_array((np.ones(len(pairs), dtype=bool), pairs.T), shape=(count, count))
    found, labels = connected_components(graph, directed=False)
    return found, labels.astype(np.int64)


def _describe(motions: Floats, dimension: int) -> str:
    """In words, the space that the columns of `motions` span."""
    basis, sizes, _ = np.linalg.svd(motions, full_matrices=False)
    basis = basis[:, sizes > 1e-6 * sizes[0]]
    axes, turning, mixes = np.linalg.svd(basis[dimension:])
    turn_count = int((turning > 1e-6).sum())
    slides = basis[:dimension] @ mixes[turn_count:].T
    words = [f"slide along {_directions(slides)}"] if slides.size else []
    if turn_count:
        words.append("rotate about " + ("z" if dimension == 2 else _directions(axes[:, :turn_count])))
    return ", and to ".join(words)


def _directions(basis: Floats) -> str:
    names = ["xyz"[axis] for axis in np.flatnonzero((basis**2).sum(axis=1) > 1 - 1e-9)]
    if len(names) < basis.shape[1]:
        names = [checks.place(np.round(vector, 3)) for vector in basis.T]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
