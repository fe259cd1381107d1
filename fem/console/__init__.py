"""What all commands share: options, progress, tables, JSON and errors."""

from fem.console.command import Command, Output
from fem.console.tables import Block, Table

__all__ = ["Block", "Command", "Output", "Table"]
