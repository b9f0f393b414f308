import copy
import multiprocessing
import pickle
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from common import magnet
from hypothesis import given
from hypothesis import strategies as st

from gspmag.kernels import team
from gspmag.kernels.jit import kernel

CELLS = (150, 101, 3)


def team_of(threads):
    return team.Team(threads, cells=10**9)


@kernel
def visit(visits, busy, worker, start, stop):
    busy[worker] += 1
    for n in range(start, stop):
        visits[n] += busy[worker]
    busy[worker] -= 1
    return float(stop - start)


@kernel
def add(out, values, factor):
    for n in range(len(out)):
        out[n] += factor * values[n]


@kernel
def refuse(values):
    if values[-1] > 0:
        raise ValueError("positive")


@kernel
def count(values):
    return len(values)


@given(st.integers(1, 7), st.integers(0, 5000), st.integers(1, 4))
def test_each_item_is_done_once_and_no_two_threads_share_a_number(threads, items, pieces):
    visits, busy = np.zeros(items), np.zeros(threads)
    for _ in range(200):
        assert sum(team_of(threads).share(visit, items, visits, busy, pieces=pieces)) == items
    assert (visits == 200).all()


@given(st.integers(1, 7), st.integers(0, 40_000), st.sampled_from(["f4", "f8"]), st.integers(1, 2))
def test_slices_cover_arrays_of_any_type_and_stride(threads, cells, dtype, stride):
    out, values = np.zeros(cells + 1, dtype), np.arange(cells * stride, dtype=dtype)[::stride]
    team_of(threads).share_cells(add, (out[:-1], values, 2.0))
    assert np.array_equal(out, [*(2 * values), 0])


def test_a_kernel_that_raises_is_reported_and_the_next_one_runs():
    values = np.zeros(20_000)
    values[-1] = 1
    with pytest.raises(RuntimeError, match="threads=1"):
        team_of(2).share_cells(refuse, (values,))
    assert not any(team_of(2).share_cells(refuse, (-values,)))


def test_a_result_that_cannot_be_passed_back_is_refused():
    with pytest.raises(TypeError, match="a float or nothing"):
        team_of(2).share_cells(count, (np.zeros(20_000),))


def evolved(threads, sim=None):
    sim = sim or magnet(CELLS, threads=threads)
    sim.run(3e-13)
    return sim.m


def test_helpers_go_to_sleep_and_wake_again():
    first = evolved(2)
    (helper,) = team._crew(2)._helpers
    (ended := helper.thread).join(timeout=120)
    assert not ended.is_alive()
    assert np.array_equal(evolved(2), first)
    assert helper.thread is not ended


def test_a_run_goes_on_alone_where_no_thread_can_start(monkeypatch):
    def refuse_to_start(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse_to_start)
    sim = magnet(CELLS, threads=4, progress=False)
    assert np.array_equal(evolved(4, sim), evolved(1, magnet(CELLS, threads=1, progress=False)))


LATE_RUN = """
import threading
import gspmag as gs

def work():
    threading.main_thread().join()
    mesh = gs.Mesh((150, 101, 3), (4e-9, 5e-9, 3e-9))
    print(len(gs.Simulation(mesh, gs.Material(8e5, 1.3e-11, 0.1), threads=2).run(3e-13)), "rows")

threading.Thread(target=work).start()
"""


def test_a_threaded_run_outlives_the_main_thread():
    ending = subprocess.run([sys.executable, "-c", LATE_RUN], capture_output=True, text=True)
    assert ending.stdout == "2 rows\n", ending.stderr


def test_simulations_run_side_by_side_in_one_process():
    alone = evolved(1)
    with ThreadPoolExecutor(4) as pool:
        assert all(np.array_equal(m, alone) for m in pool.map(evolved, [2, 2, 3, 5]))


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
@pytest.mark.filterwarnings("ignore:This process .* is multi-threaded")
def test_a_child_forked_while_helpers_wait_runs_its_own():
    expected = evolved(2)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert np.array_equal(pool.apply_async(evolved, [2]).get(timeout=120), expected)


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda sim: pickle.loads(pickle.dumps(sim))])
def test_a_simulation_that_has_used_threads_can_be_copied(duplicate):
    sim = magnet(CELLS, threads=2)
    sim.energies()
    twin = duplicate(sim)
    assert np.array_equal(evolved(2, twin), evolved(2, sim))


@pytest.mark.parametrize("cells", [(16_500, 1, 1), (30, 28, 25)])
def test_the_threads_change_no_bit_of_a_minimisation(cells):
    alone, shared = (magnet(cells, threads=threads) for threads in (1, 2))
    assert alone.minimize(1e3) == shared.minimize(1e3)
    assert np.array_equal(alone.m, shared.m)
