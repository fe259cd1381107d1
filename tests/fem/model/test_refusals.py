"""Models that must not give numbers."""

import numpy as np
import pytest

import fem
import meshes
from tests.samples import STEEL, block, section

SOLID = fem.Solid(STEEL)


def cube(x=0, y=0, z=0):
    return meshes.box(1, 1, 1, size=0.5).mapped(lambda a, b, c: (a + x, b + y, c + z))


@pytest.mark.parametrize("solver", ["direct", "iterative"])
class TestMechanisms:
    def refused(self, solver, model, message, *loads):
        with pytest.raises(fem.MechanismError, match=message):
            fem.static(fem.LinearSystem(model, solver=solver), *loads)

    def test_free_body_under_balanced_loads(self, solver):
        loads = fem.Pressure("left", 1), fem.Pressure("right", 1)
        self.refused(
            solver, fem.Model(cube(), SOLID), "slide along x, y and z, and to rotate about x, y and z", *loads
        )

    def test_free_direction_without_load(self, solver):
        model = fem.Model(cube(), SOLID, fem.Fixed("left", "xz"))
        self.refused(solver, model, r"the whole model is free to slide along y\.", fem.Pressure("right", 1))

    def test_support_along_one_line(self, solver):
        mesh = cube().with_nodes("edge", fem.within(x=0, z=0))
        self.refused(solver, fem.Model(mesh, SOLID, fem.Fixed("edge")), r"free to rotate about y\.")

    @pytest.mark.parametrize(
        ("offset", "motion"),
        [
            ((1, 1, 1), "rotate about x, y and z. It meets"),
            ((1, 1, 0), "rotate about z. It meets"),
            ((3, 0, 0), "slide"),
        ],
        ids=["one node", "one line", "apart"],
    )
    def test_loose_part_is_named(self, solver, offset, motion):
        mesh = meshes.merge(cube(), cube(*offset).with_cells("canopy", lambda *_: True))
        model = fem.Model(mesh.with_faces("base", fem.within(x=0)), SOLID, fem.Fixed("base"))
        self.refused(solver, model, f"the part 'canopy' around .* is free to {motion}")

    def test_hourglass_mode_in_a_row_of_reduced_cells(self, solver):
        mesh = meshes.box(6, 1, 1, size=1)
        model = fem.Model(mesh, fem.Solid(STEEL, integration="reduced"), fem.Fixed("left"))
        self.refused(solver, model, "Reduced integration", fem.Pressure("right", 1))

    def test_hourglass_mode_in_a_column_of_reduced_wedges(self, solver):
        points = [(x, y, z) for z in range(5) for x, y in [(0, 0), (1, 0), (0, 1)]]
        mesh = fem.Mesh(points, {"wedge6": np.arange(6) + 3 * np.arange(4)[:, None]})
        mesh = mesh.with_faces("foot", fem.within(z=0)).with_faces("head", fem.within(z=4))
        model = fem.Model(mesh, fem.Solid(STEEL, integration="reduced"), fem.Fixed("foot"))
        self.refused(solver, model, "Reduced integration", fem.Pressure("head", 1))

    def test_node_that_no_cell_uses_is_harmless(self, solver):
        mesh = cube()
        stray = fem.Mesh(np.vstack([mesh.points, [9, 9, 9]]), {"hex20": mesh.blocks[0].nodes}, mesh.regions)
        results = [
            fem.static(
                fem.LinearSystem(fem.Model(m, SOLID, fem.Fixed("left")), solver=solver),
                fem.Pressure("top", 1),
            )
            for m in (mesh, stray)
        ]
        assert results[1].displacement.at(1, 1, 1) == pytest.approx(results[0].displacement.at(1, 1, 1))


def test_three_hinged_arch_is_no_mechanism():
    left = meshes.rectangle(1, 1, size=0.5)
    mesh = meshes.merge(left, left.mapped(lambda x, y: (x + 1, y + 1)))
    mesh = mesh.with_nodes("a", fem.within(x=0, y=0)).with_nodes("b", fem.within(x=2, y=1))
    mesh = mesh.with_nodes("hinge", fem.within(x=1, y=1))
    model = fem.Model(mesh, fem.PlaneStress(STEEL, thickness=1), fem.Fixed("a"), fem.Fixed("b"))
    assert fem.static(model, fem.Force("hinge", (0, -5))).reaction("a") == pytest.approx([5, 5])


def test_body_held_only_by_a_vanishing_stiffness():
    mesh = (
        meshes.box(3, 1, 1, size=0.5)
        .with_cells("soft", fem.within(x=(0, 1)))
        .with_cells("hard", fem.within(x=(1, 3)))
    )
    sections = fem.Solid(fem.Isotropic(E=1e-12, nu=0), region="soft"), fem.Solid(STEEL, region="hard")
    for solver in ("direct", "iterative"):
        with pytest.raises((fem.MechanismError, fem.ConvergenceError)):
            fem.static(
                fem.LinearSystem(fem.Model(mesh, *sections, fem.Fixed("left")), solver=solver),
                fem.Pressure("top", 1),
            )


@pytest.mark.parametrize("element", fem.mesh.ELEMENTS)
def test_inverted_cell(element):
    mirrored = block(element, (1, 1, 1), 1).mapped(lambda x, *others: (-x, *others))
    with pytest.raises(fem.InputError, match=rf"Cell 0 \({element}\) at .* is inverted"):
        fem.Model(mirrored, section(element, STEEL))


def test_mid_side_nodes_in_gmsh_order():
    mesh = meshes.box(1, 1, 1, size=1)
    permuted = mesh.blocks[0].nodes[:, [*range(9), 11, 16, 9, 17, 10, 18, 19, 12, 15, 13, 14]]
    with pytest.raises(fem.InputError, match="VTK's order"):
        fem.Model(fem.Mesh(mesh.points, {"hex20": permuted}), SOLID)


def test_linear_cell_beside_a_quadratic_one():
    linear = meshes.rectangle(1, 1, size=1, element="quad4").mapped(lambda x, y: (x + 1, y))
    with pytest.raises(fem.InputError, match="do not share a node in its middle"):
        fem.Model(meshes.merge(meshes.rectangle(1, 1, size=1), linear), fem.PlaneStrain(STEEL))


HALVED = cube().with_cells("half", fem.within(x=(0, 0.5))).with_nodes("tip", fem.within(x=1, y=1, z=1))
HELD = fem.Model(HALVED, SOLID, fem.Fixed("left"))


@pytest.mark.parametrize(
    ("act", "message"),
    [
        (lambda: fem.Model(HALVED, fem.Solid(STEEL, region="half")), "4 cells have no section"),
        (lambda: fem.Model(HALVED, SOLID, fem.Solid(STEEL, region="half")), "overlap"),
        (lambda: fem.Model(HALVED, fem.PlaneStrain(STEEL)), "use fem.Solid"),
        (lambda: fem.Model(HALVED, SOLID, fem.Fixed("lefft")), "Did you mean 'left'"),
        (lambda: fem.Model(HALVED, SOLID, fem.Fixed("left", "w")), "no direction 'w'"),
        (lambda: fem.Model(HALVED, SOLID, fem.Pressure("top", 1)), "loads go to the analysis"),
        (
            lambda: fem.Model(HALVED, fem.Solid(STEEL, axes=fem.Axes.turned([0, 1]))),
            "2 grain directions for 8",
        ),
        (
            lambda: fem.Model(block("hex8", (1, 1, 1), 1), fem.Solid(STEEL, integration="reduced")),
            "integration",
        ),
        (lambda: HALVED.with_faces("nowhere", fem.within(x=2)), "would have no faces"),
        (lambda: fem.static(HELD, fem.Displacement("top", x=1)), "different x displacements"),
        (lambda: fem.static(HELD, fem.Pressure("tip", 1)), "faces are needed"),
        (lambda: fem.static(HELD, fem.Pressure("top", float("nan"))), "not finite"),
        (lambda: fem.static(HELD, fem.Force("tip", (1, 2))), "3 finite components"),
        (lambda: fem.static(HELD, SOLID), "is no load"),
        (lambda: fem.static(HELD).displacement.at(2, 0, 0), "outside the mesh"),
        (lambda: fem.static(HELD).reaction("tip"), "has no support"),
        (lambda: fem.static(HELD).cut((5, 0, 0), (1, 0, 0)), "cuts no cell"),
        (
            lambda: fem.static(
                fem.Model(HALVED, fem.Solid(fem.Isotropic(E=1, nu=0))), fem.Gravity((0, 0, 1))
            ),
            "density",
        ),
    ],
)
def test_bad_input_names_its_cause(act, message):
    with pytest.raises(fem.InputError, match=message):
        act()
