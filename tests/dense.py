"""The paper's formulas with dense matrices, as plainly as they are printed.

It shares nothing with the solver but the tensor, which is checked against published values.
"""

import numpy as np

from gspmag.terms.stray.tensor import demag_tensor

MU0 = 4e-7 * np.pi


def laplacian(mesh):
    total = 0
    for axis, (n, d) in enumerate(zip(mesh.cells, mesh.cell_size, strict=True)):
        line = np.eye(n, k=1) + np.eye(n, k=-1) - 2 * np.eye(n)
        line[0, 0] += 1  # a ghost cell repeats its neighbour
        line[-1, -1] += 1
        x, y, z = (line / d**2 if a == axis else np.eye(mesh.cells[a]) for a in range(3))
        total = total + np.kron(np.kron(x, y), z)
    return total


def stray_field_matrix(mesh):
    """[i, j, target, source]"""
    lines = [d * np.arange(1 - n, n) for n, d in zip(mesh.cells, mesh.cell_size, strict=True)]
    tensor = demag_tensor(*np.meshgrid(*lines, indexing="ij"), mesh.cell_size)
    cells = np.indices(mesh.cells).reshape(3, -1)
    x, y, z = (c[:, None] - c + n - 1 for c, n in zip(cells, mesh.cells, strict=True))
    return -tensor[:, x, y, z][[[0, 3, 4], [3, 1, 5], [4, 5, 2]]]


class Paper:
    """For an easy axis along x. `m` has the shape (3, cells)."""

    def __init__(self, mesh, material, B, dt):
        self.alpha = material.alpha
        self.dt = dt * material.gamma * material.Ms / (1 + self.alpha**2)
        self.Q = 2 * material.Ku / (MU0 * material.Ms**2)
        self.h_e = np.reshape(B, (3, 1)) / (MU0 * material.Ms)
        self.exchange = 2 * material.A / (MU0 * material.Ms**2) * laplacian(mesh)
        self.stray = stray_field_matrix(mesh)

    def f(self, m, stray_of=None):
        h_s = np.einsum("ijab,jb->ia", self.stray, m if stray_of is None else stray_of)
        return -self.Q * np.array([0 * m[0], m[1], m[2]]) + self.h_e + h_s

    def heat(self, m_i, f_i, dt=None):
        dt = self.dt if dt is None else dt
        return np.linalg.solve(np.eye(len(m_i)) - dt * self.exchange, m_i + dt * f_i)

    def gspm(self, m, updated=True):
        m1, m2, m3 = m
        f = self.f(m)
        g2, g3 = self.heat(m2, f[1]), self.heat(m3, f[2])
        s1 = m1 + (g2 * m3 - g3 * m2)
        g1s = self.heat(s1, (self.f([s1, m2, m3]) if updated else f)[0])
        s2 = m2 + (g3 * s1 - g1s * m3)
        g2s = self.heat(s2, (self.f([s1, s2, m3]) if updated else f)[1])
        s3 = m3 + (g1s * s2 - g2s * s1)
        star = [s1, s2, s3]
        fs = self.f(star, stray_of=star if updated else m)
        return project([self.heat(star[i], fs[i], self.alpha * self.dt) for i in range(3)])

    def a(self, m, consistent=False):
        (m1, m2, m3), alpha, f = m, self.alpha, self.f(m)
        g1, g2, g3 = (self.heat(m[i], f[i]) for i in range(3))

        def factor(x, y, z):
            return x**2 + y**2 + z**2 if consistent else 1

        s1 = m1 - (m2 * g3 - m3 * g2) - alpha * (m1 * g1 + m2 * g2 + m3 * g3) * m1
        s1 += alpha * factor(m1, m2, m3) * g1
        g1s = self.heat(s1, self.f([s1, m2, m3])[0])
        s2 = m2 - (m3 * g1s - s1 * g3) - alpha * (s1 * g1s + m2 * g2 + m3 * g3) * m2
        s2 += alpha * factor(s1, m2, m3) * g2
        g2s = self.heat(s2, self.f([s1, s2, m3])[1])
        s3 = m3 - (s1 * g2s - s2 * g1s) - alpha * (s1 * g1s + s2 * g2s + m3 * g3) * m3
        s3 += alpha * factor(s1, s2, m3) * g3
        return project([s1, s2, s3])

    def b(self, m, steps, follows=False):
        alpha, (s1, s2, s3) = self.alpha, m
        g1, g2, g3 = (self.heat(m[i], self.f(m)[i]) for i in range(3))
        for _ in range(steps):
            m1, m2, m3 = m
            s1 = m1 - (m2 * g3 - m3 * g2) - alpha * (m1 * g1 + m2 * g2 + m3 * g3) * m1
            s1 += alpha * (m1**2 + m2**2 + m3**2) * g1
            n1 = self.heat(s1, self.f([s1, s2, s3])[0])
            s2 = m2 - (m3 * n1 - s1 * g3) - alpha * (s1 * n1 + m2 * g2 + m3 * g3) * m2
            s2 += alpha * (s1**2 + m2**2 + m3**2) * g2
            n2 = self.heat(s2, self.f([s1, s2, s3])[1])
            s3 = m3 - (s1 * n2 - s2 * n1) - alpha * (s1 * n1 + s2 * n2 + m3 * g3) * m3
            s3 += alpha * (s1**2 + s2**2 + m3**2) * g3
            g1, g2, g3 = n1, n2, self.heat(s3, self.f([s1, s2, s3])[2])
            m = project([s1, s2, s3])
            if follows:
                g1, g2, g3 = np.array([g1, g2, g3]) + (1 - alpha) * (m - [s1, s2, s3])
        return m

    def run(self, scheme, m, steps):
        if scheme in ("b", "b-stable"):
            return self.b(m, steps, follows=scheme == "b-stable")
        step = {
            "gspm": self.gspm,
            "gspm-2001": lambda m: self.gspm(m, updated=False),
            "a": self.a,
            "a-consistent": lambda m: self.a(m, consistent=True),
        }[scheme]
        for _ in range(steps):
            m = step(m)
        return m


def project(m):
    return np.array(m) / np.linalg.norm(m, axis=0)
