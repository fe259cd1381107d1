"""A wedge that is pushed up a slope, over several of the slope's cells."""

from collections.abc import Iterator

import fem
import meshes
from benchmarks.rows import Row, reference_data

_STEEL = fem.Isotropic(E=206e9, nu=0.3)
_WEIGHT = 3058.0


def rows() -> Iterator[Row]:
    data = reference_data("textbook")["wedge"]
    slope = data["slope"]
    base = meshes.rectangle(6, 1, size=0.37, element="quad4").with_faces("slope", fem.within(y=1))
    base = base.with_faces("ground", fem.within(y=0)).mapped(lambda x, y: (x, y * (1 + slope * x)))
    wedge = meshes.rectangle(4, 1, size=0.25, element="quad4").with_cells("wedge", lambda x, y: x > 0)
    wedge = wedge.with_faces("sole", fem.within(y=0)).with_faces("back", fem.within(x=0))
    wedge = wedge.mapped(lambda x, y: (x + 0.5, (1 - y) * (1 + slope * (x + 0.5)) + 2.2 * y))
    mesh = meshes.merge(base, wedge, join=False)
    weight = fem.Force("wedge", (0, -_WEIGHT))
    for friction, reference in data["push_over_weight"].items():
        contact = fem.Contact("sole", "slope", friction=float(friction))
        model = fem.Model(mesh, fem.PlaneStrain(_STEEL), fem.Fixed("ground"), contact)
        stages = (
            fem.Stage(weight, fem.Fixed("back", "x")),
            fem.Stage(weight, fem.Displacement("back", x=1), steps=2),
        )
        push = fem.nonlinear(model, *stages).reaction("back")[0]
        yield Row(
            quantity=f"Sliding wedge, friction {friction}, push over weight", source=data["source"],
            reference=reference, value=float(push / _WEIGHT), tolerance=0.005,
        )  # fmt: skip
