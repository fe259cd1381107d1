"""The pictures that the crane runway's command can write."""

from pathlib import Path

from fem.io.pictures import check_picture_path, save_figure
from models.crane_runway.charts import envelope_chart, joint_chart
from models.crane_runway.result import Result
from models.runnable import FileOption, tagged

_VIEW = (-1.0, -0.45, 0.3)


def _draw(result: Result, path: Path) -> list[Path]:
    written = [save_figure(envelope_chart(result.parameters, result.moving), path)]
    if result.joint:
        written.append(save_figure(joint_chart(result.joint), tagged(path, "joint")))
    if solid := result.solid:
        for case in (case for case in ("lateral", "skew") if case in solid.solutions):
            title = f"Crane runway under the {case} load: sideways movement in mm"
            written.append(
                solid.solutions[case].plot("displacement_y", tagged(path, case), title=title, view=_VIEW)
            )
        buckling = solid.buckling["top"]
        title = f"Crane runway: buckling at {buckling.factors[0]:.2f} times the wheel loads"
        written.append(buckling.plot(0, tagged(path, "buckling"), title=title, view=_VIEW))
    return written


FILES = (
    FileOption(
        "--picture",
        "draw the envelopes, as PNG; -joint, -lateral, -skew and -buckling name further pictures",
        _draw,
        check_picture_path,
    ),
)
