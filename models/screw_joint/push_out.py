"""The push-out specimen by finite elements: a side panel, half the middle one, and the screws between."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

import fem
import meshes
from fem.arrays import Floats
from models.screw_joint.curve import Curve
from models.screw_joint.specimen import Specimen
from models.timber import Grade
from models.timber.screw_capacity import bearing_strengths
from models.timber.screw_stiffness import beds, thread_stiffnesses
from models.timber.screws import Member, ScrewJoint
from models.timber.slip import STEEL_MODULUS

_PANELS = ("side", "middle")
_STEEL_SHEAR_MODULUS = STEEL_MODULUS / 2.6
_LEVEL = 0.01  # the share of its load that a level curve may gain in the last fifth of its slip
# Up to each push in mm, the step in mm. Friction gives way in the first stretch, and the beds in the third.
_STEPS = {0.06: 0.02, 0.3: 0.12, 5.1: 0.3, math.inf: 1.0}


@dataclass(frozen=True, eq=False)
class PushOut:
    specimen: Specimen
    curve: Curve
    solution: fem.NonlinearResult

    @property
    def still_rising(self) -> bool:
        loads, slips = self.curve.loads, self.curve.slips
        return bool(loads[-1] - np.interp(0.8 * slips[-1], slips, loads) > _LEVEL * loads[-1])


def push_out(specimen: Specimen, grades: tuple[Grade, Grade], *, slip: float, mesh_size: float) -> PushOut:
    model = build(specimen, grades, mesh_size)
    count = specimen.screws // 2
    clamp = [fem.Force("outer", (count * specimen.clamping, 0, 0))] if specimen.clamping else []
    solution = fem.nonlinear(model, *_stages(slip, clamp))
    slips = [_slip(step, specimen) for step in solution.history]
    loads = [-step.reaction("press")[2] / count for step in solution.history]
    return PushOut(specimen, Curve(np.array([0, *slips]), np.array([0, *loads])), solution)


def build(specimen: Specimen, grades: tuple[Grade, Grade], mesh_size: float) -> fem.Model:
    joint = specimen.joint
    items: list[Any] = [fem.Fixed("foot", "yz"), fem.Fixed("symmetry", "x")]
    items.append(fem.Contact("middle joint", "side joint", friction=joint.friction))
    for panel, member, grade in zip(_PANELS, joint.members, grades, strict=True):
        for layers, grain in list(_grains(member).items())[: len(specimen.layers)]:
            items.append(fem.Solid(grade.elastic, region=f"{panel} {layers}", axes=fem.Axes(grain)))
    for number, (crossing, direction) in enumerate(specimen.screw_lines(), 1):
        items.extend(embedded_screw(f"screw {number}", joint, crossing, direction, _PANELS))
    return fem.Model(_mesh(specimen, mesh_size), *items)


def embedded_screw(
    name: str, joint: ScrewJoint, crossing: Floats, direction: Floats, regions: tuple[str, str]
) -> Iterator[Any]:
    """A beam that can form hinges, on beds that yield. The thread grips next to the joint."""
    screw, head = joint.screw, joint.lengths[0]
    bearing = ((0, head), (head, screw.length))
    gripping = ((head - joint.thread_lengths[0], head), (head, head + joint.thread_lengths[1]))
    distances = meshes.divide(np.round(np.ravel([bearing, gripping]), 9), screw.core)
    section = fem.BeamSection.round(
        screw.core, E=STEEL_MODULUS, G=_STEEL_SHEAR_MODULUS, plastic_moment=screw.yield_moment,
        hardening=[(0.0, screw.yield_strength)] if screw.yield_strength else None,
    )  # fmt: skip
    yield fem.Beam(name, crossing + np.outer(distances - head, direction), section)
    # The beds do not resist a spin about the axis. Nothing drives one, so this spring carries no moment.
    yield fem.Spring(f"{name}.start.rotation", STEEL_MODULUS * screw.core**3, direction=tuple(direction))
    strengths = bearing_strengths(joint)
    for side, region in enumerate(regions):
        thread, (embedment, withdrawal) = joint.thread_lengths[side], strengths[side]
        across = fem.Plastic(beds(joint)[side], [(0.0, embedment)])
        along = fem.Plastic(thread_stiffnesses(joint)[side] / thread, [(0.0, withdrawal / thread)])
        ring = screw.diameter / 2
        yield fem.Bond(
            name, region, axial=None, lateral=across, span=bearing[side], ring=ring, name=f"{name} {side} bed"
        )
        yield fem.Bond(
            name,
            region,
            axial=along,
            lateral=None,
            span=gripping[side],
            ring=ring,
            name=f"{name} {side} thread",
        )


def _stages(slip: float, clamp: list[fem.Force]) -> Iterator[fem.Stage]:
    """The clamping acts in full before the push begins."""
    if clamp:
        yield fem.Stage(fem.Displacement("press", z=0), *clamp, name="clamping")
    start = 0.0
    for limit, step in _STEPS.items():
        if (end := min(limit, slip)) > start:
            steps = max(1, round((end - start) / step))
            yield fem.Stage(fem.Displacement("press", z=-end), *clamp, steps=steps, name=f"to {end:g} mm")
        start = end


def _grains(member: Member) -> dict[str, Floats]:
    tilt, turn = math.radians(member.grain_angle), math.radians(member.load_angle)
    x, y, z = math.cos(tilt), math.sin(tilt) * math.sin(turn), -math.sin(tilt) * math.cos(turn)
    return {"outer layers": np.array([x, y, z]), "cross layers": np.array([z, y, -x])}


def _mesh(specimen: Specimen, size: float) -> fem.Mesh:
    faces = np.cumsum([0, *specimen.layers]) - specimen.thickness / 2
    ys, zs = meshes.divide(faces, size), meshes.divide([0, specimen.height], size)
    crossed = np.searchsorted(faces, (ys[1:] + ys[:-1]) / 2) % 2 == 0
    panels = []
    for panel, ends in zip(_PANELS, ([-specimen.width, 0], [0, specimen.width / 2]), strict=True):
        xs = meshes.divide(ends, size)
        cross = np.broadcast_to(crossed[:, None], (len(xs) - 1, len(ys) - 1, len(zs) - 1))
        masks = {panel: cross | ~cross, f"{panel} outer layers": ~cross, f"{panel} cross layers": cross}
        mesh = meshes.grid(xs, ys, zs, element="hex20", regions={k: v for k, v in masks.items() if v.any()})
        panels.append(mesh.with_faces(f"{panel} joint", fem.within(x=0)))
    return (
        meshes.merge(*panels, join=False)
        .with_faces("foot", fem.within(z=0), of="side")
        .with_faces("outer", fem.within(x=-specimen.width))
        .with_faces("press", fem.within(z=specimen.height), of="middle")
        .with_faces("symmetry", fem.within(x=specimen.width / 2))
    )


def _slip(state: fem.StaticResult, specimen: Specimen) -> float:
    """Between the panels' centres, as gauges on them read it."""
    side, middle = state.displacement["z"].at(
        [-specimen.width / 2, specimen.width / 2], 0, specimen.height / 2
    )
    return float(side - middle)
