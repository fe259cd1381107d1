"""The fifteen published joints, under the published reaction."""

from collections.abc import Iterator

from benchmarks.rows import Row
from benchmarks.systems.crane_runway.references import (
    ERRATA,
    POINTS,
    PUBLISHED,
    RECOMPUTED,
    published_row,
    recomputed_row,
)
from models.crane_runway import Parameters
from models.crane_runway.joint import Joint
from models.crane_runway.layout import trial
from models.units import KN

_DEPTHS = {"a": 810.0, "b": 765.0}
_OMITTED = {
    ("joint_shear", "whole_force_along_the_joint"): (
        "The Bejtka-Blass capacity acts along the joint and contains the withdrawal, so it must carry the "
        "whole force. The thesis sets only one component against it."
    ),
    ("joint_axial", "screw_rupture"): "The thesis's axial check omits the steel, which breaks first.",
    ("joint_axial", "group_withdrawal"): (
        "The thesis's axial check omits the withdrawal capacity and the group factor of Eurocode 5. "
        "With them its chosen joint fails."
    ),
}


def rows() -> Iterator[Row]:
    for row, references in ((published_row, PUBLISHED), (recomputed_row, RECOMPUTED)):
        for table, values in (("fasteners", _capacities), ("joints", _utilisations)):
            for name, quantities in references[table].items():
                ours = values(_joint(name))
                for key, reference in quantities.items():
                    in_per_cent = table == "joints" and key != "cost"
                    yield row(
                        quantity=f"Trial {name}, {key.replace('_', ' ')}{', %' * in_per_cent}",
                        reference=reference, value=ours[key],
                        absolute=POINTS if in_per_cent else 0.0, tolerance=0.0 if in_per_cent else 1e-3,
                        erratum=_erratum(name, key) if references is PUBLISHED else "",
                    )  # fmt: skip
    chosen = _utilisations(_joint("4.2.1a"))
    for (theirs, ours_key), reason in _OMITTED.items():
        yield published_row(
            quantity=f"Trial 4.2.1a, {theirs} as {ours_key}, %".replace("_", " "), value=chosen[ours_key],
            reference=PUBLISHED["joints"]["4.2.1a"][theirs], absolute=POINTS, erratum=reason,
        )  # fmt: skip


def _joint(name: str) -> Joint:
    layout = name.rstrip("ab")
    parameters = Parameters(joint=layout, height=_DEPTHS.get(name[-1], Parameters.height))
    return Joint(parameters, trial(layout), PUBLISHED["forces"]["reaction"])


def _capacities(joint: Joint) -> dict[str, float]:
    capacity = joint.capacity
    return {
        "shear_kN": capacity.shear.value / KN,
        "axial_kN": capacity.axial / KN,
        "beam_embedment_MPa": capacity.dowel.f1,
        "column_embedment_MPa": capacity.dowel.f2,
        "effective_number_of_a_line": joint.effective_number
        / len(joint.layout.lines(joint.parameters.height)),
    }


def _utilisations(joint: Joint) -> dict[str, float]:
    return {check.key: 100 * check.utilisation for check in joint.checks} | {"cost": joint.layout.cost or 0.0}


def _erratum(name: str, quantity: str) -> str:
    slips = (slip for slip in ERRATA.values() if name.rstrip("ab") in slip["trials"])
    return " ".join(slip["reason"] for slip in slips if quantity in slip["quantities"])
