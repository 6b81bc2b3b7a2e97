"""Writes D.mtx and C.mtx for the Hubbard model on a ring at half filling, and prints the coupling. Needs numpy and scipy."""
from pathlib import Path

import numpy as np
from scipy import io, linalg, sparse

SITES, SLICES, DTAU, U = 4, 20, 0.1, 4.0

ring = np.roll(np.eye(SITES), 1, axis=0)
h = -np.minimum(ring + ring.T, 1) + U / 2 * np.eye(SITES)  # two sites share one bond, not two

# Takes slice t to t + 1; fermions are antiperiodic in time.
shift = np.roll(np.eye(SLICES), 1, axis=0)
shift[0, -1] = -1

# Index 2 * (slice * SITES + site) + spin. The field couples to the two spins with opposite signs.
D = np.kron(np.eye(SLICES * SITES) - np.kron(shift, linalg.expm(-DTAU * h)), np.eye(2))
C = np.diag([1, -1])

folder = Path(__file__).parent
io.mmwrite(str(folder / "D.mtx"), sparse.coo_matrix(D), f" Hubbard ring: {SITES} sites, {SLICES} slices of {DTAU}, U = {U}", precision=17)
io.mmwrite(str(folder / "C.mtx"), C, " Hirsch's vertex")
print("coupling =", 1 - np.exp(-DTAU * U))
