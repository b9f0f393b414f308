"""Containers' limits, and the versions that other machines install."""

import math
import os
import tomllib

import numba
import pytest
from common import CELL, ROOT, material
from packaging.requirements import Requirement

import gspmag as gs
from gspmag.kernels import cgroups
from gspmag.kernels.team import usable_cores

V1 = "5:memory:/job/step\n3:cpu,cpuacct:/job/step\n1:name=systemd:/other\n0::/\n"
V2 = "0::/job/step\n"


@pytest.fixture
def machine(tmp_path, monkeypatch):
    def with_files(groups, files):
        for name, content in {"groups": groups, **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{content}\n")

    monkeypatch.setattr(cgroups, "_OWN_GROUPS", tmp_path / "groups")
    monkeypatch.setattr(cgroups, "_MOUNT", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    for name in ("NUMBA_NUM_THREADS", "OMP_NUM_THREADS"):
        monkeypatch.delenv(name, raising=False)
    return with_files


def quota(folder, microseconds):
    return {f"{folder}/cpu.cfs_quota_us": microseconds, f"{folder}/cpu.cfs_period_us": 100000}


@pytest.mark.parametrize(
    ("groups", "files", "cores"),
    [
        (V2, {"job/step/cpu.max": "max 100000"}, 64),
        (V2, {"job/step/cpu.max": "800000 100000", "job/cpu.max": "250000 100000"}, 3),
        ("0::/", {"cpu.max": "10000 100000"}, 1),
        ("0::/", {"cpu.max": "9000000 100000"}, 64),
        (V1, quota("cpu/job/step", -1), 64),
        (V1, quota("cpu/job/step", -1) | quota("cpu/job", 400000), 4),
        (V1, quota("cpu", 200000), 2),  # Docker mounts the container's own group at the top
        ("nonsense", {"cpu.max": "1 0"}, 64),
    ],
)
def test_the_default_threads_keep_to_a_cpu_quota(machine, groups, files, cores):
    machine(groups, files)
    assert usable_cores() == cores


@pytest.mark.parametrize(
    ("groups", "file"),
    [
        (V2, "job/memory.max"),
        (V1, "memory/job/step/memory.limit_in_bytes"),
        (V1, "memory/memory.limit_in_bytes"),
    ],
)
def test_a_mesh_beyond_the_memory_limit_is_refused(machine, groups, file):
    machine(groups, {"job/step/memory.max": "max", file: 300_000_000})
    with pytest.raises(MemoryError, match=r"0\.3 GB are available"):
        gs.Simulation(gs.Mesh((512, 512, 2), CELL), material())


def test_a_system_without_cgroups_has_no_limits(machine):
    assert (cgroups.cores(), cgroups.memory()) == (math.inf, math.inf)


@pytest.mark.parametrize("python", ["3.11.9", "3.13.1"])
@pytest.mark.parametrize("system", ["linux x86_64", "darwin arm64", "darwin x86_64", "win32 AMD64"])
def test_each_machine_has_one_pin_within_the_bounds(system, python):
    where = dict(zip(("sys_platform", "platform_machine"), system.split(), strict=True))
    where["python_full_version"] = python

    def applying(lines):
        found = [Requirement(line) for line in lines if not line.startswith("#")]
        return [one for one in found if not one.marker or one.marker.evaluate(where)]

    pinned = applying((ROOT / "requirements.txt").read_text().splitlines())
    pins = {one.name: str(one.specifier).removeprefix("==") for one in pinned}
    assert len(pins) == len(pinned)
    assert {"llvmlite", "numpy"} < set(pins)
    assert pins["numba"].startswith("0.62") == (system == "darwin x86_64")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    needs = applying(project["dependencies"])
    assert [one for one in needs if pins[one.name] not in one.specifier] == []
    untried = f"0.{max(numba.version_info.minor, int(pins['numba'].split('.')[1])) + 1}"
    assert any(one.name == "numba" and untried not in one.specifier for one in needs)
