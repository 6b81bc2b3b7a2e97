import importlib
import platform
import sys
import sysconfig
from pathlib import Path

import pytest

BACKEND = Path(__file__).parent.parent / "backend"


@pytest.mark.skipif(not BACKEND.is_dir(), reason="The backend is in the checkout, and not in the package.")
@pytest.mark.parametrize("machine", ["arm64", "x86_64"])
def test_a_wheel_for_macos_names_one_processor_and_a_system_that_runs_it(
    machine: str, monkeypatch: pytest.MonkeyPatch, tmp_path: Path
) -> None:
    monkeypatch.syspath_prepend(BACKEND)
    backend = importlib.import_module("fasths_build")
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(platform, "machine", lambda: machine)
    monkeypatch.setattr(sysconfig, "get_platform", lambda: "macosx-10.9-universal2")
    folder = backend.prepare_metadata_for_build_wheel(str(tmp_path))
    assert f"Tag: py3-none-macosx_12_0_{machine}\n" in (tmp_path / folder / "WHEEL").read_text()
