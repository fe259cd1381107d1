"""One comparison of our value with a reference, and the table of them."""

import tomllib
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from importlib.resources import files
from typing import Any

from fem.console import Block, Output, Table


@dataclass(frozen=True, kw_only=True)
class Row:
    """It passes within `tolerance` (a share of the reference) or `absolute`, whichever is wider.

    A row that is expected to be out gives the cause: our `known_miss`, or the source's `erratum`.
    """

    quantity: str
    source: str
    reference: float
    value: float
    tolerance: float = 0.0
    absolute: float = 0.0
    known_miss: str = ""
    erratum: str = ""

    @property
    def allowed(self) -> float:
        return max(self.tolerance * abs(self.reference), self.absolute)

    @property
    def status(self) -> str:
        if abs(self.value - self.reference) <= self.allowed:
            return "ok"
        return "erratum" if self.erratum else "known miss" if self.known_miss else "OUT"


def reference_data(name: str) -> dict[str, Any]:
    return tomllib.loads(files("benchmarks").joinpath("data", f"{name}.toml").read_text(encoding="utf-8"))


def evidence(systems: dict[str, Sequence[Row]]) -> Output:
    """One table, with its sources and the causes of its misses as footnotes."""
    rows = [(system, row) for system, own in systems.items() for row in own]
    sources = _numbered([row.source for _, row in rows])
    causes = _numbered([_cause(row) for _, row in rows if _cause(row)])
    cells = [
        (
            system, row.quantity, f"[{sources[row.source]}]", f"{row.reference:.5g}", f"{row.value:.5g}",
            *_differences(row), row.status + (f" ({causes[_cause(row)]})" if _cause(row) else ""),
        )
        for system, row in rows
    ]  # fmt: skip
    headers = ("system", "quantity", "source", "reference", "ours", "difference", "tolerance", "status")
    statuses = [row.status for _, row in rows]
    counts = {status: statuses.count(status) for status in ("ok", "known miss", "erratum", "OUT")}
    blocks: list[Block] = [
        Table("Evidence", headers, cells),
        *(f"[{number}] {source}" for source, number in sources.items()),
        *(f"({number}) {cause}" for cause, number in causes.items()),
        ", ".join(f"{count} {status}" for status, count in counts.items()),
    ]
    data = {
        "rows": [{"system": system, **asdict(row), "status": row.status} for system, row in rows],
        "counts": counts,
    }
    return Output(data, blocks, status=1 if counts["OUT"] else 0)


def _cause(row: Row) -> str:
    return "" if row.status == "ok" else row.erratum or row.known_miss


def _numbered(texts: list[str]) -> dict[str, int]:
    return {text: number for number, text in enumerate(dict.fromkeys(texts), 1)}


def _differences(row: Row) -> tuple[str, str]:
    difference = row.value - row.reference
    if row.absolute >= row.allowed:
        return f"{difference:+.3g}", f"{row.absolute:.3g}"
    return f"{100 * difference / row.reference:+.2f} %", f"{100 * row.tolerance:g} %"
