"""The times at which a run must stand still: the multiples of several periods, and its end."""

import math
from collections.abc import Sequence

from gspmag.equation.model import State
from gspmag.stepping import Interval

_SAME = 1e-9  # of a period


def count_in(duration: float, period: float) -> int:
    return math.floor(duration / period + _SAME)


class Schedule:
    """Where times coincide the first period's counts, so a multiple of it changes no step."""

    def __init__(self, start: float, duration: float, periods: Sequence[float]) -> None:
        self.start, self._duration = start, duration
        self._ticks = dict.fromkeys(periods, 0)
        self._counts = {period: count_in(duration, period) for period in periods}
        self._has_rest = all(
            duration / period - count > (_SAME if count else 0)
            for period, count in self._counts.items()
        )
        self._near = _SAME * min(periods)
        self._now = 0.0  # since the start
        self._plan()

    def _plan(self) -> None:
        coming = {p: (n + 1) * p for p, n in self._ticks.items() if n < self._counts[p]}
        soonest = min(coming.values(), default=self._duration)
        self._due = [period for period, time in coming.items() if time <= soonest + self._near]
        self._next = coming[self._due[0]] if self._due else self._duration
        whole = (p for p in self._due if abs(self._ticks[p] * p - self._now) <= self._near)
        length = next(whole, self._next - self._now)
        self.interval = Interval(self.start + self._now, length, self.start + self._next)
        self.is_over = not self._due and not (self._has_rest and self._now < self._duration)

    def ticks(self, period: float) -> int:
        return self._ticks[period]

    def arrive(self) -> list[float]:
        """At the interval's end. Returns the periods that end there."""
        due, self._now = self._due, self._next
        for period in due:
            self._ticks[period] += 1
        self._plan()
        return due

    def cut(self, t: float) -> None:
        """Leave what remains of the interval, for a stepper that starts anew at t."""
        self.interval = Interval(t, self.interval.end - t, self.interval.end)

    def state(self) -> State:
        return {"ticks": list(self._ticks.values()), "now": self._now, "interval": self.interval}

    def restore(self, state: State) -> None:
        self._ticks, self._now = dict(zip(self._ticks, state["ticks"], strict=True)), state["now"]
        self._plan()
        self.interval = Interval(*state.get("interval", self.interval))
