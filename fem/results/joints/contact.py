"""The state of one contact."""

from dataclasses import dataclass, field

import numpy as np

from fem.base.arrays import Floats, Ints
from fem.base.errors import InputError
from fem.joints.contact.friction import State
from fem.joints.contact.mortar import Mortar
from fem.joints.contact.surface import Surface
from fem.mesh.mesh import Mesh
from fem.results.summary import Summarised


@dataclass(frozen=True, eq=False, repr=False)
class ContactResult(Summarised):
    """The state of one contact, from `result.contact(name)`.

    It has one row for each corner node of the surface; at a sharp edge, one for each side. Stresses are per
    undeformed area. In a plane, friction stress and slip are those of the surface, positive anticlockwise
    round its body; in space they are magnitudes.

    Attributes:
        positions: The undeformed coordinates of each row.
        areas: The area that each row stands for.
        pressure: The normal stress, positive where the faces press on each other.
        friction_stress: The shear stress from friction.
        gap: The mean clearance over that area, as a length. It is infinite where nothing lies opposite.
        slip: The length that it has slid, summed while it is closed.
        state: "open", "stick" or "slip".
    """

    positions: Floats
    areas: Floats
    pressure: Floats
    friction_stress: Floats
    gap: Floats
    slip: Floats
    state: np.ndarray
    _mesh: Mesh = field(repr=False)
    _surface: str = field(repr=False)
    _face_corners: Ints = field(repr=False)
    _face_forces: Floats = field(repr=False)

    def force(self, region: str | None = None) -> Floats:
        """The force that the contact exerts on the surface, in global components.

        Args:
            region: The name of a region. Only the surface's faces that lie in it count; by default all do.

        Raises:
            InputError: The region has no face of the surface.
        """
        if region is None:
            return self._face_forces.sum(axis=0)
        nodes = self._mesh.nodes(region)
        if not any(
            np.isin(faces.nodes, nodes).all(axis=1).any() for faces in self._mesh.patches(self._surface)
        ):
            raise InputError(
                f"Region {region!r} has no face of the surface {self._surface!r}; name a part of that."
            )
        return self._face_forces[np.isin(self._face_corners, nodes).all(axis=1)].sum(axis=0)


def contact_result(
    mesh: Mesh,
    region: str,
    surface: Surface,
    mortar: Mortar,
    tractions: Floats,
    states: Ints,
    slip: Floats,
) -> ContactResult:
    dimension = mesh.dimension
    corners: list[Ints] = [np.empty((0, 4), dtype=np.int64)]
    forces = [np.empty((0, dimension))]
    for facing, rows, blocks in mortar.pieces:
        own = facing.faces[rows].nodes
        internal = tractions[facing.points[rows]].reshape(len(rows), 1, blocks.shape[1]) @ blocks
        forces.append(-internal[:, 0, : own.shape[1] * dimension].reshape(*own.shape, dimension).sum(axis=1))
        corners.append(own[:, np.arange(4) % facing.faces.element.corner_count])

    def along_surface(values: Floats) -> Floats:
        return values[:, 0] if dimension == 2 else np.linalg.norm(values, axis=1)

    return ContactResult(
        positions=mesh.points[surface.nodes],
        areas=surface.areas * mortar.bearing,
        pressure=tractions[:, 0],
        friction_stress=along_surface(-tractions[:, 1:]),
        gap=np.where(mortar.covered, -mortar.measures[:, 0] / np.maximum(mortar.bearing, 1e-300), np.inf),
        slip=along_surface(slip),
        state=np.array([state.name.lower() for state in State])[states],
        _mesh=mesh,
        _surface=region,
        _face_corners=np.vstack(corners),
        _face_forces=np.vstack(forces),
    )
