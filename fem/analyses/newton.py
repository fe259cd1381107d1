"""Newton's method for one load step, over the cells and all other terms."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from fem.analyses.terms import Cells, Term
from fem.arrays import Bools, Floats
from fem.mechanisms import FreeMotions
from fem.model import Model
from fem.solvers.cholesky import SingularError
from fem.solvers.lu import SparseLU
from fem.solvers.reduction import Reduction

TOLERANCE = 1e-6  # the unbalanced force at a node, as a share of the largest nodal force so far

_ITERATION_LIMIT = 40
_ROUND_OFF = 1e-14  # of stiffness times displacement
_TETHER = 1e-9  # of a node's own stiffness: holds a floating body for one iteration, in the tangent alone
_LONGEST_STEP = 0.5  # of the model's size, where the geometry matters
_LONGEST_DRIFT = 0.05  # the same, for a floating body


class StepError(ArithmeticError):
    def __init__(self, cause: str, node: int) -> None:
        super().__init__(cause)
        self.node = node


class Newton:
    """For one set of held components."""

    def __init__(
        self, model: Model, cells: Cells, terms: Sequence[Term], held: Bools, large_deflection: bool
    ) -> None:
        self._model, self._cells, self._terms, self._held, self._large = (
            model,
            cells,
            terms,
            held,
            large_deflection,
        )
        self.reduction = Reduction(model.equations, held, model.units)
        self.free = ~held & model.active & ~self.reduction.dependent
        self._lu = SparseLU(self.free)
        self._stiffness = cells.matrix.diagonal()
        for springs in model.spring_sets:
            self._stiffness += springs.stiffness(springs.law.steepest).diagonal().reshape(held.shape)
        self.iterations, self.largest_force = 0, 0.0

    @property
    def is_stable(self) -> bool:
        return not self._lu.negative_pivots

    def solve(
        self, start: Floats, loads: Floats, prescribed: Floats, progress: float
    ) -> tuple[Floats, Floats]:
        """The displacements in equilibrium, and the reactions."""
        displacement, units = start, self._model.units
        for iteration in range(_ITERATION_LIMIT + 1):
            forces = [
                self._cells.forces(displacement),
                *(t.forces(displacement, progress) for t in self._terms),
            ]
            unbalanced = np.sum(forces, axis=0) - loads
            largest = max(self.largest_force, *(np.abs(each / units).max() for each in [loads, *forces]))
            misfit, node = self._misfit(unbalanced, displacement, TOLERANCE * largest)
            lacking = (prescribed - displacement) * self._held
            if misfit <= 1 and np.abs(lacking * units).max() <= 1e-12 * np.abs(displacement * units).max():
                self.largest_force = largest
                return displacement, self.reduction.contract(unbalanced) * self._held
            if iteration == _ITERATION_LIMIT or not np.isfinite(unbalanced).all():
                break
            displacement = displacement + self._step(displacement, unbalanced, self.reduction.expand(lacking))
            self.iterations += 1
        raise StepError("the forces find no balance", node)

    def _misfit(self, unbalanced: Floats, displacement: Floats, tolerance: float) -> tuple[float, int]:
        units = self._model.units
        noise = _ROUND_OFF * self._stiffness * np.abs(displacement * units).max() / units
        allowed = tolerance * units + np.abs(self.reduction.contract(noise)) + np.finfo(float).tiny
        with np.errstate(over="ignore"):
            misfits = (np.abs(self.reduction.contract(unbalanced)) * self.free / allowed).max(axis=1)
        return max(
            [(float(misfits.max()), int(misfits.argmax())), *(t.misfit(tolerance) for t in self._terms)]
        )

    def _step(self, displacement: Floats, unbalanced: Floats, lacking: Floats) -> Floats:
        model, tangents = self._model, [term.tangent() for term in self._terms]
        extra = sum((tangent.matrix for tangent in tangents), sparse.csr_array((lacking.size,) * 2))
        floating = False
        if model.contacts:
            restraints = [rows for tangent in tangents for rows in tangent.restraints]
            motions = FreeMotions(
                model, self._held, restraints, model.mesh.points + self._large * displacement
            )
            if floating := bool(motions):
                extra = extra + sparse.diags_array((_TETHER * self._stiffness.max() * motions.pins()).ravel())

        step = lacking
        if self.free.any():
            loads = -unbalanced - sum(tangent.shift for tangent in tangents)
            if lacking.any():
                loads -= self._cells.matrix.times(lacking[None])[0] + (extra @ lacking.ravel()).reshape(
                    lacking.shape
                )
            if self.reduction.dependent.any():
                extra = extra + self.reduction.coupling(self._cells.matrix, extra)
            neighbours = [tangent.neighbours for tangent in tangents if tangent.neighbours is not None]
            try:
                self._lu.factor(self._cells.matrix, extra.tocsr(), sum(neighbours) if neighbours else None)
            except SingularError as error:
                raise StepError("the structure has no stiffness left", error.node) from None
            step = lacking + self.reduction.expand(self._lu.solve(self.reduction.contract(loads)[None])[0])

        length = np.abs(step * model.units).max(axis=1)
        if not np.isfinite(length).all():
            raise StepError("the structure has no stiffness left", int(np.isfinite(length).argmin()))
        longest = model.size * (_LONGEST_DRIFT if floating else _LONGEST_STEP if self._large else np.inf)
        share = min(
            [1.0, longest / max(length.max(), 1e-300), *(t.safe_share(step, floating) for t in self._terms)]
        )
        for term in self._terms:
            term.advance(step, share)
        return share * step
