"""Loads on named regions."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

import numpy as np

from fem.base import checks
from fem.base.arrays import Floats, Ints, in_space
from fem.base.errors import InputError
from fem.base.values import Scalar, Vector, scalar_at, vector_at
from fem.elements.beams.members import Members
from fem.elements.groups import in_batches
from fem.elements.shells.section import Shell
from fem.mesh import Rule
from fem.mesh.extension import rotation_slots
from fem.mesh.patch import Patch
from fem.model.model import Model


@dataclass(frozen=True, eq=False)
class Spread:
    """A load over cells or faces. `forces(patch, rule)` gives its share at each integration point."""

    patch: Patch
    forces: Callable[[Patch, Rule], Floats]

    def at_nodes(self, patch: Patch) -> Floats:
        """Consistent nodal forces on some rows of the patch: (row, local node, axis)."""
        rule = patch.element.mass_rule
        return patch.element.values(rule.points).T @ self.forces(patch, rule)


class Load(ABC):
    """The base of all loads, such as `Pressure`, `Force` and `Gravity`.

    Give loads to an analysis or a `Stage`, and not to the model. The analysis checks their regions and
    values, and raises an `InputError` for one that does not fit the model.
    """

    @abstractmethod
    def spreads(self, model: Model) -> Iterator[Spread]:
        """The parts of this load that act over cells or faces."""

    def on_beam(self, model: Model, beam: Members) -> Floats:
        """Its force per length, in three components: for all elements, or for each."""
        return np.zeros(3)

    def add_to(self, forces: Floats, model: Model) -> None:
        for beam in model.beams:
            if (intensity := self.on_beam(model, beam)).any():
                forces += beam.load_shares(model.mesh, intensity).sum(axis=0).reshape(forces.shape)
        for spread in self.spreads(model):
            for rows in in_batches(np.arange(len(spread.patch))):
                patch = spread.patch[rows]
                np.add.at(forces, patch.nodes, spread.at_nodes(patch))


Kind = TypeVar("Kind", bound=Load)


@dataclass(frozen=True)
class Pressure(Load):
    """Force per area on faces, normal to them. Under large deflection it follows the faces.

    Args:
        region: The name of a region of faces. For the side of a shell, see `mesh.with_sides`.
        value: Force per area, also in a plane model, and positive when it presses on the faces. It is a
            number, or a function of arrays x, y (and z).

    Raises:
        InputError: In the analysis, the region is not one of faces, or the value is not finite.
    """

    region: str
    value: Scalar

    def spreads(self, model: Model, moved: Floats | None = None) -> Iterator[Spread]:
        def forces(patch: Patch, rule: Rule) -> Floats:
            positions = patch.positions(model.mesh.points, rule.points)
            pressure = scalar_at(f"The pressure on {self.region!r}", self.value, positions)
            return -pressure[..., None] * model.areas(
                patch, rule, model.mesh.points if moved is None else moved
            )

        model.mesh.region(self.region, "faces")
        return (Spread(patch, forces) for patch in model.mesh.patches(self.region))


@dataclass(frozen=True)
class Traction(Load):
    """Force per area on faces, in global components.

    Args:
        region: The name of a region of faces.
        value: Force per area along x, y (and z), also in a plane model: numbers, or a function of arrays x, y
            (and z) that returns the components.

    Raises:
        InputError: In the analysis, the region is not one of faces, or the value does not have one component
            for each axis.
    """

    region: str
    value: Vector

    def spreads(self, model: Model) -> Iterator[Spread]:
        model.mesh.region(self.region, "faces")
        return _intensity(model, self.region, f"The traction on {self.region!r}", self.value)


@dataclass(frozen=True)
class BodyForce(Load):
    """Force per volume in cells, in global components.

    Args:
        region: The name of a region of cells.
        value: Force per volume along x, y (and z): numbers, or a function of arrays x, y (and z) that returns
            the components.

    Raises:
        InputError: In the analysis, the region is not one of cells, or the value does not have one component
            for each axis.
    """

    region: str
    value: Vector

    def spreads(self, model: Model) -> Iterator[Spread]:
        patches = model.mesh.cell_patches(model.mesh.cells(self.region))
        return (Spread(patch, partial(self._forces, model)) for patch in patches)

    def add_to(self, forces: Floats, model: Model) -> None:
        super().add_to(forces, model)
        _add_off_the_mesh(forces, model, self, lambda shell: shell.offset)

    def _forces(self, model: Model, patch: Patch, rule: Rule) -> Floats:
        volumes = model.extents(patch, rule)
        if patch.element.is_shell:
            volumes = volumes * model.cell_thicknesses[patch.cells, None]
        positions = patch.positions(model.mesh.points, rule.points)
        return vector_at(f"The force in {self.region!r}", self.value, positions) * volumes[..., None]


@dataclass(frozen=True)
class Force(Load):
    """A total force on a region, in global components.

    Args:
        region: The name of a region. Nodes share the force equally; over faces or cells it is spread evenly.
        value: The force on the whole region, along x, y (and z).

    Raises:
        InputError: In the analysis, the value does not have one component for each axis, or it acts on a node
            that nothing is joined to.
    """

    region: str
    value: tuple[float, ...]

    def spreads(self, model: Model) -> Iterator[Spread]:
        if model.mesh.region(self.region).kind == "nodes":
            return iter(())
        patches = model.mesh.patches(self.region)
        extent = sum(model.extents(patch, patch.element.mass_rule).sum() for patch in patches)
        return _intensity(model, self.region, "The force", self._total(model) / extent)

    def add_to(self, forces: Floats, model: Model) -> None:
        super().add_to(forces, model)
        region = model.mesh.region(self.region)
        if region.kind == "nodes":
            forces[region.members] += self._total(model) / len(region.members)

    def _total(self, model: Model) -> Floats:
        return checks.vector(f"The force on {self.region!r}", self.value, model.mesh.dimension)


@dataclass(frozen=True)
class Moment(Load):
    """A total moment on a region, with no force.

    Nodes that have rotations, as on a beam or at a rigid body's reference, share it equally. On faces, cells
    and other nodes it acts as forces that grow with the distance from the region's centroid.

    Args:
        region: The name of a region of nodes, faces or cells.
        value: Force times length. In a plane it is a number, positive anticlockwise. In space it has
            components about x, y and z, by the right-hand rule.

    Raises:
        InputError: In the analysis, the region has no lever arm for the moment, or is the edge of a shell.
    """

    region: str
    value: float | tuple[float, ...]

    def spreads(self, model: Model) -> Iterator[Spread]:
        mesh = model.mesh
        if mesh.region(self.region).kind == "nodes":
            return iter(())
        if model.has_shells(self.region) and any(
            each.element.dimension == 1 for each in mesh.patches(self.region)
        ):
            raise InputError(
                f"A moment on the edge of a shell, as on {self.region!r}, needs a node to act at. Give a "
                "fem.RigidBody, or a region of nodes, which share it equally."
            )
        rules = [(patch, patch.element.mass_rule) for patch in mesh.patches(self.region)]
        points = [
            patch.positions(mesh.points, rule.points).reshape(-1, mesh.dimension) for patch, rule in rules
        ]
        weights = [model.extents(patch, rule).ravel() for patch, rule in rules]
        forces = self._swirl(np.vstack(points), np.concatenate(weights))
        return _intensity(
            model, self.region, "The moment", lambda *x: np.moveaxis(forces(np.stack(x, -1)), -1, 0)
        )

    def add_to(self, forces: Floats, model: Model) -> None:
        super().add_to(forces, model)
        mesh, region = model.mesh, model.mesh.region(self.region)
        if region.kind != "nodes":
            return
        if len(turning := mesh.rotations(self.region)) == len(region.members):
            np.add.at(
                forces, turning, rotation_slots(self._total(mesh.dimension), mesh.dimension) / len(turning)
            )
        else:
            points = mesh.points[region.members]
            forces[region.members] += self._swirl(points, np.ones(len(points)))(points)

    def _total(self, dimension: int) -> Floats:
        name = f"The moment on {self.region!r}"
        if dimension == 3:
            return checks.vector(name, self.value, 3)
        checks.finite(**{name: self.value})
        return np.array([0, 0, self.value], dtype=float)

    def _swirl(self, points: Floats, weights: Floats) -> Callable[[Floats], Floats]:
        """The force per weight at any positions, a x (position - centroid), that sums to the moment."""
        dimension, centroid = points.shape[1], weights @ points / weights.sum()
        arms, total = in_space(points - centroid), self._total(dimension)
        products = (weights * arms.T) @ arms
        inertia = np.trace(products) * np.eye(3) - products
        rate = np.linalg.lstsq(inertia, total, rcond=1e-12)[0]
        if np.abs(inertia @ rate - total).max() > 1e-6 * np.abs(total).max():
            raise InputError(
                f"Region {self.region!r} has no lever arm for this moment: it is one node, or a line along "
                "the moment's axis. Give faces, or nodes that lie apart."
            )
        return lambda positions: (positions - centroid) @ np.cross(rate, np.eye(3))[:dimension, :dimension]


@dataclass(frozen=True)
class Gravity(Load):
    """The self-weight of cells, beams and point masses.

    Args:
        acceleration: Length per time squared along x, y (and z), such as (0, 0, -9810) in mm and seconds.
        region: The name of a region of cells, of a beam or of a point mass's region; by default it acts on
            everything.

    Raises:
        InputError: In the analysis, what it acts on has no mass.
    """

    acceleration: tuple[float, ...]
    region: str | None = None

    def spreads(self, model: Model) -> Iterator[Spread]:
        acceleration = checks.vector("The acceleration", self.acceleration, model.mesh.dimension)
        if not model.mass(self.region) and model.present.all():
            raise InputError("Gravity acts on materials that have no density; give them density=...")

        def forces(patch: Patch, rule: Rule) -> Floats:
            masses = model.extents(patch, rule) * model.cell_densities[patch.cells, None]
            return masses[..., None] * acceleration

        return (Spread(patch, forces) for patch in model.mesh.cell_patches(self._cells(model)))

    def on_beam(self, model: Model, beam: Members) -> Floats:
        acceleration = in_space(
            checks.vector("The acceleration", self.acceleration, model.mesh.dimension)[None]
        )
        return (self.region in (None, beam.name)) * beam.section.density * beam.section.area * acceleration[0]

    def add_to(self, forces: Floats, model: Model) -> None:
        super().add_to(forces, model)
        for each in (each for each in model.masses if self.region in (None, each.region)):
            forces[model.mesh.nodes(each.region)] += each.mass * np.array(self.acceleration)
        _add_off_the_mesh(forces, model, self, _centre_of_mass)

    def _cells(self, model: Model) -> Ints:
        is_other = self.region is not None and model.mesh.region(self.region).kind != "cells"
        return np.empty(0, dtype=np.int64) if is_other else model.mesh.cells(self.region)


@dataclass(frozen=True)
class LineLoad(Load):
    """Force per length along the whole of a beam, in global components.

    Args:
        beam: The name of a `Beam`, a `Frame` or a `Truss`. All its members are loaded.
        value: Force per length of the beam itself, along x, y (and z).

    Raises:
        InputError: In the analysis, there is no such beam, or the value does not have one component for each
            axis.
    """

    beam: str
    value: tuple[float, ...]

    def spreads(self, model: Model) -> Iterator[Spread]:
        model.beam(self.beam)
        return iter(())

    def on_beam(self, model: Model, beam: Members) -> Floats:
        value = checks.vector(f"The load on {self.beam!r}", self.value, model.mesh.dimension)
        return (beam.name == self.beam) * in_space(value[None])[0]


@dataclass(frozen=True, eq=False)
class ScaledLoad(Load):
    """`load` times `factor`. A pressure acts on its faces as they lie with the nodes `moved`."""

    load: Load
    factor: float
    moved: Floats | None

    def spreads(self, model: Model) -> Iterator[Spread]:
        load = self.load
        spreads = load.spreads(model, self.moved) if isinstance(load, Pressure) else load.spreads(model)
        return (Spread(spread.patch, partial(self._times, spread)) for spread in spreads)

    def on_beam(self, model: Model, beam: Members) -> Floats:
        return self.factor * self.load.on_beam(model, beam)

    def add_to(self, forces: Floats, model: Model) -> None:
        if isinstance(self.load, Pressure):
            super().add_to(forces, model)
        else:
            forces += self.factor * nodal_forces(model, [self.load])

    @classmethod
    def of(cls, load: Load, factor: float) -> "ScaledLoad":
        """On the undeformed model. The factors of a load that is scaled already are merged."""
        if isinstance(load, ScaledLoad):
            return cls(load.load, factor * load.factor, None)
        return cls(load, factor, None)

    def _times(self, spread: Spread, patch: Patch, rule: Rule) -> Floats:
        return self.factor * spread.forces(patch, rule)


def nodal_forces(model: Model, loads: Iterable[Load]) -> Floats:
    forces = np.zeros(model.mesh.points.shape)
    for load in loads:
        load.add_to(forces, model)
    return forces


def loads_of(kind: type[Kind], loads: Iterable[Load]) -> list[tuple[Kind, float]]:
    """Each with its factor."""
    scaled = (ScaledLoad.of(load, 1) for load in loads)
    return [(each.load, each.factor) for each in scaled if isinstance(each.load, kind)]


def _add_off_the_mesh(forces: Floats, model: Model, load: Load, lever_of: Callable[[Shell], float]) -> None:
    """The moments of a load in the cells, which acts at a distance along a shell's normal."""
    for group in model.shells:
        if lever := lever_of(group.section):
            for spread in load.spreads(model):
                own = np.isin(group.patch.cells, spread.patch.cells)
                if own.any():
                    moments = np.cross(lever * group.directors[own], spread.at_nodes(group.patch[own]))
                    np.add.at(forces, model.mesh.rotation_of[group.patch.nodes[own]], moments)


def _centre_of_mass(shell: Shell) -> float:
    mass, moment = shell.laminate.mass_moments[:2]
    return float(moment and moment / mass)


def _intensity(model: Model, region: str, name: str, value: Vector) -> Iterator[Spread]:
    def forces(patch: Patch, rule: Rule) -> Floats:
        positions = patch.positions(model.mesh.points, rule.points)
        return vector_at(name, value, positions) * model.extents(patch, rule)[..., None]

    return (Spread(patch, forces) for patch in model.mesh.patches(region))
