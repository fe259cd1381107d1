"""Load cases and stages: what acts on a model at one time."""

import copy
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

import numpy as np

from fem.base import checks
from fem.base.arrays import Bools, Floats, Ints
from fem.base.errors import InputError
from fem.elements.groups import CellGroup
from fem.elements.spring_set import SpringSet
from fem.model.inner_loads import Expansion, Prestress
from fem.model.loads import Kind, Load, ScaledLoad, loads_of, nodal_forces
from fem.model.model import Model
from fem.model.supports import Locked, Support, prescribed

Action: TypeAlias = Load | Support


class LoadCase:
    """Loads, and supports beyond the model's own, as nodal forces and held components."""

    def __init__(self, model: Model, actions: Action | Iterable[Action]) -> None:
        given = list(actions) if isinstance(actions, Iterable) else [actions]
        for action in given:
            if not isinstance(action, Action):
                raise InputError(
                    f"{type(action).__name__} is no load. Give loads such as fem.Pressure or "
                    "fem.Displacement, one argument each; sections and joints go to the model."
                )
        self.model = model
        self.births: Mapping[CellGroup, Floats] = {}  # the strain at which cells were added, in their axes
        self.loads = tuple(action for action in given if isinstance(action, Load))
        self.supports = (*model.supports, *(action for action in given if isinstance(action, Support)))
        self.forces = nodal_forces(model, self.loads)
        for load in self.loads:
            if isinstance(load, Expansion | Prestress):
                load.check(model)
        self.held, self.prescribed = prescribed(model.mesh, self.supports)
        self.supported = self.held.copy()  # `held` may gain the pins of free motions
        for support in self.supports:
            nodes, axes = model.mesh.nodes(support.region), list(support.components(model.mesh.dimension))
            if model.mesh.dimension == 2 and axes == [1] and model.rotational[nodes].all():
                raise InputError(
                    f"In a plane, {support.region!r} has one rotation, and it is not y. "
                    "Leave the direction out."
                )
        if len(lost := np.argwhere((self.forces != 0) & ~model.active & ~self.held)):
            raise InputError(
                f"The force at {checks.place(model.mesh.points[lost[0, 0]])} would be lost: nothing is "
                "joined to that node in that direction. Put it on the structure."
            )

    def __repr__(self) -> str:
        return f"<LoadCase: {', '.join(map(repr, self.loads + self.supports))}>"

    @property
    def has_inner_loads(self) -> bool:
        """Moisture and prestress are not among its `forces`."""
        return bool(self.loads_of(Expansion) or self.loads_of(Prestress) or self.births)

    @property
    def locked(self) -> Bools:
        return prescribed(self.model.mesh, (each for each in self.supports if isinstance(each, Locked)))[0]

    def swells(self, group: CellGroup) -> bool:
        return group in self.births or (group.section.material.swells and bool(self.loads_of(Expansion)))

    def swelling(self, model: Model, group: CellGroup, rows: Ints) -> Floats:
        """The strain that gives no stress: (row, integration point, 6), in the material's axes."""
        changes = np.zeros((len(rows), len(group.rule.weights)))
        for load, factor in self.loads_of(Expansion):
            changes += factor * load.at_points(model, group, rows)
        strains = changes[..., None] * np.r_[group.section.material.swelling, 0, 0, 0]
        return strains + self.births[group][rows] if group in self.births else strains

    def tensions(self, model: Model) -> dict[SpringSet, float]:
        """The force that each rod is tightened to."""
        tensions: dict[SpringSet, float] = {}
        for load, factor in self.loads_of(Prestress):
            rod = load.springs(model)
            tensions[rod] = tensions.get(rod, 0.0) + factor * load.force
        return tensions

    def loads_of(self, kind: type[Kind]) -> list[tuple[Kind, float]]:
        return loads_of(kind, self.loads)

    def with_loads(self, model: Model, loads: Iterable[Load]) -> "LoadCase":
        case = copy.copy(self)
        case.model, case.loads = model, tuple(loads)
        case.forces = nodal_forces(model, case.loads)
        return case

    def scaled(self, factor: float) -> "LoadCase":
        case = copy.copy(self)
        case.loads = tuple(ScaledLoad.of(load, factor) for load in self.loads)
        case.forces, case.prescribed = factor * self.forces, factor * self.prescribed
        return case

    def plus(self, other: "LoadCase") -> "LoadCase":
        case = copy.copy(self)
        case.loads, case.supports = self.loads + other.loads, self.supports + other.supports
        case.forces, case.prescribed = self.forces + other.forces, self.prescribed + other.prescribed
        case.held, case.supported = self.held | other.held, self.supported | other.supported
        return case


class Stage:
    """All the loads and supports that act at the end of one stage of a nonlinear analysis.

    They are reached from the stage before along a straight line. So a load that is not named again is taken
    off.

    Args:
        *actions: The loads, and any supports or displacements beyond the model's own.
        steps: The stage takes this many equal steps, or more. Friction and yielding depend on the path, so
            give them enough steps to follow it.
        name: A label for the stage, in messages and decks.
        days: How long the stage lasts, in days. The model creeps through that time. The steps then start
            short and grow, and any change in the loads is spread evenly over the time.
        without: The names of what is absent in this stage: regions of cells, beams, springs, interfaces and
            contacts. What they carried is passed on gradually. Solid and plane cells that come back start
            free of stress.

    Raises:
        InputError: `steps` is not a whole number of 1 or more, or `days` is negative.
    """

    def __init__(
        self, *actions: Action, steps: int = 1, name: str = "", days: float = 0.0, without: Sequence[str] = ()
    ) -> None:
        self.without = frozenset([without] if isinstance(without, str) else without)
        checks.count(steps=steps)
        checks.not_negative(days=days)
        self.actions, self.steps, self.name, self.days = actions, steps, name, days

    def __repr__(self) -> str:
        options = [f"steps={self.steps}", f"name={self.name!r}", *[f"days={self.days:g}"] * bool(self.days)]
        options += [f"without={sorted(self.without)}"] * bool(self.without)
        return f"Stage({', '.join([*map(repr, self.actions), *options])})"
