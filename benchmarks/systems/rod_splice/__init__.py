"""The threaded-rod splice against Kristiansen & Svendsen (2018): their formulas, Abaqus models and test."""

from collections.abc import Iterator

from benchmarks.rows import Row
from benchmarks.systems.rod_splice import errata, formulas, misprints, parts, splices


def rows() -> Iterator[Row]:
    for group in (formulas, errata, misprints, parts, splices):
        yield from group.rows()
