"""What in a problem file is allowed, but is more often a mistake than meant."""

from collections.abc import Iterator

from gspmag.magnet.doubts import about_angles, about_cells, slips
from gspmag.problem.load import Problem

__all__ = ["about_angles", "before_running"]


def before_running(problem: Problem) -> Iterator[str]:
    """`Simulation` words its slips alike, and the command line shows each text once."""
    file = problem.file
    stages = {f"stage[{number}]": table for number, table in enumerate(file.stage, start=1)}
    for name, table in {"mesh": file.mesh, "material": file.material, **stages}.items():
        yield from slips(vars(table), f"{name}.")
    yield from about_cells(problem.mesh, problem.material, file.solver.demag)
    if problem.stages[0].stage.name == "run":
        yield from about_angles(problem.m, "at the start")
