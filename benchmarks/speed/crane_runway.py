"""The crane runway with no arguments, from interpreter start to its printed result."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.figures import Figure
from benchmarks.measure import measure


def figures(folder: Path) -> Iterator[Figure]:
    command = (sys.executable, "-m", "models.crane_runway")
    seconds = sorted(measure(command, folder, dict(os.environ)).seconds for _ in range(3))
    yield Figure("crane runway, median of three, s", seconds[1], at_most=30)
