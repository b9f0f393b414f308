"""The environment that `--sdm conda` makes for the jobs."""

import hashlib
import os
from pathlib import Path
from typing import Any

import yaml
from snakemake.settings.types import DeploymentMethod

from rules.digest import ROOT


def _movable() -> str:
    """environment.yml with no relative path. It spells the pins out, so new ones renew it."""
    environment = yaml.safe_load((ROOT / "environment.yml").read_text("utf-8"))
    lines = (ROOT / "requirements.txt").read_text("utf-8").splitlines()
    pins = [line for line in lines if line and not line.startswith("#")]
    spelt_out = {"-r requirements.txt": pins, "-e .": [f"-e {ROOT.resolve().as_uri()}"]}
    for entry in environment["dependencies"]:
        if isinstance(entry, dict):
            entry["pip"] = [new for line in entry["pip"] for new in spelt_out.get(line, [line])]
    return yaml.safe_dump(environment)


def environment_file(workflow: Any) -> str:
    """Snakemake copies the file elsewhere before conda reads it."""
    if DeploymentMethod.CONDA not in workflow.deployment_settings.deployment_method:
        return str(ROOT / "environment.yml")
    text = _movable()
    path = Path(".snakemake", f"environment-{hashlib.sha256(text.encode()).hexdigest()[:16]}.yml")
    if not path.exists():
        path.parent.mkdir(exist_ok=True)
        draft = path.with_suffix(f".{os.getpid()}")
        draft.write_text(text, "utf-8")
        draft.replace(path)
    return str(path.resolve())
