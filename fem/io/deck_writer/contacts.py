"""Contacts and cracks as a deck's contact pairs."""

from collections.abc import Iterator, Sequence

import numpy as np

from fem.base.arrays import Floats, Ints
from fem.base.errors import InputError
from fem.base.progress import log
from fem.io.abaqus_names import CRACK_MIXINGS, CRACK_ONSETS, element_type
from fem.io.abaqus_rules import bearing_depths, can_bond
from fem.io.deck_writer.numbering import Numbering
from fem.io.deck_writer.rigid_shapes import rigid_cells
from fem.io.deck_writer.text import numbers, set_lines
from fem.joints.contact.contact import Contact
from fem.joints.contact.nearest import sizes_of_faces
from fem.joints.surfaces.interface import Interface
from fem.materials.cohesive import Cohesive
from fem.mesh import ELEMENTS
from fem.model.model import Model

# CalculiX has no hard contact. With this many times a cell's own stiffness, a penalty changes little.
_PENALTY = 100
_BEYOND = 1000  # times the last line of a table
_STICK = 0.2  # of the penalty


def cracks_of(model: Model) -> list[tuple[Interface, Cohesive]]:
    interfaces = (item for item in model.items if isinstance(item, Interface))
    return [(each, each.across) for each in interfaces if isinstance(each.across, Cohesive)]


class ContactCards:
    """The lines that hold a rigid shape are added to `supports`."""

    def __init__(self, model: Model, numbering: Numbering, supports: list[str]) -> None:
        self._model, self._numbering, self._supports = model, numbering, supports

    def contact(self, name: str, contact: Contact) -> Iterator[str]:
        model, mesh = self._model, self._model.mesh
        own = mesh.region(contact.surface).members
        sizes = sizes_of_faces(mesh.patches(contact.surface), mesh.points)
        if isinstance(contact.against, str):
            other = mesh.region(contact.against).members
        else:
            touching = mesh.points[mesh.nodes(contact.surface)]
            points, cells = rigid_cells(contact.against, touching, sizes.min())
            other = np.column_stack(
                [self._numbering.cell_count + np.arange(len(cells)), np.zeros(len(cells), int)]
            )
            yield from self._rigid(name, points, cells, int(model.section_of_cell[own[0, 0]]))
        yield from _surfaces(name, own, other)
        penalty = _PENALTY * max(each.material.stiffness.max() for each in model.sections) / np.median(sizes)
        adjust = ""
        if contact.touching is not None:
            adjust, closed = f", ADJUST={name}T", mesh.nodes(contact.touching)
            yield from set_lines("NSET", f"{name}T", np.intersect1d(closed, mesh.nodes(contact.surface)))
        yield f"*SURFACE INTERACTION, NAME={name}"
        if mesh.dimension == 2:  # Abaqus takes a thickness of 1 otherwise
            yield numbers([self._thickness(contact)])
        if isinstance(contact.stiffness, Sequence):
            table = np.array(contact.stiffness)[:, ::-1]
            beyond = table[-1] + _BEYOND * (table[-1] - table[-2])  # CalculiX's table ends level
            yield from ("*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=TABULAR", *map(numbers, [*table, beyond]))
        else:
            yield from (
                "*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR",
                numbers([contact.stiffness or penalty]),
            )
        if contact.friction:
            yield from ("*FRICTION", numbers([contact.friction, contact.grip or _STICK * penalty]))
        small = ", SMALL SLIDING" * ((contact.sliding or ("small" if mesh.dimension == 3 else "")) == "small")
        yield f"*CONTACT PAIR, INTERACTION={name}, TYPE=SURFACE TO SURFACE{small}{adjust}"
        yield f"{name}A, {name}B"

    def crack(self, name: str, interface: Interface, law: Cohesive) -> Iterator[str]:
        """It bears with its cohesive stiffness, as ours does."""
        model, (opening, sliding) = self._model, law.stiffnesses
        own, other = (model.mesh.region(side) for side in (interface.surface, interface.to))
        depths = bearing_depths(model.cell_depths, own, other)
        if len(depths) > 1 or (interface.creep and model.before_creep is not None):
            raise InputError(
                f"The crack {interface.name!r} cannot be written to a deck, since it has crept or has "
                "several thicknesses. Give it no creep, and an interface for each thickness."
            )
        if not can_bond(model.mesh, interface.surface, interface.to):
            raise InputError(
                f"The crack {interface.name!r} cannot be written to a deck, which bonds only faces that "
                "touch. Close its gap."
            )
        onset = next(word for word, each in CRACK_ONSETS.items() if each == law.onset)
        mixing = next(word for word, each in CRACK_MIXINGS.items() if each == law.mixing)
        yield from _surfaces(name, own.members, other.members)
        yield from (f"*SURFACE INTERACTION, NAME={name}", numbers(depths))
        yield from ("*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR", numbers([opening]))
        if interface.friction:
            yield from ("*FRICTION", numbers([interface.friction]))
        yield from ("*COHESIVE BEHAVIOR, ELIGIBILITY=ORIGINAL CONTACTS", numbers([opening, sliding, sliding]))
        yield from (
            f"*DAMAGE INITIATION, CRITERION={onset}",
            numbers([law.opening, law.sliding, law.sliding]),
        )
        yield f"*DAMAGE EVOLUTION, TYPE=ENERGY, MIXED MODE BEHAVIOR={mixing}, POWER={numbers([law.exponent])}"
        yield numbers([law.opening_energy, law.sliding_energy, law.sliding_energy])
        yield f"*CONTACT PAIR, INTERACTION={name}, TYPE=NODE TO SURFACE, SMALL SLIDING"
        yield f"{name}A, {name}B"

    def _thickness(self, contact: Contact) -> float:
        sides = [self._model.mesh.region(side) for side in contact.regions]
        depths = bearing_depths(self._model.cell_depths, sides[0], sides[-1])
        if len(depths) > 1:
            log.warning(
                "Contact %r has several thicknesses, and Abaqus takes one, %g, for its pressure and "
                "stiffness. Give a contact for each thickness.", contact.name, depths.max(),
            )  # fmt: skip
        return float(depths.max())

    def _rigid(self, name: str, points: Floats, cells: Ints, like: int) -> Iterator[str]:
        """Cells with every node held, as thick as the section `like`."""
        section, plane = self._model.sections[like], points.shape[1] == 2
        kind = element_type(ELEMENTS["quad4" if plane else "hex8"], section, "full")
        lines: list[str] = []
        self._numbering.add_elements(kind, name, self._numbering.add_nodes(points, lines, name)[cells], lines)
        yield from lines
        yield from (f"*MATERIAL, NAME={name}M", "*ELASTIC", numbers([section.material.stiffness.max(), 0]))
        yield f"*SOLID SECTION, ELSET={name}, MATERIAL={name}M"
        if plane:
            yield numbers([section.depth])
        self._supports.append(f"{name}, 1, {points.shape[1]}")


def _surfaces(name: str, own: Ints, other: Ints) -> Iterator[str]:
    for side, faces in (("A", own), ("B", other)):
        yield f"*SURFACE, NAME={name}{side}, TYPE=ELEMENT"
        yield from (f"{cell + 1}, S{face + 1}" for cell, face in faces.tolist())
