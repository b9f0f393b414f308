"""How much of a step is done in single precision: as much as its error bound allows.

Small angles, weak damping, short steps and a tight `tol` all lower that bound, and so keep the
steps on the model itself. At small angles the twin still convolves the change of m.
"""

import math

from gspmag.equation.twin.single import EPSILON

ON_MODEL, NEAR_REST, ON_TWIN = range(3)

# The bound on a step's error. A usual step adds up to 4 units of round-off to m.
_SINGLE_FROM, _SINGLE_UNTIL = 100 * EPSILON, 50 * EPSILON
_SMALL_ANGLE = 0.03  # radians in a usual step
# Of the way from the anchor: ten times what its round-off does to a step, once it is extrapolated.
_CHANGE_ERROR = 25 * EPSILON
_FEWEST_STEPS = 4  # from one anchor to the next, or there is no gain


class Gear:
    """`stepping.loop` compiles its methods too."""

    def __init__(self, has_twin: bool, has_steady_field: bool) -> None:
        self.has_twin, self.has_steady_field = has_twin, has_steady_field
        self.way = ON_MODEL
        self.drift, self.reach = math.inf, 0.0  # of m from the anchor: a bound, and the most

    def way_for(self, error: float, motion: float) -> int:
        """For steps that move m by `motion` and may miss it by `error`. It sets the reach too."""
        self.reach = error / _CHANGE_ERROR
        if self.has_twin and error >= (_SINGLE_UNTIL if self.way == ON_TWIN else _SINGLE_FROM):
            return ON_TWIN
        is_small = motion < min(_SMALL_ANGLE, self.reach / _FEWEST_STEPS)
        return NEAR_REST if self.has_twin and self.has_steady_field and is_small else ON_MODEL

    def leaves_anchor(self, motion: float) -> bool:
        """Asked once for each slow field, with a bound on how far m has moved since the last."""
        self.drift += motion
        if self.way != NEAR_REST or self.drift <= self.reach:
            return False
        self.drift = 0.0
        return True
