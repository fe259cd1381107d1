"""The coarsest level, which is solved exactly."""

import numpy as np
from scipy import sparse

from fem.assembly.matrix import BlockMatrix
from fem.base.arrays import Bools, Floats, Precision
from fem.solvers.direct.cholesky import Cholesky, Elimination, SingularError
from fem.solvers.iterative.pairs import zero_pair

_SINGLE_PRECISION_ERROR = 0.1  # in energy; a factor that is worse than this slows the iteration


class Coarsest:
    """Of `scale` times the matrix. It must be factored before it solves."""

    def __init__(self, matrix: BlockMatrix, scale: float, free: Bools) -> None:
        self._matrix, self._scale, self._free = matrix, scale, free
        self.order = np.arange(len(free))
        self._pattern = sparse.csr_array((len(free), len(free)), dtype=bool)
        self._factor: Cholesky | None = None

    def factor(self, joints: sparse.sparray | None = None) -> None:
        """With the stiffness of `joints` added. The ordering is kept for as long as that fits it."""
        if not self._free.any():
            return
        matrix = self._matrix if joints is None else self._matrix.plus(joints)
        if (pattern := self._pattern + matrix.pattern()).nnz > self._pattern.nnz:
            self._pattern, self._elimination = pattern, Elimination(pattern, self._free)
        self._factor = None  # which frees its memory first
        self._factor = self._in_single_precision(matrix) or Cholesky(matrix, self._elimination)

    def work_in(self, precision: Precision) -> None:
        self._answer = zero_pair(len(self._free), precision)

    def solve(self, loads: Floats) -> Floats:
        """From one pair to another, which lasts until the next call."""
        if self._factor is not None:
            cases = loads[..., :3].swapaxes(0, 1).astype(float)
            self._answer[..., :3] = self._factor.solve(cases).swapaxes(0, 1) / self._scale
        return self._answer

    def _in_single_precision(self, matrix: BlockMatrix) -> Cholesky | None:
        """That halves the time and the memory, and does for all but very slender models."""
        load = np.random.default_rng(0).standard_normal((1, *self._free.shape))
        try:
            factor = Cholesky(matrix, self._elimination, np.float32)
        except SingularError:
            return None
        load *= np.sqrt(np.abs(matrix.diagonal()))
        answer = factor.solve(load)
        residual = load - matrix.times(answer)
        error = np.vdot(factor.solve(residual), residual)
        return factor if error <= _SINGLE_PRECISION_ERROR**2 * np.vdot(answer, load) else None
