"""A scheme's own `advance`, linearised for plane spin waves on uniform states.

On such a wave the heat solve is a factor 1 / (1 + x), where x is dt times the wave's exchange
frequency, and the stray field is a 3 x 3 tensor. So any Gauss-Seidel scheme, a new one too, gives
its amplification matrix here with no formula of its own.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gspmag import schemes
from gspmag.kernels.jit import Kernel

_PROBE = 1e-3  # a row is a cubic with no cube of one value, so a central difference is exact


@dataclass
class _Component:
    """`base` by direction of m; its `change` by direction, wave and column of the matrix."""

    base: np.ndarray
    change: np.ndarray


class _Waves:
    """A `gspmag.stepping.system.System` on components."""

    def __init__(self, alpha: float, x: np.ndarray, stray: np.ndarray, seen: list[_Component]):
        self.alpha, self._x, self._stray = alpha, x[:, None], stray[..., None]
        self._seen = [part.change for part in seen]

    def use(self, i: int, values: _Component) -> None:
        self._seen[i] = values.change

    def use_locally(self, i: int, values: _Component) -> None:
        """f is the stray field alone."""

    def solve(self, i: int, values: _Component, out: _Component, share: float = 1.0) -> None:
        field = -sum(self._stray[:, i, j] * self._seen[j] for j in range(3))
        out.change = (values.change + share * field) / (1 + share * self._x)

    def solve_damped(self, i: int, values: _Component, out: _Component) -> None:
        self.solve(i, values, out, self.alpha)

    def sweep(self, row: Kernel, arguments: tuple[Any, ...]) -> None:
        """A uniform state is at rest, so the first argument keeps its base."""

        def result(moved: int, by: float) -> np.ndarray:
            values = [
                item.base + by * (place == moved) if isinstance(item, _Component) else item
                for place, item in enumerate(arguments)
            ]
            row(*values)
            return np.asarray(values[0])[:, None, None]

        arguments[0].change = sum(
            (result(place, _PROBE) - result(place, -_PROBE)) / (2 * _PROBE) * item.change
            for place, item in enumerate(arguments)
            if isinstance(item, _Component)
        )

    def add_source(self, i: int, values: _Component) -> None:
        """A magnet has none."""

    def project(self, values: list[_Component], out: list[_Component]) -> None:
        along = sum(part.base[:, None, None] * part.change for part in values)
        for part, target in zip(values, out, strict=True):
            target.change = part.change - part.base[:, None, None] * along


def growth(
    scheme: str, alpha: float, m: np.ndarray, x: np.ndarray, stray: np.ndarray | None = None
) -> np.ndarray:
    """The share by which a step raises an amplitude, for each row of `m` and each wave.

    `stray` is dt gamma Ms times each wave's demagnetising tensor. m itself feels no field.
    """
    module, m = schemes.load(scheme), m / np.linalg.norm(m, axis=-1, keepdims=True)
    size = 6 if hasattr(module, "start") else 3  # m^* and g are the state, or else m
    columns = np.broadcast_to(np.eye(6, size)[:, None, None], (6, len(m), len(x), size))
    now, star, g = (
        [_Component(m[:, i].copy(), columns[first + i]) for i in range(3)] for first in (0, 0, 3)
    )
    system = _Waves(float(alpha), x, np.zeros((len(x), 3, 3)) if stray is None else stray, star)
    system.project(star, now)
    module.advance(system, now, star, g, 1)
    matrix = np.stack([part.change for part in ([*star, *g] if size == 6 else now)], axis=-2)
    return np.asarray(np.abs(np.linalg.eigvals(matrix)).max(axis=-1) - 1)
