"""Scheme B. Each g comes from the unprojected m^*, and serves two steps.

With S = (I - dt eps Laplacian)^-1:

    g_i^0 = S (m_i^0 + dt f_i^0)        g_i^(n+1) = S (m_i^* + dt f_i^*),  i = 1, 2, 3

    m_1^* = m_1^n - (m_2^n g_3^n     - m_3^n g_2^n    ) - alpha (m . g) m_1^n + alpha |m|^2 g_1^n
    m_2^* = m_2^n - (m_3^n g_1^(n+1) - m_1^* g_3^n    ) - alpha (m . g) m_2^n + alpha |m|^2 g_2^n
    m_3^* = m_3^n - (m_1^* g_2^(n+1) - m_2^* g_1^(n+1)) - alpha (m . g) m_3^n + alpha |m|^2 g_3^n

    m^(n+1) = m^* / |m^*|

In each row, m . g and |m|^2 take the new values of the rows above it. f^* is the field of m^*,
whose components below the current row are still those of the step before.
"""

from gspmag.kernels.jit import kernel
from gspmag.kernels.simd import at
from gspmag.magnet.grid import Array
from gspmag.stepping.system import Damping, System, Triple

LABEL = "Scheme B"
ORDER = 1
HEAT_SOLVES = 3


@kernel
def row(
    out: Array, m1: Array, m2: Array, m3: Array, g1: Array, g2: Array, g3: Array, alpha: Damping
) -> None:
    """The first row. The others follow by turning 1 -> 2 -> 3 -> 1."""
    for n in range(len(out)):
        m_dot_g = m1[n] * g1[n] + m2[n] * g2[n] + m3[n] * g3[n]
        m_dot_m = m1[n] * m1[n] + m2[n] * m2[n] + m3[n] * m3[n]
        damping = at(alpha, n) * (m_dot_m * g1[n] - m_dot_g * m1[n])
        out[n] = m1[n] - (m2[n] * g3[n] - m3[n] * g2[n]) + damping


@kernel
def _copy(out: Array, values: Array) -> None:
    for n in range(len(out)):
        out[n] = values[n]


def start(system: System, m: Triple, star: Triple, g: Triple) -> None:
    for i in range(3):
        system.sweep(_copy, (star[i], m[i]))
        system.use(i, star[i])
    for i in range(3):
        system.solve(i, star[i], g[i])


def advance(system: System, m: Triple, star: Triple, g: Triple, steps: int) -> None:
    (m1, m2, m3), (s1, s2, s3), (g1, g2, g3) = m, star, g
    for _ in range(steps):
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
        system.use(2, s3)
        system.solve(2, s3, g3)

        system.project(star, m)
