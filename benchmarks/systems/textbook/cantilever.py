"""MacNeal and Harder's straight cantilever: six hex20 cells, as rectangles, parallelograms and trapezoids."""

from collections.abc import Iterator

import numpy as np

import fem
import meshes
from benchmarks.rows import Row, reference_data

_LENGTH, _DEPTH, _THICKNESS = 6.0, 0.2, 0.1
SLANTS = {
    "rectangles": [0, 0, 0, 0, 0, 0, 0],
    "parallelograms": [0, 1, 1, 1, 1, 1, 0],
    "trapezoids": [0, 1, -1, 1, -1, 1, 0],
}
_UNIT_FORCES = {"axial": (1, 0, 0), "depth": (0, 1, 0), "thickness": (0, 0, 1)}
# So coarse a mesh tests distortion, not convergence. The quoted twist is itself 6 % below Saint-Venant's.
_TOLERANCES = {"axial": 0.02, "depth": 0.05, "thickness": 0.05, "torque": 0.15}
_LOCKING = "Six skew hex20 cells are too stiff. CalculiX's C3D20 gives the same, and finer cells converge."


def rows() -> Iterator[Row]:
    data = reference_data("textbook")["cantilever"]
    for shape in SLANTS:
        for load, value in tip_movements(cantilever(shape)).items():
            yield Row(
                quantity=f"Cantilever of six {shape}, {load} load", source=data["source"],
                reference=data["tip"][load], value=value, tolerance=_TOLERANCES[load],
                known_miss=_LOCKING if shape != "rectangles" and load != "axial" else "",
            )  # fmt: skip
    for load, value in tip_movements(cantilever("trapezoids", (1 / 8, 0.05, 0.025))).items():
        reference = (
            data["saint_venant"] if load == "torque" else {"source": data["source"], "tip": data["tip"][load]}
        )
        yield Row(
            quantity=f"Cantilever of refined trapezoids, {load} load", source=reference["source"],
            reference=reference["tip"], value=value, tolerance=0.01,
        )  # fmt: skip


def cantilever(shape: str, size: tuple[float, float, float] = (1, 1, 1)) -> fem.Model:
    def slanted(x: np.ndarray, y: np.ndarray, z: np.ndarray) -> tuple[np.ndarray, ...]:
        y = y - _DEPTH / 2
        return x + y * np.interp(x, np.arange(7), SLANTS[shape]), y, z - _THICKNESS / 2

    mesh = meshes.quadratic(
        meshes.box(_LENGTH, _DEPTH, _THICKNESS, size=size, element="hex8").mapped(slanted)
    )
    return fem.Model(mesh, fem.Solid(fem.Isotropic(E=1e7, nu=0.3)), fem.Fixed("left"))


def tip_movements(model: fem.Model) -> dict[str, float]:
    polar = _DEPTH * _THICKNESS * (_DEPTH**2 + _THICKNESS**2) / 12
    forces = {name: fem.Force("right", unit) for name, unit in _UNIT_FORCES.items()}
    torque = fem.Traction("right", lambda x, y, z: (0, -z / polar, y / polar))
    results = fem.static_cases(model, {**forces, "torque": torque})
    movements = {
        name: float(results[name].displacement.at(_LENGTH, 0, 0)[axis]) for axis, name in enumerate(forces)
    }
    twist = results["torque"].displacement["z"].at(_LENGTH, _DEPTH / 2, 0) * 2 / _DEPTH
    return {**movements, "torque": float(twist)}
