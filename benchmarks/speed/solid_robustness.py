"""Random solids that lift or slide. All must converge with the default settings, and balance their loads."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

import fem
from benchmarks.figures import Figure
from benchmarks.jobs.seeded_solids import job
from fem.base.progress import log

_MODELS = 200
_UNKNOWNS = 45_000  # enough for the iterative solver


def figures(folder: Path) -> Iterator[Figure]:
    iterations, imbalances, iterated, cut = [], [], 0, 0
    for seed in range(_MODELS):
        log.info("Model %d of %d", seed + 1, _MODELS)
        own = job(seed, _UNKNOWNS)
        try:
            result = fem.nonlinear(own.model, *own.stages, large_deflection=own.large_deflection)
        except fem.ConvergenceError as error:
            log.warning("The model with seed %d did not converge. %s", seed, error)
            continue
        iterations.append(result.convergence.iterations)
        imbalances.append(float(np.linalg.norm(own.support(result) + own.load) / np.linalg.norm(own.load)))
        iterated += result.solver.method == "iterative"
        cut += any(attempt.failure for attempt in result.convergence)
    yield Figure(f"models that converge, of {_MODELS}", len(iterations), at_least=_MODELS)
    if iterations:
        yield Figure("of those, on the iterative solver to the end", iterated)
        yield Figure("of those, with a step that was cut", cut)
        yield Figure("Newton iterations, median", float(np.median(iterations)))
        yield Figure("Newton iterations, most", max(iterations))
        yield Figure("support against load, largest difference, %", 100 * max(imbalances), at_most=0.1)
