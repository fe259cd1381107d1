"""A model's stiffness and solver, set up once for any number of linear analyses."""

from functools import cached_property

from fem.arrays import Bools
from fem.assembly.matrix import BlockMatrix
from fem.assembly.stiffness import assemble_stiffness
from fem.errors import InputError
from fem.mechanisms import refuse_hourglassing, refuse_rigid_motion
from fem.model import Model
from fem.progress import log
from fem.solvers.choice import TOLERANCE, LinearSolver, Method


class LinearSystem:
    """Give it to an analysis in place of the model, to choose the solver or to reuse the set-up.

    `tolerance` is the iterative solver's relative error in the energy norm.
    """

    def __init__(self, model: Model, *, solver: Method = "auto", tolerance: float = TOLERANCE) -> None:
        if not isinstance(model, Model):
            raise InputError(f"An analysis starts with a fem.Model, not with {type(model).__name__}.")
        self.model = model
        self._method, self._tolerance = solver, tolerance
        self._latest: tuple[bytes, LinearSolver] | None = None

    @cached_property
    def stiffness(self) -> BlockMatrix:
        log.info("Assembling %s elements", f"{self.model.mesh.cell_count:,}")
        return assemble_stiffness(self.model.mesh, self.model.groups)

    def solver(self, held: Bools) -> LinearSolver:
        """The solver with these components held. The latest one is kept."""
        if self._latest is None or self._latest[0] != held.tobytes():
            self._latest = None
            mesh = self.model.mesh
            refuse_rigid_motion(mesh, held)
            free = ~held & mesh.used[:, None]
            refuse_hourglassing(self.model, self.stiffness, free)
            self._latest = (
                held.tobytes(),
                LinearSolver(mesh, self.stiffness, free, self._method, self._tolerance),
            )
        return self._latest[1]


def as_system(model: Model | LinearSystem) -> LinearSystem:
    return model if isinstance(model, LinearSystem) else LinearSystem(model)
