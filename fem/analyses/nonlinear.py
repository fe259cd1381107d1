"""Nonlinear static analysis: a sequence of load stages, in steps that are cut where they fail."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import TypeGuard

import numpy as np

from fem.analyses.cautions.coarse_cells import warn_of_coarse_results
from fem.analyses.cautions.contact import overlap_doubts, path_doubts
from fem.analyses.cautions.interfaces import interface_doubts, overturned_node
from fem.analyses.cautions.large_deflection import large_deflection_doubts
from fem.analyses.cautions.yielding import yielding_doubts
from fem.analyses.equilibrium.cells import Cells
from fem.analyses.equilibrium.contact_term import ContactTerm
from fem.analyses.equilibrium.newton import LoadStep, Newton, Progress, StepError
from fem.analyses.equilibrium.snap_through import SNAPPED
from fem.analyses.equilibrium.spring_term import Springs
from fem.analyses.equilibrium.terms import FollowingPressure, Term
from fem.analyses.hourglass import refuse_hourglassing
from fem.analyses.stress_stiffness import rigid_arm_stiffening
from fem.assembly.large_deflection import deformation_gradients
from fem.base import checks
from fem.base.arrays import Floats
from fem.base.convergence import Attempt, Convergence, Iteration
from fem.base.errors import ConvergenceError, InputError, MechanismError
from fem.base.progress import log
from fem.model.cases import LoadCase, Stage
from fem.model.loads import Load, Pressure, ScaledLoad, nodal_forces
from fem.model.mechanisms import FreeMotions, pins_for_free_motions, refuse_loose_struts
from fem.model.model import Model
from fem.results.contact import ContactResult
from fem.results.nonlinear import NonlinearResult, StepResult
from fem.solvers.choice import Method, SolverReport, checked_method

_SHORTEST_STEP = 2.0**-10  # of the stage's own steps
_EASY = 10  # iterations, after which the next step may be longer
_ATTEMPTS_SHOWN = 5
_PIN_SHARE = 0.005  # of all the forces
_SMALL_ROTATION = 0.05  # radians; a rigid body then stretches by about 0.1 %


def nonlinear(
    model: Model,
    *stages: Stage,
    large_deflection: bool = False,
    until: Callable[[StepResult], bool] | None = None,
    solver: Method = "auto",
) -> NonlinearResult:
    """Follow the model through `stages`.

    Args:
        large_deflection: Whether forces balance on the deformed shape.
        until: A function of a step's result. The analysis ends after a step for which it is true.
        solver: "direct" or "iterative"; by default the iterative one for a large solid.

    Raises:
        ConvergenceError: A step does not converge, however short. It has the history as `convergence`.
        MechanismError: A part can move freely.
    """
    if not isinstance(model, Model) or not stages or not all(isinstance(stage, Stage) for stage in stages):
        raise InputError("Give a model and one or more stages: fem.nonlinear(model, fem.Stage(loads...)).")
    if until is not None and not callable(until):
        raise InputError(
            "until must be a function of a step's result, such as lambda step: step.progress > 0.5."
        )
    if large_deflection not in (True, False):
        raise InputError(f"large_deflection is {large_deflection!r}; give True or False.")
    if large_deflection and model.beams:
        raise InputError("Beams follow small deflections only. Leave large_deflection off, or mesh them.")
    history, doubts = [], dict[str, str]()
    path = _Path(model, stages, large_deflection, checked_method(solver))
    for step, doubts_of_step in path.steps():
        history.append(step)
        is_last = until is not None and until(step)
        if is_last or step.progress.is_integer():
            # Of warnings that differ only in their figures, the latest stands.
            doubts |= {re.sub(r"(?<= )[-(\d][^ ]*", "", doubt): doubt for doubt in doubts_of_step}
        if is_last:
            break
    for doubt in doubts.values():
        log.warning(doubt)
    warn_of_coarse_results(history[-1:])
    return NonlinearResult(history, Convergence(path.attempts))


class _Path:
    def __init__(self, model: Model, stages: Sequence[Stage], large_deflection: bool, method: Method) -> None:
        self._model, self._stages, self._large, self._method = model, stages, large_deflection, method
        self._cases = [LoadCase(model, stage.actions) for stage in stages]
        self._cells = Cells(model, large_deflection)
        self._springs = [
            Springs(model, springs, self._cells.unloaded_diagonal, large_deflection)
            for springs in model.spring_sets
        ]
        self._contacts = [ContactTerm(model, contact, large_deflection) for contact in model.contacts]
        restraints = [contact.possible_restraints() for contact in self._contacts]
        self._pins = np.zeros((len(stages), *model.mesh.points.shape), dtype=bool)
        for number, case in enumerate(self._cases):
            if model.holds_free_motions:
                self._pins[number] = pins_for_free_motions(model, case.held, case.forces, restraints)
                case.held |= self._pins[number]
            FreeMotions(model, case.held, restraints).refuse()
            if large_deflection:
                refuse_loose_struts(model, case.held)
            refuse_hourglassing(model, self._cells.tangent(), ~case.held & model.active)
        self._displacement, self._reactions = np.zeros((2, *model.mesh.points.shape))
        self._largest_force, self._has_jumped = 0.0, False
        self._newton: Newton | None = None
        self.attempts: list[Attempt] = []

    def steps(self) -> Iterator[tuple[StepResult, Iterator[str]]]:
        """Each step, and what is doubtful in it. That is found only if asked for, before the next step."""
        for number in range(len(self._stages)):
            yield from self._stage(number)

    def _stage(self, number: int) -> Iterator[tuple[StepResult, Iterator[str]]]:
        model, stage, case = self._model, self._stages[number], self._cases[number]
        old_loads = self._cases[number - 1].loads if number else ()
        terms: list[Term] = [*self._springs, *self._contacts]
        for rising, loads in ((False, old_loads), (True, case.loads)):
            terms += [FollowingPressure(model, load, number, rising) for load in loads if self._follows(load)]
        first, last = (
            nodal_forces(model, [load for load in loads if not self._follows(load)])
            for loads in (old_loads, case.loads)
        )
        released = self._reactions * ~case.held  # a support that is taken away lets go gradually
        if self._newton is None or (self._newton.held != case.held).any():
            self._newton = None  # which frees its memory first
            self._newton = Newton(model, self._cells, case.held, self._large, self._method)
        newton = self._newton
        first += released
        newton.reduction.check_prescribed(case.prescribed)
        newton.largest_force = self._largest_force
        start, last_move = self._displacement, None
        rubbing = [term for term in self._contacts if term.contact.friction and stage.steps == 1]
        at_start = {term: term.result() for term in rubbing}

        done, length = 0.0, 1.0  # in the stage's own steps; halving keeps these exact
        while done < stage.steps:
            target = min(done + length, np.floor(done) + 1)
            share = target / stage.steps
            self.attempts.append(attempt := Attempt(number + 1, done / stage.steps, share))
            prescribed = start + share * (case.prescribed - start)
            forces = first + share * (last - first)
            try:
                displacement, reactions = newton.solve(
                    terms,
                    LoadStep(self._displacement, forces, prescribed, number + share, last_move),
                    partial(self._note, attempt),
                )
                self._check(newton, displacement)
            except StepError as error:
                attempt.failure = str(error)
                for term in terms:
                    term.revert()
                if (length := (target - done) / 2) < _SHORTEST_STEP:
                    raise self._failure(number, done / stage.steps, error) from None
                continue
            self._has_jumped |= newton.has_jumped
            self._cells.commit()
            for term in terms:
                term.commit()
            last_move = displacement - self._displacement
            self._displacement, self._reactions = displacement, reactions + (1 - share) * released
            self._check_pins(number, forces)
            self._largest_force = newton.largest_force
            done, length = target, min(1.0, length * (2 if len(attempt.iterations) - 1 <= _EASY else 1))
            result = self._result(number, share, old_loads, newton)
            yield result, self._doubts(result, newton, at_start, start)

    def _note(self, attempt: Attempt, progress: Progress) -> None:
        place = tuple(self._model.mesh.points[progress.node].tolist())
        attempt.iterations.append(Iteration(progress.misfit, place, progress.solver_iterations))
        log.info(
            "%s: %.0f %%, iteration %d, misfit %.2g times the tolerance",
            self._name(attempt.stage - 1), 100 * attempt.target, progress.iteration, progress.misfit,
        )  # fmt: skip

    def _doubts(
        self, result: StepResult, newton: Newton, at_start: Mapping[ContactTerm, ContactResult], start: Floats
    ) -> Iterator[str]:
        yield from yielding_doubts(result)
        yield from large_deflection_doubts(result)
        yield from interface_doubts(result)
        for term in self._contacts:
            yield from overlap_doubts(result, term.contact)
        for term, before in at_start.items():
            yield from path_doubts(term.contact, before, term.result(), result.displacement.values - start)
        if self._has_jumped:
            yield SNAPPED
        if self._large:
            arms = rigid_arm_stiffening(result)
            if (arms.nnz or not newton.is_stable()) and newton.has_buckled(arms):
                yield (
                    "The equilibrium that was found is unstable: the structure buckles under a lower load. "
                    "Give it an imperfection or a small side load, to follow the path that it really takes."
                )

    def _follows(self, load: Load) -> TypeGuard[Pressure]:
        return self._large and isinstance(load, Pressure)

    def _check(self, newton: Newton, displacement: Floats) -> None:
        """Newton's method also converges to states that no structure can be in."""
        model = self._model
        for contact in self._contacts:
            if (node := contact.buried_node()) is not None:
                raise StepError("one body passes into another", node)
        if not self._large:
            return
        if (node := overturned_node(model, model.mesh.points + displacement)) is not None:
            raise StepError("a part turns over on its interface", node)
        for group in model.groups:
            for rows in group.batches():
                volumes = np.linalg.det(deformation_gradients(group, rows, displacement)).min(axis=1)
                if volumes.min() <= 0:
                    raise StepError(
                        "a cell turns inside out", int(group.patch.nodes[rows[volumes.argmin()], 0])
                    )
        # Friction and softening give negative pivots of their own, so those models get a warning later.
        if model.is_linear and not newton.is_stable():
            raise StepError("the structure buckles", int(np.abs(displacement).max(axis=1).argmax()))
        if np.abs(displacement[model.rotational]).max(initial=0) > _SMALL_ROTATION:
            raise InputError(
                f"A rigid body turns by more than {_SMALL_ROTATION} radians, and rigid bodies follow small "
                "rotations only. Mesh it with a stiff material."
            )

    def _check_pins(self, number: int, loads: Floats) -> None:
        """Loads that balance on the undeformed model need not do so once it has moved."""
        carried = np.abs(self._reactions / self._model.units)[self._pins[number]].max(initial=0)
        scale = max(
            np.abs(self._cases[number].forces).sum(), np.abs(loads).sum(), np.abs(self._reactions).sum()
        )
        if carried > _PIN_SHARE * scale + 1e-3 * self._largest_force:
            raise MechanismError(
                f"A free motion that was held now carries a force of {carried:.3g}, because the model has "
                "moved. Holding it changes the result, so add a real support."
            )

    def _result(self, number: int, share: float, old_loads: Sequence[Load], newton: Newton) -> StepResult:
        model, stage_case = self._model, self._cases[number]
        moved = model.mesh.points + self._displacement if self._large else None
        loads = [ScaledLoad(load, share, moved) for load in stage_case.loads]
        loads += [ScaledLoad(load, 1 - share, moved) for load in old_loads if share < 1]
        return StepResult(
            model, stage_case.with_loads(model, loads), self._displacement, self._reactions,
            SolverReport(newton.solver.name, int(newton.free.sum()), Convergence(self.attempts).iterations),
            progress=number + share, large_deflection=self._large,
            histories={term.springs: term.history for term in self._springs},
            contacts=[(term.contact.name, term.result()) for term in self._contacts],
            contact_links=[term.links() for term in self._contacts], point_values=self._cells.point_values,
        )  # fmt: skip

    def _name(self, number: int) -> str:
        name = self._stages[number].name
        return f"Stage {number + 1} of {len(self._stages)}" + (f" ({name})" if name else "")

    def _failure(self, number: int, share: float, error: StepError) -> ConvergenceError:
        convergence = Convergence(self.attempts)
        failure = ConvergenceError(
            f"{self._name(number)} does not converge beyond {100 * share:.1f} % of its load: {error}, near "
            f"{checks.place(self._model.mesh.points[error.node])}. It may slide, buckle or fail there. "
            "Lower the load, or prescribe a displacement in its place to pass a peak."
            f"\nThe last attempts:\n{convergence.ending(_ATTEMPTS_SHOWN)}"
        )
        failure.convergence = convergence
        return failure
