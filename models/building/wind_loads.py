"""The wind on a building of any outline, as forces on its floors.

The cladding is taken to span from floor to floor, and a storey to be as wide as the floor on top of it.
"""

from dataclasses import dataclass

import numpy as np

import fem
from fem.arrays import Bools, Floats
from models.building.cells import CellForces, Cells
from models.building.description.actions import Wind
from models.building.structure import Floor, Structure
from models.timber.wind import ROOF_COEFFICIENTS, Block
from models.units import KN_PER_M2, METRE

DIRECTIONS = {"+x": (0, 1), "-x": (0, -1), "+y": (1, 1), "-y": (1, -1)}  # the axis, and the way it blows
INTERNAL_PRESSURE = 0.2  # cpi by 7.2.9. It cancels on the walls, and lifts the roof.

_PASCAL = 1e-6


@dataclass(frozen=True)
class Band:
    """Windward pressure plus leeward suction, with all factors, from the band below."""

    up_to_mm: float
    net_kN_per_m2: float


@dataclass(frozen=True, eq=False)
class WindLoad:
    bands: list[Band]
    loads: list[fem.Load]
    on_floors: Floats  # along the wind, from the first floor up
    roof_moment: Floats  # of the suction, about the origin


def plan_limits(*floors: Floor) -> Floats:
    """(axis, lower and upper end) of the rectangle around them."""
    spans = np.array([(area.x, area.y) for floor in floors for area in floor.areas])
    return np.column_stack([spans[:, :, 0].min(axis=0), spans[:, :, 1].max(axis=0)])


def block_of(structure: Structure, axis: int) -> Block:
    sizes = np.diff(plan_limits(*(storey.floor for storey in structure.storeys)))[:, 0] / METRE
    return Block(
        height=structure.levels[-1] / METRE, breadth=float(sizes[1 - axis]), depth=float(sizes[axis])
    )


def wind_load(cells: Cells, wind: Wind, direction: str, structural_factor: float) -> WindLoad:
    axis, way = DIRECTIONS[direction]
    bands = _bands(cells.meshed.structure, wind, axis, structural_factor)
    totals = np.zeros((cells.mesh.cell_count, 3))
    totals[:, axis], on_ground = _facade_forces(cells, bands, axis)
    on_floors = np.array([totals[floor, axis].sum() for floor in cells.floors])
    totals[:, axis] *= way
    for number, floor in enumerate(cells.floors):
        if (exposed := _exposed(cells, number)).any():
            suction = _roof_suction(cells, number, wind, direction, structural_factor)
            totals[floor, 2] = exposed * suction * cells.plan_areas(number)
    ground = fem.Force("base", tuple(way * on_ground * np.eye(3)[axis]))
    return WindLoad(
        bands,
        [CellForces(totals), ground],
        on_floors,
        np.cross(cells.centres, totals * (0, 0, 1)).sum(axis=0),
    )


def _bands(structure: Structure, wind: Wind, axis: int, factor: float) -> list[Band]:
    height = structure.levels[-1]
    if (site := wind.site()) is None:
        return [
            Band(
                min(band.up_to_mm or height, height),
                factor * (band.pressure_kN_per_m2 + band.suction_kN_per_m2),
            )
            for band in wind.bands("xy"[axis])
        ]
    block = block_of(structure, axis)
    factor *= block.correlation * _PASCAL / KN_PER_M2
    suction = -block.leeward * site.peak_pressure(block.height)
    return [
        Band(top * METRE, factor * (block.windward * site.peak_pressure(top) + suction))
        for top in block.bands([level / METRE for level in structure.levels])
    ]


def _facade_forces(cells: Cells, bands: list[Band], axis: int) -> tuple[Floats, float]:
    """On each cell, and straight on the ground. The lever rule keeps the overturning moment."""
    structure, across = cells.meshed.structure, 1 - axis
    levels, floors = structure.levels, [storey.floor for storey in structure.storeys]
    heights = [0.0, *(top - floor.panel.thickness / 2 for top, floor in zip(levels[1:], floors, strict=True))]
    lines = np.unique([cells.low[:, across], cells.high[:, across]])
    middles, widths = (lines[1:] + lines[:-1]) / 2, np.diff(lines)
    spans = [np.array([(area.x, area.y)[across] for area in floor.areas]) for floor in floors]
    fronts = [((own[:, :1] < middles) & (middles < own[:, 1:])).any(axis=0) for own in spans]
    pressures = KN_PER_M2 * np.array([band.net_kN_per_m2 for band in bands])

    on_strips = np.zeros((len(levels), len(middles)))
    for number, front in enumerate(fronts):
        edges = np.clip([0, *(band.up_to_mm for band in bands)], levels[number], levels[number + 1])
        per_width = pressures * np.diff(edges)
        upper = per_width @ ((edges[1:] + edges[:-1]) / 2 - heights[number])
        lower = per_width.sum() - upper / (heights[number + 1] - heights[number])
        lower = lower * (fronts[number - 1] if number else 1)  # an overhang has no floor below
        on_strips[number] += front * widths * lower
        on_strips[number + 1] += front * widths * (per_width.sum() - lower)

    forces = np.zeros(cells.mesh.cell_count)
    for floor, loads in zip(cells.floors, on_strips[1:], strict=True):
        present, strips = np.unique(cells.centres[floor, across], return_inverse=True)
        distances = np.round(np.abs(middles[:, None] - present), 6)  # a hole may leave a strip with no floor
        nearest = distances == distances.min(axis=1, keepdims=True)
        loads = loads @ (nearest / nearest.sum(axis=1, keepdims=True))
        forces[floor] = cells.volumes[floor] * (loads / np.bincount(strips, cells.volumes[floor]))[strips]
    return forces, float(on_strips[0].sum())


def _exposed(cells: Cells, number: int) -> Bools:
    """Which cells of a floor have no storey on top."""
    x, y, _ = cells.centres[cells.floors[number]].T
    exposed = np.ones(len(x), dtype=bool)
    for storey in cells.meshed.structure.storeys[number + 1 : number + 2]:
        for area in storey.floor.areas:
            exposed &= ~fem.within(x=area.x, y=area.y)(x, y)
    return exposed


def _roof_suction(cells: Cells, number: int, wind: Wind, direction: str, factor: float) -> Floats | float:
    """The zones of figure 7.6, measured from the windward edge straight upwind of each cell."""
    if (site := wind.site()) is None:
        return factor * wind.roof_suction_kN_per_m2 * KN_PER_M2
    structure, own, (axis, way) = cells.meshed.structure, cells.floors[number], DIRECTIONS[direction]
    floor, across = structure.storeys[number].floor, cells.centres[own, 1 - axis]
    left, right = plan_limits(floor)[1 - axis]
    e = min(right - left, 2 * structure.levels[number + 1])
    edge = np.full(len(own), np.inf)
    for spans in ((area.x, area.y) for area in floor.areas):
        behind = (spans[1 - axis][0] < across) & (across < spans[1 - axis][1])
        edge[behind] = np.minimum(edge[behind], min(way * end for end in spans[axis]))
    first, second = (
        cells.share_within(own, axis, *np.sort([way * edge, way * (edge + depth)], axis=0))
        for depth in (e / 10, e / 2)
    )
    middle = cells.share_within(own, 1 - axis, left + e / 4, right - e / 4)
    shares = {"F": first * (1 - middle), "G": first * middle, "H": second - first, "I": 1 - second}
    external = sum(ROOF_COEFFICIENTS[zone] * share for zone, share in shares.items())
    return (
        (INTERNAL_PRESSURE - factor * external) * site.peak_pressure(structure.levels[-1] / METRE) * _PASCAL
    )
