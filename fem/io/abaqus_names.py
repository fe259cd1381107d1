"""Abaqus's names and component orders, which CalculiX shares."""

from fem.elements import Element
from fem.sections import PlaneStrain, PlaneStress, Section, Solid

# Abaqus orders components 11, 22, 33, 12, 13, 23. Taking ours in this order gives its, and the reverse.
VOIGT_ORDER = [0, 1, 2, 3, 5, 4]

_FAMILIES = {Solid: "C3D", PlaneStress: "CPS", PlaneStrain: "CPE"}


def element_type(element: Element, section: Section) -> str:
    family = next(name for kind, name in _FAMILIES.items() if isinstance(section, kind))
    return f"{family}{element.node_count}{'R' if section.integration == 'reduced' else ''}"
