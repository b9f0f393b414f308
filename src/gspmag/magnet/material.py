"""The constants of a ferromagnet."""

import math
from dataclasses import dataclass

from gspmag.magnet import checks

MU0 = 4e-7 * math.pi  # the value in OOMMF and mumax3


@dataclass(frozen=True)
class Material:
    """Ms in A/m, A in J/m, Gilbert's alpha, Ku in J/m^3 and gamma in m/(A s).

    `easy_axis` is normalised. A negative Ku makes it a hard axis.
    """

    Ms: float
    A: float
    alpha: float
    Ku: float = 0.0
    easy_axis: tuple[float, float, float] = (1.0, 0.0, 0.0)
    gamma: float = 2.211e5

    def __post_init__(self) -> None:
        for name, check in (
            ("Ms", checks.positive),
            ("A", checks.not_negative),
            ("alpha", checks.not_negative),
            ("Ku", checks.finite),
            ("gamma", checks.positive),
        ):
            object.__setattr__(self, name, check(name, getattr(self, name)))
        axis = checks.vector("easy_axis", self.easy_axis)
        length = math.hypot(*axis)
        if length == 0:
            raise ValueError("easy_axis must not be the zero vector")
        object.__setattr__(self, "easy_axis", tuple(entry / length for entry in axis))

    @property
    def exchange_length(self) -> float:
        """sqrt(2 A / (mu0 Ms^2)), in metres."""
        return math.sqrt(2 * self.A / MU0) / self.Ms
