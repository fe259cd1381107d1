"""What supports, beds, ties and contacts exert on faces, as tractions in place of nodal forces.

A cut needs to know how much of such a force lies on either side of it.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np
from scipy import sparse

from fem.arrays import Floats, Ints
from fem.elements import Rule
from fem.elements.patch import Patch
from fem.joints.springs import Spring
from fem.joints.ties import Tie
from fem.loads import Spread
from fem.model import Model
from fem.operators import scattered
from fem.regions import Region
from fem.solvers.direct import solve_small
from fem.supports import Support


def bearing_spreads(
    model: Model, supports: Iterable[Support], passed_on: Callable[[Ints], Floats]
) -> Iterator[Spread]:
    """For each axis, the traction whose consistent nodal forces are those that `passed_on` gives."""
    mesh = model.mesh
    joined = [name for item in model.items for name in _joined_regions(item)]
    joined += [name for c in model.contacts for name in (c.surface, c.against) if isinstance(name, str)]
    for axis in range(mesh.dimension):
        held = [support.region for support in supports if axis in support.components(mesh.dimension)]
        faces = [mesh.region(name).members for name in joined + held if mesh.region(name).kind == "faces"]
        if not faces:
            continue
        bearing = mesh.with_regions({"": Region("faces", np.vstack(faces))})
        patches, nodes = bearing.patches(""), bearing.nodes("")
        areas = sparse.csr_array((mesh.node_count,) * 2)
        for patch in patches:
            areas = areas + scattered(patch.nodes, patch.nodes, model.shape_products(patch), areas.shape)
        tractions = np.zeros(mesh.points.shape)
        tractions[nodes, axis] = solve_small(areas[nodes][:, nodes], passed_on(nodes)[:, axis])
        yield from (Spread(patch, partial(_at_points, model, tractions)) for patch in patches)


def _joined_regions(item: object) -> list[str]:
    if isinstance(item, Tie):
        return [item.surface, item.to]
    return [item.region] if isinstance(item, Spring) else []


def _at_points(model: Model, tractions: Floats, patch: Patch, rule: Rule) -> Floats:
    return patch.positions(tractions, rule.points) * model.extents(patch, rule)[..., None]
