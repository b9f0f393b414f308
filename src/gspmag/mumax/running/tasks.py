"""The work that Run, Relax and their like leave, done with the solver's own methods."""

import math
from collections.abc import Callable
from typing import Any

import gspmag as gs
from gspmag.mumax.builtins.saving import save_what_is_due
from gspmag.mumax.world import Task, World

REST_TORQUE = 1e-7  # tesla
_LOOSEST_REST = 1e-4
_WATCHED_STEP = 1e-12  # seconds. With no stray field to bound it, a step could be a whole run
_SHORTEST_PERIOD = 1e-14  # scripts give a shorter one to mean every step
_TOL_RANGE = 1e-12, 1e-3


def _goes_on(w: World, task: Task) -> bool:
    if task.condition is not None:
        return bool(task.condition())
    return w.t < task.end and (task.steps is None or w["step"] - task.first_step < task.steps)


def _next_stop(w: World, task: Task) -> float:
    """Output falls on its period itself."""
    end, fixed = task.end, w["FixDt"]
    if fixed and task.condition is not None:
        end = w.t + fixed
    for schedule in (w.rows, *(schedule for _, _, schedule in w.autosaves)):
        if schedule.period >= (fixed or _SHORTEST_PERIOD) and not schedule.is_due(w.t):
            stop = schedule.next
        else:
            stop = w.t + fixed if fixed and schedule.period else math.inf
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


def _evaluations(sim: gs.Simulation) -> float:
    stats = sim.stats
    return stats["demag_evaluations"] or stats["steps"]


def _step(w: World, task: Task, sim: gs.Simulation) -> None:
    end, evaluations = _next_stop(w, task), _evaluations(sim)
    w.solver.sample()
    t = end if sim.step(end, **_scheme(w, task)) else sim.t
    w.t, w.last_step = t, t - w.t
    w.solver.moved()
    w.evaluations += round(_evaluations(sim) - evaluations)
    fixed = w["FixDt"]
    w.settings["step"] = (
        task.first_step + round((t - task.start) / fixed) if fixed else w["step"] + 1
    )


def run(w: World, task: Task, pause: Callable[[], None]) -> None:
    """`pause` is called before each step, where a checkpoint can carry on."""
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
        save_what_is_due(w)
        goes_on = _goes_on(w, task)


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
    if task.kind == "minimize" and all(term.has_energy for term in sim.terms):
        result = sim.minimize(torque, checkpoint=checkpoint, nudge=False)
    else:
        result = sim.relax(torque, checkpoint=checkpoint)
    w.solver.moved()
    w.evaluations += result.evaluations
    w.settings["step"] = w["step"] + result.evaluations
