"""scipy's LOBPCG (Knyazev, 2001) in rounds, between which a stage can show progress and be saved.

A restart loses the search directions, so each round is longer than the last.
"""

import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gspmag.magnet.grid import Array

Operator = Callable[[Array], Array]

_FIRST, _LONGEST, _GROWTH = 10, 200, 1.4  # iterations in a round
_MOST_ROUNDS = 30


@dataclass
class Rounds:
    count: int = 0  # since the last success

    @property
    def exhausted(self) -> bool:
        return self.count >= _MOST_ROUNDS

    def run(
        self, A: Operator, B: Operator | None, M: Operator, block: Array, tol: float
    ) -> tuple[Array, Array, Array]:
        """Values, vectors and the residuals' norms: of A's lowest, or with B of the highest."""
        from scipy.sparse.linalg import lobpcg

        length = round(min(_FIRST * _GROWTH**self.count, _LONGEST))
        self.count += 1
        with warnings.catch_warnings():  # that it has not converged is for the caller to say
            warnings.filterwarnings("ignore", "(?s)(eigh )?(Exited|[Ff]ailed) ", UserWarning)
            values, vectors, residuals = lobpcg(
                A, block, B, M, tol=tol, maxiter=length - 1, largest=B is not None,
                retResidualNormsHistory=True,
            )  # fmt: skip
        return values, vectors, np.atleast_1d(residuals[-1])
