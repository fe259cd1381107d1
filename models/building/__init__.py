"""Any CLT building, from a description of its walls, floors and joints."""

from models.building.mesher import BuildingModel, build
from models.building.structure import Floor, Joint, Opening, Panel, Rectangle, Storey, Structure, Wall

__all__ = [
    "BuildingModel",
    "Floor",
    "Joint",
    "Opening",
    "Panel",
    "Rectangle",
    "Storey",
    "Structure",
    "Wall",
    "build",
]
