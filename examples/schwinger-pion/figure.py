"""Draws the pion's mass against the PCAC mass from a scan of two flavours, beside the continuum's law.

python figure.py pions 2 pion-mass.svg        the scan's folder, its beta, and the figure
"""

import csv
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

folder, beta, output = sys.argv[1:]
with (Path(folder) / "scan.csv").open() as file:
    rows = list(csv.DictReader(file))


def column(observable: str, member: str) -> dict[str, float]:
    return {row["mass"]: float(row[member]) for row in rows if row["observable"] == observable}


pion, pion_error = column("pion_energy", "mean"), column("pion_energy", "error")
quark, quark_error = column("pcac_mass", "mean"), column("pcac_mass", "error")
x, y, x_error, y_error = ([values[mass] for mass in pion] for values in (quark, pion, quark_error, pion_error))
masses = np.linspace(0, 1.05 * max(x), 400)

plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "fasths", "font.size": 11})
figure, axes = plt.subplots(figsize=(7, 3.8), layout="constrained")
axes.plot(masses, 2.008 * masses ** (2 / 3) / float(beta) ** (1 / 6), color="black", linewidth=1, label="continuum")
axes.errorbar(x, y, y_error, x_error, fmt="o", markersize=4, linewidth=1, color="#0072b2", label=f"β = {beta}")
axes.set(xlabel="PCAC mass", ylabel="pion mass", xlim=(0, None), ylim=(0, None))
axes.spines[["top", "right"]].set_visible(False)
axes.legend(frameon=False, loc="upper left")
figure.savefig(output, metadata={"Date": None} if output.endswith(".svg") else None)
