"""What people look at after a run: its spectrum, its modes, and the topological charge."""

from gspmag.analysis.spectra import mode, spectrum
from gspmag.analysis.topology import topological_charge

__all__ = ["mode", "spectrum", "topological_charge"]
