"""The original Gauss-Seidel projection method with the 2003 updates: the paper's baseline.

With S = (I - dt eps Laplacian)^-1, and f always the field of the newest components:

    g_i^n = S (m_i^n + dt f_i^n), i = 2, 3        g_i^* = S (m_i^* + dt f_i^*), i = 1, 2

    m_1^* = m_1^n + (g_2^n m_3^n - g_3^n m_2^n)
    m_2^* = m_2^n + (g_3^n m_1^* - g_1^* m_3^n)
    m_3^* = m_3^n + (g_1^* m_2^* - g_2^* m_1^*)

    m_i^** = (I - alpha dt eps Laplacian)^-1 (m_i^* + alpha dt f_i^*)

    m^(n+1) = m^** / |m^**|
"""

from gspmag.kernels.jit import kernel
from gspmag.magnet.grid import Array
from gspmag.stepping.system import System, Triple

LABEL = "GSPM"
ORDER = 1
HEAT_SOLVES = 7


@kernel
def row(out: Array, m1: Array, m2: Array, m3: Array, g2: Array, g3: Array) -> None:
    """The first row. The others follow by turning 1 -> 2 -> 3 -> 1."""
    for n in range(len(out)):
        out[n] = m1[n] + (g2[n] * m3[n] - g3[n] * m2[n])


def advance(system: System, m: Triple, star: Triple, g: Triple, steps: int) -> None:
    (m1, m2, m3), (s1, s2, s3), (g1, g2, g3) = m, star, g
    for _ in range(steps):
        for i in range(3):
            system.use(i, m[i])
        system.solve(1, m2, g2)
        system.solve(2, m3, g3)

        system.sweep(row, (s1, m1, m2, m3, g2, g3))
        system.use(0, s1)
        system.solve(0, s1, g1)

        system.sweep(row, (s2, m2, m3, s1, g3, g1))
        system.use(1, s2)
        system.solve(1, s2, g2)

        system.sweep(row, (s3, m3, s1, s2, g1, g2))
        system.use(2, s3)

        for i in range(3):
            system.add_source(i, star[i])
            system.solve_damped(i, star[i], g[i])  # g now holds m^**
        system.project(g, m)
