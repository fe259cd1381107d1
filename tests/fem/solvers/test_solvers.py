import logging

import numpy as np
import pytest
from scipy.sparse.linalg import spsolve

import fem
import meshes
from fem.base import memory, threads
from fem.solvers import choice
from fem.solvers.direct.cholesky import Cholesky, Elimination
from fem.solvers.iterative import multilevel
from tests.samples import SPRUCE, STEEL, TURN, assert_close, distorted, section

LOADS = [fem.Pressure("top", 0.1), fem.Force("right", (300, -200, 0))]


def cantilever(element, rule="full"):
    mesh = distorted(element, (600, 150, 200), 50)
    timber = section(element, SPRUCE, integration=rule, axes=fem.Axes((1, 0.2, 0)))
    return fem.Model(mesh, timber, fem.Fixed("left"))


def solved(model, loads=LOADS, **options):
    return fem.static(fem.LinearSystem(model, **options), *loads)


@pytest.mark.parametrize("element", ["tri6", "hex20"])
@pytest.mark.parametrize("thread_count", [1, 2, 5])
@pytest.mark.parametrize(("precision", "tolerance"), [(np.float64, 1e-9), (np.float32, 2e-2)])
def test_cholesky_agrees_with_superlu(element, thread_count, precision, tolerance, monkeypatch):
    monkeypatch.setattr(threads, "thread_count", lambda: thread_count)
    monkeypatch.setattr("fem.solvers.direct.schedule._SHARED_WORK", 0)
    system = fem.LinearSystem(cantilever(element))
    random = np.random.default_rng(0)
    free = random.random(system.model.mesh.points.shape) > 0.1
    loads = random.standard_normal((3, *free.shape))
    ours = Cholesky(system.stiffness, Elimination(system.stiffness.pattern(), free), precision).solve(loads)
    kept = np.flatnonzero(free)
    assert_close(
        ours[:, free], spsolve(system.stiffness.to_scipy()[kept][:, kept], loads[:, free].T).T, tolerance
    )
    assert not ours[:, ~free].any()


@pytest.mark.parametrize(("element", "rule"), [("hex20", "full"), ("hex20", "reduced"), ("tet10", "full")])
def test_direct_and_iterative_agree_on_a_distorted_mesh(element, rule):
    model = cantilever(element, rule)
    direct, iterative = solved(model, solver="direct"), solved(model, solver="iterative", tolerance=1e-8)
    assert iterative.solver.method == "iterative"
    assert iterative.solver.iterations < 100
    assert_close(iterative.displacement.values, direct.displacement.values, 1e-8)
    assert_close(iterative.stress.values, direct.stress.values, 1e-6)


def test_iterative_solver_takes_any_mix_of_held_components():
    mesh = distorted("hex20", (600, 150, 200), 50)
    scattered = np.random.default_rng(0).choice(mesh.node_count, (3, 40))
    mesh = mesh.with_regions({axis: fem.Region("nodes", n) for axis, n in zip("xyz", scattered, strict=True)})
    model = fem.Model(
        mesh, fem.Solid(SPRUCE), fem.Fixed("x", "x"), fem.Fixed("y", "y"), fem.Displacement("z", z=1)
    )
    iterative = solved(model, solver="iterative", tolerance=1e-9)
    assert_close(iterative.displacement.values, solved(model, solver="direct").displacement.values, 1e-7)


def test_slender_plate_outgrows_single_precision_and_still_solves():
    mesh = meshes.box(4000, 400, 8, size=(50, 100, 8))
    model = fem.Model(mesh, fem.Solid(fem.Isotropic(E=210e3, nu=0)), fem.Fixed("left"))
    result = solved(model, [fem.Force("right", (0, 0, 1))], solver="iterative")
    assert result.displacement["z"].at(4000, 200, 4) == pytest.approx(
        4000**3 / (210e3 * 100 * 8**3), rel=1e-3
    )


def test_solver_is_chosen_by_size_and_kind(monkeypatch):
    assert solved(cantilever("hex20")).solver.method == "direct"
    monkeypatch.setattr(choice, "_DIRECT_UP_TO", 100)
    assert solved(cantilever("hex20")).solver.method == "iterative"
    assert solved(cantilever("hex8")).solver.method == "iterative"


class TestStall:
    @pytest.fixture(autouse=True)
    def stalling(self, monkeypatch):
        monkeypatch.setattr(multilevel, "_ITERATION_LIMIT", 2)
        monkeypatch.setattr(choice, "_DIRECT_UP_TO", 100)

    def test_falls_back_aloud(self, caplog):
        model = cantilever("hex20")
        with caplog.at_level(logging.WARNING):
            result = solved(model)
        assert "stalled" in caplog.text
        assert_close(result.displacement.values, solved(model, solver="direct").displacement.values, 1e-12)

    def test_fails_when_the_user_chose_the_solver(self):
        with pytest.raises(fem.ConvergenceError, match="stalled"):
            solved(cantilever("hex20"), solver="iterative")

    def test_fails_when_the_direct_solver_does_not_fit(self, monkeypatch):
        system = fem.LinearSystem(cantilever("hex20"))
        fem.static(system)
        monkeypatch.setattr(memory, "available_memory", lambda: 1e3)
        with pytest.raises(fem.ConvergenceError, match="cannot step in"):
            fem.static(system, *LOADS)


@pytest.mark.parametrize("solver", ["direct", "iterative"])
class TestInvariance:
    def solve(self, solver, turn, length, force):
        """A timber cantilever, turned, with millimetres and newtons multiplied by `length` and `force`."""
        stress = force / length**2
        mesh = distorted("hex20", (600, 150, 200), 50).mapped(lambda *x: length * turn @ x)
        timber = fem.Anisotropic(matrix=stress * SPRUCE.stiffness, density=1e-9 * force / length**4)
        axes = fem.Axes(turn @ (1, 0.2, 0.1), turn @ (0, 1, 0))
        loads = [fem.Pressure("top", 0.1 * stress), fem.Gravity(tuple(length * turn @ (0, 9e5, 0)))]
        result = solved(
            fem.Model(mesh, fem.Solid(timber, axes=axes), fem.Fixed("left")),
            loads,
            solver=solver,
            tolerance=1e-9,
        )
        return result.displacement.values @ turn / length, result.grain_stress.values / stress

    @pytest.mark.parametrize(
        ("turn", "length", "force"), [(TURN, 1, 1), (np.eye(3), 1e-3, 1), (TURN, 1e3, 1e-9)]
    )
    def test_results_do_not_depend_on_axes_or_units(self, solver, turn, length, force):
        for changed, original in zip(
            self.solve(solver, turn, length, force), self.solve(solver, np.eye(3), 1, 1), strict=True
        ):
            assert_close(changed, original, 1e-7)


@pytest.mark.parametrize("solver", ["direct", "iterative"])
def test_cases_solved_together_equal_cases_solved_alone(solver):
    system = fem.LinearSystem(cantilever("tet10"), solver=solver, tolerance=1e-9)
    cases = {"a": LOADS[0], "none": [], "moved": fem.Displacement("right", z=2), "b": LOADS[1:]}
    together = fem.static_cases(system, cases)
    assert list(together) == list(cases)
    assert not together["none"].displacement.values.any()
    assert together["moved"].displacement["z"].on("right") == pytest.approx(2)
    for name, load in zip("ab", LOADS, strict=True):
        assert_close(together[name].displacement.values, fem.static(system, load).displacement.values, 1e-8)


def test_identical_cells_are_computed_once():
    mesh = meshes.grid([0, 0.1, 0.2, 0.3, 0.5, 0.7], [1e3, 1e3 + 1, 1e3 + 2], [0, 1], element="hex20")
    assert len(fem.Model(mesh, fem.Solid(STEEL)).groups[0].kinds[1]) == 2
