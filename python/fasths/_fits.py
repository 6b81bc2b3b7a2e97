"""What `fit` returns."""

from typing import Any

import numpy as np

from ._estimates import Entry, Estimate, Vector
from ._results import Noted
from ._tables import Row


def _fitted(member: Any) -> Any:
    """An estimate, or a list of them, for such members of the JSON."""
    if isinstance(member, list):
        return [_fitted(item) for item in member]
    return Estimate(member) if isinstance(member, dict) and "mean" in member else member


class RangeFit(Entry):
    """The fit over one range. `energy` and `constant` are an `Estimate` or None; `energies` and `amplitudes` lists."""

    @property
    def range(self) -> tuple[float, float]:
        """Its first and last time, since `from` is no name in Python."""
        return self.json["from"], self.json["to"]

    def _convert(self, member: Any) -> Any:
        return _fitted(member)


class Fit(RangeFit, Noted):
    """A fit over the chosen range. Its table has the same fit from other starts."""

    @property
    def starts(self) -> list[RangeFit]:
        return [RangeFit(start) for start in self.json["starts"]]

    @property
    def data(self) -> Vector:
        """The times up to the end of the range, with `mean`, `error` and `fitted`."""
        return Vector(self.json["data"])

    def _records(self) -> list[Row]:
        """A row for each start."""
        records: list[Row] = []
        for start in self.starts:
            record: dict[str, Any] = {"from": start.range[0], "to": start.range[1], "chosen": start.range == self.range}
            for name, estimate in _parameters(start).items():
                record |= {name: estimate.mean, f"{name}_error": estimate.error}
            chance = np.nan if start.probability is None else start.probability
            records.append(record | {"chi2": start.chi2, "dof": start.dof, "probability": chance})
        return records

    def _rows(self) -> list[Row]:
        return [
            {
                "range": "{:g} to {:g}".format(*start.range) + (" *" if start.range == self.range else ""),
                **_parameters(start),
                "χ²/dof": f"{start.chi2:.2f}/{start.dof}",
            }
            for start in self.starts
        ]


def _parameters(fit: RangeFit) -> dict[str, Estimate]:
    energies = dict(zip(("energy", "excited_energy"), fit.energies, strict=False))
    return energies if fit.constant is None else energies | {"constant": fit.constant}
