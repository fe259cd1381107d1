"""The fast path for large solids. `multilevel` is the way in."""
