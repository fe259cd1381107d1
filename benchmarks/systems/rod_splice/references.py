"""The splice's reference values, and rows that name their source."""

from typing import Any

from benchmarks.rows import Row, reference_data
from models import rod_splice
from models.rod_splice.published import published

_DATA = reference_data("rod_splice")
PUBLISHED, CROSS_CHECK = _DATA["published"], _DATA["cross_check"]
_PRINTED_DIGITS = 0.005
LABELS = {
    "stiffness_kNm_per_rad": "stiffness, kNm/rad",
    "neutral_axis_mm": "neutral axis, mm",
    "capacity_kNm": "capacity, kNm",
    "tangent_stiffness_kNm_per_rad": "tangent stiffness, kNm/rad",
    "closed_stiffness_kNm_per_rad": "closed stiffness, kNm/rad",
    "bearing_stress_MPa": "bearing stress, MPa",
}


def by_formulas(case: str, **changes: Any) -> rod_splice.Result:
    return rod_splice.analyse(rod_splice.Parameters(case=case, finite_elements="none", **changes))


def published_row(quantity: str, reference: float, value: float, **more: Any) -> Row:
    more = {"tolerance": _PRINTED_DIGITS, "source": published().source, **more}
    return Row(quantity=quantity, reference=reference, value=float(value), **more)


def cross_check_row(quantity: str, reference: float, value: float, **more: Any) -> Row:
    return published_row(quantity, reference, value, source=CROSS_CHECK["source"], **more)
