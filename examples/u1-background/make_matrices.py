"""Writes D.mtx and C.mtx for the Gross-Neveu model in a uniform U(1) field. Needs numpy and scipy."""
from pathlib import Path

import numpy as np
from scipy import io, sparse

L, T, MASS, FLUX_QUANTA = 3, 3, -1.5, 1

ONE, GAMMA0, GAMMA1 = np.eye(2), np.diag([1.0, -1.0]), np.array([[0.0, 1.0], [1.0, 0.0]])
flux = 2 * np.pi * FLUX_QUANTA / (L * T)  # through each plaquette
D = (2 + MASS) * np.eye(2 * L * T, dtype=complex)


def block(s, t):
    x = t % T * L + s % L
    return slice(2 * x, 2 * x + 2)


def hop(here, there, gamma, link):
    D[here, there] -= (ONE + gamma) / 2 * link
    D[there, here] -= (ONE - gamma) / 2 * np.conj(link)


for t in range(T):
    for s in range(L):
        hop(block(s, t), block(s + 1, t), GAMMA1, np.exp(1j * flux * t))
        # The last links in time close the flux around the torus, and carry the antiperiodic sign.
        hop(block(s, t), block(s, t + 1), GAMMA0, -np.exp(-1j * flux * T * s) if t == T - 1 else 1)

folder = Path(__file__).parent
io.mmwrite(str(folder / "D.mtx"), sparse.coo_matrix(D), f" Wilson fermions: {L}x{T}, m = {MASS}, flux quanta = {FLUX_QUANTA}", precision=17)
io.mmwrite(str(folder / "C.mtx"), ONE.astype(int), " The scalar vertex")
