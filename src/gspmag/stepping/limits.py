"""The longest steps at which every spin wave still decays, however weak it is.

An estimate of the error sees only the strong waves. These limits come from the linear equation
instead, for all waves that the mesh can hold; tests/solver/test_weak_waves.py checks them on it.

A step is the angle by which a field of Ms turns m in it, and fields are in units of Ms. `loss` is
the share of a wave's amplitude that damping takes in a radian, which is alpha if that is small.
"""

import math

from gspmag.kernels.mirror import portable
from gspmag.magnet.mesh import Mesh

DECAY_ERROR = 0.1  # as a share of the true rate
_STABLE_TURN = 3.0  # of a Runge-Kutta step
_ORDINARY_LOSS = 0.005  # from here on stable steps are so long that exact ones cost far more
_SHARP_TURN = 1.7  # beyond this the extrapolation overdamps a wave


@portable
def runge_kutta_turn(false_loss: float) -> float:
    """The angle at which Merson's step, or Dormand and Prince's, gets the loss wrong by so much."""
    return min(_STABLE_TURN, math.pow(3456 * false_loss, 1 / 7))


@portable
def substep_turn(loss: float, local: float, slow: float, step: float) -> float:
    """A substep need not spare the waves that its step overdamps anyway."""
    overdamped = slow * step / 2 if step * local > _SHARP_TURN else 0.0
    return runge_kutta_turn(DECAY_ERROR * loss + overdamped)


@portable
def extrapolated_step(loss: float, local: float, slow: float) -> float:
    """For a slow field of the size `slow`, while the local terms turn the waves by up to `local`.

    Up to a turn of 1.3 the extrapolation feeds a wave, by a share that peaks at slow step / 50.
    At multiples of pi it resonates with it.
    """
    feeding = 0.14 * slow * math.pow(local + slow / 2, 6.0)
    resolved = math.pow(DECAY_ERROR * loss / feeding, 1 / 7)
    if loss < _ORDINARY_LOSS:
        return max(resolved, min(5 * loss / slow, 1.3 / (local + slow)))
    return max(resolved, 20 * loss / slow)


@portable
def stable_step(loss: float, most_loss: float, local: float, slow: float, share: float) -> float:
    """Beyond this the history rings by itself, unless the damping is enough even at resonance.

    `share` is the part of the slow field that counts for that: see `shortest_wave`.
    """
    edge = 2.58 if loss > 0.015 else 2.45  # the largest turn, for a weak slow field
    widest, flank = 0.325 / (slow * share), local * local / (edge * edge)
    ringing = (
        2 * widest / (1 + math.sqrt(1 + 4 * flank * widest * widest))
    )  # widest (1 - flank h^2)
    return min(max(ringing, 0.48 * loss / slow), 0.3 / (slow * (1 + 1.2 * most_loss * most_loss)))


def shortest_wave(mesh: Mesh) -> tuple[float, float]:
    """Its stray field as a share of the worst wave's, and the worst wave's share of its exchange.

    The history rings with the product of the two demagnetising factors across m. That is largest,
    1/4, for a wave along two axes. The shortest wave runs along all three.
    """
    endless = [n == 1 and axis in mesh.periodic for n, axis in zip(mesh.cells, "xyz", strict=True)]
    weights = [0 if skip else d**-2 for d, skip in zip(mesh.cell_size, endless, strict=True)]
    least, middle, most = sorted(weight / (sum(weights) or 1) for weight in weights)
    return max(0.7, most, 2 * math.sqrt(middle * most)), 1 - least
