"""*COHESIVE BEHAVIOR, *DAMAGE INITIATION and *DAMAGE EVOLUTION of a *SURFACE INTERACTION."""

from typing import Any

from fem.base.arrays import Floats
from fem.io.abaqus_names import CRACK_MIXINGS, CRACK_ONSETS
from fem.io.abaqus_rules import bearing_depths, can_bond
from fem.io.deck.items.contact.interactions import require_thickness
from fem.io.deck.items.sections.materials import constants
from fem.io.deck.mesh.geometry import Geometry
from fem.io.deck.text.cards import Card
from fem.io.deck.text.lines import Place, as_word
from fem.materials.cohesive import Cohesive

_KEYWORDS = ("COHESIVEBEHAVIOR", "DAMAGEINITIATION", "DAMAGEEVOLUTION")

_BONDED = (
    "A cohesive contact pair is bonded where its faces touch at the start, and slides little. Faces that "
    "start apart neither bond nor bear."
)
_STIFFNESS = (
    "*COHESIVE BEHAVIOR gives no stiffness, so a crack starts at 1 % of the separation at which it is "
    "through. Abaqus takes its contact penalty, so the two differ before it cracks."
)
_RESULTANT = (
    "A crack's shear stress and shear energy are resultants. With MAXS, or a POWER LAW other than 1, Abaqus "
    "takes the two directions apart, and so differs where a crack slides along both."
)


def is_cohesive(interaction: Card) -> bool:
    return any(card.keyword in _KEYWORDS for card in interaction.options)


def read_crack(
    interaction: Card, geometry: Geometry, sides: tuple[str, str], depths: Floats, pair: Place,
    notes: list[str],
) -> Cohesive:  # fmt: skip
    """The law between the regions `sides`. `depths` has each cell's thickness."""
    law = _law(interaction, geometry.dimension)
    if not can_bond(geometry.mesh(), *sides):
        raise pair.error(
            "The faces of this cohesive pair lie apart, and only those that touch at the start can be "
            "bonded. Close the gap, or leave those faces out of the first surface."
        )
    if geometry.dimension == 2:
        require_thickness(interaction, bearing_depths(depths, *(geometry.regions[side] for side in sides)))
    takes_apart = law.onset == "largest" or (law.mixing == "power" and law.exponent != 1)
    notes += [_BONDED, *[_STIFFNESS] * (law.stiffness is None)]
    notes += [_RESULTANT] * (takes_apart and geometry.dimension == 3)
    return law


def _law(interaction: Card, dimension: int) -> Cohesive:
    behaviour, initiation, evolution = map(interaction.option, _KEYWORDS)
    if behaviour is None or initiation is None or evolution is None:
        raise interaction.place.error(
            "A crack needs all of *COHESIVE BEHAVIOR, *DAMAGE INITIATION and *DAMAGE EVOLUTION. Add the "
            "others, or use *TIE for a bond that cannot fail."
        )
    options: dict[str, Any] = {"onset": CRACK_ONSETS[initiation.name("CRITERION")]}
    if any(behaviour.rows()):
        options["stiffness"] = _by_mode(behaviour, dimension)
    options["opening"], options["sliding"] = _by_mode(initiation, dimension)
    evolution.name("TYPE")  # it must be given, and can only be ENERGY
    if mixing := evolution.get("MIXEDMODEBEHAVIOR"):
        energies = _by_mode(evolution, dimension)
        options["mixing"] = {as_word(word): own for word, own in CRACK_MIXINGS.items()}[mixing]
        options["exponent"] = evolution.number("POWER")
    else:
        energies = (float(constants(evolution, 1)[0]),) * 2
    with interaction.place.blamed():
        return Cohesive(opening_energy=energies[0], sliding_energy=energies[1], **options)


def _by_mode(card: Card, dimension: int) -> tuple[float, float]:
    """In opening and in sliding. A plane model does not use the second direction of sliding."""
    opening, first, second = constants(card, 3, least=dimension).tolist()
    if dimension == 3 and first != second:
        raise card.place.error(
            f"{card.title} differs between the two directions of shear, which is not supported. Give the "
            "second and the third value alike."
        )
    return opening, first
