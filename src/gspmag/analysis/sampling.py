"""What the Fourier transforms in time share: even times, and the choice of a window."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

FEWEST = 8  # samples
HANN, FLAT = "hann", "rectangular"
_DECAYED = 0.25  # of the largest amplitude


def spacing(t: Array) -> float:
    """Times may stray by less than half of it, as where a solver writes a row after its step."""
    if t.ndim != 1 or len(t) < FEWEST:
        raise ValueError(f"a spectrum needs {FEWEST} times or more, but there are {t.size}")
    step = (t[-1] - t[0]) / (len(t) - 1)
    strays = t - t[0] - step * np.arange(len(t))
    if not (step > 0 and np.ptp(strays) < 0.5 * step):
        raise ValueError("a spectrum needs times that rise in equal steps, as in one run")
    return float(step)


def evenly(t: Array, values: Array) -> Array:
    """At equal steps from the first time to the last. Time is the first axis."""
    even = np.linspace(t[0], t[-1], len(t))
    if np.abs(t - even).max() < 1e-4 * spacing(t):
        return values
    from scipy.interpolate import make_interp_spline

    spline = make_interp_spline((t - t[0]) / np.ptp(t), values, 5)
    return np.asarray(spline(np.linspace(0, 1, len(t))))


def chosen_window(name: str, values: Array) -> str:
    """A motion that has died away is its own window, and any other would narrow its lines.

    A steady one is cut off at both ends, and without a window its leakage buries weak lines.
    """
    if name != "auto":
        return name
    rest = values[len(values) // 2 :].mean(axis=0)
    strengths = [np.square(part - rest).mean(dtype=float) for part in np.array_split(values, 8)]
    return FLAT if strengths[-1] < _DECAYED**2 * max(strengths) else HANN


def weights(window: str, count: int) -> Array:
    """Scaled so that a sum with them gives an amplitude."""
    if window == HANN:
        shape = np.sin(np.pi * np.arange(count) / count) ** 2
    elif window in (FLAT, "none"):
        shape = np.ones(count)
    else:
        from scipy.signal import get_window

        try:
            shape = get_window(window, count)
        except (ValueError, TypeError):
            raise ValueError(
                f"window must be auto, {HANN}, {FLAT} or another of scipy.signal.get_window, "
                f"such as blackman, not {window!r}"
            ) from None
    return np.asarray(2 * shape / shape.sum())


def transformed(values: Array, window: Array) -> Array:
    """The amplitudes from 0 Hz up, along the first axis, with the mean taken off."""
    moving = values - np.tensordot(window / window.sum(), values, 1)
    return np.fft.rfft(moving * window.reshape(-1, *[1] * (values.ndim - 1)), axis=0)


def between_bins(left: Any, top: Any, right: Any) -> Any:
    """Where a parabola through the logarithms of three powers has its top, from the middle one."""
    left, top, right = (np.log(np.maximum(each, 1e-12 * top)) for each in (left, top, right))
    return (left - right) / np.minimum(2 * (left - 2 * top + right), -1e-300)
