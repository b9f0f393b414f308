"""Scheme B with a g that follows the projection, at no further solve.

Scheme B's g still holds the length that the projection took from m^*. The next sweep feeds that
back, and amplifies spin waves where the damping is weak. So each step here ends with

    g += (1 - alpha) (m^(n+1) - m^*)

which is of order dt^2, and keeps the first order. The whole shift would make waves grow at strong
damping, where Scheme B needs none.
"""

from gspmag.kernels.jit import kernel
from gspmag.kernels.simd import at
from gspmag.magnet.grid import Array
from gspmag.schemes.b import row, start
from gspmag.stepping.system import Damping, System, Triple

__all__ = ["advance", "start"]

LABEL = "Scheme B, stabilised"
ORDER = 1
HEAT_SOLVES = 3


@kernel
def _follow(g: Array, m: Array, star: Array, alpha: Damping) -> None:
    for n in range(len(g)):
        shift, a = m[n] - star[n], at(alpha, n)
        if a < 1:
            g[n] += shift - a * shift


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
        for i in range(3):
            system.sweep(_follow, (g[i], m[i], star[i], system.alpha))
