"""The short table: the figures that have a target, and those that belong beside them."""

from collections.abc import Iterator

from benchmarks.cases import CASES
from benchmarks.line import Line, Lines, markdown, shown
from benchmarks.summary import BEFORE, GAP, MEMORY, MEMORY_PER_CELL, STEP, TIME, TIME_PER_CELL

_FASTER = "times as fast as OOMMF"
# A title, its unit, and the figures of the row.
_ROWS = [
    ("film; layer; cube: a run", "times as fast as before", [(f"{n}-run", BEFORE) for n in CASES]),
    ("film: a run", _FASTER, [("film-run", TIME)]),
    ("layer; cube: a run", _FASTER, [("layer-run", TIME), ("cube-run", TIME)]),
    ("film; layer; cube: minimising", _FASTER, [(f"{n}-minimise", TIME) for n in CASES]),
    ("a skyrmion in a disk, with DMI", _FASTER, [("skyrmion", TIME)]),
    ("problem 5", _FASTER, [("problem5", TIME)]),
    ("a stack of two materials", _FASTER, [("two-materials", TIME)]),
    (
        "film at 300 K",
        "times as fast as OOMMF by Heun's steps; by Euler's, extrapolated",
        [("film-thermal-heun", TIME), ("film-thermal", TIME)],
    ),
    (
        "film: a step of B, in double",
        "of an OOMMF evaluation",
        [("film-step-2", STEP.format("double"))],
    ),
    ("film's memory: a run; minimising", "MB", [("film-run", MEMORY), ("film-minimise", MEMORY)]),
    (
        "ten films: time; memory for each cell",
        "times the film's",
        [("scaling", TIME_PER_CELL), ("scaling", MEMORY_PER_CELL)],
    ),
    (
        "problem 4: the first `gspmag run`",
        "times as fast as before; s",
        [("first-run", BEFORE), ("first-run", TIME)],
    ),
]


def _met(line: Line, lines: Lines) -> str:
    """A run that is fast enough must also agree with OOMMF's."""
    gap = lines.get((line.measure, GAP))
    if line.met == "yes" and line.least and gap and gap.met == "no":
        return "no: mean m differs"
    return line.met


def _rows(lines: Lines) -> Iterator[tuple[str, ...]]:
    for title, unit, keys in _ROWS:
        own = [lines[key] if key in lines and len(lines[key].values) else None for key in keys]
        if any(own):
            figures = "; ".join(shown(line.values) if line else "–" for line in own)
            bound = next(line.bound for line in own if line)
            met = (_met(line, lines) if line else "–" for line in own)
            yield title, figures, unit, bound, "; ".join(filter(None, met)) if bound else ""


def table(lines: Lines) -> str:
    return markdown([("measure", "median (range)", "unit", "target", "met"), *_rows(lines)])
