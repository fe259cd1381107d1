"""A contact's measures, forces and their derivatives, summed over its pairs."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from fem.base.arrays import Bools, Floats
from fem.base.operators import scattered, unknowns
from fem.joints.contact.kinematics import Facing, Sample
from fem.joints.contact.surface import Surface

_STEP = 1e-30  # imaginary, so nothing cancels and any small size is exact
_PAIRS_AT_ONCE = 512
_LEAST_COVER = 1e-6


class Mortar:
    """At one displacement. Measures are means over each point's whole area, covered or not."""

    def __init__(
        self,
        surface: Surface,
        facings: Sequence[Facing],
        now: Floats,
        before: Floats,
        like: "Mortar | None" = None,
    ) -> None:
        """Where the integrals do not depend on the positions, they are taken from one `like` this."""
        self._surface, self._now, self._before = surface, now, before
        dimension = now.shape[1]
        self._shape = (len(surface) * dimension, now.size)
        sums, (borne, covers) = np.zeros((len(surface), dimension)), np.zeros((2, len(surface)))
        # The operator's transpose takes tractions to internal forces.
        self.operator: sparse.csr_array = like.operator if like else sparse.csr_array(self._shape)
        self.pieces: list[tuple[Facing, np.ndarray, Floats]] = like.pieces if like else []
        for facing in facings:
            everything = np.arange(len(facing.nodes))
            sample = facing.sample(everything, now[facing.nodes][:, None], before[facing.nodes][:, None])
            areas = sample.weights.sum(axis=-1)[:, 0]
            np.add.at(sums, facing.points, (sample.weights @ sample.measures)[:, 0])
            np.add.at(borne, facing.points, areas)
            np.add.at(covers, facing.points, areas / np.maximum(facing.bearing, 1e-300)[:, None])
            if like:
                continue
            rows = np.flatnonzero(areas.any(axis=1))
            spread = sample.frames[..., None, :] * sample.shapes[..., None, :, None]
            blocks = (sample.weights @ spread.reshape(*spread.shape[:-3], -1))[rows, 0]
            blocks = blocks.reshape(len(rows), areas.shape[1] * dimension, facing.nodes.shape[1] * dimension)
            places = unknowns(facing.points[rows], dimension), unknowns(facing.nodes[rows], dimension)
            self.operator = self.operator + scattered(*places, blocks, self._shape)
            self.pieces.append((facing, rows, blocks))
        self.means: sparse.csr_array = (  # of the movement past the other side, over each point's area
            like.means
            if like
            else (sparse.diags_array(np.repeat(1 / surface.areas, dimension)) @ self.operator).tocsr()
        )
        self.measures: Floats = sums / surface.areas[:, None]
        # The shares of each point's area that lie opposite the other side, and that meet it in thickness too.
        self.cover: Floats = covers / surface.areas
        self.bearing: Floats = borne / surface.areas
        self.covered: Bools = self.cover > _LEAST_COVER

    def derivatives(self, tractions: Floats, wanted: Bools) -> tuple[sparse.csr_array, sparse.csr_array]:
        """Of the measures at the `wanted` points, and of the internal forces of their constant tractions."""
        dimension, size = self._now.shape[1], self._now.size
        of_measures, of_forces = sparse.csr_array(self._shape), sparse.csr_array((size, size))
        for facing, live, _ in self.pieces:
            live = live[wanted[facing.points[live]].any(axis=1)]
            count = facing.nodes.shape[1] * dimension
            steps = 1j * _STEP * np.eye(count).reshape(count, -1, dimension)
            for start in range(0, len(live), _PAIRS_AT_ONCE):
                rows = live[start : start + _PAIRS_AT_ONCE]
                nodes, points = facing.nodes[rows], facing.points[rows]
                sample = facing.sample(rows, self._now[nodes][:, None] + steps, self._before[nodes][:, None])
                measures, forces = _integrals(sample, (tractions * wanted[:, None])[points])
                columns = unknowns(nodes, dimension)
                slopes = (measures.imag / (_STEP * self._surface.areas[points][:, None, :, None])).reshape(
                    len(rows), count, -1
                )
                of_measures = of_measures + scattered(
                    unknowns(points, dimension), columns, slopes.mT, self._shape
                )
                if np.iscomplexobj(forces):
                    slopes = forces.imag.reshape(len(rows), count, count) / _STEP
                    of_forces = of_forces + scattered(columns, columns, slopes.mT, (size, size))
        return of_measures, of_forces


def _integrals(sample: Sample, tractions: Floats) -> tuple[Floats, Floats]:
    local = sample.weights.mT @ tractions[:, None]
    in_global_axes = (local[..., None] * sample.frames).sum(axis=-2)
    return sample.weights @ sample.measures, sample.shapes.mT @ in_global_axes
