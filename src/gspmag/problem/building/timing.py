"""Follows the clock through the stages, to find signals that do not fit theirs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gspmag.observers import Until
from gspmag.problem.building.plan import Planned
from gspmag.problem.building.stages import choice_of, count_rows
from gspmag.signals import Pulse, Ramp, Samples, Sinc, missed
from gspmag.stages.run import Run

_ADVICE = "A stage can set the clock, with t = 0"
_FEWEST_ROWS = 16  # that anyone would take a spectrum of
_SAME = 1 - 1e-9


@dataclass
class _Use:
    """Of one signal, by a term or a constant that stays as it is."""

    stage: int
    spans: list[tuple[float, float]] = field(default_factory=list)  # NaN where they are not known


def _spans(stages: list[Planned]) -> Iterator[tuple[float, float]]:
    t = 0.0
    for planned in stages:
        stage, start = planned.stage, t if planned.setup.t is None else planned.setup.t
        if isinstance(stage, Run) and not any(isinstance(o, Until) for o in stage.observers):
            t = start + stage.duration
        else:
            t = math.nan if choice_of(stage) else start
        yield start, t


def _acts(signal: Any, start: float, end: float) -> bool:
    cuts = np.unique(np.clip([start, end, *signal.edges], start, end))
    return any(map(signal, [start, *(cuts[:-1] + 0.382 * np.diff(cuts))]))


def _uses(stages: list[Planned]) -> dict[tuple[str, Any], list[_Use]]:
    """A stage that changes a term, or switches it on again, begins another use."""
    uses: dict[tuple[str, Any], list[_Use]] = {}
    before: dict[str, Any] = {}
    for number, (planned, span) in enumerate(zip(stages, _spans(stages), strict=True), start=1):
        now = {}
        for key, signal in planned.signals.items():
            is_of_term = key.startswith("term.") and key.count(".") == 1
            now[key] = signal, planned.terms[key[5:]] if is_of_term else None
            if now[key] != before.get(key):
                uses.setdefault((key, signal), []).append(_Use(number))
            uses[key, signal][-1].spans.append(span)
        before = now
    return uses


def _cut_short(signal: Any, start: float, end: float) -> str:
    """A pulse that is on all the time has lost nothing."""
    if not isinstance(signal, Pulse | Ramp) or signal.start >= start * _SAME:
        return ""
    if isinstance(signal, Pulse) and signal(start) == signal(end * _SAME) == 1:
        return ""
    return (
        f"the signal starts at t = {signal.start * 1e9:g} ns, but the clock is at "
        f"{start * 1e9:g} ns when it is first used. {_ADVICE}"
    )


def _comes_and_goes(signal: Any) -> bool:
    return isinstance(signal, Pulse | Sinc) or (
        isinstance(signal, Samples) and signal.values[-1] == 0
    )


def _about(signal: Any, uses: list[_Use]) -> str:
    """A later use may well keep a ramp that has ended, but has nothing of a pulse that is over."""
    spans = [span for use in uses for span in use.spans]
    if not np.isnan(spans).any() and not any(_acts(signal, *span) for span in spans):
        when = f"{np.min(spans) * 1e9:g} to {np.max(spans) * 1e9:g} ns"
        return f"its signal is 0 all the time that it is used, from t = {when}. {_ADVICE}"
    for use in uses:
        starts, ends = np.transpose(use.spans)
        if np.isnan(starts).any() or (starts == ends).all():
            continue
        start, is_first = starts.min(), use is uses[0]
        end = np.nan_to_num(ends, nan=math.inf).max() if len(uses) == 1 else math.inf
        loss = missed(signal, start, end) if is_first or _comes_and_goes(signal) else ""
        if is_first and start > 0:
            loss = loss or _cut_short(signal, start, end)
        if loss:
            return f"in stage[{use.stage}] {loss}"
    return ""


def _too_fast(signal: Any, run: Run) -> str:
    """Only of a sinc, which is there for a spectrum. A sine may well drive between two rows."""
    highest = 0.5 / run.every
    if not isinstance(signal, Sinc) or count_rows(run) < _FEWEST_ROWS:
        return ""
    if signal.frequency * _SAME <= highest:
        return ""
    return (
        f"its signal reaches {signal.frequency / 1e9:.4g} GHz, but rows each "
        f"{run.every * 1e12:.4g} ps show nothing above {highest / 1e9:.4g} GHz: faster modes alias "
        f"to wrong frequencies. Make every {0.5e12 / signal.frequency:.4g} ps or less"
    )


def about_signals(stages: list[Planned]) -> Iterator[str]:
    for (key, signal), uses in _uses(stages).items():
        if doubt := _about(signal, uses):
            yield f"{key}: {doubt}"
    for number, planned in enumerate(stages, start=1):
        for key, signal in planned.signals.items():
            if isinstance(planned.stage, Run) and (doubt := _too_fast(signal, planned.stage)):
                yield f"{key}: in stage[{number}] {doubt}"
