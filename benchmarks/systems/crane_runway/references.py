"""The reference values, and rows that name their source."""

from functools import partial

from benchmarks.rows import Row, reference_data
from models.crane_runway.published import published

_DATA = reference_data("crane_runway")
PUBLISHED, RECOMPUTED, ERRATA = _DATA["published"], _DATA["recomputed"], _DATA["errata"]
FORCES = published().forces
POINTS = 0.2  # the tolerance of a utilisation in per cent
_FITTED = "No independent check: our supports and lateral load are fitted to these values"

published_row = partial(Row, source=published().source)
fitted_row = partial(Row, source=f"{published().source}. {_FITTED}")
recomputed_row = partial(Row, source=RECOMPUTED["source"])
