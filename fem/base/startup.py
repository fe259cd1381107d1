"""How a command starts and ends. The package imports this first; a user's own program is left as it is.

Ctrl-C among the imports prints no traceback. And the garbage collector does not search the libraries'
objects while they are made, or at exit, which would add a third of a second to every command.
"""

import atexit
import gc
import os
import re
import sys
from types import TracebackType

_COMMAND = re.compile(r"(.*[/\\])?timberfem(\.exe)?|(fem|models|benchmarks)(\.(?!py$)\w+)*")


def _is_command() -> bool:
    """The word before the arguments is the script, or the module after -m."""
    return any(_COMMAND.fullmatch(word) for word in sys.orig_argv[-len(sys.argv) :][:1])


def _report(kind: type[BaseException], error: BaseException, traceback: TracebackType | None) -> None:
    cause: BaseException | None = error
    while cause is not None and not isinstance(cause, KeyboardInterrupt):
        cause = cause.__context__  # a library may have made an ImportError of it
    if cause is None:
        sys.__excepthook__(kind, error, traceback)
    else:
        print("Stopped.", file=sys.stderr)


def finish() -> None:
    """Once the package is imported."""
    if _is_command():
        gc.freeze()
        gc.enable()


if _is_command():
    sys.excepthook = _report
    atexit.register(gc.freeze)
    gc.disable()
    # An idle BLAS thread spins for 2^n cycles. With the usual n it takes a core from our own threads.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "16")
