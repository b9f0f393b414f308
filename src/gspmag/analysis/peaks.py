"""The peaks of a power spectrum, and their widths. Frequencies are in bins, times in samples."""

from itertools import compress
from typing import NamedTuple

import numpy as np

from gspmag.analysis.sampling import FEWEST, HANN, Array, between_bins, weights

_STANDS_OUT = 3  # times the power of the valley that parts a peak from any higher one
_OUTSHINES = 10  # times the power that another window shows in the same place
_RESOLVED = 3  # bins: a line that is wider shows its own width
_DECAY_TIMES = 8  # over which a line's decay is measured


class Peak(NamedTuple):
    height: float
    place: float
    width: float
    is_placed: bool  # only under Hann's window is a line's top near a parabola


def _half_width(side: Array) -> float | None:
    """`side` runs outwards from a top. None if it meets a higher one with no valley between."""
    higher = np.flatnonzero(side > side[0])
    if _STANDS_OUT * side[: higher[0] if len(higher) else None].min() > side[0]:
        return None
    below = int(np.argmax(side < side[0] / 2))
    return float(below - (side[0] / 2 - side[below]) / (side[below - 1] - side[below]))


def peaks_in(power: Array, floor: float, is_hann: bool) -> list[Peak]:
    """With their widths at half the height. A window spreads a drift over the first two bins."""
    inner = np.arange(2, len(power) - 1)
    tops = inner[(power[inner] > power[inner - 1]) & (power[inner] >= power[inner + 1])]
    peaks = []
    for top in tops[power[tops] > floor]:
        left, right = _half_width(power[top::-1]), _half_width(power[top:])
        if left and right:
            place = top + between_bins(*power[top - 1 : top + 2])
            peaks.append(Peak(power[top], place, left + right, is_hann))
    return peaks


def joined(found: list[Peak], others: list[Peak]) -> list[Peak]:
    """With the lines that another window shows. One that both show stays as it was found.

    But far less power in its place is no trace of it: that is noise, or what a window left.
    """
    heights, places, widths, _ = np.reshape(found, (-1, 4)).T
    stays, new = np.ones(len(found), bool), []
    for peak in others:
        same = np.abs(places - peak.place) <= np.maximum(2, np.minimum(widths, peak.width))
        if peak.height > _OUTSHINES * heights[same].max(initial=0):
            stays &= ~same
            new.append(peak)
    return [*compress(found, stays), *new]


def onset(values: Array) -> int:
    """Where the motion first comes near its full strength, as after a pulse."""
    strength = np.square(values - values[len(values) // 2 :].mean(axis=0)).sum(axis=1)
    return min(int(np.argmax(strength >= 0.5 * strength.max())), len(values) // 2)


def by_decay(peak: Peak, values: Array, start: int) -> Peak:
    """A free line exp(-t / tau) is 1 / (pi tau) wide, however short the record is.

    So two stretches of it, one a little later, differ by a factor that gives its width and its
    frequency. A broad line that does not decay like that, as in noise, keeps what it has.
    """
    count = len(values)
    span = min(count - start, round(_DECAY_TIMES * count / (np.pi * peak.width)))
    later = span // 5
    length = span - later
    if length < FEWEST or peak.place * length / count < 2:  # its mirror image would mix in
        return peak
    window = weights(HANN, length)
    probe = window * np.exp(-2j * np.pi * peak.place / count * np.arange(length))
    probe -= probe.sum() * window / window.sum()  # takes the mean off
    first, second = (probe @ values[at : at + length] for at in (start, start + later))
    if not (overlap := np.vdot(first, second)):
        return peak
    factor = overlap / np.vdot(first, first) * np.exp(-2j * np.pi * peak.place * later / count)
    change = np.log(factor) * count / (np.pi * later)
    width, shift = max(-change.real, 0), change.imag / 2
    if width > 3 * peak.width or (peak.width > _RESOLVED and 3 * width < peak.width):
        return peak
    is_near = not peak.is_placed and abs(shift) < max(peak.width / 2, 0.5)
    return peak._replace(place=peak.place + shift * is_near, width=width)
