"""CSV files that open properly in a spreadsheet."""

import csv
from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path

import numpy as np

from fem.io.files import replacing
from models.spreadsheets.cells import guarded


def write_csv(
    path: str | PathLike[str],
    headers: Sequence[str],
    rows: Iterable[Sequence[object]],
    *,
    decimal_comma: bool = False,
) -> Path:
    """Text that a spreadsheet would take for a formula, number or date gets an apostrophe in front.

    `decimal_comma` also puts semicolons between the cells, as spreadsheets in most of Europe expect.
    """

    def cell(value: object) -> str:
        if isinstance(value, float | np.floating):
            return repr(float(value)).replace(".", "," if decimal_comma else ".")
        if value is None or isinstance(value, int | np.integer):
            return "" if value is None else str(value)
        return guarded(str(value))

    # Without a byte-order mark, Excel reads UTF-8 in the local code page.
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file, delimiter=";" if decimal_comma else ",")
        writer.writerows([cell(value) for value in row] for row in (headers, *rows))
    return Path(path)
