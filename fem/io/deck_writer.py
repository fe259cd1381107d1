"""Writing a model as an input deck for Abaqus or CalculiX. Node and element numbers are ours plus one."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from os import PathLike
from pathlib import Path

import numpy as np

from fem import voigt
from fem.arrays import Floats, Ints, in_space
from fem.axes import CylindricalAxes
from fem.cases import Action, LoadCase, Stage
from fem.errors import InputError
from fem.groups import CellGroup
from fem.io import abaqus_names
from fem.io.deck_joints import JointCards
from fem.io.deck_text import numbers, set_lines, wrapped
from fem.io.files import replacing
from fem.labels import label_rows
from fem.loads import Gravity, Pressure, nodal_forces
from fem.materials import Isotropic, Material, Orthotropic
from fem.model import Model

_LONGEST_NAME = 60


def write_deck(
    path: str | PathLike[str],
    model: Model,
    cases: Mapping[str, Action | Iterable[Action]] | None = None,
    *,
    stages: Sequence[Stage] = (),
    large_deflection: bool = False,
    print_nodes: Sequence[str] = (),
    title: str = "timberfem model",
) -> Path:
    """One static step for each load case or stage. Each prints the displacements of `print_nodes`.

    Uniform pressure and gravity are written as such; other loads as their consistent nodal forces.
    Contact gets a stiff penalty, and a rigid shape becomes cells that are held.
    """
    if cases and (stages or model.contacts):
        raise InputError("Give load cases or stages, not both. A model with contact takes stages.")
    steps = [(stage.name or "stage", LoadCase(model, stage.actions), stage.steps) for stage in stages]
    steps = steps or [(name, LoadCase(model, own), 1) for name, own in (cases or {"supports": ()}).items()]
    pressures = (load for _, case, _ in steps for load in case.loads if isinstance(load, Pressure))
    if large_deflection and any(callable(load.value) for load in pressures):
        raise InputError("A pressure that varies cannot follow its faces in a deck. Give uniform ones.")
    joints = JointCards(model, [case.held for _, case, _ in steps])
    names = _Names()
    printed = {names.of(region): model.mesh.nodes(region) for region in print_nodes}
    sets = {
        names.of(name): region.members
        for name, region in model.mesh.regions.items()
        if region.kind == "cells"
    }
    with replacing(path) as scratch, scratch.open("w", encoding="ascii", newline="\n") as deck:
        parts: list[Iterable[str]] = [
            ["*HEADING", _comment(title).lstrip("* ") or "model"],
            _mesh(model),
            *(set_lines("NSET", name, nodes) for name, nodes in printed.items()),
            *(set_lines("ELSET", name, cells) for name, cells in sets.items()),
            *(_sections(f"_{number}", group) for number, group in enumerate(model.groups, 1)),
            joints.lines,
        ]
        for name, case, increments in steps:
            parts.append([_comment(name), *_procedure(increments, large_deflection, bool(stages))])
            parts.append(_step(model, case, names, printed, joints.supports))
        deck.writelines(line + "\n" for part in parts for line in part)
    return Path(path)


class _Names:
    """Region names as a deck allows them: ASCII, blind to case, and distinct. None starts with TF_."""

    def __init__(self) -> None:
        self._given: dict[str, str] = {}

    def of(self, region: str) -> str:
        if region not in self._given:
            name = re.sub(r"[^A-Z0-9]", "_", region.upper())[:_LONGEST_NAME]
            if not name[:1].isalpha() or name.startswith("TF_"):
                name = "R_" + name
            while name in self._given.values():
                name += f"_{len(self._given)}"
            self._given[region] = name
        return self._given[region]


def _comment(text: str) -> str:
    return "** " + " ".join(text.encode("ascii", "replace").decode().split())[:120]


def _mesh(model: Model) -> Iterator[str]:
    yield "*NODE, NSET=TF_NODES"
    for node, point in enumerate(model.mesh.points.tolist(), 1):
        yield f"{node}, {numbers(point)}"
    for group in model.groups:
        kind = abaqus_names.element_type(group.patch.element, group.section)
        yield f"*ELEMENT, TYPE={kind}, ELSET=TF_CELLS"
        for row in (np.column_stack([group.patch.cells, group.patch.nodes]) + 1).tolist():
            yield wrapped(row, continued=",")


def _sections(suffix: str, group: CellGroup) -> Iterator[str]:
    yield _comment(group.section.region or "the whole mesh")
    yield f"*MATERIAL, NAME=TF_MATERIAL{suffix}"
    yield from _material(group.section.material, rings=group.cell_frames is None)
    for number, (cells, system, points) in enumerate(_orientations(group), 1):
        name = f"TF_SECTION{suffix}_{number}"
        yield from set_lines("ELSET", name, cells)
        yield f"*ORIENTATION, NAME={name}, SYSTEM={system}"
        yield numbers(points.ravel())
        yield f"*SOLID SECTION, ELSET={name}, MATERIAL=TF_MATERIAL{suffix}, ORIENTATION={name}"
        if group.section.dimension == 2:
            yield numbers([group.section.depth])


def _orientations(group: CellGroup) -> Iterator[tuple[Ints, str, Floats]]:
    axes = group.section.axes
    if isinstance(axes, CylindricalAxes):
        yield group.patch.cells, "CYLINDRICAL", np.array([axes.pith, np.add(axes.pith, axes.grain)])
        return
    assert group.cell_frames is not None
    frames = np.broadcast_to(group.cell_frames, (len(group.patch), 3, 3))
    labels, firsts = label_rows(np.rint(1e12 * frames.reshape(-1, 9)).astype(np.int64))
    members = np.split(
        group.patch.cells[np.argsort(labels, kind="stable")], np.cumsum(np.bincount(labels))[:-1]
    )
    for cells, first in zip(members, firsts, strict=True):
        yield cells, "RECTANGULAR", frames[first, :2]


def _material(material: Material, rings: bool) -> Iterator[str]:
    if isinstance(material, Isotropic):
        yield from ("*ELASTIC", numbers([material.E, material.nu]))
    elif isinstance(material, Orthotropic) and not rings:
        m = material
        yield "*ELASTIC, TYPE=ENGINEERING CONSTANTS"
        yield from (numbers([m.E1, m.E2, m.E3, m.nu12, m.nu13, m.nu23, m.G12, m.G13]), numbers([m.G23]))
    else:
        order = abaqus_names.VOIGT_ORDER
        # A deck's cylindrical axes are radial, tangential, axial; ours start with the axial grain.
        stiffness = voigt.to_global(material.stiffness, np.eye(3)[[2, 0, 1] if rings else [0, 1, 2]])
        constants = stiffness[np.ix_(order, order)][np.tril_indices(6)]
        yield "*ELASTIC, TYPE=ANISO"
        yield from (numbers(constants[at : at + 8]) for at in range(0, 21, 8))
    if material.density:
        yield from ("*DENSITY", numbers([material.density]))


def _procedure(increments: int, large_deflection: bool, is_stage: bool) -> list[str]:
    if not (is_stage or large_deflection):
        return ["*STEP", "*STATIC"]
    return ["*STEP, INC=10000" + ", NLGEOM" * large_deflection, "*STATIC", f"{1 / increments:.12e}, 1."]


def _step(
    model: Model, case: LoadCase, names: _Names, printed: Iterable[str], supports: Iterable[str]
) -> Iterator[str]:
    yield from ("*BOUNDARY, OP=NEW", *supports)
    for node, axis in np.argwhere(case.held & model.active).tolist():
        yield f"{node + 1}, {axis + 1}, {axis + 1}, {numbers([case.prescribed[node, axis]])}"
    yield from _loads(model, case, names)
    for region in printed:
        yield from (f"*NODE PRINT, NSET={region}", "U")
    yield "*END STEP"


def _loads(model: Model, case: LoadCase, names: _Names) -> Iterator[str]:
    """Loads on one face or set are summed here, since programs differ on whether a second one adds."""
    pressures: dict[tuple[int, int], float] = {}
    weights: dict[str, Floats] = {}
    others = []
    for load in case.loads:
        if isinstance(load, Pressure) and not callable(load.value):
            for cell, face in model.mesh.region(load.region).members.tolist():
                pressures[cell, face] = pressures.get((cell, face), 0.0) + load.value
        elif (
            isinstance(load, Gravity)
            and not weights
            and model.cell_densities.all()
            and any(load.acceleration)
        ):
            weights["TF_CELLS" if load.region is None else names.of(load.region)] = np.array(
                load.acceleration
            )
        else:
            others.append(load)
    yield "*DLOAD, OP=NEW"
    for (cell, face), pressure in pressures.items():
        yield f"{cell + 1}, P{face + 1}, {numbers([pressure])}"
    for cells, acceleration in weights.items():
        size = float(np.linalg.norm(acceleration))
        yield f"{cells}, GRAV, {numbers([size, *in_space(acceleration[None] / size)[0]])}"
    yield "*CLOAD, OP=NEW"
    forces = nodal_forces(model, others)
    for node, axis in np.argwhere(forces * model.active).tolist():
        yield f"{node + 1}, {axis + 1}, {numbers([forces[node, axis]])}"
