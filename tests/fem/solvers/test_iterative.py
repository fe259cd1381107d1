"""The parts of the multilevel solver against SciPy, and its error against the direct solver."""

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import spsolve

import fem
import meshes
from fem.assembly import stiffness
from fem.base import threads
from fem.mesh.topology import parent_corners
from fem.solvers.iterative.clusters import find_clusters
from fem.solvers.iterative.galerkin import project
from fem.solvers.iterative.interpolation import from_corners, from_rigid_groups
from fem.solvers.iterative.pairs import add_unpacked, pack, zero_pair
from fem.solvers.iterative.smoother import Smoother
from tests.samples import SPRUCE, STEEL, assert_close, distorted


def as_scipy(rows, count):
    blocks = rows.blocks[rows.kinds][..., :3]
    shape = (3 * (len(rows.starts) - 1), 3 * count)
    return sparse.bsr_array((blocks, rows.columns.astype(int), rows.starts), shape).tocsr()


@pytest.fixture(scope="module", params=["distorted", "regular"])
def sample(request):
    """A mesh, its matrix, and free components at random. The regular one's entries share blocks."""
    if request.param == "regular":
        mesh = meshes.box(2400, 30, 200, size=(100, 30, 100))
    else:
        mesh = distorted("hex20", (1600, 100, 100), 50)
    matrix = fem.LinearSystem(fem.Model(mesh, fem.Solid(SPRUCE), fem.Fixed("left"))).stiffness
    assert (len(matrix.blocks) < len(matrix.columns)) == (request.param == "regular")
    free = np.random.default_rng(0).random(mesh.points.shape) > 0.1
    free[mesh.points[:, 0] == 0] = False
    return mesh, matrix, free


@pytest.mark.parametrize("element", ["quad8", "hex8", "hex20"])
def test_shared_blocks_give_the_same_matrix(element, monkeypatch):
    """Each kind of cell meets many mixes of neighbours, so the search for equal sums is often cut short."""
    lines = [np.random.default_rng(n).choice([30, 40, 50], n).cumsum() for n in (19, 18, 5)]
    mesh = meshes.grid(*lines[: 2 if element == "quad8" else 3], element=element)
    timber = fem.PlaneStress(SPRUCE, thickness=1) if element == "quad8" else fem.Solid(SPRUCE)
    groups = fem.Model(mesh, timber).groups
    shared = stiffness.assemble_stiffness(mesh, groups)
    monkeypatch.setattr(stiffness, "_LEAST_REPEATS", np.inf)
    plain = stiffness.assemble_stiffness(mesh, groups)
    assert len(shared.blocks) < len(plain.blocks)
    assert np.array_equal(shared.columns, plain.columns)
    assert_close(shared.values(), plain.values(), 1e-14)


def test_both_coarse_matrices_are_the_triple_product(sample):
    mesh, matrix, free = sample
    to_nodes, corners = from_corners(parent_corners(mesh.blocks, mesh.node_count), free)
    to_corners, moving = from_rigid_groups(
        np.arange(len(corners)) // 5 * 5, free[corners], mesh.points[corners]
    )
    for rows, count in ((to_nodes, len(corners)), (to_corners, len(moving))):
        weights = as_scipy(rows, count)
        expected, matrix = weights.T @ matrix.to_scipy() @ weights, project(matrix, rows, count)
        assert abs(matrix.to_scipy() - expected).max() < 1e-13 * abs(expected).max()


def test_corners_carry_a_linear_field(sample):
    mesh = sample[0]
    field = mesh.points @ np.arange(9).reshape(3, 3) + 7
    rows, corners = from_corners(parent_corners(mesh.blocks, mesh.node_count), np.ones(field.shape, bool))
    assert_close(as_scipy(rows, len(corners)) @ field[corners].ravel(), field.ravel(), 1e-13)


def test_groups_carry_rigid_motions_and_a_straight_row_has_five():
    points = np.r_[np.random.default_rng(0).random((6, 3)), np.arange(4)[:, None] * np.ones(3)]
    rows, moving = from_rigid_groups(np.repeat([0, 6], [6, 4]), np.ones(points.shape, bool), points)
    assert moving.reshape(2, 6).sum(axis=1).tolist() == [6, 5]
    weights, motion = as_scipy(rows, 4).toarray(), (np.cross((1, 2, 3), points) + 4).ravel()
    assert_close(weights @ np.linalg.lstsq(weights, motion)[0], motion, 1e-12)


@pytest.mark.parametrize("thread_count", [1, 2, 8])
def test_sweeps_are_block_gauss_seidel(sample, thread_count, monkeypatch):
    monkeypatch.setattr(threads, "thread_count", lambda: thread_count)
    mesh, matrix, free = sample
    clusters = find_clusters(matrix, free, mesh.points)
    order, sizes = clusters.order, np.diff(clusters.starts)
    assert sizes.max() > 1
    loads, jump = np.random.default_rng(1).standard_normal((2, 2, *free.shape))
    pairs = [zero_pair(len(order), np.float64) for _ in range(4)]
    pack(loads, np.ones(2), order, free, pairs[0])
    pack(jump, np.ones(2), order, free, pairs[3])
    smoother = Smoother(matrix, 1e-4, free, mesh.points, floating=False)
    smoother.work_in(np.float64)
    smoother.forward(*pairs[:3])
    smoother.backward(*pairs[1:])
    smoother.multiply_after(pairs[0], pairs[3], pairs[2])

    cluster_of = np.zeros(free.shape, int)
    cluster_of[order] = np.repeat(np.arange(len(sizes)), sizes)[:, None]
    kept = np.flatnonzero(free)
    whole = 1e-4 * matrix.to_scipy()[kept][:, kept].tocoo()
    earlier = cluster_of[free][whole.col] <= cluster_of[free][whole.row]
    lower = sparse.csc_array((whole.data * earlier, whole.coords))
    x = spsolve(lower, loads[:, free].T) + jump[:, free].T
    x += spsolve(lower.T, loads[:, free].T - whole @ x)
    for pair, expected in ((pairs[1], x), (pairs[2], whole @ x)):
        ours = np.zeros(loads.shape)
        add_unpacked(pair, np.ones(2), order, ours)
        assert_close(ours[:, free].T, expected, 1e-9)


def test_slices_that_are_swept_at_once_touch_no_common_node(sample):
    mesh, matrix, free = sample
    clusters, graph = find_clusters(matrix, free, mesh.points), matrix.pattern() + matrix.pattern().T
    assert max(len(stage) for stage in clusters.stages) > 1
    for stage in clusters.stages:
        touched = [
            graph[clusters.order[slice(*clusters.starts[list(span)])]].sum(axis=0) > 0 for span in stage
        ]
        assert sum(touched)[clusters.order].max() == 1


def beam(mesh, material=SPRUCE, **options):
    return fem.Model(mesh, fem.Solid(material, **options), fem.Fixed("left"))


def steel_on_rubber():
    mesh = meshes.box(1200, 100, 200, size=50)
    mesh = mesh.with_cells("hard", fem.within(z=(100, 200))).with_cells("soft", fem.within(z=(0, 100)))
    layers = fem.Solid(STEEL, region="hard"), fem.Solid(fem.Isotropic(E=2, nu=0.45), region="soft")
    return fem.Model(mesh, *layers, fem.Fixed("left"))


def errors_over_tolerance(model, tolerances):
    """The true error in the energy norm. The second case barely touches the soft modes."""
    cases = {"bent": fem.Pressure("top", 1e-6), "pulled": fem.Force("right", (1e6, 10, 0))}

    def displacements(**options):
        results = fem.static_cases(fem.LinearSystem(model, **options), cases)
        return np.stack([result.displacement.values for result in results.values()])

    exact, matrix = displacements(solver="direct"), fem.LinearSystem(model).stiffness
    for tolerance in tolerances:
        error = displacements(solver="iterative", tolerance=tolerance) - exact
        missed, whole = ((u * matrix.times(u)).sum(axis=(1, 2)) for u in (error, exact))
        yield np.sqrt(missed / whole).max() / tolerance


MODELS = {
    "reduced": lambda: beam(distorted("hex20", (600, 150, 200), 50), integration="reduced"),
    "tet10": lambda: beam(distorted("tet10", (600, 150, 200), 50)),
    "slender": lambda: beam(meshes.box(8000, 60, 60, size=(100, 30, 30))),
    "wall": lambda: beam(meshes.box(6000, 100, 3000, size=(500, 100, 500))),
    "thin plate": lambda: beam(meshes.box(2000, 400, 16, size=(50, 100, 16)), STEEL),
    "steel on rubber": steel_on_rubber,
}
# The two that fool the estimate most, of some 30 slender, thin and nearly incompressible models.
WORST_MODELS = {
    "soft mode found late": lambda: beam(meshes.box(6000, 30, 3000, size=(500, 30, 500))),
    "long iteration": lambda: beam(meshes.box(400, 150, 150, size=50), fem.Isotropic(E=5, nu=0.499)),
}


@pytest.mark.parametrize("name", MODELS)
def test_tolerance_bounds_the_error_in_energy(name):
    assert max(errors_over_tolerance(MODELS[name](), (1e-2, 1e-4, 1e-6))) < 1


@pytest.mark.parametrize("name", WORST_MODELS)
def test_error_stays_within_three_tolerances_as_the_manual_says(name):
    assert max(errors_over_tolerance(WORST_MODELS[name](), (1e-2, 1e-3, 1e-4, 1e-6))) < 3
