"""Solving with one tangent stiffness after another, as Newton's method does. `choice` is the way in."""
