"""A glulam cantilever in two meshes that have no two cells alike."""

import numpy as np

import fem
import meshes
from meshes.gmsh_session import current_mesh, gmsh_session
from models.timber import GL30C

LENGTH, WIDTH, DEPTH = 3600.0, 200.0, 600.0
LOADS = (fem.Pressure("top", 0.05), fem.Force("end", (0, 1e3, 0)))

_DISTORTION = 0.2  # of the cell size, at most
_HOLE_RADIUS = 120.0


def distorted_hex20(size: float) -> fem.Model:
    """Every corner is moved at random, within the beam's outline."""
    grid = meshes.box(LENGTH, WIDTH, DEPTH, size=size, element="hex8")
    inner = (grid.points > 0) & (grid.points < grid.points.max(axis=0))
    shifts = _DISTORTION * size * np.random.default_rng(0).uniform(-1, 1, grid.points.shape) * inner
    return _cantilever(meshes.quadratic(grid.mapped(lambda *_: (grid.points + shifts).T)))


def holed_tet10(size: float) -> fem.Model:
    """From gmsh, with a round hole through the web."""
    with gmsh_session() as gmsh:
        shapes = gmsh.model.occ
        beam = shapes.addBox(0, 0, 0, LENGTH, WIDTH, DEPTH)
        hole = shapes.addCylinder(LENGTH / 4, 0, DEPTH / 2, 0, WIDTH, 0, _HOLE_RADIUS)
        shapes.cut([(3, beam)], [(3, hole)])
        shapes.synchronize()
        for option, value in {"MeshSizeMax": size, "MeshSizeFromPoints": 0, "ElementOrder": 2}.items():
            gmsh.option.setNumber(f"Mesh.{option}", value)
        gmsh.model.mesh.generate(3)
        return _cantilever(current_mesh(gmsh))


def _cantilever(mesh: fem.Mesh) -> fem.Model:
    for name, where in {"clamp": {"x": 0.0}, "end": {"x": LENGTH}, "top": {"z": DEPTH}}.items():
        mesh = mesh.with_faces(name, fem.within(**where))
    mesh = mesh.with_nodes("tip", fem.within(x=LENGTH, z=DEPTH))
    return fem.Model(mesh, fem.Solid(GL30C.elastic, axes=fem.Axes((1, 0, 0), (0, 0, 1))), fem.Fixed("clamp"))
