"""Cook's membrane: a tapered, skew panel in bending and shear."""

from collections.abc import Iterator

import fem
import meshes
from benchmarks.rows import Row, reference_data


def rows() -> Iterator[Row]:
    data = reference_data("textbook")["cook"]
    for element, divisions in (("quad4", 64), ("quad8", 32), ("tri3", 128), ("tri6", 32)):
        square = meshes.rectangle(1, 1, size=1 / divisions, element=element)
        mesh = square.mapped(lambda s, t: (48 * s, 44 * s + (44 - 28 * s) * t))
        model = fem.Model(mesh, fem.PlaneStress(fem.Isotropic(E=1, nu=1 / 3), thickness=1), fem.Fixed("left"))
        deflection = fem.static(model, fem.Force("right", (0, 1))).displacement["y"].at(48, 52)
        yield Row(
            quantity=f"Cook's membrane, {element}, deflection", source=data["source"],
            reference=data["deflection"], value=float(deflection), tolerance=0.005,
        )  # fmt: skip
