"""One set of springs as a term of Newton's method: a beam, a bond, a bed or an interface."""

from dataclasses import replace

import numpy as np

from fem.analyses.equilibrium.terms import Tangent, Term
from fem.base.arrays import Floats
from fem.elements.spring_set import SpringSet, SpringState
from fem.model.model import Model
from fem.solvers.tangent.matrix import Coupling

_SLACK = 1e-8  # of a law's stiffness: the tangent of a spring that has none, which keeps the matrix regular
# A stiff joint peels open by one row of points in each iteration, and a soft one by many. So a joint that is
# still opening after two iterations turns soft and hardens again. These are shares of the cells' stiffness.
_HARDENING = (None, None, 0.01, 0.04, 0.16, 0.6, 2.5, 10)


class Springs(Term):
    """`cell_stiffness` is the diagonal of the cells' matrix."""

    def __init__(
        self, model: Model, springs: SpringSet, cell_stiffness: Floats, large_deflection: bool
    ) -> None:
        self.springs, self._turns = springs, large_deflection and springs.struts is not None
        self.history = springs.fresh_history()
        self._elongation: Floats = np.zeros(len(springs.weights))
        law, is_on_cells = (
            springs.law,
            model.mesh.used[springs.operator.indices // model.mesh.dimension].all(),
        )
        self._steepest = springs.steepest.reshape(-1, law.width, 1) * np.eye(law.width)
        # Where a node has no cell, as on a beam, a preconditioner cannot do without the springs.
        self._lasting = self._steepest if law.is_linear or not is_on_cells else None
        self._constant = self._tangent(self._steepest) if law.is_linear and not self._turns else None
        self._firmness = 0.0  # beside the cells
        if law.lets_go and is_on_cells:
            sizes = abs(springs.operator[:: law.width])
            own = (springs.steepest[:: law.width] @ sizes) / np.where(
                cell_stiffness, cell_stiffness, np.inf
            ).ravel()
            self._firmness = float(np.median(sizes @ own))
        self._tried: list[bytes] = []  # in this step: which points were closed

    def forces(self, displacement: Floats, progress: float) -> Floats:
        self._state = SpringState(self.springs, displacement, self.history, self._turns)
        self._earlier, self._elongation = self._elongation, self._state.elongation
        if self.springs.law.lets_go:
            self._tried.append((self._elongation[:: self.springs.law.width] <= 0).tobytes())
        return np.reshape(self._state.carried @ self._state.operator, displacement.shape)

    @property
    def is_settling(self) -> bool:
        return bool(self._tried) and (self._tried[-1] not in self._tried[:-1] or self._share < 1)

    def tangent(self) -> Tangent:
        springs, state = self.springs, self._state
        if self._constant is not None:
            return self._constant
        law = springs.law.softened(self._share) if self._share < 1 else springs.law
        line = law.foresee(state.elongation, self.history, self._earlier)
        tangent, changes = (
            self._tangent(springs.counted(line.tangent)),
            springs.weights * (line.force - state.force),
        )
        return replace(tangent, shift=changes @ state.operator) if changes.any() else tangent

    def steadiest_tangent(self) -> Tangent:
        return self._constant or self._tangent(_holding(self.springs.counted(self._state.tangent)))

    def commit(self) -> None:
        self.history, self._tried = self._state.history, []

    def revert(self) -> None:
        self._tried = []

    @property
    def _share(self) -> float:
        """Of its stiffness, that it has in this iteration."""
        iteration = len(self._tried) - 1
        if not self._firmness or not 2 <= iteration < len(_HARDENING) or self._tried[2] in self._tried[:2]:
            return 1.0
        return min(1.0, (_HARDENING[iteration] or 0) / self._firmness)

    def _tangent(self, slopes: Floats) -> Tangent:
        relative = self.springs.relative
        rows = relative.rows if relative else (self._state if self._turns else self.springs).operator
        slack = _SLACK * self._steepest * (not self.springs.law.is_linear)
        slopes = slopes + slack if slopes.shape[1] > 1 else np.where(slopes == 0, slack, slopes)
        holding = np.where(self._steepest, np.maximum(_holding(slopes), slack), _holding(slopes))
        coupling = Coupling(rows, slopes, rows, holding, self._lasting, relative)
        return Tangent([coupling], [self._state.turning_stiffness()] if self._turns else [])


def _holding(slopes: Floats) -> Floats:
    """Without the drag that pressure gives, and without softening."""
    holding = np.tril(slopes.mT) + np.triu(slopes, 1)
    softens = np.asarray((np.diagonal(holding, axis1=1, axis2=2) < 0).any(axis=1))
    if holding.shape[1] == 3:
        softens |= holding[:, 1, 2] ** 2 > (1 + 1e-9) * holding[:, 1, 1] * holding[:, 2, 2]
    return np.where(softens[:, None, None], np.maximum(holding, 0) * np.eye(holding.shape[1]), holding)
