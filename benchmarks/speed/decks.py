"""Palisaden as a deck: exported, read back and solved."""

import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import fem
from benchmarks.figures import Figure
from fem.io.deck import read_deck
from fem.progress import log
from models.palisaden import Parameters, analyse


def figures(folder: Path) -> Iterator[Figure]:
    log.info("Palisaden, solved and exported")
    direct = analyse(Parameters(screw_angle=30))
    path = fem.write_deck(folder / "palisaden.inp", direct.building.model, direct.loads)

    start = time.perf_counter()
    deck = read_deck(path)
    unknowns = deck.model.mesh.points.size
    read = time.perf_counter()
    results = [result for result in deck.solve() if isinstance(result, fem.StaticResult)]
    solved = time.perf_counter()

    differences = [
        np.abs(result.displacement.values - own.displacement.values).max()
        / np.abs(own.displacement.values).max()
        for result, own in zip(results, direct.solutions.values(), strict=True)
    ]
    yield Figure(
        f"reading {path.stat().st_size / 1e6:.0f} MB with {unknowns:,} unknowns, s", read - start, at_most=10
    )
    yield Figure("solving both winds, s", solved - read)
    yield Figure("iterations of the fast solver", results[0].solver.iterations, at_least=1)
    yield Figure("largest difference from the model itself, %", 100 * float(max(differences)), at_most=0.01)
