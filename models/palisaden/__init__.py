"""Palisaden, an 8-storey CLT building under wind, after Mørch (2014).

python -m models.palisaden --screw-angle 30
"""

from models.palisaden.analysis import PALISADEN, analyse
from models.palisaden.parameters import Parameters
from models.palisaden.result import Result

__all__ = ["PALISADEN", "Parameters", "Result", "analyse"]
