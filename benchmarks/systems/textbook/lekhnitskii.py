"""A circular hole in a wide orthotropic plate under tension."""

from collections.abc import Iterator
from math import sqrt

import numpy as np

import fem
import meshes
from benchmarks.rows import Row
from models.timber import C24

_SOURCE = "Lekhnitskii's closed form"
_OUTER_RADIUS = 400.0  # hole radii; a disturbance reaches far along the grain


def rows() -> Iterator[Row]:
    timber = C24.elastic
    k = sqrt(timber.E1 / timber.E2)
    n = sqrt(2 * (k - timber.nu12) + timber.E1 / timber.G12)
    for name, angle, flank, crown in (("along", 0, 1 + n, -1 / k), ("across", 90, 1 + n / k, -k)):
        stress = _pulled_along_x(fem.PlaneStress(timber, thickness=1, axes=fem.Axes.turned(angle))).stress
        values = {"flank": (flank, stress["xx"].at(0, 1)), "load axis": (crown, stress["yy"].at(1, 0))}
        for place, (reference, value) in values.items():
            yield Row(
                quantity=f"Hole, tension {name} the grain, hoop stress at the {place}", source=_SOURCE,
                reference=reference, value=float(value), tolerance=0.01,
            )  # fmt: skip


def _pulled_along_x(section: fem.PlaneStress) -> fem.StaticResult:
    radii = _OUTER_RADIUS ** (np.linspace(0, 1, 61) ** 2)
    polar = meshes.grid(radii, np.linspace(0, np.pi / 2, 97), element="quad8")
    mesh = polar.mapped(lambda r, angle: (r * np.cos(angle), r * np.sin(angle)))
    model = fem.Model(mesh, section, fem.Fixed("bottom", "y"), fem.Fixed("top", "x"))
    return fem.static(model, fem.Traction("right", lambda x, y: (x / np.hypot(x, y), 0)))
