"""Writes files with h5py, NumPy and pyerrors, and compares what `fasths analyze` reads with what they wrote.

Each array is compared through its mean under random weights, which changes if any value is wrong or out of place.
"""

import itertools
import json
import subprocess
import sys

import h5py
import numpy as np
import pyerrors

random = np.random.default_rng(1)
FORMATS = ["earliest", "v108", "v110", "latest"]
FILTERS = [
    {},
    {"fletcher32": True},
    {"compression": "gzip"},
    {"compression": "lzf"},
    {"shuffle": True},
    {"compression": "lzf", "shuffle": True, "fletcher32": True},
    {"compression": "gzip", "compression_opts": 9, "shuffle": True, "fletcher32": True},
    {"scaleoffset": 3},
    {"scaleoffset": 3, "compression": "gzip"},
]
NUMBERS = [order + code for order in "<>" for code in "f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8 c8 c16".split()] + ["?"]
RECORDS = [
    np.dtype([("a", "<f4"), ("label", "S3"), ("b", ">i2"), ("c", "<f8", (3,))]),
    np.dtype([("a", "u1"), ("b", "<f8"), ("z", "<c16")], align=True),
    np.dtype([("outer", [("a", ">f8", (2, 2)), ("b", "<i4")], (2,)), ("a longer name than the others", "<f4")]),
]
checked = 0


def analyze(*arguments):
    return subprocess.run(["fasths", "analyze", "--json", *arguments], capture_output=True, text=True, check=False)


def results(*arguments):
    done = analyze(*arguments)
    if done.returncode:
        sys.exit(f"{arguments}: {done.stderr}")
    return json.loads(done.stdout)["observables"]


def values(shape, dtype):
    dtype = np.dtype(dtype)
    if dtype.names:
        records = np.zeros(shape, dtype)
        for name in dtype.names:
            records[name] = values(records[name].shape, dtype[name].base)
        return records
    if dtype.kind in "iu":
        native = dtype.newbyteorder("=")
        return random.integers(np.iinfo(native).min, np.iinfo(native).max, shape, native).astype(dtype)
    if dtype.kind == "b":
        return random.random(shape) < 0.5
    if dtype.kind == "c":
        return (random.normal(size=shape) + 1j * random.normal(size=shape)).astype(dtype)
    return random.normal(size=shape).astype(dtype)


def columns(name, array):
    """Every real series of an array whose first axis counts samples, under the name that the tool gives it."""
    if array.ndim > 1:
        for place in np.ndindex(array.shape[1:]):
            yield from columns(f"{name}[{','.join(map(str, place))}]", array[(slice(None), *place)])
    elif array.dtype.names:
        for field in array.dtype.names:
            yield from columns(f"{name}.{field}", array[field])
    elif array.dtype.kind == "c":
        yield f"{name}.real", array.real
        yield f"{name}.imag", array.imag
    elif array.dtype.kind in "fiub":
        yield name, array


def compare(path, arrays, *options):
    global checked
    weights = arrays.pop("w")
    found = results(path, "--weights", "w", "-S", "0", *options)
    expected = dict(column for name, array in arrays.items() for column in columns(name, array))
    if found.keys() != expected.keys():
        sys.exit(f"{path}: the columns differ in {sorted(found.keys() ^ expected.keys())[:10]}")
    for name, series in expected.items():
        numbers = series.astype(float)
        if abs(found[name]["mean"] - np.average(numbers, weights=weights)) > 1e-12 * np.abs(numbers).max():
            sys.exit(f"{path}: {name} was misread")
    checked += len(arrays)


def compare_hdf5(path, rows, version, write, *options, **file_options):
    with h5py.File(path, "w", libver=(version, "latest"), **file_options) as file:
        file["w"] = random.random(rows)
        write(file, rows)
    arrays = {}
    with h5py.File(path) as file:
        file.visititems(lambda name, item: arrays.update({name: item[()]}) if isinstance(item, h5py.Dataset) else None)
    compare(path, arrays, *options)


def early():
    properties = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    properties.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
    return properties


def layouts(file, rows):
    """Every kind of chunk index, with every filter. Rounded values compress; others make LZF skip its chunk."""
    limits = [(rows, 3), (rows + 50, 9), (None, 3), (None, 9), (rows, None), (rows + 50, None), (None, None)]
    for i, (limit, chunks, filters) in enumerate(itertools.product(limits, [(rows, 3), (16, 2), (7, 1)], FILTERS)):
        data = values((rows, 3), "f8")
        data[: rows // 2] = data[: rows // 2].round()
        file.create_dataset(f"chunked/{i}", data=data, chunks=chunks, maxshape=limit, **filters)
    for i, (limit, filters) in enumerate(itertools.product([rows, 2 * rows, None], FILTERS)):
        file.create_dataset(f"vector/{i}", data=values(rows, "f8"), chunks=(10,), maxshape=(limit,), **filters)
    for i, limit in enumerate(limits[:2]):
        file.create_dataset(f"implicit/{i}", data=values((rows, 3), "f8"), chunks=(16, 2), maxshape=limit, dcpl=early())

    compact = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    compact.set_layout(h5py.h5d.COMPACT)
    file.create_dataset("compact", data=values((rows, 2), "f8"), dcpl=compact)
    shrunk = file.create_dataset("shrunk", data=values((2 * rows, 7), "f8"), chunks=(8, 2), maxshape=(None, 9))
    shrunk.resize((rows, 3))
    appended = file.create_dataset("appended", (0, 2), "f8", maxshape=(None, 2), compression="gzip")
    for row in range(rows):
        appended.resize(row + 1, axis=0)
        appended[row] = values(2, "f8")


def types(file, rows):
    """Every type, in groups large enough to need a heap, and with attributes that fill several blocks."""
    file["type"] = RECORDS[0]
    file.create_dataset("named", data=values(rows, RECORDS[0]), dtype=file["type"])
    for i, (dtype, filters) in enumerate(itertools.product([*NUMBERS, *RECORDS], [FILTERS[0], FILTERS[6]])):
        dataset = file.create_dataset(f"é/{i}", data=values(rows, dtype), track_order=i % 3 == 0, **filters)
        dataset.attrs.update({f"attribute {j}": np.arange(j) for j in range(i % 20)})
    for code in "<i2", "<i4", "<u4", "<i8":
        data = random.integers(5, 900, rows).astype(code)
        file.create_dataset(f"offset/{code}", data=data, scaleoffset=0)
    file.create_dataset("offset/f4", data=values(rows, "<f4"), scaleoffset=2)
    file.create_dataset("enum", data=values(rows, "?"), dtype=h5py.enum_dtype({"off": 0, "on": 1}, basetype="i2"))
    file.create_dataset("array", (rows,), ("f8", (3,)))[...] = values((rows, 3), "f8")
    file.create_dataset("with text", (rows,), [("s", h5py.string_dtype()), ("a", "f8")])["a"] = values(rows, "f8")
    for i in range(1500):
        file[f"many/{'long name ' * 40}{i}"] = values(rows, "f4")


def cubes(file, rows):
    for i, limit in enumerate([(rows, 4, 5), (None, 4, 5), (rows, None, 5), (rows + 9, 4, None), (None, 4, None)]):
        file.create_dataset(f"{i}", data=values((rows, 3, 2), "f8"), chunks=(9, 2, 1), maxshape=limit, shuffle=True)


def many_chunks(file, rows):
    """Deep trees, and arrays in pages."""
    file.create_dataset("fixed", data=values(rows, "f4"), chunks=(20,), fletcher32=True)
    file.create_dataset("extensible", data=values(rows, "f4"), chunks=(1,), maxshape=(None,))
    file.create_dataset("tree", data=values((rows, 2), "f4"), chunks=(10, 1), maxshape=(None, None), shuffle=True)


def refusals(version):
    with h5py.File("refused.h5", "w", libver=(version, "latest")) as file:
        file["good"] = values(64, "f8")
        file["long"] = values(64, "f8").astype(np.longdouble)
        file.create_dataset("unwritten", (64,), "f8")
        file.create_dataset("half", (64,), "f8", chunks=(8,))[:30] = 1
        file.create_dataset("outside", data=values(64, "f8"), external=[("outside.bin", 0, 512)])
        file.create_dataset("szip", data=np.zeros(64), compression="szip")
        layout = h5py.VirtualLayout((64,), "f8")
        layout[:] = h5py.VirtualSource(file["good"])
        file.create_virtual_dataset("virtual", layout)
        file["link"] = h5py.ExternalLink("other.h5", "x")
    causes = {
        "long": "floats other than",
        "unwritten": "never written",
        "half": "4 of its 8 chunks",
        "outside": "other files",
        "szip": "szip",
        "virtual": "virtual",
        "link": "a link",
    }
    for name, cause in causes.items():
        message = analyze("refused.h5", "--column", name).stderr
        if name not in message or cause not in message:
            sys.exit(f"{name} was not refused for '{cause}': {message}")
    results("refused.h5", "--column", "good")


def conventions(version):
    """netCDF's and MATLAB's attributes, in every type and place that h5py gives them, while the file is still open."""
    arrays = {"w": random.random(40)}
    with h5py.File("open.h5", "w", libver=(version, "latest")) as file:
        file["w"] = arrays["w"]
        for i, (code, others) in enumerate(itertools.product(["<f4", ">f8", "<i2", "u1"], [0, 30])):
            stored = random.integers(-100, 100, 40).astype("i2")
            packed = file.create_dataset(f"packed{i}", data=stored)
            packed.attrs.update({f"attribute {j}": "text" for j in range(others)})
            packed.attrs.update(scale_factor=np.array(3, code), add_offset=np.array([7], code), _FillValue=-999)
            arrays[f"packed{i}"] = 3 * stored + 7
        for i, kind in enumerate(["double", np.bytes_("double")]):
            arrays[f"matlab{i}"] = values((40, 3), "f8")
            file.create_dataset(f"matlab{i}", data=arrays[f"matlab{i}"].T, chunks=(2, 7)).attrs["MATLAB_class"] = kind
        file.flush()
        compare("open.h5", arrays)


def shuffled_steps(rows):
    """One index puts every chain of an array in order."""
    chains, order = values((rows, 3), "f8"), random.permutation(rows)
    np.savez("ordered.npz", step=np.arange(rows), x=chains)
    np.savez("shuffled.npz", step=order, x=chains[order])
    if results("shuffled.npz", "--axes", "sample,chain") != results("ordered.npz", "--axes", "sample,chain"):
        sys.exit("shuffled.npz was not sorted by its steps")


def numpy_files(rows):
    for save in np.savez, np.savez_compressed:
        arrays = {f"a{i}": values((rows, 2), dtype) for i, dtype in enumerate([*NUMBERS, *RECORDS])}
        arrays |= {f"f{name}": np.asfortranarray(array) for name, array in arrays.items()}
        arrays |= {"w": random.random(rows), "objects": np.array([None, 1])}
        save("arrays.npz", **arrays)
        compare("arrays.npz", arrays)


def pyerrors_file():
    def observable(*replicas):
        return pyerrors.Obs([random.normal(1, 0.1, 3000) for _ in replicas], list(replicas))

    first, second = observable("A"), observable("B")
    inputs = pyerrors.cov_Obs([2.0, 3.0], np.array([[4e-6, 1e-6], [1e-6, 9e-6]]), "inputs")
    expected = {"two": first * second, "fit/with inputs": first * inputs[0] + second / inputs[1]}
    correlator = pyerrors.Corr([observable("A") for _ in range(3)])
    saved = {"two": expected["two"], "fit": {"with inputs": expected["fit/with inputs"]}, "C": correlator}
    pyerrors.input.json.dump_dict_to_json(saved, "dictionary")
    expected |= {f"C[{t}]": correlator[t] for t in range(3)}
    found = results("dictionary.json.gz", "-S", "0")
    for name, value in expected.items():
        value.gamma_method(S=0)
        if not np.allclose([found[name]["mean"], found[name]["error"]], [value.value, value.dvalue], 1e-9, 0):
            sys.exit(f"pyerrors gives {value} for {name}, but the tool {found[name]}")


for version in FORMATS:
    compare_hdf5(f"layouts-{version}.h5", 100, version, layouts)
    compare_hdf5(f"types-{version}.h5", 40, version, types, userblock_size=512, track_order=version == "v110")
    compare_hdf5(f"cubes-{version}.h5", 50, version, cubes, "--axes", "sample,column,column")
    conventions(version)
for version in "earliest", "latest":
    compare_hdf5(f"chunks-{version}.h5", 140_000, version, many_chunks)
refusals("latest")
numpy_files(30)
shuffled_steps(200)
pyerrors_file()
print(f"{checked} arrays were read as they were written.")
