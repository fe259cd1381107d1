"""Newton's method for one load step, over the cells and all other terms."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from fem.analyses.equilibrium.cells import Cells
from fem.analyses.equilibrium.snap_through import Iterate, has_jumped
from fem.analyses.equilibrium.terms import Tangent, Term
from fem.base.arrays import Bools, Floats
from fem.base.operators import summing
from fem.model.mechanisms import FreeMotions
from fem.model.model import Model
from fem.solvers.choice import Method
from fem.solvers.direct.cholesky import SingularError
from fem.solvers.iterative.conjugate_gradients import StalledError
from fem.solvers.reduction import Reduction
from fem.solvers.tangent.choice import TangentSolver
from fem.solvers.tangent.matrix import Coupling, TangentMatrix

TOLERANCE = 1e-6  # the unbalanced force at a node, as a share of the largest nodal force so far

_ITERATION_LIMIT, _SETTLING_LIMIT = 25, 60  # the second while joints go on opening or closing
_PATIENCE = 6  # iterations without a new best
_TRIAL_LIMIT = 40
_ROUGHEST = 0.03  # relative error of an iterative solve
_NEAR = 1e3  # times the tolerance
_SETTLED = 1e-3  # of the misfit before the step
_ROUND_OFF = 1e-14  # of stiffness times displacement
# A linearised contact problem can have a second, buckled solution far away. So steps may grow only slowly.
_GROWTH, _LEAST_REACH = 4.0, 1e-3
_FARTHEST_ROUNDED = 10.0  # model sizes
_ENDLESS = 1e9  # model sizes
_LONGEST_STEP = 0.5  # of the model's size, where the geometry matters
_LONGEST_DRIFT = 0.05  # the same, for a floating body


class StepError(ArithmeticError):
    def __init__(self, cause: str, node: int) -> None:
        super().__init__(cause)
        self.node = node


class LoadStep(NamedTuple):
    start: Floats  # displacements
    loads: Floats
    prescribed: Floats
    progress: float  # in stages
    guess: Floats | None  # how the step before moved


class Progress(NamedTuple):
    iteration: int
    misfit: float  # as a multiple of the tolerance
    node: int  # where it is largest
    solver_iterations: int  # since the iteration before


class Newton:
    """For one set of held components."""

    def __init__(
        self, model: Model, cells: Cells, held: Bools, large_deflection: bool, method: Method
    ) -> None:
        self._model, self._cells = model, cells
        self.held, self._large = held, large_deflection
        self.reduction = Reduction(model, held)
        self.free = ~held & model.active & ~self.reduction.dependent
        self.solver = TangentSolver(model.mesh, self.free, self.reduction, method)
        self._stiffness = cells.unloaded_diagonal.copy()
        for springs in model.spring_sets:
            self._stiffness += (springs.steepest @ springs.operator.power(2)).reshape(held.shape)
        self._wary = large_deflection and bool(model.contacts)
        self._could_snap = large_deflection and model.is_linear and self.free.any()
        self._terms: Sequence[Term] = ()
        self._latest: TangentMatrix | None = None
        self._accuracy = _ROUGHEST
        self._guess: Floats | None = None
        self.largest_force, self.has_jumped = 0.0, False

    def is_stable(self) -> bool:
        """Whether the latest state is. The last tangent tells, unless that was the step's first."""
        return not self.has_buckled() if self._latest is None else self._resists(self._latest)

    def has_buckled(self, *more: sparse.csr_array) -> bool:
        """Whether the latest state is unstable even if nothing softens or slides, with `more` stiffness."""
        return not self._resists(
            self._matrix([Tangent(rest=more), *(t.steadiest_tangent() for t in self._terms)])
        )

    def _resists(self, matrix: TangentMatrix) -> bool:
        try:
            return not self.free.any() or self.solver.is_stable(matrix)
        except SingularError:  # a part floats, which is no buckling
            return True
        except StalledError:
            return False

    def solve(
        self, terms: Sequence[Term], step: LoadStep, note: Callable[[Progress], None]
    ) -> tuple[Floats, Floats]:
        """The displacements in equilibrium, and the reactions. Each iteration's state goes to `note`."""
        self._terms, (start, loads, prescribed, progress, guess) = terms, step
        displacement, units, reach = start, self._model.units, np.inf
        misfits: list[float] = []
        iterates: list[Iterate] = []  # the first two, of a step in load on a model that could snap through
        first_move, self.has_jumped = start, False
        for iteration in range(_SETTLING_LIMIT + 1):
            forces = [self._cells.forces(displacement), *(t.forces(displacement, progress) for t in terms)]
            unbalanced = sum(forces, -loads)
            largest = max(self.largest_force, *(np.abs(each / units).max() for each in [loads, *forces]))
            misfit, node = self._misfit(unbalanced, displacement, TOLERANCE * largest)
            lacking = (prescribed - displacement) * self.held
            note(Progress(iteration, misfit, node, self.solver.iterations * (iteration > 0)))
            self.solver.iterations = 0
            if misfit <= 1 and np.abs(lacking * units).max() <= 1e-12 * np.abs(displacement * units).max():
                self.largest_force, self._latest = largest, self._latest if iteration > 1 else None
                if len(iterates) == 2:
                    self.has_jumped = has_jumped(first_move, iterates, displacement - start, self._move_for)
                return displacement, self.reduction.contract(unbalanced) * self.held
            # Laws with kinks can send Newton's method round in circles. A shorter step ends that sooner.
            misfits.append(misfit)
            is_settling = any(term.is_settling for term in terms)
            misfits = misfits[-1:] if is_settling else misfits
            circling = (
                self._model.spring_sets
                and len(misfits) > _PATIENCE + 1
                and min(misfits[-_PATIENCE:]) > min(misfits[1:-_PATIENCE])
            )
            is_spent = len(misfits) > _ITERATION_LIMIT or iteration == _SETTLING_LIMIT
            if circling or is_spent or not np.isfinite(unbalanced).all():
                break
            # Far from the answer the tangent is wrong anyway. Near it, one solve should end the step.
            self._accuracy = min(_ROUGHEST, 0.1 / max(misfit, 1)) if misfit < _NEAR else _ROUGHEST
            self._guess = None if iteration else guess
            steady = [term.tangent() for term in terms if not term.has_states]
            move = self._move(
                steady, displacement, unbalanced, self.reduction.expand(lacking), TOLERANCE * largest
            )
            if len(iterates) == iteration < 2 and self._could_snap and not lacking.any():
                first_move = first_move if iterates else move
                iterates.append(
                    Iterate(unbalanced, float(np.vdot(first_move, self._matrix(steady).times(first_move))))
                )
            length = max(np.abs(move * units).max(), 1e-300)
            share = min([1.0, reach / length, *(term.trusted_share(move) for term in terms)])
            reach = max(_GROWTH * share * length, _LEAST_REACH * self._model.size) if self._wary else np.inf
            for term in terms:
                term.shorten(share)
            displacement = displacement + share * move
        raise StepError("the forces find no balance", node)

    def _matrix(self, tangents: Sequence[Tangent]) -> TangentMatrix:
        return TangentMatrix(
            self._cells.tangent(),
            [coupling for tangent in tangents for coupling in tangent.couplings],
            [matrix for tangent in tangents for matrix in tangent.rest if matrix.nnz],
            [tangent.neighbours for tangent in tangents if tangent.neighbours is not None],
        )

    def _move_for(self, loads: Floats) -> Floats:
        """With the latest tangent."""
        assert self._latest is not None
        return self._solve(self._latest, loads, np.zeros(loads.shape))

    def _misfit(self, unbalanced: Floats, displacement: Floats, tolerance: float) -> tuple[float, int]:
        units = self._model.units
        # Capped, or a collapse would run away until its own round-off excused the unbalanced load.
        moved = min(np.abs(displacement * units).max(), _FARTHEST_ROUNDED * self._model.size)
        noise = _ROUND_OFF * self._stiffness * moved / units
        allowed = tolerance * units + np.abs(self.reduction.contract(noise)) + np.finfo(float).tiny
        with np.errstate(over="ignore"):
            misfits = (np.abs(self.reduction.contract(unbalanced)) * self.free / allowed).max(axis=1)
        return max(
            [(float(misfits.max()), int(misfits.argmax())), *(t.misfit(tolerance) for t in self._terms)]
        )

    def _move(
        self,
        steady: list[Tangent],
        displacement: Floats,
        unbalanced: Floats,
        lacking: Floats,
        tolerance: float,
    ) -> Floats:
        """Solve the linearised equations, again and again until the contacts' states settle.

        Moving on with the wrong states would take the geometry far from any equilibrium.
        """
        model, total = self._model, np.zeros(displacement.shape)
        goal = max([1.0, *(_SETTLED * term.misfit(tolerance)[0] for term in self._terms)])
        unbalanced = unbalanced + _shift(steady, total.shape)
        for _ in range(_TRIAL_LIMIT):
            tangents = [term.tangent() for term in self._terms if term.has_states]
            matrix, shift = self._matrix(steady + tangents), _shift(tangents, total.shape)
            step, floating = self._trial(
                tangents, matrix, displacement, -unbalanced - shift, lacking, tolerance
            )
            longest = model.size * (_LONGEST_DRIFT if floating else _LONGEST_STEP if self._large else np.inf)
            reach = longest / max(np.abs(step * model.units).max(), 1e-300)
            landing = min([1.0, *(term.landing_share(step) for term in self._terms if floating)])
            share = min(reach, landing)
            for term in self._terms:
                term.advance(step, share)
            total += share * step
            settled = share == 1 and all(term.misfit(tolerance)[0] <= goal for term in self._terms)
            if settled or reach < landing:
                break
            unbalanced = unbalanced + share * (shift + matrix.times(step))
            lacking = (1 - share) * lacking
        return total

    def _trial(
        self, tangents: Sequence[Tangent], matrix: TangentMatrix, displacement: Floats, loads: Floats,
        lacking: Floats, tolerance: float,
    ) -> tuple[Floats, bool]:  # fmt: skip
        """A step, and whether it is the endless drift of a body that its contacts do not hold for now.

        Such a body is pinned. If the pins carry nothing the step stands; otherwise the body drifts.
        """
        model, restraints = self._model, [rows for tangent in tangents for rows in tangent.restraints]
        points = model.mesh.points + self._large * displacement
        if not model.contacts or not (motions := FreeMotions(model, self.held, restraints, points)):
            return self._solve(matrix, loads, lacking), False
        pins, fields = motions.pins(), motions.fields()
        tethers = pins * model.units**2 * (self._stiffness / model.units**2).max()
        pinning = Coupling.of_springs(summing(np.flatnonzero(pins), pins.size).T.tocsr(), tethers[pins])
        step = self._solve(replace(matrix, couplings=[*matrix.couplings, pinning]), loads, lacking)
        pulls, at_pins = (tethers * step / model.units)[pins], (fields * model.units)[:, pins]
        if self.solver.iterates:  # the step is inexact, but the pins carry what is not otherwise balanced
            pulls = np.linalg.solve(at_pins, np.tensordot(fields, loads - matrix.times(step), 2))
        if np.abs(pulls).max() <= tolerance + _ROUND_OFF * np.abs(tethers * (displacement + step)).max():
            return step, False
        amounts = np.linalg.solve(at_pins.T, pulls / np.abs(pulls).max())
        return _ENDLESS * model.size * np.tensordot(amounts, fields, 1), True

    def _solve(self, matrix: TangentMatrix, loads: Floats, lacking: Floats) -> Floats:
        if not self.free.any():
            return lacking
        if lacking.any():
            loads = loads - matrix.times(lacking)
        self._latest, guess, self._guess = matrix, self._guess, None
        try:
            step = lacking + self.solver.solve(matrix, loads, self._accuracy, guess)
        except SingularError as error:
            raise StepError("the structure has no stiffness left", error.node) from None
        except StalledError:
            raise StepError(
                "the iterative solver stalls", int(np.abs(loads * self.free).max(axis=1).argmax())
            ) from None
        if not np.isfinite(step).all():
            raise StepError(
                "the structure has no stiffness left", int(np.isfinite(step).all(axis=1).argmin())
            )
        return step


def _shift(tangents: Sequence[Tangent], shape: tuple[int, ...]) -> Floats:
    return np.reshape(sum((tangent.shift for tangent in tangents), np.zeros(math.prod(shape))), shape)
