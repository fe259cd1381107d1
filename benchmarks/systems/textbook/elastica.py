"""A slender cantilever, bent through 70 degrees by a force at its tip."""

from collections.abc import Iterator

import numpy as np
from scipy.integrate import solve_bvp

import fem
import meshes
from benchmarks.rows import Row

_LENGTH, _DEPTH, _MODULUS = 1000.0, 10.0, 11000.0
_LOAD = 5.0  # P L^2 / (E I)


def rows() -> Iterator[Row]:
    for element in ("quad4", "quad8", "hex20"):
        for axis, reference, value in zip(
            ("along", "across"), elastica(), tip_movement(element), strict=True
        ):
            yield Row(
                quantity=f"Elastica, {element}, tip movement {axis} the beam",
                source="Euler's elastica, integrated",
                reference=reference, value=float(value), tolerance=0.01,
            )  # fmt: skip


def elastica() -> tuple[float, float]:
    """angle'' = -load cos(angle), clamped at the root and with no moment at the tip."""
    solution = solve_bvp(
        lambda s, y: np.array([y[1], -_LOAD * np.cos(y[0]), np.cos(y[0]), np.sin(y[0])]),
        lambda root, tip: np.array([root[0], tip[1], root[2], root[3]]),
        np.linspace(0, 1, 50), np.ones((4, 50)), tol=1e-8, max_nodes=10_000,
    )  # fmt: skip
    return _LENGTH * float(solution.y[2, -1] - 1), _LENGTH * float(solution.y[3, -1])


def tip_movement(element: str) -> np.ndarray:
    """The grain must turn with the beam: across it, this timber is thirty times softer."""
    timber = fem.Orthotropic(E1=_MODULUS, E2=370, E3=370, nu12=0, nu13=0, nu23=0, G12=690, G13=690, G23=50)
    force = _LOAD * _MODULUS * _DEPTH**4 / 12 / _LENGTH**2
    section: fem.Solid | fem.PlaneStress
    if element.startswith("quad"):
        mesh = meshes.rectangle(_LENGTH, _DEPTH, size=10, element=element)
        section = fem.PlaneStress(
            timber, thickness=_DEPTH, integration="incompatible" if element == "quad4" else "full"
        )
    else:
        mesh = meshes.box(_LENGTH, _DEPTH, _DEPTH, size=20, element=element)
        section = fem.Solid(timber)
    stage = fem.Stage(fem.Force("right", (0, force, 0)[: mesh.dimension]), steps=4)
    result = fem.nonlinear(fem.Model(mesh, section, fem.Fixed("left")), stage, large_deflection=True)
    return result.displacement.at(*(_LENGTH, _DEPTH / 2, 0)[: mesh.dimension])[:2]
