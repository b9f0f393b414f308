"""Scheme A, exactly as printed. It does not converge to the equation: see `a_consistent`.

With S = (I - dt eps Laplacian)^-1, and f always the field of the newest components:

    g_i^n = S (m_i^n + dt f_i^n), i = 1, 2, 3        g_i^* = S (m_i^* + dt f_i^*), i = 1, 2

    m_1^* = m_1^n - (m_2^n g_3^n - m_3^n g_2^n) - alpha (m . g) m_1^n + alpha g_1^n
    m_2^* = m_2^n - (m_3^n g_1^* - m_1^* g_3^n) - alpha (m . g) m_2^n + alpha g_2^n
    m_3^* = m_3^n - (m_1^* g_2^* - m_2^* g_1^*) - alpha (m . g) m_3^n + alpha g_3^n

    m^(n+1) = m^* / |m^*|

In each row, m . g takes the starred values of the rows above it.
"""

from gspmag.kernels.jit import kernel
from gspmag.kernels.simd import at
from gspmag.magnet.grid import Array
from gspmag.stepping.system import Damping, System, Triple

LABEL = "Scheme A"
ORDER = 0
HEAT_SOLVES = 5
WARNING = (
    "Scheme 'a' is Scheme A as printed, which keeps an error of order alpha however small dt is. "
    "'a-consistent' removes that error at the same cost."
)


@kernel
def row(
    out: Array, m1: Array, m2: Array, m3: Array, g1: Array, g2: Array, g3: Array, alpha: Damping
) -> None:
    """The first row. The others follow by turning 1 -> 2 -> 3 -> 1."""
    for n in range(len(out)):
        a, m_dot_g = at(alpha, n), m1[n] * g1[n] + m2[n] * g2[n] + m3[n] * g3[n]
        out[n] = m1[n] - (m2[n] * g3[n] - m3[n] * g2[n]) - a * m_dot_g * m1[n] + a * g1[n]


def advance(system: System, m: Triple, star: Triple, g: Triple, steps: int) -> None:
    (m1, m2, m3), (s1, s2, s3), (g1, g2, g3) = m, star, g
    for _ in range(steps):
        for i in range(3):
            system.use(i, m[i])
        for i in range(3):
            system.solve(i, m[i], g[i])

        system.sweep(row, (s1, m1, m2, m3, g1, g2, g3, system.alpha))
        system.add_source(0, s1)
        system.use(0, s1)
        system.solve(0, s1, g1)

        system.sweep(row, (s2, m2, m3, s1, g2, g3, g1, system.alpha))
        system.add_source(1, s2)
        system.use(1, s2)
        system.solve(1, s2, g2)

        system.sweep(row, (s3, m3, s1, s2, g3, g1, g2, system.alpha))
        system.add_source(2, s3)

        system.project(star, m)
