import numpy as np
import pytest
from common import CELL, MEAN, SCHEMES, SOLVES, B, magnet, material, smooth, step_for
from dense import Paper

import gspmag as gs
from gspmag import schemes


@pytest.mark.parametrize("scheme", SOLVES)
@pytest.mark.parametrize("cells", [(1, 1, 1), (1, 7, 1), (5, 3, 2), (2, 11, 3), (2, 1, 100)])
def test_scheme_matches_the_dense_transcription(scheme, cells):
    sim = magnet(cells)
    expected = Paper(sim.mesh, sim.material, B, 5e-13).run(scheme, sim.m.reshape(-1, 3).T, 6)
    sim.run(3e-12, scheme=scheme, dt=5e-13)
    assert np.abs(sim.m.reshape(-1, 3).T - expected).max() < 1e-12


@pytest.mark.parametrize("scheme", ["gspm", "a", "b"])
def test_scheme_matches_the_dense_transcription_where_layers_are_transformed(scheme):
    sim = magnet((10, 9, 9))
    expected = Paper(sim.mesh, sim.material, B, 5e-13).run(scheme, sim.m.reshape(-1, 3).T, 2)
    sim.run(1e-12, scheme=scheme, dt=5e-13)
    assert np.abs(sim.m.reshape(-1, 3).T - expected).max() < 1e-12


@pytest.mark.parametrize("scheme", SOLVES)
def test_heat_solves_in_a_step(scheme):
    sim = magnet()
    sim.run(1e-12, scheme=scheme, dt=1e-12)
    before = sim.stats["heat_solves"]
    sim.run(1e-11, scheme=scheme, dt=1e-12)
    assert sim.stats["heat_solves"] - before == 10 * SOLVES[scheme]
    assert sim.stats["steps"] == 11


@pytest.mark.parametrize("alpha", [0.01, 0.1, 1])
@pytest.mark.parametrize("scheme", [s for s in schemes.names() if schemes.is_gauss_seidel(s)])
def test_order_on_the_full_equation(scheme, alpha):
    def final(**step):
        mesh = gs.Mesh((6, 5, 2), CELL)
        sim = gs.Simulation(mesh, material(alpha=alpha), smooth(mesh), B)
        sim.run(2e-12, **step)
        return sim.m

    exact = final(scheme="rk45", tol=1e-12)
    coarse, fine = (np.abs(final(scheme=scheme, dt=dt) - exact).max() for dt in (2e-15, 1e-15))
    if scheme == "a":  # as printed, it keeps an error of order alpha
        assert fine > 1e-3 * alpha
        assert np.log2(coarse / fine) < 0.6
    else:
        assert np.log2(coarse / fine) == pytest.approx(schemes.load(scheme).ORDER, abs=0.1)


def test_scheme_a_warns_and_names_the_remedy():
    with pytest.warns(UserWarning, match="a-consistent"):
        magnet().run(1e-12, scheme="a", dt=1e-12)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_two_runs_equal_one_whatever_is_read_between_them(scheme):
    whole, halves = magnet(), magnet()
    whole.run(8e-12, 2e-12, **step_for(scheme))
    halves.run(4e-12, 2e-12, **step_for(scheme))
    halves.energies(), halves.field("demag")
    table = halves.run(4e-12, 2e-12, **step_for(scheme))
    assert np.abs(whole.m - halves.m).max() < 1e-14
    assert table.t_s.to_numpy() * 1e12 == pytest.approx([4, 6, 8])


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("name", ["m", "B"])
def test_setting_m_or_B_forgets_the_history(scheme, name):
    used = magnet()
    used.run(2e-12, **step_for(scheme))
    setattr(used, name, (0, 0.1, 0.05))
    fresh = gs.Simulation(used.mesh, used.material, used.m, used.B)
    for sim in (used, fresh):
        sim.run(2e-12, **step_for(scheme))
    # The stray field's history does not depend on B, so multirate keeps it, and takes other steps.
    keeps = (scheme, name) == ("multirate", "B")
    assert np.abs(used.m - fresh.m).max() < (5e-5 if keeps else 1e-12)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("every", [0.03e-12, 0.37e-12])
def test_rows_fall_on_the_multiples_of_every(scheme, every):
    sim = magnet()
    table = sim.run(1e-12, every, **step_for(scheme))
    assert list(table.t_s) == [n * every for n in range(int(1e-12 / every) + 1)]
    assert list(table.columns[:4]) == ["t_s", *MEAN]
    assert sim.t == 1e-12
    exact = magnet().run(1e-12, every, "rk45", tol=1e-10)
    assert np.abs(table[MEAN] - exact[MEAN]).to_numpy().max() < 0.01


@pytest.mark.parametrize("scheme", ["gspm", "b", "rk45", "multirate"])
def test_threads_do_not_change_the_result(scheme):
    one, two = (magnet((150, 101, 3), threads=threads) for threads in (1, 2))
    tables = [sim.run(3e-13, **step_for(scheme)) for sim in (one, two)]
    assert np.array_equal(one.m, two.m)
    assert tables[0].equals(tables[1])


@pytest.mark.parametrize("scheme", ["b", "multirate"])
def test_single_precision_follows_double(scheme):
    single, double = (
        magnet(precision=precision).run(2e-11, 2e-12, **step_for(scheme))
        for precision in ("single", "double")
    )
    assert 0 < np.abs(single[MEAN] - double[MEAN]).to_numpy().max() < 1e-4


@pytest.mark.parametrize("scheme", SOLVES)
def test_gauss_seidel_relaxes_a_ring_far_beyond_the_explicit_step(scheme):
    mesh = gs.Mesh((20, 16, 2), (2e-9,) * 3)
    ends = []
    for step in (step_for(scheme, 5e-13), {}):
        sim = gs.Simulation(
            mesh, material(), gs.states.vortex(mesh), shape=gs.shapes.ring(mesh, 12e-9)
        )
        ends.append(sim.run(5e-11, **step).E_total_J.iloc[-1])
    assert ends[0] == pytest.approx(ends[1], rel=0.01, abs=0)


@pytest.mark.parametrize("scheme", ["b", "rk45", "multirate"])
def test_a_run_that_stops_being_finite_says_when_and_what_to_try(scheme):
    sim = magnet(B=lambda t: (0, 1e200 * (t > 1e-12), 0))
    with pytest.raises(gs.SimulationError, match=r"t = .* s.*try"):
        sim.run(5e-12, **step_for(scheme))
