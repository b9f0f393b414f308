import numpy as np

from experiments import loop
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
