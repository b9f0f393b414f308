"""The report's formulas, the linearised code of the schemes, and the solver must all agree."""

from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gspmag as gs
from experiments import linearised, one_wave, standing
from experiments.config.load import load_config
from experiments.job import Job
from experiments.predicted_stability import film_tensors
from gspmag.schemes import gspm
from rules.jobs import experiments

RANDOM = np.random.default_rng(0).standard_normal((300, 3))
X = np.geomspace(0.03, 1e4, 25)


def unit(m):
    return np.array(m) / np.linalg.norm(m)


def by_formula(scheme, alpha, m, x):
    """The matrices of the report's appendix."""
    sigma, one, along = x / (1 + x), np.eye(3), np.outer(unit(m), unit(m))
    across, turn = one - along, np.cross(unit(m), one).T
    K = sigma * (turn if scheme == "gspm" else turn - alpha * across)
    K -= 2 * alpha * along * (scheme == "a")
    length = {"b": -1 / x, "b-stable": 1 - alpha / sigma}.get(scheme, 0)
    before = (one + np.triu(K)) @ across + length * np.triu(K) @ along
    G = np.linalg.solve(one - np.tril(K, -1), before)
    return np.abs(np.linalg.eigvals(G)).max() / (1 + alpha * x * (scheme == "gspm")) - 1


def growth(scheme, alpha, m, x, stray=None):
    return linearised.growth(scheme, alpha, np.atleast_2d(m) * 1.0, np.atleast_1d(x) * 1.0, stray)


@pytest.mark.parametrize("scheme", ["gspm", "a", "a-consistent", "b", "b-stable"])
@settings(max_examples=20, derandomize=True, deadline=None)
@given(st.floats(0, 1), st.integers(0, len(RANDOM) - 1), st.floats(0.01, 100))
def test_the_linearised_code_has_the_reports_matrix(scheme, alpha, index, x):
    found = growth(scheme, alpha, RANDOM[index], x).item()
    assert found == pytest.approx(by_formula(scheme, alpha, RANDOM[index], x), abs=1e-7)


@pytest.mark.parametrize(
    ("scheme", "alpha", "m", "x"),
    [
        ("a", 1, (1, -1, 1), 1000),
        ("a", 0.75, (1, -1, 1), 100),
        ("a", 1, (1, 1, 0), 10),
        ("b", 0.01, (1, 0, 1), 2),
        ("b", 0.001, (1, 0.5, -2), 0.7),
        ("b", 1.5, (1, 0, 0), 10),
    ],
)
def test_a_wave_grows_in_the_solver_as_the_analysis_says(scheme, alpha, m, x):
    expected = by_formula(scheme, alpha, m, x)
    assert expected > 0
    assert one_wave.measured_growth(scheme, alpha, m, x, 500) == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("scheme", ["gspm", "a-consistent", "b-stable"])
@pytest.mark.parametrize("alpha", [0, 0.001, 0.01, 0.5, 0.8, 1])
def test_no_exchange_wave_grows_under_gspm_or_the_repairs(scheme, alpha):
    assert growth(scheme, alpha, RANDOM, X).max() < 1e-9


def test_the_closed_forms_of_the_report():
    roots = np.roots([11, 9 + 5 * 3**0.5, -105 - 12 * 3**0.5, 81 - 3 * 3**0.5])
    (alpha,) = roots[(roots > 0) & (roots < 1)]
    assert round(alpha, 2) == 0.70
    assert growth("a", alpha, (1, -1, 1), 1e9).item() == pytest.approx(0, abs=1e-7)
    m, sigma = unit((1, 0, 0.1)), 2 / 3
    first_order = m[0] ** 2 * m[2] ** 2 * sigma**3 * (1 - sigma) / 2 - 1e-4 * sigma
    assert growth("b", 1e-4, m, 2).item() == pytest.approx(first_order, rel=0.01)


def test_the_manuals_conditions_are_safe():
    directions = np.vstack([RANDOM, (1, 0, 1)])
    for x in np.geomspace(0.05, 2, 8):
        assert growth("b", x**2 / (7 * (1 + x) ** 3), directions, X[x >= X]).max() < 0
    assert growth("b", 0.02, directions, X).max() < 0
    assert growth("a", 0.65, directions, X).max() < 0


@pytest.mark.parametrize("scheme", ["gspm", "a", "b", "b-stable"])
@pytest.mark.parametrize("turn", [0.02, 0.18, 1.8])  # gamma Ms dt
def test_the_manuals_damping_is_enough_for_the_stray_field(scheme, turn):
    k = np.random.default_rng(2).uniform(-1, 1, (40, 3)) ** 3 * (3, 3, 0)
    waves = RANDOM[:20] * (1, 1, 0), turn * (k**2).sum(axis=1) / 2, turn * film_tensors(k, 4)
    assert growth(scheme, turn / 10, *waves).max() < 0 < growth(scheme, turn / 100, *waves).max()


def test_an_oblique_wave_in_a_film_grows_under_gspm_as_the_analysis_says():
    mesh, m = gs.Mesh((32, 32, 1), (20e-9, 20e-9, 20e-9), "xy"), unit((1, 1, 0))
    material, dt = gs.Material(8e5, 1.3e-11, 0), 3e-12
    k = 2 * np.pi / 32 * np.array([[2, -2, 0]])
    wave = np.cos(np.tensordot(np.indices(mesh.cells), k[0], (0, 0)))
    sim = gs.Simulation(mesh, material, m + 1e-9 * wave[..., None] * (0, 0, 1), progress=False)
    sizes = []
    for _ in range(400):
        sim.step(sim.t + dt, "gspm", dt)
        sizes.append(np.linalg.norm(np.tensordot(wave, sim.m, 3)))
    taper = np.sin(np.linspace(0, np.pi, len(sizes)))
    measured = np.expm1(np.polyfit(range(len(sizes)), np.log(sizes), 1, w=taper)[0])
    turn = material.gamma * material.Ms * dt
    x = turn * (material.exchange_length / 20e-9) ** 2 * (4 * np.sin(k / 2) ** 2).sum()
    expected = growth("gspm", 0, m, x, turn * film_tensors(k, 1)).item()
    assert abs(expected) > 1e-3
    assert measured == pytest.approx(expected, rel=0.05)  # the tensor is that of a continuum


def test_that_growth_comes_from_the_old_stray_field_in_the_last_row(monkeypatch):
    def renewing(system, m, star, g, steps):
        def sweep(row, arguments):
            if arguments[0] is star[2]:
                system.solve(0, star[0], g[0])
            type(system).sweep(system, row, arguments)

        system.sweep = sweep
        gspm.advance(system, m, star, g, steps)

    k = np.random.default_rng(1).uniform(-1, 1, (50, 3)) * (1, 1, 0)
    case = RANDOM[:30] * (1, 1, 0), (k**2).sum(axis=1), 0.18 * film_tensors(k, 4)
    before = growth("gspm", 0, *case).max()
    monkeypatch.setattr(linearised.schemes, "load", lambda _: SimpleNamespace(advance=renewing))
    assert growth("gspm", 0, *case).max() < 1e-9 < 1e-3 < before


def test_the_standing_film_is_the_lying_one_turned():
    p = experiments(load_config({"size": "smoke"}))["standing"].jobs["film"]
    short = {"schemes": ["rk45"], "duration": 2e-11, "every": 1e-11}
    energies = standing.run(Job(p | short, [])).pivot(index="t_s", columns="pose").E_total_J
    assert np.allclose(energies.lying, energies.standing, rtol=1e-6, atol=0)
    assert energies.lying.iloc[-1] < 0.999 * energies.lying.iloc[0]
