"""How a nonlinear analysis came to its answer, or failed to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from fem.base import checks


@dataclass(frozen=True)
class Iteration:
    """The state before one of Newton's iterations, or after the last.

    Args:
        misfit: The largest unbalanced force, or error in a contact, as a multiple of its tolerance.
        place: Where that is.
        solver_iterations: What the iterative solver took to get here from the state before.
    """

    misfit: float
    place: tuple[float, ...]
    solver_iterations: int


@dataclass
class Attempt:
    """One try at a step, from `start` to `target`. Both are shares of the load of stage number `stage`."""

    stage: int
    start: float
    target: float
    iterations: list[Iteration] = field(default_factory=list)
    failure: str | None = None


class Convergence(Sequence[Attempt]):
    """Every attempt at a step, in order. Printed, it is a table with a line for each iteration."""

    def __init__(self, attempts: Sequence[Attempt] = ()) -> None:
        self._attempts = tuple(attempts)

    def __len__(self) -> int:
        return len(self._attempts)

    def __getitem__(self, index: int) -> Attempt:  # type: ignore[override]
        return self._attempts[index]

    def __repr__(self) -> str:
        failed = sum(attempt.failure is not None for attempt in self)
        return f"<Convergence: {len(self)} attempts, {failed} failed, {self.iterations} iterations>"

    def __str__(self) -> str:
        return "\n".join(line for attempt in self for line in _lines(attempt))

    @property
    def iterations(self) -> int:
        return sum(len(attempt.iterations[1:]) for attempt in self)

    def ending(self, count: int) -> str:
        """The last `count` attempts, each on one line."""
        return "\n".join(_in_brief(attempt) for attempt in self._attempts[-count:])


def _heading(attempt: Attempt) -> str:
    return f"Stage {attempt.stage}, from {100 * attempt.start:.4g} % to {100 * attempt.target:.4g} %"


def _in_brief(attempt: Attempt) -> str:
    misfits = [each.misfit for each in attempt.iterations]
    return (
        f"  {_heading(attempt)}: {attempt.failure or 'converged'}. In {len(misfits) - 1} iterations the "
        f"misfit went from {misfits[0]:.2g} to {misfits[-1]:.2g} times the tolerance."
    )


def _lines(attempt: Attempt) -> Iterator[str]:
    yield f"{_heading(attempt)}: {attempt.failure or 'converged'}"
    yield "  iteration  misfit / tolerance  solver iterations  largest at"
    for number, each in enumerate(attempt.iterations):
        yield f"  {number:9}  {each.misfit:18.3g}  {each.solver_iterations:17}  {checks.place(each.place)}"
