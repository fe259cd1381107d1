"""The fast path for large quadratic solids. `two_level` is the way in."""
