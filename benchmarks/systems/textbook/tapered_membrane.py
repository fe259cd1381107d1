"""NAFEMS FV32: the natural frequencies of a tapered membrane. In m, kg and seconds."""

from collections.abc import Iterator

import fem
import meshes
from benchmarks.rows import Row, reference_data


def rows() -> Iterator[Row]:
    data = reference_data("textbook")["fv32"]
    mesh = meshes.rectangle(10, 2, size=(0.3125, 0.125)).mapped(lambda x, y: (x, (y - 1) * (2.5 - 0.2 * x)))
    steel = fem.PlaneStress(fem.Isotropic(E=200e9, nu=0.3, density=8000), thickness=0.05)
    frequencies = fem.modal(fem.Model(mesh, steel, fem.Fixed("left")), 6).frequencies
    for mode, (reference, value) in enumerate(zip(data["frequencies_Hz"], frequencies, strict=True), 1):
        yield Row(
            quantity=f"NAFEMS FV32, mode {mode}, Hz", source=data["source"],
            reference=reference, value=float(value), tolerance=0.005,
        )  # fmt: skip
