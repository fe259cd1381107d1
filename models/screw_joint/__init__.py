"""A screwed timber joint: slip modulus and capacity by rule, by finite elements and from a test.

python -m models.screw_joint --series Schroder --angle 30 --picture joint.png
"""

from models.screw_joint.analysis import SCREW_JOINT, analyse
from models.screw_joint.parameters import Parameters
from models.screw_joint.result import Result

__all__ = ["SCREW_JOINT", "Parameters", "Result", "analyse"]
