"""The tool's commands as functions."""

import json
import os
import tempfile
import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

from . import _tool
from ._arguments import flags, path_of, series_file
from ._fits import Fit
from ._folders import TemporaryFolder
from ._results import Result, Run, Scan, Tabular
from ._spectra import Spectra
from ._tool import FastHSWarning, ToolError

AnyPath = str | os.PathLike[str]
Kind = TypeVar("Kind", bound=Tabular)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a run or a scan. `result` is what it had found, and its folder is kept."""

    def __init__(self, result: Tabular) -> None:
        super().__init__(f"Stopped and saved. Continue with fasths.resume({str(result.folder)!r}).")
        self.result = result


def run(file: AnyPath | None = None, /, *, progress: bool | None = None, **options: Any) -> Run:
    """Samples a model: `run(size=8, mass=-1.5, samples=1e5)`.

    `file` is a TOML file of parameters, over which the keywords win. `matrix`, `vertex` and `hopping` may be NumPy
    or SciPy arrays, and `operator` is "spin:FILE", ("spin", array), or a list of those. `progress` shows or hides the
    bar, which by default is drawn in a terminal or a notebook.
    """
    return _start(Run, "run", file, options, progress)


def reweight(file: AnyPath | None = None, /, *, progress: bool | None = None, **options: Any) -> Run:
    """Finds Q by reweighting, in `steps` or on `nodes`. The arguments are those of `run`."""
    return _start(Run, "reweight", file, options, progress)


def scan(file: AnyPath | None = None, /, *, progress: bool | None = None, **options: Any) -> Scan:
    """Runs every combination of some parameters: `scan(vary={"mass": [-1, -0.8], "size": [4, 8]}, coupling=0.3)`.

    The same `out` again adds points or samples, and repeats none. The other arguments are those of `run`.
    """
    return _start(Scan, "scan", file, options, progress)


def exact(file: AnyPath | None = None, /, *, progress: bool | None = None, **options: Any) -> Result:
    """Sums over every configuration of a discrete field. The arguments are those of `run`."""
    return _start(Result, "exact", file, options, progress)


def analyze(*chains: Any, **options: Any) -> Result:
    """Gives the mean of any series, its error, and whether that can be trusted.

    Each argument is a chain: an array of samples or of samples × columns, a dictionary of such arrays, a pandas table,
    or a file. Other arrays need `axes`, such as "chain,sample". `weights` is a column's name, or an array.
    """
    weights = {
        name: options[name]
        for name in ("weights", "log_weights")
        if options.get(name) is not None and not isinstance(options[name], str | int)
    }
    if not chains or (weights and len(chains) > 1):
        raise ValueError("Give at least one series; and with several, make the weights a column of each.")
    with tempfile.TemporaryDirectory() as scratch:
        files = [series_file(chain, weights, Path(scratch)) for chain in chains]
        arguments = flags(options | {name: name for name in weights}, Path(scratch))
        outcome = _tool.call(["analyze", *files, *arguments], scratch=Path(scratch))
    return _finish(Result(outcome.require_document(), _absolute(options.get("out"))), outcome)


def resume(source: AnyPath | Run | Scan, /, *, progress: bool | None = None, **options: Any) -> Run | Scan:
    """Continues a run or a scan, from its folder or its result, or extends it to more `samples`."""
    folder = source._existing_folder() if isinstance(source, Tabular) else Path(source).absolute()
    temporary = source._temporary if isinstance(source, Tabular) else None
    outcome = _tool.call(["resume", str(folder), *flags(options, folder)], progress)
    return _finish(_sampled(outcome.require_document(), folder, temporary), outcome)


def merge(*folders: AnyPath, out: AnyPath | None = None, columns: str | Sequence[str] | None = None) -> Run | Scan:
    """Joins the shards of a run or a scan. `columns` adds elements of vectors to a scan, without sampling."""
    place = out if out is not None or len(folders) != 1 else folders[0]
    outcome = _tool.call(["merge", *map(path_of, folders), *flags({"out": out, "columns": columns}, Path())])
    return _finish(_sampled(outcome.require_document(), _absolute(place)), outcome)


def spectrum(source: AnyPath | Run, /, **options: Any) -> Spectra:
    """Estimates A(k, ω), the density of states and S(q, ω) of a run: `spectrum(run, omega_max=8)["green"].value`.

    The data and the plots go to `out`, or to the folder `spectrum` in the run's.
    """
    return _finish(*_of_stored("spectrum", Spectra, source, options))


def fit(source: AnyPath | Run, /, *, range: str | Sequence[float | None] | None = None, **options: Any) -> Fit:
    """Fits a run's correlator: `fit(run, correlator="pion", range=(6, 12), states=2).energy`.

    An end of the range may be None. The data and the plots go to `out`, or to `fits` in the run's folder.
    """
    if not isinstance(range, str | None):
        range = ":".join("" if end is None else str(end) for end in range)
    return _finish(*_of_stored("fit", Fit, source, {**options, "range": range}))


def load(folder: AnyPath) -> Run | Scan | Result:
    """Reads the results in a folder that any command wrote with `out`. It samples nothing, and changes nothing."""
    path = Path(folder).absolute()
    try:
        document = json.loads((path / "results.json").read_text(encoding="utf-8"))
    except (FileNotFoundError, NotADirectoryError, json.JSONDecodeError):
        raise ValueError(
            f"{folder} holds no results.json that can be read. "
            "Shards need fasths.merge first, and a run that was killed early fasths.resume."
        ) from None
    is_sampled = "points" in document or "status" in document
    result = _sampled(document, path) if is_sampled else Result(document, path)
    for warning in result._alarms():
        _tool.warn(warning)
    return result


def _of_stored(
    command: str, kind: type[Kind], source: AnyPath | Run, options: Mapping[str, Any]
) -> tuple[Kind, _tool.Outcome]:
    folder = source._existing_folder() if isinstance(source, Tabular) else Path(source).absolute()
    temporary = source._temporary if isinstance(source, Tabular) else None
    outcome = _tool.call([command, str(folder), *flags(options, folder)])
    document = outcome.require_document()
    return kind(document, Path(document["files"][0]).absolute().parent, temporary), outcome


def _absolute(path: AnyPath | None) -> Path | None:
    return None if path is None else Path(path).absolute()


def _sampled(document: Mapping[str, Any], folder: Path | None, temporary: TemporaryFolder | None = None) -> Run | Scan:
    return (Scan if "points" in document else Run)(document, folder, temporary)


def _start(
    kind: type[Kind], command: str, file: AnyPath | None, options: dict[str, Any], progress: bool | None
) -> Kind:
    # A run always gets a folder, from which its series come, and in which Ctrl-C keeps it.
    folder = _absolute(options.get("out") or _out_in(file))
    temporary = None
    if folder is None and kind is not Result and options.get("shard") is None:
        temporary = TemporaryFolder()
        folder = temporary.path / command
        options = options | {"out": folder}

    with tempfile.TemporaryDirectory() as scratch:
        files: Sequence[str] = [] if file is None else [path_of(file)]
        outcome = _tool.call([command, *files, *flags(options, Path(scratch))], progress, Path(scratch))
    return _finish(kind(outcome.require_document(), folder, temporary), outcome)


def _out_in(file: AnyPath | None) -> str | None:
    """The folder that a parameter file names. The tool reports a file that cannot be read."""
    try:
        data = b"" if file is None else Path(file).read_bytes()
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", "replace")
        return tomllib.loads("\n".join(text.splitlines())).get("out")
    except (OSError, tomllib.TOMLDecodeError):
        return None


def _finish(result: Kind, outcome: _tool.Outcome) -> Kind:
    """Raises what the command's end calls for, and warns of what the tool warned of."""
    has_failed_points = any(point.get("failure") for point in result.json.get("points", []))
    failed = outcome.status not in (0, _tool.STOPPED) and not has_failed_points
    if result._temporary is not None and (outcome.interrupted or failed):
        result._temporary.keep()
    if outcome.interrupted:
        raise Interrupted(result) if result.folder is not None else KeyboardInterrupt
    if failed:
        error = ToolError(outcome.error)
        error.result = result
        raise error

    cautions = [line.removeprefix("warning: ") for line in outcome.messages if line.startswith("warning: ")]
    alarms = [*map(FastHSWarning, cautions), *result._alarms()]
    if outcome.status == _tool.STOPPED:
        why = outcome.messages[-1].split(" Continue with")[0]
        alarms.append(FastHSWarning(f"{why} fasths.resume continues it.", "unfinished"))
    for warning in alarms:
        _tool.warn(warning)
    return result
