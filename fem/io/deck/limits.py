"""Where the engine's formulation stands in for the deck's only within limits, refusing a step beyond them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fem.io.deck.contacts import ContactPair
from fem.io.deck.freedoms import Freedoms
from fem.io.deck.history import Step
from fem.io.deck.springs import SpringElements
from fem.joints.constraints import RigidBody
from fem.loads import Load, nodal_forces
from fem.model import Model
from fem.results.static import StaticResult

_SHARE = 0.002  # of the largest displacement
_SMALL_TURN = 2 * _SHARE  # radians; the linear formula is off by half the angle


@dataclass(frozen=True, eq=False)
class Limits:
    freedoms: Freedoms
    springs: Sequence[SpringElements]
    contacts: Sequence[ContactPair]

    def check_buckling(self, model: Model, step: Step) -> None:
        """A load on a rigid arm tips it over as it turns, and the engine's rigid bodies have no such term."""
        mesh, forces = model.mesh, nodal_forces(model, (a for a in step.actions if isinstance(a, Load)))
        for body in (item for item in model.items if isinstance(item, RigidBody)):
            nodes = np.union1d(mesh.nodes(body.region), mesh.nodes(body.reference))
            arms = mesh.points[nodes] - mesh.points[mesh.nodes(body.region)].mean(axis=0)
            depth = np.abs(arms @ np.abs(forces[nodes]).sum(axis=0)).max() if forces[nodes].any() else 0
            if depth > _SHARE * model.size * np.abs(forces[nodes]).sum():
                raise step.place.error(
                    "Buckling under a load that runs along a rigid body is not supported. Put the reference "
                    "node in the loaded face, or mesh the body as a stiff solid."
                )

    def check_turns(self, step: Step, result: StaticResult) -> None:
        moves, points = result.displacement.values, result.model.mesh.points
        turn = np.linalg.norm(moves[list(self.freedoms.rotation_nodes)], axis=1).max(initial=0)
        if turn > _SMALL_TURN:
            raise step.place.error(
                f"A rigid body turns by {np.degrees(turn):.3g} degrees, and under NLGEOM only "
                f"{np.degrees(_SMALL_TURN):.2g} are supported. Mesh it as a stiff solid."
            )
        for springs in (springs for springs in self.springs if springs.axial):
            before, after = (np.diff(at[springs.nodes], axis=1)[:, 0] for at in (points, points + moves))
            cosines = (before * after).sum(axis=1) / np.linalg.norm([before, after], axis=2).prod(axis=0)
            if not cosines.min() >= np.cos(_SMALL_TURN):
                raise springs.place.error(
                    f"A SPRINGA turns by over {np.degrees(_SMALL_TURN):.2g} degrees, which under NLGEOM is "
                    "not supported. Use a SPRING2, which keeps its direction."
                )
