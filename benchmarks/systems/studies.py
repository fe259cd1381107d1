"""Sobol's indices against a closed form, and Palisaden's angle map against full solves."""

from collections.abc import Iterator
from math import pi, sin

from benchmarks.rows import Row
from fem.progress import log
from models.study import Results, Study, grid

ANGLES = range(0, 46, 5)
_A, _B = 7.0, 0.1
_OFF_BASIS = ((10, 5), (5, 35), (40, 10))


def rows() -> Iterator[Row]:
    log.info("Sobol indices of the Ishigami function")
    yield from ishigami_rows()
    yield from angle_map_rows(Study("palisaden").sweep(grid(alpha=ANGLES, beta=ANGLES)))


def ishigami(x1: float, x2: float, x3: float) -> float:
    return sin(x1) + _A * sin(x2) ** 2 + _B * x3**4 * sin(x1)


def ishigami_rows() -> Iterator[Row]:
    # The variances of the function's terms in x1, in x2, and in x1 and x3 together.
    first, second, joint = (1 + _B * pi**4 / 5) ** 2 / 2, _A**2 / 8, 8 * _B**2 * pi**8 / 225
    variances = {"first_order": (first, second, 0), "total": (first + joint, second, joint)}
    bounds = dict.fromkeys(("x1", "x2", "x3"), (-pi, pi))
    effects = Study(ishigami, workers=1).sobol(bounds, "value", samples=2048).effects["value"]
    for index, exact in variances.items():
        for name, variance in zip(bounds, exact, strict=True):
            yield Row(
                quantity=f"Ishigami function, {index.replace('_', '-')} Sobol index of {name}",
                source="closed form", reference=variance / (first + second + joint),
                value=effects[name][index], absolute=0.01,
            )  # fmt: skip


def angle_map_rows(angle_map: Results) -> Iterator[Row]:
    full = Study("palisaden", fast=False).sweep(
        [{"alpha": alpha, "beta": beta} for alpha, beta in _OFF_BASIS]
    )
    for case in full.cases:
        swept = next(each for each in angle_map.cases if each.parameters == case.parameters)
        for wind in ("long", "gable"):
            for quantity in ("corners_mm", "storey_drift_mm", "joint_slip_mm"):
                key = f"wind.{wind}.{quantity}.max"
                yield Row(
                    quantity=f"angle map at {case.parameters['alpha']}/{case.parameters['beta']}, {key}",
                    source="our own full solve", reference=case.output(key), value=swept.output(key),
                    tolerance=1e-3,
                )  # fmt: skip
