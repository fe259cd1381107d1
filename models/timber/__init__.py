"""Closed-form timber engineering. No finite elements."""

from models.timber.clt import Layup
from models.timber.grades import C14, C24, C30, GL30C, GRADES, Grade, grade_named

__all__ = ["C14", "C24", "C30", "GL30C", "GRADES", "Grade", "Layup", "grade_named"]
