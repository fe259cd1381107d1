"""The stiffness of many variants of a model, as weighted sums of a few matrices."""

from collections.abc import Callable, Iterable

import numpy as np
from scipy.linalg import qr

from fem.analyses.system import LinearSystem
from fem.assembly.matrix import BlockMatrix
from fem.base.arrays import Floats, Ints
from fem.base.errors import InputError
from fem.base.labels import label_rows
from fem.model.model import Model

_ROUND_OFF = 1e-11  # of the diagonal
_SPOT_CHECKS = 3


class StiffnessTerms:
    """Variant i has the stiffness sum(weights[i, t] * matrices[t]). The first is the stiffest variant's.

    Where stiffness is linear in the moduli, a few variants are assembled. Where it is not, as with a
    Poisson ratio, each is, and adds a term only if the others do not span it.
    """

    def __init__(self, model_at: Callable[[int], Model], moduli: Floats) -> None:
        self._model_at = model_at
        places = (moduli - moduli.min(axis=0)) / np.where(np.ptp(moduli, axis=0), np.ptp(moduli, axis=0), 1)
        self.stiffest = int(places.sum(axis=1).argmax())
        self.system = LinearSystem(model_at(self.stiffest))
        self.matrices = [self.system.stiffness]
        # Entries with one label agree in every term. So each term is a table with a block for each label.
        self._labels: Ints = self.matrices[0].kinds.astype(np.int64)
        self._tables = [self.matrices[0].blocks]
        diagonal = self.system.stiffness.diagonal()
        self._scale = 1 / np.sqrt(np.where(diagonal > 0, diagonal, np.inf))
        self._probe = self._scale * np.random.default_rng(0).standard_normal((1, *diagonal.shape))
        self._prints: list[Floats] = []  # each further term times the probe

        offsets = places - places[self.stiffest]
        spanning = qr(offsets.T, mode="r", pivoting=True)[1][: np.linalg.matrix_rank(offsets)].tolist()
        known = {self.stiffest: np.zeros(0)} | {row: self._split(row) for row in spanning}
        for _ in range(min(_SPOT_CHECKS, len(moduli) - len(known))):
            distances = np.linalg.norm(places[:, None] - places[list(known)], axis=2).min(axis=1)
            row = int(distances.argmax())
            known[row] = self._split(row)
        found = self._table(known.values())
        shares = offsets @ np.linalg.lstsq(offsets[list(known)], found)[0]
        if not np.allclose(shares[list(known)], found, rtol=0, atol=1e-9):
            shares = self._table(
                [known[row] if row in known else self._split(row) for row in range(len(moduli))]
            )
        self.weights = np.hstack([np.ones((len(moduli), 1)), shares])

    def times(self, vector: Floats) -> Floats:
        """(term, node, axis)"""
        return np.concatenate([matrix.times(vector[None]) for matrix in self.matrices])

    def change(self, variant: int) -> BlockMatrix:
        """What the variant adds to the stiffest one."""
        if len(self.matrices) == 1:
            return self.matrices[0].selected(np.zeros(len(self._labels), dtype=bool))
        parts = [
            weight * table for weight, table in zip(self.weights[variant, 1:], self._tables[1:], strict=True)
        ]
        return self.matrices[1]._replace(blocks=sum(parts[1:], parts[0]))

    def _split(self, variant: int) -> Floats:
        """The weights of the terms after the first."""
        whole, own = self.matrices[0], LinearSystem(self._model_at(variant)).stiffness
        if not (np.array_equal(whole.starts, own.starts) and np.array_equal(whole.columns, own.columns)):
            raise InputError("The moduli change what is joined to what. Vary only stiffnesses, and above 0.")
        labels, tables, kinds = self._labels, self._tables, np.zeros(len(self._tables[0]), own.kinds.dtype)
        kinds[labels] = own.kinds
        if not np.array_equal(kinds[labels], own.kinds):  # it parts entries that have agreed so far
            labels, firsts = label_rows((labels * len(own.blocks) + own.kinds)[:, None])
            tables, kinds = [table[self._labels[firsts]] for table in tables], own.kinds[firsts]
        tables = [*tables, own.blocks[kinds] - tables[0]]
        change = whole._replace(kinds=labels.astype(np.uint32), blocks=tables[-1])
        mark = (self._scale * change.times(self._probe)).ravel()
        prints = np.reshape(self._prints, (-1, mark.size)).T
        weights = np.linalg.lstsq(prints, mark)[0]
        if np.abs(mark - prints @ weights).max() <= _ROUND_OFF * max(1, np.abs(mark).max()):
            return weights
        self._labels, self._tables = labels, tables
        changing = change.selected(np.any([table.any(axis=(1, 2)) for table in tables[1:]], axis=0)[labels])
        self.matrices[1:] = [changing._replace(blocks=table) for table in tables[1:]]
        self._prints.append(mark)
        return np.r_[np.zeros(len(weights)), 1.0]

    def _table(self, rows: Iterable[Floats]) -> Floats:
        return np.array([np.pad(row, (0, len(self._prints) - len(row))) for row in rows])
