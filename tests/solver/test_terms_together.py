"""Terms that are right alone, and could be wrong beside another or on a shape."""

import dataclasses

import numpy as np
import pytest
from common import material

import gspmag as gs

pytestmark = pytest.mark.filterwarnings("error::gspmag.errors.InputWarning")
STACK = gs.Mesh((3, 1, 3), (2e-9, 2e-9, 1e-9))
X, _, Z = np.indices(STACK.cells)


def stack(terms, shape=None, mesh=STACK, **constants):
    m = np.where(Z[..., None] == 2, (0, 1, 0), (1, 0, 0))
    return gs.Simulation(
        mesh, material(Ku=0, **constants), m, demag=False, terms=terms, shape=shape
    )


def test_a_coupling_by_cell_acts_only_where_it_is_given():
    terms = [gs.terms.Interlayer(J * (x == X), (0, 2)) for x, J in ((0, -1e-3), (2, 4e-4))]
    sim = stack(terms, (X != 1) & (Z != 1))
    sim.minimize()
    assert (sim.m[::2, 0, 0] * sim.m[::2, 0, 2]).sum(axis=-1) == pytest.approx([-1, 1])
    assert sim.energies()["interlayer"] / (2e-9 * 2e-9) == pytest.approx(-2e-3)


@pytest.mark.parametrize(
    ("J", "layers", "shape", "periodic", "words"),
    [
        (-1e-3, (0, 1), None, "", "layers 0 and 1 touch"),
        (-1e-3, (2, 0), None, "", "joined by magnetic cells"),
        (-1e-3, (0, 2), (Z != 1) | (X == 2), "", "joined by magnetic cells"),
        (-1e-3, (0, 2), Z != 1, "z", "touch"),
        (-1e-3, (0, 1), Z != 1, "", "couples nothing"),
        (-1e-3 * (Z == 2), (0, 2), Z != 1, "", "couples nothing"),
    ],
)
def test_a_coupling_that_cannot_act_is_named(J, layers, shape, periodic, words):
    with pytest.warns(gs.InputWarning, match=words):
        stack(
            [gs.terms.Interlayer(J, layers)], shape, dataclasses.replace(STACK, periodic=periodic)
        )


@pytest.mark.parametrize(
    ("layers", "constants"),
    [
        ((0, 2), {"Ms": 8e5 * (Z != 1)}),
        ((0, 2), {"A": 1e-11 * (Z != 1)}),
        ((1, 2), {"bonds": gs.Bonds(Z == 2, A_scale=0)}),
    ],
)
def test_a_coupling_across_a_spacer_or_a_cut_bond_acts_in_silence(layers, constants):
    sim = stack([gs.terms.Interlayer(-1e-3, layers)], **constants)
    sim.minimize()
    assert sim.m[0, 0, layers[0]] @ sim.m[0, 0, 2] == pytest.approx(-1)


@pytest.mark.parametrize("kind", [gs.terms.SpinOrbit, gs.terms.Slonczewski])
def test_a_default_thickness_with_empty_layers_is_kept_and_named(kind):
    def torque(shape, **options):
        term = kind(1e12, (0, 1, 0), 0.04, **options)
        return stack([term], shape).field(term.name)[0, 0, 0]

    with pytest.warns(gs.InputWarning, match="thickness .* 3 nm, but only 1 nm"):
        thinned = torque(Z == 0)
    assert thinned == pytest.approx(torque(X == 0))
    assert 3 * thinned == pytest.approx(torque(Z == 0, thickness=1e-9))
    assert np.abs(thinned).max() > 1e3


def test_a_named_term_keeps_its_energy_column_when_another_goes():
    first, second = (gs.terms.Field((B, 0, 0), name=name) for name, B in (("a", 0.01), ("b", 0.03)))
    sim = stack([first, second], Z == 0)
    both = sim.run(1e-13).iloc[-1]
    sim.terms = [second]
    alone = sim.run(1e-13).iloc[-1]
    assert [both.E_a_J, both.E_b_J, alone.E_b_J] / (-8e5 * np.float64(12e-27)) == pytest.approx(
        [0.01, 0.03, 0.03]
    )
    assert "E_a_J" not in alone


def test_each_region_has_its_own_temperature_also_from_a_later_run_on():
    """Free spins in a field have the mean of Langevin's function."""
    mesh = gs.Mesh((32, 16, 1), (4e-9,) * 3)
    left = np.indices(mesh.cells)[0] < 16
    magnet, cold = material(A=0, Ku=0, alpha=1), gs.terms.Temperature(100 * left)
    sim = gs.Simulation(mesh, magnet, (0, 0, 1), (0, 0, 0.2), demag=False, terms=[cold])
    sim.run(1e-11)
    assert (sim.m[~left, 2] == 1).all()
    sim.terms += [gs.terms.Temperature(400 * ~left)]
    sim.run(3e-10)
    means = []
    for _ in range(20):
        sim.run(5e-11)
        means.append([sim.m[left, 2].mean(), sim.m[~left, 2].mean()])
    x = 8e5 * mesh.cell_volume * 0.2 / (1.380649e-23 * np.array([100, 400]))
    assert np.mean(means, axis=0) == pytest.approx(1 / np.tanh(x) - 1 / x, abs=0.03)
    with pytest.raises(ValueError, match="two temperatures overlap"):
        sim.terms += [gs.terms.Temperature(1)]


@pytest.mark.parametrize(
    ("field", "error", "words"),
    [
        (lambda cell: cell.shifted(2, 0, 0), ValueError, "six nearest"),
        (lambda cell: cell.m.x, TypeError, "three values"),
        (lambda cell: [np.sin(part) for part in cell.m], TypeError, "may use"),
        (lambda m, t: m, TypeError, r"take \(cell\)"),
    ],
)
def test_a_formula_that_cannot_be_compiled_says_why(field, error, words):
    with pytest.raises(error, match=words):
        stack([gs.terms.Formula("own", field)])
