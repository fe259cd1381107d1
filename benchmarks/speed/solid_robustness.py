"""Random solids that lift or slide. All must converge with the default settings, and balance their loads."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

import fem
from benchmarks.figures import Figure
from benchmarks.jobs.seeded_solids import job
from fem.base.progress import log
from models.study import Study

_MODELS = 200
_UNKNOWNS = 45_000  # enough for the iterative solver


def figures(folder: Path) -> Iterator[Figure]:
    results = Study(_solved).sweep({"seed": seed} for seed in range(_MODELS))
    for case in results.failed:
        log.warning("The model with seed %d failed. %s", case.parameters["seed"], case.error)
    yield Figure(f"models that converge, of {_MODELS}", _MODELS - len(results.failed), at_least=_MODELS)
    yield Figure("of those, on the iterative solver to the end", float(np.nansum(results.output("iterated"))))
    yield Figure("of those, with a step that was cut", float(np.nansum(results.output("cut"))))
    yield Figure("Newton iterations, median", float(np.nanmedian(results.output("iterations"))))
    yield Figure("Newton iterations, most", float(np.nanmax(results.output("iterations"))))
    imbalance = float(np.nanmax(results.output("imbalance")))
    yield Figure("support against load, largest difference, %", 100 * imbalance, at_most=0.1)


def _solved(seed: int) -> dict[str, float]:
    own = job(seed, _UNKNOWNS)
    result = fem.nonlinear(own.model, *own.stages, large_deflection=own.large_deflection)
    return {
        "iterations": result.convergence.iterations,
        "iterated": int(result.solver.method == "iterative"),
        "cut": int(any(attempt.failure for attempt in result.convergence)),
        "imbalance": float(np.linalg.norm(own.support(result) + own.load) / np.linalg.norm(own.load)),
    }
