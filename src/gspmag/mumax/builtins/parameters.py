"""The material and what drives it. Each differs by region, and may hold the time t."""

import math
from typing import Any

import numpy as np

import gspmag as gs
from gspmag.mumax.building import ELECTRON
from gspmag.mumax.builtins.arrays import Slice
from gspmag.mumax.builtins.declaring import Topic, doc_of, positive
from gspmag.mumax.builtins.regions import label
from gspmag.mumax.frame import resampled, within
from gspmag.mumax.inputs import REGIONS
from gspmag.mumax.language.values import Live, LiveNumber, LiveVector, Made, Vector
from gspmag.mumax.quantities import (
    Quantity,
    ScalarExcitation,
    ScalarParameter,
    VectorExcitation,
    VectorParameter,
    single,
)
from gspmag.mumax.world import DEFAULTS, World

topic = Topic("Parameters")


def _set(w: World, name: str, region: int, value: Live) -> None:
    if region != -1:
        within((REGIONS,), (region,))
    if w.input(name).set(range(REGIONS) if region == -1 else range(region, region + 1), value):
        w.changed(name)


def _declare(kind: type[Quantity], name: str, unit: str, doc: str, default: float = 0) -> None:
    count = 3 if issubclass(kind, VectorParameter) else 1
    DEFAULTS[name] = np.full(count, float(default))

    def mean(w: World) -> list[float]:
        return single(w.now(name).reshape(-1, count).mean(axis=0))

    parameter = kind(name, unit, count, lambda view: view.input(name), mean)
    takes = LiveVector if count == 3 else LiveNumber
    topic.constant(name, parameter, doc_of(doc, unit), lambda w, v: _set(w, name, -1, v), takes)


_declare(ScalarParameter, "Msat", "A/m", "The saturation magnetisation.")
_declare(ScalarParameter, "Aex", "J/m", "The exchange stiffness.")
_declare(ScalarParameter, "alpha", "", "Gilbert's damping.")
_declare(ScalarParameter, "Ku1", "J/m3", "The uniaxial anisotropy.")
_declare(ScalarParameter, "Ku2", "J/m3", "Its second order.")
_declare(VectorParameter, "anisU", "", "Its axis.")
_declare(ScalarParameter, "Kc1", "J/m3", "The cubic anisotropy.")
_declare(ScalarParameter, "Kc2", "J/m3", "Its second order.")
_declare(ScalarParameter, "Kc3", "J/m3", "Its third order.")
_declare(VectorParameter, "anisC1", "", "Its first axis.")
_declare(VectorParameter, "anisC2", "", "Its second axis.")
_declare(ScalarParameter, "Dind", "J/m2", "The interfacial DMI.")
_declare(ScalarParameter, "Dbulk", "J/m2", "The bulk DMI.")
_declare(ScalarParameter, "Temp", "K", "The temperature.")
_declare(ScalarParameter, "frozenspins", "", "m stands still where this is not 0.")
_declare(ScalarParameter, "NoDemagSpins", "", "Where this is not 0, there is no stray field.")
_declare(VectorExcitation, "B_ext", "T", "The applied field.")
_declare(VectorExcitation, "J", "A/m2", "The current density of both spin torques.")
_declare(ScalarParameter, "Pol", "", "The current's polarisation, at first 1.", 1)
_declare(ScalarParameter, "xi", "", "The non-adiabatic share of Zhang and Li's torque.")
_declare(VectorExcitation, "FixedLayer", "", "The polariser of Slonczewski's torque.")
_declare(ScalarParameter, "Lambda", "", "Slonczewski's Λ, at first 1.", 1)
_declare(ScalarParameter, "EpsilonPrime", "", "His field-like ε'.")
_declare(ScalarParameter, "FreeLayerThickness", "m", "His thickness, or 0 for that of the mesh.")
_declare(ScalarParameter, "B1", "J/m3", "The first magnetoelastic constant.")
_declare(ScalarParameter, "B2", "J/m3", "The second.")
for _axes in ("xx", "yy", "zz", "xy", "xz", "yz"):
    _declare(ScalarExcitation, f"e{_axes}", "", f"The strain's {_axes}.")


class Side(Made):
    """FIXEDLAYER_TOP or FIXEDLAYER_BOTTOM."""

    def __init__(self, sign: int) -> None:
        self.sign = sign


topic.constant("FIXEDLAYER_TOP", _TOP := Side(1), "The polariser lies above.")
topic.constant("FIXEDLAYER_BOTTOM", Side(-1), "It lies below, which reverses its torque.")
topic.setting("FixedLayerPosition", _TOP, "One of those two.", affects="terms")
topic.setting("GammaLL", ELECTRON, "The gyromagnetic ratio, in rad/(T s).", positive, "terms")
topic.setting("EnableDemag", True, "Whether there is a stray field.", affects="terms")
topic.setting("OpenBC", False, "DMI has no ghost cells beyond an edge.", affects="terms")
topic.setting("DisableZhangLiTorque", False, "Turns that torque off.", affects="terms")
topic.setting("DisableSlonczewskiTorque", False, "Turns that torque off.", affects="terms")
topic.setting("DoPrecess", True, "If false, m only follows the damping.", affects="terms")
topic.setting("DemagAccuracy", 6.0, "Not needed: the stray field's tensor is exact.", logged=True)
DEFAULTS["ThermSeed"] = 0


@topic.function("ThermSeed")
def thermal_seed(w: World, seed: int) -> None:
    """Starts the thermal noise anew. Its numbers are not mumax3's."""
    w.settings["ThermSeed"] = seed
    w.changed("seed")


@topic.method("SetRegion")
def set_number(w: World, parameter: ScalarParameter, region: int, value: LiveNumber) -> None:
    """Sets it in one region. A plain assignment sets all."""
    _set(w, parameter.name, region, value)


@topic.method("SetRegion")
def set_vector(w: World, parameter: VectorParameter, region: int, value: LiveVector) -> None:
    """Sets it in one region."""
    _set(w, parameter.name, region, value)


@topic.method("Set")
def set_all_numbers(w: World, parameter: ScalarParameter, value: float) -> None:
    """Sets it everywhere, to the value of now."""
    _set(w, parameter.name, -1, Live.of(value))


@topic.method("Set")
def set_all_vectors(w: World, parameter: VectorParameter, value: Vector) -> None:
    """Sets it everywhere, to the value of now."""
    _set(w, parameter.name, -1, Live.of(value))


@topic.method("GetRegion")
def number_in(w: World, parameter: ScalarParameter, region: int) -> float:
    """Its value in a region."""
    return vector_in(w, parameter, region)[0]  # type: ignore[arg-type]


@topic.method("GetRegion")
def vector_in(w: World, parameter: VectorParameter, region: int) -> Vector:
    """Its value in a region."""
    return Vector(single(w.table(parameter.name)[within((REGIONS,), (region,))]))


@topic.method("IsUniform")
def is_uniform(w: World, parameter: ScalarParameter) -> bool:
    """Whether all regions have one value."""
    return not np.ptp(w.table(parameter.name), axis=0).any()


def _add_mask(w: World, excitation: Quantity, mask: Slice, factor: Live) -> None:
    values = resampled(mask.needs(excitation.components, excitation.name), w.frame.mesh.cells)
    if not (factor.timed or math.isfinite(number := factor())):
        raise ValueError("the mask's factor is not finite")
    w.input(excitation.name).masks.append((values, factor if factor.timed else number))
    w.changed("masks")


@topic.method("Add")
def add_vectors(w: World, excitation: VectorExcitation, mask: Slice, factor: LiveNumber) -> None:
    """Adds an array times a factor, whose variables stay live. It outlasts assignments."""
    _add_mask(w, excitation, mask, factor)


@topic.method("Add")
def add_numbers(w: World, excitation: ScalarExcitation, mask: Slice, factor: LiveNumber) -> None:
    """Adds an array times a factor."""
    _add_mask(w, excitation, mask, factor)


@topic.method("RemoveExtraTerms")
def remove_vectors(w: World, excitation: VectorExcitation) -> None:
    """Removes what Add has added."""
    w.input(excitation.name).masks.clear()
    w.changed("masks")


@topic.method("RemoveExtraTerms")
def remove_numbers(w: World, excitation: ScalarExcitation) -> None:
    """Removes what Add has added."""
    remove_vectors(w, excitation)  # type: ignore[arg-type]


@topic.function("ext_rmSurfaceCharge")
def remove_end_charges(w: World, region: int, mx_left: float, mx_right: float) -> None:
    """Adds to B_ext the field of a wire that goes on beyond both ends, with that region's Msat."""
    Ms = float(w.table("Msat")[label(region), 0])
    if not Ms or {abs(mx_left), abs(mx_right)} != {1}:
        raise ValueError(f"this needs Msat in region {region}, and 1 or -1 for mx at each end")
    mesh = gs.Mesh(w.frame.mesh.cells, w.frame.mesh.cell_size)
    B = np.zeros((*mesh.cells, 3))
    if not w.is_rehearsal:
        ends = gs.terms.OpenEnds(mx_left, mx_right)
        wire = gs.Simulation(mesh, gs.Material(Ms, 0, 0), demag=False, terms=[ends], threads=1)
        B = gs.MU0 * wire.field(ends.name)
    w.input("B_ext").masks.append((B, 1.0))
    w.changed("masks")


def _couple(w: World, name: str, first: int, second: int, scale: float, summand: float) -> None:
    within((REGIONS, REGIONS), (first, second))
    if not math.isfinite(scale + summand):
        raise ValueError("the coupling is not finite")
    if name not in w.couplings:
        w.couplings[name] = np.stack([np.ones((REGIONS, REGIONS)), np.zeros((REGIONS, REGIONS))])
    table: Any = w.couplings[name]
    table[:, first, second] = table[:, second, first] = scale, summand
    w.changed("couplings")


@topic.function("ext_ScaleExchange")
def scale_exchange(w: World, first: int, second: int, scale: float) -> None:
    """Scales the exchange between two regions, which is the harmonic mean of their Aex."""
    _couple(w, "Aex", first, second, scale, 0)


@topic.function("ext_InterExchange")
def set_exchange(w: World, first: int, second: int, stiffness: float) -> None:
    """Sets the exchange between two regions, in J/m."""
    _couple(w, "Aex", first, second, 0, stiffness)


@topic.function("ext_ScaleDind")
def scale_dmi(w: World, first: int, second: int, scale: float) -> None:
    """Scales the interfacial DMI between two regions."""
    _couple(w, "Dind", first, second, scale, 0)


@topic.function("ext_InterDind")
def set_dmi(w: World, first: int, second: int, strength: float) -> None:
    """Sets the interfacial DMI between two regions, in J/m²."""
    _couple(w, "Dind", first, second, 0, strength)
