"""The right-hand side of the Landau-Lifshitz equation, for one register of cells.

Exchange enters as the weighted sum of the neighbours alone. The rest of the Laplacian is parallel
to m and gives no torque, so a missing or empty neighbour is simply a zero.
"""

from typing import Any, NamedTuple

from numpy.typing import NDArray

from gspmag.kernels.jit import inlined
from gspmag.kernels.simd import Vector, lane, lanes

Array = NDArray[Any]


class LocalTerms(NamedTuple):
    coupling: tuple[float, float, float]  # to a neighbour in the next layer, row and column
    axis: tuple[float, float, float]
    anisotropy: tuple[float, float, float]  # the field where m lies along the axis
    precession: float
    damping: float


@inlined
def rate(
    terms: LocalTerms, x: Vector, y: Vector, z: Vector, hx: Vector, hy: Vector, hz: Vector
) -> tuple[Vector, Vector, Vector]:
    """-precession m x h - damping m x (m x h), after adding the anisotropy to h."""
    along = x * terms.axis[0] + y * terms.axis[1] + z * terms.axis[2]
    hx = hx + along * terms.anisotropy[0]
    hy = hy + along * terms.anisotropy[1]
    hz = hz + along * terms.anisotropy[2]
    tx, ty, tz = hy * z - hz * y, hz * x - hx * z, hx * y - hy * x
    return (
        tx * terms.precession + (y * tz - z * ty) * terms.damping,
        ty * terms.precession + (z * tx - x * tz) * terms.damping,
        tz * terms.precession + (x * ty - y * tx) * terms.damping,
    )


@inlined
def largest_lane(vector: Vector, like: Array) -> float:
    """A NaN in any lane wins."""
    largest = 0.0
    for index in range(lanes(like)):
        value = float(lane(vector, index))
        if value > largest or value != value:
            largest = value
    return largest
