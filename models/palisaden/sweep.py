"""Many screw angles at once. They change only two joint moduli, so a reduced basis spans them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

import fem
from fem.analyses.reduced_basis import ReducedBasis
from models.palisaden.analysis import loaded_building
from models.palisaden.parameters import Parameters
from models.palisaden.response import Gauges, WindResponse
from models.palisaden.result import Result

TOLERANCE = 8e-3  # in the energy norm. Sway comes out over ten times closer.
_LEAST_CASES = 12  # fewer are about as quick in full
_NOTE = "From a reduced basis: expect sway within 0.1 % of --full, and joint slip and force within 1 %."


@dataclass(frozen=True, eq=False)
class _SweptResult(Result):
    """Its `solutions` are the first case's, and serve only for the solver's report."""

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
    gauges = Gauges(first.building, wind, first.solutions[wind])
    (screws_per_length,) = {layer.screws / layer.spacing for layer in first.building.model.shear_layers}
    sways, slips = basis.readings(wind, gauges.sway), basis.readings(wind, gauges.slip)
    for moduli, sway, slip, reaction in zip(basis.moduli, sways, slips, basis.reactions(wind), strict=True):
        forces = slip * moduli * screws_per_length
        yield gauges.response_from(sway=sway, slip=slip, force_per_length=forces, reaction=reaction)
