"""The crane runway against its thesis, and against an independent recomputation where the thesis slips."""

from collections.abc import Iterator

from benchmarks.rows import Row
from benchmarks.systems.crane_runway import beam, joints, solid


def rows() -> Iterator[Row]:
    for part in (beam, joints, solid):
        yield from part.rows()
