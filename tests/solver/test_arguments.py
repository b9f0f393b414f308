import numpy as np
import pytest
from common import CELL, magnet, material

import gspmag as gs

MESH = gs.Mesh((4, 3, 2), CELL)


def simulation(**options):
    return gs.Simulation(MESH, material(), **options)


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("cells", lambda: gs.Mesh((4, 0, 1), CELL)),
        ("cells", lambda: gs.Mesh((4, 2.5, 1), CELL)),
        ("cells", lambda: gs.Mesh((4, 2), CELL)),
        ("cell_size", lambda: gs.Mesh((4, 2, 1), (1e-9, -1e-9, 1e-9))),
        ("Ms", lambda: material(Ms=0)),
        ("Ms", lambda: material(Ms="8e5")),
        ("A", lambda: material(A=-1)),
        ("alpha", lambda: material(alpha=-0.1)),
        ("Ku", lambda: material(Ku=np.nan)),
        ("easy_axis", lambda: material(easy_axis=(0, 0, 0))),
        ("m", lambda: simulation(m=(0, 0, 0))),
        ("m", lambda: simulation(m=(1, np.nan, 0))),
        ("m", lambda: simulation(m=np.ones((3, 4, 2, 3)))),
        ("m", lambda: simulation(m=lambda x, y, z: (1, 0))),
        ("B", lambda: simulation(B=(0, np.inf, 0))),
        ("B", lambda: simulation(B=lambda t: 1.0)),
        ("B", lambda: simulation(B=lambda t: (0, 0, np.nan if t else 0)).run(1e-12)),
        ("threads", lambda: simulation(threads=0)),
        ("precision", lambda: simulation(precision="half")),
        ("duration", lambda: magnet().run(-1e-12)),
        ("every", lambda: magnet().run(1e-12, every=0)),
        ("every", lambda: magnet().run(1e-9, every=1e-18)),
        ("scheme", lambda: magnet().run(1e-12, scheme="c")),
        ("dt", lambda: magnet().run(1e-12, scheme="b")),
        ("dt", lambda: magnet().run(1e-12, scheme="b", dt=-1e-13)),
        ("tol", lambda: magnet().run(1e-12, scheme="b", dt=1e-13, tol=1e-5)),
        ("tol", lambda: magnet().run(1e-12, tol=1e-20)),
        ("term", lambda: magnet().field("stray")),
        ("torque", lambda: magnet().minimize(torque=0)),
        ("fields", lambda: magnet().hysteresis([])),
        ("fields", lambda: magnet().hysteresis([0.1, 0.2])),
        ("dt", lambda: magnet().hysteresis([(0, 0, 0)], dt=1e-12)),
    ],
)
def test_a_bad_value_is_named(name, call):
    with pytest.raises((ValueError, TypeError), match=rf"\b{name}\b"):
        call()


def test_a_refused_value_leaves_the_state():
    sim = magnet()
    before = sim.m
    with pytest.raises(ValueError, match="finite"):
        sim.m = before * np.nan
    assert np.array_equal(sim.m, before)


def test_a_mesh_too_large_is_refused_with_the_estimate():
    with pytest.raises(MemoryError, match="GB"):
        gs.Simulation(gs.Mesh((10**5, 10**5, 100), CELL), material())


@pytest.mark.parametrize(
    "function",
    [
        lambda x, y, z: (x, y, 2 * z),
        lambda x, y, z: (x, y, 2 * z) if x > 0 else (0, 0, 0),
        lambda x, y, z: np.array([x, y, 2 * z]) / np.linalg.norm([x, y, z]),
    ],
)
def test_m_as_a_function_of_the_centres(function):
    expected = np.array([3.5 * 4, 1.5 * 5, 2 * 0.5 * 3])
    assert simulation(m=function).m[3, 1, 0] == pytest.approx(expected / np.linalg.norm(expected))


def test_a_long_run_shows_progress(monkeypatch, capsys):
    monkeypatch.setattr("gspmag.stages.progress._DELAY", 0)
    magnet().run(1e-12)
    assert "100%" in capsys.readouterr().err
    magnet(progress=False).run(1e-12)
    assert not capsys.readouterr().err
