"""Named parts of a mesh, and the tests of position that pick them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from fem import checks
from fem.arrays import Bools, Floats, Ints
from fem.errors import InputError

# Called with arrays x, y (and z); true for the points that it picks.
Where: TypeAlias = Callable[..., Bools]
Span: TypeAlias = float | tuple[float, float] | None


@dataclass(frozen=True, eq=False)
class Region:
    """A set of nodes, of cells, or of faces as (cell, local face) pairs. In a plane, faces are edges."""

    kind: Literal["nodes", "cells", "faces"]
    members: Ints

    def __post_init__(self) -> None:
        checks.one_of("kind of region", self.kind, ("nodes", "cells", "faces"))
        members = np.asarray(self.members, dtype=np.int64)
        unique = np.unique(members.reshape(-1, 2), axis=0) if self.kind == "faces" else np.unique(members)
        object.__setattr__(self, "members", unique)


def within(*, x: Span = None, y: Span = None, z: Span = None) -> Where:
    """Picks points at a coordinate, or between two, to round-off: `within(x=0, z=(0, 100))`."""

    def where(*coordinates: Floats) -> Bools:
        if z is not None and len(coordinates) == 2:
            raise InputError("A plane mesh has no z; pick by x and y.")
        tolerance = 1e-9 * max(np.abs(values).max() for values in coordinates)
        picked = np.ones(coordinates[0].shape, dtype=bool)
        for values, span in zip(coordinates, (x, y, z), strict=False):
            if span is not None:
                picked &= (values >= np.min(span) - tolerance) & (values <= np.max(span) + tolerance)
        return picked

    return where
