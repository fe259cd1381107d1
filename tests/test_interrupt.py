"""Ctrl-C ends a command with status 130 and one word, and leaves no file or process behind."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import pytest

import fem

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs process groups")

# Each piece of work writes half a file, says that it is ready, and would then never end.
COMMAND = """
import ctypes, os, signal, sys, tempfile, threading, time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks.measure import measure
from fem.console import Command
from fem.io.files import replacing

def ready():
    Path(os.environ["READY"]).write_text(str(os.getpid()))

def python():
    ready()
    time.sleep(1000)

def kernel():
    "Native code that no signal cuts short: it waits for a lock that it holds."
    lock, library = ctypes.create_string_buffer(128), ctypes.CDLL(None)
    library.pthread_mutex_init(lock, None)
    library.pthread_mutex_lock(lock)
    threading.Timer(0.1, ready).start()
    library.pthread_mutex_lock(lock)

def pool():
    ThreadPoolExecutor().submit(kernel).result()

def compiler():
    "A callback's errors are printed, and go no further."
    ctypes.CFUNCTYPE(None)(python)()
    time.sleep(1000)

def library():
    try:
        python()
    except KeyboardInterrupt:
        raise SystemError("returned a result with an exception set") from None

def peer():
    measure(["sh", "-c", 'mktemp; echo $$ > "$READY"; exec sleep 1000'], Path())

def run(options):
    with tempfile.TemporaryDirectory(), replacing("result.txt") as scratch:
        scratch.write_text("half")
        globals()[options.work]()

raise SystemExit(Command("own", "", lambda parser: parser.add_argument("work"), run).main())
"""
HIDE_CURSOR, SHOW_CURSOR = b"\x1b[?25l", b"\x1b[?25h"


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.fixture
def folder(tmp_path):
    """The working folder, which also takes the temporary files."""
    (tmp_path / "work").mkdir()
    (tmp_path / "work" / "result.txt").write_text("old")
    return tmp_path / "work"


@contextmanager
def started(folder, *arguments, stderr=subprocess.PIPE):
    """A job in a process group of its own, once it is ready; and the process that said so."""
    ready = folder.parent / "ready"
    paths = {"READY": ready, "TMPDIR": folder, "PYTHONPATH": Path(fem.__file__).parents[1]}
    with subprocess.Popen(
        [sys.executable, *arguments],
        cwd=folder,
        env={**os.environ, "TERM": "xterm", **paths},
        stdout=subprocess.PIPE,
        stderr=stderr,
        process_group=0,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as job:
        try:
            wait_for(lambda: job.poll() is not None or (ready.exists() and ready.read_text()))
            yield job, int(ready.read_text())
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(job.pid, signal.SIGKILL)


def contents(folder):
    return {path.name: path.is_file() and path.read_text() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("work", "send"),
    [*((work, "killpg") for work in ("kernel", "pool", "compiler", "library", "peer")), ("peer", "kill")],
)
def test_ctrl_c_leaves_nothing(work, send, folder):
    with started(folder, "-c", COMMAND, work) as (job, busy):
        getattr(os, send)(job.pid, signal.SIGINT)
        assert (*job.communicate(timeout=120), job.returncode) == (b"", b"Stopped.\n", 130)
        wait_for(lambda: has_ended(busy))
    assert contents(folder) == {"result.txt": "old"}


def test_the_terminal_gets_its_cursor_back(folder):
    screen, terminal = os.openpty()
    with started(folder, "-c", COMMAND, "kernel", stderr=terminal) as (job, _):
        os.close(terminal)
        os.killpg(job.pid, signal.SIGINT)
        shown = b""
        with os.fdopen(screen, "rb", buffering=0) as display, suppress(OSError):  # Linux's end of a terminal
            while text := display.read(4096):
                shown += text
    assert 0 <= shown.rfind(HIDE_CURSOR) < shown.rfind(SHOW_CURSOR) < shown.rfind(b"Stopped.")


def test_a_study_with_workers(folder):
    script = folder.parent / "own.py"
    script.write_text(
        "import os, pathlib, time\n"
        "def slow(x):\n"
        "    pathlib.Path(os.environ['READY']).write_text(str(os.getpid()))\n"
        "    time.sleep(1000)\n"
    )
    options = ["--vary", "x=1,1", "--workers", "2", "--no-store", "--csv", "result.txt"]
    with started(folder, "-m", "models.study", f"{script}:slow", *options) as (job, worker):
        os.killpg(job.pid, signal.SIGINT)
        assert (*job.communicate(timeout=120), job.returncode) == (b"", b"Stopped.\n", 130)
        wait_for(lambda: has_ended(worker))
    assert contents(folder) == {"result.txt": "old"}
