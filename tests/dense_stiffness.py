"""The stiffness as a dense matrix of differences of `sim.field()`, and what follows from it."""

import numpy as np

import gspmag as gs


class Dense:
    """`free` marks the cells that move, and alpha is by cell."""

    def __init__(self, sim, free=True, alpha=0.0):
        m = sim.m
        self.free = free = m.any(axis=-1) & free
        first = np.cross(m[free], (0.48, 0.6, 0.64))
        first /= np.linalg.norm(first, axis=1, keepdims=True)
        self.axes = np.stack([first, np.cross(m[free], first)], axis=1)

        def torque(state):
            sim.m = state
            m, B = sim.m[free], gs.MU0 * sim.field()[free]
            return np.einsum("nai,ni->na", self.axes, B - m * (m * B).sum(axis=1)[:, None]).ravel()

        tilts = map(self.tilt, 1e-5 * np.eye(2 * len(first)))
        self.K = np.transpose([(torque(m - u) - torque(m + u)) / 2e-5 for u in tilts])
        sim.m = m
        self.curvatures = np.sort(np.linalg.eigvals(self.K).real)
        self._turn = np.kron(np.eye(len(first)), [[0, -1], [1, 0]])
        self._g = sim.material.gamma / gs.MU0
        self._alpha = np.repeat(np.broadcast_to(alpha, free.shape)[free], 2)

    def tilt(self, vector):
        u = np.zeros((*self.free.shape, 3), vector.dtype)
        u[self.free] = np.einsum("nai,na->ni", self.axes, vector.reshape(-1, 2))
        return u

    def vector(self, tilt):
        return np.einsum("nai,ni->na", self.axes, tilt[self.free]).ravel()

    def rate(self, damping=0.0):
        """The matrix of du/dt, with this share of alpha."""
        return self._g * (self._turn - damping * np.diag(self._alpha)) @ self.K

    def modes(self):
        """Frequencies, and decay rates from a faint damping, scaled up."""
        values = np.linalg.eigvals(self.rate(1e-4))
        values = values[np.argsort(values.imag)][len(values) // 2 :]
        return values.imag / (2 * np.pi), -1e4 * values.real
