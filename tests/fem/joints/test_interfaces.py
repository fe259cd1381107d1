"""Interfaces against closed forms, on meshes that do not match."""

import numpy as np
import pytest

import fem
import meshes
from tests.samples import SPRUCE, STEEL, assert_close

RIGID = fem.Isotropic(E=1e9, nu=0)
BLOCKS = ["quad4", "quad8", "tri6", "hex8", "hex20", "tet10"]
THICKNESS = 100  # of a plane model, and the width of a solid one


def stack(element, upper=(0, 300), sizes=(60, 43), lift=0.0, turn=None):
    """A block on a sill, both 60 high. The sill runs from x = 0 to 300."""
    is_plane = element[0] == "q" or element[:3] == "tri"
    up = "y" if is_plane else "z"

    def block(start, stop, low, size, **sides):
        lengths = (stop - start, 60) if is_plane else (stop - start, THICKNESS, 60)
        mesh = (meshes.rectangle if is_plane else meshes.box)(*lengths, size=size, element=element)
        mesh = mesh.mapped(lambda x, *rest: (x + start, *rest[:-1], rest[-1] + low))
        for name, level in sides.items():
            mesh = mesh.with_faces(name, fem.within(**{up: level + low}))
        return mesh

    mesh = meshes.merge(
        block(0, 300, 0, sizes[0], ground=0, seat=60),
        block(*upper, 60 + lift, sizes[1], sole=0, deck=60),
        join=False,
    )
    return mesh if turn is None else mesh.mapped(lambda *xyz: turn @ np.array(xyz))


def joined(mesh, material=SPRUCE, *more, **laws):
    section = fem.Solid(material) if mesh.dimension == 3 else fem.PlaneStress(material, thickness=THICKNESS)
    return fem.Model(mesh, section, fem.Fixed("ground"), fem.Interface("sole", "seat", **laws), *more)


def vector(mesh, x=0.0, up=0.0):
    return (x, up) if mesh.dimension == 2 else (x, 0, up)


def moved(mesh, x=0.0, up=0.0):
    return fem.Displacement("deck", **dict(zip("xyz", vector(mesh, x, up), strict=False)))


@pytest.mark.parametrize("stiffness", [0.1, 1e8])
@pytest.mark.parametrize("element", BLOCKS)
def test_patch_test(element, stiffness):
    model = joined(stack(element), fem.Isotropic(E=300, nu=0), across=stiffness, along=stiffness)
    result = fem.static(model, fem.Pressure("deck", 2))
    joint = result.interface("sole")
    assert_close(joint.normal_stress, np.full(len(joint.areas), -2), 1e-5)
    assert_close(joint.gap, np.full(len(joint.areas), -2 / stiffness), 1e-5)
    assert np.abs(joint.shear_stress).max() < 1e-5
    assert_close(joint.force, vector(model.mesh, up=2 * 300 * THICKNESS), 1e-6)
    stress = result.stress["yy" if model.mesh.dimension == 2 else "zz"].values
    assert_close(stress, np.full(stress.shape, -2), 1e-5)


@pytest.mark.parametrize("element", ["quad8", "hex8", "hex20"])
def test_a_stiff_one_is_a_tie(element):
    mesh = stack(element)
    load = fem.Force("deck", vector(mesh, 1e3, -1e3))
    model = joined(mesh, across=1e8, along=1e8)
    tied = fem.Model(mesh, *model.sections, fem.Fixed("ground"), fem.Tie("sole", "seat"))
    assert_close(*(fem.static(each, load).displacement.values for each in (model, tied)), 1e-5)


@pytest.mark.parametrize("element", ["quad4", "hex8", "hex20", "tet10"])
def test_an_overhanging_block_bears_only_where_it_meets_the_sill(element):
    """A rigid block from x = 100 to 400 is shifted, and turned about the middle of its bearing."""
    mesh = stack(element, upper=(100, 400))
    turning = fem.Displacement("deck", **{"xyz"[mesh.dimension - 1]: lambda x, *_: 0.01 * (x - 200) + 0.5})
    result = fem.static(joined(mesh, RIGID, across=2, along=1), turning)
    joint = result.interface("sole")
    assert joint.areas.sum() == pytest.approx(200 * THICKNESS)
    assert joint.force[-1] == pytest.approx(-2 * 0.5 * 200 * THICKNESS, rel=1e-4)
    moment = joint.areas @ (joint.normal_stress * (joint.positions[:, 0] - 200))
    assert moment == pytest.approx(2 * 0.01 * THICKNESS * 200**3 / 12, rel=1e-4)


@pytest.mark.parametrize("element", ["quad8", "hex20"])
def test_a_block_that_lifts_has_a_triangle_of_pressure(element):
    """The load stands 50 from the edge, so 150 bear, and the edge has twice the mean pressure."""
    mesh = stack(element, sizes=(30, 25))
    model = joined(mesh, RIGID, across=fem.CompressionOnly(5), along=1)
    turning = (-1e6,) if mesh.dimension == 2 else (0, 1e6, 0)
    loads = (
        fem.Force("deck", vector(mesh, up=-1e4)),
        fem.Moment("deck", turning[0] if len(turning) == 1 else turning),
    )
    joint = fem.nonlinear(model, fem.Stage(*loads)).interface("sole")
    edge, x = 2e4 / (150 * THICKNESS), joint.positions[:, 0]
    assert_close(joint.normal_stress, -edge * np.maximum(x - 150, 0) / 150, 1e-3)
    assert_close(joint.gap, edge / 5 * (150 - x) / 150, 1e-3)


@pytest.mark.parametrize("element", ["quad8", "hex8"])
def test_friction_acts_beside_the_law_and_remembers(element):
    mesh = stack(element)
    model = joined(mesh, RIGID, across=fem.CompressionOnly(10), along=0.1, friction=0.4)
    path = [(0, -0.1), (0.02, -0.1), (1, -0.1), (0.97, -0.1), (0, -0.1), (2, 0.1)]
    result = fem.nonlinear(model, *(fem.Stage(moved(mesh, *place)) for place in path))
    stresses = [-stage.interface("sole").force[0] / (300 * THICKNESS) for stage in result.stages]
    assert_close(stresses, [0, 0.002 + 0.2, 0.1 + 0.4, 0.097 + 0.1, -0.4, 0.2], 1e-3)


def test_friction_and_yielding_are_alike_in_every_direction():
    mesh = stack("hex8")
    model = joined(mesh, RIGID, across=fem.CompressionOnly(10), along=fem.Plastic(2, [(0, 1)]), friction=0.4)
    stages = [fem.Stage(fem.Displacement("deck", x=3 * far, y=4 * far, z=-0.1)) for far in (0, 1, 0.96)]
    far, back = (stage.interface("sole") for stage in fem.nonlinear(model, *stages).stages[1:])
    assert_close(far.slip, np.tile([3, 4, 0], (len(far.areas), 1)), 1e-4)
    assert_close(far.shear_stress, -1.4 * far.slip / 5, 1e-3)
    assert_close(back.shear_stress, -(1 - 2 * 0.2 - 0.4) * far.slip / 5, 5e-3)


def test_a_pair_of_laws_follows_its_direction_on_turned_faces():
    turn = np.linalg.qr(np.random.default_rng(0).standard_normal((3, 3)))[0]
    turn *= np.linalg.det(turn)
    mesh = stack("hex20", turn=turn)
    model = joined(mesh, RIGID, across=5, along=(2, 3), direction=tuple(turn @ (0, 1, 0.3)))
    result = fem.static(model, fem.Displacement("deck", **dict(zip("xyz", turn @ (1, 1, 1), strict=True))))
    assert_close(result.interface("sole").force @ turn / (300 * THICKNESS), [-3, -2, -5], 1e-4)


@pytest.mark.parametrize("width", [2, 3])
def test_tangent_of_the_law_is_its_derivative(width):
    rng = np.random.default_rng(0)
    model = joined(
        stack("quad4" if width == 2 else "hex8"),
        across=fem.CompressionOnly(3), along=fem.Plastic(2, [(0, 1), (3, 2)]), friction=0.7,
    )  # fmt: skip
    law = model.spring_sets[0].law
    before, now, change = rng.standard_normal((3, 200 * width))
    history = law.respond(before, law.fresh_history(len(before))).history
    ahead, behind = (law.respond(now + step * change, history).force for step in (1e-7, -1e-7))
    slopes = law.respond(now, history).tangent @ change.reshape(-1, width, 1)
    assert_close(slopes.ravel(), (ahead - behind) / 2e-7, 1e-6)


def test_faces_at_the_front_of_a_crack_are_joined_too():
    grid = meshes.rectangle(400, 100, size=50, element="quad4")
    points, cells = grid.points, grid.blocks[0].nodes.copy()
    split = np.flatnonzero((points[:, 1] == 50) & (points[:, 0] < 200))
    twins = np.arange(len(points))
    twins[split] = len(points) + np.arange(len(split))
    above = points[cells].mean(axis=1)[:, 1] > 50
    cells[above] = twins[cells[above]]
    mesh = fem.Mesh(np.vstack([points, points[split]]), {"quad4": cells})
    crack = mesh.with_faces("crack", fem.within(y=50)).region("crack").members
    sides = {
        name: fem.Region("faces", crack[above[crack[:, 0]] == is_above])
        for name, is_above in (("sole", True), ("seat", False))
    }
    mesh = (
        mesh.with_regions(sides).with_faces("ground", fem.within(y=0)).with_faces("deck", fem.within(y=100))
    )
    model = joined(mesh, fem.Isotropic(E=300, nu=0), across=1e6, along=1e6)
    joint = fem.static(model, fem.Pressure("deck", 1)).interface("sole")
    assert joint.areas.sum() == pytest.approx(200 * THICKNESS)
    assert np.median(joint.normal_stress) == pytest.approx(-1, rel=0.03)


def test_a_cut_counts_it():
    mesh = stack("hex20")
    result = fem.static(joined(mesh, across=10, along=1), fem.Force("deck", (300, 0, -900)))
    assert_close(result.cut((150, 50, 60), (0, 0, 1)).force, [300, 0, -900], 1e-6)


def test_with_nothing_along_it_the_block_is_free_to_slide():
    with pytest.raises(fem.MechanismError, match="slide along x and y"):
        fem.static(joined(stack("hex8"), across=10), fem.Pressure("deck", 1))


def test_a_linear_one_gives_the_same_through_a_deck(tmp_path):
    from fem.io.deck import read_deck

    model, load = joined(stack("hex8"), STEEL, across=10, along=1), fem.Force("deck", (300, 0, -900))
    theirs = read_deck(fem.write_deck(tmp_path / "joint.inp", model, {"load": [load]})).solve()[0]
    ours = fem.static(model, load).displacement.values
    assert_close(theirs.displacement.values[: len(ours)], ours, 1e-6)


@pytest.mark.parametrize(
    ("element", "laws", "message"),
    [
        ("hex8", {"along": (1, 2)}, "direction"),
        ("hex8", {"along": 1, "direction": (1, 0, 0)}, "pair of laws"),
        ("hex8", {"along": (1, 2), "direction": (0, 0, 1)}, "normal to its faces"),
        ("quad4", {"along": (1, 2), "direction": (1, 0)}, "one way only"),
        ("hex8", {"along": fem.CompressionOnly(1)}, "alike both ways"),
        ("hex8", {"along": fem.Curve([(-1, -2), (0, 0), (1, 1)])}, "alike both ways"),
        ("hex8", {"along": -1}, "stiffness"),
        ("hex8", {"friction": -0.1}, "friction"),
    ],
)
def test_bad_laws_are_refused(element, laws, message):
    with pytest.raises(fem.InputError, match=message):
        joined(stack(element), across=1, **laws)


def test_faces_that_lie_apart_are_refused():
    with pytest.raises(fem.InputError, match="do not meet"):
        joined(stack("hex8", lift=30), across=1)


def test_a_clearance_gets_a_warning(caplog):
    joined(stack("hex8", lift=2), across=1)
    assert not caplog.text
    joined(stack("hex8", lift=2), across=fem.CompressionOnly(1))
    assert "bears from the start" in caplog.text


@pytest.mark.parametrize(
    ("turn", "slip", "words"), [(0.01, 0, ""), (0.2, 0, "turn by"), (0, 40, "half a face")]
)
def test_large_deflection_warns_of_turning_and_far_slip(turn, slip, words, caplog):
    mesh = stack("quad8")
    sill = fem.Displacement("ground", x=lambda x, y: x * (np.cos(turn) - 1), y=lambda x, y: x * np.sin(turn))
    model = fem.Model(
        mesh, fem.PlaneStress(STEEL, thickness=1), fem.Interface("sole", "seat", across=10, along=1)
    )
    fem.nonlinear(model, fem.Stage(sill, fem.Traction("deck", (slip, 0))), large_deflection=True)
    assert words in caplog.text if words else not caplog.text


def test_an_interface_that_opens_does_not_hold_a_part_upside_down():
    laws = {"across": fem.CompressionOnly(10), "along": 1}
    model = fem.Model(
        stack("quad4"), fem.PlaneStress(STEEL, thickness=1), fem.Interface("sole", "seat", **laws)
    )
    turn = {"x": lambda x, y: x * (np.cos(1.3) - 1) - y * np.sin(1.3)}
    turn["y"] = lambda x, y: x * np.sin(1.3) + y * (np.cos(1.3) - 1)
    stage = fem.Stage(fem.Displacement("sole", **turn), fem.Displacement("ground", x=0, y=0), steps=4)
    with pytest.raises(fem.ConvergenceError, match="turns over on its interface"):
        fem.nonlinear(model, stage, large_deflection=True)


@pytest.mark.parametrize("sides", [("sole", "seat"), ("seat", "sole")])
@pytest.mark.parametrize("kind", ["interface", "contact"])
def test_a_joint_between_two_thicknesses_is_as_deep_as_the_thinner(sides, kind):
    sill = meshes.rectangle(300, 60, size=60).with_faces("seat", fem.within(y=60))
    block = meshes.rectangle(300, 60, size=43).mapped(lambda x, y: (x, y + 60))
    mesh = meshes.merge(
        sill.with_faces("ground", fem.within(y=0)).with_cells("sill", fem.within(y=(0, 60))),
        block.with_faces("sole", fem.within(y=60)).with_cells("block", fem.within(y=(60, 120))),
        join=False,
    ).with_faces("deck", fem.within(y=120))
    joint = (
        fem.Interface(*sides, across=10, along=10)
        if kind == "interface"
        else fem.Contact(*sides, stiffness=10)
    )
    sections = [
        fem.PlaneStress(RIGID, region=name, thickness=t) for name, t in (("sill", 200), ("block", 50))
    ]
    model = fem.Model(mesh, *sections, fem.Fixed("ground"), fem.Fixed("deck", "x"), joint)
    result = fem.nonlinear(model, fem.Stage(fem.Pressure("deck", 1)))
    assert result.displacement["y"].at(150, 120) == pytest.approx(-1 / 10, rel=1e-3)
    pressure = (
        -result.interface(sides[0]).normal_stress
        if kind == "interface"
        else result.contact(sides[0]).pressure
    )
    assert pressure == pytest.approx(1, rel=1e-3)


@pytest.mark.parametrize("sides", [("sole", "seat"), ("seat", "sole")])
@pytest.mark.parametrize("kind", ["interface", "small", "large"])
def test_a_joint_on_a_part_of_several_thicknesses_bears_on_each(sides, kind, caplog):
    sill = meshes.rectangle(300, 60, size=60).with_faces("seat", fem.within(y=60))
    sill = sill.with_cells("thin", fem.within(x=(0, 120))).with_cells("thick", fem.within(x=(120, 300)))
    block = meshes.rectangle(300, 60, size=50).mapped(lambda x, y: (x, y + 60))
    mesh = meshes.merge(
        sill.with_faces("ground", fem.within(y=0)),
        block.with_faces("sole", fem.within(y=60)).with_cells("block", fem.within(y=(60, 120))),
        join=False,
    ).with_faces("deck", fem.within(y=120))
    joint = (
        fem.Interface(*sides, across=10, along=10)
        if kind == "interface"
        else fem.Contact(*sides, stiffness=10, sliding=kind)
    )
    thicknesses = {"thin": 20, "thick": 200, "block": 100}
    sections = [fem.PlaneStress(RIGID, region=name, thickness=t) for name, t in thicknesses.items()]
    model = fem.Model(mesh, *sections, fem.Fixed("ground"), joint)
    result = fem.nonlinear(model, fem.Stage(fem.Displacement("deck", x=0, y=-0.1)))
    area = 120 * 20 + 180 * 100
    assert result.reaction("ground")[1] == pytest.approx(10 * 0.1 * area, rel=1e-3)
    if kind != "interface":
        contact = result.contact(sides[0])
        assert contact.pressure == pytest.approx(1, rel=1e-3)
        assert contact.gap == pytest.approx(-0.1, rel=1e-3)
        assert contact.areas.sum() == pytest.approx(area, rel=1e-4)
    assert not caplog.records
