"""Turns Python values into the tool's options and input files."""

import os
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from datetime import timedelta
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

MATRIX_OPTIONS = ("matrix", "vertex", "hopping", "trial", "trial-down")
REPEATED_OPTIONS = ("column", "ratio")


def flags(options: Mapping[str, Any], scratch: Path) -> list[str]:
    """One flag for each keyword that is not None. The tool judges the names and the values."""
    arguments = []
    for keyword, value in options.items():
        name = keyword.replace("_", "-")
        if value is None:
            continue
        if name == "vary":
            texts = _ranges(value, scratch)
        elif name == "operator":
            texts = _operators(value, scratch)
        elif name in REPEATED_OPTIONS and _is_list(value):
            texts = [str(item) for item in value]
        else:
            texts = [text_of(name, value, scratch)]
        flag = "-S" if name == "S" else f"--{name}"
        for text in texts:
            is_switch = isinstance(value, bool | np.bool_)
            arguments += [f"{flag}={text}"] if is_switch else [flag, text]
    return arguments


def path_of(path: str | os.PathLike[str]) -> str:
    """A path that cannot be taken for an option."""
    text = os.fspath(path)
    return f".{os.sep}{text}" if text.startswith("-") else text


def text_of(name: str, value: Any, scratch: Path) -> str:
    if isinstance(value, str | os.PathLike):
        return str(os.fspath(value))
    if name in MATRIX_OPTIONS:
        return str(_write_matrix(name, value, _new_file(scratch, name, ".mtx")))
    if name == "operator":
        return ",".join(_operators(value, scratch))
    if isinstance(value, timedelta):
        return repr(value.total_seconds())
    if isinstance(value, bool | np.bool_):
        return str(bool(value)).lower()
    if _is_list(value):
        return ("x" if name == "size" else ",").join(text_of(name, item, scratch) for item in value)
    if isinstance(value, float | np.floating) and float(value).is_integer() and abs(float(value)) < 1e15:
        return str(int(value))
    return str(value)


def series_file(data: Any, weights: Mapping[str, Any], scratch: Path) -> str:
    """A file that holds an array, a mapping of arrays or a pandas table, and any arrays of weights."""
    if isinstance(data, str | os.PathLike):
        if weights:
            raise ValueError("The weights of a file must be one of its columns: give its name.")
        return path_of(data)
    if hasattr(data, "to_frame"):
        data = data.to_frame("x" if data.name is None else data.name)
    if hasattr(data, "to_csv"):
        return _write_table(data, weights, _new_file(scratch, "table", ".csv"))
    if not isinstance(data, Mapping) and not weights:
        path = _new_file(scratch, "array", ".npy")
        np.save(path, _numbers(data), allow_pickle=False)
        return str(path)

    arrays = {**(data if isinstance(data, Mapping) else {"x": data}), **weights}
    path = _new_file(scratch, "arrays", ".npz")
    with zipfile.ZipFile(path, "w") as archive:
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.save(member, _numbers(array), allow_pickle=False)
    return str(path)


def _is_list(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes) and getattr(value, "ndim", 1) > 0


def _new_file(scratch: Path, stem: str, suffix: str) -> Path:
    count = len(list(scratch.glob(f"{stem}*{suffix}")))
    return scratch / f"{stem}{count + 1 if count else ''}{suffix}"


def _operators(value: Any, scratch: Path) -> list[str]:
    """`kind:file` for such a text, for a pair of a kind and a matrix or its file, or for each in a list of those."""
    if isinstance(value, str):
        return [value]
    if not isinstance(value, Sequence) or isinstance(value, bytes):
        raise ValueError('An operator needs its kind: give "spin:FILE", ("spin", matrix), or a list of those.')
    if len(value) != 2 or not isinstance(value[0], str) or ":" in value[0]:
        return [text for item in value for text in _operators(item, scratch)]
    kind, matrix = value
    if not isinstance(matrix, str | os.PathLike):
        matrix = _write_matrix("operator", matrix, _new_file(scratch, "operator", ".mtx"))
    return [f"{kind}:{os.fspath(matrix)}"]


def _ranges(vary: Any, scratch: Path) -> list[str]:
    """`name=values` for each varied parameter. Semicolons part values that have commas of their own."""
    if not isinstance(vary, Mapping):
        return [vary] if isinstance(vary, str) else list(vary)
    ranges = []
    for keyword, values in vary.items():
        name = keyword.replace("_", "-")
        if not _is_list(values):
            ranges.append(f"{name}={text_of(name, values, scratch)}")
            continue
        texts = [text_of(name, tidy(value), scratch) for value in values]
        several = any("," in text for text in texts)
        ranges.append(f"{name}={';'.join(texts)};" if several else f"{name}={','.join(texts)}")
    return ranges


def tidy(value: Any) -> Any:
    """A point of a scan is known by its value, so np.arange's −0.6000000000000001 must be −0.6, and its 2e-16 be 0."""
    if not isinstance(value, float):
        return value
    return 0.0 if abs(value) < 1e-15 else float(f"{value:.13g}")


def _numbers(data: Any) -> NDArray[Any]:
    """Masked values become NaN, which the tool refuses with their place."""
    if np.ma.is_masked(data):
        return np.where(np.ma.getmaskarray(data), np.nan, np.ma.getdata(data))
    array = np.asarray(data)
    if array.dtype == object:
        raise ValueError(
            "The samples must be one array of numbers. Give chains of unequal length as separate arguments."
        )
    return array


def _write_table(table: Any, weights: Mapping[str, Any], path: Path) -> str:
    """Text keeps the columns of words, by which a long table is split. Python's floats read back to the same bits."""
    table = table.assign(**{name: np.asarray(array) for name, array in weights.items()})
    kinds = {name: float if kind.kind == "f" else int for name, kind in table.dtypes.items() if kind.kind in "fb"}
    table = table.astype(kinds)
    table.columns = [name if isinstance(name, str) else f"[{name}]" for name in table.columns]
    table.to_csv(path, index=False)
    return str(path)


def _write_matrix(name: str, matrix: Any, path: Path) -> Path:
    """Matrix Market, from a dense array or any of SciPy's sparse ones."""
    array = matrix.tocoo() if hasattr(matrix, "tocoo") else np.asarray(matrix)
    if array.ndim != 2 or array.dtype.kind not in "biufc":
        raise ValueError(f"{name} must be a matrix of numbers, not an array of {array.dtype} with shape {array.shape}.")
    if isinstance(array, np.ndarray):
        rows, columns = np.nonzero(array)
        values = array[rows, columns]
    else:
        rows, columns, values = array.row, array.col, array.data

    is_complex = array.dtype.kind == "c"
    parts = [values.real, values.imag] if is_complex else [values]
    banner = f"%%MatrixMarket matrix coordinate {'complex' if is_complex else 'real'} general"
    size = f"{array.shape[0]} {array.shape[1]} {len(values)}"
    np.savetxt(path, np.column_stack([rows + 1, columns + 1, *parts]), "%.17g", header=f"{banner}\n{size}", comments="")
    return path
