"""From a structure to a solid model.

The whole building is cut at every face of every piece, and each interval is then divided equally.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

import fem
import meshes
from fem import checks
from fem.arrays import Floats, Ints
from fem.memory import require_memory
from fem.progress import log
from meshes.grids import division_counts
from models.building.pieces import Box, Fabric, Piece, pieces
from models.building.structure import Structure
from models.units import METRE

# The peak memory of a whole analysis, measured on Palisaden.
_BYTES_PER_CELL = {"hex8": 40e3, "hex20": 45e3}
_DECIMALS = 6  # faces that agree to this many decimals of a millimetre are one face


@dataclass(frozen=True, eq=False)
class BuildingModel:
    structure: Structure
    model: fem.Model
    joints: tuple[str, ...]  # the regions of its shear layers


def build(structure: Structure, *, mesh_size: float, element: str = "hex20") -> BuildingModel:
    """Panels thinner than `mesh_size` are one element thick. hex20 is integrated at 2x2x2 points."""
    checks.positive(mesh_size=mesh_size)
    checks.one_of("building element", element, _BYTES_PER_CELL)
    parts = list(pieces(structure))
    fabrics = {fabric: number for number, fabric in enumerate(dict.fromkeys(part.fabric for part in parts))}
    boxes = np.round([box for part in parts for box in part.boxes + part.voids], _DECIMALS)
    cuts = [np.unique(boxes[:, axis]) for axis in range(3)]
    labels = _paint(parts, fabrics, cuts)

    counts = [division_counts(values, mesh_size) for values in cuts]
    _require_room(labels, counts, mesh_size, element)
    log.info("Meshing the building")
    labels = labels[np.ix_(*(np.repeat(np.arange(len(count)), count.astype(int)) for count in counts))]
    mesh = meshes.grid(
        *(meshes.divide(values, mesh_size) for values in cuts), element=element, filled=labels >= 0
    )
    cell_labels = labels[labels >= 0]

    named = {f"{fabric.role} {n + 1}": fabric for fabric, n in fabrics.items() if (cell_labels == n).any()}
    regions = {
        name: fem.Region("cells", np.flatnonzero(cell_labels == fabrics[f])) for name, f in named.items()
    }
    mesh = mesh.with_regions(regions).with_nodes("base", lambda x, y, z: z <= 0)
    integration: Literal["reduced", "full"] = "reduced" if element == "hex20" else "full"
    sections = [_section(name, fabric, integration) for name, fabric in named.items()]
    joints = tuple(name for name, fabric in named.items() if fabric.joint is not None)
    return BuildingModel(structure, fem.Model(mesh, *sections, fem.Fixed("base")), joints)


def _paint(parts: list[Piece], fabrics: dict[Fabric, int], cuts: list[Floats]) -> Ints:
    """The number of the fabric in each box between the cuts; -1 for air."""

    def where(box: Box) -> tuple[slice, ...]:
        return tuple(
            slice(*np.searchsorted(c, np.round(span, _DECIMALS))) for c, span in zip(cuts, box, strict=True)
        )

    labels = np.full([len(values) - 1 for values in cuts], -1, dtype=np.int32)
    for part in parts:
        kept = [(where(void), labels[where(void)].copy()) for void in part.voids]
        for box in part.boxes:
            labels[where(box)] = fabrics[part.fabric]
        for place, before in kept:
            labels[place] = before
    return labels


def _require_room(labels: Ints, counts: list[Floats], mesh_size: float, element: str) -> None:
    cells = float(np.einsum("ijk,i,j,k->", labels >= 0, *(np.minimum(count, 1e30) for count in counts)))
    fix = "Give a larger mesh size."
    if mesh_size < 10:
        fix = f"The mesh size is in millimetres: for {mesh_size:g} m, give {mesh_size * METRE:g}."
    require_memory(
        cells * _BYTES_PER_CELL[element],
        f"A mesh size of {mesh_size:g} mm gives {cells:.3g} elements, and",
        fix,
    )


def _section(
    region: str, fabric: Fabric, integration: Literal["reduced", "full"]
) -> fem.Solid | fem.ShearLayer:
    axes = fem.Axes(fabric.major, fabric.minor)
    solid = fem.Solid(fabric.panel.material, region=region, axes=axes, integration=integration)
    joint = fabric.joint
    if joint is None or joint.slip_moduli is None:
        return solid
    along, across = joint.slip_moduli
    return fem.ShearLayer(
        solid, normal=fabric.major, along=fabric.minor, height=joint.layer, width=fabric.panel.thickness,
        spacing=joint.spacing, screws=joint.screws, stiffness=along, stiffness_across=across,
    )  # fmt: skip
