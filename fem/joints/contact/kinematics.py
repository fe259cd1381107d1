"""Mortar integrals: the weighted penetration and slip of each face against what lies opposite.

Every function here is analytic in the positions, so a complex step gives its exact derivatives.
Positions are (pair, variation, node, axis). Areas are those of the undeformed surface.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from fem.base.arrays import Floats, Ints
from fem.elements.body import Body
from fem.joints.contact.contact import RigidCircle, RigidPlane
from fem.joints.contact.pairing import MortarPoints, Pairs, face_frames, plane_frames
from fem.joints.contact.surface import Surface, pressure_shapes
from fem.mesh.patch import Patch
from fem.mesh.quadrature import gauss


class Sample(NamedTuple):
    """At the integration points of each pair and variation."""

    weights: Floats  # (corner, point): the pressure's shape function times the area
    shapes: Floats  # (point, node): from the nodes to the own side's movement past the other
    frames: Floats  # (point, component, axis): the normal, then the tangents
    measures: Floats  # (point, component): penetration, then slip since the last step


@dataclass(frozen=True, eq=False)
class Facing(ABC):
    """Pairs of a face of the surface and whatever it may touch."""

    faces: Patch
    points: Ints  # (pair, corner): of the surface
    nodes: Ints  # (pair, node): the face's own first
    bearing: Floats  # (pair,): the share of the surface's thickness that its partner meets

    @abstractmethod
    def sample(self, rows: Ints, now: Floats, before: Floats) -> Sample:
        """For some of the pairs."""


@dataclass(frozen=True, eq=False)
class AgainstRigid(Facing):
    shape: RigidPlane | RigidCircle
    areas: Floats

    @classmethod
    def of(cls, body: Body, surface: Surface, number: int, shape: RigidPlane | RigidCircle) -> "AgainstRigid":
        faces = surface.patches[number]
        return cls(
            faces,
            surface.points_of_faces[number],
            faces.nodes,
            np.ones(len(faces)),
            shape,
            body.extents(faces, faces.element.mass_rule),
        )

    def sample(self, rows: Ints, now: Floats, before: Floats) -> Sample:
        element = self.faces.element
        shapes = element.values(element.mass_rule.points)
        depths, normals = self.shape.approach(shapes @ now)
        # The tangents are the rigid shape's, so that friction keeps its direction as the body rolls.
        frames = _rigid_frames(normals)
        measures = (frames @ (shapes @ (now - before))[..., None])[..., 0]
        measures[..., 0] = depths
        weights = pressure_shapes(element, element.mass_rule.points).T * self.areas[rows, None, None]
        return Sample(weights, shapes, frames, measures)


def _rigid_frames(normals: Floats) -> Floats:
    if normals.shape[-1] == 2:
        return plane_frames(normals)
    normal = normals.reshape(-1, 3)[0].real if normals.size else np.eye(3)[0]  # only a plane gets here
    return np.broadcast_to(np.vstack([normal, np.linalg.svd(normal[None])[2][1:]]), (*normals.shape, 3))


@dataclass(frozen=True, eq=False)
class SmallSliding(Facing):
    """Each point keeps the partner that it was paired with.

    The integrals are then constant, but for the normal's turning.
    """

    areas: Floats  # (pair, corner)
    shapes: Floats  # (pair, corner, node)
    tangents: Floats  # (pair, corner, reference axis, own node): the shape functions' weighted gradients
    mixes: Floats  # (pair, corner, reference axis): the first friction axis, as a mix of the face's tangents
    offsets: Floats  # (pair, corner): the true penetration at the start, less what the averages give
    fixed_frames: Floats | None  # under small deflection

    @classmethod
    def of(
        cls,
        body: Body,
        surface: Surface,
        number: int,
        overlap: MortarPoints,
        paired_at: Floats,
        turning: bool,
    ) -> "SmallSliding":
        pairs, positions = overlap.pairs, paired_at[overlap.pairs.nodes]
        faces, points = pairs.own[pairs.own_rows], surface.points_of_faces[number][pairs.own_rows]
        pressures = pressure_shapes(faces.element, overlap.own)
        areas = overlap.summed(pressures)

        def mean(values: Floats) -> Floats:
            sums = overlap.products(pressures, values.reshape(len(values), -1))
            return (sums / np.maximum(areas, 1e-300)[..., None]).reshape(*areas.shape, *values.shape[1:])

        shapes = np.hstack([faces.element.values(overlap.own), -pairs.other.element.values(overlap.other)])
        gradients = faces.element.gradients(overlap.own).mT
        own = positions[:, : faces.element.node_count]
        normals = face_frames(gradients @ own[overlap.pair])[:, 0]
        depths = mean((normals * (shapes[:, None] @ positions[overlap.pair])[:, 0]).sum(axis=1))
        shapes, gradients = mean(shapes), mean(gradients)
        tangents = gradients @ own[:, None]
        frames = surface.frames(face_frames(tangents)[..., 0, :], points)
        mixes = (frames[..., 1:2, :] @ np.linalg.pinv(tangents))[..., 0, :]
        offsets = depths - (frames[..., 0, :] * (shapes @ positions)).sum(axis=-1)
        thinner = pairs.thinner(body.cell_depths)
        bearing, thick = thinner / surface.depths[faces.cells], areas * thinner[:, None]
        made = cls(faces, points, pairs.nodes, bearing, thick, shapes, gradients, mixes, offsets, None)
        return made if turning else replace(made, fixed_frames=frames)

    def sample(self, rows: Ints, now: Floats, before: Floats) -> Sample:
        shapes, frames = self.shapes[rows, None], self._frames(rows, now)
        measures = (frames @ (shapes @ now)[..., None])[..., 0]
        measures[..., 1:] -= (self._frames(rows, before) @ (shapes @ before)[..., None])[..., 1:, 0]
        measures[..., 0] += self.offsets[rows, None]
        return Sample(self.areas[rows, None, None] * np.eye(self.areas.shape[1]), shapes, frames, measures)

    def _frames(self, rows: Ints, positions: Floats) -> Floats:
        if self.fixed_frames is not None:
            return self.fixed_frames[rows, None]
        tangents = self.tangents[rows, None] @ positions[:, :, None, : self.faces.element.node_count]
        return face_frames(tangents, (self.mixes[rows, None, :, :, None] * tangents).sum(axis=-2))


@dataclass(frozen=True, eq=False)
class LargeSliding(Facing):
    """Edges in a plane, integrated over the stretch where they now lie opposite each other."""

    undeformed: Floats  # the own edges' nodes, times the thickness

    @classmethod
    def of(cls, body: Body, surface: Surface, number: int, pairs: Pairs) -> "LargeSliding":
        faces, points = pairs.own[pairs.own_rows], surface.points_of_faces[number][pairs.own_rows]
        thinner = pairs.thinner(body.cell_depths)
        undeformed = body.mesh.points[faces.nodes] * thinner[:, None, None]
        return cls(faces, points, pairs.nodes, thinner / surface.depths[faces.cells], undeformed)

    def sample(self, rows: Ints, now: Floats, before: Floats) -> Sample:
        count = self.faces.element.node_count
        rule = gauss(1, max(count, self.nodes.shape[1] - count))
        now, before = now - now[..., :1, :], before - before[..., :1, :]
        chord = now[..., 1:2, :]
        along = (now * chord).sum(axis=-1) / (chord * chord).sum(axis=-1)
        own, other = along[..., :count], along[..., count:]
        ends = _parameter(own, _between(other[..., 1::-1], 0, 1))
        half = (ends[..., 1:] - ends[..., :1]) / 2
        half = half * (half.real > 0)
        here = ends[..., :1] + half * (1 + rule.points[:, 0])
        values, slopes = _edge_shapes(here, count)
        opposite = _between((values * own[..., None, :]).sum(axis=-1), other[..., 1:2], other[..., :1])
        shapes = np.concatenate(
            [values, -_edge_shapes(_parameter(other, opposite), other.shape[-1])[0]], axis=-1
        )

        frames, old = (face_frames(_mix(slopes, x[..., :count, :])[..., None, :]) for x in (now, before))
        # Slip is how far apart the points that now meet were before, which a rigid motion leaves at 0.
        measures = [
            (frames[..., 0, :] * _mix(shapes, now)).sum(axis=-1),
            -(old[..., 1, :] * _mix(shapes, before)).sum(axis=-1),
        ]
        stretch = _mix(slopes, self.undeformed[rows, None])
        areas = half * rule.weights * np.sqrt((stretch * stretch).sum(axis=-1))
        return Sample(
            (_edge_shapes(here, 2)[0] * areas[..., None]).mT, shapes, frames, np.stack(measures, axis=-1)
        )


def _mix(shapes: Floats, nodes: Floats) -> Floats:
    """shapes @ nodes. For so few nodes a loop beats matmul, which takes each small product by itself."""
    return np.asarray(
        sum(shapes[..., node, None] * nodes[..., None, node, :] for node in range(nodes.shape[-2]))
    )


def _between(values: Floats, low: Any, high: Any) -> Floats:
    return np.where(values.real <= np.real(low), low, np.where(values.real >= np.real(high), high, values))


def _edge_shapes(at: Floats, count: int) -> tuple[Floats, Floats]:
    """The table's line2 and line3 with their slopes, written out because this is the innermost loop."""
    if count == 2:
        return np.stack([1 - at, 1 + at], axis=-1) / 2, np.broadcast_to([-0.5, 0.5], (*at.shape, 2))
    values = np.stack([at * (at - 1) / 2, at * (at + 1) / 2, 1 - at * at], axis=-1)
    return values, np.stack([at - 0.5, at + 0.5, -2 * at], axis=-1)


def _parameter(nodal: Floats, wanted: Floats) -> Floats:
    """Where along an edge its interpolated `nodal` values reach `wanted`: the quadratic's nearer root."""
    mean, slope = (nodal[..., :1] + nodal[..., 1:2]) / 2, (nodal[..., 1:2] - nodal[..., :1]) / 2
    slope = np.where(slope.real == 0, 1e-30, slope)
    if nodal.shape[-1] == 2:
        return (wanted - mean) / slope
    straight = (wanted - nodal[..., 2:]) / slope
    square = 1 + 4 * (mean - nodal[..., 2:]) * straight / slope
    return 2 * straight / (1 + np.sqrt(_between(square, 1e-30, np.inf)))
