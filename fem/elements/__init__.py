"""Shape functions and quadrature, from one table."""

from fem.elements.element import Element
from fem.elements.quadrature import Rule
from fem.elements.table import ELEMENTS, element_named

__all__ = ["ELEMENTS", "Element", "Rule", "element_named"]
