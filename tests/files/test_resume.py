import json
import random
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from common import MAGNET, SCHEMES, SOLVES, command, magnet

import gspmag as gs

FIELDS = "fields = [[0.05, 0.01, 0], [-0.15, 0.01, 0]]\n"
MINIMISING = f"""{MAGNET}
[[stage]]
do = "minimize"
[[stage]]
do = "hysteresis"
{FIELDS}step = 0.05
"""


def in_time(scheme):
    step = f'scheme = "{scheme}"\n' + 'dt = "0.5 ps"\n' * (scheme in SOLVES)
    run = f'do = "run"\nB = [0, 0.05, 0]\nduration = "100 ps"\nevery = "7 ps"\n{step}'
    return f'{MAGNET}[[stage]]\n{run}[[stage]]\ndo = "hysteresis"\n{FIELDS}max_steps = 100\n{step}'


def stage_at_work():
    """Counted from 1. It is 0 before the first checkpoint, and between two stages."""
    if not Path("broken/checkpoint.npz").exists():
        return 0
    with np.load("broken/checkpoint.npz") as file:
        stages = json.loads(file["header"].tobytes())["state"]["stages"]
    return 0 if stages[-1]["outcome"] else len(stages)


def interrupt(stage, how, delay=0.0):
    options = "--out", "broken", "--checkpoint-every", "0", "--no-pictures"
    with subprocess.Popen(command("run", "problem.toml", *options), stderr=subprocess.PIPE) as run:
        while stage_at_work() < stage:
            assert run.poll() is None, run.stderr.read()
            time.sleep(0.001)
        time.sleep(delay)
        run.send_signal(how)
        return run.wait(), run.stderr.read().decode()


def assert_carries_on_to_the_same_results(call):
    status, message = call("run", "problem.toml", "--out", "broken", "--no-pictures")
    assert status == 0
    assert "Resuming" in message
    for name in ("table.csv", "m_final.ovf"):
        assert Path("broken", name).read_bytes() == Path("out", name).read_bytes()


@pytest.mark.parametrize("scheme", ["minimiser", *SCHEMES])
def test_a_run_killed_in_each_stage_gives_the_same_bytes(call, solve, scheme):
    assert solve(MINIMISING if scheme == "minimiser" else in_time(scheme)).status == 0
    moments = random.Random(scheme)
    for stage in (1, 2):
        assert interrupt(stage, signal.SIGKILL, moments.uniform(0, 0.01))[0] == -signal.SIGKILL
    assert_carries_on_to_the_same_results(call)


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_stops_the_run_cleanly(call, solve, how):
    solve(in_time("multirate"))
    status, message = interrupt(1, how)
    assert status == 128 + how
    assert "carries on" in message
    assert "Traceback" not in message
    assert pd.read_csv("broken/table_so_far.csv").t_s[0] == 0
    assert_carries_on_to_the_same_results(call)


def test_a_checkpoint_in_python_serves_its_own_call_alone(tmp_path):
    checkpoint = gs.Checkpoint(tmp_path / "run.npz")
    first = magnet().run(1e-11, 2e-12, checkpoint=checkpoint)
    assert magnet().run(1e-11, 2e-12, checkpoint=checkpoint).equals(first)
    with pytest.raises(gs.InputError, match="different problem"):
        magnet(B=(0, 0, 0)).run(1e-11, 2e-12, checkpoint=checkpoint)
