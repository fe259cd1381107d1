"""Palisaden's walls, floors and joints.

Thicknesses, heights and materials are the source's. Its drawings are lost, so the floor plan is a
reconstruction, fitted to the published weight, wind totals and variant 2. Do not tune it further.
"""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import fem
from models.building import Floor, Joint, Opening, Panel, Rectangle, Storey, Structure, Wall
from models.palisaden.parameters import Parameters
from models.timber import C14, C24, Layup
from models.units import KG_PER_M3

LENGTH, WIDTH = 23200.0, 15100.0
CORNERS = ((0.0, 0.0), (0.0, WIDTH), (LENGTH, WIDTH), (LENGTH, 0.0))

_STOREY_COUNT, _WALL_HEIGHT, _ROOM = 8, 2770.0, 2900.0
_FOOTPRINT = Rectangle(x=(0, LENGTH), y=(0, WIDTH))
_SHAFT = Rectangle(x=(11680, 17320), y=(6280, 8820))
_SLAB = Panel(thickness=430, material=fem.Isotropic(E=34000, nu=0.25, density=2500 * KG_PER_M3))

LAYUPS = {
    sum(layers): Layup(layers, (C24, *[C14] * (len(layers) - 2), C24))
    for layers in (
        (30, 30, 30),
        (20, 20, 20, 20, 20),
        (30, 20, 20, 20, 30),
        (25, 26, 28, 26, 25),
        (40, 20, 20, 20, 40),
        (40, 20, 40, 20, 40),
        (40, 30, 40, 30, 40),
        (60, 20, 40, 20, 60),
    )
}
_SOURCES_NORMAL_MODULUS = {90: 277.0}  # what its model used; its formula gives 323


class _Walls(NamedTuple):
    name: str
    along: Literal["x", "y"]
    lines: tuple[float, ...]
    extents: tuple[tuple[float, float], ...]
    thicknesses: tuple[int, int, int]  # in storeys 1-3, 4-6 and 7-8
    openings: tuple[Opening, ...] = ()


_WINDOWS = tuple(Opening(start=850 + _ROOM * k, width=1200, height=1430, sill=900) for k in range(8))
_DOORS = tuple(Opening(start=850 + _ROOM * k, width=1000, height=2100) for k in range(8))
_ROOM_DEPTHS = ((0, 4580), (10510, WIDTH))
_PLAN = (
    _Walls("facade", "x", (60, 15040), ((0, LENGTH),), (120, 120, 100), _WINDOWS),
    _Walls("corridor", "x", (4500,), ((0, LENGTH),), (160, 130, 100), _DOORS),
    _Walls("corridor", "x", (10600,), ((0, LENGTH),), (180, 160, 120), _DOORS),
    _Walls("core", "x", (6200, 8900), ((11520, 17480),), (160, 160, 120)),
    _Walls("core", "y", (11600, 13630, 17400), ((6120, 8980),), (160, 160, 120)),
    _Walls("gable", "y", (70, 23130), _ROOM_DEPTHS, (140, 120, 100)),
    _Walls("divider", "y", tuple(_ROOM * k for k in range(1, 8)), _ROOM_DEPTHS, (90, 90, 90)),
)


def describe(parameters: Parameters) -> Structure:
    floor = Floor(panel=source_panel(180), areas=(_FOOTPRINT,), holes=(_SHAFT,))
    roof = Floor(panel=source_panel(200), areas=(_FOOTPRINT,))
    storeys = tuple(
        Storey(
            wall_height=_WALL_HEIGHT,
            walls=tuple(_walls(parameters, storey)),
            floor=roof if storey == _STOREY_COUNT - 1 else floor,
        )
        for storey in range(_STOREY_COUNT)
    )
    return Structure(storeys=storeys, foundation=Floor(panel=_SLAB, areas=(_FOOTPRINT,)))


def source_panel(thickness: int, share: float = 1.0) -> Panel:
    """The source's constants, times `share`. They are a plate's: too soft in shear to design a wall."""
    layup = LAYUPS[thickness]
    minor_shear = share * layup.transverse_shear_modulus(major=False)
    material = fem.Orthotropic(
        E1=share * layup.bending_modulus(major=True),
        E2=share * layup.bending_modulus(major=False),
        E3=share * _SOURCES_NORMAL_MODULUS.get(thickness, layup.normal_modulus),
        nu12=0.38, nu13=0.44, nu23=0.25,
        G12=share * layup.transverse_shear_modulus(major=True), G13=minor_shear, G23=minor_shear,
        density=share * 480 * KG_PER_M3,
    )  # fmt: skip
    return Panel(thickness=thickness, material=material)


def _walls(parameters: Parameters, storey: int) -> Iterator[Wall]:
    """Each keeps its ground-storey thickness in the mesh; a thinner real wall gets a weaker material."""
    joint = Joint(slip_moduli=parameters.slip_moduli, screws=2, spacing=300, layer=100)
    for walls in _PLAN:
        meshed = walls.thicknesses[0]
        panel = source_panel(
            meshed, 1.0 if parameters.variant == 1 else walls.thicknesses[storey // 3] / meshed
        )
        for line in walls.lines:
            for extent in walls.extents:
                yield Wall(
                    name=walls.name, along=walls.along, at=line, extent=extent, panel=panel,
                    openings=walls.openings, bottom_joint=joint if storey else None, top_joint=joint,
                )  # fmt: skip
