"""Finding the cell that holds a point."""

import numpy as np

from fem import checks
from fem.arrays import Floats
from fem.elements import Element
from fem.errors import InputError
from fem.mesh import Mesh

_OUTSIDE = 0.01  # of a cell's width; a point on a curved boundary lies a little outside the mesh
_NEWTON_STEPS = 25


class Locator:
    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        self._boxes = []
        for block in mesh.blocks:
            corners = mesh.points[block.nodes.T]
            low, high = corners.min(axis=0), corners.max(axis=0)
            margin = 0.2 * (high - low)  # a quadratic edge can bulge past its nodes
            self._boxes.append((low - margin, high + margin))

    def find(self, point: Floats, region: str | None = None) -> tuple[int, int, Floats]:
        """The block, the row in it, and the reference coordinates."""
        mesh, best, least = self._mesh, None, _OUTSIDE
        for number, (block, (low, high)) in enumerate(zip(mesh.blocks, self._boxes, strict=True)):
            rows = np.flatnonzero(((low <= point) & (point <= high)).all(axis=1))
            if region is not None:
                rows = rows[np.isin(block.cells[rows], mesh.cells(region))]
            for row in rows:
                reference = _reference_point(block.element, mesh.points[block.nodes[row]] - point)
                if reference is not None and (outside := block.element.distance_outside(reference)) < least:
                    best, least = (number, int(row), reference), float(outside)
        if best is None:
            body = "the mesh" if region is None else f"region {region!r}"
            raise InputError(f"The point {checks.place(point)} is outside {body}; give one inside it.")
        return best


def _reference_point(element: Element, offsets: Floats) -> Floats | None:
    """Where a cell with nodes at `offsets` has the origin, by Newton's method."""
    reference = element.nodes.mean(axis=0)
    for _ in range(_NEWTON_STEPS):
        jacobian = offsets.T @ element.gradients(reference)
        step = np.linalg.lstsq(jacobian, element.values(reference) @ offsets)[0]
        reference = np.clip(reference - step, -2, 2)
        if np.abs(step).max() < 1e-10:
            return reference
    return None
