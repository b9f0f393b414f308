"""The time-stepping schemes. Each file here is one, named as the file with "-" for "_".

A Gauss-Seidel scheme defines `advance(system, m, star, g, steps)` on a `stepping.system.System`.
`m`, `star` and `g` are triples of flat arrays: the paper's m^n, m^* and g. A scheme that carries
`star` and `g` from step to step also defines `start(system, m, star, g)`.

An error-controlled scheme defines the class `Stepper`, on `stepping.adaptive.AdaptiveStepper`.

Both declare their `ORDER` in time, their `HEAT_SOLVES` a step, and a `LABEL` for messages.
"""

import importlib
import pkgutil
from functools import cache
from types import ModuleType

DEFAULT = "multirate"


@cache
def names() -> tuple[str, ...]:
    return tuple(sorted(found.name.replace("_", "-") for found in pkgutil.iter_modules(__path__)))


def load(name: str) -> ModuleType:
    if name not in names():
        raise ValueError(f"scheme must be one of {', '.join(names())}, not {name!r}")
    return importlib.import_module(f"{__name__}.{name.replace('-', '_')}")


def is_gauss_seidel(name: str) -> bool:
    return hasattr(load(name), "advance")
