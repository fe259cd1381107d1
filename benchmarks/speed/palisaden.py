"""The main job, from interpreter start to its printed result, beside CalculiX on the exported deck."""

import json
import os
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.calculix import find_calculix, printed_displacements, run_calculix
from benchmarks.figures import Figure
from benchmarks.measure import measure
from fem.progress import log

MAIN_JOB = (sys.executable, "-m", "models.palisaden", "--screw-angle", "30", "--json")


def figures(folder: Path) -> Iterator[Figure]:
    find_calculix()
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(folder / "kernels")}
    log.info("The main job, with an empty cache and then three times with a warm one")
    cold = measure(MAIN_JOB, folder, environment)
    warm = sorted((measure(MAIN_JOB, folder, environment) for _ in range(3)), key=lambda run: run.seconds)[1]

    log.info("CalculiX, wind on the long wall")
    deck = folder / "palisaden.inp"
    measure([*MAIN_JOB, "--wind", "long", "--export-inp", str(deck)], folder, environment)
    peer = run_calculix(deck)
    theirs = np.sort([displacement[1] for displacement in printed_displacements(deck)[0].values()])
    ours = np.sort(json.loads(warm.output)["wind"]["long"]["corners_mm"])

    yield Figure("main job, both winds, median of three, s", warm.seconds)
    yield Figure("CalculiX, one wind, s", peer.seconds)
    yield Figure("times faster than CalculiX", peer.seconds / warm.seconds, at_least=15)
    yield Figure("main job, GB", warm.gigabytes, at_most=3)
    yield Figure("CalculiX, GB", peer.gigabytes)
    yield Figure("compiling on the first run, s", cold.seconds - warm.seconds, at_most=30)
    yield Figure(
        "largest difference in corner sway, %", 100 * float(np.abs(ours / theirs - 1).max()), at_most=0.1
    )
