"""Abaqus's names and component orders, which CalculiX shares."""

from fem.elements import Element
from fem.errors import InputError
from fem.layers import LayeredSolid
from fem.sections import PlaneStrain, PlaneStress, Section, Solid

# Abaqus orders components 11, 22, 33, 12, 13, 23. Taking ours in this order gives its, and the reverse.
VOIGT_ORDER = [0, 1, 2, 3, 5, 4]

_FAMILIES = {Solid: "C3D", PlaneStress: "CPS", PlaneStrain: "CPE"}
_SUFFIXES = {"full": "", "reduced": "R", "incompatible": "I"}


def element_type(element: Element, section: Section) -> str:
    family = next(name for kind, name in _FAMILIES.items() if isinstance(section, kind))
    if isinstance(section, LayeredSolid):
        raise InputError("A section with layers cannot be written to a deck. Use the deck that it came from.")
    return f"{family}{element.node_count}{_SUFFIXES[section.integration]}"
