"""What `spectrum` returns."""

from functools import cached_property
from typing import Any

import numpy as np

from ._estimates import LABELS, Entry
from ._results import Noted
from ._tables import Row

CURVES = ("omega", "value", "low", "high")


class VectorSpectra(Entry):
    """The spectra of one vector. `value`, `low` and `high` are functions × `omega`, and NaN without a signal.

    Each coordinate, and each figure such as `chi2`, `peak` or `gap_spread`, has an entry for each function.
    """

    def __getattr__(self, name: str) -> Any:
        member = super().__getattr__(name)
        return member.astype(int) if name in (*LABELS, "points") else member

    def __repr__(self) -> str:
        return f"{len(self.value)} spectra for ω from {self.omega[0]:g} to {self.omega[-1]:g}"

    def _convert(self, member: Any) -> Any:
        return np.array(member, dtype=float)


class Spectra(Noted):
    """The spectra of a run, by the names of its vectors. They are estimates, and not measurements."""

    @cached_property
    def vectors(self) -> dict[str, VectorSpectra]:
        return {name: VectorSpectra(entry) for name, entry in self.json["spectra"].items()}

    def __getitem__(self, name: str) -> VectorSpectra:
        return self.vectors[name]

    def _records(self) -> list[Row]:
        """A row for each function."""
        return [
            {"vector": name, **{key: values[index] for key, values in vector.json.items() if key not in CURVES}}
            for name, vector in self.vectors.items()
            for index in range(len(vector.json["value"]))
        ]

    def _rows(self) -> list[Row]:
        return [
            {key: f"{value:.4g}" if isinstance(value, float) else value for key, value in record.items()}
            for record in self._records()
        ]
