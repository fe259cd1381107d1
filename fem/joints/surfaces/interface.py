"""A joint between two faces, with laws per area."""

from dataclasses import KW_ONLY, dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from fem.base import checks
from fem.base.arrays import Floats, Ints, unit
from fem.base.errors import InputError
from fem.base.operators import measuring, summing, unknowns
from fem.base.progress import log
from fem.elements.body import Body
from fem.elements.spring_set import Relative, SpringSet
from fem.joints.contact.nearest import sizes_of_faces
from fem.joints.contact.pairing import MortarPoints, central_frames, face_frames
from fem.joints.joint import Joint
from fem.joints.surfaces.projection import Cover, Projection, covered_areas
from fem.joints.surfaces.ties import shell_reach
from fem.materials.cohesive import Cohesive, CrackLaw
from fem.materials.creep import Creep, check_creep
from fem.materials.face_law import FaceLaw
from fem.materials.laws import CompressionOnly, Law, as_law
from fem.mesh.patch import normals

_WHOLE = 1 - 1e-6  # of a face
_STIFF = 4  # times the stiffness of a cell, in its softest direction
_CLEARANCE = 1e-3  # of a face's size


@dataclass(frozen=True)
class Interface(Joint):
    """Joins the faces `surface` to the faces `to`, wherever the two meet. Their meshes need not match.

    On a shell it acts on the true side or edge, so a wall's foot can open on one side and bear on the other.

    Args:
        surface: The name of the faces with the finer mesh. Results are given on them.
        to: The name of the faces on the other side, which has nodes of its own.
        across: Stress for each unit of opening, as a number (N/mm3) or a law. Tension is positive. A
            `Cohesive` law makes it a crack, and takes the place of `along` too.
        along: The same for slip, alike in every direction; by default none. In a solid, a pair of them acts
            along `direction` and at right angles to it, each by itself.
        friction: Coulomb's coefficient. Friction acts beside `along`, and is as stiff as `across` until it
            slips. In a crack it acts on what has broken.
        direction: A vector, which is laid into the faces. It goes with a pair of laws in `along`.
        name: For `result.interface(name)`; by default that of `surface`.
        creep: A `Creep` curve for its opening and slip.

    Raises:
        InputError: `along` is given with a cohesive law, a single law in it is not alike both ways, or only
            one of a pair of laws and `direction` is given.
    """

    surface: str
    to: str
    _: KW_ONLY
    across: float | Law | Cohesive
    along: float | Law | tuple[float | Law, float | Law] | None = None
    friction: float = 0.0
    direction: tuple[float, float, float] | None = None
    name: str | None = None
    creep: Creep | None = None

    def __post_init__(self) -> None:
        checks.not_negative(friction=self.friction)
        check_creep(self.creep)
        if not isinstance(self.across, Cohesive):
            as_law(self.across)
        elif self.along is not None:
            raise InputError("A cohesive law acts along the interface too; leave along= out.")
        if len(self._along) > 2 or (len(self._along) == 2) != (self.direction is not None):
            raise InputError(
                "Give along= one law and no direction, or a pair of laws and the direction of the first."
            )
        for law in self._along if self.direction is None else ():
            if not law.is_odd:
                raise InputError("A law along an interface must be alike both ways, since slip has no sign.")
        object.__setattr__(self, "name", self.name or self.surface)

    def springs(self, model: Body) -> dict[str, SpringSet]:
        if not model.has_shells(self.surface, self.to):
            return {"interface": self._between_solids(model, 0.0)}
        springs = self._between_solids(model.as_solids(), shell_reach(model, self.surface, self.to))
        operator = (springs.operator @ model.thickened.movement()).tocsr()
        return {"interface": replace(springs, operator=operator, relative=None)}

    def _between_solids(self, model: Body, reach: float) -> SpringSet:
        """They act on the movement that a tie would hold at 0. So a stiff interface cannot lock."""
        mesh, dimension = model.mesh, model.mesh.dimension
        mesh.region(self.surface, "faces")
        if self.direction is not None and dimension == 2:
            raise InputError(
                "In a plane, an interface slips one way only. Give along= one law and no direction."
            )
        projection = Projection(mesh, self.surface, self.to, touching=True, reach=reach)
        pieces = [piece for cover in projection.covers for piece in _stations(model, cover)]
        frames = [self._frames(piece.tangents) for piece in pieces]
        local = sparse.vstack([
            measuring(
                np.repeat(piece.nodes, dimension, axis=0),
                np.repeat(piece.shapes, dimension, axis=0)[..., None] * own.reshape(-1, 1, dimension),
                mesh.node_count,
            )
            for piece, own in zip(pieces, frames, strict=True)
        ])  # fmt: skip
        placing = summing(unknowns(projection.nodes[:, None], dimension).ravel(), mesh.points.size)
        positions = [np.einsum("pn,pnd->pd", piece.shapes, mesh.points[piece.nodes]) for piece in pieces]
        spread, law = (local @ placing).tocsr(), self._law(dimension)
        size = np.median(sizes_of_faces([cover.faces for cover in projection.covers], mesh.points))
        if law.lets_go and not reach:
            self._warn_of_clearance(projection.gaps, float(size))
        section = model.sections[model.section_of_cell[projection.covers[0].faces.cells[0]]]
        is_stiff = law.steepest * size > _STIFF * np.diag(section.material.stiffness)[:3].min()
        return SpringSet(
            (spread @ projection.rows).tocsr(),
            np.repeat(np.concatenate([piece.areas for piece in pieces]), dimension),
            law,
            np.repeat(np.vstack(positions), dimension, axis=0),
            np.vstack(frames).reshape(-1, dimension),
            relative=Relative(projection.nodes, projection.rows, spread, bool(is_stiff)),
            creep=self.creep,
        )

    def _law(self, dimension: int) -> Law:
        if not isinstance(self.across, Cohesive):
            return FaceLaw(as_law(self.across), self._along, self.friction, dimension)
        broken = FaceLaw(CompressionOnly(self.across.stiffnesses[0]), (), self.friction, dimension)
        return CrackLaw(self.across, broken, dimension)

    @property
    def _along(self) -> tuple[Law, ...]:
        if self.along is None:
            return ()
        return tuple(map(as_law, self.along if isinstance(self.along, tuple | list) else (self.along,)))

    def _frames(self, tangents: Floats) -> Floats:
        """(point, row, axis): the ways in which the surface moves as the joint opens, and as it slips."""
        towards = None
        if self.direction is not None:
            direction, outwards = checks.direction("direction", self.direction, 3), unit(normals(tangents))
            towards = direction - (outwards @ direction)[:, None] * outwards
            if np.linalg.norm(towards, axis=1).min() < 0.1:
                raise InputError(
                    f"The direction of interface {self.name!r} is normal to its faces; give one along them."
                )
        frames = face_frames(tangents, towards)
        frames[:, 0] *= -1
        return frames

    def _warn_of_clearance(self, gaps: Floats, face_size: float) -> None:
        gap = np.median(np.linalg.norm(gaps, axis=1))
        if gap > _CLEARANCE * face_size:
            log.warning(
                "The faces of interface %r lie about %.3g apart, but it bears from the start. "
                "For a clearance that must close first, use a fem.Contact.", self.name, gap,
            )  # fmt: skip


class _Stations(NamedTuple):
    """Integration points on faces of one type."""

    nodes: Ints
    shapes: Floats
    tangents: Floats
    areas: Floats


def _stations(model: Body, cover: Cover) -> list[_Stations]:
    """A face that is covered has its own rule. One that is partly so has points on each overlap."""
    faces, points, element = cover.faces, model.mesh.points, cover.faces.element
    corners = points[faces.nodes[:, : element.corner_count]]
    flat = (corners - corners[:, :1]) @ central_frames(faces, points)[:, 1:].mT
    outlines = (
        np.ptp(flat[..., 0], axis=1)
        if flat.shape[2] == 1
        else np.linalg.det(np.stack([flat[:, 1:-1], flat[:, 2:]], axis=2)).sum(axis=1) / 2
    )
    covered, rule = covered_areas(faces, cover.overlaps), element.mass_rule
    whole, depths = covered >= _WHOLE * outlines, model.cell_depths

    def bearing(overlap: MortarPoints) -> MortarPoints:
        return replace(overlap, areas=overlap.areas * overlap.pairs.thinner(depths)[overlap.pair])

    def at(rows: Ints, reference: Floats, areas: Floats) -> _Stations:
        nodes = faces.nodes[rows]
        return _Stations(
            nodes, element.values(reference), element.gradients(reference).mT @ points[nodes], areas
        )

    overlaps = [bearing(overlap) for overlap in cover.overlaps]
    rows: Ints = np.flatnonzero(whole)
    shares = covered_areas(faces, overlaps)[rows] / (covered * depths[faces.cells])[rows]
    stations = [
        at(
            np.repeat(rows, len(rule.weights)),
            np.tile(rule.points, (len(rows), 1)),
            (model.extents(faces, rule)[rows] * shares[:, None]).ravel(),
        )
    ]
    for overlap in overlaps:
        rows = overlap.pairs.own_rows[overlap.pair]
        kept = cover.covered[rows] & ~whole[rows] & (overlap.areas > 0)
        stations.append(at(rows[kept], overlap.own[kept], overlap.areas[kept]))
    return [each for each in stations if len(each.areas)]
