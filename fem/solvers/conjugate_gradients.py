"""Preconditioned conjugate gradients for several load cases at once."""

from collections.abc import Callable

import numpy as np
from scipy.linalg import eigvalsh_tridiagonal

from fem import threads
from fem.arrays import Floats
from fem.jit import kernel

_LEAST_ITERATIONS = 4  # before which the estimate of the lowest eigenvalue means little


class StalledError(ArithmeticError):
    """The iteration does not reach its tolerance."""


def conjugate_gradients(
    precondition: Callable[[Floats], tuple[Floats, Floats]], loads: Floats, tolerance: float, limit: int
) -> tuple[Floats, int]:
    """The solutions, to a relative `tolerance` in the energy norm, and the number of iterations.

    `precondition(r)` gives z = M^-1 r and A z. The squared error is at most r.z over the lowest
    eigenvalue of M^-1 A, which the iteration's own Lanczos matrix estimates.
    """
    solutions = np.zeros(loads.shape)
    cases = [_Case(load, solution) for load, solution in zip(loads, solutions, strict=True) if load.any()]
    for iteration in range(limit + 1):
        if not cases:
            return solutions, iteration
        smoothed, products = precondition(np.stack([case.residual for case in cases]))
        errors = threads.each(
            lambda step: step[0].advance(*step[1:]), zip(cases, smoothed, products, strict=True)
        )
        cases = [case for case, error in zip(cases, errors, strict=True) if error > tolerance]
    raise StalledError(f"the error is still {max(errors):.1e} after {limit} iterations")


class _Case:
    def __init__(self, load: Floats, solution: Floats) -> None:
        self.residual, self._solution = load.copy(), solution.reshape(-1)
        self._direction, self._product = np.zeros((2, load.size))
        self._curvature, self._energy = 1.0, 0.0
        self._steps: list[float] = []
        self._norms: list[float] = []

    def advance(self, smoothed: Floats, product: Floats) -> float:
        """One step. Returns the estimated error before it, which the step can only have lowered."""
        z, residual = smoothed.reshape(-1), self.residual.reshape(-1)
        norm = float(z @ residual)
        if 0 <= norm <= np.finfo(float).eps ** 2 * self._energy:
            return 0.0
        # This form of beta stays right when single precision makes the preconditioner a little uneven.
        beta = -float(z @ self._product) / self._curvature
        self._curvature = _turn(beta, z, product.reshape(-1), self._direction, self._product)
        if not (norm > 0 and self._curvature > 0):
            raise StalledError("the matrix is not positive definite")
        step = norm / self._curvature
        _move(step, self._direction, self._product, self._solution, residual)
        self._energy += step * norm
        self._steps.append(step)
        self._norms.append(norm)
        if len(self._steps) < _LEAST_ITERATIONS:
            return np.inf
        return float(np.sqrt(norm / (self._lowest_eigenvalue() * self._energy)))

    def _lowest_eigenvalue(self) -> float:
        steps, norms = np.array(self._steps), np.array(self._norms)
        ratios = norms[1:] / norms[:-1]
        diagonal = 1 / steps + np.r_[0, ratios / steps[:-1]]
        lowest = eigvalsh_tridiagonal(diagonal, np.sqrt(ratios) / steps[:-1], select="i", select_range=(0, 0))
        return max(float(lowest[0]), float(np.finfo(float).eps))


@kernel
def _turn(beta: float, z: Floats, z_product: Floats, direction: Floats, product: Floats) -> float:
    curvature = 0.0
    for i in range(len(z)):
        direction[i] = z[i] + beta * direction[i]
        product[i] = z_product[i] + beta * product[i]
        curvature += direction[i] * product[i]
    return curvature


@kernel
def _move(step: float, direction: Floats, product: Floats, solution: Floats, residual: Floats) -> None:
    for i in range(len(direction)):
        solution[i] += step * direction[i]
        residual[i] -= step * product[i]
