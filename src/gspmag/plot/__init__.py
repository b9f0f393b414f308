"""Pictures of tables and of states. Each draws into `ax`, or into a new figure, and returns it."""

from gspmag.plot.curves import energies, loop, mean_m, path
from gspmag.plot.slices import _slice as _slice
from gspmag.plot.slices import mode, modes, state
from gspmag.plot.waves import dispersion

__all__ = ["dispersion", "energies", "loop", "mean_m", "mode", "modes", "path", "state"]
