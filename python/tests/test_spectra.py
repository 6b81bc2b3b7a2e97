"""Spectra, and the export for other programs' continuation."""

import numpy as np
import pytest

import fasths


def test_free_band_and_its_bins() -> None:
    run = fasths.run(model="hubbard", size=(4, 1), interaction=0, beta=2, dtau=0.25, measure="green", samples=32)
    spectra = fasths.spectrum(run, omega_max=3, vector=["green", "local_green"])
    green = spectra["green"]
    assert green.value.shape == (3, len(green.omega))
    assert green.peak == pytest.approx(-2 * np.cos(green.kx), abs=0.02)
    assert "not a measurement" in repr(spectra)
    assert list(spectra.to_pandas()["vector"]) == ["green"] * 3 + ["local_green"]

    (path,) = (file for file in run.export(bins=20, covariance=True, format="hdf5") if file.name == "bins.h5")
    with pytest.importorskip("h5py").File(path) as file:
        tau, bins = file["green/tau"][:], file["green/bins"][:]
        assert file["green/covariance"].shape == (3, 9, 9)
    assert bins[2] == pytest.approx(np.tile(np.exp(-2 * tau) / (1 + np.exp(-4)), (20, 1)))
    with pytest.raises(ValueError, match="Too few bins"):
        run.export(bins=200)
