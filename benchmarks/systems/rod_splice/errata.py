"""Where the source is wrong: its value, ours, and the reason."""

from collections.abc import Iterator
from math import pi

import numpy as np

from benchmarks.rows import Row
from benchmarks.systems.rod_splice.references import LABELS, PUBLISHED, by_formulas, published_row
from models.rod_splice import Parameters
from models.rod_splice.cases import CASES
from models.timber.splices import Splice
from models.units import KN, KN_M

_WITH_AXIAL_FORCE = {
    "stiffness_kNm_per_rad": "The source takes the stiffness about the shifted neutral axis, so it includes "
    "the moment of N. Ours is M over the rotation.",
    "neutral_axis_mm": "The source reads the neutral axis off a graph; in case E its moment balance also has "
    "the wrong sign on three rows. Ours solves both balances, with the signs of eq. 3.48 to 3.55 corrected.",
    "capacity_kNm": "The source's capacity with N is not a state of equilibrium, and in C and E it takes the "
    "wrong width. Ours is the moment at first failure under a fixed N. In E the source is unsafe.",
}
_SHEAR = "The source's shear deflection has the factor 0.833, where a rectangle has 1.2."
_ANGLE = "The source takes the rods of C and E along the grain, though they lean 5 degrees."


def rows() -> Iterator[Row]:
    for case in CASES:
        result = by_formulas(case)
        data = result.to_json()
        ours, theirs = data["with_axial_force"]["formulas"], data["with_axial_force"]["published"]["formulas"]
        for key, reason in _WITH_AXIAL_FORCE.items():
            yield published_row(f"{case} with N, {LABELS[key]}", theirs[key], ours[key], erratum=reason)
        yield published_row(
            f"{case} with N, the source's way about its own axis, kNm/rad",
            theirs["stiffness_kNm_per_rad"],
            _about_axis(result.splice, theirs["neutral_axis_mm"]) / KN_M,
        )
        if reference := PUBLISHED["cases"][case].get("eta_k"):
            value = data["bending"]["formulas"]["stiffness_efficiency"]
            yield published_row(
                f"{case}, stiffness efficiency", reference, value, absolute=0.005, erratum=_SHEAR
            )
        if result.parameters.layout.sideways:
            leaning = by_formulas(case, rod_angle=CASES["A"].rod_angle).splice.first_failure().moment / KN_M
            reference = data["bending"]["published"]["formulas"]["capacity_kNm"]
            yield published_row(
                f"{case} with leaning rods, capacity, kNm", reference, leaning, erratum=_ANGLE
            )
    yield from _misprints()


def _about_axis(splice: Splice, axis: float) -> float:
    """The stiffness of pure bending, misapplied as the source does it. It shows that the cause is found."""
    arms = np.array([row.position for row in splice.rows]) - axis
    return float(
        splice.stiffnesses @ arms**2 + splice.E * splice.width / splice.compressed_length * axis**3 / 6
    )


def _misprints() -> Iterator[Row]:
    printed, tested = PUBLISHED["misprints"], Parameters()
    test, forks = printed["fork_test"], CASES["B"]
    arm = forks.height - 2 * forks.edge_distance
    yield published_row(
        "B, stiffness of the forks, kN/mm", printed["fork_stiffness"],
        test["moment"] * test["half_depth"] / (test["slip"] * arm**2),
        erratum="The source puts a lever arm of 455 mm into eq. 3.30 to 3.33, and its eq. 3.29 gives 485 mm.",
    )  # fmt: skip
    inertia = tested.layout.bearing_depth * tested.layout.breadth**3 / 12
    yield published_row(
        "A, Euler load that sets N, kN", printed["euler_load"],
        pi**2 * tested.modulus * inertia / tested.span**2 / KN,
        erratum="A misprint in section 5.2.1; table 5.4 has 672.4.",
    )  # fmt: skip
    arch = by_formulas("E").splice
    axis = arch.first_failure().neutral_axis or 0.0
    yield published_row(
        "E, moment with all rows at capacity, kNm", printed["arch_moment"],
        sum(row.capacity * abs(row.position - axis) for row in arch.rows) / KN_M,
        erratum="A misprint in table 5.10; the source's appendix works with 1608.4.",
    )  # fmt: skip
    yield published_row(
        "modulus of Abaqus's 22 mm rod, MPa", printed["scaled_modulus"],
        tested.steel_modulus * (tested.core_diameter / 22) ** 2, tolerance=1e-4,
        erratum="The source cuts the ratio of the areas short. Our rods have the core's section, unscaled.",
    )  # fmt: skip
