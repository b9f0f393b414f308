"""Functions of numbers. As in Go they give NaN or an infinity where Python's raise an error."""

import importlib
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from gspmag.mumax.builtins.declaring import Topic
from gspmag.mumax.draws import Draws
from gspmag.mumax.world import World

topic = Topic("Mathematics")

topic.constant("pi", math.pi, "π.")
topic.constant("inf", math.inf, "Infinity.")
topic.constant("Mu0", 4e-7 * math.pi, "4π × 10⁻⁷ T m/A.")
topic.constant("true", True, "True.")
topic.constant("false", False, "False.")


def _quietly(function: Callable[..., Any], *numbers: float) -> float:
    with np.errstate(all="ignore"):
        return float(function(*numbers))


def _special(name: str) -> Callable[..., float]:
    """From scipy, which takes long to import."""
    return lambda *numbers: float(getattr(importlib.import_module("scipy.special"), name)(*numbers))


def _of_one(name: str, doc: str, quick: Any, total: Any = None) -> None:
    def function(x: float) -> float:
        try:
            return float(quick(x))
        except (ValueError, OverflowError):
            return _quietly(total or quick, x)

    function.__doc__ = doc
    topic.function(name)(function)


def _of_two(name: str, doc: str, quick: Any, total: Any) -> None:
    def function(x: float, y: float) -> float:
        try:
            return float(quick(x, y))
        except (ValueError, OverflowError):
            return _quietly(total, x, y)

    function.__doc__ = doc
    topic.function(name)(function)


_of_one("abs", "The size of x.", abs)
_of_one("sqrt", "The square root.", math.sqrt, np.sqrt)
_of_one("cbrt", "The cube root.", math.cbrt)
_of_one("exp", "e to the power x.", math.exp, np.exp)
_of_one("exp2", "2 to the power x.", math.exp2, np.exp2)
_of_one("expm1", "exp(x) - 1.", math.expm1, np.expm1)
_of_one("log", "The natural logarithm.", math.log, np.log)
_of_one("log10", "The logarithm to the base 10.", math.log10, np.log10)
_of_one("log2", "The logarithm to the base 2.", math.log2, np.log2)
_of_one("log1p", "log(1 + x).", math.log1p, np.log1p)
_of_one("sin", "The sine.", math.sin, np.sin)
_of_one("cos", "The cosine.", math.cos, np.cos)
_of_one("tan", "The tangent.", math.tan, np.tan)
_of_one("asin", "The inverse sine.", math.asin, np.arcsin)
_of_one("acos", "The inverse cosine.", math.acos, np.arccos)
_of_one("atan", "The inverse tangent.", math.atan)
_of_one("sinh", "The hyperbolic sine.", math.sinh, np.sinh)
_of_one("cosh", "The hyperbolic cosine.", math.cosh, np.cosh)
_of_one("tanh", "The hyperbolic tangent.", math.tanh)
_of_one("asinh", "The inverse hyperbolic sine.", math.asinh)
_of_one("acosh", "The inverse hyperbolic cosine.", math.acosh, np.arccosh)
_of_one("atanh", "The inverse hyperbolic tangent.", math.atanh, np.arctanh)
_of_one("ceil", "Rounds up.", math.ceil, np.ceil)
_of_one("floor", "Rounds down.", math.floor, np.floor)
_of_one("trunc", "Rounds towards 0.", math.trunc, np.trunc)
_of_one("erf", "The error function.", math.erf)
_of_one("erfc", "1 - erf(x).", math.erfc)
_of_one("gamma", "The gamma function.", math.gamma, _special("gamma"))
_of_one("j0", "Bessel's function J₀.", _special("j0"))
_of_one("j1", "Bessel's function J₁.", _special("j1"))
_of_one("y0", "Bessel's function Y₀.", _special("y0"))
_of_one("y1", "Bessel's function Y₁.", _special("y1"))
_of_one("Sign", "1, 0 or -1.", lambda x: (x > 0) - (x < 0))
_of_one("heaviside", "0 below 0, 1 above, and 0.5 at 0.", lambda x: 1 - (x < 0) - (x == 0) / 2)
_of_one("sinc", "sin(x) / x.", lambda x: math.sin(x) / x if x else 1, lambda x: math.nan)
_of_one("norm", "The normal density.", lambda x: math.exp(-x * x / 2) / math.sqrt(2 * math.pi))
_of_two("pow", "x to the power y.", math.pow, np.power)
_of_two("mod", "The remainder of x / y, with the sign of x.", math.fmod, np.fmod)
_of_two("remainder", "x less the nearest multiple of y.", math.remainder, np.fmod)
_of_two("atan2", "The angle of the point (y, x).", math.atan2, np.arctan2)
_of_two("hypot", "sqrt(x² + y²).", math.hypot, np.hypot)
_of_two("max", "The larger.", lambda x, y: x if x > y or math.isnan(x) else y, np.maximum)
_of_two("min", "The smaller.", lambda x, y: x if x < y or math.isnan(x) else y, np.minimum)


@topic.function("logb")
def logb(x: float) -> float:
    """The binary exponent."""
    return float(math.frexp(x)[1] - 1) if x and math.isfinite(x) else abs(x) or -math.inf


@topic.function("ilogb")
def ilogb(x: float) -> int:
    """The binary exponent, as a whole number."""
    return int(max(min(2**31 - 1, logb(x)), -(2**31)))


@topic.function("pow10")
def pow10(n: int) -> float:
    """10 to the power n."""
    return float(f"1e{n}")


@topic.function("ldexp")
def ldexp(x: float, n: int) -> float:
    """x times 2 to the power n."""
    return _quietly(np.ldexp, x, max(-9999, min(n, 9999)))


@topic.function("jn")
def jn(n: int, x: float) -> float:
    """Bessel's function Jₙ."""
    return _special("jv")(n, x)


@topic.function("yn")
def yn(n: int, x: float) -> float:
    """Bessel's function Yₙ."""
    return _special("yv")(n, x)


@topic.function("isInf")
def is_inf(x: float, sign: int) -> bool:
    """Whether x is an infinity of that sign, or of either for 0."""
    return math.isinf(x) and (sign == 0 or (x > 0) == (sign > 0))


@topic.function("isNaN")
def is_nan(x: float) -> bool:
    """Whether x is NaN."""
    return math.isnan(x)


@topic.function("randSeed")
def rand_seed(w: World, seed: int) -> None:
    """Starts the random numbers anew. They are Go's, and the first seed is 0."""
    w.draws = Draws(seed)


@topic.function("rand")
def rand(w: World) -> float:
    """A random number from 0 to 1."""
    return w.draws.uniform()


@topic.function("randNorm")
def rand_norm(w: World) -> float:
    """A standard normal random number."""
    return w.draws.normal()


@topic.function("randExp")
def rand_exp(w: World) -> float:
    """An exponential random number, of mean 1."""
    return w.draws.exponential()


@topic.function("randInt")
def rand_int(w: World, limit: int) -> int:
    """A random whole number from 0, and below the limit."""
    if not limit:
        raise ValueError("randInt needs a limit above 0")
    return w.draws.whole() % abs(limit)
