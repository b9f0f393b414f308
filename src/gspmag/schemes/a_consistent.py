"""Scheme A with Scheme B's length factors: alpha g_i becomes alpha |m|^2 g_i in each row.

Once the first row has moved m_1 by d, the sum m . g in the second is 1 + 2 m_1 d + ..., and the
term 2 alpha m_1 m_2 d is as large as the step itself. |m|^2 changes by the same 2 m_1 d, and
cancels it. So these are Scheme A's solves with Scheme B's rows.
"""

from gspmag.schemes.b import row
from gspmag.stepping.system import System, Triple

LABEL = "Scheme A, consistent"
ORDER = 1
HEAT_SOLVES = 5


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
