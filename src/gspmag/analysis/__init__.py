"""What people look at after a run: its spectrum, modes and dispersion, and what a state holds."""

from gspmag.analysis.hopf import emergent_field, hopf_density, hopf_index
from gspmag.analysis.microscope import mfm
from gspmag.analysis.spectra import mode, spectrum
from gspmag.analysis.stress import magnetoelastic_force
from gspmag.analysis.topology import topological_charge
from gspmag.analysis.waves import dispersion

__all__ = [
    "dispersion",
    "emergent_field",
    "hopf_density",
    "hopf_index",
    "magnetoelastic_force",
    "mfm",
    "mode",
    "spectrum",
    "topological_charge",
]
