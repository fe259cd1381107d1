"""Writing Abaqus and CalculiX input decks."""

from fem.io.deck_writer.writer import write_deck

__all__ = ["write_deck"]
