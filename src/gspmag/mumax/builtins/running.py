"""Runs and relaxations. A name only leaves a task, which `running.session` works on."""

import math
from typing import Any

from gspmag.mumax.builtins.declaring import Topic, not_negative, positive
from gspmag.mumax.language.values import LiveCondition
from gspmag.mumax.world import Finished, Task, World

topic = Topic("Running")

_STEPPERS = -1, 1, 2, 3, 4, 5, 6


@topic.function("Run")
def run(w: World, duration: float) -> None:
    """Runs for so many seconds."""
    if math.isnan(duration):
        raise ValueError("the time to run is NaN")
    w.task = Task("run", w.t, w["step"], end=w.t + max(duration, 0))


@topic.function("Steps")
def steps(w: World, count: int) -> None:
    """Takes so many steps of the scheme rk45, or runs for so many times FixDt."""
    if w["FixDt"]:
        run(w, count * w["FixDt"])
    else:
        w.task = Task("run", w.t, w["step"], steps=max(count, 0))


@topic.function("RunWhile")
def run_while(w: World, condition: LiveCondition) -> None:
    """Runs while a condition holds. It is tested after each step, of at most 1 ps or of FixDt."""
    w.task = Task("run", w.t, w["step"], condition=condition)


@topic.function("Relax")
def relax(w: World) -> None:
    """Follows the damped path to rest. The time stands still, and there is no noise."""
    w.task = Task("relax", w.t, w["step"])


@topic.function("Minimize")
def minimize(w: World) -> None:
    """Descends to the nearest minimum of the energy. With a current, it is Relax."""
    w.task = Task("minimize", w.t, w["step"])


@topic.function("Exit")
def exit_() -> None:
    """Ends the script."""
    raise Finished


def _set_time(w: World, t: float) -> None:
    if not math.isfinite(t):
        raise ValueError("t must be finite")
    w.t = t
    w.changed("t")


topic.variable("t", float, lambda w: w.t, "The time, in s.", _set_time)
topic.setting("step", 0, "The steps so far. With FixDt, the time is counted in those.")


@topic.function("SetSolver")
def set_solver(w: World, number: int) -> None:
    """Any of mumax3's steppers stands for the error-controlled scheme multirate."""
    if number not in _STEPPERS:
        raise ValueError(f"the solver's number is one of {_STEPPERS}, not {number}")
    w.note(f"SetSolver: {set_solver.__doc__}")


def _steering(name: str, default: float, doc: str, check: Any = not_negative) -> None:
    topic.setting(name, default, doc, check, logged=True)


_steering("MaxErr", 1e-5, "The scheme's tol is 5 times this, from 1e-12 to 1e-3.", positive)
_steering("MaxDt", 0.0, "The longest step, in s. 0 sets no limit.")
_steering("FixDt", 0.0, "What counts as a step, in s. The scheme still controls its own error.")
_steering("MinDt", 0.0, "Not needed: the scheme takes the steps that its error asks for.")
_steering("Headroom", 0.8, "Not needed: the scheme has its own margin.")
_steering(
    "MinimizerStop", 1e-6, "Minimize ends at a torque of this times 0.1 T, or 1e-4 T if less."
)
_steering("MinimizerSamples", 10, "Not needed: Minimize ends by the torque.")
_steering("RelaxTorqueThreshold", -1.0, "If positive, the torque in T at which Relax ends.", None)


@topic.value("dt", "s")
def last_step(w: World) -> float:
    """FixDt, or the mean step since the last output of the run."""
    return float(w["FixDt"] or w.last_step)


@topic.value("NEval", "")
def evaluations(w: World) -> float:
    """The evaluations of the whole field so far."""
    return float(w.evaluations)


@topic.value("LastErr", "")
def last_error(w: World) -> float:
    """MaxErr, since the scheme does not tell a step's error."""
    w.note("LastErr and PeakErr give MaxErr, since the scheme does not tell a step's error")
    return float(w["MaxErr"])


@topic.value("PeakErr", "")
def peak_error(w: World) -> float:
    """The same."""
    return last_error(w)


@topic.function("ClearPostSteps")
def clear_after_step(w: World) -> None:
    """Ends all running averages, and the centring of walls and bubbles."""
    w.after_step.clear()
