"""gspmag: a micromagnetic solver for the CPU. The names in __all__ are its whole interface."""

import importlib
import sys
from contextlib import suppress
from types import ModuleType
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

# pandas needs this module, which cannot be imported once the main thread has ended. A thread
# that outlives it would finish its run, and then fail to return the table.
with suppress(RuntimeError):
    importlib.import_module("concurrent.futures.thread")

if TYPE_CHECKING:
    from gspmag import analysis, grains, observers, plot, shapes, signals, states, terms
    from gspmag.errors import ConvergenceWarning, InputError, InputWarning, SimulationError
    from gspmag.io.checkpoint import Checkpoint
    from gspmag.io.ovf import read_ovf, write_ovf
    from gspmag.magnet.bonds import Bonds
    from gspmag.magnet.material import MU0, Material
    from gspmag.magnet.mesh import Mesh
    from gspmag.magnet.varying import Varying
    from gspmag.simulation import Simulation
    from gspmag.stages.settle import SteadyState

__all__ = [
    "MU0",
    "Bonds",
    "Checkpoint",
    "ConvergenceWarning",
    "InputError",
    "InputWarning",
    "Material",
    "Mesh",
    "Simulation",
    "SimulationError",
    "SteadyState",
    "Varying",
    "analysis",
    "grains",
    "observers",
    "plot",
    "read_ovf",
    "shapes",
    "signals",
    "states",
    "terms",
    "write_ovf",
]

# Each name is imported on first use, so that `import gspmag` and `gspmag --help` are quick.
_HOMES = {
    "MU0": "magnet.material",
    "Bonds": "magnet.bonds",
    "Checkpoint": "io.checkpoint",
    "ConvergenceWarning": "errors",
    "InputError": "errors",
    "InputWarning": "errors",
    "Material": "magnet.material",
    "Mesh": "magnet.mesh",
    "Simulation": "simulation",
    "SimulationError": "errors",
    "SteadyState": "stages.settle",
    "Varying": "magnet.varying",
    "read_ovf": "io.ovf",
    "write_ovf": "io.ovf",
}


class _Moved(ModuleType):
    """An earlier home of a module in `magnet`, which extensions and pickles still name."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):  # tools that look through all modules must not load the solver
            raise AttributeError(name)
        return getattr(importlib.import_module(self.__name__.replace(".", ".magnet.")), name)


for _name in ("gspmag.grid", "gspmag.material", "gspmag.mesh"):
    sys.modules[_name] = _Moved(_name)


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
    if name in __all__:
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
