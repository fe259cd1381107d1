"""Any CLT building under wind, from a description of its walls, floors and joints.

python -m models.building --example > building.toml
python -m models.building building.toml --report building.html
"""

from models.building.analysis import analyse, analyse_building
from models.building.command import BUILDING
from models.building.description.actions import Limits, Pressures, Wind
from models.building.description.building import Building, example, read
from models.building.description.joints import Connections, Joint, Screw
from models.building.description.panels import Panel
from models.building.description.plan import Area, Floor, Opening, Storeys, Wall
from models.building.parameters import Parameters
from models.building.report import write_report
from models.building.result import Result

__all__ = [
    "BUILDING",
    "Area",
    "Building",
    "Connections",
    "Floor",
    "Joint",
    "Limits",
    "Opening",
    "Panel",
    "Parameters",
    "Pressures",
    "Result",
    "Screw",
    "Storeys",
    "Wall",
    "Wind",
    "analyse",
    "analyse_building",
    "example",
    "read",
    "write_report",
]
