"""Joints whose ends lie apart, and shear layers of the wrong size."""

import numpy as np
import pytest
from scipy.optimize import brentq

import fem
import meshes
from tests.samples import SPRUCE, STEEL, assert_close, block, dimension_of, section, stacked

GAP = 0.02


@pytest.mark.parametrize("by_nodes", [False, True])
@pytest.mark.parametrize(
    "elements", [("quad8", "quad8"), ("quad4", "tri6"), ("hex20", "tet10"), ("tet4", "hex8")]
)
def test_tie_across_a_gap_balances_moments(elements, by_nodes):
    mesh, dimension = stacked(*elements, overlap=-GAP), dimension_of(elements[0])
    mesh = mesh.with_nodes("its nodes", lambda *x: x[0] > -1, of="upper")
    tie = fem.Tie("its nodes" if by_nodes else "upper", "lower")
    model = fem.Model(mesh, section(elements[0], STEEL), fem.Fixed("bottom"), tie)
    force = np.array([3.0, -2, 1])[:dimension]
    result = fem.static(model, fem.Force("top", tuple(force)))
    assert_close(result.reaction(), -force, 1e-9)
    assert np.abs(result.reaction_moment(about=(*[0.5] * (dimension - 1), 2 + GAP))).max() < 1e-8


@pytest.mark.parametrize("element", ["quad8", "hex20"])
def test_tie_across_a_gap_passes_uniform_pressure(element):
    mesh = stacked(element, element, amount=0, overlap=-GAP)
    model = fem.Model(mesh, section(element, STEEL), fem.Tie("upper", "lower"), fem.HoldFreeMotions())
    result = fem.static(model, fem.Pressure("top", 1), fem.Pressure("bottom", 1))
    assert_close(result.stress[2 * "xyz"[mesh.dimension - 1]].values, -1, 1e-7)


def test_spring_with_ends_off_its_line_warns(caplog):
    mesh = meshes.rectangle(400, 100, size=100).with_nodes("a", fem.within(x=0, y=0))
    mesh = mesh.with_nodes("b", fem.within(x=400, y=0))
    fem.Model(mesh, section("quad8", STEEL), fem.Spring("a", 10, to="b", direction=(1, 0)))
    assert not caplog.text
    fem.Model(mesh, section("quad8", STEEL), fem.Spring("a", 10, to="b", direction=(0, 1)))
    assert "400 apart across its direction" in caplog.text


def points(**places):
    mesh = fem.Mesh.empty(2).with_points(list(places.values()))
    return mesh.with_regions({name: fem.Region("nodes", [number]) for number, name in enumerate(places)})


def test_struts_turn_under_large_deflection():
    """A shallow truss of two bars: P = 2 k (L0 - L) h / L."""
    mesh = points(a=(-100, 0), b=(100, 0), crown=(0, 30))
    bars = [fem.Spring("crown", 50, to=end, name=end) for end in "ab"]
    model = fem.Model(mesh, *bars, fem.Fixed("a"), fem.Fixed("b"))
    result = fem.nonlinear(model, fem.Stage(fem.Force("crown", (0, -40))), large_deflection=True)
    height = 30 + result.displacement.on("crown")[0, 1]
    length = np.hypot(100, height)
    assert 2 * 50 * (np.hypot(100, 30) - length) * height / length == pytest.approx(40, rel=1e-5)
    assert result.spring("a").total == pytest.approx(20 * np.array([100 / height, 1]), rel=1e-5)


def test_column_pushed_through_a_strut():
    """tan kL = (1 + a / L) kL, for a strut of length a."""
    column = fem.Beam(
        "c", np.linspace((0, 0), (400, 0), 9), fem.BeamSection(E=11e3, G=4e3, area=400, inertia=13333)
    )
    supports = fem.Fixed("c.start"), fem.Fixed("c.start.rotation"), fem.Fixed("far", "y")
    model = fem.Model(points(far=(420, 0)), column, fem.Spring("c.end", 400, to="far"), *supports)
    root = brentq(lambda kl: np.tan(kl) - 1.05 * kl, 0.1, 1.5)
    critical = fem.buckling(model, fem.Force("far", (-1, 0))).factors[0]
    assert critical == pytest.approx(11e3 * 13333 * (root / 400) ** 2, rel=1e-4)


class TestShearLayerWidth:
    def model(self, width, mesh=None):
        mesh = mesh or meshes.box(1000, 100, 300, size=(100, 50, 100))
        mesh = mesh.with_cells("joint", fem.within(z=(100, 200))).with_cells(
            "timber", lambda x, y, z: abs(z - 150) > 50
        )
        sizes = {"height": 100, "width": width, "spacing": 200, "stiffness": 1000}
        layer = fem.ShearLayer(fem.Solid(SPRUCE, region="joint"), normal=(0, 0, 1), along=(1, 0, 0), **sizes)
        return fem.Model(mesh, fem.Solid(SPRUCE, region="timber"), layer, fem.Fixed("bottom"))

    @pytest.mark.parametrize("width", [50, 200])
    def test_wrong_one_is_refused(self, width):
        with pytest.raises(fem.InputError, match=f"width of {width}, but .* measure 100 across"):
            self.model(width)

    def test_each_wall_of_one_region_is_measured(self):
        wall = meshes.box(1000, 100, 300, size=100)
        model = self.model(100, meshes.merge(wall, wall.mapped(lambda x, y, z: (x, y + 900, z))))
        joint = fem.static(model, fem.Force("top", (10e3, 0, 0))).joint("joint")
        assert np.average(joint.slip[:, 0], weights=joint.lengths) == pytest.approx(1)
        with pytest.raises(fem.InputError, match="measure 200 across"):
            self.model(100, meshes.merge(wall, wall.mapped(lambda x, y, z: (x, 2 * y + 900, z))))

    def test_one_that_narrows_warns(self, caplog):
        self.model(
            100, meshes.box(1000, 100, 300, size=100).mapped(lambda x, y, z: (x, y * (1 - x / 2000), z))
        )
        assert "measure 75 across the joint's line on average" in caplog.text


def laminations(element, gap, sizes):
    up = "xyz"[dimension_of(element) - 1]
    lower, upper = (block(element, (2000, 100, 100), size) for size in sizes)
    lower = lower.with_faces("seat", fem.within(**{up: 100}))
    upper = upper.with_faces("sole", fem.within(**{up: 0})).with_faces("roof", fem.within(**{up: 100}))
    mesh = meshes.merge(lower, upper.mapped(lambda *x: (*x[:-1], x[-1] + 100 + gap)), join=False)
    return mesh.with_nodes("corner", fem.within(**dict.fromkeys("xyz"[: mesh.dimension], 0)))


@pytest.mark.parametrize("element", ["quad8", "hex20"])
@pytest.mark.parametrize("sizes", [(250, 250), (250, 200)])
@pytest.mark.parametrize("gap", [1e-5, 0.1, 3])
@pytest.mark.parametrize("end", ["held", "held in the load case", "rigid, before the tie", "rigid, after it"])
def test_tie_across_a_gap_does_not_lock_at_a_clamp(element, sizes, gap, end):
    mesh, tie = laminations(element, gap, sizes), fem.Tie("sole", "seat")
    plate = [fem.RigidBody("left", "corner"), fem.Fixed("corner"), fem.Fixed("corner.rotation")]
    items, more = {
        "held": ([tie, fem.Fixed("left")], []),
        "held in the load case": ([tie], [fem.Fixed("left")]),
        "rigid, before the tie": ([*plate, tie], []),
        "rigid, after it": ([tie, *plate], []),
    }[end]
    model = fem.Model(mesh, section(element, fem.Isotropic(E=11e3, nu=0), 100), *items)
    result, origin = fem.static(model, fem.Pressure("roof", 0.1), *more), (0,) * mesh.dimension
    inertia, moment = 2 * (100**4 / 12 + 100**2 * (50 + gap / 2) ** 2), 10 * 2000**2 / 2
    assert result.stress["xx"].at(*origin) == pytest.approx(-moment * (100 + gap / 2) / inertia, rel=0.05)
    sag = -result.displacement.at(2000, *origin[1:])[-1]
    assert sag == pytest.approx(moment * 2000**2 / (4 * 11e3 * inertia), rel=0.01)
    assert np.abs(result.reaction_moment(about=origin)).max() == pytest.approx(moment, rel=1e-6)


def test_tied_surface_that_is_held_holds_the_other_part():
    mesh = laminations("quad8", 3, (100, 250))
    model = fem.Model(mesh, section("quad8", STEEL), fem.Tie("sole", "seat"), fem.Fixed("sole"))
    result = fem.static(model, fem.Force("seat", (1000, 0)))
    assert result.reaction_moment(about=(0, 100)) == pytest.approx(0, abs=1e-3)


def test_tie_that_misses_in_part_warns(caplog):
    mesh = laminations("quad8", 0, (50, 50))
    fem.Model(mesh, section("quad8", STEEL), fem.Tie("sole", "seat"))
    assert not caplog.text
    is_upper = np.arange(mesh.node_count) >= mesh.node_count / 2
    fem.Model(
        mesh.mapped(lambda x, y: (x, y + is_upper * x / 200)),
        section("quad8", STEEL),
        fem.Tie("sole", "seat"),
    )
    assert "50 % of where 'sole' faces 'seat' is not joined" in caplog.text


def test_truss_that_snaps_through_warns(caplog):
    """Its limit load is 383."""
    mesh = points(a=(-1000, 0), b=(1000, 0), crown=(0, 100))
    bars = [fem.Spring("crown", 1000, to=end, name=end) for end in "ab"]
    model = fem.Model(mesh, *bars, fem.Fixed("a"), fem.Fixed("b"))
    for force, steps, warns in ((380, 1, False), (400, 1, True), (500, 10, True), (4000, 1, True)):
        caplog.clear()
        fem.nonlinear(model, fem.Stage(fem.Force("crown", (0, -force)), steps=steps), large_deflection=True)
        assert ("snapped through" in caplog.text) == warns


def test_strut_with_an_end_that_nothing_holds_across_it():
    model = fem.Model(points(a=(0, 0), b=(100, 0)), fem.Spring("b", 10, to="a"), fem.Fixed("a"))
    push = fem.Force("b", (-1, 0))
    assert fem.static(model, push).spring("b").force == pytest.approx(-1)
    for run in (
        lambda: fem.buckling(model, push),
        lambda: fem.nonlinear(model, fem.Stage(push), large_deflection=True),
    ):
        with pytest.raises(fem.MechanismError, match="across the spring's line"):
            run()
