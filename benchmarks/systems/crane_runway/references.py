"""The reference values, and rows that name their source."""

from functools import partial

from benchmarks.rows import Row, reference_data

_DATA = reference_data("crane_runway")
PUBLISHED, RECOMPUTED, ERRATA = _DATA["published"], _DATA["recomputed"], _DATA["errata"]
POINTS = 0.2  # the tolerance of a utilisation in per cent

published_row = partial(Row, source=PUBLISHED["source"])
recomputed_row = partial(Row, source=RECOMPUTED["source"])
