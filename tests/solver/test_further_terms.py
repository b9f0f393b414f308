"""Signals with edges, a user's own term, and what may be assigned between runs."""

import dataclasses
import pickle

import numpy as np
import pytest
from common import SCHEMES, magnet, material, step_for

import gspmag as gs
from gspmag.terms.term import SlowTerm

G = 2.211e5 / gs.MU0


class Pulse:
    def __init__(self, start, length):
        self.edges = start, start + length

    def __call__(self, t):
        return float(self.edges[0] <= t < self.edges[1])


def spin(**options):
    mesh = gs.Mesh((1, 1, 1), (5e-9,) * 3)
    return gs.Simulation(mesh, material(alpha=0, Ku=0), demag=False, **options)


@pytest.mark.parametrize("scheme", ["multirate", "rk45", "b", "gspm"])
@pytest.mark.parametrize(("start", "length"), [(2.345e-12, 1e-16), (3e-12, 1e-12), (0, 2.5e-14)])
def test_no_pulse_is_leapt_over(scheme, start, length):
    sim = spin(terms=[gs.terms.Field((0, 0, 1e-3 / (G * length)), Pulse(start, length))])
    sim.run(1e-11, 1e-12, **step_for(scheme))
    assert sim.m[0, 0, 0, 1] == pytest.approx(1e-3, rel=1e-5)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_custom_term_acts_as_the_built_in_one(scheme):
    K, built_in, own = 2e5, magnet(), magnet()
    built_in.material = material(Kc1=K)

    def energy(m, t):
        return K * own.mesh.cell_volume * (m**2 * np.roll(m, 1, axis=-1) ** 2).sum()

    def field(m, t):
        return -2 * K / (gs.MU0 * 8e5) * m * ((m * m).sum(axis=-1, keepdims=True) - m * m)

    own.terms = [gs.terms.Custom("mine", field, energy)]
    ours, theirs = (sim.run(2e-12, **step_for(scheme)) for sim in (own, built_in))
    assert np.abs(own.m - built_in.m).max() < 2e-5
    assert list(ours.E_mine_J) == pytest.approx(list(theirs.E_cubic_J), rel=1e-4, abs=0)
    assert own.minimize().energy == pytest.approx(built_in.minimize().energy, rel=1e-9, abs=0)


def test_further_terms_follow_the_usual_columns():
    plain, rich = magnet(), magnet(terms=[gs.terms.Field((0.1, 0, 0))] * 2)
    for table in (lambda sim: sim.run(1e-13), lambda sim: sim.hysteresis([(0.1, 0, 0)])):
        assert list(table(rich)) == [*table(plain), "E_field_J", "E_field_2_J"]
    assert list(rich.energies()) == [*plain.energies(), "field", "field_2"]


@pytest.mark.filterwarnings("ignore:interlayer. layers")
def test_assignments_make_the_magnet_that_the_constructor_would():
    sim = magnet((3, 4, 5))
    sim.run(1e-12)
    sim.material = dataclasses.replace(sim.material, Ms=lambda x, y, z: 6e5 * (x > 4e-9))
    sim.terms += [gs.terms.Interlayer(-1e-3, (0, 4)), gs.terms.Field((0, 0, 1), lambda t: t * 1e12)]
    sim.t = 0
    fresh = gs.Simulation(sim.mesh, sim.material, sim.m, sim.B, terms=sim.terms)
    assert np.allclose(sim.run(1e-12), fresh.run(1e-12), rtol=1e-9, atol=0)
    sim.m = (0, 1, 0)
    assert sim.m.any(axis=(1, 2, 3)).tolist() == [False, True, True]


def test_a_checkpoint_belongs_to_its_arrays_and_terms(tmp_path):
    cells, checkpoint = (6, 5, 2), gs.Checkpoint(tmp_path / "c.npz")
    corner = np.arange(60).reshape(cells) == 0

    def run(A=1e-11, D=0, J=1e11, signal=np.cos, custom=1.0, frozen=corner):
        terms = [
            gs.terms.ZhangLi((J, 0, 0), 1, 0.1, signal),
            gs.terms.Custom("mine", lambda m, t: custom * m * [1, 0, 0]),
        ]
        sim = magnet(cells, terms=terms, frozen=frozen)
        sim.material = material(A=np.where(corner, A, 2e-11), D_bulk=D)
        return sim.run(1e-13, checkpoint=checkpoint)

    assert run().equals(run())
    changes = {"A": 3e-11, "D": 1e-3, "J": 2e11, "signal": np.sin, "custom": 2.0, "frozen": ~corner}
    for name, value in changes.items():
        with pytest.raises(gs.InputError, match="different problem"):
            run(**{name: value})


def one_cell(value, rest=8e5):
    values = np.full((6, 5, 2), rest)
    values[1, 2, 0] = value
    return values


@pytest.mark.parametrize(
    ("name", "make", "words"),
    [
        ("material", lambda: material(Ms=np.ones((5, 6, 2))), r"Ms has the shape \(5, 6, 2\)"),
        ("material", lambda: material(A=np.ones(6)), r"A must .* not \(6,\)"),
        ("material", lambda: material(Ms=one_cell(-1)), r"Ms in cell \(1, 2, 0\) must not be neg"),
        ("material", lambda: material(Ku=one_cell(np.nan)), r"Ku in cell \(1, 2, 0\) must be fin"),
        ("material", lambda: material(alpha=lambda x, y, z: -x), "alpha in cell"),
        ("material", lambda: material(Ms=one_cell(0, 0)), "empty"),
        ("material", lambda: material(easy_axis=np.zeros((6, 5, 2, 3))), "easy_axis is the zero"),
        ("material", lambda: material(cubic_axes=((1, 0, 0), (1, 1, 0))), "must be orthogonal"),
        ("terms", lambda: [gs.terms.Interlayer(1e-3, (0, 2))], "z indices from 0 to 1"),
        ("terms", lambda: [gs.terms.Interlayer(1e-3, (1, 1))], "two different"),
        ("terms", lambda: [gs.terms.Field(np.ones((2, 2, 2, 3)))], "Field: B has the shape"),
        ("terms", lambda: [gs.terms.Field((0, 0, 1), lambda t: np.nan)], "signal.* finite"),
        ("terms", lambda: [gs.terms.Slonczewski(1e11, (0, 0, 0), 1)], "p must not be the zero"),
        ("terms", lambda: [gs.terms.Temperature(-1)], "T must not be negative"),
        ("terms", lambda: [gs.terms.Temperature(1)] * 2, "only one source of noise"),
        ("terms", lambda: gs.terms.Temperature(1), "must be a list"),
        ("t", lambda: np.inf, "t must be finite"),
    ],
)
def test_bad_input_names_its_cause_and_changes_nothing(name, make, words):
    sim = magnet()
    before = sim.energies(), sim.material, sim.terms, sim.t
    with pytest.raises((TypeError, ValueError), match=words):
        setattr(sim, name, make())
    assert (sim.energies(), sim.material, sim.terms, sim.t) == before


@pytest.mark.parametrize(
    "term",
    [
        gs.terms.ZhangLi((1e11, 0, 0), 1, 0.1),
        gs.terms.SpinOrbit(1e11, (0, 1, 0), 0.1),
        gs.terms.Temperature(300),
    ],
)
def test_the_minimiser_refuses_what_has_no_energy(term):
    sim = magnet(terms=[term])
    for relax in (sim.minimize, lambda: sim.hysteresis([(1, 0, 0)])):
        with pytest.raises(ValueError, match=f"minimiser cannot take {type(term).__name__}"):
            relax()


@pytest.mark.parametrize(
    ("value", "words"), [(np.ones(5), "has the shape"), ([np.nan] * 3, "finite")]
)
def test_a_custom_field_is_checked(value, words):
    with pytest.raises(ValueError, match=f"'mine'.*{words}"):
        magnet(terms=[gs.terms.Custom("mine", lambda m, t: value)]).run(1e-13)


def test_terms_do_not_change_in_place_in_silence():
    with pytest.raises(TypeError, match=r"sim.terms \+="):
        magnet().terms.append(gs.terms.Temperature(300))


def test_a_term_class_and_a_pickle_that_name_the_earlier_modules_still_work():
    from gspmag.grid import Grid
    from gspmag.material import MU0

    class Along:
        def __init__(self, grid: Grid, material):
            self.h = 0.1 / (MU0 * material.Ms)

        def field(self, m, t, out):
            out[...] = np.reshape([self.h, 0, 0], (3, 1, 1, 1))

        def energy(self, m, t):
            return 0.0

    class Wrapped(SlowTerm):
        name = "along"

        def on(self, body):
            return Along(body.grid, body.material)

    assert np.allclose(magnet(terms=[Wrapped()]).field("along") * gs.MU0, (0.1, 0, 0))
    assert pickle.loads(b"cgspmag.mesh\nMesh\n.") is gs.Mesh


@pytest.mark.parametrize("scheme", ["multirate", "rk45"])
@pytest.mark.parametrize("kind", ["signal", "custom"])
def test_a_jump_with_no_edges_is_resolved_from_rest(scheme, kind):
    def step(t):
        return float(t > 1e-8 + 3.3e-13)

    by_signal = gs.terms.Field((0, 0, 5), step)
    custom = gs.terms.Custom("step", lambda m, t: np.array([0, 0, 5 / gs.MU0]) * step(t))
    sim = spin(terms=[by_signal if kind == "signal" else custom])
    sim.t = 1e-8
    sim.run(1e-12, scheme=scheme)
    assert sim.m[0, 0, 0, 1] == pytest.approx(np.sin(5 * G * 6.7e-13), abs=2e-6)
