"""Each term on a small magnet, against OOMMF in every cell. See tests/data/README.md."""

from typing import NamedTuple

import numpy as np
import pytest
from common import CELL, DATA, B

import gspmag as gs

DURATION = 30e-12
CELLS = (5, 4, 3)
X, Y, Z = np.indices(CELLS)
CONSTANTS = {"Ms": 8e5, "A": 1.3e-11, "alpha": 0.1, "Ku": 5e4, "easy_axis": (2, -1, 2)}


class Case(NamedTuple):
    constants: dict = {}  # noqa: RUF012
    terms: dict = {}  # noqa: RUF012
    periodic: str = ""
    shape: np.ndarray | None = None
    frozen: np.ndarray | None = None


def sided(left, right):
    return np.where(X < 2, left, right)


def pulse(t):
    return np.cos(1e11 * t)


NOTCHED = (X != 3) | (Y < 2)
MATERIALS = {
    "Ms": np.where(NOTCHED, sided(1.2e6, 5e5) + 1e5 * Z, 0),
    "A": sided(2e-11, 6e-12) + 1e-12 * Y,
    "Ku": sided(3e5, -1e5),
    "easy_axis": np.stack([1 + X, Y - 2, 1 + Z], axis=-1),
    "alpha": 0.02 + 0.15 * Y,
}
CUBIC = {"Kc1": 2e5, "Kc2": -6e5, "cubic_axes": ((2, 1, 2), (1, 2, -2))}
CURRENT = {"J": (8e12, -5e12, 3e12), "P": 0.7, "xi": 0.3}
VALVE = {"J": 2e12, "p": (0.6, 0, -0.8), "P": 0.5, "Lambda": 2, "eps_prime": 0.1}
HALL = {"J": -1e12, "p": (0, 1, 0), "damping_like": 0.3, "field_like": 0.2, "thickness": 2e-9}
CASES = {
    "plain": Case(),
    "materials": Case(MATERIALS),
    "Ku2": Case({"Ku2": 1.5e5}),
    "cubic": Case(CUBIC),
    "interfacial DMI": Case({"D_interface": 2e-3}, shape=NOTCHED),
    "bulk DMI": Case({"D_bulk": 2e-3}, shape=NOTCHED),
    "DMI by cell": Case(MATERIALS | {"D_interface": sided(-3e-3, -1e-3), "D_bulk": sided(0, 2e-3)}),
    "interlayer": Case(terms={"Interlayer": {"J": -1e-3, "layers": (0, 2)}}, shape=Z != 1),
    "field": Case(terms={"Field": {"B": 0.05 * np.stack([Y - 1, Z * X, 2 - X], axis=-1)}}),
    "frozen": Case(frozen=(X == 0) | (Y + Z == 5)),
    "periodic x": Case(periodic="x"),
    "periodic y with DMI": Case({"D_interface": 1e-3, "D_bulk": -2e-3}, periodic="y"),
    "periodic z": Case({"D_bulk": 1e-3}, periodic="z"),
    "Zhang-Li": Case(terms={"ZhangLi": CURRENT}, shape=NOTCHED),
    "Slonczewski": Case(terms={"Slonczewski": VALVE}),
    "spin-orbit": Case(MATERIALS, {"SpinOrbit": HALL | {"signal": pulse}}),
}


def start(case):
    """Varies along every axis, and is smooth across periodic faces."""
    x, y, z = 2 * np.pi * (np.indices(CELLS) + 0.3) / np.reshape(CELLS, (3, 1, 1, 1))
    m = np.stack(
        [1 + 0.2 * np.cos(y), 0.3 + 0.5 * np.sin(x), 0.3 * np.sin(y) + 0.2 * np.cos(z)], -1
    )
    inside = True if case.shape is None else case.shape[..., None]
    return m * inside


@pytest.fixture(scope="module")
def oommf():
    with np.load(DATA / "terms_oommf.npz") as file:
        return dict(file)


def simulation(case):
    terms = [getattr(gs.terms, name)(**arguments) for name, arguments in case.terms.items()]
    mesh, material = gs.Mesh(CELLS, CELL, case.periodic), gs.Material(**CONSTANTS | case.constants)
    return gs.Simulation(mesh, material, start(case), B, frozen=case.frozen, terms=terms)


@pytest.mark.parametrize("scheme", ["multirate", "rk45"])
@pytest.mark.parametrize("name", CASES)
def test_every_cell_and_the_energy_follow_oommf(name, scheme, oommf):
    sim = simulation(CASES[name])
    energy = sim.run(DURATION, scheme=scheme).E_total_J
    assert np.abs(sim.m - oommf[name]).max() < 1e-4
    assert (energy[1] - energy[0]) / oommf[f"{name}: energy"] == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize("name", CASES)
def test_what_each_case_adds_moves_m_far_more_than_the_tolerance(name, oommf):
    sim = simulation(Case(shape=oommf[name].any(axis=-1)))
    sim.run(DURATION)
    assert (np.abs(sim.m - oommf[name]).max() > 0.02) == (name != "plain")
