"""The wall time and peak memory of a whole program."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from fem import FemError, MissingToolError

STOPPED = 124

# A child starts with its parent's peak memory on record. So a small process in between starts the program.
_MIDDLEMAN = """
import resource, subprocess, sys, time
start = time.perf_counter()
try:
    status = subprocess.call(sys.argv[3:], timeout=float(sys.argv[2]) or None)
except subprocess.TimeoutExpired:
    status = 124
seconds = time.perf_counter() - start
with open(sys.argv[1], "w") as record:
    print(status, seconds, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=record)
"""


@dataclass(frozen=True)
class Measurement:
    seconds: float
    gigabytes: float
    status: int
    output: str


def measure(
    command: Sequence[str],
    folder: Path,
    environment: Mapping[str, str] | None = None,
    *,
    check: bool = True,
    limit: float = 0,
) -> Measurement:
    """After `limit` seconds, if that is not 0, the program is stopped with the status STOPPED."""
    if os.name != "posix":
        raise MissingToolError("Measuring a program's memory needs Linux or macOS.")
    with tempfile.NamedTemporaryFile("r") as record:
        middleman = [sys.executable, "-I", "-S", "-c", _MIDDLEMAN, record.name, str(limit)]
        run = subprocess.run(
            [*middleman, *command],
            cwd=folder,
            env=environment,
            capture_output=True,
            text=True,
            errors="replace",
        )
        status, seconds, peak = record.read().split() or ("1", "0", "0")
    if check and int(status):
        raise FemError(f"{' '.join(command)} failed: {run.stderr.strip()[-600:]}")
    unit = 1 if sys.platform == "darwin" else 1024
    return Measurement(float(seconds), int(peak) * unit / 1e9, int(status), run.stdout)
