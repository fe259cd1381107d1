"""One shear wall against beam theory and statics, whole and as two panels with a joint between them."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from benchmarks.rows import Row
from models.building import (
    Area,
    Building,
    Connections,
    Floor,
    Joint,
    Panel,
    Pressures,
    Storeys,
    Wall,
    Wind,
    analyse_building,
)

LENGTH, THICKNESS, STOREY, COUNT, FLOOR = 3000.0, 120.0, 3000.0, 4, 200.0
E, G, FLOOR_E, FLOOR_G, DENSITY = 7500.0, 500.0, 370.0, 100.0, 450.0
KSER, SPACING, PRESSURE = 1500.0, 150.0, 20.0
LINE_LOAD = PRESSURE * 1e-3 * THICKNESS  # the floors are as wide as the wall is thick

_STATICS = "statics, by hand"
_PANEL = Panel(thickness_mm=THICKNESS, E_major_MPa=E, E_minor_MPa=4000, G_MPa=G, density_kg_per_m3=DENSITY)
WALL = Building(
    storeys=(Storeys(height_mm=STOREY, count=COUNT),),
    panels={
        "wall": _PANEL,
        "floor": replace(_PANEL, thickness_mm=FLOOR, E_normal_MPa=FLOOR_E, G_transverse_MPa=FLOOR_G),
    },
    joints={"screws": Joint(spacing_mm=SPACING, kser_N_per_mm=KSER)},
    connections=Connections(top="screws", bottom="screws", foundation="screws", panels="screws"),
    walls=(Wall(name="wall", along="x", at_mm=THICKNESS / 2, from_mm=0, to_mm=LENGTH, panel="wall"),),
    floors=(Floor(panel="floor", span="x", areas=(Area(x_mm=(0, LENGTH), y_mm=(0, THICKNESS)),)),),
    wind=Wind(pressures=(Pressures(pressure_kN_per_m2=PRESSURE),)),
)


def rows() -> Iterator[Row]:
    yield from whole_wall()
    yield from two_panels()


def whole_wall() -> Iterator[Row]:
    wind = analyse_building(WALL, modes=1).wind["+x"]
    height = COUNT * STOREY
    levels = STOREY * np.arange(1, COUNT + 1) - FLOOR / 2
    loads = -np.diff([*wind.storey_shear_kN, 0]) * 1e3

    z = np.arange(0.5, levels[-1])  # virtual work, a millimetre at a time
    in_floor = z % STOREY > STOREY - FLOOR
    shear, moment = (levels > z[:, None]) @ loads, np.maximum(levels - z[:, None], 0) @ loads
    bending = (moment * (levels[-1] - z) / np.where(in_floor, FLOOR_E, E)).sum() / (
        THICKNESS * LENGTH**3 / 12
    )
    shearing = (shear / np.where(in_floor, FLOOR_G, G)).sum() / (5 / 6 * THICKNESS * LENGTH)
    screws = LENGTH / SPACING
    slip = 2 * sum(wind.storey_shear_kN) * 1e3 / (screws * KSER)
    overturning = LINE_LOAD * height**2 / 2
    weight = DENSITY * 9.81e-9 * THICKNESS * LENGTH * height
    foot = wind.walls[0]
    for quantity, source, reference, value, tolerance in (
        ("sway, mm", "bending + shear + slip, by hand", bending + shearing + slip, wind.sway_mm, 0.02),
        ("base shear, kN", _STATICS, LINE_LOAD * height / 1e3, wind.base_shear_kN, 1e-4),
        ("moment at its foot, kNm", _STATICS, overturning / 1e6, foot.moment_kNm, 1e-4),
        (
            "uplift, kN",
            _STATICS,
            (1.5 * overturning / (0.9 * LENGTH) - 0.9 * weight / 2) / 1e3,
            foot.uplift_kN,
            2e-3,
        ),
        (
            "force per screw, kN",
            _STATICS,
            loads.sum() / screws / 1e3,
            wind.joints[0].force_per_screw_kN,
            0.02,
        ),
    ):
        yield Row(
            quantity=f"shear wall: {quantity}",
            source=source,
            reference=float(reference),
            value=value,
            tolerance=tolerance,
        )


def two_panels() -> Iterator[Row]:
    """One tall storey, with a roof too soft to bridge the joint: a two-layer cantilever under an end load."""
    height = 12_000.0
    soft = replace(_PANEL, thickness_mm=50, E_major_MPa=50, E_minor_MPa=50, G_transverse_MPa=1)
    split = replace(
        WALL, storeys=(Storeys(height_mm=height + 50),), panels={"wall": _PANEL, "floor": soft},
        connections=Connections(panels="screws"),
        walls=(replace(WALL.walls[0], panel_joints_mm=(LENGTH / 2,)),),
    )  # fmt: skip
    result = analyse_building(split, mesh_size=500, modes=1)
    load, (joint,) = result.wind["+x"].storey_shear_kN[0] * 1e3, result.wind["+x"].joints

    width = LENGTH / 2
    apart, together = 2 * E * THICKNESS * width**3 / 12, E * THICKNESS * LENGTH**3 / 12
    decay = math.sqrt(KSER / SPACING * together / (apart * E * THICKNESS * width / 2))
    rigid_flow = 1.5 * load / LENGTH
    beam = load * height**3 / (3 * together) + load * height / (5 / 6 * G * THICKNESS * LENGTH)
    slip = load * (1 / apart - 1 / together) * (height - math.tanh(decay * height) / decay) / decay**2
    for quantity, reference, value in (
        ("sway, mm", beam + slip, float(result.solutions["+x"].displacement.at(width / 2, 0, height)[0])),
        (
            "shear in the joint, kN",
            rigid_flow * (height - math.tanh(decay * height) / decay) / 1e3,
            joint.shear_kN,
        ),
        (
            "force per screw, kN",
            rigid_flow * (1 - 1 / math.cosh(decay * height)) * SPACING / 1e3,
            joint.force_per_screw_kN,
        ),
    ):
        yield Row(
            quantity=f"two panels: {quantity}", source="Newmark's partial interaction, closed form",
            reference=reference, value=value, tolerance=0.03,
        )  # fmt: skip
