"""The load cases, and their combinations by EN 1990. A combination is its factors on G, Q and W."""

PERMANENT, IMPOSED = "G", "Q"

_PSI0_IMPOSED = 0.7  # homes and offices

SERVICE = (1.0, _PSI0_IMPOSED, 1.0)
UPLIFT = (0.9, 0.0, 1.5)
STRENGTH = ((1.35, 1.5 * _PSI0_IMPOSED, 1.5), (1.0, 0.0, 1.5))
