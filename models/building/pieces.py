"""A structure as boxes of material."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from models.building.structure import Floor, Joint, Panel, Structure, Wall

Span: TypeAlias = tuple[float, float]
Box: TypeAlias = tuple[Span, Span, Span]
Direction: TypeAlias = tuple[int, int, int]

_UNIT: dict[str, Direction] = {"x": (1, 0, 0), "y": (0, 1, 0), "z": (0, 0, 1)}


@dataclass(frozen=True)
class Fabric:
    """All that sets a piece's section. Pieces of one fabric share it."""

    role: str
    panel: Panel
    major: Direction
    minor: Direction
    joint: Joint | None = None


@dataclass(frozen=True)
class Piece:
    fabric: Fabric
    boxes: tuple[Box, ...]
    voids: tuple[Box, ...]


def pieces(structure: Structure) -> Iterator[Piece]:
    """Where pieces overlap, the later one counts."""
    if structure.foundation is not None:
        yield _slab("foundation", structure.foundation, top=0.0)
    for storey, base, top in zip(structure.storeys, structure.levels, structure.levels[1:], strict=False):
        for wall in sorted(storey.walls, key=lambda wall: wall.along == "x"):
            yield from _wall(wall, base, top - storey.floor.panel.thickness)
        yield _slab("floor", storey.floor, top)


def _slab(role: str, floor: Floor, top: float) -> Piece:
    z = (top - floor.panel.thickness, top)
    fabric = Fabric(role, floor.panel, _UNIT[floor.major], _UNIT["x" if floor.major == "y" else "y"])
    return Piece(fabric, tuple((a.x, a.y, z) for a in floor.areas), tuple((h.x, h.y, z) for h in floor.holes))


def _wall(wall: Wall, base: float, top: float) -> Iterator[Piece]:
    across = (wall.at - wall.panel.thickness / 2, wall.at + wall.panel.thickness / 2)

    def box(along: Span, z: Span) -> Box:
        return (along, across, z) if wall.along == "x" else (across, along, z)

    voids = tuple(
        box((o.start, o.start + o.width), (base + o.sill, min(top, base + o.sill + o.height)))
        for o in wall.openings
    )
    strips: list[tuple[Joint | None, Span]] = [(None, (base, top))]
    if wall.bottom_joint is not None:
        strips.append((wall.bottom_joint, (base, base + wall.bottom_joint.layer)))
    if wall.top_joint is not None:
        strips.append((wall.top_joint, (top - wall.top_joint.layer, top)))
    for joint, z in strips:
        slipping = joint if joint is not None and joint.slip_moduli is not None else None
        fabric = Fabric("joint" if slipping else "wall", wall.panel, _UNIT["z"], _UNIT[wall.along], slipping)
        yield Piece(fabric, (box(wall.extent, z),), voids)
