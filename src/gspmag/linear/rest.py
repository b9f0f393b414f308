"""What a state must be for its stiffness to mean something: at rest, and perhaps stable."""

import math

from gspmag.linear.curvature import is_downhill
from gspmag.linear.landscape import Landscape, longest
from gspmag.linear.stiffness import Stiffness
from gspmag.magnet.grid import Array
from gspmag.minimiser.descent import Descent, Limits

# A torque counts as rest below this share of the low curvatures, kept within bounds in units of Ms.
_SHARE, _LEAST, _MOST = 1e-3, 2e-6, 1e-4


def unrest(stiffness: Stiffness) -> str:
    """What to tell the user, unless the state is at rest."""
    landscape = stiffness.landscape
    round_off = 30 * landscape.round_off * landscape.stiffest
    allowed = max(min(_SHARE * stiffness.soft, _MOST), _LEAST, round_off)
    if stiffness.torque <= allowed:
        return ""
    torque, limit = (value * landscape.body.unit for value in (stiffness.torque, allowed))
    return (
        f"the state is not at rest: its largest torque is {torque:.3g} A/m, which is above "
        f"{limit:.3g} A/m. Minimise it first, in this field, with minimize"
    )


def require_rest(stiffness: Stiffness) -> None:
    if message := unrest(stiffness):
        raise ValueError(message)


def require_stable(stiffness: Stiffness, curvature: float) -> None:
    if is_downhill(stiffness, curvature):
        raise ValueError(
            f"the state is not stable: its curvature is {curvature * stiffness.landscape.tesla:.3g}"
            " T, so it is a saddle or a maximum. Let minimize take it down, with its nudge, or "
            "tilt m along stability().direction and minimise then"
        )


def settle(
    landscape: Landscape, m: Array, torque: float, nudge: bool, leash: float = math.inf
) -> tuple[Array, str]:
    """Minimise from m. The outcome is "left" once a cell is further than `leash` from there."""
    landscape.place(m)
    descent = Descent(landscape.model, Limits.checked(torque * landscape.body.unit, None, nudge))
    while True:
        descent.advance()
        now = landscape.packed(landscape.model.m)
        if longest(now - m) > leash:
            return now, "left"
        if descent.outcome:
            return now, descent.outcome
