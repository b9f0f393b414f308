import numpy as np
import pytest

from experiments import film, loop, s_state
from experiments.config.load import load_config
from experiments.job import Job
from paper.measures import loops
from rules.jobs import experiments


def test_the_tilted_loop_switches_at_the_same_field_in_single_and_double():
    parameters = experiments(load_config({"size": "smoke"}))["loop"].jobs["b"]
    single, double = (
        loop.run(Job(parameters | {"precision": precision}, []))
        for precision in ("single", "double")
    )
    for name in ("falling", "rising"):
        fields = [loops.sign_change(loops.branch(table, name)) for table in (single, double)]
        assert fields[0] == fields[1]
        assert np.isclose(fields[0].after - fields[0].before, parameters["inner_step"])


@pytest.mark.parametrize(("power", "kind"), [(0.5, "fold"), (1, "symmetry")])
def test_the_end_of_a_state_follows_from_either_law(power, kind):
    held = [{"B_T": B, "curvature_T": (9 - B) ** power} for B in (0, 6, 8, 8.5)]
    assert s_state.foreseen_end(held) == (pytest.approx(9), kind)


def test_the_s_state_holds_just_before_its_vanishing_field_and_reverses_just_beyond():
    p = experiments(load_config({"size": "smoke"}))["switching"].jobs["tilt_0.1"]
    p |= {"cells": [20, 20, 1], "cell_size": [10e-9, 10e-9, 20e-9], "resolution": 5e-5}
    trials, m, _ = s_state.follow(p, threads=1)
    end, sim = trials.vanishing_field_T.iloc[0], film.simulation(p, 1, striped=False)
    for B, holds in ((end - 2e-5, True), (end + 2e-5, False)):
        sim.m, sim.B = m, film.along_tilt(-B, 0.1)
        sim.minimize(nudge=False)
        assert (sim.m[..., 0].mean() > p["switched_below"]) == holds
