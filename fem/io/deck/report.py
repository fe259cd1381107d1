"""A solved deck as JSON and as text. Values are in the deck's own units."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fem.arrays import Floats, Ints, in_space
from fem.console import Block, Table
from fem.io.deck.deck import Deck
from fem.io.deck.history import Step
from fem.io.deck.solving import Solution
from fem.results.modes import BucklingResult, ModalResult
from fem.results.static import StaticResult
from fem.supports import Support


def to_json(deck: Deck, results: Sequence[Solution]) -> dict[str, Any]:
    return {
        "deck": str(deck.path),
        "nodes": len(deck.node_labels),
        "elements": deck.element_counts,
        "notes": deck.notes,
        "steps": [_step_json(deck, step, result) for step, result in zip(deck.steps, results, strict=True)],
    }


def report(deck: Deck, data: dict[str, Any]) -> list[Block]:
    """From `to_json`."""
    turning = {label for node, label in enumerate(deck.node_labels) if node in deck.freedoms.rotation_nodes}
    elements = ", ".join(f"{count:,} {name}" for name, count in data["elements"].items())
    blocks: list[Block] = [f"{data['deck']}: {data['nodes']:,} nodes, {elements}. Units are the deck's own."]
    for number, step in enumerate(data["steps"], 1):
        kind = step["procedure"] + ", large deflection" * step["large_deflection"]
        title = f"Step {number}" + f" ({step['name']})" * bool(step["name"]) + f": {kind}"
        if "displacements" in step:
            blocks.append(Table(title, ("", "x", "y", "z"), _static_rows(step, turning)))
            continue
        heading, key = (
            ("frequency, Hz", "frequencies_Hz") if kind == "frequency" else ("factor", "buckling_factors")
        )
        rows = [(str(mode), f"{value:.6g}") for mode, value in enumerate(step[key], 1)]
        blocks.append(Table(title, ("mode", heading), rows))
    if not data["steps"]:
        blocks.append("The deck has no step, so nothing was solved.")
    return blocks + [f"Note: {note}" for note in data["notes"]]


def _step_json(deck: Deck, step: Step, result: Solution) -> dict[str, Any]:
    data: dict[str, Any] = {
        "name": step.name,
        "procedure": step.kind,
        "large_deflection": step.large_deflection,
    }
    if isinstance(result, ModalResult):
        return data | {"frequencies_Hz": result.frequencies.tolist()}
    if isinstance(result, BucklingResult):
        return data | {"buckling_factors": result.factors.tolist()}
    return data | _static_json(deck, step, result)


def _static_json(deck: Deck, step: Step, result: StaticResult) -> dict[str, Any]:
    model, labels = result.model, deck.node_labels
    reactions, held = result.reactions.values.copy(), np.zeros(model.mesh.node_count, dtype=bool)
    for action in step.actions:
        if isinstance(action, Support):
            held[model.mesh.nodes(action.region)] = True
    for gauge, terms in deck.freedoms.gauges.values():
        for node, axis, share in terms:
            reactions[node, axis] += share * reactions[gauge, 0]
            held[node] |= held[gauge]
        reactions[gauge] = 0
    moves, forces = (
        _in_space(values, model.rotational) for values in (result.displacement.values, reactions)
    )

    def by_label(values: Floats, nodes: Ints, rows: Ints | None = None) -> dict[str, list[float]]:
        own = values[nodes if rows is None else rows].tolist()
        return {
            labels[node]: row for node, row in zip(nodes.tolist(), own, strict=True) if node < len(labels)
        }

    references, rotations = np.array(list(deck.freedoms.rotation_of.items()), dtype=int).reshape(-1, 2).T
    active = model.active.any(axis=1)
    return {
        "solver": result.solver.method,
        "displacements": by_label(moves, np.arange(len(labels))),
        "reactions": by_label(forces, np.flatnonzero(held & active)),
        "total_reaction": forces[~model.rotational].sum(axis=0).tolist(),
        "rotations_rad": by_label(moves, references, rotations),
        "reaction_moments": by_label(forces, references[held[rotations]], rotations[held[rotations]]),
    }


def _in_space(values: Floats, rotational: np.ndarray) -> Floats:
    """A plane model keeps a rotation about z as its node's first component."""
    vectors = in_space(values) + 0.0
    if values.shape[1] == 2:
        vectors[rotational] = vectors[rotational, ::-1]
    return vectors


def _static_rows(step: dict[str, Any], turning: set[str]) -> list[tuple[str, ...]]:
    labels = [label for label in step["displacements"] if label not in turning]
    moves = np.array([step["displacements"][label] for label in labels])
    farthest = int(np.linalg.norm(moves, axis=1).argmax())
    largest_force = np.abs(list(step["reactions"].values())).max(initial=0)
    rows = [
        (f"largest displacement, node {labels[farthest]}", moves[farthest], np.abs(moves).max()),
        ("least of each component", moves.min(axis=0), np.abs(moves).max()),
        ("greatest of each component", moves.max(axis=0), np.abs(moves).max()),
        ("total reaction", step["total_reaction"], largest_force),
    ]
    return [
        (name, *(f"{value * (abs(value) > 1e-9 * size) + 0.0:.6g}" for value in row))
        for name, row, size in rows
    ]
