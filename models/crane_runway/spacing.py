"""Whether a layout fits the timber at all, and whether it keeps the least distances of Eurocode 5."""

from math import inf
from typing import TYPE_CHECKING

import numpy as np

from models.crane_runway.layout import Bolt, Layout, Screw
from models.timber.design_check import Check

if TYPE_CHECKING:
    from models.crane_runway.parameters import Parameters

# In diameters of a screw, of a bolt and of its washer.
_LEAST_DISTANCES = {
    "spacing along the beam": (7, 4, 1.0),
    "vertical spacing": (7, 5, 1.0),
    "distance to the top": (4, 4, 0.5),
    "distance to the underside": (4, 3, 0.5),
    "distance to the column edge": (4, 3, 0.5),
}
_LEAST_THREAD = 6  # diameters


def why_unbuildable(parameters: "Parameters", layout: Layout) -> str | None:
    """None if the joint can be built."""
    fastener, height = layout.fastener, parameters.height
    reach = radius = fastener.diameter_mm / 2
    if isinstance(fastener, Screw):
        if reason := _why_screw_is_unusable(parameters, fastener):
            return reason
        reach = max(radius, fastener.threads(parameters.width)[0] * fastener.sin / 2)
    levels = layout.levels(height)
    for level in levels:
        if not reach <= level <= height - reach:
            return f"the fastener {level:g} mm above the underside leaves the beam of depth {height:g} mm"
    for line in layout.lines(height):
        if abs(line) + radius > parameters.column_width / 2:
            return f"the line at {line:g} mm misses the column of width {parameters.column_width:g} mm"
    for line, own in layout.lines(height).items():
        if _least_gap(own) < fastener.diameter_mm:
            return f"two fasteners of the line at {line:g} mm run into each other"
    if max(levels) - min(levels) < fastener.diameter_mm:
        return "a single row cannot carry the moment of the eccentric load"
    return None


def spacing_checks(parameters: "Parameters", layout: Layout) -> list[Check]:
    """The beam's and the column's rules both apply. The demand is the least distance allowed."""
    fastener, height = layout.fastener, parameters.height
    lines, levels = layout.lines(height), layout.levels(height)
    vertical = min(map(_least_gap, lines.values()))
    if isinstance(fastener, Screw):
        vertical *= fastener.cos  # square to the screws
    distances = {
        "spacing along the beam": _least_gap(list(lines)),
        "vertical spacing": vertical,
        "distance to the top": height - max(levels),
        "distance to the underside": min(levels),
        "distance to the column edge": parameters.column_width / 2 - max(map(abs, lines)),
    }
    checks = [
        Check(name, _least_distance(name, fastener), given, "mm")
        for name, given in distances.items()
        if given < inf  # a lone line or row has no spacing
    ]
    if isinstance(fastener, Screw):
        _, in_column = fastener.threads(parameters.width)
        checks.append(Check("thread in the column", _LEAST_THREAD * fastener.diameter_mm, in_column, "mm"))
    return checks


def _least_distance(name: str, fastener: Bolt | Screw) -> float:
    for_screw, for_bolt, for_washer = _LEAST_DISTANCES[name]
    if isinstance(fastener, Screw):
        return for_screw * fastener.diameter_mm
    return max(for_bolt * fastener.diameter_mm, for_washer * fastener.washer_diameter_mm)


def _why_screw_is_unusable(parameters: "Parameters", screw: Screw) -> str | None:
    in_beam, in_column = screw.threads(parameters.width)
    if in_beam < screw.diameter_mm:
        return f"a countersink of {screw.countersink_mm:g} mm leaves no thread in the beam"
    if in_column < screw.diameter_mm:
        return f"a screw of {screw.length_mm:g} mm gets no grip in the column after {in_beam:.0f} mm of beam"
    if in_column * screw.cos > parameters.column_depth:
        return f"the screws come out of the back of the column of depth {parameters.column_depth:g} mm"
    return None


def _least_gap(rising: list[float]) -> float:
    return float(np.diff(rising).min(initial=inf))
