"""Ctrl-C ends a command at once, whatever it is computing, and leaves nothing behind.

Python raises KeyboardInterrupt only between its own steps: never inside a kernel or gmsh. The compiler
may swallow it. So a thread watches for the signal, and ends the process if the command does not.
"""

import atexit
import os
import signal
import socket
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

import psutil

STOPPED_STATUS = 130

_UNWINDING_SECONDS = 0.5  # for the command to stop in the ordinary way
_TIDYING_SECONDS = 5.0  # for the exit functions, since one may wait for a thread that is computing

_interrupted = threading.Event()
_ending = threading.Lock()


@contextmanager
def ending_on_interrupt() -> Iterator[None]:
    """Only for a process that is one command: after Ctrl-C, the block does not return."""
    is_main_thread = threading.current_thread() is threading.main_thread()
    if not is_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield  # a shell's background job, for one, ignores Ctrl-C
        return
    signals, wakeup = socket.socketpair()  # Windows takes no pipe here
    wakeup.setblocking(False)
    threading.Thread(target=_watch, args=(signals,), daemon=True).start()
    earlier_wakeup = signal.set_wakeup_fd(wakeup.fileno())
    signal.signal(signal.SIGINT, _unwind)
    try:
        yield
    finally:
        if _interrupted.is_set():  # whatever error a library has made of it
            _end()
        signal.signal(signal.SIGINT, signal.default_int_handler)
        signal.set_wakeup_fd(earlier_wakeup)
        wakeup.close()


def _unwind(*_: object) -> NoReturn:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # a second Ctrl-C would cut the tidying short
    _note_interrupt()
    raise KeyboardInterrupt


def _watch(signals: socket.socket) -> None:
    with signals:
        while number := signals.recv(1):
            if number[0] == signal.SIGINT:
                _note_interrupt()
                _terminate_children()
                time.sleep(_UNWINDING_SECONDS)
                _end()


def _note_interrupt() -> None:
    """Errors from here on come of the stop itself, and are not shown."""
    sys.unraisablehook = lambda _: None
    threading.excepthook = lambda _: None
    _interrupted.set()


def _terminate_children() -> None:
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            child.terminate()


def _end() -> NoReturn:
    """As the interpreter would, but without waiting for other threads."""
    _ending.acquire()  # the second thread to come waits here
    threading.Timer(_TIDYING_SECONDS, os._exit, [STOPPED_STATUS]).start()
    try:
        _terminate_children()
        atexit._run_exitfuncs()  # these remove each TemporaryDirectory, and give back the terminal's cursor
        print("Stopped.", file=sys.stderr, flush=True)
    finally:
        os._exit(STOPPED_STATUS)
