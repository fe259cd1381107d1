"""The source's results, to print beside ours."""

import tomllib
from dataclasses import dataclass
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


@dataclass(frozen=True)
class Published:
    source: str
    cases: dict[str, Any]

    def matching(self, parameters: Parameters, loading: str) -> dict[str, dict[str, float]] | None:
        """By method: formulas, abaqus, test. None unless the splice and its loads are the case's own."""
        original = Parameters(case=parameters.case)
        ignored = _NO_EFFECT + (_LOADS if loading == "bending" else ())
        ours, theirs = parameters.to_json(), original.to_json()
        changed = any(ours[name] != theirs[name] for name in ours if name not in ignored)
        if changed or parameters.layout != original.layout:
            return None
        return {
            method: {f"{name}_{_UNITS[name]}": value for name, value in values.items()}
            for method, values in self.cases[parameters.case][loading].items()
        }


@cache
def published() -> Published:
    data = tomllib.loads(files(__package__).joinpath("published.toml").read_text(encoding="utf-8"))
    return Published(data.pop("source"), data)
