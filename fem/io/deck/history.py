"""*STEP: each step's procedure, what acts in it, and the state that it starts from.

Abaqus and CalculiX read some sequences of steps differently. A deck with parts, named steps or
*PREPRINT is Abaqus's. Any other is read as CalculiX reads it, or refused where that would surprise.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from fem.cases import Action
from fem.io.deck.cards import Card
from fem.io.deck.conditions import ConditionReader, Conditions
from fem.io.deck.geometry import Geometry
from fem.io.deck.lines import Place, Row

Kind = Literal["static", "frequency", "buckle"]

_KINDS: dict[str, Kind] = {"STATIC": "static", "FREQUENCY": "frequency", "BUCKLE": "buckle"}
_DEAD_PRESSURE = (
    "In buckling, pressure keeps its direction, as in CalculiX. Pressure that follows the surface, as in "
    "Abaqus, buckles a ring or an arch at a lower load."
)
_MOST_INCREMENTS = 20  # to start with; the Newton loop cuts them where it must


@dataclass(frozen=True, eq=False, kw_only=True)
class Step:
    """`actions` are all the loads and supports that act in it, also those from earlier steps."""

    place: Place
    name: str
    kind: Kind
    perturbation: bool  # it leaves the state as it found it
    large_deflection: bool
    preload: int | None  # the step, counted from 0, whose stresses stiffen or soften this one
    actions: tuple[Action, ...] = ()
    period: float = 0.0  # in the deck's time
    increments: int = 1
    count: int | None = None  # of modes; None for all within `limits`
    limits: tuple[float, float] = (0.0, math.inf)  # of the frequencies or buckling factors


def is_from_abaqus(cards: Sequence[Card]) -> bool:
    return any(
        card.keyword in ("PART", "ASSEMBLY", "PREPRINT") or (card.keyword == "STEP" and card.get("NAME"))
        for card in cards
    )


def read_history(geometry: Geometry, is_abaqus: bool, notes: list[str]) -> Iterator[tuple[Step, Conditions]]:
    reader = ConditionReader(geometry, is_abaqus)
    state = reader.changed(Conditions(), geometry.layout.top.cards)
    base: int | None = None  # the latest general step
    is_loaded = large = False
    doubtful: set[Place] = set()  # lines that only one of the two programs would carry on
    for number, step in enumerate(geometry.layout.steps):
        card = _procedure_card(step)
        kind, marked = _KINDS[card.keyword], "PERTURBATION" in step.parameters
        general = kind == "static" and not marked
        if general:
            large = _large_deflection(step, large, is_abaqus)
            conditions = state = reader.changed(state, step.options)
            _refuse_doubtful(step, state, doubtful)
            base, is_loaded = number, any(state.loads())
        else:
            conditions = reader.changed(state.unloaded(), step.options)
            if not is_abaqus:
                if marked or kind == "buckle":
                    doubtful |= {row for each in (state, conditions) for _, row in each.loads()}
                doubtful |= {row for value, row in state["BOUNDARY"].values() if value}
                state = reader.changed(state, step.options)
        preloaded = is_loaded and not general and ((large or kind == "buckle") if is_abaqus else marked)
        if preloaded and kind == "static":
            raise step.place.error(
                "A static PERTURBATION step that is stiffened by an earlier step's load is not supported. "
                "Make it a general step, or put it first."
            )
        if is_loaded and not general and kind != "static":
            notes.append(
                f"Step {number + 1} {'takes' if preloaded else 'does not take'} the load of step "
                f"{(base or 0) + 1} as a preload, as in {'Abaqus' if is_abaqus else 'CalculiX'}."
            )
        if kind == "buckle" and any(
            key[0] == "pressure" for key in conditions["DLOAD"] | conditions["DSLOAD"]
        ):
            notes.append(_DEAD_PRESSURE)
        yield Step(
            place=step.place, name=step.parameters.get("NAME", "").strip('"'), kind=kind,
            perturbation=not general, large_deflection=large and general, preload=base if preloaded else None,
            **_settings(card),
        ), conditions  # fmt: skip


def _procedure_card(step: Card) -> Card:
    cards = [card for card in step.options if card.keyword in _KINDS]
    if len(cards) != 1:
        raise step.place.error("A step needs exactly one of *STATIC, *FREQUENCY and *BUCKLE.")
    for row in step.some_rows(0, 5):  # Abaqus takes a title here; a stray parameter must not pass as one
        if row.name(0).partition("=")[0] in ("NLGEOM", "PERTURBATION"):
            raise row.error("This looks like a parameter of *STEP; move it to that line.")
    return cards[0]


def _large_deflection(step: Card, before: bool, is_abaqus: bool) -> bool:
    if "NLGEOM" not in step.parameters or (before and is_abaqus):
        return before
    return step.get("NLGEOM") != "NO"


def _refuse_doubtful(step: Card, state: Conditions, doubtful: set[Place]) -> None:
    for _, row in state.loads() if doubtful else ():
        if row in doubtful:
            raise step.place.error(
                f"CalculiX and Abaqus differ on whether the value at {row} still acts after a perturbation, "
                "frequency or buckling step. State this step's loads and supports anew, with OP=NEW."
            )


def _settings(card: Card) -> dict[str, Any]:
    rows = card.some_rows(0 if card.keyword == "STATIC" else 1, 1)
    if not rows:
        return {"period": 1.0}
    row: Row = rows[0]
    if card.keyword == "STATIC":
        period = row.number(1, 0.0) or 1.0
        first = row.number(0, 0.0) or period
        if min(first, period) < 0:
            raise row.error("A time is negative; give the first increment and the period, both above 0.")
        return {
            "period": period,
            "increments": max(1, math.ceil(min(period / first - 1e-9, _MOST_INCREMENTS))),
        }
    low, high = 0.0, 0.0
    if card.get("EIGENSOLVER") == "SUBSPACE":
        high = row.number(1, 0.0)
    elif card.keyword == "FREQUENCY" or card.get("EIGENSOLVER") == "LANCZOS":
        low, high = row.number(1, 0.0), row.number(2, 0.0)
    count = row.whole(0, 0)
    if (not count and not high) or high < 0 or 0 < high <= low:
        raise row.error("Give the number of modes, or a range that ends above its start.")
    return {"count": count or None, "limits": (low, high or math.inf)}
