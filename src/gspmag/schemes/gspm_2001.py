"""The Gauss-Seidel projection method of Wang, Garcia-Cervera and E (2001).

As `gspm`, but the sweep keeps the field of the old step, and so does the heat flow's stray field:

    g_i^* = S (m_i^* + dt f_i^n), i = 1, 2

    f^* = anisotropy(m^*) + h_e + h_s^n
"""

from gspmag.schemes.gspm import row
from gspmag.stepping.system import System, Triple

LABEL = "GSPM (2001)"
ORDER = 1
HEAT_SOLVES = 7


def advance(system: System, m: Triple, star: Triple, g: Triple, steps: int) -> None:
    (m1, m2, m3), (s1, s2, s3), (g1, g2, g3) = m, star, g
    for _ in range(steps):
        for i in range(3):
            system.use(i, m[i])
        system.solve(1, m2, g2)
        system.solve(2, m3, g3)

        system.sweep(row, (s1, m1, m2, m3, g2, g3))
        system.solve(0, s1, g1)

        system.sweep(row, (s2, m2, m3, s1, g3, g1))
        system.solve(1, s2, g2)

        system.sweep(row, (s3, m3, s1, s2, g1, g2))

        for i in range(3):
            system.use_locally(i, star[i])
        for i in range(3):
            system.add_source(i, star[i])
            system.solve_damped(i, star[i], g[i])  # g now holds m^**
        system.project(g, m)
