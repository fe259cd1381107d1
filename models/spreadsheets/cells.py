"""What one cell holds: a number with either decimal mark, or text that must stay text."""

import re

_NUMBER = r"[-+]?(?:(?:\d+|[1-9]\d{0,2}(?:[ '%s]\d{3})+)(?:[%s]\d*)?|[%s]\d+)(?:[eE][-+]?\d+)?"
_NUMBERS = {mark: re.compile(_NUMBER % (thousands, mark, mark)) for mark, thousands in (".,", ",.")}
_PLAIN = str.maketrans("\u2212\u00a0\u202f\u2009\u2019", "-   '")
# What a spreadsheet would run as a formula, or turn into a number or a date.
_NOT_LEFT_ALONE = re.compile(r"'*(?:\s*[-=+@].*|[\t\r].*|\s*\.?\d[-\d\s.,:/eE+%]*)", re.DOTALL)


def decimal_marks(cell: str) -> str:
    """The decimal marks with which the cell reads as a number."""
    plain = cell.translate(_PLAIN)
    return "".join(mark for mark, pattern in _NUMBERS.items() if pattern.fullmatch(plain))


def number_in(cell: str, mark: str) -> float:
    return float(re.sub(rf"[^-+\deE{mark}]", "", cell.translate(_PLAIN)).replace(",", "."))


def guarded(text: str) -> str:
    """With an apostrophe in front, if a spreadsheet would take it for a formula, number or date."""
    return f"'{text}" if _NOT_LEFT_ALONE.fullmatch(text) else text


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _NOT_LEFT_ALONE.fullmatch(cell) else cell
