"""Joints, contact and stages, written to a deck and solved from it, by us and by CalculiX."""

import numpy as np
import pytest

import fem
import meshes
from benchmarks.calculix import printed_displacements, run_calculix
from fem.io.deck import read_deck
from tests.samples import SPRUCE, STEEL, assert_close, block, dimension_of


def jointed(element, gap=0):
    dimension = dimension_of(element)
    root = block(element, (200, 40, 40), 20)
    tip = block(element, (100, 40, 40), 14).mapped(lambda x, *others: (x + 200 + gap, *others))
    tip = fem.Mesh(
        tip.points, {element: tip.blocks[0].nodes}, {"glued": tip.region("left"), "end": tip.region("right")}
    )
    mesh = meshes.merge(root, tip, join=False)
    mesh = mesh.with_points(np.array([[320.0, 10, 10][:dimension]]))
    mesh = mesh.with_regions({"handle": fem.Region("nodes", [mesh.node_count - 1])})
    solid = fem.Solid(STEEL) if dimension == 3 else fem.PlaneStrain(STEEL, thickness=2)
    bed = fem.Spring("bottom", 50, direction=(0, 1, 1)[:dimension])
    model = fem.Model(
        mesh, solid, fem.Fixed("left"), fem.Tie("glued", "right"), fem.RigidBody("end", "handle"), bed
    )
    loads = (
        fem.Force("handle", (10, 20, 30)[:dimension]),
        fem.Force("handle.rotation", (900, 0, 0)[:dimension]),
        fem.Moment("handle", (300, -2000, 900) if dimension == 3 else -2000),
        fem.Moment("top", (3000, 1000, -2000) if dimension == 3 else 3000),
    )
    return model, [fem.Stage(*loads)]


def pressed(element, against, size=10):
    dimension = dimension_of(element)
    solid = fem.Solid(SPRUCE) if dimension == 3 else fem.PlaneStrain(SPRUCE, thickness=2)
    contact = fem.Contact("bottom", against, friction=0.2)
    model = fem.Model(
        block(element, (200, 40, 40), 20 if dimension == 3 else size), solid, fem.Fixed("left"), contact
    )
    return model, [fem.Stage(fem.Pressure("top", 0.2)), fem.Stage(fem.Pressure("top", 0.5), steps=2)]


# The model and its stages, and how near the deck's solution comes in our solver and in CalculiX,
# which is too slow on the circle's many cells. Both solve the deck's penalty, where the model is hard.
MODELS = {
    "solid joints": (lambda: jointed("hex8"), 1e-7, 1e-4),
    "plane joints": (lambda: jointed("quad4"), 1e-7, 1e-4),
    "a tie over a gap": (lambda: jointed("hex8", gap=1), 1e-7, 1e-4),
    "rigid plane": (lambda: pressed("hex8", fem.RigidPlane((0, 0, -0.3), (0, 0, 1))), 2e-4, 0.02),
    "rigid line": (lambda: pressed("quad4", fem.RigidPlane((0, -0.3), (0, 1))), 1e-4, 0.02),
    "rigid circle": (lambda: pressed("quad4", fem.RigidCircle((150, -1000.2), 1000), 5), 2e-4),
    "rigid circle, coarse": (lambda: pressed("quad4", fem.RigidCircle((150, -1000.2), 1000), 20), 1e-3),
}


@pytest.mark.parametrize(
    ("name", "program"),
    [(name, program) for name, entry in MODELS.items() for program in ("ours", "calculix")[: len(entry) - 1]],
)
def test_same_result_from_the_deck(name, program, tmp_path, request):
    make, *tolerances = MODELS[name]
    model, stages = make()
    large = bool(model.contacts) and model.mesh.dimension == 2
    nodes = np.flatnonzero(model.mesh.used)
    model = model.with_regions({"all": fem.Region("nodes", nodes)})
    deck = fem.write_deck(
        tmp_path / "job.inp", model, stages=stages, large_deflection=large, print_nodes=["all"]
    )
    expected = fem.nonlinear(model, *stages, large_deflection=large).displacement.values[nodes]
    if program == "ours":
        found = read_deck(deck).solve()[-1].displacement.values[nodes]
    else:
        request.getfixturevalue("calculix")
        run_calculix(deck)
        found = np.array(list(printed_displacements(deck)[-1].values()))[:, : model.mesh.dimension]
    assert_close(found, expected, tolerances[program == "calculix"])


@pytest.mark.parametrize("element", ["hex20", "quad8"])
@pytest.mark.parametrize("ends", ["right", "tip nodes"])
def test_springs_that_turn_are_written_so(element, ends, tmp_path, calculix):
    dimension, mesh = dimension_of(element), block(element, (200, 40, 40), 40)
    nodes = np.arange(mesh.node_count)
    regions = {"all": nodes, "tip nodes": mesh.nodes("right"), "anchor": [mesh.node_count]}
    mesh = mesh.with_points(np.array([[260.0, 20, 20][:dimension]]))
    mesh = mesh.with_regions({name: fem.Region("nodes", members) for name, members in regions.items()})
    solid = fem.Solid(STEEL) if dimension == 3 else fem.PlaneStrain(STEEL, thickness=40)
    spring = fem.Spring(ends, 10 if ends == "right" else 2000, to="anchor")
    model = fem.Model(mesh, solid, fem.Fixed("left"), spring)
    pull = fem.Displacement("anchor", **dict(zip("xyz"[:dimension], (20, 15, 0), strict=False)))
    stage = fem.Stage(pull, steps=4)
    deck = fem.write_deck(
        tmp_path / "job.inp", model, stages=[stage], large_deflection=True, print_nodes="all"
    )
    expected = fem.nonlinear(model, stage, large_deflection=True).displacement.values[nodes]
    assert np.abs(expected).max() > 2 * np.abs(fem.static(model, pull).displacement.values[nodes]).max()
    assert_close(read_deck(deck).solve()[-1].displacement.values[nodes], expected, 1e-6)
    run_calculix(deck)
    assert_close(np.array(list(printed_displacements(deck)[-1].values()))[:, :dimension], expected, 1e-3)


@pytest.mark.parametrize(("integration", "is_said"), [("full", True), ("reduced", False)])
def test_a_deck_says_when_its_wedges_will_be_solved_otherwise(integration, is_said, tmp_path, caplog):
    model = fem.Model(block("wedge6", (200, 40, 40), 40), fem.Solid(STEEL, integration=integration))
    text = fem.write_deck(tmp_path / "job.inp", model).read_text()
    for place in (text, caplog.text):
        assert ('will be solved as "reduced", which is softer.' in place) == is_said


@pytest.mark.parametrize("large", [False, True])
def test_a_deck_says_that_its_rigid_bodies_may_not_turn_far(large, tmp_path, caplog):
    model, stages = jointed("quad4")
    text = fem.write_deck(tmp_path / "job.inp", model, stages=stages, large_deflection=large).read_text()
    for place in (text, caplog.text):
        assert ("small turns only" in place) == large


def test_crushing_is_refused(tmp_path):
    model = fem.Model(
        meshes.box(1, 1, 1, size=1),
        fem.Solid(fem.Isotropic(E=1, nu=0, plasticity=fem.Crushing(along=2, across=1))),
    )
    with pytest.raises(fem.InputError, match="Crushing"):
        fem.write_deck(tmp_path / "job.inp", model)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "item",
    [
        fem.Spring("top", fem.Plastic(5, [(0, 1)]), direction=(0, 0, 1)),
        fem.PointMass("corner", 1, inertia=(1, 1, 1)),
    ],
)
def test_what_cannot_be_written_is_refused(item, tmp_path):
    with pytest.raises(fem.InputError, match="cannot be written"):
        fem.write_deck(
            tmp_path / "job.inp",
            fem.Model(
                meshes.box(1, 1, 1, size=1).with_nodes("corner", fem.within(x=0, y=0, z=0)),
                fem.Solid(STEEL),
                item,
            ),
        )
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "arguments",
    [{"cases": [fem.Pressure("top", 1)]}, {"stages": fem.Stage()}, {"stages": [fem.Fixed("top")]}],
)
def test_loads_in_the_wrong_form_are_refused(arguments, tmp_path):
    model = fem.Model(meshes.box(1, 1, 1, size=1), fem.Solid(STEEL))
    with pytest.raises(fem.InputError, match="Give"):
        fem.write_deck(tmp_path / "job.inp", model, **arguments)


@pytest.mark.parametrize("sides", [("sole", "seat"), ("seat", "sole")])
def test_soft_contact_between_two_thicknesses_is_written_and_read_over_the_thinner(sides, tmp_path):
    mesh = meshes.rectangle(100, 200, size=50).with_cells("sill", fem.within(y=(0, 100)))
    mesh = meshes.crack(mesh.with_cells("block", fem.within(y=(100, 200))), "joint", fem.within(y=100))
    mesh = mesh.with_faces("seat", fem.within(y=100), of="sill").with_faces(
        "sole", fem.within(y=100), of="block"
    )
    sections = [
        fem.PlaneStress(STEEL, region=name, thickness=t) for name, t in (("sill", 200), ("block", 50))
    ]
    model = fem.Model(
        mesh, *sections, fem.Fixed("bottom"), fem.Fixed("top", "x"), fem.Contact(*sides, stiffness=1)
    )
    path = fem.write_deck(tmp_path / "joint.inp", model, stages=[fem.Stage(fem.Pressure("top", 1))])
    path.write_text(f"*PREPRINT\n{path.read_text()}")  # as Abaqus reads it, with the interaction's thickness
    (result,) = read_deck(path).solve()
    assert result.displacement["y"].at(50, 200) == pytest.approx(-1, rel=2e-3)


def test_a_pressure_on_the_edge_of_a_shell_is_refused_under_large_deflection(tmp_path):
    mesh = meshes.rectangle(400, 100, size=50).mapped(lambda x, y: (x, y, 0))
    model = fem.Model(mesh, fem.Shell(STEEL, thickness=5), fem.Clamped("left"))
    pushed = [fem.Stage(fem.Pressure("right", 1))]
    fem.write_deck(tmp_path / "edge.inp", model, stages=pushed)
    with pytest.raises(fem.InputError, match="edges of shells, cannot follow"):
        fem.write_deck(tmp_path / "edge.inp", model, stages=pushed, large_deflection=True)


def test_a_contact_over_several_thicknesses_warns_and_is_refused_as_abaqus_reads_it(tmp_path, caplog):
    mesh = meshes.rectangle(100, 200, size=50).with_cells("block", fem.within(y=(100, 200)))
    mesh = mesh.with_cells("sill", fem.within(y=(0, 100)))
    for name, x in (("thin", (0, 50)), ("thick", (50, 100))):
        mesh = mesh.with_cells(name, fem.within(x=x, y=(0, 100)))
    mesh = meshes.crack(mesh, "joint", fem.within(y=100)).with_faces("seat", fem.within(y=100), of="sill")
    mesh = mesh.with_faces("sole", fem.within(y=100), of="block")
    thicknesses = {"thin": 20, "thick": 200, "block": 100}
    sections = [fem.PlaneStress(STEEL, region=name, thickness=t) for name, t in thicknesses.items()]
    joint = fem.Contact("sole", "seat", stiffness=1)
    model = fem.Model(mesh, *sections, fem.Fixed("bottom"), fem.Fixed("top", "x"), joint)
    path = fem.write_deck(tmp_path / "joint.inp", model, stages=[fem.Stage(fem.Pressure("top", 1))])
    assert "several thicknesses, and Abaqus takes one, 100" in caplog.text
    path.write_text(f"*PREPRINT\n{path.read_text()}")
    with pytest.raises(fem.InputError, match="thickness is 100, and that of its elements is 20"):
        read_deck(path).solve()
