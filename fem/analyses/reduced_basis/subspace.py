"""One load case's displacements in all variants of a model, as sums of a few shapes.

Once a shape is in, solving and judging a variant takes only small matrices.
"""

import numpy as np

from fem.analyses.reduced_basis.stiffness_terms import StiffnessTerms
from fem.base.arrays import Floats
from fem.base.memory import require_memory
from fem.solvers.choice import LinearSolver

_NOTHING_NEW = 1e-20  # of a shape's energy
_ROUND_OFF = 1e-6  # a smaller misfit is lost in the sum of its large pieces


class Subspace:
    """`amounts[variant]` weighs `shapes`. The first shape is the prescribed motion, and always weighs 1."""

    def __init__(self, terms: StiffnessTerms, solver: LinearSolver, forces: Floats, moved: Floats) -> None:
        self._terms, self._solver, self._forces = terms, solver, forces
        self.shapes: list[Floats] = []
        self._work = np.zeros(0)
        self._stiffness = np.zeros((len(terms.matrices), 0, 0))
        # A residual is a sum of pieces: the load, and each term times each shape.
        self._pieces: list[Floats] = []
        self._smoothed: list[Floats] = []
        self._gram = np.zeros((0, 0))
        self._add_pieces(forces[None])
        self._append(moved)

    def add(self, shape: Floats) -> None:
        """Shapes are orthonormal in the stiffest variant's energy, which keeps the small matrices sound."""
        overlaps = np.array([pieces[0] @ shape.ravel() for pieces in self._pieces[2:]])
        for overlap, other in zip(overlaps, self.shapes[1:], strict=True):
            shape = shape - overlap * other
        products = self._terms.times(shape)
        energy = np.vdot(shape, products[0])
        if energy > _NOTHING_NEW * (overlaps @ overlaps):
            self._append(shape / np.sqrt(energy), products / np.sqrt(energy))

    def displacement(self, variant: int) -> Floats:
        return np.asarray(sum(a * shape for a, shape in zip(self.amounts[variant], self.shapes, strict=True)))

    def residual(self, variant: int) -> Floats:
        """The load that is not carried: at the supports, minus the reactions."""
        weights = self._terms.weights[variant]
        carried = sum((a * weights) @ p for a, p in zip(self.amounts[variant], self._pieces[1:], strict=True))
        return self._forces - np.reshape(carried, self._forces.shape)

    def residual_sums(self, selectors: Floats) -> Floats:
        """The product of each variant's residual with each of `selectors`: (variant, selector)."""
        flat = selectors.reshape(len(selectors), -1)
        return self._mixes() @ np.vstack([pieces @ flat.T for pieces in self._pieces])

    def misfits(self) -> Floats:
        """Each variant's residual in the preconditioner's norm, over its solution in the energy norm."""
        mixes = self._mixes()
        return np.sqrt(np.abs(((mixes @ self._gram) * mixes).sum(axis=1)) / self.energies) + _ROUND_OFF

    def _mixes(self) -> Floats:
        weights = self._terms.weights
        products = self.amounts[:, :, None] * weights[:, None]
        return np.hstack([np.ones((len(weights), 1)), -products.reshape(len(weights), -1)])

    def _append(self, shape: Floats, products: Floats | None = None) -> None:
        products = self._terms.times(shape) if products is None else products
        require_memory(3.0 * products.nbytes, "The reduced basis", "Loosen its tolerance.")
        self.shapes.append(shape)
        self._add_pieces(products)
        self._work = np.r_[self._work, np.vdot(shape, self._forces)]
        border = np.transpose([self._pieces[-1] @ other.ravel() for other in self.shapes])
        self._stiffness = np.pad(self._stiffness, ((0, 0), (0, 1), (0, 1)))
        self._stiffness[:, -1] = self._stiffness[:, :, -1] = border

        matrices = np.tensordot(self._terms.weights, self._stiffness, 1)
        loads = self._work[1:, None] - matrices[:, 1:, :1]
        self.amounts = np.hstack(
            [np.ones((len(matrices), 1)), np.linalg.solve(matrices[:, 1:, 1:], loads)[..., 0]]
        )
        energies = np.einsum("vi,vij,vj->v", self.amounts, matrices, self.amounts)
        self.energies = np.maximum(energies, 1e-100)

    def _add_pieces(self, products: Floats) -> None:
        """Both halves of the Gram matrix are computed: a preconditioner in single precision is a little
        uneven, and mirroring one half would bury small residuals under that."""
        smoothed = self._solver.precondition(products) if products.any() else products
        self._pieces.append(products.reshape(len(products), -1))
        self._smoothed.append(smoothed.reshape(len(products), -1))
        count = len(products)
        self._gram = np.pad(self._gram, (0, count))
        self._gram[-count:] = _products(self._smoothed, self._pieces[-1]).T
        self._gram[:, -count:] = _products(self._pieces, self._smoothed[-1])


def _products(stacks: list[Floats], vectors: Floats) -> Floats:
    """Of all the stacks' rows with each vector. For so few long rows, one vector at a time is the faster."""
    return np.vstack([np.column_stack([stack @ vector for vector in vectors]) for stack in stacks])
