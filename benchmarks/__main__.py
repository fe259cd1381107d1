"""python -m benchmarks [SYSTEM ...]: computes every row afresh, and ends with status 1 if one is out."""

from argparse import ArgumentParser, Namespace

from benchmarks.discovery import chosen_modules, module_names
from benchmarks.rows import evidence
from fem.console import Command, Output

_SYSTEMS = "benchmarks.systems"


def _add_options(parser: ArgumentParser) -> None:
    names = ", ".join(module_names(_SYSTEMS))
    parser.add_argument("systems", nargs="*", metavar="SYSTEM", help=f"{names}; by default all")


def _run(options: Namespace) -> Output:
    systems = chosen_modules(_SYSTEMS, "system", options.systems)
    return evidence({name: list(system.rows()) for name, system in systems.items()})


command = Command("benchmarks", "Our results beside published values and closed forms", _add_options, _run)

if __name__ == "__main__":
    raise SystemExit(command.main())
