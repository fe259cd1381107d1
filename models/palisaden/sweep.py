"""Many screw angles at once. They change only two joint moduli, so a reduced basis spans them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

import fem
from fem.analyses.reduced_basis import ReducedBasis
from fem.arrays import Floats
from models.palisaden.analysis import loaded_building
from models.palisaden.parameters import Parameters
from models.palisaden.result import Result, WindResponse
from models.palisaden.structure import CORNERS
from models.palisaden.wind import AXES
from models.units import KN

TOLERANCE = 8e-3  # in the energy norm. Sway comes out over ten times closer.
_LEAST_CASES = 12  # fewer are about as quick in full
_NOTE = "From a reduced basis: expect sway within 0.1 % of --full, and joint slip and force within 1 %."


@dataclass(frozen=True, eq=False)
class _SweptResult(Result):
    responses: dict[str, WindResponse]

    @cached_property
    def wind(self) -> dict[str, WindResponse]:
        return self.responses


def batches(cases: Sequence[Parameters]) -> list[list[int]]:
    """The cases that differ in their screw angles alone."""
    alike: dict[Parameters, list[int]] = {}
    for number, case in enumerate(cases):
        if case.slip_moduli is not None:
            alike.setdefault(replace(case, screw_angle=0.0, alpha=None, beta=None), []).append(number)
    return [batch for batch in alike.values() if len(batch) >= _LEAST_CASES]


def analyse_together(cases: Sequence[Parameters]) -> Iterator[dict[str, Any]]:
    """The JSON result of each case of one batch."""
    building, loads = loaded_building(cases[0])

    def model_at(along: float, across: float) -> fem.Model:
        items = (
            replace(item, stiffness=along, stiffness_across=across)
            if isinstance(item, fem.ShearLayer)
            else item
            for item in building.model.items
        )
        return fem.Model(building.model.mesh, *items)

    basis = ReducedBasis(model_at, np.array([case.slip_moduli for case in cases]), loads, tolerance=TOLERANCE)
    first = Result(cases[0], building, loads, basis.results(0))
    responses = {wind: list(_responses(basis, first, wind)) for wind in loads}
    for number, case in enumerate(cases):
        own = {wind: each[number] for wind, each in responses.items()}
        data = _SweptResult(case, building, loads, first.solutions, own).to_json()
        data["solver"] |= {"full_solves": len(basis.solved), "energy_error": basis.errors[number]}
        data["notes"].append(_NOTE)
        yield data


def _responses(basis: ReducedBasis, first: Result, wind: str) -> Iterator[WindResponse]:
    building, axis = first.building, AXES[wind]
    levels, (x, y) = np.array(building.structure.levels), np.transpose(CORNERS)
    heights = np.concatenate([first.solutions[wind].joint(name).positions[:, 2] for name in building.joints])
    storeys = np.searchsorted(levels, heights) - 1
    layers = {layer.timber.region: layer for layer in building.model.shear_layers}
    (screws_per_length,) = {layer.screws / layer.spacing for layer in layers.values()}

    def largest_by_storey(vectors: Floats) -> list[float]:
        sizes = np.linalg.norm(vectors, axis=1)
        return [float(sizes[storeys == storey].max()) for storey in range(len(levels) - 1)]

    sways = basis.readings(wind, lambda result: result.displacement.at(x, y, levels[:, None])[..., axis])
    slips = basis.readings(wind, lambda result: np.vstack([result.joint(n).slip for n in building.joints]))
    for moduli, sway, slip, reaction in zip(basis.moduli, sways, slips, basis.reactions(wind), strict=True):
        yield replace(
            first.wind[wind],
            corners_mm=sway[-1].tolist(),
            storey_drift_mm=np.abs(np.diff(sway, axis=0)).max(axis=1).tolist(),
            joint_slip_mm=largest_by_storey(slip),
            joint_force_kN_per_m=largest_by_storey(slip * moduli * screws_per_length),
            base_shear_kN=float(-reaction[axis] / KN),
        )
