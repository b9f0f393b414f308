"""A copy of the repository, for tests that edit files and call Snakemake."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

from common import ROOT

PARTS = ["src", "experiments", "figures", "paper", "rules", "profiles", "docs"]
SMOKE = ["--config", "size=smoke"]


class Checkout:
    def __init__(self, path):
        self.path = path
        for part in PARTS:
            shutil.copytree(ROOT / part, path / part)
        for name in ("Snakefile", "environment.yml", "requirements.txt", "README.md"):
            shutil.copy2(ROOT / name, path)

    def start(self, *arguments, **environment):
        return subprocess.Popen(
            [sys.executable, "-m", "snakemake", *arguments],
            cwd=self.path,
            env=os.environ | {"PYTHONPATH": str(self.path / "src")} | environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        )

    def snakemake(self, *arguments, fails=False, **environment):
        with self.start("--cores", "8", *arguments, **environment) as process:
            output = process.communicate()[0]
        assert bool(process.returncode) == fails, output
        return output

    def planned(self, *config):
        """The jobs of a dry run at smoke size, as "rule" or "rule:job"."""
        blocks = re.split(r"^(?:local)?rule ", self.snakemake("-n", *SMOKE, *config), flags=re.M)
        jobs = {}
        for block in blocks[1:]:
            job = re.search(r"wildcards: job=(\S+)", block)
            jobs[block.partition(":")[0] + (f":{job[1]}" if job else "")] = block
        return jobs

    @contextmanager
    def edited(self, name, old="", new="# edited\n"):
        path = self.path / name
        before = path.read_text("utf-8")
        assert old in before
        path.write_text(before.replace(old, new, 1) if old else before + new, "utf-8")
        try:
            yield
        finally:
            path.write_text(before, "utf-8")
