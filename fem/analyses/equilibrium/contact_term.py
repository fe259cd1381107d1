"""One contact as a term of Newton's method. The tractions are unknowns of its own."""

import numpy as np
from scipy import sparse

from fem.analyses.equilibrium.terms import Tangent, Term
from fem.base.arrays import Bools, Floats, Ints
from fem.base.errors import InputError
from fem.base.operators import block_diagonal
from fem.base.progress import log
from fem.elements.spring_set import SpringSet
from fem.joints.contact.burial import buried_node
from fem.joints.contact.contact import Contact
from fem.joints.contact.friction import Coulomb, CycleBreaker, State
from fem.joints.contact.linearisation import Pace, slopes
from fem.joints.contact.mortar import Mortar
from fem.joints.contact.partners import Partners
from fem.joints.contact.softness import Softness
from fem.joints.contact.surface import Surface
from fem.materials.laws import Linear
from fem.model.model import Model
from fem.results.forces.links import Links
from fem.results.joints.contact import ContactResult, contact_result
from fem.solvers.tangent.matrix import Coupling

PENETRATION = 1e-6  # the most that is accepted, as a share of the face's size

_ROUND_OFF = 1e-13  # of the largest coordinate
_FARTHEST = 3.0  # faces that a closed point may slide in one iteration, after a step's first
_SMALL_SLIDING = 0.5  # faces
_HOLDING = 100  # times the cells' stiffness, for a closed point in the test of stability
_LANDING = 0.02  # faces that a floating body may overshoot by


class ContactTerm(Term):
    has_states = True

    def __init__(self, model: Model, contact: Contact, large_deflection: bool) -> None:
        self.contact, self._model, points = contact, model, model.mesh.points
        self.surface = surface = Surface(model, contact.surface, contact.against)
        self.partners = Partners(model, contact, surface, large_deflection)
        self._round_off = _ROUND_OFF * np.abs(points).max() * surface.stiffness  # as a traction
        self._before = self._now = points
        self._mortar = Mortar(surface, self.partners.facings, points, points)
        if not self._mortar.covered.any() and not self.partners.sliding:
            raise InputError(
                f"No face of {contact.surface!r} lies opposite one of {contact.against!r}, so they could "
                "never touch. Check that the two regions face each other."
            )
        is_touching = np.isin(surface.nodes, model.mesh.nodes(contact.touching) if contact.touching else ())
        self._bias = self._mortar.measures[:, 0] * is_touching  # of the mesh, which does not count
        # The first stage pushes it out.
        self._overlap = np.maximum(self._mortar.measures[:, 0] - self._bias, 0)
        self._progress, self._pace = 0.0, Pace.starting(self.partners)
        self._warned, self._give = False, Softness(contact.stiffness)
        self._gripping = np.r_[True, np.full(model.mesh.dimension - 1, contact.friction > 0)]  # by direction
        self._slip = np.zeros((len(surface), model.mesh.dimension - 1))
        self._tractions: Floats = np.zeros((len(surface), model.mesh.dimension))
        self._states: Ints = np.full(len(surface), State.OPEN)
        self._kept: tuple[Floats, Ints] = self._tractions, self._states

    def possible_restraints(self) -> sparse.csr_array:
        """The motions that it would stop if it closed and stuck everywhere."""
        return self._mortar.operator[np.flatnonzero(np.outer(self._mortar.covered, self._gripping))]

    def forces(self, displacement: Floats, progress: float) -> Floats:
        now = self._model.mesh.points + displacement
        same_step = progress == self._progress
        self._pace = (
            self._pace.after(self._moved(now - self._now)) if same_step else Pace.starting(self.partners)
        )
        self._now, self._progress = now, progress
        self.partners.follow(now)
        unchanged = self._mortar if self.partners.is_linear else None
        self._mortar = Mortar(self.surface, self.partners.facings, now, self._before, unchanged)
        self._measures = self._mortar.measures.copy()
        self._measures[:, 0] -= max(1 - progress, 0) * self._overlap + self._bias
        # Convergence is judged on the hard surface. It turns soft only for this iteration's trials.
        self._anchor, self._softness = self._tractions, 0.0
        self._cycles = CycleBreaker()
        self._slopes: tuple[sparse.csr_array, sparse.csr_array] | None = None
        return np.reshape(self._mortar.operator.T @ self._tractions.ravel(), now.shape)

    def misfit(self, force_tolerance: float) -> tuple[float, int]:
        misfits = self._law().violation() / (force_tolerance / self.surface.areas + self._round_off)
        if not self._softness:
            depths = self._measures[:, 0] - self._own_give()[1][:, 0]
            misfits = np.maximum(misfits, depths / (PENETRATION * self.surface.sizes))
        return float(misfits.max()), int(self.surface.nodes[misfits.argmax()])

    def tangent(self) -> Tangent:
        operator, self._softness = self._mortar.operator, self._pace.softness
        law = self._law()
        wanted = law.states(self._states, self._round_off)
        self._states = self._cycles.next_states(self._states, wanted, self._mortar.covered)
        if self._slopes is None:
            geometry = self.surface, self.partners, self._mortar
            self._slopes = slopes(*geometry, self._tractions, self._closed, self._pace, self._model.size)
        self._of_measures, of_forces = self._slopes
        self._constant, self._stiffness = law.linearised(self._states)
        slopes_by_area = self._stiffness * self.surface.areas[:, None, None]
        holding = slopes_by_area.copy()
        holding[:, 1:, 0] = 0
        # Sticking stops sliding. In space, a slipping point still resists movement across its heading.
        return Tangent(
            couplings=[Coupling(self._mortar.means, slopes_by_area, self._of_measures, holding)],
            rest=[of_forces],
            shift=(self._constant - self._tractions).ravel() @ operator,
            restraints=[block_diagonal(holding) @ operator],
            neighbours=self.partners.neighbours,
        )

    def steadiest_tangent(self) -> Tangent:
        """Closed points stay closed, and with any friction they stick."""
        springs = self.holding()
        return Tangent([Coupling.of_springs(springs.operator, springs.weights)])

    def holding(self) -> SpringSet:
        """The same as springs."""
        surface, mesh = self.surface, self._model.mesh
        slopes = 1 / np.maximum(1 / (_HOLDING * surface.stiffness[:, None]), self._own_give()[0])
        holds = np.outer(self._closed * surface.areas, self._gripping) * slopes
        positions = np.repeat(mesh.points[surface.nodes], mesh.dimension, axis=0)
        return SpringSet(self._mortar.means, holds.ravel(), Linear(1.0), positions)

    def restart(self, displacement: Floats) -> None:
        """After stages without it."""
        self._before = self._now = self._model.mesh.points + displacement
        self._tractions, self._states = self._kept = (
            0 * self._tractions,
            np.full(len(self.surface), State.OPEN),
        )

    @property
    def cover(self) -> Floats:
        """The share of each point's area that lies opposite the other side."""
        return self._mortar.cover

    def trusted_share(self, step: Floats) -> float:
        free = self._pace.is_first or not self.partners.sliding
        return 1.0 if free else 1 / max(1.0, self._moved(step) / _FARTHEST)

    def landing_share(self, step: Floats) -> float:
        """Stop just after an open point closes, or a slipping one turns back."""
        changes = self._by_point(self._of_measures, step)
        friction = self._constant[:, 1:] * np.sign(self._constant[:, :1])
        heading = friction / np.maximum(np.linalg.norm(friction, axis=1, keepdims=True), 1e-300)
        back, slipped = (-(heading * values[:, 1:]).sum(axis=1) for values in (changes, self._measures))
        wanted = np.where(self._closed, back * (self._states == State.SLIP), changes[:, 0])
        clear = -np.minimum(np.where(self._closed, slipped, self._measures[:, 0]), 0)
        return float(1 / max(1, (wanted / (clear + _LANDING * self.surface.sizes)).max()))

    def advance(self, step: Floats, share: float) -> None:
        changes = self._by_point(self._of_measures, step)
        self._measures = self._measures + share * changes
        target = self._constant + np.einsum("pij,pj->pi", self._stiffness, changes)
        self._tractions = self._tractions + share * (target - self._tractions)

    def shorten(self, share: float) -> None:
        self._tractions = self._anchor + share * (self._tractions - self._anchor)

    def commit(self) -> None:
        mortar = self._mortar
        if self._progress < 1:  # measured again, because sliding changes what lies opposite
            self._overlap = np.maximum(mortar.measures[:, 0] - self._bias, 0) / (1 - self._progress)
        shares = np.where(self._closed & mortar.covered, mortar.bearing, np.inf)
        self._slip = self._slip + mortar.measures[:, 1:] / shares[:, None]
        is_small = bool(self.partners.others) and not self.partners.sliding
        far = is_small and (np.linalg.norm(self._slip, axis=1) > _SMALL_SLIDING * self.surface.sizes).any()
        if far and not self._warned:
            self._warned = True
            log.warning(
                "Contact %r has small sliding, and has slid by over half a face. "
                "Its points keep their first partners, so check the result.",
                self.contact.name,
            )
        self._before, self._kept = self._now, (self._tractions, self._states)

    def revert(self) -> None:
        self._tractions, self._states = self._kept

    def buried_node(self) -> int | None:
        """A node of a face that lies deep inside the other body, where the pairing may have lost it."""
        if not self.partners.sliding or self._progress < 1:
            return None
        return buried_node(
            self._model.mesh, self._model.parts.of_cell, self.surface.patches, self.partners.others, self._now
        )

    def result(self) -> ContactResult:
        state = self._tractions, self._states, self._slip
        return contact_result(self._model.mesh, self.contact.surface, self.surface, self._mortar, *state)

    def links(self) -> Links:
        return Links(self._mortar.operator, self._tractions.ravel())

    @property
    def _closed(self) -> Bools:
        return np.asarray(self._states != State.OPEN)

    def _by_point(self, operator: sparse.csr_array, step: Floats) -> Floats:
        return np.reshape(operator @ step.ravel(), self._tractions.shape)

    def _moved(self, step: Floats) -> float:
        """The longest move of a closed point against its partners, in faces."""
        moves = np.abs(self._by_point(self._mortar.operator, step)).max(axis=1)
        return float((moves / (self.surface.sizes * self.surface.areas))[self._closed].max(initial=0))

    def _law(self) -> Coulomb:
        stiffness, (compliance, given) = self.surface.stiffness, self._own_give()
        passing = (self._softness / stiffness)[:, None]
        return Coulomb(
            self.contact.friction, stiffness, self._tractions, self._measures, self._mortar.covered,
            compliance + passing, given + passing * (self._tractions - self._anchor),
        )  # fmt: skip

    def _own_give(self) -> tuple[Floats, Floats]:
        """The compliance of a soft contact, and what it has yielded by.

        Measures count only the area that bears.
        """
        compliance = np.full(self._tractions.shape, 1 / (self.contact.grip or np.inf))
        given = compliance * (self._tractions - self._kept[0])
        given[:, 0], compliance[:, 0] = self._give.at(self._tractions[:, 0])
        return compliance * self._mortar.bearing[:, None], given * self._mortar.bearing[:, None]
