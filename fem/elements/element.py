"""An element is a reference cell, its nodes, and the polynomials that they interpolate."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from fem.arrays import Floats, Ints
from fem.elements import quadrature
from fem.elements.quadrature import Rule


@dataclass(frozen=True, eq=False)
class Shape:
    """A reference cell. Corners and edges are in VTK's order. Faces are in Abaqus's, and turn outwards."""

    corners: tuple[tuple[int, ...], ...]
    edges: tuple[tuple[int, int], ...]
    faces: tuple[tuple[int, ...], ...]
    is_simplex: bool = False


@dataclass(frozen=True, eq=False)
class Element:
    name: str
    shape: Shape = field(repr=False)
    degree: int = field(repr=False)
    rules: Mapping[str, Rule] = field(repr=False)  # for stiffness, by the name that a section gives
    meshio_name: str = field(repr=False)
    face: "Element | None" = field(default=None, repr=False)
    linear: "Element | None" = field(default=None, repr=False)  # the same shape without mid-side nodes

    @property
    def dimension(self) -> int:
        return len(self.shape.corners[0])

    @property
    def corner_count(self) -> int:
        return len(self.shape.corners)

    @property
    def node_count(self) -> int:
        return len(self.nodes)

    @cached_property
    def nodes(self) -> Floats:
        """Reference coordinates: the corners, then the middle of each edge if quadratic."""
        corners = np.array(self.shape.corners, dtype=float)
        if self.degree == 1:
            return corners
        return np.vstack([corners, corners[np.array(self.shape.edges)].mean(axis=1)])

    @cached_property
    def face_nodes(self) -> Ints:
        """The local nodes of each face, in the order of the face element."""
        assert self.face is not None
        faces = [list(face) for face in self.shape.faces]
        if self.degree == 2:
            middle = {frozenset(edge): self.corner_count + i for i, edge in enumerate(self.shape.edges)}
            for face in faces:
                face += [middle[frozenset((face[a], face[b]))] for a, b in self.face.shape.edges]
        return np.array(faces)

    @cached_property
    def mass_rule(self) -> Rule:
        """Exact for a product of two shape functions, which a stiffness rule need not be."""
        if self.shape.is_simplex:
            return quadrature.collapsed(quadrature.gauss(self.dimension, self.degree + self.dimension - 1))
        return quadrature.gauss(self.dimension, self.degree + 1)

    def midpoint_rule(self, count: int) -> Rule:
        rule = quadrature.midpoints(self.dimension, count)
        return quadrature.collapsed(rule) if self.shape.is_simplex else rule

    def values(self, points: Floats) -> Floats:
        """Shape functions at reference points: (point, node)."""
        return _monomials(points, self._powers) @ self._coefficients

    def gradients(self, points: Floats) -> Floats:
        """Their derivatives: (point, node, reference axis)."""
        derivatives = [
            _monomials(points, np.maximum(self._powers - step, 0)) * self._powers[:, axis]
            for axis, step in enumerate(np.eye(self.dimension, dtype=int))
        ]
        return np.stack([derivative @ self._coefficients for derivative in derivatives], axis=-1)

    def distance_outside(self, points: Floats) -> Floats:
        """How far reference points lie outside the cell, as a share of its width; negative inside."""
        if self.shape.is_simplex:
            return np.maximum(-points.min(axis=-1), points.sum(axis=-1) - 1)
        return (np.abs(points).max(axis=-1) - 1) / 2

    def extrapolation(self, rule: Rule) -> Floats:
        """(node, point): fits values at the rule's points with the richest functions that they fix."""
        for basis in (self, self.linear):
            if basis is not None and len(rule.points) >= basis.node_count:
                return basis.values(self.nodes) @ np.linalg.pinv(basis.values(rule.points))
        return np.full((self.node_count, len(rule.points)), 1 / len(rule.points))

    @cached_property
    def _powers(self) -> Ints:
        """Complete polynomials on a simplex. On a cube the serendipity ones: at most one squared factor."""
        powers = np.array(list(np.ndindex((self.degree + 1,) * self.dimension)))
        if self.shape.is_simplex:
            return powers[powers.sum(axis=1) <= self.degree]
        return powers[(powers == 2).sum(axis=1) <= 1]

    @cached_property
    def _coefficients(self) -> Floats:
        return np.linalg.inv(_monomials(self.nodes, self._powers))


def _monomials(points: Floats, powers: Ints) -> Floats:
    factors = np.stack([np.ones_like(points), points, points * points], axis=-1)
    return factors[..., np.arange(points.shape[-1]), powers].prod(axis=-1)
