"""Three solid and three toothed beams against Abaqus, and against themselves on a finer mesh."""

from collections.abc import Iterator
from dataclasses import replace

from benchmarks.rows import Row, reference_data
from fem.progress import log
from models.tooth_beam import Parameters, analyse
from models.tooth_beam.response import Response

_NAMES = {
    "deflection_mm": "deflection, mm",
    "stress_bottom_MPa": "bottom stress, MPa",
    "stress_top_MPa": "top stress, MPa",
}
_REFINED = ("gl30c", "c30")


def rows() -> Iterator[Row]:
    for material, states in reference_data("tooth_beam")["beams"].items():
        for state in states:
            log.info("Tooth beam, %s, %s", material, state)
            beam = analyse(Parameters(material=material, limit_state=state, skip_comparisons=True)).beam
            yield from abaqus_rows(beam)
            if material in _REFINED and state == "service":
                yield from refinement_rows(beam)


def abaqus_rows(beam: Response) -> Iterator[Row]:
    data, material, state = (
        reference_data("tooth_beam"),
        beam.parameters.material,
        beam.parameters.limit_state,
    )
    for key, reference in data["beams"][material][state].items():
        tolerance, absolute = (0.04, 3.0) if key == "deflection_mm" else (0.06, 0.0)
        row = Row(
            quantity=f"{material}, {state}, {_NAMES[key]}", source=data["source"], reference=reference,
            value=getattr(beam, key), tolerance=tolerance, absolute=absolute,
        )  # fmt: skip
        yield row
        if key == "deflection_mm" and material in data["table_deflection_mm"]:
            yield replace(row, source=data["table_source"], reference=data["table_deflection_mm"][material])


def refinement_rows(beam: Response) -> Iterator[Row]:
    parameters = beam.parameters
    finer = analyse(replace(parameters, mesh_size=parameters.mesh_size / 2)).beam
    for key, name in _NAMES.items():
        tolerance, absolute = (0.0, 0.5) if key == "deflection_mm" else (0.02, 0.0)
        yield Row(
            quantity=f"{parameters.material}, {parameters.limit_state}, {name}",
            source="our own model at half the mesh size", reference=getattr(finer, key),
            value=getattr(beam, key), tolerance=tolerance, absolute=absolute,
        )  # fmt: skip
