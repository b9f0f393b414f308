"""dm/dt on the whole grid: the slow field, then everything local in one pass."""

import math

from gspmag.kernels.jit import inlined, kernel
from gspmag.kernels.simd import Vector, lanes, load_first, maximum, shift_up, splat, store_first
from gspmag.kernels.torque import LocalTerms, largest_lane, rate
from gspmag.magnet.grid import Array
from gspmag.magnet.vectors import largest
from gspmag.stepping.model import Model


def local_terms(model: Model, precession: float, damping: float) -> LocalTerms:
    number, axis = model.grid.dtype.type, model.anisotropy.axis
    coupling, direction, field = (
        (number(x), number(y), number(z))
        for x, y, z in (model.exchange.coupling, axis, model.anisotropy.strength * axis)
    )
    return LocalTerms(coupling, direction, field, number(precession), number(damping))


def stiffest_field(model: Model) -> float:
    """A bound on the fastest precession, in units of gamma Ms."""
    applied = math.hypot(*model.zeeman.reduced(model.t))
    exchange = 4 * float(model.exchange.coupling.sum())
    return exchange + abs(model.anisotropy.strength) + applied + 1


@inlined
def _neighbours(m: Array, i: int, layer: int, row: int, column: int, terms: LocalTerms) -> Vector:
    _, layers, rows, columns = m.shape
    used = columns - column
    if column > 0:
        beside = load_first(m, (i, layer, row, column - 1), used)
    else:
        beside = shift_up(load_first(m, (i, layer, row, 0), used))
    total = (beside + load_first(m, (i, layer, row, column + 1), used - 1)) * terms.coupling[2]
    if row > 0:
        total += load_first(m, (i, layer, row - 1, column), used) * terms.coupling[1]
    if row < rows - 1:
        total += load_first(m, (i, layer, row + 1, column), used) * terms.coupling[1]
    if layer > 0:
        total += load_first(m, (i, layer - 1, row, column), used) * terms.coupling[0]
    if layer < layers - 1:
        total += load_first(m, (i, layer + 1, row, column), used) * terms.coupling[0]
    return total


@kernel
def _rates(
    m: Array, h: Array, terms: LocalTerms, applied: tuple[float, float, float],
    worker: int, start: int, stop: int,
) -> float:  # fmt: skip
    _, layers, _, columns = m.shape
    peak = splat(m, 0)
    for line in range(start, stop):
        row, layer = line // layers, line % layers
        for column in range(0, columns, lanes(m)):
            used = columns - column
            x, y, z = (0, layer, row, column), (1, layer, row, column), (2, layer, row, column)
            dx, dy, dz = rate(
                terms,
                load_first(m, x, used),
                load_first(m, y, used),
                load_first(m, z, used),
                load_first(h, x, used) + applied[0] + _neighbours(m, 0, layer, row, column, terms),
                load_first(h, y, used) + applied[1] + _neighbours(m, 1, layer, row, column, terms),
                load_first(h, z, used) + applied[2] + _neighbours(m, 2, layer, row, column, terms),
            )
            store_first(h, x, dx, used)
            store_first(h, y, dy, used)
            store_first(h, z, dz, used)
            peak = maximum(peak, dx * dx + dy * dy + dz * dz)
    return math.sqrt(largest_lane(peak, m))


def field_to_rate(model: Model, terms: LocalTerms, m: Array, t: float, field: Array) -> float:
    """Replace the slow field of m by the rate of m. Returns the largest rate."""
    layers, rows, _ = model.grid.shape
    arguments = m, field, terms, model.zeeman.reduced(t)
    return largest(model.grid.team.share(_rates, layers * rows, *arguments))
