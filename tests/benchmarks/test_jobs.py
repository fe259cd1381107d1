"""The models that the speed comparisons solve, on coarse meshes."""

import pytest

import fem
from benchmarks.jobs import blocks, seeded_solids


@pytest.mark.parametrize("case", blocks.CASES)
def test_every_block_carries_its_load(case):
    result = blocks.solve(case, 157)
    carried = result.spring("bottom").total if case == "bed" else result.reaction()
    assert carried[2] == pytest.approx(-result.applied_force[2], rel=1e-4)
    assert carried[2] > 0


@pytest.mark.parametrize("seed", range(8))
def test_seeded_solids_balance(seed):
    job = seeded_solids.job(seed, 1500)
    result = fem.nonlinear(job.model, *job.stages, large_deflection=job.large_deflection)
    assert -job.support(result) == pytest.approx(job.load, abs=1e-4 * abs(job.load[2]))
