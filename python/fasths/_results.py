"""What the commands return."""

import html
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _tables, _tool
from ._arguments import MATRIX_OPTIONS, flags, path_of, text_of, tidy
from ._estimates import Entry, Estimate, Vector
from ._folders import TemporaryFolder, read_series
from ._tables import Row, optional
from ._tool import FastHSWarning

VECTOR_GROUPS = ("correlators", "correlations")
THERMAL = "thermal-energy"


class Tabular(Entry):
    """A document of the tool, with the folder that holds its files."""

    def __init__(
        self, json: Mapping[str, Any], folder: Path | None = None, temporary: TemporaryFolder | None = None
    ) -> None:
        super().__init__(json)
        self.folder = folder
        self.parameters: dict[str, Any] = json.get("parameters", {})
        self.warnings = [FastHSWarning(w["message"], w["code"], w["observable"]) for w in json.get("warnings", [])]
        self._temporary = temporary

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Copies the result's folder, with its report, to a new one. It is the result's folder from then on."""
        shutil.copytree(self._existing_folder(), folder)
        self.folder = Path(folder).absolute()

    def export(self, **options: Any) -> list[Path]:
        """Runs `fasths export`, and returns the files that it wrote."""
        folder = self._existing_folder()
        outcome = _tool.call(["export", path_of(folder), *flags(options, folder)])
        return [Path(file) for file in outcome.require_document()["files"]]

    def to_pandas(self) -> Any:
        """A tidy table, with a row for each observable and the codes of its warnings."""
        return optional("pandas").DataFrame(self._records())

    def __repr__(self) -> str:
        return _tables.as_text(self._rows())

    def _repr_html_(self) -> str:
        return _tables.as_html(self._rows())

    def _existing_folder(self) -> Path:
        if self.folder is None or not self.folder.is_dir():
            raise ValueError("This result has no folder, or it is gone. Give out= to keep one.")
        return self.folder

    def _alarms(self) -> list[FastHSWarning]:
        """The warnings to raise: not those of the plain estimators, and one for all thermal energies."""
        repeats = [warning.observable for warning in self.warnings if warning.code == THERMAL][1:]
        hidden = [*self.json.get("comparisons", []), *repeats]
        return [warning for warning in self.warnings if warning.observable not in hidden]

    def _records(self) -> list[Row]:
        raise NotImplementedError

    def _rows(self) -> list[Row]:
        raise NotImplementedError


class Noted(Tabular):
    """A document that prints its notes below its table."""

    def __repr__(self) -> str:
        return "\n".join([super().__repr__(), *self._note_lines()])

    def _repr_html_(self) -> str:
        return super()._repr_html_() + "".join(f"<p>{html.escape(line)}</p>" for line in self._note_lines())

    def _note_lines(self) -> list[str]:
        return [f"note [{note['code']}]: {note['message']}" for note in self.json.get("notes", [])]


class Result(Tabular):
    """The observables of `exact` or `analyze`. Other members of the JSON, such as `log_z`, are attributes."""

    @cached_property
    def observables(self) -> dict[str, Estimate]:
        return {name: Estimate(entry) for name, entry in self.json.get("observables", {}).items()}

    @cached_property
    def vectors(self) -> dict[str, Vector]:
        """The correlators and correlations."""
        return {name: Vector(entry) for group in VECTOR_GROUPS for name, entry in self.json.get(group, {}).items()}

    @property
    def means(self) -> NDArray[np.float64]:
        """The mean of each observable, in their order."""
        return np.array([estimate.mean for estimate in self.observables.values()])

    @property
    def errors(self) -> NDArray[np.float64]:
        return np.array([estimate.error for estimate in self.observables.values()])

    def _convert(self, member: Any) -> Any:
        for group in VECTOR_GROUPS:
            if member is not None and member is self.json.get(group):
                return {name: self.vectors[name] for name in member}
        return member

    def _codes(self, source: str, name: str = "") -> str:
        """The codes on an observable or an energy of this name, and on the vectors that it is made or part of."""
        vector = source.partition("[")[0].strip()
        names = {None, source, vector, name.replace(" ", "_"), "C1" if name.endswith(" binding energy") else None}
        names |= {"pcac", "pion", "axial"} if source == "pcac_mass" else set()
        return " ".join(dict.fromkeys(w.code for w in self.warnings if w.observable in names))

    def _energies(self) -> Iterator[tuple[str, str, Estimate]]:
        """Each energy that was fitted to a vector: the vector's name, its own, and its value."""
        for name, vector in self.vectors.items():
            for member, entry in vector.json.items():
                if isinstance(entry, dict) and member != "plateau":
                    yield name, f"{name} {member.replace('_', ' ')}", Estimate(entry)

    def _scalars(self) -> list[tuple[str, str, Estimate]]:
        return [*((name, name, estimate) for name, estimate in self.observables.items()), *self._energies()]

    def _records(self) -> list[Row]:
        records: list[Row] = []
        for source, name, estimate in self._scalars():
            members = {key: value for key, value in estimate.json.items() if not isinstance(value, dict | list)}
            numbers = {"mean": estimate.mean, "error": estimate.error}
            records.append({"observable": name, **members, **numbers, "warnings": self._codes(source, name)})
        for name, vector in self.vectors.items():
            lists = {key: getattr(vector, key) for key, value in vector.json.items() if isinstance(value, list)}
            for element in range(len(vector.mean)):
                members = {key: values[element] for key, values in lists.items() if element < len(values)}
                records.append({"observable": name, **members, "warnings": self._codes(name)})
        return records

    def _rows(self) -> list[Row]:
        rows: list[Row] = []
        for source, name, estimate in self._scalars():
            tau = estimate.json.get("tau_int")
            codes = self._codes(source, name)
            row = {"observable": name, "mean(error)": estimate, "τ_int": None if tau is None else f"{tau:.3g}"}
            rows.append(row | {"warnings": f"do not trust: {codes}" if codes else ""})
        return rows


class Run(Noted, Result):
    """A sampled run. Beside its numbers it gives the series behind them, which the tool exports from its folder."""

    @cached_property
    def series(self) -> dict[str, NDArray[Any]]:
        """Each observable as chains × samples, and each vector as chains × samples × elements.

        A long run keeps only the means of bins. A ratio is given as its linearised series.
        """
        with tempfile.TemporaryDirectory() as scratch:
            files = self._converted(scratch, "csv")
            return {name: chains for path in files for name, chains in read_series(path).items()}

    @cached_property
    def fields(self) -> dict[str, NDArray[Any]]:
        """The configurations that `save_fields` kept, with their `chain`, `sample` and `weight`. Needs h5py."""
        h5py = optional("h5py")
        with tempfile.TemporaryDirectory() as scratch:
            files = [path for path in self.export(out=scratch, format="hdf5") if path.stem == "fields"]
            if not files:
                raise ValueError("This run saved no configurations. Start it with save_fields.")
            with h5py.File(files[0]) as file:
                return {name: dataset[()] for name, dataset in file.items()}

    def to_pyerrors(self) -> dict[str, Any]:
        """An `Obs` for each observable, and a `Corr` or a list for each vector, with a replica for each chain.

        What has no mean is left out, since pyerrors would give it an error.
        """
        reader = optional("pyerrors").input.json
        with tempfile.TemporaryDirectory() as scratch:
            series, *vectors = self._converted(scratch, "pyerrors")
            (observables,) = reader.load_json(str(series), verbose=False, full_output=True)["obsdata"]
            objects = {observable.tag: observable for observable in observables}
            for path in vectors:
                objects |= reader.load_json_dict(str(path), verbose=False)
        meanless = {warning.observable for warning in self.warnings if warning.code == "no-mean"}
        return {name: one for name, one in objects.items() if name not in meanless}

    def _converted(self, scratch: str, form: str) -> list[Path]:
        """Exports files only to read them back. Of the tool's notes, those about this format are shown."""
        arguments = ["export", str(self._existing_folder()), "--out", scratch, "--format", form]
        export = _tool.call(arguments, notes=False).require_document()
        notes = [note for note in export["notes"] if form in note]
        if export["samples_per_bin"] > 1:
            notes.append(f"Each value is the mean of {export['samples_per_bin']} samples: the run kept no more.")
        for note in notes:
            print(f"note: {note}", file=sys.stderr)
        return [Path(file) for file in export["files"]]


class Scan(Tabular):
    """A run for each combination of the varied parameters."""

    @property
    def points(self) -> list[Run]:
        """The runs. Each has `varied`, its values of the parameters, and a `status`."""
        return [Run(point, self._folder_of(point), self._temporary) for point in self.json["points"]]

    @property
    def values(self) -> dict[str, NDArray[Any]]:
        """The values of each varied parameter, in the order of the axes of `mean` and `error`."""
        return {name.replace("-", "_"): np.array(texts) for name, texts in self._axes().items()}

    def point(self, **values: Any) -> Run:
        """The run that has these values of the varied parameters."""
        wanted = {name.replace("_", "-"): value for name, value in values.items()}
        found = [
            point
            for point in self.points
            if all(_is_same(name, point.varied.get(name), value) for name, value in wanted.items())
        ]
        if len(found) != 1:
            raise KeyError(f"{len(found)} points have {values}. The scan has {self._axes()}.")
        return found[0]

    def mean(self, observable: str) -> NDArray[np.float64]:
        """The means, with an axis for each varied parameter. A point without a result gives NaN."""
        return self._grid(observable, "mean")

    def error(self, observable: str) -> NDArray[np.float64]:
        """The errors, in the shape of `mean`."""
        return self._grid(observable, "error")

    def to_pyerrors(self) -> list[dict[str, Any]]:
        """The objects of each point, in the order of `points`. A point without a result has none."""
        return [point.to_pyerrors() if point.observables else {} for point in self.points]

    def _folder_of(self, point: Mapping[str, Any]) -> Path | None:
        # The JSON has the path as it was when the scan ran, and the folder may have moved since.
        if self.folder is None or not point.get("folder"):
            return None
        return self.folder / "points" / Path(point["folder"]).name

    def _place(self, point: Run) -> dict[str, Any]:
        return {name: point.varied[name] for name in self.json["varied"]}

    def _axes(self) -> dict[str, list[Any]]:
        points = self.json["points"]
        return {name: list(dict.fromkeys(_hashable(p["varied"][name]) for p in points)) for name in self.json["varied"]}

    def _grid(self, observable: str, member: str) -> NDArray[np.float64]:
        axes = self._axes()
        found = {}
        wanted = observable.replace(" ", "_")  # scan.csv has pion_energy where a run's table has "pion energy".
        for point in self.points:
            estimates = {name.replace(" ", "_"): estimate for _, name, estimate in point._scalars()}
            if wanted in estimates:
                place = tuple(values.index(_hashable(point.varied[name])) for name, values in axes.items())
                found[place] = getattr(estimates[wanted], member)
        if not found:
            raise KeyError(f"No point of the scan has the observable '{observable}'.")
        grid = np.full([len(values) for values in axes.values()], np.nan)
        for place, value in found.items():
            grid[place] = value
        return grid

    def _alarms(self) -> list[FastHSWarning]:
        """One warning for each code and observable, which names its points."""
        alarms: dict[tuple[str, str | None], list[tuple[str, FastHSWarning]]] = {}
        for point in self.points:
            place = " ".join(f"{name}={value}" for name, value in self._place(point).items())
            failures = [FastHSWarning(point.failure, "failed-point")] if point.json.get("failure") else []
            for warning in [*failures, *point._alarms()]:
                subject = None if warning.code == THERMAL else warning.observable
                alarms.setdefault((warning.code, subject), []).append((place, warning))
        return [
            FastHSWarning(f"At {_few([place for place, _ in found])}. {first.message}", first.code, first.observable)
            for found in alarms.values()
            for _, first in found[:1]
        ]

    def _records(self) -> list[Row]:
        return [
            {**self._place(point), **record, "status": point.status}
            for point in self.points
            for record in point._records() or [{}]
        ]

    def _rows(self) -> list[Row]:
        """A row for each point."""
        rows: list[Row] = []
        for point in self.points:
            hidden = point.json.get("comparisons", [])
            cells = {name: estimate for _, name, estimate in point._scalars() if name not in hidden}
            shown = [warning for warning in point.warnings if warning.observable not in hidden]
            remarks = [f"{w.code} ({w.observable})" if w.observable else w.code for w in shown]
            if point.status != "finished":
                remarks.insert(0, point.status)
            rows.append({**self._place(point), **cells, "warnings": ", ".join(remarks)})
        return rows


def _few(places: list[str], most: int = 5) -> str:
    return "; ".join(places[:most]) + (f" and {len(places) - most} more points" if len(places) > most else "")


def _hashable(value: Any) -> Any:
    """Several masses are one value."""
    return ",".join(map(str, value)) if isinstance(value, list) else value


def _key(name: str, value: Any) -> str:
    """A value as text, so that (8, 8) and "8x8" are one size. It writes no file for a matrix."""
    if name in (*MATRIX_OPTIONS, "operator"):
        return str(value)
    return text_of(name, tidy(value), Path())


def _is_same(name: str, found: Any, wanted: Any) -> bool:
    """One number is the size that has it for all extents: 4 is 4x4, or 4x4x4."""
    own, other = _key(name, found), _key(name, wanted)
    return own == other or (name == "size" and set(own.split("x")) == {other})
