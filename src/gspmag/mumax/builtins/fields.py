"""Fields, energies and torques: the solver's terms, in mumax3's groups and with its zeros."""

from typing import Any

import numpy as np
from scipy.constants import Boltzmann

import gspmag as gs
from gspmag.mumax import custom
from gspmag.mumax.building import bond_table, neighbours
from gspmag.mumax.builtins.declaring import Topic
from gspmag.mumax.builtins.mesh import fill_of
from gspmag.mumax.frame import Array
from gspmag.mumax.quantities import Parts, Quantity, View
from gspmag.mumax.world import World

topic = Topic("Fields, energies and torques")

_EXCHANGE = "exchange", "dmi_interface", "dmi_bulk", "dmi_edge"
_ANISOTROPY = "anisotropy", "cubic"
_APPLIED = "zeeman", "field"
_OWN = "demag", *_EXCHANGE, *_ANISOTROPY, "magnetoelastic"
_ALL = *_OWN, *_APPLIED


@topic.quantity("m_full", "A/m", 3)
def m_full(view: View) -> Parts:
    """Msat m, times the cell's fill."""
    size = view.input("Msat")[0] * fill_of(view)
    return [size * part for part in view.m()]


def moments(w: World) -> Array:
    return Quantity("", "", 3, m_full).array(w)


def _integral(w: World, density: Any) -> float:
    mesh = w.frame.mesh
    return float(np.broadcast_to(density, mesh.cells).sum()) * mesh.cell_volume


def _uniaxial_zero(w: World) -> Any:
    """The solver's anisotropy energy is 0 along an easy axis, and mumax3's across it."""
    depth = np.maximum(w.now("Ku1"), 0) + w.now("Ku2")
    if not depth.any():
        return 0.0
    present = (w.now("Msat") != 0) & w.now("anisU").any(axis=-1, keepdims=True)
    return (depth * present)[..., 0] * w.solver.filled()


def _group(field: str, energy: str, words: str, terms: tuple[str, ...]) -> None:
    def zero(w: World) -> Any:
        return _uniaxial_zero(w) if terms == _ANISOTROPY else 0.0

    def B(w: World) -> Array:
        return w.solver.field(terms)

    def density(w: World) -> Array:
        return w.solver.density(terms) - zero(w)

    def total(w: World) -> float:
        return w.solver.energy(terms) - _integral(w, zero(w))

    B.__doc__, total.__doc__ = f"The field of {words}.", f"The energy of {words}."
    density.__doc__ = "Its density."
    if field:
        topic.field(field, "T", 3)(B)
    topic.value(f"E_{energy}", "J")(total)
    topic.field(f"Edens_{energy}", "J/m3")(density)


_group("B_demag", "demag", "the magnet's own charges", ("demag",))
_group("B_exch", "exch", "the exchange and the DMI", _EXCHANGE)
_group("B_anis", "anis", "the uniaxial and the cubic anisotropy", _ANISOTROPY)
_group("", "Zeeman", "B_ext", _APPLIED)
_group("B_mel", "mel", "the strain", ("magnetoelastic",))


@topic.field("B_custom", "T", 3)
def custom_field(w: World) -> Array:
    """The sum of the fields of AddFieldTerm."""
    return Quantity("", "", 3, lambda view: custom.total(view, w.custom_fields, 3)).array(w)


@topic.field("Edens_custom", "J/m3")
def custom_density(w: World) -> Any:
    """The sum of the densities of AddEdensTerm."""
    return custom.total(View(w), w.custom_energies, 1)[0]


@topic.value("E_custom", "J")
def custom_energy(w: World) -> float:
    """Its integral."""
    return _integral(w, custom_density(w))


@topic.field("B_eff", "T", 3)
def effective_field(w: World) -> Array:
    """The sum of all fields but the thermal one."""
    return w.solver.field(_OWN) + w.now("B_ext") + custom_field(w)


@topic.value("E_total", "J")
def total_energy(w: World) -> float:
    """The sum of all energies but the thermal one."""
    return w.solver.energy(_ALL) + _integral(w, custom_density(w) - _uniaxial_zero(w))


@topic.field("Edens_total", "J/m3")
def total_density(w: World) -> Array:
    """Its density."""
    return w.solver.density(_ALL) + custom_density(w) - _uniaxial_zero(w)


@topic.field("B_therm", "T", 3)
def thermal_field(w: World) -> Array:
    """A field as strong as the last step's noise, but drawn apart from it."""
    mesh, Ms = w.frame.mesh, w.now("Msat")
    scale = w["GammaLL"] * mesh.cell_volume * (w["FixDt"] or w.last_step)
    variance = 2 * Boltzmann * w.now("alpha") * w.now("Temp") / (np.where(Ms, Ms, np.inf) * scale)
    generator = np.random.default_rng([w["ThermSeed"] % 2**63, w["step"] % 2**63])
    return np.sqrt(variance) * generator.standard_normal((*mesh.cells, 3))


@topic.field("Edens_therm", "J/m3")
def thermal_density(w: World) -> Array:
    """Its energy density."""
    return -np.einsum("...i,...i", moments(w), thermal_field(w))


@topic.value("E_therm", "J")
def thermal_energy(w: World) -> float:
    """Its energy."""
    return _integral(w, thermal_density(w))


@topic.field("torque", "T", 3)
def torque(w: World) -> Array:
    """dm/dt over GammaLL, without any noise."""
    return w.solver.rate() / w["GammaLL"]


@topic.value("maxTorque", "T")
def largest_torque(w: World) -> float:
    """Its largest size."""
    return float(np.sqrt(np.einsum("...i,...i", *[torque(w)] * 2).max()))


@topic.field("LLtorque", "T", 3)
def field_torque(w: World) -> Array:
    """The part of it that B_eff gives."""
    turn, alpha = np.cross(w.m, effective_field(w)), w.now("alpha")
    descent = -np.cross(w.m, turn)
    return (alpha * descent - turn) / (1 + alpha**2) if w["DoPrecess"] else descent


@topic.field("STTorque", "T", 3)
def spin_torque(w: World) -> Array:
    """The part of it that J gives."""
    moves = (w.now("frozenspins") == 0) & (w.now("Msat") != 0) & w.now("J").any()
    return (torque(w) - field_torque(w)) * moves


@topic.field("F_mel", "N/m3", 3)
def lattice_force(w: World) -> Array:
    """The magnetoelastic force on the lattice."""
    B1, B2 = (np.broadcast_to(w.now(name)[..., 0], w.frame.mesh.cells) for name in ("B1", "B2"))
    return gs.analysis.magnetoelastic_force(w.frame.mesh, w.m, B1, B2)


def _bonds(w: World, name: str) -> list[Array]:
    table = bond_table(w, name)
    w.frame.mesh  # noqa: B018
    return [table[w.regions, other] for other in neighbours(w, w.regions)]


@topic.field("ExchCoupling", "arb.")
def exchange_coupling(w: World) -> Array:
    """The mean Aex of a cell's bonds."""
    return np.mean(_bonds(w, "Aex"), axis=0)


@topic.field("DindCoupling", "arb.")
def dmi_coupling(w: World) -> Array:
    """The mean Dind of a cell's bonds."""
    return np.mean(_bonds(w, "Dind"), axis=0)


@topic.field("spinAngle", "rad")
def spin_angle(w: World) -> Array:
    """The largest angle to a neighbour that the exchange couples to."""
    m, longest = w.m, np.zeros(w.frame.mesh.cells)
    for bond, other in zip(_bonds(w, "Aex"), neighbours(w, m), strict=True):
        coupled = (bond != 0) & m.any(axis=-1) & other.any(axis=-1)
        longest = np.maximum(longest, coupled * np.linalg.norm(m - other, axis=-1))
    return 2 * np.arcsin(np.minimum(longest / 2, 1))


@topic.value("MaxAngle", "rad")
def largest_angle(w: World) -> float:
    """The largest of those."""
    return float(spin_angle(w).max())
