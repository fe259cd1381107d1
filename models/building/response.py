"""What one wind does to a building. Lists by storey start at the ground.

Values are characteristic, and under wind alone, unless their name says otherwise.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

import fem
from fem.arrays import Floats
from models.building.cells import Cells
from models.building.dynamics import Dynamics
from models.building.forces import JointGauge, Stresses, WallGauge, joint_gauges, wall_gauges
from models.building.sway import floor_motion
from models.building.wind_loads import DIRECTIONS, Band, WindLoad
from models.units import KN, KN_M

PERMANENT, IMPOSED = "G", "Q"

# EN 1990: the factors on G, Q and W. psi0 is 0.7 for homes and offices.
_SERVICE = (1.0, 0.7, 1.0)
_UPLIFT = (0.9, 0.0, 1.5)
_STRENGTH = ((1.35, 1.5 * 0.7, 1.5), (1.0, 0.0, 1.5))


@dataclass(frozen=True)
class Pier:
    """A stretch of a wall between doors. The last three are under 0.9 G + 1.5 W."""

    from_mm: float
    to_mm: float
    compression_kN: float
    moment_kNm: float
    uplift_kN: list[float]  # at from_mm and at to_mm


@dataclass(frozen=True)
class WallForces:
    """At the wall's foot. Shear and moment are positive under a push towards +x or +y."""

    name: str
    storey: int
    along: str
    shear_kN: float
    shear_across_kN: float
    moment_kNm: float
    compression_kN: float
    permanent_kN: float  # its compression under G
    imposed_kN: float
    uplift_kN: float  # the largest of its piers
    piers: list[Pier]


@dataclass(frozen=True)
class JointForces:
    """Slip and force per screw are the largest mean over about a metre, along and across together."""

    wall: str
    storey: int
    edge: str
    at_mm: float  # its height, or for a vertical joint its coordinate along the wall
    length_mm: float
    shear_kN: float  # the whole joint's, along it
    slip_mm: float
    force_per_screw_kN: float
    design_force_per_screw_kN: float  # under 1.35 G + 1.05 Q + 1.5 W, or G + 1.5 W


@dataclass(frozen=True)
class WindResponse:
    pressures: list[Band]
    load_kN: float  # as applied
    base_shear_kN: float  # from the reactions
    overturning_kNm: float  # from the reactions, less what the roof's suction adds
    roof_suction_kN: float
    storey_shear_kN: list[float]
    sway_mm: float  # the largest along the wind, on any floor
    sway_across_mm: float
    sway_with_gravity_mm: float  # under G + 0.7 Q + W
    floor_sway_mm: list[float]
    storey_drift_mm: list[float]
    storey_drift_with_gravity_mm: list[float]
    twist_mrad: float  # of the floor that turns most, anticlockwise from above
    dynamics: Dynamics
    largest_drift_mm: float
    largest_slip_mm: float
    largest_force_per_screw_kN: float
    largest_uplift_kN: float
    walls: list[WallForces]
    joints: list[JointForces]


class Reader:
    """Reads the responses from the solutions of G, Q and the four winds."""

    def __init__(self, cells: Cells, solutions: dict[str, fem.StaticResult]) -> None:
        self._cells, self._solutions = cells, solutions
        self._walls, self._joints = list(wall_gauges(cells)), list(joint_gauges(cells))

    def response(self, direction: str, load: WindLoad, dynamics: Dynamics) -> WindResponse:
        (axis, way), solution = DIRECTIONS[direction], self._solutions[direction]
        cases = (PERMANENT, IMPOSED, direction)
        alone = floor_motion(self._cells, solution.displacement.values)
        displacements = [self._solutions[case].displacement.values for case in cases]
        combined = floor_motion(self._cells, np.tensordot(_SERVICE, displacements, 1))
        stresses = [self._stresses[case] for case in cases]
        walls = [_wall_forces(gauge, stresses) for gauge in self._walls]
        joints = [_joint_forces(gauge, stresses) for gauge in self._joints]
        tipping = way * np.cross((0, 0, 1), np.eye(3)[axis])
        return WindResponse(
            pressures=load.bands,
            load_kN=float(way * solution.applied_force[axis] / KN),
            base_shear_kN=float(-way * solution.reaction()[axis] / KN),
            overturning_kNm=float(
                -tipping @ (solution.reaction_moment(about=(0, 0, 0)) + load.roof_moment) / KN_M
            ),
            roof_suction_kN=float(solution.applied_force[2] / KN),
            storey_shear_kN=(np.cumsum(load.on_floors[::-1])[::-1] / KN).tolist(),
            sway_mm=float(alone.largest[:, axis].max()),
            sway_across_mm=float(alone.largest[:, 1 - axis].max()),
            sway_with_gravity_mm=float(combined.largest[:, axis].max()),
            floor_sway_mm=alone.largest[:, axis].tolist(),
            storey_drift_mm=alone.drift[:, axis].tolist(),
            storey_drift_with_gravity_mm=combined.drift[:, axis].tolist(),
            twist_mrad=1e3 * float(max(alone.twist, key=abs)),
            dynamics=dynamics,
            largest_drift_mm=float(alone.drift[:, axis].max()),
            largest_slip_mm=max((joint.slip_mm for joint in joints), default=0.0),
            largest_force_per_screw_kN=max((joint.force_per_screw_kN for joint in joints), default=0.0),
            largest_uplift_kN=max(wall.uplift_kN for wall in walls),
            walls=walls,
            joints=joints,
        )

    @cached_property
    def _stresses(self) -> dict[str, Stresses]:
        wanted = np.concatenate([*(w.foot.cells for w in self._walls), *(j.cells for j in self._joints)])
        return {
            case: Stresses.of(self._cells, wanted, solution.displacement.values)
            for case, solution in self._solutions.items()
        }


def _wall_forces(gauge: WallGauge, stresses: list[Stresses]) -> WallForces:
    permanent, imposed, wind = ((gauge.foot.forces(case) / (KN, KN, KN, KN_M)).tolist() for case in stresses)
    piers = []
    for pier in gauge.piers:
        forces = np.dot(_UPLIFT, [pier.forces(case) for case in stresses])
        uplift = np.maximum(pier.end_tensions(forces), 0) / KN
        piers.append(Pier(*pier.span, float(forces[2] / KN), float(forces[3] / KN_M), uplift.tolist()))
    return WallForces(
        name=gauge.wall.name, storey=gauge.storey, along=gauge.wall.along,
        shear_kN=wind[0], shear_across_kN=wind[1], compression_kN=wind[2], moment_kNm=wind[3],
        permanent_kN=permanent[2], imposed_kN=imposed[2],
        uplift_kN=max((max(pier.uplift_kN) for pier in piers), default=0.0), piers=piers,
    )  # fmt: skip


def _joint_forces(gauge: JointGauge, stresses: list[Stresses]) -> JointForces:
    forces = np.array([gauge.per_screw(case) for case in stresses])
    return JointForces(
        wall=gauge.wall.name, storey=gauge.storey, edge=gauge.joint.edge, at_mm=gauge.at,
        length_mm=gauge.length, shear_kN=gauge.total(stresses[-1]) / KN,
        slip_mm=_largest(forces[-1] / gauge.joint.slip_moduli),
        force_per_screw_kN=_largest(forces[-1]) / KN,
        design_force_per_screw_kN=_largest(np.tensordot(_STRENGTH, forces, 1)) / KN,
    )  # fmt: skip


def _largest(vectors: Floats) -> float:
    return float(np.linalg.norm(vectors, axis=-1).max())
