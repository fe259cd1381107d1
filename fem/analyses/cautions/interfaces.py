"""An interface keeps the partners and the directions that it starts with."""

from collections.abc import Iterator

import numpy as np

from fem.joints.contact.nearest import face_sizes
from fem.joints.contact.pairing import central_frames
from fem.joints.interface import Interface
from fem.results.static import StaticResult

_SMALL_SLIP = 0.5  # faces
_SMALL_TURN = 0.05  # radians


def interface_doubts(result: StaticResult) -> Iterator[str]:
    """Under large deflection. Otherwise all forces balance on the undeformed shape, and so do these."""
    mesh = result.model.mesh
    for joint, sets in result.model.springs if result.large_deflection else ():
        if not isinstance(joint, Interface):
            continue
        patches, state = mesh.patches(joint.surface), result.spring_states[sets["interface"]]
        size = np.median(np.concatenate([face_sizes(patch, mesh.points) for patch in patches]))
        bearing = state.force.reshape(-1, mesh.dimension).any(axis=1)
        if (np.abs(state.elongation.reshape(-1, mesh.dimension)[bearing, 1:]) > _SMALL_SLIP * size).any():
            yield (
                f"Interface {joint.name!r} has slipped by over half a face. Its points keep their first "
                "partners, so check the result."
            )
        changes = [central_frames(p, result.positions) - central_frames(p, mesh.points) for p in patches]
        if (turn := max(np.linalg.norm(each, axis=2).max() for each in changes)) > _SMALL_TURN:
            yield (
                f"The faces of interface {joint.name!r} turn by up to {turn:.2g} radians, but its laws keep "
                "their directions, so it mixes up opening and slip. Use a fem.Tie or a fem.Contact there."
            )
