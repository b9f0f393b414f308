"""What the rules need to know about the figures, the tables and the report."""

import json
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from snakemake.exceptions import WorkflowError

from experiments.config.load import load_config
from experiments.config.schema import Config
from paper import catalogue
from rules.digest import ROOT, digest
from rules.jobs import experiments, validation

SUFFIXES = {"figures": ("pdf", "png"), "tables": ("csv", "tex")}
SHIPPED = "paper/results"
SHIPPED_VALIDATION = "paper/validation"


def _paper_grids(config: Config) -> Any:
    printed = {name: study for name, study in config.accuracy.items() if name.endswith("_printed")}
    return (
        printed,
        config.film.size,
        config.film.cell_size,
        config.film.dt,
        config.profiles.duration,
    )


def _data_files(config: Config) -> dict[str, list[str]]:
    return {
        name: [f"{name}.csv", *(f"{entry.slices}_{job}.npz" for job in entry.jobs if entry.slices)]
        for name, entry in experiments(config).items()
    }


class Products:
    """The wildcard `folder` is the run's size, or "shipped"."""

    def __init__(self, config: Config) -> None:
        self.config, paper = config, load_config({})
        self._files = {config.size: _data_files(config), "shipped": _data_files(paper)}
        self.validation_names = list(validation(config))
        # Decided once, before any job runs. The smoke run includes its validation.
        own = f"results/{config.size}/validation"
        has_own = config.size == "smoke" or all(map(os.path.exists, self.validation_data(own)))
        self._validation = {config.size: own} if has_own else {}
        changed = "" if _paper_grids(config) == _paper_grids(paper) else "Not the paper's grids"
        self._caveats = {
            "smoke": "Smoke size: not the paper's grids",
            "paper": changed,
            "shipped": "",
        }

    def entries(self) -> list[tuple[str, str, dict[str, Any]]]:
        return [
            (kind, name, entry)
            for kind in SUFFIXES
            for name, entry in catalogue.entries(kind).items()
        ]

    def data_files(self, folder: str, names: list[str] | None = None) -> list[str]:
        files = self._files[folder]
        return [
            f"data/{file}" for name in (files if names is None else names) for file in files[name]
        ]

    def data(self, names: list[str] | None = None) -> Callable[[Any], list[str]]:
        """Of these experiments, or of all."""
        return lambda w: [f"results/{w.folder}/{file}" for file in self.data_files(w.folder, names)]

    def validation_folder(self, wildcards: Any) -> str:
        """The run's own if it has that, and otherwise the shipped one."""
        return self._validation.get(wildcards.folder, SHIPPED_VALIDATION)

    def validation_data(self, folder: str, names: list[str] | None = None) -> list[str]:
        """Of the shipped ones those that exist: a new experiment runs before it ships."""
        paths = [f"{folder}/data/{name}.csv" for name in names or self.validation_names]
        return [path for path in paths if folder != SHIPPED_VALIDATION or Path(path).exists()]

    def inputs(self, entry: dict[str, Any]) -> Callable[[Any], list[str]]:
        if entry.get("validation"):
            return lambda w: self.validation_data(self.validation_folder(w), entry.get("data"))
        return self.data(entry.get("data", []))

    def source(self, entry: dict[str, Any]) -> Callable[[Any], str]:
        """The folder that an entry's script reads."""
        if entry.get("validation"):
            return self.validation_folder
        return lambda wildcards: f"results/{wildcards.folder}"

    def files(self, kind: str, name: str) -> list[str]:
        return [f"results/{{folder}}/{kind}/{name}.{suffix}" for suffix in SUFFIXES[kind]]

    def all_files(self) -> list[str]:
        return [path for kind, name, _ in self.entries() for path in self.files(kind, name)]

    def settings(
        self, entry: dict[str, Any] | None = None, folder: str = ""
    ) -> Callable[[Any], str]:
        """Only the criteria that an entry names, so that no other one redraws it."""
        criteria = self.config.criteria.model_dump()
        if entry is not None:
            criteria = {name: criteria[name] for name in entry.get("criteria", ())}
        common = {"criteria": criteria, "arguments": (entry or {}).get("arguments", [])}
        return lambda w: json.dumps(common | {"caveat": self._caveats[folder or w.folder]})

    def report_settings(self, wildcards: Any) -> str:
        folder = self.validation_folder(wildcards)
        arguments = {"arguments": [folder, folder == SHIPPED_VALIDATION]}
        return json.dumps(json.loads(self.settings()(wildcards)) | arguments)

    def code(self, script: str) -> str:
        return digest([script], ROOT.glob("experiments/reference/*.csv"))

    def report_code(self) -> str:
        texts: list[Path] = [*ROOT.glob("paper/**/*.typ"), *catalogue.FILES.values()]
        return digest(["paper.build"], texts)

    def verified(self) -> list[str]:
        known = self._files["shipped"]
        if unknown := [name for name in self.config.verify if name not in known]:
            raise WorkflowError(
                f"verify: {unknown[0]!r} is no experiment; there are {', '.join(known)}"
            )
        return self.config.verify or list(known)

    def _check_size(self) -> None:
        if self.config.size != "paper":
            raise WorkflowError("verify needs size=paper: only that size is shipped.")

    def _check_config(self) -> None:
        if self.config != load_config({}):
            raise WorkflowError("ship needs the config of paper.yaml, with no --config.")

    def validation_to_verify(self, wildcards: Any) -> list[str]:
        self._check_size()
        return self.validation_data("results/paper/validation")

    def validation_to_ship(self, wildcards: Any) -> list[str]:
        self._check_config()
        return [*self.validation_to_verify(wildcards), "results/paper/validation/claims.csv"]

    def to_verify(self, wildcards: Any) -> list[str]:
        self._check_size()
        return [f"results/paper/{file}" for file in self.data_files("paper", self.verified())]

    def to_ship(self, wildcards: Any) -> list[str]:
        self._check_config()
        files = *self.data_files("paper"), "claims.csv", "verdicts.csv", "report.pdf"
        return [f"results/paper/{file}" for file in files]
