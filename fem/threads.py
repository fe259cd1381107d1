"""Sharing a kernel's loop between cores.

A plain thread pool over lock-free kernels compiles several times faster than numba's
`parallel=True`, survives `fork`, and can be used from several threads at once.
"""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from functools import cache
from itertools import pairwise
from typing import Any, TypeVar

import numba
from threadpoolctl import ThreadpoolController

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")


def thread_count() -> int:
    """The cores that this process may use, or NUMBA_NUM_THREADS where that is set."""
    return int(numba.config.NUMBA_NUM_THREADS)


def each(work: Callable[[Task], Outcome], tasks: Iterable[Task]) -> list[Outcome]:
    """`work(task)` for all tasks at once. `work` must not itself wait for the pool."""
    tasks = list(tasks)
    if len(tasks) == 1 or thread_count() == 1:
        return [work(task) for task in tasks]
    return list(_pool(os.getpid()).map(work, tasks))


def over_range(count: int, loop: Callable[..., Outcome], *arguments: Any, grain: int = 64) -> list[Outcome]:
    """Split `range(count)` into pieces of at least `grain`, and run `loop(start, stop, *arguments)`."""
    pieces = max(1, min(thread_count(), count // grain))
    bounds = [count * piece // pieces for piece in range(pieces + 1)]
    return each(lambda span: loop(*span, *arguments), pairwise(bounds))


def serial_blas() -> AbstractContextManager[Any]:
    """Keep BLAS on its caller's thread while the pool has the cores."""
    return _libraries().limit(limits=1, user_api="blas")


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """One pool for each process, since a forked child inherits no threads."""
    return ThreadPoolExecutor(thread_count(), thread_name_prefix="timberfem")


@cache
def _libraries() -> ThreadpoolController:
    import scipy.linalg  # noqa: F401  (the controller sees only libraries that are loaded)

    return ThreadpoolController()
