"""From geometry to `fem.Mesh`."""

from meshes.combine import merge
from meshes.grids import box, divide, grid, rectangle
from meshes.order import quadratic

__all__ = ["box", "divide", "grid", "merge", "quadratic", "rectangle"]
