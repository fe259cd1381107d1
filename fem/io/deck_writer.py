"""Writing a model as an input deck for Abaqus or CalculiX. Node and element numbers are ours plus one."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from os import PathLike
from pathlib import Path

import numpy as np

from fem import voigt
from fem.arrays import Floats, Ints, in_space
from fem.axes import CylindricalAxes
from fem.cases import Action, LoadCase
from fem.groups import CellGroup
from fem.io import abaqus_names
from fem.io.files import replacing
from fem.labels import label_rows
from fem.loads import Gravity, Pressure, nodal_forces
from fem.materials import Isotropic, Material, Orthotropic
from fem.model import Model

_PER_LINE = 16  # entries, by the deck format
_LONGEST_NAME = 60


def write_deck(
    path: str | PathLike[str],
    model: Model,
    cases: Mapping[str, Action | Iterable[Action]] | None = None,
    *,
    print_nodes: Sequence[str] = (),
    title: str = "timberfem model",
) -> Path:
    """One static step for each load case. Each prints the displacements of the regions `print_nodes`.

    Uniform pressure and gravity are written as such; other loads as their consistent nodal forces.
    """
    load_cases = {name: LoadCase(model, actions) for name, actions in (cases or {"supports": ()}).items()}
    names = _Names()
    printed = {names.of(region): model.mesh.nodes(region) for region in print_nodes}
    sets = {
        names.of(name): region.members
        for name, region in model.mesh.regions.items()
        if region.kind == "cells"
    }
    with replacing(path) as scratch, scratch.open("w", encoding="ascii", newline="\n") as deck:
        parts = [
            ["*HEADING", _comment(title).lstrip("* ") or "model"],
            _mesh(model),
            *(_set("NSET", name, nodes) for name, nodes in printed.items()),
            *(_set("ELSET", name, cells) for name, cells in sets.items()),
            *(_sections(f"_{number}", group) for number, group in enumerate(model.groups, 1)),
            *(_step(name, model, case, names, printed) for name, case in load_cases.items()),
        ]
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


def _numbers(values: Iterable[float]) -> str:
    """13 digits, because CalculiX reads 20 characters of a number."""
    return ", ".join(f"{value:.13g}" for value in values)


def _wrapped(numbers: Sequence[int], continued: str = "") -> str:
    lines = (", ".join(map(str, numbers[at : at + _PER_LINE])) for at in range(0, len(numbers), _PER_LINE))
    return f"{continued}\n".join(lines)


def _set(kind: str, name: str, members: Ints) -> Iterator[str]:
    yield f"*{kind}, {kind}={name}"
    yield _wrapped((members + 1).tolist())


def _mesh(model: Model) -> Iterator[str]:
    yield "*NODE, NSET=TF_NODES"
    for node, point in enumerate(model.mesh.points.tolist(), 1):
        yield f"{node}, {_numbers(point)}"
    for group in model.groups:
        kind = abaqus_names.element_type(group.patch.element, group.section)
        yield f"*ELEMENT, TYPE={kind}, ELSET=TF_CELLS"
        for row in (np.column_stack([group.patch.cells, group.patch.nodes]) + 1).tolist():
            yield _wrapped(row, continued=",")


def _sections(suffix: str, group: CellGroup) -> Iterator[str]:
    yield _comment(group.section.region or "the whole mesh")
    yield f"*MATERIAL, NAME=TF_MATERIAL{suffix}"
    yield from _material(group.section.material, rings=group.cell_frames is None)
    for number, (cells, system, points) in enumerate(_orientations(group), 1):
        name = f"TF_SECTION{suffix}_{number}"
        yield from _set("ELSET", name, cells)
        yield f"*ORIENTATION, NAME={name}, SYSTEM={system}"
        yield _numbers(points.ravel())
        yield f"*SOLID SECTION, ELSET={name}, MATERIAL=TF_MATERIAL{suffix}, ORIENTATION={name}"
        if group.section.dimension == 2:
            yield _numbers([group.section.depth])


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
        yield from ("*ELASTIC", _numbers([material.E, material.nu]))
    elif isinstance(material, Orthotropic) and not rings:
        m = material
        yield "*ELASTIC, TYPE=ENGINEERING CONSTANTS"
        yield from (_numbers([m.E1, m.E2, m.E3, m.nu12, m.nu13, m.nu23, m.G12, m.G13]), _numbers([m.G23]))
    else:
        order = abaqus_names.VOIGT_ORDER
        # A deck's cylindrical axes are radial, tangential, axial; ours start with the axial grain.
        stiffness = voigt.to_global(material.stiffness, np.eye(3)[[2, 0, 1] if rings else [0, 1, 2]])
        constants = stiffness[np.ix_(order, order)][np.tril_indices(6)]
        yield "*ELASTIC, TYPE=ANISO"
        yield from (_numbers(constants[at : at + 8]) for at in range(0, 21, 8))
    if material.density:
        yield from ("*DENSITY", _numbers([material.density]))


def _step(name: str, model: Model, case: LoadCase, names: _Names, printed: Iterable[str]) -> Iterator[str]:
    yield from (_comment(name), "*STEP", "*STATIC", "*BOUNDARY, OP=NEW")
    for node, axis in np.argwhere(case.held & model.mesh.used[:, None]).tolist():
        yield f"{node + 1}, {axis + 1}, {axis + 1}, {_numbers([case.prescribed[node, axis]])}"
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
        yield f"{cell + 1}, P{face + 1}, {_numbers([pressure])}"
    for cells, acceleration in weights.items():
        size = float(np.linalg.norm(acceleration))
        yield f"{cells}, GRAV, {_numbers([size, *in_space(acceleration[None] / size)[0]])}"
    yield "*CLOAD, OP=NEW"
    forces = nodal_forces(model, others)
    for node, axis in np.argwhere(forces).tolist():
        yield f"{node + 1}, {axis + 1}, {_numbers([forces[node, axis]])}"
