"""One design check: a demand beside its limit."""

from dataclasses import dataclass
from typing import Any

_ROUND_OFF = 1e-9  # a distance that is exactly the least one passes


@dataclass(frozen=True)
class Check:
    """`demand` and `limit` are in `unit`, which is empty for a pure number."""

    name: str
    demand: float
    limit: float
    unit: str = ""

    @property
    def utilisation(self) -> float:
        return self.demand / self.limit

    @property
    def passes(self) -> bool:
        return bool(self.utilisation <= 1 + _ROUND_OFF)

    @property
    def key(self) -> str:
        return self.name.lower().replace(",", "").replace(" ", "_").replace("-", "_")

    def to_json(self) -> dict[str, Any]:
        unit = self.unit and f"_{self.unit}"
        return {
            f"demand{unit}": float(self.demand),
            f"limit{unit}": float(self.limit),
            "utilisation": float(self.utilisation),
            "passes": self.passes,
        }
