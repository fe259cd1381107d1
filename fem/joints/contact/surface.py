"""The surface that carries the contact pressure, which is linear between the corners of its faces.

Linear functions are positive, so weighted gaps keep their meaning on quadratic faces too.
"""

import numpy as np

from fem.base.arrays import Floats, Ints, unit
from fem.base.labels import label_linked
from fem.base.operators import summing
from fem.elements.body import Body
from fem.joints.contact.pairing import central_frames, plane_frames
from fem.mesh import Element

_SMOOTH = np.cos(np.radians(40))  # across a sharper edge, each side has a pressure of its own


class Surface:
    """Its points are the corner nodes, once for each side of a sharp edge.

    In a plane, it is no thicker than the thickest cell of the region that it lies `against`.
    """

    def __init__(self, body: Body, region: str, against: object = None) -> None:
        mesh = body.mesh
        self.patches = mesh.patches(region)
        self.depths: Floats = body.cell_depths  # by cell
        if isinstance(against, str):
            self.depths = np.minimum(self.depths, self.depths[mesh.region(against).members[:, 0]].max())
        nodes, frames, areas, moduli = [], [], [], []
        stiffest = np.array([section.material.stiffness.max() for section in body.sections])
        for patch in self.patches:
            corners, rule = patch.element.corner_count, patch.element.mass_rule
            nodes.append(patch.nodes[:, :corners].ravel())
            frames.append(np.repeat(central_frames(patch, mesh.points), corners, axis=0))
            shares = self.depths[patch.cells, None] / body.cell_depths[patch.cells, None]
            areas.append(
                (shares * body.extents(patch, rule) @ pressure_shapes(patch.element, rule.points)).ravel()
            )
            moduli.append(np.repeat(stiffest[body.section_of_cell[patch.cells]], corners))
        corner_nodes, corner_frames = np.concatenate(nodes), np.vstack(frames)
        labels = _smooth_labels(corner_nodes, corner_frames[:, 0])
        pieces = np.split(labels, np.cumsum([len(each) for each in nodes])[:-1])
        self.points_of_faces = [
            piece.reshape(len(patch), -1) for piece, patch in zip(pieces, self.patches, strict=True)
        ]

        firsts = np.unique(labels, return_index=True)[1]
        self.nodes: Ints = corner_nodes[firsts]
        self.areas: Floats = summing(labels, len(firsts)) @ np.concatenate(areas)
        self.first_tangents: Floats = corner_frames[firsts, 1]
        depths = np.concatenate(
            [np.repeat(self.depths[p.cells], p.element.corner_count) for p in self.patches]
        )
        self.sizes: Floats = (self.areas / depths[firsts]) ** (1 / (mesh.dimension - 1))
        # Pressure per penetration, were the cells behind the surface to give way in place of it.
        self.stiffness: Floats = np.concatenate(moduli)[firsts] / self.sizes

    def __len__(self) -> int:
        return len(self.nodes)

    def frames(self, normals: Floats, points: Ints) -> Floats:
        """Each point's own axes for friction, laid into the plane of `normals` (..., point, axis)."""
        if normals.shape[-1] == 2:
            return plane_frames(normals)
        towards = self.first_tangents[points]
        first = unit(towards - (towards * normals).sum(axis=-1, keepdims=True) * normals + 1e-150)
        return np.stack([normals, first, np.cross(normals, first)], axis=-2)


def pressure_shapes(element: Element, reference: Floats) -> Floats:
    return (element.linear or element).values(reference)


def _smooth_labels(nodes: Ints, normals: Floats) -> Ints:
    at_node = summing(nodes, int(nodes.max()) + 1)
    first, second = (at_node.T @ at_node).nonzero()
    smooth = (normals[first] * normals[second]).sum(axis=1) > _SMOOTH
    return label_linked(np.column_stack([first, second])[smooth], len(nodes))
