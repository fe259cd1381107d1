"""The building's command. Besides what every model's does, it prints examples and draws without solving."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from fem import InputError
from fem.console import Output
from fem.io.pictures import check_picture_path
from models.building.analysis import analyse
from models.building.description.building import EXAMPLES, example
from models.building.parameters import Parameters, Resolution
from models.building.pictures import draw_building, draw_sway
from models.building.report import check_report_path, write_report
from models.building.result import Result
from models.runnable import FileOption, Runnable, tagged


class _BuildingRunnable(Runnable[Parameters, Result]):
    def add_options(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="by default the example")
        Runnable[Any, Result](self.module, self.summary, Resolution, self.analyse, self.files).add_options(
            parser
        )
        parser.add_argument(
            "--set", action="append", default=[], metavar="KEY=VALUE",
            help="replace a value of the file, as in wind.terrain=III or storeys.2.count=6; may be repeated",
        )  # fmt: skip
        parser.add_argument(
            "--example", nargs="?", const=EXAMPLES[0], metavar="|".join(EXAMPLES),
            help="print a file to start from, and stop",
        )  # fmt: skip
        parser.add_argument(
            "--draw", type=Path, metavar="FILE", help="draw the plans and a view, as PNG, and stop"
        )

    def run(self, options: Namespace) -> Output:
        options.set = "; ".join(options.set)
        others = [getattr(options, option.flag) for option in self.files]
        if options.example is not None:
            if any([options.file, options.set, options.draw, *others]):
                raise InputError(
                    "--example only prints a file. Save it with > building.toml, then give that."
                )
            text = example(options.example).read_text(encoding="utf-8")
            return Output({"example": text}, [text.rstrip()])
        if options.draw is not None:
            if any(others):
                raise InputError(
                    "--draw stops before the analysis, so run it without --report and --picture."
                )
            path = check_picture_path(options.draw)
            draw_building(Parameters(file=options.file, set=options.set).building, path)
            return Output({"files": [str(path)]}, [f"Wrote {path}"])
        return super().run(options)


def _draw_sway(result: Result, path: Path) -> list[Path]:
    return [draw_sway(result, f"+{axis}", tagged(path, axis)) for axis in "xy"]


BUILDING: Runnable[Parameters, Result] = _BuildingRunnable(
    "models.building",
    "Your own CLT building under wind, from a text file",
    Parameters,
    analyse,
    (
        FileOption(
            "--report",
            "write the whole report, as one HTML file",
            lambda result, path: [write_report(result, path)],
            check_report_path,
        ),
        FileOption(
            "--picture",
            "draw the sway, as PNG; -x and -y are added to the name",
            _draw_sway,
            check_picture_path,
        ),
    ),
)
