"""Plans, views and charts of a building."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

import fem
from fem.io.pictures import save_figure
from fem.io.render import render
from fem.io.scene import Scene, camera
from models.building.cells import Cells
from models.building.description.building import Building
from models.building.layout import lay_out
from models.building.mesher import build
from models.building.result import Result
from models.building.structure import Storey, Structure, Wall
from models.building.wind_loads import DIRECTIONS, plan_limits
from models.timber.gusts import COMFORT_CURVES, COMFORT_FREQUENCIES

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_FLOOR, _WALL, _OPENING, _SEAM = "#f3e7d0", "#6b4a26", "#8ecae6", "#d62828"
_VIEWS = ((-0.55, -1.0, 0.35), (1.0, -0.55, 0.35))  # for motion along x and along y
_SHADES = {"floor": 0.95, "wall": 0.72, "joint": 0.35}  # on the colour map "copper"


def draw_building(building: Building, path: Path) -> Path:
    """Each different plan, and a view of the whole. Nothing is solved."""
    structure = lay_out(building)
    numbered = enumerate(structure.storeys, 1)
    plans = [list(own) for _, own in groupby(numbered, key=lambda each: _plan_key(building, each[0]))]
    rows = len(plans) // 2 + 1
    figure = _figure(12, 5.2 * rows)
    for place, own in enumerate(plans, 2):
        axes = figure.add_subplot(rows, 2, place)
        _plan(axes, structure, own[0][1])
        axes.set_title(f"Storey {own[0][0]}" if len(own) == 1 else f"Storeys {own[0][0]} to {own[-1][0]}")
    axes = figure.add_subplot(rows, 2, 1)
    axes.imshow(render(_scene(Cells(build(structure, mesh_size=1e9, element="hex8")))))
    axes.set_axis_off()
    axes.set_title(building.name, parse_math=False)
    key = "Plans in mm, with the floor on top of the storey. Blue: openings. Red: vertical joints that slip."
    figure.supxlabel(key, fontsize=9)
    return save_figure(figure, path)


def draw_sway(result: Result, direction: str, path: Path) -> Path:
    axis = DIRECTIONS[direction][0]
    title = f"Wind towards {direction}: sway in mm"
    return result.solutions[direction].plot(
        f"displacement_{'xy'[axis]}", path, view=_VIEWS[axis], title=title
    )


def draw_mode(result: Result, index: int, path: Path) -> Path:
    view = _VIEWS[int(result.modes.effective_masses[index, :2].argmax())]
    title = f"Mode {index + 1}: {result.modes.frequencies[index]:.2f} Hz"
    return result.modes.plot(index, path, title=title, view=view)


def draw_drift(result: Result, path: Path) -> Path:
    figure, building = _figure(9, 4.2), result.building
    sway, drift = figure.subplots(1, 2, sharey=True)
    for direction, wind in result.wind.items():
        axis, way = DIRECTIONS[direction]
        colour, line = f"C{axis}", "-" if way > 0 else "--"
        sway.plot(
            [0, *wind.floor_sway_mm], building.levels, line, color=colour, label=f"wind towards {direction}"
        )
        drift.stairs(
            wind.storey_drift_mm, building.levels, orientation="horizontal", baseline=None, color=colour,
            linestyle=line, linewidth=1.5,
        )  # fmt: skip
    ratio = building.limits.height_over_drift
    drift.stairs(
        np.array(building.heights) / ratio, building.levels, orientation="horizontal", baseline=None,
        color=_SEAM, linestyle=":", linewidth=1.5, label=f"limit h/{ratio:g}",
    )  # fmt: skip
    sway.set(xlabel="sway under wind alone, mm", ylabel="height, mm", ylim=(0, building.levels[-1]))
    drift.set(xlabel="storey drift under wind alone, mm")
    for axes in (sway, drift):
        axes.set_xlim(left=0)
        axes.grid(alpha=0.3)
        axes.legend()
    return save_figure(figure, path)


def draw_comfort(result: Result, path: Path) -> Path:
    figure = _figure(7, 4.2)
    axes = figure.add_subplot()
    for use, limits in COMFORT_CURVES.items():
        chosen = use == result.building.limits.comfort
        axes.loglog(COMFORT_FREQUENCIES, limits, color=_SEAM if chosen else "grey", label=f"ISO 10137, {use}")
    for axis, marker in zip("xy", "os", strict=True):
        own = result.wind[f"+{axis}"].dynamics
        axes.loglog(
            [own.frequency_Hz],
            [own.acceleration_m_per_s2 or np.nan],
            marker,
            label=f"top floor, along {axis}",
        )
    axes.set(xlabel="frequency, Hz", ylabel="peak acceleration in a one-year wind, m/s²")
    for scale in (axes.xaxis, axes.yaxis):
        scale.set_major_formatter("{x:g}")
        scale.set_minor_formatter(lambda value, _: f"{value:g}" if f"{value:e}"[0] in "25" else "")
    axes.grid(which="both", alpha=0.3)
    axes.legend()
    return save_figure(figure, path)


def _figure(width: float, height: float) -> "Figure":
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), layout="constrained")


def _plan_key(building: Building, storey: int) -> tuple[object, ...]:
    floor, walls = building.floor_of(storey), [wall for wall in building.walls if wall.is_in(storey)]
    return floor.areas, floor.holes, [(wall.name, [o.is_in(storey) for o in wall.openings]) for wall in walls]


def _plan(axes: "Axes", structure: Structure, storey: Storey) -> None:
    for rectangles, colour in ((storey.floor.areas, _FLOOR), (storey.floor.holes, "white")):
        for each in rectangles:
            axes.fill_between(each.x, *each.y, color=colour, linewidth=0)
    for wall in storey.walls:
        _stretch(axes, wall, wall.extent, _WALL)
        for opening in wall.openings:
            if opening.height < storey.wall_height or opening.width > 400:  # else a wall passes through it
                _stretch(axes, wall, (opening.start, opening.start + opening.width), _OPENING)
        for seam in wall.seams:
            place = seam.start + seam.joint.layer / 2, wall.at
            axes.plot(*place[:: 1 if wall.along == "x" else -1], "o", color=_SEAM, markersize=3.5, zorder=4)
        middle = 0.6 * wall.extent[0] + 0.4 * wall.extent[1]  # other walls often meet the very middle
        beside, along_x = wall.at + wall.panel.thickness, wall.along == "x"
        axes.text(
            *((middle, beside) if along_x else (beside, middle)), wall.name, fontsize=7, parse_math=False,
            rotation=0 if along_x else 90, ha="center" if along_x else "left",
            va="bottom" if along_x else "center", zorder=4,
        )  # fmt: skip
    x, y = plan_limits(*(each.floor for each in structure.storeys)) + np.array([-800, 800])
    axes.set(xlim=x, ylim=y, xlabel="x", ylabel="y", aspect="equal")


def _stretch(axes: "Axes", wall: Wall, span: Sequence[float], colour: str) -> None:
    fill = axes.fill_between if wall.along == "x" else axes.fill_betweenx
    half = wall.panel.thickness / 2
    fill(
        span, wall.at - half, wall.at + half, color=colour, linewidth=0.3, zorder=2 if colour == _WALL else 3
    )


def _scene(cells: Cells) -> Scene:
    """Each outer face has its own corners, so that colours do not blend."""
    faces, block = cells.mesh.adjacency.boundary, cells.mesh.blocks[0]
    points = cells.mesh.points[block.nodes[faces[:, :1], block.element.face_nodes[faces[:, 1]]]].reshape(
        -1, 3
    )
    shades = np.array([_SHADES[piece.fabric.role] for piece in cells.meshed.pieces])
    values = np.repeat(shades[cells.meshed.piece_of_cell[faces[:, 0]]], 4)
    corners = np.arange(len(points)).reshape(-1, 4)
    triangles, lines = corners[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3), corners[:, [0, 1, 1, 2]].reshape(-1, 2)
    setback = cells.centres[cells.floors[0], :2].mean(axis=0) - cells.centres[cells.floors[-1], :2].mean(
        axis=0
    )
    x, y = np.where(np.abs(setback) > 300, np.sign(setback), (1, -1))  # from the side of the lower part
    view = camera(fem.checks.direction("view", (x, 0.7 * y, 0.45), 3))
    return Scene(points, values, triangles, lines, (0, 1), "copper", view, (1000, 850))
