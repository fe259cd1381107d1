"""Random tooth beams from the source's search space. All must converge with the default settings."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.figures import Figure
from fem.base.progress import log
from models.study import Study
from models.tooth_beam import Parameters, analyse

BOUNDS = {
    "tooth_height": (20, 90),
    "length_growth": (0, 0.05),
    "height_growth": (0, 0.055),
    "misfit_growth": (-5e-4, 1.5e-4),
    "friction": (0, 0.6),
}
_DESIGNS = 1000


def design(seed: int) -> Parameters:
    values = np.random.default_rng(seed).uniform(*np.transpose(list(BOUNDS.values())))
    return Parameters(skip_comparisons=True, **dict(zip(BOUNDS, values.tolist(), strict=True)))


def figures(folder: Path) -> Iterator[Figure]:
    results = Study(_iterations).sweep({"seed": seed} for seed in range(_DESIGNS))
    for case in results.failed:
        log.warning("The design with seed %d failed. %s", case.parameters["seed"], case.error)
    yield Figure(f"designs that converge, of {_DESIGNS}", _DESIGNS - len(results.failed), at_least=_DESIGNS)
    yield Figure("of those, with a step that was cut", float(np.nansum(results.output("cut"))))
    yield Figure("Newton iterations, median", float(np.nanmedian(results.output("iterations"))))
    yield Figure("Newton iterations, most", float(np.nanmax(results.output("iterations"))))


def _iterations(seed: int) -> dict[str, int]:
    convergence = analyse(design(seed)).beam.solution.convergence
    return {"iterations": convergence.iterations, "cut": int(any(each.failure for each in convergence))}
