"""The work that Run, Relax and their like leave, done with the solver's own methods."""

import math
import warnings
from collections.abc import Callable
from operator import sub
from typing import Any

import gspmag as gs
from gspmag.mumax.builtins.saving import save_what_is_due
from gspmag.mumax.world import Task, World

REST_TORQUE = 1e-7  # tesla
_LOOSEST_REST = 1e-4
_SADDLE_TORQUE = 1e-4  # about where a fall in energy is lost in single precision
_CELLS_WORTH_POLISHING = 10_000  # at most, and with no stray field: then it takes a moment
_POLISHED_TORQUE, _POLISHING_EVALUATIONS = 1e-13, 30
_WATCHED_STEP = 1e-12  # seconds. With no stray field to bound it, a step could be a whole run
_SHORTEST_PERIOD = 1e-14  # scripts give a shorter one to mean every step
_TOL_RANGE = 1e-12, 1e-3


def _goes_on(w: World, task: Task) -> bool:
    if task.condition is not None:
        return bool(task.condition())
    return w.t < task.end and (task.steps is None or w["step"] - task.first_step < task.steps)


def _next_stop(w: World, task: Task, t: float) -> float:
    """After the stop at t. Output falls on its period itself."""
    end, fixed = task.end, w["FixDt"]
    if fixed and task.condition is not None:
        end = t + fixed
    for schedule in w.schedules:
        if schedule.period >= (fixed or _SHORTEST_PERIOD) and not schedule.is_due(t):
            stop = schedule.next
        else:
            stop = t + fixed if fixed and schedule.period else math.inf
        if stop < end - 1e-6 * max(schedule.period, fixed):
            end = stop
    return end


def _scheme(w: World, task: Task) -> dict[str, Any]:
    """A count of steps is taken with mumax3's own method, so that it covers a like time."""
    scheme, factor = ("multirate", 5) if task.steps is None else ("rk45", 1)
    longest = w["MaxDt"] or math.inf
    if task.condition is not None or w.after_step or (w["MaxDt"] and w.solver.follows_time):
        longest = min(longest, _WATCHED_STEP)
    tol = min(max(factor * w["MaxErr"], _TOL_RANGE[0]), _TOL_RANGE[1])
    return {"scheme": scheme, "dt": None if longest == math.inf else longest, "tol": tol}


def _is_watched(w: World, task: Task) -> bool:
    """Whether anything has to happen after each step."""
    if task.condition is not None or task.steps is not None or w.after_step or w.solver.samples:
        return True
    return not w["FixDt"] and any(
        0 < abs(schedule.period) < _SHORTEST_PERIOD or schedule.is_due(w.t)
        for schedule in w.schedules
    )


def _counts(sim: gs.Simulation) -> tuple[int, int]:
    """Of the steps, and of the evaluations."""
    stats = sim.stats
    return round(stats["steps"]), round(stats["demag_evaluations"] or stats["steps"])


def _step(w: World, task: Task, sim: gs.Simulation) -> None:
    """One or several. All that it sets is the same however they are grouped."""
    several, before = not _is_watched(w, task), _counts(sim)
    start, taken = task.leg or (w.t, 0)
    end = _next_stop(w, task, start)
    w.solver.sample()
    arrived = sim.step(end, **_scheme(w, task), several=several)
    w.t = end if arrived else sim.t
    w.solver.moved()
    steps, evaluations = map(sub, _counts(sim), before)
    steps = max(steps, 1)  # a time within round-off takes none
    task.leg = (start, taken + steps) if several and not arrived else None
    w.last_step = (w.t - start) / (taken + steps)
    w.evaluations += evaluations
    fixed = w["FixDt"]
    w.settings["step"] = (
        task.first_step + round((w.t - task.start) / fixed) if fixed else w["step"] + steps
    )


def run(w: World, task: Task, pause: Callable[[], None]) -> None:
    """`pause` is called between steps, where a checkpoint can carry on."""
    goes_on = task.begun
    if not task.begun:
        save_what_is_due(w)
        goes_on, task.begun = _goes_on(w, task), True
    while goes_on:
        sim = w.solver.ready(in_time=True)
        pause()
        _step(w, task, sim)
        for action in w.after_step:
            action.do(w)
        if task.leg is None:
            save_what_is_due(w)
        goes_on = _goes_on(w, task)


def _polish(sim: gs.Simulation, torque: float) -> int:
    """Some more steps, as mumax3 takes once it has arrived. They end a simple case in round-off."""
    before = sim.m.copy()
    with warnings.catch_warnings(action="ignore", category=gs.ConvergenceWarning):
        result = sim.minimize(_POLISHED_TORQUE / gs.MU0, _POLISHING_EVALUATIONS, nudge=False)
    if result.torque > torque:
        sim.m = before
    return result.evaluations


def come_to_rest(w: World, task: Task, pause: Callable[[], gs.Checkpoint | None]) -> None:
    """`pause` is called once, and gives the checkpoint for the work itself."""
    if not task.begun:
        save_what_is_due(w)
        task.begun = True
    sim = w.solver.ready(in_time=False)
    checkpoint = pause()
    w.solver.sample()
    if task.kind == "relax":
        tesla = w["RelaxTorqueThreshold"] if w["RelaxTorqueThreshold"] > 0 else REST_TORQUE
    else:
        tesla = min(REST_TORQUE * w["MinimizerStop"] / 1e-6, _LOOSEST_REST)
    torque = tesla / gs.MU0 if tesla > 1e-9 else None  # below that, round-off has a say
    has_energy = all(term.has_energy for term in sim.terms)
    if task.kind == "minimize" and has_energy:
        result = sim.minimize(torque, checkpoint=checkpoint, nudge=False)
    else:
        saddle = 0.0 if w["RelaxTorqueThreshold"] > 0 else _SADDLE_TORQUE / gs.MU0
        result = sim.relax(torque, checkpoint=checkpoint, saddle=saddle)
    evaluations = result.evaluations
    is_simple = not w["EnableDemag"] and math.prod(w.frame.cells) < _CELLS_WORTH_POLISHING
    if is_simple and has_energy and result.converged and tesla <= REST_TORQUE:
        evaluations += _polish(sim, result.torque)
    w.solver.moved()
    w.evaluations += evaluations
    w.settings["step"] = w["step"] + evaluations
