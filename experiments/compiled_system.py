"""The manufactured examples as a `gspmag.stepping.system.System` that numba can compile.

A scheme's own `advance` is compiled against it, loop and all, since a run has up to five million
steps of a few microseconds. It has eps = 1, f = 0 and a source. It also reads the clock around
each part of a step.
"""

import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload_method

from gspmag.kernels.jit import kernel
from gspmag.magnet.grid import Array
from gspmag.stepping.heat import solve_alone
from gspmag.stepping.heat_factors import Factors
from gspmag.stepping.system import Triple, project

REST, SOLVES, SOURCE, LAST_READING = range(4)  # entries of `nanoseconds`; the first three of `laps`


class CompiledSystem(NamedTuple):
    alpha: float
    dt: float
    heat: Factors
    damped_heat: Factors
    pattern: Array  # x and y of m_e / sin(t), and of its Laplacian
    now: Array  # the step's number, sin(t), cos(t)
    nanoseconds: Array
    laps: Array


@intrinsic
def _clock(typer: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        seconds_and_nanoseconds = cgutils.alloca_once(builder, cgutils.intp_t, size=2)
        arguments = [cgutils.int32_t(time.CLOCK_MONOTONIC), seconds_and_nanoseconds]
        kind = cgutils.ir.FunctionType(cgutils.int32_t, [value.type for value in arguments])
        builder.call(
            cgutils.get_or_insert_function(builder.module, kind, "clock_gettime"), arguments
        )
        seconds, rest = (
            builder.load(builder.gep(seconds_and_nanoseconds, [cgutils.intp_t(n)])) for n in (0, 1)
        )
        return builder.add(builder.mul(seconds, cgutils.intp_t(10**9)), rest)

    return types.intp(), emit


@kernel
def lap(nanoseconds: Array, laps: Array, part: int) -> None:
    """Book the time since the last reading to `part`."""
    now = _clock()
    nanoseconds[part] += now - nanoseconds[LAST_READING]
    nanoseconds[LAST_READING] = now
    laps[part] += 1


@kernel
def empty_laps(nanoseconds: Array, laps: Array, count: int) -> None:
    for _ in range(count):
        lap(nanoseconds, laps, np.intp(REST))


@kernel
def _add_source(values: Array, i: int, pattern: Array, now: Array, alpha: float, dt: float) -> None:
    """The source is m_t + m x Laplacian(m) + alpha m x (m x Laplacian(m)), of the exact m."""
    sin, cos = now[1], now[2]
    for n in range(len(values)):
        x, y, z = sin * pattern[0, n], sin * pattern[1, n], cos
        hx, hy = sin * pattern[2, n], sin * pattern[3, n]
        tx, ty, tz = -z * hy, z * hx, x * hy - y * hx
        if i == 0:
            values[n] += dt * (cos * pattern[0, n] + tx + alpha * (y * tz - z * ty))
        elif i == 1:
            values[n] += dt * (cos * pattern[1, n] + ty + alpha * (z * tx - x * tz))
        else:
            values[n] += dt * (-sin + tz + alpha * (x * ty - y * tx))


@kernel
def _timed_solve(heat: Factors, nanoseconds: Array, laps: Array, values: Array, out: Array) -> None:
    lap(nanoseconds, laps, np.intp(REST))
    for n in range(len(out)):
        out[n] = values[n]
    solve_alone(heat, out)
    lap(nanoseconds, laps, np.intp(SOLVES))


def _method(name: str) -> Callable[[Any], Any]:
    def register(function: Any) -> Any:
        def choose(*arguments: Any) -> Any:
            return function if arguments[0].instance_class is CompiledSystem else None

        choose.__wrapped__ = function  # type: ignore[attr-defined]
        overload_method(types.NamedTuple, name, jit_options={"_nrt": False})(choose)
        return function

    return register


@_method("use")
@_method("use_locally")
def _use(self: CompiledSystem, i: int, values: Array) -> None:
    """f is 0, whatever m is."""


@_method("solve")
def _solve(self: CompiledSystem, i: int, values: Array, out: Array) -> None:
    _timed_solve(self.heat, self.nanoseconds, self.laps, values, out)


@_method("solve_damped")
def _solve_damped(self: CompiledSystem, i: int, values: Array, out: Array) -> None:
    _timed_solve(self.damped_heat, self.nanoseconds, self.laps, values, out)


@_method("sweep")
def _sweep(self: CompiledSystem, row: Any, arguments: tuple[Any, ...]) -> None:
    row(*arguments)


@_method("add_source")
def _source(self: CompiledSystem, i: int, values: Array) -> None:
    lap(self.nanoseconds, self.laps, np.intp(REST))
    _add_source(values, np.intp(i), self.pattern, self.now, self.alpha, self.dt)
    lap(self.nanoseconds, self.laps, np.intp(SOURCE))


@_method("project")
def _project(self: CompiledSystem, values: Triple, out: Triple) -> None:
    project(values[0], values[1], values[2], out[0], out[1], out[2])
    self.now[0] += 1
    self.now[1], self.now[2] = np.sin(self.now[0] * self.dt), np.cos(self.now[0] * self.dt)
