"""What a script will cost here, from a moment's work on a small piece of a like magnet."""

import math
import time
import warnings
from collections.abc import Iterator

import gspmag as gs
from gspmag.mumax.running.rehearsal import Plan, Work

_PIECE = 64, 64, 4  # cells
_STEP = 1e-12  # at most. With no stray field, one could span the whole trial
_TRIAL = 0.3  # seconds
_LONGEST_TRIAL = 2e-10  # simulated
_STEPS_FOR_EACH_CELL_ACROSS = {"relax": 8, "minimize": 2}


def _trial(work: Work, T: float) -> tuple[float, float]:
    """The wall time for a simulated second and for a step, scaled up to the whole mesh."""
    constants, cells = work.constants, tuple(map(min, work.mesh.cells, _PIECE))
    mesh = gs.Mesh(cells, work.mesh.cell_size)  # type: ignore[arg-type]
    material = gs.Material(constants["Msat"] or 1, abs(constants["Aex"]), constants["alpha"])
    terms = [gs.terms.Temperature(T)] if T else []
    sim = gs.Simulation(mesh, material, (1, 0.1, 0), (0, 0.02, 0), work.has_demag, terms=terms)
    for _ in range(10):  # for the compiler, and for the steps to reach their length
        sim.step(dt=_STEP)
    start, t, steps = time.perf_counter(), sim.t, 1
    while not sim.step(t + _LONGEST_TRIAL, dt=_STEP) and time.perf_counter() - start < _TRIAL:
        steps += 1
    whole, piece = math.prod(work.mesh.cells), math.prod(cells)
    wall = (time.perf_counter() - start) * whole / piece * math.log(1 + whole, 1 + piece)
    return wall / (sim.t - t), wall / steps


def _wall_time(work: Work) -> float:
    with warnings.catch_warnings(action="ignore"):
        per_second, per_step = _trial(work, 0)
        noisy = work.noisy_seconds and work.noisy_seconds * _trial(work, work.constants["Temp"])[0]
    rests = sum(work.counts[kind] * each for kind, each in _STEPS_FOR_EACH_CELL_ACROSS.items())
    return (
        work.seconds * per_second + noisy + (work.steps + rests * max(work.mesh.cells)) * per_step
    )


def _span(seconds: float) -> str:
    for unit, length in (("days", 86400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{float(f'{seconds / length:.2g}'):,.0f} {unit}"
    return f"{max(round(seconds), 1)} s"


def _size(count: float) -> str:
    return f"{count / 1e9:,.1f} GB" if count >= 1e9 else f"{math.ceil(count / 1e6)} MB"


def _described(work: Work) -> str:
    amounts = {
        "{:.4g} ns of runs": work.seconds * 1e9,
        "{:.4g} ns with noise": work.noisy_seconds * 1e9,
        "{:,} steps": work.steps,
        "{:,} Relax": work.counts["relax"],
        "{:,} Minimize": work.counts["minimize"],
        "{:,} RunWhile": work.counts["while"],
    }
    cells = " x ".join(map(str, work.mesh.cells))
    size = " x ".join(f"{d * 1e9:.4g}" for d in work.mesh.cell_size)
    tasks = ", ".join(text.format(amount) for text, amount in amounts.items() if amount)
    return f"mesh      {cells} cells of {size} nm: {tasks or 'no time passes'}"


def summary(plan: Plan) -> Iterator[str]:
    works = sorted(plan.works.values(), key=lambda work: -math.prod(work.mesh.cells))
    yield "script    all names and types are right"
    yield from map(_described, works[:5])
    if len(works) > 5:
        yield f"mesh      and {len(works) - 5} smaller ones"
    if plan.memory:
        yield f"memory    about {_size(plan.memory)}"
    if plan.files:
        yield f"files     {plan.files:,}, of {_size(plan.file_bytes)} in all"
    if works:
        is_open = not plan.is_whole or any(work.counts["while"] for work in works)
        wall = sum(map(_wall_time, works[:5])) * _share_of(works)
        yield f"time      {'at least' if is_open else 'roughly'} {_span(wall)} on this machine"
    else:
        yield f"time      it has no run and no relaxation{'' if plan.is_whole else ' so far'}"
    if not plan.is_whole:
        yield "note      this covers the script's start only, since the rest needs results or time"
    elif plan.is_guess:
        yield "note      a loop that depends on results may take more or fewer turns than counted"


def _share_of(works: list[Work]) -> float:
    """All the meshes' cells, over those of the five that are timed."""
    cells = [math.prod(work.mesh.cells) for work in works]
    return sum(cells) / sum(cells[:5])
