import os
import shutil
import signal
import time

from checkout import SMOKE

LOOP = "results/smoke/parts/loop/b.csv"


def test_a_workflow_killed_inside_a_loop_carries_on_to_the_same_data(checkout):
    results = checkout.path / "results"
    assert "Estimate: about" in checkout.snakemake(LOOP, *SMOKE)
    unbroken = (checkout.path / LOOP).read_bytes()
    shutil.rmtree(results)

    with checkout.start("--cores", "8", LOOP, *SMOKE, GSPMAG_CHECKPOINT_EVERY="0") as process:
        while not list(results.glob("smoke/checkpoints/loop-b-*.npz")):
            assert process.poll() is None, process.stdout.read()
            time.sleep(0.01)
        time.sleep(0.2)
        os.killpg(process.pid, signal.SIGKILL)
    assert not (checkout.path / LOOP).exists()

    checkout.snakemake(LOOP, *SMOKE)
    assert "Resuming" in (results / "smoke" / "logs" / "loop" / "b.log").read_text()
    assert (checkout.path / LOOP).read_bytes() == unbroken
