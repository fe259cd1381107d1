"""Whether the notches, forks and rods fit in the timber."""

from typing import TYPE_CHECKING

from fem import InputError
from models.timber.rods import Rod

if TYPE_CHECKING:
    from models.rod_splice.parameters import Parameters


def check_beam(parameters: "Parameters") -> None:
    case, notch_length = parameters.chosen, parameters.notch_length
    if 2 * case.notch_depth >= case.height:
        raise InputError(
            f"Two notches of {case.notch_depth:g} mm leave no end grain in a beam {case.height:g} mm high. "
            "Give a smaller --notch-depth or a larger --height, in mm."
        )
    radius = parameters.rod_diameter / 2
    if not radius <= case.edge_distance <= case.notch_depth - radius:
        where = "outside the timber" if case.edge_distance < radius else "outside the notch"
        raise InputError(
            f"Rods {2 * radius:g} mm thick, {case.edge_distance:g} mm from the edge, lie {where}. The notch "
            f"is {case.notch_depth:g} mm deep; change --edge-distance or --notch-depth."
        )
    if max(parameters.free_length_tension, parameters.free_length_compression) > notch_length:
        raise InputError(
            f"A rod's free length does not fit in a notch {notch_length:g} mm long. "
            "Shorten it, or give a larger --notch-length."
        )
    if parameters.shear_span >= parameters.span / 2 - notch_length:
        raise InputError(
            f"With a span of {parameters.span:g} mm and a shear span of {parameters.shear_span:g} mm, the "
            "splice does not lie between the loads. Give a smaller --shear-span or a larger --span."
        )


def check_room(room: float, count: int, parameters: "Parameters") -> None:
    if count * parameters.rod_diameter > room:
        raise InputError(
            f"A fork has {room:.3g} mm of the beam's width, too little for {count} rods of "
            f"{parameters.rod_diameter:g} mm side by side. Use fewer forks or rods, or a wider beam."
        )


def check_path(rod: Rod, from_edge: float, parameters: "Parameters") -> None:
    height = parameters.chosen.height
    if from_edge + rod.embedment * rod.sine > height - rod.diameter / 2:
        raise InputError(
            f"A rod of {rod.embedment:g} mm at {rod.angle:g} degrees ends outside the timber, which is "
            f"{height:g} mm high. Give a smaller angle or embedment."
        )
    if parameters.notch_length + rod.embedment * rod.cosine > parameters.span / 2:
        raise InputError(
            f"A rod of {rod.embedment:g} mm ends outside the timber, whose half span is "
            f"{parameters.span / 2:g} mm. Give a smaller embedment or a larger --span."
        )
