"""Ctrl-C while a command is still importing its libraries prints no traceback.

The package imports this first, for its effect. A user's own program is left as it is.
"""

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


if _is_command():
    sys.excepthook = _report
