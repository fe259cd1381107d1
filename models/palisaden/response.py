"""What one wind does to Palisaden."""

from dataclasses import dataclass

import numpy as np

import fem
from fem.base.arrays import Floats
from fem.mesh.locate import interpolation
from models.building.meshing.mesher import BuildingModel
from models.common.units import KN
from models.palisaden.structure import CORNERS
from models.palisaden.wind import AXES


@dataclass(frozen=True)
class WindResponse:
    """Under one wind alone, and along it. Lists by storey start at the ground."""

    corners_mm: list[float]
    storey_drift_mm: list[float]  # the largest of the four corners
    joint_slip_mm: list[float]  # the largest across one screw layer, in any direction
    joint_force_kN_per_m: list[float]
    load_kN: float
    base_shear_kN: float  # from the reactions
    uplift_kN: float


class Gauges:
    """Where the response to one wind is read: the corners of every floor, and the cells of the joints."""

    def __init__(self, building: BuildingModel, wind: str, solution: fem.StaticResult) -> None:
        self._building, self._axis, self._solution = building, AXES[wind], solution
        self._levels = np.array(building.structure.levels)
        corners = np.array([(x, y, level) for level in self._levels for x, y in CORNERS])
        self._at_corners = interpolation(building.model.mesh, corners)
        self._load = solution.applied_force
        self._joints = [solution.joint(name) for name in building.joints]
        heights = np.concatenate([[], *(joint.positions[:, 2] for joint in self._joints)])
        self._storeys = np.searchsorted(self._levels, heights) - 1

    def sway(self, solution: fem.StaticResult) -> Floats:
        """(level, corner), from the ground."""
        return np.reshape(self._at_corners @ solution.displacement.values[:, self._axis], (-1, len(CORNERS)))

    def slip(self, solution: fem.StaticResult) -> Floats:
        """(cell, along and across)"""
        return _stacked([solution.joint(name).slip for name in self._building.joints])

    def response(self) -> WindResponse:
        """That of its own solution."""
        return self.response_from(
            sway=self.sway(self._solution),
            slip=_stacked([joint.slip for joint in self._joints]),
            force_per_length=_stacked([joint.force_per_length for joint in self._joints]),
            reaction=self._solution.reaction(),
        )

    def response_from(
        self, *, sway: Floats, slip: Floats, force_per_length: Floats, reaction: Floats
    ) -> WindResponse:
        """That of other readings under the same load."""
        return WindResponse(
            corners_mm=sway[-1].tolist(),
            storey_drift_mm=np.abs(np.diff(sway, axis=0)).max(axis=1).tolist(),
            joint_slip_mm=self._largest_by_storey(slip),
            joint_force_kN_per_m=self._largest_by_storey(force_per_length),
            load_kN=float(self._load[self._axis] / KN),
            base_shear_kN=float(-reaction[self._axis] / KN),
            uplift_kN=float(self._load[2] / KN),
        )

    def _largest_by_storey(self, vectors: Floats) -> list[float]:
        largest = np.zeros(len(self._levels) - 1)
        np.maximum.at(largest, self._storeys, np.linalg.norm(vectors, axis=1))
        return largest.tolist()


def _stacked(by_joint: list[Floats]) -> Floats:
    """A variant with rigid joints has no rows."""
    return np.vstack([np.empty((0, 2)), *by_joint])
