"""Tables as people, spreadsheets and test machines save them, and CSV files that open properly."""

import csv
import io
import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import isfinite
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fem import InputError, checks
from fem.arrays import Floats
from fem.io.files import replacing
from fem.io.text import read_text

_SPACES, _ONE_COLUMN = " ", "\0"
_DELIMITERS = ("\t", ";", "|", ",", _SPACES, _ONE_COLUMN)  # the first that gives a table wins
_NUMBER = r"[-+]?(?:(?:\d+|[1-9]\d{0,2}(?:[ '%s]\d{3})+)(?:[%s]\d*)?|[%s]\d+)(?:[eE][-+]?\d+)?"
_NUMBERS = {mark: re.compile(_NUMBER % (thousands, mark, mark)) for mark, thousands in (".,", ",.")}
_PLAIN = str.maketrans("\u2212\u00a0\u202f\u2009\u2019", "-   '")
_WITH_UNIT = re.compile(r"(.*?)\s*[\[(]([^\[\]()]*)[\])]")
_UNIT = re.compile(
    r"[\[(].*[\])]|[-%°]|(?:[kMGmcµμu]?(?:N|Nm|m|Pa|s|g)|kn|KN|lbf|kip|in|sec|min|deg|degrees|Hz)[23²³]?(?:/\S+)?"
)
# What a spreadsheet would run as a formula, or turn into a number or a date.
_NOT_LEFT_ALONE = re.compile(r"'*(?:\s*[-=+@].*|[\t\r].*|\s*\.?\d[-\d\s.,:/eE+%]*)", re.DOTALL)


class _Line(NamedTuple):
    number: int
    cells: tuple[str, ...]  # without empty ones at the end
    comment: bool

    @property
    def numeric(self) -> tuple[int, ...]:
        return () if self.comment else tuple(at for at, cell in enumerate(self.cells) if _marks(cell))


@dataclass(frozen=True, eq=False)
class Sheet:
    """A column is given by its header or its place from 0. Headers and units that are missing are ""."""

    path: Path
    headers: tuple[str, ...]  # "slip" for a heading "slip (mm)"
    units: tuple[str, ...]  # from the heading's brackets, or from a row of units
    rows: tuple[tuple[str, ...], ...]
    lines: tuple[int, ...]  # where each row is in the file, from 1
    delimiter: str

    def numbers(self, column: str | int) -> Floats:
        return np.array([self.number(row, column) for row in range(len(self.rows))])

    def number(self, row: int, column: str | int) -> float:
        place = self._place(column)
        cell = self.rows[row][place]
        where = f"{self.path}, line {self.lines[row]}, column {self.headers[place] or place + 1}"
        marks = _marks(cell)
        if not marks:
            found = f"{cell!r} is not a number" if cell else "the cell is empty"
            raise InputError(f"{where}: {found}. Give a plain number, or delete the line.")
        if len({_value(cell, mark) for mark in marks}) > 1:
            marks = self._decimal_marks(cell)
        if len(marks) != 1 and re.search("[.,]", cell):
            raise InputError(
                f"{where}: {cell!r} may mean {_value(cell, '.'):g} or {_value(cell, ','):g}. "
                "Save the numbers with no thousands separator, or with another number of decimals."
            )
        if not isfinite(value := _value(cell, marks[0])):
            raise InputError(f"{where}: {cell!r} is too large. Give a finite number.")
        return value

    def _place(self, column: str | int) -> int:
        if isinstance(column, int):
            if column >= len(self.headers):
                raise InputError(f"{self.path} has no column {column + 1}. Add it, or check the delimiters.")
            return column
        checks.one_of(f"column in {self.path} named", column, self.headers)
        if self.headers.count(column) > 1:
            raise InputError(f"{self.path} has several columns named {column!r}. Give each its own name.")
        return self.headers.index(column)

    def _decimal_marks(self, cell: str) -> str:
        """For a cell such as 1,234: what the other cells say, or else the custom for the delimiter."""
        own = "," if "," in cell else "."
        if self._proven_marks:
            return own if self._proven_marks == {own} else ""
        return own if (own == ",") == (self.delimiter == ";") else ""

    @cached_property
    def _proven_marks(self) -> set[str]:
        return {marks for row in self.rows for cell in row if len(marks := _marks(cell)) == 1}


def read_sheet(path: str | PathLike[str], names: Collection[str] = ()) -> Sheet:
    """Skips titles, blank rows and lines that start with #.

    The header is the row above the numbers. For a table that may hold text alone, give `names`
    that its header may have; they match whatever their case, spaces and hyphens.
    """
    text = read_text(path)
    declared = re.match(r'"?sep=(.)"?[^\S\n]*\n', text)  # Excel's own hint
    if declared:
        text = text[declared.end() - 1 :]
    wanted = {header_key(name) for name in names}
    for delimiter in (declared[1],) if declared else _DELIMITERS:
        lines = _split(path, text, delimiter)
        header, units, body = _by_names(lines, wanted) or _by_numbers(lines)
        if body and (declared or delimiter == _ONE_COLUMN or _has_columns(header, body, delimiter)):
            return _sheet(Path(path), header, units, body, delimiter)
    raise InputError(f"{path} has no rows of values. Give a header row, and the values below it.")


def header_key(header: str) -> str:
    """The same for "Mesh size", "mesh-size" and "mesh_size"."""
    return re.sub(r"[-_\s]+", "_", header.strip().casefold())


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
        return "'" * bool(_NOT_LEFT_ALONE.fullmatch(str(value))) + str(value)

    # Without a byte-order mark, Excel reads UTF-8 in the local code page.
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file, delimiter=";" if decimal_comma else ",")
        writer.writerows([cell(value) for value in row] for row in (headers, *rows))
    return Path(path)


def _marks(cell: str) -> str:
    """The decimal marks with which the cell reads as a number."""
    plain = cell.translate(_PLAIN)
    return "".join(mark for mark, pattern in _NUMBERS.items() if pattern.fullmatch(plain))


def _value(cell: str, mark: str) -> float:
    return float(re.sub(rf"[^-+\deE{mark}]", "", cell.translate(_PLAIN)).replace(",", "."))


def _split(path: str | PathLike[str], text: str, delimiter: str) -> list[_Line]:
    if delimiter == _SPACES:  # a unit in brackets stays with its heading
        text = re.sub(r"(?m)^[ \t]*(#?)[ \t]*", r"\1", re.sub(r"(?<=[^\s\])]) +(?=[\[(])", "", text))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    lines = []
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            comment = bool(cells) and re.match(r"#(?![A-Z/0]+[!?]|N/A)", cells[0]) is not None  # not #REF!
            if comment:
                cells[0] = cells[0].lstrip("# ")
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                lines.append(_Line(reader.line_num, tuple(cells), comment))
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: {error}. Look for an unclosed quote.") from None
    return lines


_Parts = tuple[tuple[str, ...], tuple[str, ...], list[_Line]]  # header, units and body


def _by_names(lines: list[_Line], wanted: set[str]) -> _Parts | None:
    scores = [sum(header_key(_heading(cell)[0]) in wanted for cell in line.cells) for line in lines]
    if not any(scores):
        return None
    at = max(range(len(lines)), key=lambda row: (scores[row], not lines[row].comment))
    body = [line for line in lines[at + 1 :] if not line.comment]
    units = body.pop(0).cells if body and _are_units(body[0]) else ()
    return lines[at].cells, units, body


def _by_numbers(lines: list[_Line]) -> _Parts:
    """The table's rows have numbers in the same columns, which a machine's preamble does not."""
    patterns = [line.numeric for line in lines]
    counts = Counter(pattern for pattern in patterns if pattern)
    if not counts:
        return (), (), []
    start = patterns.index(max(counts, key=lambda pattern: counts[pattern] * len(pattern) ** 2))
    width = len(lines[start].cells)
    while start and patterns[start - 1]:  # a row with a bad cell is no header
        start -= 1
    above = [line for line in lines[:start] if not line.comment or len(line.cells) == width]
    units = above.pop().cells if above and _are_units(above[-1]) else ()
    header = above[-1].cells if above else ()
    return header or ("",) * len(units), units, [line for line in lines[start:] if not line.comment]


def _has_columns(header: Sequence[str], body: list[_Line], delimiter: str) -> bool:
    if delimiter == "," and not header and re.search(r"\d\s+[-+]?\d", ",".join(body[0].cells)):
        return False  # decimal commas, with spaces between the columns
    if header and delimiter != _SPACES:
        return len(header) > 1
    return len(header) != 1 and 2 * sum(len(line.cells) > 1 for line in body) >= len(body)


def _are_units(line: _Line) -> bool:
    return all(_UNIT.fullmatch(cell) for cell in line.cells if cell)


def _heading(cell: str) -> tuple[str, str]:
    match = _WITH_UNIT.fullmatch(cell)
    return (match[1], match[2].strip()) if match else (cell, "")


def _sheet(
    path: Path, header: Sequence[str], units: Sequence[str], body: list[_Line], delimiter: str
) -> Sheet:
    width = len(header) or Counter(len(line.cells) for line in body).most_common(1)[0][0]
    for line in body:
        if len(line.cells) > width:
            raise InputError(
                f"{path}, line {line.number}: {len(line.cells)} cells under {width} headings. Give each "
                "column a heading; with decimal commas, put semicolons between the cells."
            )

    def padded(cells: Iterable[str]) -> tuple[str, ...]:
        unguarded = (c[1:] if c[:1] == "'" and _NOT_LEFT_ALONE.fullmatch(c) else c for c in cells)
        return (*unguarded, *[""] * width)[:width]

    names, own_units = zip(*map(_heading, padded(header)), strict=True)
    all_units = tuple(own or unit.strip("[]() ") for own, unit in zip(own_units, padded(units), strict=True))
    rows = tuple(padded(line.cells) for line in body)
    return Sheet(path, names, all_units, rows, tuple(line.number for line in body), delimiter)
