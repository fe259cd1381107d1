"""*CONTACT PAIR, and the pairs that general *CONTACT stands for."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from fem.base.arrays import Floats, Ints
from fem.base.progress import log
from fem.io.abaqus_rules import bearing_depths
from fem.io.deck.items.contact.cracks import is_cohesive, read_crack
from fem.io.deck.items.contact.general import general_pairs
from fem.io.deck.items.contact.interactions import Interaction, read_interaction, thickness_of
from fem.io.deck.mesh.geometry import Geometry
from fem.io.deck.text.cards import Card
from fem.io.deck.text.lines import Place, as_number
from fem.joints.contact.contact import Contact
from fem.joints.contact.nearest import nearest_among
from fem.joints.surfaces.interface import Interface
from fem.joints.surfaces.node_contact import NodeContact
from fem.joints.surfaces.ties import Tie
from fem.mesh.parting import face_nodes
from fem.mesh.regions import Region

_MORTAR = (
    "Contact is mortar contact. Gaps close on average round each corner node, so a contact zone of only one "
    "or two faces comes out too soft."
)
_GENERAL = "General contact is sought between parts that face each other at the start, not within a part."
_ROUND_OFF = 1e-9  # of a face
_SMALL_OVERLAP = 0.1  # of a face; general contact takes away a smaller one without strain


@dataclass(frozen=True, eq=False)
class ContactPair:
    """A pair that is tied or has cohesive behaviour is an `Interface`."""

    place: Place
    contact: Contact | Interface | NodeContact
    interaction: Interaction
    slides_far: bool  # the deck allows it, and the engine starts without
    cracks: bool = False


class Contacts:
    """Read them first, since ADJUST moves nodes. `pairs` needs the cells' depths, and comes later."""

    def __init__(self, geometry: Geometry, ties: list[Tie], is_abaqus: bool, notes: list[str]) -> None:
        self._geometry, self._is_abaqus, self._notes = geometry, is_abaqus, notes
        self._touching: dict[str, str] = {}
        self._top = top = geometry.layout.top
        self._listed: list[tuple[Card, Place, str, Region, Region]] = []
        for _, card in geometry.layout.cards("CONTACTPAIR"):
            for row in card.some_rows(1) if "TIED" not in card.parameters else ():
                if row.at_most(2).text(1).upper() in ("", row.text(0).upper()):
                    raise row.error("Contact of a surface with itself is not supported; give two surfaces.")
                own = geometry.surface(top, row.name(0), row)
                other = geometry.face_surface(top, row.name(1), row)
                name = f"{row.name(0)}, {row.name(1)}"
                self._listed.append((card, row, name, own, other))
                if "ADJUST" in card.parameters:
                    self._adjust(name, row, own, other, card.get("ADJUST", "0"))
        taken = [geometry.regions[name] for tie in ties for name in (tie.surface, tie.to)]
        taken += [side for *_, own, other in self._listed for side in (own, other)]
        for _, card in geometry.layout.cards("CONTACT"):
            log.warning(_GENERAL)
            for name, own, other in general_pairs(geometry, card, taken):
                self._listed.append((card, card.place, name, own, other))
                self._adjust(name, card.place, own, other, "0", _SMALL_OVERLAP)

    def pairs(self, depths: Floats) -> Iterator[ContactPair]:
        geometry = self._geometry
        for card, place, name, own, other in self._listed:
            if geometry.touches_shells(own, other):
                raise place.error("Contact on shells is not supported. Tie them, or mesh them as solids.")
            law_card = self._interaction_card(card)
            law = (
                read_interaction(law_card, self._is_abaqus, card.get("TYPE") == "NODETOSURFACE")
                if law_card
                else Interaction()
            )
            cracks, small = bool(law_card and is_cohesive(law_card)), "SMALLSLIDING" in card.parameters
            faces = geometry.as_faces(own)
            if self._is_abaqus and law_card and law.stiffness is not None and not cracks:
                faces = own if own.kind == "faces" else None  # its law acts on the areas that the deck gives
                if faces and geometry.dimension == 2:
                    law = law.over(law_card, bearing_depths(depths, faces, other))
            sides = (
                geometry.add_region("contact surface", faces or own),
                geometry.add_region("contact target", other),
            )
            contact: Contact | Interface | NodeContact
            if faces is None:
                if law.friction or law.is_tied or cracks:
                    raise place.error(
                        "Loose nodes take contact without friction only. Make the surface of faces."
                    )
                areas = self._node_areas(place, name, own, other, law_card)
                contact = NodeContact(name, *sides, law.stiffness, areas)
            elif law_card and cracks:
                crack = read_crack(law_card, geometry, sides, depths, place, self._notes)
                contact = Interface(*sides, across=crack, friction=law.friction, name=name)
            elif law.is_tied:
                contact = Interface(*sides, across=law.stiffness, along=law.grip, name=name)  # type: ignore[arg-type]
            else:
                self._notes.append(_MORTAR)
                sliding: Literal["small"] | None = "small" if small else None
                contact = Contact(
                    *sides,
                    friction=law.friction,
                    sliding=sliding,
                    name=name,
                    stiffness=law.stiffness,
                    grip=law.grip,
                    touching=self._touching.get(name),
                )
            # CalculiX's small sliding pairs the faces anew in each increment.
            is_held = small and (self._is_abaqus or not isinstance(contact, Contact))
            starts_small = geometry.dimension == 3 or not isinstance(contact, Contact)
            yield ContactPair(place, contact, law, starts_small and not is_held, cracks)

    def _interaction_card(self, card: Card) -> Card | None:
        name = card.name("INTERACTION") if card.keyword == "CONTACTPAIR" else ""
        if assignment := card.option("CONTACTPROPERTYASSIGNMENT"):
            row = assignment.some_rows(1, 1)[0].at_most(3)
            if row.text(0) or row.text(1):
                raise row.error(
                    "Only one property for all of general contact is supported. Use *CONTACT PAIR for others."
                )
            name = row.name(2)
        return self._geometry.layout.find("surface interaction", name, card.place) if name else None

    def _node_areas(self, place: Place, name: str, own: Region, other: Region, law: Card | None) -> Floats:
        """CalculiX gives a loose node the area of the face opposite."""
        if self._is_abaqus:
            return self._geometry.node_weights(
                self._top, name.partition(", ")[0], place, thickness_of(law) if law else 1.0
            )
        points = self._geometry.bare_mesh.points
        areas = [
            np.linalg.norm(each.areas(points, each.element.mass_rule), axis=2).sum(axis=1)
            for each in self._geometry.patches(other)
        ]
        return np.full(len(own.members), np.concatenate(areas).mean())

    def _adjust(
        self, name: str, place: Place, own: Region, other: Region, given: str, deepest: float = np.inf
    ) -> None:
        """Move onto the `other` side the nodes of a set, or those that lie within a clearance of it."""
        geometry, clearance = self._geometry, as_number(given)
        mesh, nodes = geometry.bare_mesh, geometry.region_nodes(own)
        if clearance is None:
            nodes = np.intersect1d(nodes, geometry.nodes.find(self._top, given, place))
        points, patches = geometry.points[:, : mesh.dimension], geometry.patches(other)
        if not len(nodes) or any(patch.element.dimension + 1 < mesh.dimension for patch in patches):
            return
        near = nearest_among(patches, points, points[nodes])
        feet = near.rows @ points
        gaps = ((points[nodes] - feet) * near.normals).sum(axis=1)
        touching = near.is_opposite & (gaps > -deepest * near.sizes)
        touching &= gaps <= (np.inf if clearance is None else clearance + _ROUND_OFF * near.sizes)
        if touching.any():
            self._touching[name] = geometry.node_region("adjusted nodes", nodes[touching])
        if (moved := touching & (np.abs(gaps) > _ROUND_OFF * near.sizes)).any():
            geometry.move_nodes(nodes[moved], feet[moved])
            self._notes.append(
                f"The contact at {place} moves {moved.sum()} nodes, by up to {np.abs(gaps[moved]).max():.3g}."
            )
            if own.kind == "faces":
                _warn_of_partly_closed(place, face_nodes(mesh, own.members), nodes[touching])


def _warn_of_partly_closed(place: Place, faces: Ints, closed: Ints) -> None:
    counts = np.isin(faces, closed).sum(axis=1)
    if (counts == (faces >= 0).sum(axis=1)).sum() < (counts > 0).sum() / 2:
        log.warning(
            f"ADJUST at {place} closes most of its faces only in part. They then bear over their whole "
            "width, so the contact comes out too stiff. Refine them."
        )
