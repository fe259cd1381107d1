"""Two blocks in frictional contact. We and CalculiX read and solve the same deck.

The upper block is pressed on all over, and pushed until part of the joint slips. Under the load of the other
comparisons it lifts, and CalculiX does not converge in one increment.
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median

import numpy as np

import fem
from benchmarks.calculix import find_calculix, printed_displacements, run_calculix
from benchmarks.figures import Figure
from benchmarks.jobs import blocks
from benchmarks.measure import STOPPED, measure
from fem.base.progress import log

_STAGE = fem.Stage(blocks.LOAD, fem.Traction("roof", (0.15, 0, -0.5)))
_PATIENCE = 3600  # seconds, after which CalculiX is stopped


def figures(folder: Path) -> Iterator[Figure]:
    find_calculix()
    model = blocks.model("contact", blocks.SIZE)
    deck = fem.write_deck(folder / "blocks.inp", model, stages=[_STAGE], print_nodes=["roof", "sole"])
    result = fem.nonlinear(model, _STAGE)
    job = [sys.executable, "-m", "fem", "solve", str(deck)]
    log.info("Our job twice, CalculiX, and our job again")
    ours = [measure(job, folder) for _ in range(2)]
    peer = run_calculix(deck, _PATIENCE)
    ours.append(measure(job, folder))
    seconds = median(run.seconds for run in ours)
    yield Figure("thousands of unknowns", result.solver.unknowns / 1e3)
    joint = result.contact("sole")
    yield Figure(
        "share of the joint that slips, %", 100 * np.average(joint.state == "slip", weights=joint.areas)
    )
    yield Figure("our whole job, median of 3, s", seconds)
    yield Figure("our memory, GB", max(run.gigabytes for run in ours))
    yield Figure("CalculiX finishes (1 is yes)", int(peer.status != STOPPED), at_least=1)
    if peer.status == STOPPED:
        return
    yield Figure("CalculiX's whole job, s", peer.seconds)
    yield Figure("CalculiX's iterations", int(deck.with_suffix(".sta").read_text().split()[-4]))
    yield Figure("CalculiX's memory, GB", peer.gigabytes)
    yield Figure("times faster than CalculiX", peer.seconds / seconds, at_least=10)
    for name, printed in zip(("loaded face", "joint"), printed_displacements(deck)[-2:], strict=True):
        theirs, own = (
            np.array(list(printed.values())),
            result.displacement.values[np.array(list(printed)) - 1],
        )
        difference = float(np.abs(own - theirs).max() / np.abs(theirs).max())
        yield Figure(f"the {name}, largest difference from CalculiX, %", 100 * difference, at_most=1)
