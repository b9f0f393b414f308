"""The terms of the equation, one file each. Those in __all__ go into `Simulation(terms=[...])`."""

from gspmag.terms import cubic, dmi_bulk, dmi_interface
from gspmag.terms.custom import Custom
from gspmag.terms.dmi_edge import DMIEdge
from gspmag.terms.field import Field
from gspmag.terms.formula import Formula
from gspmag.terms.interlayer import Interlayer
from gspmag.terms.magnetoelastic import Magnetoelastic
from gspmag.terms.oersted import Oersted
from gspmag.terms.open_ends import OpenEnds
from gspmag.terms.slonczewski import Slonczewski
from gspmag.terms.spin_orbit import SpinOrbit
from gspmag.terms.temperature import Temperature
from gspmag.terms.zhang_li import ZhangLi

__all__ = [
    "Custom",
    "DMIEdge",
    "Field",
    "Formula",
    "Interlayer",
    "Magnetoelastic",
    "Oersted",
    "OpenEnds",
    "Slonczewski",
    "SpinOrbit",
    "Temperature",
    "ZhangLi",
]

# These join by themselves where the material has their constants.
OF_MATERIAL = (cubic.Cubic, dmi_interface.InterfacialDMI, dmi_bulk.BulkDMI)
