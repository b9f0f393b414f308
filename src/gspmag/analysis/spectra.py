"""Fourier transforms in time, of a table's columns and of whole states. Both take the mean off."""

import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gspmag.analysis import peaks, sampling
from gspmag.analysis.sampling import FLAT, HANN, Array
from gspmag.errors import InputWarning
from gspmag.magnet import checks

_WEAKEST = 1e-5  # of the highest power
_ROUND_OFF = 1e-24  # as a share of a column's mean square
_MOST_MEASURED = 100  # peaks whose decay is measured; noise makes thousands


@dataclass(frozen=True)
class Spectrum:
    """`frequency`, `peaks` and their `widths` at half power are in Hz, the strongest peak first.

    `power` is a squared amplitude: a cos(2 pi f t) in one column gives a^2 at f. `heights` are the
    peaks' powers, and `window` is the one that was used.
    """

    frequency: Array
    power: Array
    peaks: Array
    widths: Array
    heights: Array
    window: str


def warn_of_aliases(frequencies: Mapping[str, float], step: float, samples: str, key: str) -> None:
    """`frequencies` are those of the signals, by name. `key` sets the `step` between `samples`."""
    for name, frequency in frequencies.items():
        if 2 * frequency * step > 1 + 1e-3:
            warnings.warn(
                f"the signal of {name} reaches {frequency / 1e9:.4g} GHz, but {samples} that are "
                f"{step * 1e12:.4g} ps apart show only {0.5e-9 / step:.4g} GHz. What moves faster "
                f"is aliased: set {key} to {0.5e12 / frequency:.4g} ps or less",
                InputWarning,
                stacklevel=3,
            )


def _power(values: Array, window: Array) -> Array:
    return np.asarray((np.abs(sampling.transformed(values, window)) ** 2).sum(axis=1))


def _other_windows(window: str, count: int) -> Iterator[tuple[Array, bool]]:
    """Those that show the lines which `window` hides, and whether each is Hann's.

    Without a window, a strong line's flanks hide weak steady ones. Hann's hides those that die
    early. Its falling half favours them, also beside a narrow line.
    """
    falling = sampling.weights(HANN, 2 * count)[count:]
    if window == FLAT:
        yield sampling.weights(HANN, count), True
        yield falling, False  # starts at the height of no window
    else:
        yield 2 * falling, False  # has the area of Hann's


def spectrum(
    table: Mapping[str, Any], columns: Sequence[str] = ("mx", "my", "mz"), window: str = "auto"
) -> Spectrum:
    """Of the table of one run, with the power of `columns` added up.

    By default a motion that has died away gets no window, and any other Hann's. Peaks are then
    sought under other windows too.
    """
    names = ["t_s", *([columns] if isinstance(columns, str) else columns)]
    if missing := [name for name in names if name not in table]:
        raise ValueError(f"the table has no column {missing[0]}, only {', '.join(table)}")
    data = np.array([table[name] for name in names], float)
    if len(names) < 2 or not np.isfinite(data).all():
        raise ValueError(f"a spectrum needs columns of finite numbers, unlike {', '.join(names)}")
    step, values = sampling.spacing(data[0]), sampling.evenly(data[0], data[1:].T)
    warn_of_aliases(getattr(table, "attrs", {}).get("frequencies", {}), step, "rows", "every")
    count, chosen = len(values), sampling.chosen_window(window, values)
    power = _power(values, sampling.weights(chosen, count))
    floor = max(_ROUND_OFF * (values**2).mean(), _WEAKEST * power[2:].max())
    found = peaks.peaks_in(power, floor, chosen == HANN)
    for other, is_hann in _other_windows(chosen, count) if window == "auto" else ():
        found = peaks.joined(found, peaks.peaks_in(_power(values, other), floor, is_hann))
    found.sort(reverse=True)
    start = peaks.onset(values)
    found[:_MOST_MEASURED] = [peaks.by_decay(one, values, start) for one in found[:_MOST_MEASURED]]
    heights, places, widths, _ = np.reshape(found, (-1, 4)).T
    frequency = np.fft.rfftfreq(count, step)
    return Spectrum(frequency, power, places * frequency[1], widths * frequency[1], heights, chosen)


def one_for_each(states: Iterable[ArrayLike], count: int) -> Iterable[ArrayLike]:
    """The states, of which there must be as many as there are times."""
    remaining = iter(states)
    for _ in range(count):
        if (state := next(remaining, None)) is None:
            raise ValueError("there are fewer states than times")
        yield state
    if next(remaining, None) is not None:
        raise ValueError("there are more states than times")


def mode(
    states: Iterable[ArrayLike], times: ArrayLike, frequency: ArrayLike, window: str = HANN
) -> Array:
    """The complex amplitude c, shaped like a state, of the motion Re(c exp(2 pi i frequency t)).

    `states` is read once, one at a time. Several frequencies add a first axis. Hann's window is
    the default even for a ring-down, since it keeps the other modes out.
    """
    t, frequencies = np.asarray(times, float), np.asarray(frequency, float)
    highest = 0.5 / sampling.spacing(t)
    for each in frequencies.ravel():
        if checks.positive("frequency", each) >= highest:
            raise ValueError(
                f"states that are {0.5e12 / highest:g} ps apart show nothing above "
                f"{highest / 1e9:.4g} GHz, so no mode at {each / 1e9:.4g} GHz"
            )
    shape = sampling.weights(HANN if window == "auto" else window, len(t))
    weights = shape * np.exp(-2j * np.pi * np.multiply.outer(frequencies, t))
    weights -= weights.sum(axis=-1, keepdims=True) * shape / shape.sum()  # takes the mean off
    total: Any = 0
    for index, state in enumerate(one_for_each(states, len(t))):
        total += np.multiply.outer(weights[..., index], state)
    return np.asarray(total)
