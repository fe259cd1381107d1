"""The source's results, to print beside ours."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from models.rod_splice.parameters import Parameters

_UNITS = {
    "stiffness": "kNm_per_rad", "capacity": "kNm", "neutral_axis": "mm",
    "proportional_limit": "kNm", "ultimate_rotation": "rad",
}  # fmt: skip
_NO_EFFECT = ("case", "rows", "finite_elements", "mesh_size", "required_stiffness_kNm_per_rad")
_LOADS = ("axial_force_kN", "moment_kNm")


@cache
def published() -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("published.toml").read_text(encoding="utf-8"))


def published_for(parameters: Parameters, loading: str) -> dict[str, dict[str, float]]:
    """By method: formulas, abaqus, test. Empty unless the splice and its loads are the case's own."""
    original = Parameters(case=parameters.case)
    ignored = _NO_EFFECT + (_LOADS if loading == "bending" else ())
    ours, theirs = parameters.to_json(), original.to_json()
    if parameters.layout != original.layout or any(ours[k] != theirs[k] for k in ours if k not in ignored):
        return {}
    return {
        method: {f"{name}_{_UNITS[name]}": value for name, value in values.items()}
        for method, values in published()[parameters.case][loading].items()
    }
