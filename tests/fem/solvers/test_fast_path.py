"""Every kind of solid on the multilevel solver: the direct solver's answer, in few iterations."""

from itertools import pairwise

import numpy as np
import pytest

import fem
import meshes
from fem.base import memory
from fem.solvers import choice
from fem.solvers.iterative import coupling, multilevel
from fem.solvers.tangent import iterative
from fem.solvers.tangent.krylov import conjugate_directions
from tests.samples import SPRUCE, STEEL, assert_close, distorted

WOOD, GROUND = fem.Solid(SPRUCE), fem.Fixed("ground")
TILTING = fem.Pressure("deck", 0.5)


def block(element="hex20", size=60):
    mesh = distorted(element, (720, 180, 240), size)
    return mesh.with_faces("ground", fem.within(z=0)).with_faces("deck", fem.within(z=240, x=(0, 300)))


def two_blocks(element="hex20", sizes=(55, 70)):
    sill, upper = (meshes.box(720, 180, 120, size=size, element=element) for size in sizes)
    sill = sill.with_faces("seat", fem.within(z=120)).with_faces("ground", fem.within(z=0))
    upper = upper.with_faces("sole", fem.within(z=0)).with_faces("deck", fem.within(z=120, x=(0, 300)))
    return meshes.merge(sill, upper.mapped(lambda x, y, z: (x, y, z + 120)), join=False)


def with_rigid_plate():
    mesh = block().with_nodes("middle", fem.within(x=0, y=0, z=240))
    return fem.Model(mesh, WOOD, GROUND, fem.RigidBody("deck", "middle"))


def with_equations():
    mesh = block()
    ends = mesh.nodes("right")[::3].tolist()
    links = [fem.Equation([(a, "z", 1), (b, "z", -1)]) for a, b in pairwise(ends)]
    return fem.Model(mesh, WOOD, GROUND, *links)


def with_rod(axial=1e3):
    points = np.linspace((20, 80, 200), (700, 100, 30), 25)
    rod = fem.Beam("rod", points, fem.BeamSection.round(16, E=210e3, G=81e3))
    bond = fem.Bond("rod", None, axial=axial, lateral=1e4)
    return fem.Model(block(), WOOD, GROUND, rod, bond, fem.Fixed("rod.start.rotation", "x"))


def on_bed(law, element="hex20"):
    return fem.Model(
        block(element), WOOD, fem.Spring("ground", law, direction=(0, 0, 1)), fem.Fixed("left", "xy")
    )


def stacked(joint, element="hex20", *more, **options):
    return fem.Model(two_blocks(element, **options), WOOD, GROUND, joint, *more)


LINEAR = {
    "hex8": lambda: fem.Model(block("hex8", 30), fem.Solid(SPRUCE, integration="incompatible"), GROUND),
    "tet4": lambda: fem.Model(block("tet4", 30), WOOD, GROUND),
    "wedge6": lambda: fem.Model(block("wedge6", 30), WOOD, GROUND),
    "tie": lambda: stacked(fem.Tie("sole", "seat")),
    "tie of linear cells": lambda: stacked(fem.Tie("sole", "seat"), "hex8", sizes=(30, 37)),
    "rigid body": with_rigid_plate,
    "equations": with_equations,
    "bonded rod": with_rod,
    "bed": lambda: on_bed(1e5),
    "soft interface": lambda: stacked(fem.Interface("sole", "seat", across=1, along=0.1)),
    "stiff interface": lambda: stacked(fem.Interface("sole", "seat", across=1e7, along=1e7)),
    "sliding interface": lambda: stacked(fem.Interface("sole", "seat", across=1e7, along=0.1)),
    "held interface": lambda: stacked(
        fem.Interface("sole", "seat", across=1e7, along=1e7),
        "hex20",
        fem.Displacement("right", x=lambda x, y, z: z / 2000),
    ),
}
OPENING = fem.CompressionOnly(1e4)
NONLINEAR = {
    "soft bed": lambda: on_bed(fem.CompressionOnly(1)),
    "stiff bed": lambda: on_bed(OPENING),
    "contact": lambda: stacked(fem.Contact("sole", "seat", friction=0.4)),
    "contact of linear cells": lambda: stacked(fem.Contact("sole", "seat", friction=0.4), "hex8"),
    "rigid plane": lambda: fem.Model(
        block(), WOOD, fem.Contact("ground", fem.RigidPlane((0, 0, 0), (0, 0, 1)), friction=0.3)
    ),
    "gap": lambda: fem.Model(
        block(), WOOD, fem.Contact("ground", fem.RigidPlane((0, 0, -1), (0, 0, 1))), fem.Fixed("left", "xy")
    ),
    "interface": lambda: stacked(fem.Interface("sole", "seat", across=OPENING, friction=0.4)),
    "tie on a bed": lambda: fem.Model(
        two_blocks(),
        WOOD,
        fem.Tie("sole", "seat"),
        fem.Spring("ground", OPENING, direction=(0, 0, 1)),
        fem.Fixed("left", "xy"),
    ),
    "yielding bond": lambda: with_rod(axial=fem.Plastic(1e3, [(0, 2), (1, 4)])),
}


def solver_iterations(result):
    return [each.solver_iterations for attempt in result.convergence for each in attempt.iterations[1:]]


@pytest.mark.parametrize("name", LINEAR)
def test_linear_models(name):
    model = LINEAR[name]()
    fast, exact = (
        fem.static(fem.LinearSystem(model, solver=each), TILTING) for each in ("iterative", "direct")
    )
    assert_close(fast.displacement.values, exact.displacement.values, 1e-4)
    assert_close(fast.reactions.values, exact.reactions.values, 1e-3)
    assert fast.solver.iterations <= 30


@pytest.mark.parametrize("name", ["hex8", "tie of linear cells", "bonded rod", "soft interface"])
def test_a_large_solid_has_wider_aggregates(name, monkeypatch):
    def solved():
        system = fem.LinearSystem(model, solver="iterative")
        result = fem.static(system, TILTING)
        return result, system.solver(result.case.held)._solver.level.coarsest._free.sum()

    model = LINEAR[name]()
    narrow, many = solved()
    monkeypatch.setattr(coupling, "_MOST_AGGREGATES", many // 24)
    monkeypatch.setattr(coupling, "_BULKY", 0)
    wide, few = solved()
    assert few < 0.8 * many  # the nodes of a rod stay
    assert_close(wide.displacement.values, narrow.displacement.values, 2e-4)
    assert wide.solver.iterations <= 2 * narrow.solver.iterations


def test_modes_across_a_stiff_interface():
    model = LINEAR["stiff interface"]()
    fast, exact = (
        fem.modal(fem.LinearSystem(model, solver=each), count=3) for each in ("iterative", "direct")
    )
    assert_close(fast.frequencies, exact.frequencies, 1e-5)


@pytest.mark.parametrize(
    ("name", "large_deflection"),
    [*((name, False) for name in NONLINEAR), ("contact", True), ("gap", True), ("tie on a bed", True)],
)
def test_nonlinear_models(name, large_deflection):
    model, stage = NONLINEAR[name](), fem.Stage(TILTING, steps=2)
    fast, exact = (
        fem.nonlinear(model, stage, solver=each, large_deflection=large_deflection)
        for each in ("iterative", "direct")
    )
    assert (fast.solver.method, exact.solver.method) == ("iterative", "direct")
    assert_close(fast.displacement.values, exact.displacement.values, 1e-4)
    assert len(fast.convergence) == 2
    assert sum(solver_iterations(fast)) < 450


def test_the_cycle_is_prepared_once_for_all_steps_and_stages(monkeypatch):
    prepared, prepare = [], multilevel.Level
    monkeypatch.setattr(multilevel, "Level", lambda *arguments: prepared.append(1) or prepare(*arguments))
    stages = fem.Stage(TILTING, steps=2), fem.Stage(fem.Pressure("top", 0.3))
    fem.nonlinear(NONLINEAR["contact"](), *stages, solver="iterative")
    assert len(prepared) == 1


@pytest.mark.parametrize("solver", ["direct", "iterative"])
@pytest.mark.parametrize(("share", "buckles"), [(0.95, False), (1.05, True)])
def test_a_straight_column_is_not_taken_past_buckling(share, buckles, solver):
    """Its short steps converge in one iteration, and so without a tangent at their end."""
    model = fem.Model(meshes.box(2000, 60, 50, size=50), fem.Solid(STEEL), fem.Fixed("left"))
    euler = np.pi**2 * 210e3 * 60 * 50**3 / 12 / 4000**2
    stage = fem.Stage(fem.Force("right", (-share * euler, 0, 0)))
    if buckles:
        with pytest.raises(fem.ConvergenceError, match=r"beyond 95\.\d %.*buckles"):
            fem.nonlinear(model, stage, large_deflection=True, solver=solver)
    else:
        fem.nonlinear(model, stage, large_deflection=True, solver=solver)


def test_a_slender_cantilever_bends_far():
    model = fem.Model(meshes.box(3000, 100, 20, size=(100, 50, 20)), fem.Solid(STEEL), fem.Fixed("left"))
    stage = fem.Stage(fem.Force("right", (0, 0, 2000)), steps=4)
    fast, exact = (
        fem.nonlinear(model, stage, large_deflection=True, solver=s) for s in ("iterative", "direct")
    )
    assert exact.displacement["z"].values.max() > 1000
    assert_close(fast.displacement.values, exact.displacement.values, 1e-5)


def test_a_small_part_that_only_contact_holds():
    washer = meshes.box(100, 100, 5, size=100).mapped(lambda x, y, z: (x + 50, y + 50, z + 120))
    washer = washer.with_faces("sole", fem.within(z=120)).with_faces("deck", fem.within(z=125))
    sill = (
        meshes.box(200, 200, 120, size=50)
        .with_faces("seat", fem.within(z=120))
        .with_faces("ground", fem.within(z=0))
    )
    model = fem.Model(
        meshes.merge(sill, washer, join=False),
        fem.Solid(STEEL),
        GROUND,
        fem.Contact("sole", "seat", friction=0.3),
    )
    fast, exact = (fem.nonlinear(model, fem.Stage(TILTING), solver=s) for s in ("iterative", "direct"))
    assert_close(fast.displacement.values, exact.displacement.values, 1e-4)


def test_conjugate_directions_solve_an_unsymmetric_system():
    rng = np.random.default_rng(0)
    matrix, loads = np.diag(np.linspace(1, 30, 80)) + 0.1 * rng.standard_normal((80, 80)), rng.random(80)
    outcome = conjugate_directions(matrix.dot, np.copy, loads, 1e-9, 200)
    assert_close(outcome.solution, np.linalg.solve(matrix, loads), 1e-8)
    assert conjugate_directions(matrix.dot, np.copy, loads, 1e-3, 200, 3 * outcome.solution).iterations == 2


class TestStall:
    @pytest.fixture(autouse=True)
    def stalling(self, monkeypatch):
        monkeypatch.setattr(iterative, "_ITERATION_LIMIT", 1)
        monkeypatch.setattr(choice, "_DIRECT_UP_TO", 100)

    def test_falls_back_aloud(self, caplog):
        model = on_bed(OPENING, "hex8")
        result, exact = (fem.nonlinear(model, fem.Stage(TILTING), solver=s) for s in ("auto", "direct"))
        assert caplog.text.count("stalled") == 1
        assert result.solver.method == "direct"
        assert_close(result.displacement.values, exact.displacement.values, 1e-9)

    def test_fails_when_the_user_chose_the_solver(self):
        with pytest.raises(fem.ConvergenceError, match="iterative solver stalls"):
            fem.nonlinear(on_bed(OPENING, "hex8"), fem.Stage(TILTING), solver="iterative")

    def test_fails_when_the_direct_solver_does_not_fit(self, monkeypatch):
        monkeypatch.setattr(memory, "available_memory", lambda: 7e5)
        with pytest.raises(fem.ConvergenceError, match="iterative solver stalls"):
            fem.nonlinear(on_bed(OPENING, "hex8"), fem.Stage(TILTING))


def test_a_failure_tells_its_history():
    with pytest.raises(fem.ConvergenceError, match="The last attempts") as failure:
        fem.nonlinear(
            stacked(fem.Interface("sole", "seat", across=10, along=fem.Plastic(1, [(0, 1)])), "hex8"),
            fem.Stage(fem.Force("deck", (2 * 720 * 180, 0, 0))),
        )
    history = failure.value.convergence
    assert history[0].failure
    assert max(attempt.target for attempt in history if not attempt.failure) == pytest.approx(0.5, abs=0.01)
    assert "Stage 1, from 0 % to 100 %" in str(history)
    assert len(str(history).splitlines()) == sum(2 + len(attempt.iterations) for attempt in history)


def test_each_iteration_is_logged(caplog):
    caplog.set_level("INFO")
    result = fem.nonlinear(on_bed(OPENING, "hex8"), fem.Stage(TILTING))
    (attempt,) = result.convergence
    assert caplog.text.count("times the tolerance") == len(attempt.iterations) == result.solver.iterations + 1
    assert attempt.iterations[-1].misfit <= 1 < attempt.iterations[-2].misfit
