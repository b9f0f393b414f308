"""Each feature of the solver, as keys of a problem file and as the same calls in Python."""

from dataclasses import replace

import numpy as np
from twice import CELL, Case

import gspmag as gs
from gspmag.observers import Column, Snapshots, Window

STRONG_FIELD = [0.5, 2.0, 1.0]  # in which there is one minimum
FEATURES = {}


def feature(function):
    FEATURES[function.__name__] = function


def case_of(names, *arguments):
    """The features come in the order of this file, since a later region decides."""
    return Case({name: add for name, add in FEATURES.items() if name in names}, *arguments)


def _row(sim, **columns):
    return [dict(zip(("mx", "my", "mz"), sim.mean_m(), strict=True)) | columns]


for _axis in "xyz":
    FEATURES[f"periodic_{_axis}"] = lambda case: None  # the mesh is made first


@feature
def no_stray_field(case):
    case.file["solver"]["demag"] = case.options["demag"] = False


@feature
def single_precision(case):
    case.file["solver"]["precision"] = case.options["precision"] = "single"


@feature
def smooth_shape(case):
    keys = {"diameters": [16e-9, case.about(11e-9)], "angle": 0.3, "smooth": True}
    case.file["shape"] = {"kind": "ellipse", **keys}
    case.outline = gs.shapes.ellipse(case.mesh, offset=(0, case.shift * CELL[1]), **keys)


@feature
def whole_bonds(case):
    case.file["solver"]["smooth_bonds"] = case.options["smooth_bonds"] = False


@feature
def hole(case):
    points = [[3e-9, 4e-9], [8.5e-9, 5e-9], [4e-9, 11e-9]]
    case.file["region"]["hole"] = {"kind": "polygon", "points": points, "empty": True}
    case.solid = ~gs.shapes.polygon(case.mesh, points, (0, case.shift * CELL[1]))


@feature
def second_material(case):
    """It fills a part of the hole."""
    own = {"Ms": case.about(1.1e6), "A": case.about(2e-11)}
    case.file["material"]["other"] = own
    mask = case.region("other", {"material": "other"}, y=(4, 6), z=(0, 1))
    case.solid = case.solid | mask[..., None]
    case.constants |= {key: np.where(mask, own[key], case.constants[key]) for key in own}


@feature
def spacer(case):
    case.solid = case.solid & ~case.region("spacer", {"empty": True}, z=(1, 2))[..., None]
    lower = case.within("lower", x=(1, 7), z=(0, 1))
    upper = case.within("upper", y=(1, 4), z=(2, 3))
    J, facing = case.about(-1e-3), lower[:, :, :1] & upper[:, :, 2:]
    coupling = gs.terms.Interlayer(J * np.repeat(facing, 3, 2), (0, 2))
    case.term("interlayer", coupling, J=J, between=["lower", "upper"])


@feature
def frozen_cells(case):
    held = case.region("held", {"frozen": True}, y=(2, 5), z=(2, 3))
    case.options["frozen"] = held & ~case.region("thawed", {"frozen": False}, y=(3, 4))


@feature
def start_by_region(case):
    keys = {"radius": 5e-9, "offset": [3e-9, 0]}
    mask = case.region("bubble", {"initial": {"state": "skyrmion", **keys}}, z=(2, 3))
    bubble = gs.states.skyrmion(case.mesh, 5e-9, offset=(3e-9, case.shift * CELL[1]))
    case.m = np.where(mask[..., None], bubble, case.m)


@feature
def grains(case):
    case.file["grains"] = {"size": 6e-9, "seed": 3, "A_scale": 0.3, "columns": False}
    case.file["material"]["Ku"] = {"value": 3e5, "spread": "40 kJ/m^3", "seed": 1}
    case.file["material"]["easy_axis"] = {"value": [0, 0, 1], "spread": 0.3, "seed": 2}
    mesh = replace(case.mesh, periodic=case.mesh.periodic + "x" * ("window" in case.names))
    labels = case.rolled(gs.grains.voronoi(mesh, 6e-9, 3, columns=False))
    case.constants["Ku"] = gs.grains.spread(labels, 3e5, 4e4, 1)
    case.constants["easy_axis"] = gs.grains.axes(labels, (0, 0, 1), 0.3, 2)
    case.bonds.append(gs.Bonds(labels, A_scale=0.3))


@feature
def negative_bond(case):
    labels = case.within("front", y=(0, 3)) + 2 * case.within("back", y=(3, 6))
    rules = {"A": case.about(-2e-12)}
    if {"dmi_interface", "dmi_bulk"} & case.names:
        rules["D_scale"] = -0.5
    case.file["bond"]["seam"] = {"between": ["front", "back"], **rules}
    case.bonds.append(gs.Bonds(labels, **{key: {(1, 2): rule} for key, rule in rules.items()}))


@feature
def cubic(case):
    case.constant(Kc1=case.about(1e5), Kc2=case.about(-5e4), Kc3=case.about(2e5))
    case.constant(cubic_axes=[[1, 1, 0], [-1, 1, 1]])


@feature
def dmi_interface(case):
    case.constant(D_interface=case.about(2e-3))


@feature
def dmi_bulk(case):
    case.constant(D_bulk=case.about(2e-3))


@feature
def gated_anisotropy(case):
    pulse, size = {"start": 3e-13, "duration": 2e-12, "rise": 2e-13}, case.about(3e5)
    gate = case.within("gate", x=(4, 8), y=(1, 3))
    case.file["material"]["Ku2"] = {"value": 1e5, "amplitude": size, "region": "gate"}
    case.file["material"]["Ku2"]["signal"] = {"kind": "pulse", **pulse}
    case.constants["Ku2"] = gs.Varying(1e5, (size * gate, gs.signals.Pulse(**pulse)))


@feature
def Ms_in_time(case):
    """The second material has an Ms of its own, which stays."""
    ramp = {"kind": "ramp", "duration": 3e-12}
    case.file["material"]["Ms"] = {"value": 8e5, "amplitude": "-25 %", "signal": ramp}
    fall = -2e5 * ~case.regions["other"] if "other" in case.regions else -2e5
    case.constants["Ms"] = gs.Varying(case.constants["Ms"], (fall, gs.signals.Ramp(3e-12)))


@feature
def local_field(case):
    B, mask = case.direction(), case.within("antenna", x=(2, 6), y=(2, 4))
    field = gs.terms.Field(mask[..., None] * B, gs.signals.Sinc(2e11, 1e-12))
    signal = {"kind": "sinc", "frequency": "0.2 THz", "centre": "1 ps"}
    case.term("field", field, B=B, region="antenna", signal=signal)


@feature
def strain(case):
    keys = {"B1": case.about(-8e6), "B2": case.about(6e6)}
    keys |= {"normal": [0.01, -0.004, 0.002], "shear": [0.008, 0.003, -0.005]}
    term = gs.terms.Magnetoelastic(**keys, signal=gs.signals.Sine(2e11, 0.5))
    signal = {"kind": "sine", "frequency": 2e11, "phase": 0.5}
    case.term("magnetoelastic", term, **keys, signal=signal)


@feature
def oersted(case):
    J, wire = [case.about(2e13), 0, 0], case.region("wire", y=(1, 4), z=(0, 2))
    case.term("oersted", gs.terms.Oersted(wire[..., None] * J), J=J, region="wire")


@feature
def open_ends(case):
    ends = {"left": [1, 0, 1], "right": [-1, 0.5, 0]}
    case.term("open_ends", gs.terms.OpenEnds(**ends), **ends)


@feature
def zhang_li(case):
    keys = {"J": [case.about(4e12), case.about(2e12), 0], "P": 0.7, "xi": 0.1}
    case.term("zhang_li", gs.terms.ZhangLi(**keys), **keys)


@feature
def slonczewski(case):
    J, keys = case.about(1e12), {"p": case.direction(), "P": 0.5, "Lambda": 2, "eps_prime": 0.1}
    term = gs.terms.Slonczewski(J * case.within("free", z=(0, 1)), **keys, thickness=CELL[2])
    case.term("slonczewski", term, J=J, **keys, region="free")


@feature
def spin_orbit(case):
    keys = {"J": case.about(2e12), "p": [0, 1, 0], "damping_like": 0.3, "thickness": 2e-9}
    case.term("spin_orbit", gs.terms.SpinOrbit(**keys), **keys)


@feature
def heat_pulse(case):
    spot, pulse = case.within("spot", y=(1, 3)), {"start": 5e-13, "duration": 2e-12}
    T = {"value": 5, "amplitude": 20, "region": "spot", "signal": {"kind": "pulse", **pulse}}
    noise = gs.terms.Temperature(gs.Varying(5, (20 * spot, gs.signals.Pulse(**pulse))), 7)
    case.term("temperature", noise, T=T, seed=7)


@feature
def changing_stage(case):
    """It also switches the first term off."""
    case.runs[1] |= {"t": 0, "B": [0.1, 0, -0.1], "material": {"alpha": 0.05}}
    first = next(iter(case.terms | case.drives), None)
    case.runs[1]["term"] |= {first: {"on": False}} if first else {}

    def change(sim):
        sim.t, sim.B, sim.material = 0, (0.1, 0, -0.1), replace(sim.material, alpha=0.05)
        sim.terms = sim.terms[1:]

    case.later.append(change)


def _stepping(case, **keys):
    case.stepping |= keys
    for run in case.runs:
        run |= keys


@feature
def rk45(case):
    _stepping(case, scheme="rk45")


@feature
def scheme_b(case):
    _stepping(case, scheme="b", dt=2e-14)


@feature
def until(case):
    case.runs[0]["until"] = "t > 1.3 ps or mz > 2"


@feature
def observers(case):
    probe = case.within("probe", y=(2, 5))
    case.observers += ["max_torque", Column("max_angle", 4e-13), Snapshots("H_total", 5e-13)]
    case.observers += [Column("E_total", region={"probe": probe}), "topological_charge"]
    columns = ["max_torque", {"quantity": "max_angle", "every": 4e-13}]
    columns += [{"quantity": "E_total", "region": "probe"}, "topological_charge"]
    for run in case.runs:
        run |= {"columns": columns, "save": {"quantity": "H_total", "every": 5e-13}}


@feature
def window(case):
    case.observers.append(Window("wall", "x", beyond="repeat"))
    for run in case.runs:
        run["window"] = {"follow": "wall", "axis": "x", "beyond": "repeat"}


@feature
def loop(case):
    fields = [STRONG_FIELD, [0.5, 2.5, 0.5]]
    case.rest({"do": "hysteresis", "fields": fields}, lambda sim: sim.hysteresis(fields))


@feature
def relax(case):
    def call(sim):
        sim.B = STRONG_FIELD
        sim.relax()
        return _row(sim)

    case.rest({"do": "relax", "B": STRONG_FIELD}, call)


@feature
def modes(case):
    def minimize(sim):
        sim.B = STRONG_FIELD
        sim.minimize()
        return _row(sim, curvature_T=sim.stability().curvature)

    def lowest(sim):
        return _row(sim, lowest_frequency_Hz=sim.modes(2).frequency[0])

    case.rest({"do": "minimize", "B": STRONG_FIELD, "curvature": True}, minimize)
    case.rest({"do": "modes", "count": 2}, lowest)
