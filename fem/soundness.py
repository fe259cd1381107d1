"""Faults of a mesh that would give a wrong answer: inverted cells, and edges that do not match."""

import numpy as np

from fem import checks
from fem.errors import InputError
from fem.groups import CellGroup, in_batches
from fem.labels import label_rows
from fem.mesh import Mesh
from fem.topology import edge_ends

_FLAT = 1e-12  # a volume below this share of the cube on the cell's size is no volume


def refuse_inverted_cells(group: CellGroup) -> None:
    element = group.patch.element
    for rows in in_batches(group.kinds[1]):
        patch = group.patch[rows]
        corners = group.points[patch.nodes]
        least = _FLAT * np.ptp(corners, axis=1).max(axis=1) ** element.dimension
        volumes = np.hstack([patch.volumes(group.points, rule) for rule in element.rules.values()])
        inverted = np.flatnonzero(volumes.min(axis=1) <= least)
        if len(inverted):
            raise InputError(
                f"Cell {patch.cells[inverted[0]]} ({element.name}) at "
                f"{checks.place(corners[inverted[0]].mean(axis=0))} is inverted, tangled or flat. "
                "List its nodes in VTK's order (anticlockwise in a plane), or mesh that place again."
            )


def refuse_unmatched_edges(mesh: Mesh) -> None:
    """Cells that share an edge's ends must share its middle node, or the mesh has a slit there."""
    if all(block.element.degree == 1 for block in mesh.blocks):
        return
    ends = np.vstack([edge_ends(block) for block in mesh.blocks])
    middles = np.concatenate(
        [
            block.nodes[:, block.element.corner_count :].ravel()
            if block.element.degree == 2
            else np.full(len(block) * len(block.element.shape.edges), -1)
            for block in mesh.blocks
        ]
    )
    labels, firsts = label_rows(ends)
    unmatched = np.flatnonzero((middles != middles[firsts[labels]]) & (ends[:, 0] != ends[:, 1]))
    if len(unmatched):
        raise InputError(
            f"Cells that share the edge at {checks.place(mesh.points[ends[unmatched[0]]].mean(axis=0))} "
            "do not share a node in its middle. Use only linear or only quadratic cells within one part, "
            "with mid-side nodes in VTK's order."
        )
