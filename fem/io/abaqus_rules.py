"""What Abaqus and CalculiX make of temperatures, yielding and cracks. Reading and writing both go by it."""

from dataclasses import replace

import numpy as np

from fem.base.arrays import Floats
from fem.base.errors import InputError
from fem.base.progress import collected_warnings
from fem.joints.contact.nearest import sizes_of_faces
from fem.joints.surfaces.projection import Projection
from fem.materials import voigt
from fem.materials.elastic import Anisotropic, Isotropic, Material
from fem.materials.hill import Hill
from fem.mesh import Element
from fem.mesh.mesh import Mesh
from fem.mesh.regions import Region

_TOUCHING = 1e-3  # of a face's size


def temperature_weights(element: Element, points: Floats) -> Floats:
    """(point, node): how a deck's program interpolates temperatures, as in CalculiX's resultsmech.f.

    A linear quadrilateral or hexahedron takes their mean. A quadratic one takes them at the points of its
    reduced rule, and is linear through those.
    """
    if element.shape.simplex_axes:
        return element.values(points)
    if element.linear is None:
        return element.values(np.zeros(points.shape))
    samples = element.rules["reduced"].points
    return element.linear.values(points) @ np.linalg.solve(
        element.linear.values(samples), element.values(samples)
    )


def is_alike_every_way(material: Material) -> bool:
    """Whether it swells and yields alike in every direction."""
    law = material.plasticity
    return not np.ptp(material.swelling) and not (isinstance(law, Hill) and np.ptp(law.ratios))


def calculix_hardening_ends(material: Material) -> float:
    """The plastic strain up to which CalculiX follows the table.

    Unless the elasticity is isotropic, it goes on along the first slope for ever (plastics.f).
    """
    law = material.plasticity
    if isinstance(material, Isotropic) or not isinstance(law, Hill) or len(law.table) == 1:
        return np.inf
    return float(law.table[1, 0])


def in_other_axes(material: Material, turn: Floats) -> Material:
    """The rows of `turn` are the material's own axes, in the others."""
    law, swelling = material.plasticity, material.swelling
    if not is_alike_every_way(material):
        swaps = np.abs(voigt.stress_rotation(turn.T))
        if not np.allclose(swaps, np.rint(swaps), atol=1e-9):
            raise InputError(
                "*POTENTIAL and *EXPANSION, TYPE=ORTHO need a cylindrical orientation whose extra rotation "
                "is a multiple of 90 degrees. Give the axes of each element in a *DISTRIBUTION."
            )
        order = swaps.argmax(axis=1)
        swelling = tuple(np.array(swelling)[order[:3]])
        if isinstance(law, Hill):
            law = Hill(law.strength, tuple(np.array(law.ratios)[order]))
    if isinstance(material, Isotropic):
        return replace(material, plasticity=law, swelling=swelling)
    stiffness = voigt.to_global(material.stiffness, turn)
    return Anisotropic(matrix=stiffness, density=material.density, plasticity=law, swelling=swelling)


def can_bond(mesh: Mesh, surface: str, to: str) -> bool:
    """Abaqus bonds only faces that touch. The engine bonds across a small gap too."""
    size = np.median(sizes_of_faces(mesh.patches(surface), mesh.points))
    try:
        with collected_warnings(passed_on=False):
            gaps = Projection(mesh, surface, to, touching=True).gaps
    except InputError:
        return False
    return bool(np.linalg.norm(gaps, axis=1).max() <= _TOUCHING * size)


def bearing_depths(depths: Floats, own: Region, other: Region) -> Floats:
    """The thicknesses over which two plane surfaces can meet. An interaction has one. `depths` is by cell."""
    return np.unique(np.minimum.outer(*(np.unique(depths[side.members[:, 0]]) for side in (own, other))))
