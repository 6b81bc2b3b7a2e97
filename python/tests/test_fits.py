"""Fits of stored correlators, and the mesons that need them."""

import math

import pytest

import fasths


def test_a_free_band_has_its_energy() -> None:
    run = fasths.run(model="hubbard", size=(4, 1), interaction=0, beta=2, dtau=0.25, measure="green", samples=64)
    fit = fasths.fit(run, correlator="green[kx=pi]", range=(0.5, None), resamples=100)
    assert fit.energy.mean == pytest.approx(2)
    assert fit.amplitudes[0].mean == pytest.approx(1 / (1 + math.exp(-4)))
    assert (fit.range, fit.constant) == ((0.5, 2), None)
    assert fit.data.fitted == pytest.approx(fit.data.mean)
    assert [start.range[0] for start in fit.starts] == [0.25 * k for k in range(7)]
    assert "0.5 to 2 *" in repr(fit)
    assert list(fit.to_pandas().query("chosen")["energy"]) == [fit.energy.mean]
    with pytest.raises(ValueError, match="has the time 3"):
        fasths.fit(run, correlator="green[kx=pi]", range="1:3")


def test_what_has_no_mean_has_no_error() -> None:
    with pytest.warns(fasths.FastHSWarning, match="no mean"):
        run = fasths.run(model="schwinger", size=(2, 8), flavors=0, kappa=0.26, measure="mesons", samples=400)
    assert math.isnan(run.observables["pcac_mass"].error)
    assert list(run.to_pandas().query("observable == 'pcac_mass'")["warnings"]) == ["no-mean"]
    assert set(run.to_pyerrors()) == {"plaquette", "charge", "charge_squared"}
