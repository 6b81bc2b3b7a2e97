"""The build backend (PEP 517). It publishes the tool with its own .NET runtime, and puts that inside the wheel."""

import base64
import csv
import hashlib
import io
import platform
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path
from xml.etree import ElementTree

HERE = Path(__file__).resolve().parent.parent

# A source distribution carries what it needs of the repository in a folder of its own.
SOURCES = HERE / "dotnet" if (HERE / "dotnet").is_dir() else HERE.parent
VERSION = ElementTree.parse(SOURCES / "Directory.Build.props").findtext(".//Version")
PROJECT = tomllib.loads((HERE / "pyproject.toml").read_text(encoding="utf-8"))["project"]
RELEASE = f"{PROJECT['name']}-{VERSION}"

# The oldest macOS that the libraries of .NET 10 load on.
LEAST_MACOS = "12_0"

# What a checkout gains by being built, tested or installed in place.
OUTPUT = ("bin", "obj", "tool", "__pycache__")


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: object = None) -> str:
    folder = Path(metadata_directory, f"{RELEASE}.dist-info")
    (folder / "licenses").mkdir(parents=True, exist_ok=True)
    shutil.copy(SOURCES / "LICENSE", folder / "licenses")
    scripts = "".join(f"{name} = {target}\n" for name, target in PROJECT["scripts"].items())
    (folder / "METADATA").write_text(_metadata(), encoding="utf-8")
    (folder / "WHEEL").write_text(f"Wheel-Version: 1.0\nGenerator: {__name__}\nRoot-Is-Purelib: false\nTag: {_tag()}\n")
    (folder / "entry_points.txt").write_text(f"[console_scripts]\n{scripts}")
    return folder.name


prepare_metadata_for_build_editable = prepare_metadata_for_build_wheel


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch, "wheel")
        shutil.copytree(HERE / "fasths", root / "fasths", ignore=shutil.ignore_patterns(*OUTPUT))
        _publish(root / "fasths" / "tool", Path(scratch, "build"))
        return _pack(root, wheel_directory)


def build_editable(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    """For pip install -e (PEP 660). The package is imported from the checkout, so the tool is published there."""
    with tempfile.TemporaryDirectory() as scratch:
        _publish(HERE / "fasths" / "tool", Path(scratch, "build"))
        root = Path(scratch, "wheel")
        root.mkdir()
        (root / "fasths.pth").write_text(f"{HERE}\n", encoding="utf-8")
        return _pack(root, wheel_directory)


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    def without_output(member: tarfile.TarInfo) -> tarfile.TarInfo | None:
        return None if Path(member.name).name in OUTPUT else member

    name = f"{RELEASE}.tar.gz"
    with tarfile.open(Path(sdist_directory, name), "w:gz") as archive:
        for part in "pyproject.toml", "backend", "fasths":
            archive.add(HERE / part, f"{RELEASE}/{part}", filter=without_output)
        for part in "src", "Directory.Build.props", "Directory.Packages.props", "LICENSE":
            archive.add(SOURCES / part, f"{RELEASE}/dotnet/{part}", filter=without_output)
        metadata = _metadata().encode()
        entry = tarfile.TarInfo(f"{RELEASE}/PKG-INFO")
        entry.size = len(metadata)
        archive.addfile(entry, io.BytesIO(metadata))
    return name


def _is_macos() -> bool:
    return sys.platform == "darwin"


def _tag() -> str:
    """On macOS, sysconfig tells what Python was built for: often both processors, and a system too old for .NET."""
    system = f"macosx_{LEAST_MACOS}_{platform.machine()}" if _is_macos() else sysconfig.get_platform()
    return "py3-none-" + system.replace("-", "_").replace(".", "_")


def _pack(root: Path, wheel_directory: str) -> str:
    name = f"{RELEASE}-{_tag()}.whl"
    record = f"{prepare_metadata_for_build_wheel(str(root))}/RECORD"

    listing = io.StringIO()
    rows = csv.writer(listing, lineterminator="\n")
    with zipfile.ZipFile(Path(wheel_directory, name), "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as wheel:
        for path in sorted(path for path in root.rglob("*") if path.is_file()):
            member = path.relative_to(root).as_posix()
            digest = base64.urlsafe_b64encode(hashlib.sha256(path.read_bytes()).digest()).rstrip(b"=")
            wheel.write(path, member)
            rows.writerow([member, f"sha256={digest.decode()}", path.stat().st_size])
        rows.writerow([record, "", ""])
        wheel.writestr(record, listing.getvalue())
    return name


def _metadata() -> str:
    lines = [
        "Metadata-Version: 2.1",
        f"Name: {PROJECT['name']}",
        f"Version: {VERSION}",
        f"Summary: {PROJECT['description']}",
        f"License: {PROJECT['license']}",
        f"Requires-Python: {PROJECT['requires-python']}",
        *(f"Requires-Dist: {package}" for package in PROJECT["dependencies"]),
    ]
    for extra, packages in PROJECT["optional-dependencies"].items():
        lines.append(f"Provides-Extra: {extra}")
        lines.extend(f'Requires-Dist: {package}; extra == "{extra}"' for package in packages)
    return "\n".join(lines) + "\n"


def _publish(target: Path, scratch: Path) -> None:
    """Builds apart from the checkout's own bin and obj folders, and leaves no build server running."""
    dotnet = shutil.which("dotnet")
    if dotnet is None:
        raise SystemExit("Building fasths needs the .NET 10 SDK, but dotnet is not on the PATH. The wheel needs none.")
    places = [str(SOURCES / "src" / "Runner"), "--output", str(target), "--artifacts-path", str(scratch)]
    runtime = f"--runtime=osx-{platform.machine().replace('x86_64', 'x64')}" if _is_macos() else "--use-current-runtime"
    options = [runtime, "--self-contained", "--disable-build-servers", "--nologo", "--verbosity=quiet"]
    properties = ["PublishReadyToRun=true", "RunAnalyzers=false", "GenerateDocumentationFile=false", "DebugType=none"]
    command = [dotnet, "publish", *places, *options, *(f"-p:{setting}" for setting in properties)]
    if subprocess.run(command, check=False).returncode != 0:
        raise SystemExit("dotnet publish failed: see its messages above.")
