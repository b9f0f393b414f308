"""Fourier transforms in time, of a table's columns and of whole states.

Both take the mean off and use a Hann window, whose leakage does not bury a weak peak.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gspmag.magnet import checks

Array = NDArray[Any]

FEWEST = 8  # samples
_WEAKEST = 1e-5  # of the highest power
_ROUND_OFF = 1e-24  # as a share of a column's mean square
_STANDS_OUT = 3  # times the power of the valley that parts a peak from any higher one


@dataclass(frozen=True)
class Spectrum:
    """`frequency` and `peaks` are in Hz, the strongest peak first.

    `power` is a squared amplitude: a cos(2 pi f t) in one column gives a^2 at f.
    """

    frequency: Array
    power: Array
    peaks: Array


def _spacing(t: Array) -> float:
    if t.ndim != 1 or len(t) < FEWEST:
        raise ValueError(f"a spectrum needs {FEWEST} times or more, but there are {t.size}")
    step = (t[-1] - t[0]) / (len(t) - 1)
    if not (step > 0 and np.abs(t - t[0] - step * np.arange(len(t))).max() < 0.01 * step):
        raise ValueError("a spectrum needs times that rise in equal steps, as in one run")
    return float(step)


def _window(count: int) -> Array:
    """Scaled so that a sum with it gives an amplitude."""
    return 4 / count * np.sin(np.pi * np.arange(count) / count) ** 2


def _stands_out(power: Array, index: int) -> bool:
    for side in (power[index::-1], power[index:]):
        higher = np.flatnonzero(side > side[0])
        if _STANDS_OUT * side[: higher[0] if len(higher) else None].min() > side[0]:
            return False
    return True


def _peaks(power: Array, floor: float) -> Array:
    """In bins, from a parabola through the logarithms. The window spreads a drift over two."""
    inner = np.arange(2, len(power) - 1)
    tops = inner[(power[inner] > power[inner - 1]) & (power[inner] >= power[inner + 1])]
    tops = tops[power[tops] > max(floor, _WEAKEST * power[2:].max())]
    tops = np.array([n for n in tops[np.argsort(-power[tops])] if _stands_out(power, n)], int)
    left, top, right = (
        np.log(np.maximum(power[tops + n], 1e-12 * power[tops])) for n in (-1, 0, 1)
    )
    return tops + (left - right) / (2 * (left - 2 * top + right))


def spectrum(table: Mapping[str, Any], columns: Sequence[str] = ("mx", "my", "mz")) -> Spectrum:
    """Of the table of one run, with the power of `columns` added up."""
    names = ["t_s", *([columns] if isinstance(columns, str) else columns)]
    if missing := [name for name in names if name not in table]:
        raise ValueError(f"the table has no column {missing[0]}, only {', '.join(table)}")
    data = np.array([table[name] for name in names], float)
    if len(names) < 2 or not np.isfinite(data).all():
        raise ValueError(f"a spectrum needs columns of finite numbers, unlike {', '.join(names)}")
    t, values = data[0], data[1:]
    step, window = _spacing(t), _window(len(t))
    moving = values - np.average(values, axis=1, weights=window, keepdims=True)
    power = (np.abs(np.fft.rfft(moving * window)) ** 2).sum(axis=0)
    frequency = np.fft.rfftfreq(len(t), step)
    peaks = _peaks(power, _ROUND_OFF * (values**2).mean())
    return Spectrum(frequency, power, peaks * frequency[1])


def mode(states: Iterable[ArrayLike], times: ArrayLike, frequency: ArrayLike) -> Array:
    """The complex amplitude c, shaped like a state, of the motion Re(c exp(2 pi i frequency t)).

    `states` is read once, one at a time. Several frequencies add a first axis.
    """
    t, frequencies = np.asarray(times, float), np.asarray(frequency, float)
    highest = 0.5 / _spacing(t)
    for each in frequencies.ravel():
        if checks.positive("frequency", each) >= highest:
            raise ValueError(
                f"states that are {0.5e12 / highest:g} ps apart show nothing above "
                f"{highest / 1e9:.4g} GHz, so no mode at {each / 1e9:.4g} GHz"
            )
    window = _window(len(t))
    weights = window * np.exp(-2j * np.pi * np.multiply.outer(frequencies, t))
    weights -= weights.sum(axis=-1, keepdims=True) * window / window.sum()  # takes the mean off
    total: Any = 0
    remaining = iter(states)
    for weight in np.moveaxis(weights, -1, 0):
        if (state := next(remaining, None)) is None:
            raise ValueError("there are fewer states than times")
        total += np.multiply.outer(weight, state)
    if next(remaining, None) is not None:
        raise ValueError("there are more states than times")
    return np.asarray(total)
