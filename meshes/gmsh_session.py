"""Running gmsh, and turning what it has meshed into a `fem.Mesh`.

with gmsh_session() as gmsh:
    gmsh.model.occ.addBox(0, 0, 0, 400, 100, 200)
    gmsh.model.occ.synchronize()
    gmsh.model.mesh.generate(3)
    mesh = current_mesh(gmsh)
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from fem import InputError, Mesh, MissingToolError, Region
from fem.base import threads
from fem.base.arrays import Ints
from fem.base.labels import label_rows
from fem.mesh import ELEMENTS, Element
from meshes.matching import faces_with_corners, upright

_PACKAGES = "libglu1-mesa libgl1 libgomp1 libxrender1 libxcursor1 libxft2 libxinerama1"
_OPTIONS = {
    "General.Terminal": 0,
    "General.NumThreads": 1,  # with more, the mesh differs from run to run
    "Mesh.SecondOrderIncomplete": 1,  # quad8 and hex20, not quad9 and hex27
}
_IN_USE = threading.RLock()  # gmsh has one state for the whole process


@contextmanager
def gmsh_session() -> Iterator[Any]:
    """The gmsh module, silent, with an empty model and none of the user's settings. Threads take turns."""
    try:
        import gmsh
    except (ImportError, OSError) as error:
        raise MissingToolError(
            f"The mesher gmsh cannot load ({error}). It needs the Python package gmsh and some system "
            f"libraries. On Debian or Ubuntu: apt-get install {_PACKAGES}"
        ) from None
    with _IN_USE, threads.meanwhile(_load_for_analyses):
        if gmsh.isInitialized():
            raise InputError("gmsh is in use, and its model would be lost. Call gmsh.finalize() first.")
        # An interruptible gmsh sets a signal handler, which only the main thread may do.
        gmsh.initialize(readConfigFiles=False, interruptible=False)
        try:
            for option, value in _OPTIONS.items():
                gmsh.option.setNumber(option, value)
            yield gmsh
        except Exception as error:
            if type(error) is not Exception:  # gmsh raises no other kind
                raise
            raise InputError(f"gmsh failed: {error}. Check the geometry, or try another mesh size.") from None
        finally:
            gmsh.finalize()


def _load_for_analyses() -> None:
    """gmsh leaves a core idle, and numba's first kernel and these searches take half a second to load."""
    import scipy.spatial  # noqa: F401

    label_rows(np.zeros((1, 1), dtype=np.int64))


def current_mesh(gmsh: Any) -> Mesh:
    """The cells of the highest dimension, with each physical group as a region of cells, faces or nodes.

    A plane mesh lies in z = 0. Where a group of faces lies between cells, each face counts once.
    """
    dimension = next((each for each in (3, 2) if len(gmsh.model.mesh.getElementTypes(each))), None)
    if dimension is None:
        raise InputError("gmsh has made no cells. Call gmsh.model.mesh.generate on a surface or a volume.")
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    points = np.zeros((int(tags.max()) + 1, 3))
    points[tags] = coordinates.reshape(-1, 3)
    if dimension == 2 and np.abs(points[:, 2]).max() > 1e-9 * np.abs(points).max():
        raise InputError("gmsh's surfaces do not lie in z = 0. Move them there, or mesh a volume.")
    points = points[:, :dimension]

    cells, entities = {}, []
    for kind in gmsh.model.mesh.getElementTypes(dimension):
        element, order = _element(gmsh, kind)
        rows = []
        for _, entity in gmsh.model.getEntities(dimension):
            nodes = gmsh.model.mesh.getElementsByType(kind, entity)[1].astype(np.int64)
            if len(nodes):
                rows.append(upright(element, nodes.reshape(-1, len(order))[:, order], points))
                entities.append(np.full(len(rows[-1]), entity))
        cells[element.name] = np.vstack(rows)
    by_tag = Mesh(points, cells)
    return _compact(by_tag, _regions(gmsh, by_tag, np.concatenate(entities)))


def _element(gmsh: Any, kind: int) -> tuple[Element, Ints]:
    """Our element, and gmsh's local number for each of its nodes. Both use the same reference cells."""
    name, dimension, _, count, reference, corners = gmsh.model.mesh.getElementProperties(kind)
    for element in ELEMENTS.values():
        if (element.dimension, element.node_count, element.corner_count) == (dimension, count, corners):
            distances = np.linalg.norm(element.nodes[:, None] - reference.reshape(count, dimension), axis=2)
            return element, distances.argmin(axis=1)
    raise InputError(f"gmsh has made cells of the type {name}; mesh with {', '.join(ELEMENTS)} only.")


def _regions(gmsh: Any, mesh: Mesh, entity_of_cell: Ints) -> dict[str, Region]:
    regions = {}
    for dimension, group in gmsh.model.getPhysicalGroups():
        name = gmsh.model.getPhysicalName(dimension, group) or f"group {dimension}.{group}"
        if name in regions:
            raise InputError(f"Two of gmsh's physical groups are named {name!r}; rename one.")
        entities = gmsh.model.getEntitiesForPhysicalGroup(dimension, group)
        if dimension == mesh.dimension:
            regions[name] = Region("cells", np.flatnonzero(np.isin(entity_of_cell, entities)))
        elif dimension < mesh.dimension - 1:
            regions[name] = Region("nodes", gmsh.model.mesh.getNodesForPhysicalGroup(dimension, group)[0])
        elif faces := faces_with_corners(mesh, _corner_rows(gmsh, dimension, entities)):
            regions[name] = faces
        else:
            raise InputError(f"The physical group {name!r} is not on the cells' faces; embed or fragment it.")
    return regions


def _corner_rows(gmsh: Any, dimension: int, entities: Ints) -> list[Ints]:
    rows = []
    for entity in entities:
        kinds, _, nodes = gmsh.model.mesh.getElements(dimension, entity)
        for kind, own in zip(kinds, nodes, strict=True):
            *_, count, _, corners = gmsh.model.mesh.getElementProperties(kind)
            rows.append(own.astype(np.int64).reshape(-1, count)[:, :corners])
    return rows


def _compact(mesh: Mesh, regions: dict[str, Region]) -> Mesh:
    """Without the nodes that no cell or region has, such as the centres of arcs."""
    kept = mesh.used.copy()
    loose = {name: region.members for name, region in regions.items() if region.kind == "nodes"}
    for nodes in loose.values():
        kept[nodes] = True
    numbers = np.cumsum(kept) - 1
    return Mesh(
        mesh.points[kept],
        {block.element.name: numbers[block.nodes] for block in mesh.blocks},
        regions | {name: Region("nodes", numbers[nodes]) for name, nodes in loose.items()},
    )
