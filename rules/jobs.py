"""From the config to the jobs of each experiment, each with only the parameters that it uses."""

from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel

from experiments.config.schema import Config, whole_cells

Parameters = dict[str, Any]


@dataclass(frozen=True)
class Experiment:
    """The script experiments/<name>.py runs each job, and the rows meet in data/<name>.csv."""

    jobs: dict[str, Parameters]
    timed: bool = False  # runs alone, on one thread
    large: bool = False  # gains from several threads
    slices: str = ""  # each job also writes data/<slices>_<job>.npz


def _values(section: BaseModel, *without: str) -> Parameters:
    return section.model_dump(mode="json", exclude=set(without), exclude_none=True)


def _manufactured(c: Config) -> dict[str, Experiment]:
    studies = {name: {"study": name, **_values(study)} for name, study in c.accuracy.items()}
    timed = _values(c.timing, "film_steps") | {"schemes": c.schemes}
    return {
        "accuracy": Experiment({s: {"scheme": s, "studies": studies} for s in c.schemes}),
        "timing": Experiment(
            {name: study | timed for name, study in studies.items() if name.endswith("_printed")},
            timed=True,
        ),
    }


def _switching(c: Config, film: Parameters) -> dict[str, Experiment]:
    own = _values(c.switching, "tilts_degrees", "constants", "grids")
    base = film | _values(c.minimised_loop) | own
    del base["dt"]
    base |= {"alpha": 0, "tilt_degrees": c.loop.tilt_degrees, "constants": "assumed"}
    tilted = {f"tilt_{tilt:g}": base | {"tilt_degrees": tilt} for tilt in c.switching.tilts_degrees}
    others = {
        name: base | _values(changes) | {"constants": name}
        for name, changes in c.switching.constants.items()
    }
    grids = {"size": c.film.size, "grids": c.switching.grids}
    sets = {name: p | grids for name, p in ({"assumed": base} | others).items()}
    return {
        "switching": Experiment(tilted | others, slices="mode"),
        "switching_grids": Experiment(sets),
    }


def _film(c: Config) -> dict[str, Experiment]:
    cells = whole_cells(c.film.size, c.film.cell_size, "film.cell_size")
    film = _values(c.material) | _values(c.film, "schemes", "size") | {"cells": cells}
    loop = film | _values(c.loop)
    printed = loop | _values(c.printed_branch) | {"tilt_degrees": 0}
    coarse = printed | _values(c.minimised_loop) | {"tilt_degrees": c.loop.tilt_degrees}
    del coarse["last_field"]
    coarse["cell_size"] = c.sensitivity.cell_size
    coarse["cells"] = whole_cells(c.film.size, c.sensitivity.cell_size, "sensitivity.cell_size")
    variants = {name: _values(variant) for name, variant in c.sensitivity.variants.items()}
    profiles = {
        f"{scheme}_{alpha:g}": film
        | _values(c.profiles, "alphas")
        | {"scheme": scheme, "alpha": alpha}
        for scheme in c.film.schemes
        for alpha in c.profiles.alphas
    }
    precision = film | _values(c.precision) | {"alphas": c.profiles.alphas}
    del precision["precision"]
    work = film | {"alpha": c.loop.alpha, "schemes": c.schemes + c.stray_field_schemes}
    work |= _values(c.timing, "split_above")
    loops = {scheme: loop | {"scheme": scheme} for scheme in c.film.schemes}
    return {
        "loop": Experiment(loops, large=True),
        "printed_branch": Experiment({"falling": printed}, large=True),
        **_switching(c, film),
        "profiles": Experiment(profiles, large=True, slices="profile"),
        "precision": Experiment({"film": precision}, large=True),
        "sensitivity": Experiment({"coarse": {"base": coarse, "variants": variants}}),
        "work": Experiment({"film": work}, timed=True),
    }


def _stability(c: Config, schemes: list[str]) -> dict[str, Experiment]:
    runs = {s: _values(c.material) | _values(c.stability) | {"scheme": s} for s in schemes}
    waves = _values(c.amplification)
    shown = waves.pop("shown")
    piece = _values(c.material) | _values(c.standing) | {"schemes": schemes}
    return {
        "stability": Experiment(runs),
        "predicted_stability": Experiment(runs),
        "amplification": Experiment(
            {s: waves | {"scheme": s, "shown": shown.get(s)} for s in schemes}
        ),
        "standing": Experiment({"film": piece | {"cell_size": c.film.cell_size, "dt": c.film.dt}}),
    }


def _further(c: Config) -> dict[str, Experiment]:
    fixed_step = c.schemes + c.stray_field_schemes
    material = _values(c.material)
    return {
        "problem4": Experiment({"both_fields": _values(c.problem4)}),
        "problem2": Experiment({"all_sizes": _values(c.problem2)}),
        "problem3": Experiment({"all_grids": {"grids": c.problem3.cells, "scheme": "multirate"}}),
        "resonance": Experiment({"ringdown": _values(c.resonance) | {"scheme": "multirate"}}),
        "convergence": Experiment(
            {
                "all_schemes": material
                | _values(c.convergence)
                | {"schemes": fixed_step, "reference_scheme": "rk45"}
            }
        ),
        **_stability(c, fixed_step),
        "work_precision": Experiment(
            {
                name: _values(case)
                | {"case": name, "repeats": c.work_precision.repeats}
                | {"schemes": [*fixed_step, "rk45", "multirate"]}
                for name, case in c.work_precision.cases.items()
            },
            timed=True,
        ),
    }


def experiments(config: Config) -> dict[str, Experiment]:
    return _manufactured(config) | _film(config) | _further(config)


def validation(config: Config) -> dict[str, Experiment]:
    """Those of the target `validation`, which the paper's run leaves out."""
    c, default = config.validation, {"scheme": "multirate"}
    magnets = _values(config.material) | _values(c.magnets)
    jobs = {
        "pinning": _values(c.pinning),
        "dmi": _values(c.dmi),
        "kittel": _values(c.kittel) | default,
        "currents": _values(c.currents) | default,
        "langevin": _values(c.langevin),
        "magnet_order": magnets | _values(c.magnet_order) | {"reference_scheme": "rk45"},
        "magnet_stability": magnets | _values(c.magnet_stability),
        "modes": _values(c.modes),
        "barriers": _values(c.barriers),
        "samples": _values(c.samples) | default,
    }
    return {name: Experiment({"all_cases": parameters}) for name, parameters in jobs.items()}
