"""The passes over whole fields against numpy, for any size, precisions and count of threads."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import gspmag as gs
from gspmag.kernels.team import Team
from gspmag.magnet import vectors
from gspmag.magnet.grid import Grid
from gspmag.minimiser import passes

# Around the ends of registers and of chunks.
CELLS = st.integers(1, 40) | st.integers(1360, 1370) | st.integers(2700, 9000)
SEEDS = st.integers(0, 2**32 - 1)
PRECISIONS = st.sampled_from([("f8", "f8"), ("f4", "f8"), ("f4", "f4")])


def line_of(cells, threads):
    grid = Grid(gs.Mesh((cells, 1, 1), (1e-9,) * 3))
    grid.team = Team(threads, cells=10**9)
    return grid


def fields(random, dtype, cells, *count):
    return random.standard_normal((*count, 3, 1, 1, cells)).astype(dtype)


def products(stack, other):
    return stack.reshape(-1, other.size).astype(float) @ other.ravel().astype(float)


@given(CELLS, SEEDS, PRECISIONS, st.integers(0, 5))
def test_inner_products_have_double_precision_and_ignore_the_threads(cells, seed, kinds, count):
    random = np.random.default_rng(seed)
    stack, other = fields(random, kinds[0], cells, count), fields(random, kinds[1], cells)
    alone, shared = (vectors.dots(line_of(cells, n), stack, other) for n in (1, 3))
    np.testing.assert_allclose(alone, products(stack, other), rtol=0, atol=1e-13 * cells)
    assert np.array_equal(alone, shared)


@given(CELLS, SEEDS, PRECISIONS)
def test_a_combination_reads_no_field_that_has_no_weight(cells, seed, kinds):
    random, weights = np.random.default_rng(seed), np.array([0.5, 0, -2])
    stack, out = fields(random, kinds[0], cells, 3), fields(random, kinds[1], cells)
    expected, stack[1] = 3 * out + 0.5 * stack[0].astype(float) - 2 * stack[2], np.nan
    vectors.combine(line_of(cells, 3), out, out, stack, weights, 3)
    np.testing.assert_allclose(out, expected, rtol=0, atol=50 * np.finfo(out.dtype).eps)


@given(CELLS, SEEDS, PRECISIONS, st.integers(0, 2), st.booleans())
def test_a_new_pair_is_stored_and_its_products_are_of_what_is_stored(cells, seed, kinds, slot, two):
    random = np.random.default_rng(seed)
    pairs, (step, a, b) = fields(random, "f4", cells, 3, 2), fields(random, kinds[0], cells, 3)
    forces, expected = fields(random, kinds[1], cells, 2), pairs.copy()
    expected[slot] = step, a.astype(float) - b if two else a
    z = a, b if two else None
    own, every = passes.take_pair(line_of(cells, 3), pairs, slot, step, z, *forces)
    assert np.array_equal(pairs, expected)
    close = {"rtol": 0, "atol": 1e-13 * cells}
    np.testing.assert_allclose(own, products(pairs[slot], forces[0]), **close)
    np.testing.assert_allclose(every.ravel(), products(pairs, forces[1]), **close)


@given(CELLS, SEEDS, st.sampled_from(["f4", "f8"]))
def test_a_turn_goes_across_m_and_leaves_empty_cells_empty(cells, seed, kind):
    random = np.random.default_rng(seed)
    m, direction = fields(random, "f8", cells), fields(random, kind, cells)
    present = random.random(cells) < 0.8
    m *= present / np.linalg.norm(m, axis=0)
    across = present * (direction - m * (m * direction).sum(axis=0))
    lengths = np.linalg.norm(across, axis=0)
    out, change = np.full_like(m, np.nan), np.full_like(direction, np.nan)
    turn = passes.turn_along(line_of(cells, 3), out, change, m, direction, 0.1)
    assert abs(turn - lengths.max()) < 1e-14
    np.testing.assert_allclose(out, (m + 0.1 * across) / np.hypot(1, 0.1 * lengths), 0, 1e-15)
    np.testing.assert_allclose(change, out - m, rtol=1e-7, atol=1e-15)
