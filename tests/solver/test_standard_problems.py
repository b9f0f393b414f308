import numpy as np
import pandas as pd
import pytest
from common import DATA, MEAN, problem4_reference

import gspmag as gs
from experiments import problem4


@pytest.fixture(scope="module")
def start():
    return problem4.s_state()


def test_start_of_problem_4(start):
    assert start.stats["demag_evaluations"] <= 160
    assert start.m.mean(axis=(0, 1, 2)) == pytest.approx([0.9672077, 0.1248211, 0], abs=1e-6)
    assert start.energies()["demag"] * 1e19 == pytest.approx(5.4259087, rel=1e-6)
    assert start.energies()["exchange"] * 1e20 == pytest.approx(8.8079490, rel=1e-5)


@pytest.mark.parametrize("field", [1, 2])
@pytest.mark.parametrize("scheme", ["rk45", None])
def test_problem_4_follows_oommf(start, field, scheme):
    sim = gs.Simulation(start.mesh, start.material, start.m, problem4.FIELDS[field])
    table = sim.run(1e-9, 5e-12, scheme)
    assert np.abs(table[MEAN] - problem4_reference(field)[MEAN]).to_numpy().max() < 1e-4
    if (field, scheme) == (1, None):
        assert sim.stats["demag_evaluations"] <= 1300


@pytest.mark.parametrize("scheme", ["rk45", "multirate"])
def test_a_vortex_in_a_disk_follows_oommf(scheme):
    mesh = gs.Mesh((30, 30, 2), (4e-9, 4e-9, 5e-9))
    m = gs.states.vortex(mesh) * gs.shapes.disk(mesh)
    sim = gs.Simulation(mesh, gs.Material(8e5, 1.3e-11, 0.02, 2e4), m, (0.01, -0.02, 0.005))
    ours, theirs = sim.run(3e-10, 1e-11, scheme)[1:], pd.read_csv(DATA / "disk_oommf.csv")
    for name, values in theirs.items():
        scale = 1 if name in MEAN else values.abs().max()
        assert np.abs(ours[name].to_numpy() - values).max() < 1e-4 * scale
