"""One contact as a term of Newton's method. The tractions are unknowns of its own."""

import numpy as np
from scipy import sparse

from fem.analyses.terms import Tangent, Term
from fem.arrays import Floats, Ints
from fem.contact.burial import buried_node
from fem.contact.contact import Contact, RigidCircle
from fem.contact.friction import Coulomb, State
from fem.contact.kinematics import AgainstRigid, Facing, LargeSliding, SmallSliding
from fem.contact.mortar import Mortar
from fem.contact.pairing import mortar_points, opposite_faces
from fem.contact.surface import Surface
from fem.errors import InputError
from fem.model import Model
from fem.operators import scattered
from fem.results.contact import ContactResult

PENETRATION = 1e-6  # the most that is accepted, as a share of the face's size

_ROUND_OFF = 1e-13  # of the largest coordinate
_NEW_SEARCH = 0.25  # of the smallest face: the movement after which partners are sought again
_NEAR = 0.1  # of a face: after a shorter move than this, the full derivatives are used
# Where partners change, the first iterations of a step take the surface as soft, so that a poor pairing
# gives moderate forces. It hardens as the moves shorten, and the tractions carry over (Uzawa).
_SOFTEST = 300.0  # times the compliance of the cells behind the surface
_HARD = 1e-2  # below this it is dropped
_CLOSE = 0.3  # of a face
_STEADYING = 10.0  # times contact force over model size; a strut's own would be pi squared
_FARTHEST = 3.0  # faces
_LANDING = 0.02  # of a face's size: how far a floating body may overshoot, in one iteration


class Interface(Term):
    def __init__(self, model: Model, contact: Contact, large_deflection: bool) -> None:
        self.contact, self._model, self._turning = contact, model, large_deflection
        self._surface = surface = Surface(model, contact.surface)
        mesh = model.mesh
        self._others = mesh.patches(contact.against) if isinstance(contact.against, str) else []
        self._sliding = bool(self._others) and mesh.dimension == 2 and contact.sliding != "small"
        self._curving = (
            self._sliding
            or isinstance(contact.against, RigidCircle)
            or bool(self._others and large_deflection)
        )
        self._nodes = np.unique(
            np.concatenate([patch.nodes.ravel() for patch in surface.patches + self._others])
        )
        self._round_off = _ROUND_OFF * np.abs(mesh.points).max()
        self._before = self._now = mesh.points
        self._search()
        self._mortar = Mortar(surface, self._facings, mesh.points, mesh.points)
        if not self._mortar.covered.any() and not self._sliding:
            raise InputError(
                f"No face of {contact.surface!r} lies opposite one of {contact.against!r}, so they could "
                "never touch. Check that the two regions face each other."
            )
        self._overlap = np.maximum(self._mortar.measures[:, 0], 0)  # to push out in the first stage
        self._progress, self._softness = 0.0, 0.0
        self._slip = np.zeros((len(surface), mesh.dimension - 1))
        self._tractions: Floats = np.zeros((len(surface), mesh.dimension))
        self._states: Ints = np.full(len(surface), State.OPEN)
        self._kept: tuple[Floats, Ints] = self._tractions, self._states

    def possible_restraints(self) -> sparse.csr_array:
        """The motions that it would stop if it closed and stuck everywhere."""
        return self._rows(self._mortar.covered, self._mortar.covered & (self.contact.friction > 0))

    def forces(self, displacement: Floats, progress: float) -> Floats:
        surface, now = self._surface, self._model.mesh.points + displacement
        moved = self._farthest(now - self._now)
        self._first = progress != self._progress
        self._near = moved <= _NEAR and not self._first
        if self._first:
            self._softness = _SOFTEST * self._sliding
        else:
            self._softness /= 10 if moved <= 5 * _NEAR else 3
            self._softness *= self._softness > _HARD
        self._anchor, self._give = self._tractions, 0.0
        self._now = now
        if (
            self._sliding
            and np.ptp(self._now[self._nodes] - self._searched, axis=0).max()
            > _NEW_SEARCH * surface.sizes.min()
        ):
            self._search()
        self._mortar = mortar = Mortar(surface, self._facings, self._now, self._before)
        self._measures, self._progress = mortar.measures.copy(), progress
        self._measures[:, 0] -= max(1 - progress, 0) * self._overlap
        self._derivatives: tuple[sparse.csr_array, sparse.csr_array] | None = None
        return np.reshape(mortar.operator.T @ self._tractions.ravel(), displacement.shape)

    def misfit(self, force_tolerance: float) -> tuple[float, int]:
        surface = self._surface
        allowed = force_tolerance / surface.areas + self._round_off * surface.stiffness
        misfits = np.maximum(
            self._law().violation() / allowed,
            (self._give == 0) * self._measures[:, 0] / (PENETRATION * surface.sizes),
        )
        return float(misfits.max()), int(surface.nodes[misfits.argmax()])

    def tangent(self) -> Tangent:
        mortar = self._mortar
        self._give = self._softness
        law = self._law()
        self._states = law.states(self._states, self._round_off * self._surface.stiffness)
        closed = self._states != State.OPEN
        self._constant, slopes = law.linearised(self._states)
        of_measures, of_forces = self._slopes()
        places = np.arange(self._tractions.size).reshape(self._tractions.shape)
        self._response = scattered(places, places, slopes, (places.size,) * 2) @ of_measures
        shift = mortar.operator.T @ (self._constant - self._tractions).ravel()
        # In space, a slipping point still resists movement across its heading.
        gripped = scattered(places[:, 1:], places[:, 1:], slopes[:, 1:, 1:], (places.size,) * 2)
        restraints = [self._rows(closed, np.zeros(len(closed), dtype=bool)), gripped @ mortar.operator]
        matrix = (mortar.operator.T @ self._response + of_forces).tocsr()
        return Tangent(matrix, shift.reshape(self._now.shape), restraints, self._neighbours)

    def trusted_share(self, step: Floats) -> float:
        """After a step's first iteration, closed points may slide a few faces at most."""
        if not self._sliding or self._first:
            return 1.0
        return 1 / max(1.0, self._farthest(step) / _FARTHEST)

    def landing_share(self, step: Floats) -> float:
        """Stop just after an open point closes, or a slipping one turns back."""
        states, room = self._states, _LANDING * self._surface.sizes
        changes = (self._slopes()[0] @ step.ravel()).reshape(self._tractions.shape)
        friction = self._constant[:, 1:] * np.sign(self._constant[:, :1])
        heading = friction / np.maximum(np.linalg.norm(friction, axis=1, keepdims=True), 1e-300)
        back, slipped = (-(heading * values[:, 1:]).sum(axis=1) for values in (changes, self._measures))
        wanted = np.where(states == State.OPEN, changes[:, 0], back * (states == State.SLIP))
        allowed = room - np.minimum(np.where(states == State.OPEN, self._measures[:, 0], slipped), 0)
        return float(1 / max(1, (wanted / allowed).max()))

    def advance(self, step: Floats, share: float) -> None:
        self._measures = self._measures + share * (self._slopes()[0] @ step.ravel()).reshape(
            self._tractions.shape
        )
        target = self._constant + (self._response @ step.ravel()).reshape(self._tractions.shape)
        self._tractions = self._tractions + share * (target - self._tractions)

    def shorten(self, share: float) -> None:
        self._tractions = self._anchor + share * (self._tractions - self._anchor)

    def commit(self) -> None:
        if self._progress < 1:  # measured again, because sliding changes what lies opposite
            self._overlap = np.maximum(self._mortar.measures[:, 0], 0) / (1 - self._progress)
        closed = (self._states != State.OPEN) & self._mortar.covered
        self._slip = (
            self._slip
            + closed[:, None] * self._measures[:, 1:] / np.where(closed, self._mortar.cover, 1)[:, None]
        )
        self._before, self._kept = self._now, (self._tractions, self._states)

    def revert(self) -> None:
        self._tractions, self._states = self._kept

    def buried_node(self) -> int | None:
        """A node of a face that lies deep inside the other body, where the pairing may have lost it."""
        if not self._sliding or self._progress < 1:
            return None
        return buried_node(self._model, self._surface.patches, self._others, self._now)

    def result(self) -> ContactResult:
        surface, mortar, dimension = self._surface, self._mortar, self._now.shape[1]
        nodes, forces = [], []
        for facing, rows, blocks in mortar.pieces:
            own = facing.faces[rows].nodes
            internal = self._tractions[facing.points[rows]].reshape(len(rows), 1, blocks.shape[1]) @ blocks
            forces.append(
                -internal[:, 0, : own.shape[1] * dimension].reshape(*own.shape, dimension).sum(axis=1)
            )
            nodes.append(
                np.pad(own[:, : facing.faces.element.corner_count], ((0, 0), (0, 4)), mode="edge")[:, :4]
            )
        gaps = np.where(mortar.covered, -mortar.measures[:, 0] / np.maximum(mortar.cover, 1e-300), np.inf)
        friction, slip = -self._tractions[:, 1:], self._slip
        return ContactResult(
            positions=self._model.mesh.points[surface.nodes],
            areas=surface.areas * mortar.cover,
            pressure=self._tractions[:, 0],
            friction_stress=friction[:, 0] if dimension == 2 else np.linalg.norm(friction, axis=1),
            gap=gaps,
            slip=slip[:, 0] if dimension == 2 else np.linalg.norm(slip, axis=1),
            state=np.array([state.name.lower() for state in State])[self._states],
            _mesh=self._model.mesh,
            _surface=self.contact.surface,
            _face_corners=np.vstack([np.empty((0, 4), dtype=np.int64), *nodes]),
            _face_forces=np.vstack([np.empty((0, dimension)), *forces]),
        )

    def _farthest(self, step: Floats) -> float:
        """The longest move of a closed point against its partners, in face sizes."""
        moves = np.abs(self._mortar.operator @ step.ravel()).reshape(self._tractions.shape).max(axis=1)
        return float(
            (moves / (self._surface.sizes * self._surface.areas))[self._states != State.OPEN].max(initial=0)
        )

    def _law(self) -> Coulomb:
        stiffness = self._surface.stiffness
        return Coulomb(
            self.contact.friction, stiffness, self._tractions, self._measures, self._mortar.covered,
            self._give / stiffness, self._anchor,
        )  # fmt: skip

    def _slopes(self) -> tuple[sparse.csr_array, sparse.csr_array]:
        """The derivatives of the measures and of the forces.

        How normals turn and overlaps shift is known only for a move that is short beside the faces.
        Until the moves are that short it misleads, and is left out. But a point about to close needs
        it, or it would seem to run into a wall that it only slides along.
        """
        if self._derivatives is None:
            mortar, dimension = self._mortar, self._now.shape[1]
            depths = mortar.measures[:, 0] / self._surface.sizes
            wanted = (mortar.cover > 0.5) & (np.abs(depths) < _CLOSE) & ((depths < 0) | self._near)
            wanted = (wanted | (self._near & (self._states != State.OPEN))) & self._curving
            of_measures, of_forces = mortar.derivatives(self._tractions * self._near, wanted)
            if self._sliding and self._turning and not self._near:
                of_forces = self._steadying()
            full, plain = (
                np.repeat(rows, dimension) for rows in (1.0 * wanted, ~wanted / self._surface.areas)
            )
            self._derivatives = (
                sparse.diags_array(full) @ of_measures + sparse.diags_array(plain) @ mortar.operator,
                of_forces,
            )
        return self._derivatives

    def _steadying(self) -> sparse.csr_array:
        """Weak springs between the surfaces, in place of the stiffness that their turning forces give.

        Without either, a part in compression seems free to buckle away from the part that holds it.
        """
        areas, operator = self._surface.areas, self._mortar.operator
        per_area = _STEADYING * (areas @ np.abs(self._tractions[:, 0])) / (self._model.size * areas.sum())
        return operator.T @ sparse.diags_array(np.repeat(per_area / areas, self._now.shape[1])) @ operator

    def _rows(self, normal: np.ndarray, tangential: np.ndarray) -> sparse.csr_array:
        return self._mortar.operator[
            np.flatnonzero(np.column_stack([normal, *[tangential] * (self._now.shape[1] - 1)]))
        ]

    def _search(self) -> None:
        model, surface, against = self._model, self._surface, self.contact.against
        self._facings: list[Facing] = []
        for number, own in enumerate(surface.patches):
            if not isinstance(against, str):
                self._facings.append(AgainstRigid.of(model, surface, number, against))
                continue
            for pairs in opposite_faces(own, self._others, self._now):
                if len(pairs.own_rows) and self._sliding:
                    self._facings.append(LargeSliding.of(model, surface, number, pairs))
                elif len(pairs.own_rows) and len((overlap := mortar_points(pairs, self._now)).pair):
                    self._facings.append(SmallSliding.of(model, surface, number, overlap, self._turning))
        self._searched = self._now[self._nodes]
        reach = sparse.csr_array((len(surface), model.mesh.node_count))
        for facing in self._facings:
            ones = np.ones((*facing.points.shape, facing.nodes.shape[1]))
            reach = reach + scattered(facing.points, facing.nodes, ones, reach.shape)
        self._neighbours = reach.T @ reach
