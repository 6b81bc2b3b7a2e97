"""The folder of a result, and the files that the tool exports from it."""

import csv
import shutil
import tempfile
import weakref
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

ROW_LABELS = ("chain", "sample", "bin", "samples_per_bin")


class TemporaryFolder:
    """A place for a result that was given none. It goes with the last result that refers to it, unless it is kept."""

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="fasths-"))
        self._removal = weakref.finalize(self, shutil.rmtree, self.path, ignore_errors=True)

    def keep(self) -> None:
        self._removal.detach()

    def __reduce__(self) -> tuple[Any, ...]:
        # A result that is pickled or sent to another process carries its numbers, and does not own the folder.
        return type(None), ()


def read_series(path: Path) -> dict[str, NDArray[Any]]:
    """Each column of an exported table as chains × samples. The columns C[0], C[1], … become a third axis."""
    # An export's other tables, such as the coordinates, hold no series of observables.
    if path.stem not in ("series", "vectors"):
        return {}
    with path.open(encoding="utf-8", newline="") as file:
        names = next(csv.reader(file))
        table = np.loadtxt(file, delimiter=",", ndmin=2, converters=lambda cell: float(cell or "nan"))
    chains = np.split(table, np.flatnonzero(np.diff(table[:, names.index("chain")])) + 1)

    places: dict[str, list[int]] = {}
    for place, name in enumerate(names):
        if name not in ROW_LABELS:
            places.setdefault(name.split("[")[0] if path.stem == "vectors" else name, []).append(place)
    return {
        name: _stack([chain[:, columns if path.stem == "vectors" else columns[0]] for chain in chains])
        for name, columns in places.items()
    }


def _stack(chains: list[NDArray[Any]]) -> NDArray[Any]:
    """Chains of unequal length, as a stopped run may leave, give an array of arrays."""
    if len({len(chain) for chain in chains}) == 1:
        return np.stack(chains)
    ragged = np.empty(len(chains), dtype=object)
    for index, chain in enumerate(chains):
        ragged[index] = chain
    return ragged
