"""Numbers and lists as a deck has them."""

from collections.abc import Iterable, Iterator, Sequence

from fem.arrays import Ints

_PER_LINE = 16  # entries, by the deck format


def numbers(values: Iterable[float]) -> str:
    """13 digits, because CalculiX reads 20 characters of a number."""
    return ", ".join(f"{value:.13g}" for value in values)


def wrapped(labels: Sequence[int], continued: str = "") -> str:
    lines = (", ".join(map(str, labels[at : at + _PER_LINE])) for at in range(0, len(labels), _PER_LINE))
    return f"{continued}\n".join(lines)


def set_lines(kind: str, name: str, members: Ints) -> Iterator[str]:
    yield f"*{kind}, {kind}={name}"
    yield wrapped((members + 1).tolist())
