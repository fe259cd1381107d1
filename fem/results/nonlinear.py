"""The results of a nonlinear analysis."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from fem.assembly.inelastic import PointValues, stress_forces
from fem.assembly.large_deflection import green_strains, material_rotations, true_stresses, turned_forces
from fem.base import checks
from fem.base.arrays import Floats, Ints
from fem.base.convergence import Convergence
from fem.base.errors import InputError
from fem.elements.groups import CellGroup
from fem.elements.spring_set import SpringSet
from fem.materials import voigt
from fem.mesh.locate import interpolation
from fem.model.cases import LoadCase
from fem.model.model import Model
from fem.results.contact import ContactResult
from fem.results.links import Links
from fem.results.resultant import Resultant
from fem.results.static import StaticResult
from fem.solvers.choice import SolverReport


class StepResult(StaticResult):
    """One converged step. `progress` runs from 0 to the number of stages.

    Points are always given by their undeformed place. Under large deflection, stress is Cauchy's and
    strain is Green's, and both the strain and the grain axes have turned with the material.
    """

    def __init__(
        self, model: Model, case: LoadCase, displacement: Floats, reactions: Floats, solver: SolverReport, *,
        progress: float, large_deflection: bool, histories: Mapping[SpringSet, Floats],
        contacts: Sequence[tuple[str | None, ContactResult]], contact_links: Sequence[Links] = (),
        point_values: Mapping[CellGroup, PointValues] | None = None,
    ) -> None:  # fmt: skip
        super().__init__(model, case, displacement, reactions, solver)
        self.progress, self.large_deflection = float(progress), large_deflection
        self.point_values = point_values or {}  # of the cells whose material is not elastic
        self._histories, self._contacts, self._links_of_contacts = histories, contacts, contact_links

    def contact(self, name: str) -> ContactResult:
        return checks.named("contact", name, self._contacts)

    def cut(
        self,
        point: ArrayLike,
        normal: ArrayLike,
        *,
        region: str | None = None,
        beams: Sequence[str] | None = None,
    ) -> Resultant:
        """Under large deflection the plane and its point have moved with the material."""
        resultant = super().cut(point, normal, region=region, beams=beams)
        if not self.large_deflection:
            return resultant
        mesh, moves = self.model.mesh, self.displacement.values
        rows = interpolation(mesh, resultant.about[None], region, strict=False)
        if rows.sum() < 0.5:  # a point outside the cells, as in a hollow section, moves with the nearest node
            nodes = np.flatnonzero(self.model.active.any(axis=1)) if region is None else mesh.nodes(region)
            moved = moves[nodes[np.linalg.norm(mesh.points[nodes] - resultant.about, axis=1).argmin()]]
        else:
            moved = (rows @ moves)[0]
        shifted = Resultant.of(resultant.about, resultant.force, resultant.about + moved)
        return Resultant(resultant.force, resultant.moment + shifted.moment, shifted.about)

    def point_stresses(self, group: CellGroup, rows: Ints) -> Floats:
        if group in self.point_values:
            return self.point_values[group].stress[rows]
        if not self.large_deflection:
            return super().point_stresses(group, rows)
        return true_stresses(group, rows, self.displacement.values)

    def point_strains(self, group: CellGroup, rows: Ints) -> Floats:
        if group in self.point_values:
            return self.point_values[group].strain[rows]
        if not self.large_deflection:
            return super().point_strains(group, rows)
        moves, frames = self.displacement.values, group.frames(rows, group.rule.points)
        unturned = group.section.all_strains(frames, green_strains(group, rows, moves))
        return (voigt.strain_rotation(material_rotations(group, rows, moves)) @ unturned[..., None])[..., 0]

    def _frames(self, group: CellGroup, rows: Ints) -> Floats:
        frames = super()._frames(group, rows)
        if not self.large_deflection:
            return frames
        return frames @ material_rotations(group, rows, self.displacement.values).mT

    def _cell_forces(self, group: CellGroup, rows: Ints) -> Floats:
        if group in self.point_values:
            return stress_forces(group, rows, self.point_values[group].stress[rows])
        if not self.large_deflection:
            return super()._cell_forces(group, rows)
        return turned_forces(group, rows, self.displacement.values)

    def _contact_links(self) -> list[Links]:
        return list(self._links_of_contacts)

    def _in_words(self) -> str:
        return f"progress {self.progress:g}, {super()._in_words()}"

    def _require_superposition(self) -> None:
        raise InputError(
            "Nonlinear results do not add up or scale. Solve the factored loads together, in one fem.Stage."
        )

    def _history(self, springs: SpringSet) -> Floats:
        return self._histories[springs]


class NonlinearResult(StepResult):
    """The last step. `history` has every step, and `stages` the last of each stage that was finished.

    `convergence` has the iterations that each step took.
    """

    def __init__(self, history: Sequence[StepResult], convergence: Convergence | None = None) -> None:
        vars(self).update(vars(history[-1]))
        self.history, self.convergence = list(history), convergence or Convergence()
        self.stages = [step for step in history if step.progress.is_integer()]

    def _in_words(self) -> str:
        return f"{len(self.history)} steps, {super()._in_words()}"
