"""How the floors move in their own plane."""

from dataclasses import dataclass

import numpy as np

from fem.arrays import Floats
from models.building.cells import Cells


@dataclass(frozen=True, eq=False)
class FloorMotion:
    """One row for each floor; columns are x and y. Read at mid-thickness, where sagging adds nothing."""

    mean: Floats
    largest: Floats  # in size
    drift: Floats  # the largest difference from the floor straight below, in size
    twist: Floats  # of the rigid motion that fits best, anticlockwise


def floor_motion(cells: Cells, displacement: Floats) -> FloorMotion:
    rows = []
    below = None
    for floor in cells.floors:
        keys, columns = np.unique(cells.plan_keys(floor), return_inverse=True)
        corners = np.zeros((len(keys), 4, 2))
        np.add.at(corners, columns, displacement[cells.corners[floor], :2].reshape(-1, 2, 4, 2).mean(axis=1))
        corners /= np.bincount(columns)[:, None, None]
        drift = corners
        if below is not None:
            _, own, lower = np.intersect1d(keys, below[0], return_indices=True)
            drift = corners[own] - below[1][lower]
        below = keys, corners

        weights, moves = cells.volumes[floor] / cells.volumes[floor].sum(), corners.mean(axis=1)[columns]
        arms = cells.centres[floor, :2] - weights @ cells.centres[floor, :2]
        turns = arms[:, 0] * moves[:, 1] - arms[:, 1] * moves[:, 0]
        polar = weights @ (arms**2).sum(axis=1)
        largest = (np.abs(each).max(axis=(0, 1), initial=0) for each in (corners, drift))
        rows.append((weights @ moves, *largest, weights @ turns / polar if polar else 0.0))
    return FloorMotion(*map(np.array, zip(*rows, strict=True)))
