"""A prestressed tooth beam, after Ericson and Kleggetveit (2022)."""

from models.tooth_beam.parameters import Parameters

__all__ = ["Parameters"]
