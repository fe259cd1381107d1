"""Whether a layout fits the timber at all, and whether it keeps the least distances of Eurocode 5."""

from math import inf
from typing import TYPE_CHECKING

import numpy as np

from models.crane_runway.layout import Bolt, Layout, Screw
from models.timber.design_check import Check

if TYPE_CHECKING:
    from models.crane_runway.parameters import Parameters


def misfit(parameters: "Parameters", layout: Layout) -> str | None:
    """Why this joint cannot be built, if it cannot."""
    fastener, height = layout.fastener, parameters.height
    reach = radius = fastener.diameter_mm / 2
    if isinstance(fastener, Screw):
        if reason := _screw_misfit(parameters, fastener):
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
    lines, levels, diameter = layout.lines(height), layout.levels(height), fastener.diameter_mm
    vertical = min(map(_least_gap, lines.values()))
    if isinstance(fastener, Bolt):
        washer = fastener.washer_diameter_mm
        least = np.maximum(diameter * np.array([4, 5, 4, 3, 3]), washer * np.array([1, 1, 0.5, 0.5, 0.5]))
        more = []
    else:
        least = diameter * np.array([7, 7, 4, 4, 4])
        vertical *= fastener.cos  # square to the screws
        more = [Check("thread in the column", 6 * diameter, fastener.threads(parameters.width)[1], "mm")]
    distances = {
        "spacing along the beam": _least_gap(list(lines)),
        "vertical spacing": vertical,
        "distance to the top": height - max(levels),
        "distance to the underside": min(levels),
        "distance to the column edge": parameters.column_width / 2 - max(map(abs, lines)),
    }
    pairs = zip(distances.items(), least.tolist(), strict=True)
    return [*(Check(name, wanted, given, "mm") for (name, given), wanted in pairs if given < inf), *more]


def _screw_misfit(parameters: "Parameters", screw: Screw) -> str | None:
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
