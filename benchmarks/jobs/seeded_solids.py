"""Random solids that lift or slide, and that can all carry their loads.

A timber block stands on a bed, a rigid plane or another block. It is pressed down off its middle, and pushed
sideways by less than friction, or its screws, can take.
"""

from dataclasses import dataclass

import numpy as np

import fem
import meshes
from fem.base.arrays import Floats
from fem.model.model import Item
from models.timber import GL30C

KINDS = ("contact", "interface", "bed", "rigid plane")
_ELEMENTS = {"hex20": 4.6, "tet10": 9.5, "hex8": 1.25}  # nodes for each cube of the cell size, roughly
_STOCKY = 0.15  # of the load that would topple it; a more slender block is solved under small deflection


@dataclass(frozen=True)
class Job:
    kind: str
    model: fem.Model
    stages: list[fem.Stage]
    large_deflection: bool
    load: tuple[float, float, float]  # the total at the end

    def support(self, result: fem.NonlinearResult) -> Floats:
        """The force that holds the block."""
        if self.kind == "bed":
            return result.spring("sole").total + result.reaction("end")
        return result.interface("sole").force if self.kind == "interface" else result.contact("sole").force()


def job(seed: int, unknowns: float) -> Job:
    """With about so many `unknowns`."""
    rng = np.random.default_rng(seed)
    kind, element = KINDS[seed % len(KINDS)], str(rng.choice(list(_ELEMENTS)))
    length, width, height = rng.uniform((800, 120, 150), (3000, 500, 900))
    on_sill = kind in ("contact", "interface")
    size = (3 * _ELEMENTS[element] * length * width * height * (1 + 0.7 * on_sill) / unknowns) ** (1 / 3)
    loaded = fem.within(z=height, x=(0, length * rng.uniform(0.35, 1)))
    mesh = meshes.box(length, width, height, size=size, element=element)
    mesh = (
        mesh.with_faces("sole", fem.within(z=0)).with_faces("deck", loaded).with_faces("end", fem.within(x=0))
    )
    friction, stiffness = rng.uniform(0.1, 0.7), 10 ** rng.uniform(-1, 4)
    grain = fem.Axes((1, 0, 0), (0, 1, 0)) if rng.random() < 0.6 else fem.Axes((0, 0, 1), (1, 0, 0))
    items: list[Item] = [fem.Solid(GL30C.elastic, axes=grain)]
    if on_sill:
        margin = rng.uniform(0, 100) * (rng.random() < 0.5)
        sill = meshes.box(
            length + 2 * margin, width, 0.7 * height, size=size * rng.uniform(0.85, 1.3), element=element
        )
        sill = sill.mapped(lambda x, y, z: (x - margin, y, z - 0.7 * height))
        sill = sill.with_faces("seat", fem.within(z=0)).with_faces("ground", fem.within(z=-0.7 * height))
        mesh = meshes.merge(sill, mesh, join=False)
        items.append(fem.Fixed("ground"))
    bearing = fem.CompressionOnly(stiffness)
    if kind == "contact":
        items.append(fem.Contact("sole", "seat", friction=friction))
    elif kind == "interface":
        screws = 10 ** rng.uniform(-2, 0) if rng.random() < 0.5 else None
        items.append(fem.Interface("sole", "seat", across=bearing, along=screws, friction=friction))
    elif kind == "bed":
        items += [fem.Spring("sole", bearing, direction=(0, 0, 1)), fem.Fixed("end", "xy")]
    else:
        items.append(fem.Contact("sole", fem.RigidPlane((0, 0, 0), (0, 0, 1)), friction=friction))

    weight = length * width * rng.uniform(0.05, 0.5)
    reach = mesh.points[mesh.nodes("deck"), 0].max() / 2
    # The push stays within friction, and keeps the resultant well inside the sole.
    along, across = np.minimum(0.55 * friction, 0.6 * np.array([reach, width / 2]) / height) * rng.uniform(
        -1, 1, 2
    )
    load = (weight * along, weight * across, -weight)
    stages = [fem.Stage(fem.Force("deck", load), steps=int(rng.integers(1, 3)))]
    if rng.random() < 0.5:
        stages.insert(0, fem.Stage(fem.Force("deck", (0, 0, -weight))))
    # The stresses at which it would buckle across the grain, or rock on a soft joint.
    buckling = np.pi**2 * GL30C.elastic.E2 * (width / (height * (1 + 0.7 * on_sill))) ** 2 / 48
    rocking = stiffness * width**2 / (12 * height) if kind in ("interface", "bed") else np.inf
    is_stocky = weight / (2 * reach * width) * (1 / buckling + 1 / rocking) < _STOCKY
    return Job(kind, fem.Model(mesh, *items), stages, bool(rng.random() < 0.2 and is_stocky), load)
