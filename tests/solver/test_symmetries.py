import numpy as np
from common import CELL, B, material, smooth
from hypothesis import given
from hypothesis import strategies as st

import gspmag as gs

AXIS = np.array([1.0, -2.0, 0.5])
boxes = st.tuples(*[st.integers(1, 10)] * 3)
signs = st.tuples(*[st.sampled_from([1, -1])] * 3)


def evolved(cells, cell_size, m, field, axis, **step):
    sim = gs.Simulation(gs.Mesh(cells, cell_size), material(easy_axis=axis), m, field)
    sim.run(5e-13, **step)
    return sim


def transformed(m, order, flips):
    """m is an axial vector: a mirror also changes its sign."""
    handedness = np.linalg.det(np.eye(3)[order] * flips)
    if m.ndim == 4:
        m = m.transpose(*order, 3)[:: flips[0], :: flips[1], :: flips[2]]
    return m[..., order] * flips * handedness


@given(boxes, st.permutations(range(3)), signs, st.sampled_from(["rk45", "multirate"]))
def test_swapping_and_mirroring_axes_gives_the_same_physics(cells, order, flips, scheme):
    m = smooth(gs.Mesh(cells, CELL))
    first = evolved(cells, CELL, m, B, AXIS, scheme=scheme)
    moved = (transformed(np.array(v), order, flips) for v in (m, B, AXIS))
    second = evolved(np.take(cells, order), np.take(CELL, order), *moved, scheme=scheme)
    assert np.abs(transformed(first.m, order, flips) - second.m).max() < 1e-9
    assert np.allclose(*(list(sim.energies().values()) for sim in (first, second)), 1e-7, 1e-30)


@given(boxes, signs, st.sampled_from(["gspm", "a-consistent", "b"]))
def test_gauss_seidel_schemes_respect_mirrors(cells, flips, scheme):
    m, order = smooth(gs.Mesh(cells, CELL)), [0, 1, 2]
    first = evolved(cells, CELL, m, B, AXIS, scheme=scheme, dt=1e-13)
    moved = (transformed(np.array(v), order, flips) for v in (m, B, AXIS))
    second = evolved(cells, CELL, *moved, scheme=scheme, dt=1e-13)
    assert np.abs(transformed(first.m, order, flips) - second.m).max() < 1e-12


@given(boxes, st.tuples(*[st.tuples(st.integers(0, 3), st.integers(0, 3))] * 3))
def test_empty_cells_round_a_magnet_change_nothing(cells, margins):
    m = smooth(gs.Mesh(cells, CELL))
    padded = np.pad(m, [*margins, (0, 0)])
    alone, inside = (evolved(v.shape[:3], CELL, v, B, AXIS, tol=1e-9) for v in (m, padded))
    assert np.abs(np.pad(alone.m, [*margins, (0, 0)]) - inside.m).max() < 1e-7
