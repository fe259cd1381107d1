"""From cells to global matrices, in compiled loops."""
