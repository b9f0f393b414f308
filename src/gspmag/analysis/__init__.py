"""What people look at after a run: its spectrum, modes, dispersion and topological charge."""

from gspmag.analysis.spectra import mode, spectrum
from gspmag.analysis.topology import topological_charge
from gspmag.analysis.waves import dispersion

__all__ = ["dispersion", "mode", "spectrum", "topological_charge"]
