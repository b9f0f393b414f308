import os
import tomllib
from types import SimpleNamespace
from unittest.mock import Mock

import pytest
import yaml
from common import ROOT
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from experiments.config.load import ConfigError, load_config
from experiments.job import _checkpoint
from rules.start import make_plan


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"size": "smok"}, "size: must be one of paper, smoke"),
        ({"flim": {}}, "flim: unknown key; the nearest known one is 'film'"),
        ({"loop": {"window": "many"}}, "loop.window"),
        ({"loop": {"window": 2.5}}, "loop.window"),
        ({"film": {"cell_size": ["3e-9", "4e-9", "4e-9"]}}, "film.cell_size: 3e-09 m does not"),
        ({"schemes": ["gspm", "a", "b", "c"]}, r"schemes\[4\]: 'c' is no scheme"),
        ({"schemes": ["gspm", "a", "b", "rk45"]}, r"schemes\[4\]: 'rk45' is no Gauss-Seidel"),
    ],
)
def test_a_mistake_names_its_key(overrides, words):
    with pytest.raises(ConfigError, match=words):
        load_config(overrides)


def test_numbers_may_arrive_as_text():
    config = load_config({"film": {"dt": "2e-12"}, "loop": {"max_steps": "1e3"}})
    assert (config.film.dt, config.loop.max_steps, config.material.Ms) == (2e-12, 1000, 8e5)


@pytest.mark.parametrize(("real", "used", "for_a_loop"), [(2, 2, 1), (8, 8, 2), (64, 8, 2)])
def test_eight_cores_are_fitted_to_the_machine(monkeypatch, real, used, for_a_loop):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(real), raising=False)
    monkeypatch.setenv("PATH", os.environ["PATH"])
    workflow = Mock(remote_exec=False, resource_settings=SimpleNamespace(cores=8, nodes=None))
    plan = make_plan(workflow, {})
    workflow.register_resource.assert_called_once_with("_cores", used)
    assert (plan.threads("timing"), plan.threads("loop")) == (used, for_a_loop)


def test_other_parameters_or_numerics_never_meet_a_checkpoint(tmp_path):
    inputs = [('{"dt": 1}', "code"), ('{"dt": 2}', "code"), ('{"dt": 1}', "edited")]
    assert len({_checkpoint(tmp_path / "loop-b", *pair).path for pair in inputs}) == 3


def test_conda_takes_its_versions_from_the_pins_alone():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"] == [
        f"python{project['requires-python']}",
        "pip",
        {"pip": ["-r requirements.txt", "-e ."]},
    ]


@pytest.mark.parametrize("python", ["3.11", "3.12"])
@pytest.mark.parametrize(
    ("system", "machine"), [("linux", "x86_64"), ("darwin", "x86_64"), ("darwin", "arm64")]
)
def test_the_pins_meet_all_that_the_project_requires(python, system, machine):
    where = {"sys_platform": system, "platform_machine": machine}
    where |= {"python_version": python, "python_full_version": f"{python}.0"}

    def in_force(lines):
        return [r for r in map(Requirement, lines) if not r.marker or r.marker.evaluate(where)]

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    pins = in_force(line for line in lines if not line.startswith("#"))
    assert {spec.operator for pin in pins for spec in pin.specifier} == {"=="}
    for group in (project["dependencies"], *project["optional-dependencies"].values()):
        for wanted in in_force(line for line in group if not line.startswith("gspmag")):
            own = [pin for pin in pins if pin.name == canonicalize_name(wanted.name)]
            versions = [spec.version for pin in own for spec in pin.specifier]
            assert versions, wanted
            assert all(version in wanted.specifier for version in versions), wanted
