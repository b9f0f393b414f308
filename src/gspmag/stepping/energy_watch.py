"""Where nothing drives a magnet its energy can only fall. An unstable scheme makes it rise."""

import warnings
from collections.abc import Sequence

from gspmag.equation.model import Model, State
from gspmag.errors import InputWarning
from gspmag.magnet.material import MU0

_ADVICE = "Use the default scheme, 'multirate', which controls its steps, or a shorter dt."
_FEWEST_STEPS = 10  # between two looks, each of which can cost a stray-field evaluation
# A stable scheme of the first order lets the energy wobble, and rests a little above the minimum.
_WOBBLE = 0.05  # of the terms' energies
_NEGLIGIBLE = 1e-9  # of mu0 Ms^2 V


class EnergyWatch:
    """It looks at the ends of intervals, where a row needs the energy anyway. It warns once."""

    def __init__(self, model: Model, label: str) -> None:
        self._model, self._label = model, label
        equation = model.equation
        self._drives = [term for term in equation.local.values() if not term.has_energy]
        self._is_over = bool(equation.slow)  # a user's field may drive the magnet
        self._signals: list[float] | None = None  # that have held since the last look
        self._ceiling: float | None = None  # in joules
        self._steps = 0

    def before_step(self, signals: Sequence[float], dt: float) -> None:
        if self._is_over:
            return
        if self._signals is None:
            self._signals = list(signals)
            self._look(dt)
        elif self._signals != list(signals):
            self._signals, self._ceiling = list(signals), None
        self._steps += 1

    def after_interval(self, dt: float) -> None:
        if not self._is_over and self._steps >= _FEWEST_STEPS:
            self._look(dt)

    def _look(self, dt: float) -> None:
        model, self._steps = self._model, 0
        is_driven = any(any(term.signals(model.t) or [1]) for term in self._drives)
        if is_driven or model.equation.signals(model.t) != self._signals:
            self._ceiling = None
            return
        energies = model.energies()
        total = energies.pop("total")
        if self._ceiling is not None and total > self._ceiling:
            self._is_over = True
            warnings.warn(
                f"The energy has risen by t = {model.t:.3g} s, though nothing drives the magnet: "
                f"{self._label} is unstable or far off with dt = {dt:.3g} s. {_ADVICE}",
                InputWarning,
                stacklevel=2,
            )
        ceiling = total + self._leeway(energies, dt)
        self._ceiling = ceiling if self._ceiling is None else min(self._ceiling, ceiling)

    def _leeway(self, energies: dict[str, float], dt: float) -> float:
        """The applied field's energy is large even at rest, so it counts by the turn of a step."""
        model = self._model
        B = sum(part**2 for part in model.zeeman.tesla(model.t)) ** 0.5
        turn = model.equation.speed * dt * B / model.equation.tesla
        applied = abs(energies.pop("zeeman")) * min(_WOBBLE, turn)
        whole = MU0 * model.body.unit**2 * model.magnetic_cells * model.grid.mesh.cell_volume
        return _WOBBLE * sum(map(abs, energies.values())) + applied + _NEGLIGIBLE * whole

    def state(self) -> State:
        course = {"signals": self._signals, "ceiling": self._ceiling, "steps": self._steps}
        return course | {"is_over": self._is_over}

    def restore(self, state: State | None) -> None:
        if state:
            self._signals, self._ceiling = state["signals"], state["ceiling"]
            self._steps, self._is_over = state["steps"], state["is_over"]
