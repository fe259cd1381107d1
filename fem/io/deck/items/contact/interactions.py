"""*SURFACE INTERACTION, with its *SURFACE BEHAVIOR and *FRICTION."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fem.base import checks
from fem.base.arrays import Floats
from fem.io.deck.text.cards import Card
from fem.io.deck.text.lines import curve_points
from fem.joints.contact.softness import Softness
from fem.materials.laws import Points

_SAMPLES = 400  # of an exponential law


@dataclass(frozen=True)
class Interaction:
    """The fields are those of a `fem.Contact`. CalculiX keeps the pressure level beyond `most_pressure`."""

    friction: float = 0.0
    grip: float | None = None
    stiffness: float | Points | None = None
    is_tied: bool = False
    most_pressure: float = math.inf

    def over(self, card: Card, depths: Floats) -> "Interaction":
        """For plane cells of these `depths`. Abaqus's law acts over the thickness on the `card` instead."""
        if np.ptp(depths):
            require_thickness(card, depths)
        share = thickness_of(card) / float(depths[0])
        if isinstance(self.stiffness, Sequence):
            return replace(self, stiffness=[(overlap, share * own) for overlap, own in self.stiffness])
        return replace(self, stiffness=self.stiffness and share * self.stiffness)


def read_interaction(card: Card, is_abaqus: bool, is_by_nodes: bool) -> Interaction:
    friction, grip = 0.0, 0.0
    if rubbing := card.option("FRICTION"):
        row = rubbing.some_rows(1, 1)[0].at_most(2)
        friction, grip = row.number(0), row.number(1, 0.0) * (not is_abaqus)  # Abaqus's is a slip rate
        with row.blamed():
            checks.not_negative(friction=friction, stick_slope=grip)
    behaviour = card.option("SURFACEBEHAVIOR")
    kind = behaviour.get("PRESSURE-OVERCLOSURE", "HARD") if behaviour else "HARD"
    if behaviour is None or kind == "HARD":
        if behaviour and is_abaqus:
            behaviour.some_rows(0, 0)
        return Interaction(friction, grip or None)
    with behaviour.place.blamed():
        stiffness = _law(behaviour, kind, is_abaqus)
        if kind == "LINEAR" and is_by_nodes and not is_abaqus:
            stiffness = rounded(*behaviour.some_rows(1)[0].numbers(0, 2).tolist())
        most = Softness(stiffness).pressures[-1] if kind == "TABULAR" and not is_abaqus else math.inf
    if kind == "TIED" and not grip:
        raise behaviour.place.error("TIED needs a stick slope; give it as the second value of a *FRICTION.")
    return Interaction(friction, grip or None, stiffness, kind == "TIED", most)


def thickness_of(interaction: Card) -> float:
    """In Abaqus, that of a plane model's surfaces. It is also the area of a node that has none."""
    rows = interaction.some_rows(0, 1)
    return (rows[0].at_most(1).number(0) if rows else 0.0) or 1.0


def require_thickness(interaction: Card, depths: Floats) -> None:
    if not np.allclose(depths, thickness := thickness_of(interaction), rtol=1e-6, atol=0):
        raise interaction.place.error(
            f"The interaction's thickness is {thickness:g}, and that of its elements is "
            f"{depths[np.abs(depths - thickness).argmax()]:g}. Give theirs on this card's data line."
        )


def rounded(slope: float, tension: float) -> float | Points:
    """CalculiX's linear law for nodes and gaps (springforc_n2f.f), less the `tension` of an open one."""
    checks.positive(stiffness=slope)
    if tension <= 0:
        return slope
    reach = np.r_[0, np.geomspace(1e-2, 1e3, _SAMPLES)]
    overclosures = np.pi * tension / slope * reach
    return list(zip(overclosures, slope * overclosures * (0.5 + np.arctan(reach) / np.pi), strict=True))


def _law(card: Card, kind: str, is_abaqus: bool) -> float | Points:
    if kind == "TABULAR":
        points = curve_points(card.some_rows(2))
        while len(points) > 2 and not points[1][1]:
            del points[0]
        return points
    row = card.some_rows(1, 1)[0].at_most(3)
    if kind != "EXPONENTIAL":
        return row.number(0)
    clearance, pressure = row.number(0), row.number(1)
    checks.positive(clearance=clearance, pressure=pressure)
    if is_abaqus:  # 0 at the clearance
        reach = np.linspace(0, 16, _SAMPLES)
        return list(
            zip(clearance * (reach - 1), pressure / (math.e - 1) * reach * np.expm1(reach), strict=True)
        )
    reach = np.linspace(-2, 4, _SAMPLES)  # a hundredth at the clearance, as in surfacebehaviors.f
    return list(zip(clearance * reach, pressure * 100**reach * (reach > -2), strict=True))
