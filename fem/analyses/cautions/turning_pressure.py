"""In modes and buckling a pressure keeps its direction, as weight does. Wind and water turn with a face."""

from collections.abc import Iterable

import numpy as np

from fem.analyses.equilibrium.terms import FollowingPressure
from fem.base.arrays import Floats
from fem.base.operators import times_each
from fem.base.progress import log
from fem.model.loads import Load, Pressure, loads_of
from fem.model.model import Model
from fem.results.static import StaticResult

_MOST_DROP = 0.02


def turning_work(model: Model, loads: Iterable[Load], shapes: Floats) -> Floats:
    """x K x for each shape x, with K the stiffness that the pressures among `loads` would add by turning."""
    work = np.zeros(len(shapes))
    for pressure, factor in loads_of(Pressure, loads):
        following = FollowingPressure(model, pressure, factor)
        following.forces(np.zeros(model.mesh.points.shape), progress=0)
        work += (shapes * times_each(following.tangent().rest[0], shapes)).sum(axis=(1, 2))
    return work


def warn_of_turning_pressure(
    quantity: str, shapes: Floats, values: Floats, prestress: StaticResult | None,
    factored: tuple[Model, Iterable[Load]] | None = None,
) -> None:  # fmt: skip
    """By Rayleigh's quotient, for `shapes` of unit stiffness whose inverse eigenvalues are `values`."""
    ratios = np.ones(len(shapes))
    if prestress is not None:
        ratios += turning_work(prestress.model, prestress.case.loads, shapes)
    if factored is None:
        ratios = np.sqrt(np.maximum(ratios, 0))
    else:
        ratios /= np.maximum(1 - turning_work(*factored, shapes) / values, 1e-9)
    if (drop := 1 - ratios.min()) > _MOST_DROP:
        log.warning(
            "Pressure is taken to keep its direction, as weight does. If it turns with its faces, as wind "
            "and water do, a %s is about %.0f %% lower. fem.nonlinear with large_deflection lets it turn.",
            quantity,
            100 * drop,
        )
