"""The lowest modes of a state at rest (d'Aquino et al., J. Comput. Phys. 228, 6130).

With J = m x, a tilt obeys du/dt = J K u, in the body's units. So Re(u exp(-i w t)) is a mode if

    i J u = (1 / w) K u

Both sides are Hermitian and K is positive, so LOBPCG finds the largest 1 / w. It works on a few
modes at a time, which bounds the memory. A finished mode's plane is then taken out of J. Other
modes are J-orthogonal to that plane, so they do not notice.

Where a texture moves freely K is singular, so the search lifts it a little. It only supplies the
planes: the modes come from the true K within them.
"""

import numpy as np

from gspmag.equation.model import State
from gspmag.linear.curvature import Curvatures, doubt
from gspmag.linear.rest import require_rest, require_stable
from gspmag.linear.rounds import Rounds
from gspmag.linear.stiffness import Stiffness, quarter_turn
from gspmag.magnet.grid import Array

_WINDOW, _GUARDS = 8, 3  # modes in work at once, and how many of them may lie beyond the last
_ACCURACY = 1e-4  # |K u - w i J u| over |w u|. The error of w is about its square
_LIFTED = 1e-5  # the least curvature during the search, as a share of the low ones
_TINY = 300  # numbers in a vector. Up to here all of K takes fewer evaluations than iterating


def modes_within(stiffness: Stiffness, basis: Array, count: int) -> tuple[Array, Array]:
    """w and the vectors of the lowest modes, in the span of some real, orthonormal columns.

    With L L' = K, the vectors v = L' u solve L' (i J)^-1 L v = w v. K may be singular.
    """
    curvatures, directions = np.linalg.eigh(stiffness.within(basis))
    turn = 1j * (basis.T @ quarter_turn(basis))
    flat = curvatures <= doubt(stiffness)
    root = directions[:, ~flat] * np.sqrt(curvatures[~flat])
    solved = np.linalg.solve(turn, root)
    w, v = np.linalg.eigh(root.T @ solved)
    # A flat direction pairs with another, as a skyrmion's two do, or with a stiff one, as a wall's.
    null = directions[:, flat]
    senses, pairs = np.linalg.eigh(null.T @ turn @ null)
    free = int(np.count_nonzero(senses > -1e-6))
    ringing = slice(len(w) - (len(turn) // 2 - free), None)
    w = np.concatenate([np.zeros(free), w[ringing]])
    small = np.hstack([null @ pairs[:, ::-1][:, :free], solved @ v[:, ringing]])[:, :count]
    return np.maximum(w[:count], 0), _real_times(basis, small)


def _real_times(matrix: Array, block: Array) -> Array:
    """Without a complex copy of the matrix."""
    return np.asarray((matrix @ np.ascontiguousarray(block, complex).view(float)).view(complex))


def decay_rates(w: Array, vectors: Array, alpha: Array) -> Array:
    """To first order in alpha: w sum(alpha |u|^2) / (u' i J u). A mode at w = 0 does not decay."""
    rates = np.zeros(len(w))
    for n in np.flatnonzero(w):
        u = vectors[:, n]
        lost = np.tile(alpha, 2) @ np.abs(u) ** 2
        rates[n] = w[n] * lost / np.vdot(u, 1j * quarter_turn(u)).real
    return rates


class ModeSearch:
    def __init__(self, stiffness: Stiffness, count: int) -> None:
        if count > (cells := stiffness.landscape.cells):
            raise ValueError(
                f"count is {count}, but this magnet has only {cells} mode{'s' * (cells > 1)}: "
                "one for each cell that can move"
            )
        require_rest(stiffness)
        self.stiffness, self._count = stiffness, count
        self.lowest = Curvatures(stiffness)
        self._rounds = Rounds()
        self._window = np.zeros((stiffness.size, 0), complex)
        self._planes = np.zeros((stiffness.size, 0))  # orthonormal, and span J times those found
        self._is_tiny = stiffness.size <= max(_TINY, 8 * count)
        self.outcome = ""

    @property
    def _found(self) -> int:
        return int(self._planes.shape[1] // 2)

    def fraction(self) -> float:
        begun = min(self._found + 1 - 0.7**self._rounds.count, self._count) / self._count
        return 0.1 * self.lowest.fraction() + 0.9 * begun

    def advance(self) -> None:
        if not self.lowest.outcome:
            self.lowest.advance()
            return
        require_stable(self.stiffness, self.lowest.values[0])
        if not self._is_tiny:
            self._iterate()
        if self._is_tiny or self._found == self._count:
            self.outcome = self.lowest.outcome
        elif self._rounds.exhausted:
            while self._found < self._count:
                self._fill_window()
                self._lock(min(self._count - self._found, _WINDOW))
            self.outcome = "the eigensolver reached its limit of iterations"

    def _fill_window(self) -> None:
        """With circular tilts. The very first is the softest direction, the rest are random."""
        width = min(self._count - self._found + _GUARDS, _WINDOW)
        if (missing := width - self._window.shape[1]) > 0:
            fresh = self.stiffness.random(missing, seed=2 + self._found)
            if not self._found:
                fresh[:, :1] = self.lowest.vectors
            self._window = np.hstack([self._window, fresh + 1j * quarter_turn(fresh)])
        self._window = np.ascontiguousarray(self._window[:, :width])

    def _iterate(self) -> None:
        K, planes = self.stiffness, self._planes
        lift = max(_LIFTED * K.soft, 1e3 * K.noise) - self.lowest.values[0]
        inverse = np.linalg.inv(planes.T @ quarter_turn(planes))

        def turn(block: Array) -> Array:
            turned = quarter_turn(block)
            turned += _real_times(planes, inverse @ _real_times(planes.T, block))
            turned *= 1j
            return turned

        def resist(block: Array) -> Array:
            """The planes of finished modes are stiffened, lest soft ones spoil the condition."""
            resisted = K(block)
            resisted += _real_times(planes, K.soft * _real_times(planes.T, block))
            if lift > 0:
                resisted += lift * block
            return resisted

        tol = _ACCURACY / 2 * min(np.linalg.norm(self._window, axis=0), default=1.0)
        self._fill_window()
        periods, self._window, residuals = self._rounds.run(
            turn, resist, K.precondition, self._window, tol
        )
        goals = np.maximum(_ACCURACY, 10 * K.noise * periods) * np.linalg.norm(self._window, axis=0)
        good = (residuals <= goals) & (periods > 0)
        if leading := int(np.cumprod(good)[: self._count - self._found].sum()):
            self._lock(leading)
            self._rounds.count = min(self._rounds.count - 1, 1)

    def _lock(self, count: int) -> None:
        done, self._window = self._window[:, :count], self._window[:, count:].copy()
        new = quarter_turn(np.hstack([done.real, done.imag]))
        for _ in range(2):
            new = np.linalg.qr(new - self._planes @ (self._planes.T @ new))[0]
        self._planes = np.hstack([self._planes, new])

    def modes(self) -> tuple[Array, Array]:
        """w and the vectors, once it has ended."""
        basis = np.eye(self.stiffness.size) if self._is_tiny else quarter_turn(self._planes)
        return modes_within(self.stiffness, basis, self._count)

    def state(self) -> State:
        found = {"window": self._window, "planes": self._planes, "rounds": self._rounds.count}
        return found | {"lowest": self.lowest.state()}

    def restore(self, state: State) -> None:
        self._window, self._planes = state["window"], state["planes"]
        self._rounds.count = state["rounds"]
        self.lowest.restore(state["lowest"])
