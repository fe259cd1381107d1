"""Random tooth beams from the source's search space. All must converge with the default settings."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

import fem
from benchmarks.figures import Figure
from fem.base.progress import log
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
    iterations = []
    for seed in range(_DESIGNS):
        log.info("Design %d of %d", seed + 1, _DESIGNS)
        try:
            iterations.append(analyse(design(seed)).beam.solution.solver.iterations)
        except fem.ConvergenceError as error:
            log.warning("The design with seed %d did not converge. %s", seed, error)
    yield Figure(f"designs that converge, of {_DESIGNS}", len(iterations), at_least=_DESIGNS)
    if iterations:
        yield Figure("Newton iterations, median", float(np.median(iterations)))
        yield Figure("Newton iterations, most", max(iterations))
