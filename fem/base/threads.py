"""Sharing a kernel's loop between cores.

A plain thread pool over lock-free kernels compiles several times faster than numba's
`parallel=True`, survives `fork`, and can be used from several threads at once.
"""

import math
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from functools import cache
from itertools import pairwise
from typing import Any, TypeVar

import numba
from threadpoolctl import ThreadpoolController

from fem.base import cgroups

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")


def thread_count() -> int:
    """The cores that this process may use, or NUMBA_NUM_THREADS where that is set."""
    count = int(numba.config.NUMBA_NUM_THREADS)
    if "NUMBA_NUM_THREADS" in os.environ or count != numba.config.NUMBA_DEFAULT_NUM_THREADS:
        return count
    return math.ceil(min(count, cgroups.cpu_quota()))  # numba does not see a container's quota


def each(work: Callable[[Task], Outcome], tasks: Iterable[Task]) -> list[Outcome]:
    """`work(task)` for all tasks at once. The caller takes its share, which spares waking one more thread."""
    waiting = deque(enumerate(tasks))
    outcomes: list[Any] = [None] * len(waiting)

    def take_tasks() -> None:
        while True:
            try:
                number, task = waiting.popleft()
            except IndexError:
                return
            outcomes[number] = work(task)

    helpers = [_pool(os.getpid()).submit(take_tasks) for _ in range(min(thread_count(), len(waiting)) - 1)]
    try:
        take_tasks()
    finally:
        waiting.clear()
        for helper in helpers:
            if not helper.cancel():
                helper.result()
    return outcomes


def over_range(count: int, loop: Callable[..., Outcome], *arguments: Any, grain: int = 64) -> list[Outcome]:
    """Split `range(count)` into pieces of at least `grain`, and run `loop(start, stop, *arguments)`."""
    pieces = max(1, min(thread_count(), count // grain))
    bounds = [count * piece // pieces for piece in range(pieces + 1)]
    return each(lambda span: loop(*span, *arguments), pairwise(bounds))


def beside(first: Callable[[], Task], second: Callable[[], Outcome]) -> tuple[Task, Outcome]:
    """The outcomes of two jobs that run at once."""
    outcomes: list[Any] = each(lambda job: job(), (first, second))
    return outcomes[0], outcomes[1]


@contextmanager
def meanwhile(job: Callable[[], object]) -> Iterator[None]:
    """Run a job that nothing depends on beside the block, if there is a core for it."""
    helper = _pool(os.getpid()).submit(job) if thread_count() > 1 else None
    try:
        yield
    finally:
        if helper is not None and not helper.cancel():
            helper.result()


def serial_blas() -> AbstractContextManager[Any]:
    """Keep BLAS on its caller's thread while the pool has the cores."""
    return _libraries().limit(limits=1, user_api="blas")


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """One pool for each process, since a forked child inherits no threads."""
    return ThreadPoolExecutor(max(thread_count() - 1, 1), thread_name_prefix="timberfem")


@cache
def _libraries() -> ThreadpoolController:
    import scipy.linalg  # noqa: F401  (the controller sees only libraries that are loaded)

    libraries = ThreadpoolController()
    if thread_count() < numba.config.NUMBA_NUM_THREADS:  # BLAS does not see the quota either
        for library in libraries.select(user_api="blas").lib_controllers:
            library.set_num_threads(min(library.num_threads, thread_count()))
    return libraries
