"""Which faces of two surfaces lie opposite each other, and integration points over what they share."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import scipy
from scipy import sparse

from fem.base.arrays import Bools, Floats, Ints, unit
from fem.base.operators import summing
from fem.joints.contact.clipping import overlap_simplices
from fem.mesh import quadrature
from fem.mesh.locate import reference_points
from fem.mesh.patch import Patch, normals

_FACING = 0.35  # the cosine beyond which two faces no longer count as opposite: about 70 degrees
_DETOUR = 1.15  # times the shortest way out of the other body; a face farther off is no partner
_SLIVER = 1e-10  # of a face


@dataclass(frozen=True, eq=False)
class Pairs:
    """Rows of a patch of each surface."""

    own: Patch
    other: Patch
    own_rows: Ints
    other_rows: Ints

    def __getitem__(self, kept: Ints | Bools) -> "Pairs":
        return Pairs(self.own, self.other, self.own_rows[kept], self.other_rows[kept])

    @property
    def nodes(self) -> Ints:
        return np.hstack([self.own.nodes[self.own_rows], self.other.nodes[self.other_rows]])

    def thinner(self, depths: Floats) -> Floats:
        """In a plane, two faces meet over the thickness of the thinner cell. `depths` is by cell."""
        return np.minimum(depths[self.own.cells[self.own_rows]], depths[self.other.cells[self.other_rows]])


@dataclass(frozen=True, eq=False)
class MortarPoints:
    pairs: Pairs
    pair: Ints  # of each point
    own: Floats  # reference coordinates
    other: Floats
    areas: Floats

    def summed(self, values: Floats) -> Floats:
        """The integral of `values` (point, ...) over each pair."""
        count, flat = len(self.pairs.own_rows), values.reshape(len(values), -1)
        return (summing(self.pair, count) @ (self.areas[:, None] * flat)).reshape(count, *values.shape[1:])

    def products(self, first: Floats, second: Floats) -> Floats:
        """The same for each column of `first` (point, column) times each of `second`."""
        shape = (len(self.pairs.own_rows) * first.shape[1], len(first))
        places = self.pair[:, None] * first.shape[1] + np.arange(first.shape[1])
        entries = (
            (self.areas[:, None] * first).ravel(),
            places.ravel(),
            first.shape[1] * np.arange(len(first) + 1),
        )
        return np.reshape(sparse.csc_array(entries, shape) @ second, (-1, first.shape[1], second.shape[1]))


class _Facets:
    """Faces as flat pieces: centre, radius, and the rows normal, tangent (and second tangent)."""

    def __init__(self, patch: Patch, points: Floats) -> None:
        self.corners = points[patch.nodes[:, : patch.element.corner_count]]
        self.centres = self.corners.mean(axis=1)
        self.radii = np.linalg.norm(self.corners - self.centres[:, None], axis=2).max(axis=1)
        self.frames = central_frames(patch, points)

    def local(self, rows: Ints, positions: Floats) -> Floats:
        return (positions - self.centres[rows, None]) @ self.frames[rows].transpose(0, 2, 1)


def central_frames(patch: Patch, points: Floats) -> Floats:
    return face_frames(patch.jacobians(points, patch.element.nodes.mean(axis=0)[None])[:, 0])


def face_frames(tangents: Floats, towards: Floats | None = None) -> Floats:
    """Rows: the outward normal, the first tangent (or `towards`), and in space a third."""
    normal, first = unit(normals(tangents)), unit(tangents[..., 0, :] if towards is None else towards)
    return np.stack(
        [normal, first] if tangents.shape[-1] == 2 else [normal, first, np.cross(normal, first)], axis=-2
    )


def plane_frames(normals: Floats) -> Floats:
    """Rows: the normal, and the tangent that runs anticlockwise round the body."""
    return np.stack([normals, np.stack([-normals[..., 1], normals[..., 0]], axis=-1)], axis=-2)


def opposite_faces(
    own: Patch, others: Sequence[Patch], points: Floats, touching: bool = False
) -> Iterator[Pairs]:
    """The nearest faces that face each of `own`, and their neighbours, onto which it may slide.

    Those that share a node with it count only if `touching` is set.
    """
    mine, theirs = _Facets(own, points), [_Facets(other, points) for other in others]
    centres, radii = np.vstack([f.centres for f in theirs]), np.concatenate([f.radii for f in theirs])
    rows, partners = _nearby(mine.centres, mine.radii, centres, radii)
    starts = np.cumsum([0, *map(len, others)])
    gaps, cosines, shared, clearances = np.zeros((4, len(rows)))
    for facets, start, stop in zip(theirs, starts, starts[1:], strict=False):
        some = (partners >= start) & (partners < stop)
        gaps[some], cosines[some], shared[some], clearances[some] = _relative_places(
            mine, rows[some], facets, partners[some] - start
        )

    # A face does not see through the back of another, nor far past the nearest.
    seen, distances = shared > _SLIVER * mine.radii[rows] ** (points.shape[1] - 1), np.abs(gaps)
    nearest, nearest_back = np.full((2, len(own)), np.inf)
    np.minimum.at(nearest, rows[seen], distances[seen])
    backs = seen & (cosines > _FACING) & (gaps < 0)
    np.minimum.at(nearest_back, rows[backs], distances[backs])
    hidden = (distances > nearest[rows] + 4 * mine.radii[rows]) | (
        (gaps < 0) & (distances > nearest_back[rows])
    )
    # Inside the other body, the way out is the shortest one.
    way_out = np.full(len(own), np.inf)
    np.minimum.at(way_out, rows, clearances)
    hidden |= -gaps > _DETOUR * way_out[rows] + mine.radii[rows]
    kept = (cosines < -_FACING) & ~hidden
    for other, start, stop in zip(others, starts, starts[1:], strict=False):
        some = np.flatnonzero(kept & (partners >= start) & (partners < stop))
        pairs = Pairs(own, other, rows[some], partners[some] - start)
        shared_nodes = own.nodes[pairs.own_rows][:, :, None] == other.nodes[pairs.other_rows][:, None]
        yield pairs[touching | ~shared_nodes.any(axis=(1, 2))]


def mortar_points(pairs: Pairs, points: Floats) -> MortarPoints:
    """Only pairs that overlap are kept."""
    dimension, facets = points.shape[1] - 1, _Facets(pairs.own, points)
    flat = facets.local(pairs.own_rows, points[pairs.nodes])[..., 1:]
    own, other = np.split(flat, [pairs.own.element.node_count], axis=1)
    simplices = overlap_simplices(
        own[:, : pairs.own.element.corner_count], other[:, : pairs.other.element.corner_count]
    )
    edges = simplices[:, :, 1:] - simplices[:, :, :1]
    sizes = np.abs(np.linalg.det(edges))
    pair, simplex = np.nonzero(sizes > _SLIVER * facets.radii[pairs.own_rows, None] ** dimension)

    rule = quadrature.collapsed(quadrature.gauss(dimension, 2 + pairs.own.element.degree))
    targets = (simplices[pair, simplex, :1] + rule.points @ edges[pair, simplex]).reshape(-1, dimension)
    areas = (sizes[pair, simplex, None] * rule.weights).ravel()
    pair = np.repeat(pair, len(rule.weights))
    kept, renumbered = np.unique(pair, return_inverse=True)
    return MortarPoints(
        pairs[kept], renumbered, reference_points(pairs.own.element, own[pair], targets)[0],
        reference_points(pairs.other.element, other[pair], targets)[0], areas,
    )  # fmt: skip


def _nearby(centres: Floats, radii: Floats, others: Floats, other_radii: Floats) -> tuple[Ints, Ints]:
    tree = scipy.spatial.KDTree(others)
    nearest = tree.query(centres)[0]
    lists = tree.query_ball_point(centres, 1.2 * nearest + 2 * radii + other_radii.max())
    rows, partners = np.repeat(np.arange(len(centres)), [len(each) for each in lists]), np.concatenate(lists)
    reach = 1.2 * nearest[rows] + 2 * radii[rows] + other_radii[partners]
    near = np.linalg.norm(centres[rows] - others[partners], axis=1) <= reach
    return rows[near], partners[near]


def _relative_places(mine: _Facets, rows: Ints, theirs: _Facets, partners: Ints) -> tuple[Floats, ...]:
    """For each pair: the gap along my normal, the normals' cosine, the overlap, and my centre's distance."""
    own, other = mine.local(rows, mine.corners[rows]), mine.local(rows, theirs.corners[partners])
    simplices = overlap_simplices(own[..., 1:], other[..., 1:])
    sizes = np.abs(np.linalg.det(simplices[:, :, 1:] - simplices[:, :, :1]))
    shared = sizes.sum(axis=1)
    moments = (sizes[..., None] * simplices.mean(axis=2)).sum(axis=1)
    middle = moments / np.where(shared > 0, shared, 1)[:, None]
    normal = (mine.frames[rows] @ theirs.frames[partners, 0, :, None])[..., 0]
    centre, cosines = other.mean(axis=1), normal[:, 0]
    rise = ((centre[:, 1:] - middle) * normal[:, 1:]).sum(axis=1) / np.where(cosines == 0, 1, cosines)
    gaps = np.clip(centre[:, 0] + rise, other[..., 0].min(axis=1), other[..., 0].max(axis=1))
    height = (centre * normal).sum(axis=1)
    aside = np.linalg.norm(centre - height[:, None] * normal, axis=1) - theirs.radii[partners]
    return gaps, cosines, shared, np.hypot(height, np.maximum(aside, 0))
