"""The commands of a sweep."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gspmag.cli.messages import plain_warnings, say
from gspmag.cli.solving import Every, File, Out, Ovf, Settings, is_script
from gspmag.errors import InputError

if TYPE_CHECKING:
    from gspmag.sweep.points import Source


def _source(path: Path, changes: list[str]) -> "Source":
    if is_script(path):
        from gspmag.sweep.scripts import Script

        return Script(path, changes)
    from gspmag.sweep.problems import ProblemFile

    return ProblemFile(path, changes)


def sweep(
    problem: File,
    vary: Annotated[
        list[str], typer.Option(metavar="KEY=V1,V2,...", help="Repeat it for more keys.")
    ],
    out: Out,
    settings: Settings = None,
    plot: Annotated[
        str | None,
        typer.Option(metavar="COLUMN", help="Default: the component of m that differs most."),
    ] = None,
    all_rows: Annotated[
        bool, typer.Option("--all-rows", help="Gather every row, and not each point's last.")
    ] = False,
    cores: Annotated[int | None, typer.Option(min=1, help="Default: all cores here.")] = None,
    threads: Annotated[int | None, typer.Option(min=1, help="For each point.")] = None,
    checkpoint_every: Every = 60,
    ovf: Annotated[
        Ovf | None, typer.Option(case_sensitive=False, help="How states are stored (binary8).")
    ] = None,
    slurm: Annotated[bool, typer.Option("--slurm", help="Submit each point as a job.")] = False,
    jobs: Annotated[int | None, typer.Option(min=1, help="SLURM: at a time (32).")] = None,
    minutes: Annotated[int | None, typer.Option(min=1, help="SLURM: for a job (60).")] = None,
    partition: Annotated[str | None, typer.Option(help="SLURM: the partition.")] = None,
    account: Annotated[str | None, typer.Option(help="SLURM: the account.")] = None,
) -> None:
    """Solve every combination of a file's keys or a script's variables. It can be resumed."""
    from gspmag.io.lock import locked
    from gspmag.sweep import gather, launch, points

    asked = {"jobs": jobs, "minutes": minutes, "partition": partition, "account": account}
    cluster = {name: value for name, value in asked.items() if value is not None}
    if cluster and not slurm:
        raise InputError(f"--{next(iter(cluster))} needs --slurm")
    if cores and slurm:
        raise InputError("--cores is for this machine. With --slurm use --jobs and --threads")
    if ovf and is_script(problem):
        raise InputError(f"{problem}: --ovf is only for problem files. A script sets OutputFormat")
    launch.check(out, slurm)
    with plain_warnings(problem):
        plan = points.checked(_source(problem, settings or []), vary, out)
    with locked(out):
        options = {"checkpoint_every": checkpoint_every, "ovf": (ovf or Ovf.binary8).value}
        pending = points.prepare(plan, options)
        say(f"{len(plan.points)} points, of which {len(pending)} have to be solved")
        stopped = 0
        if pending and slurm:
            stopped = launch.on_slurm(out, pending, threads, cluster)
        elif pending:
            stopped = launch.here(out, pending, threads, cores)
        if stopped:
            gather.table(plan, all_rows)
            say("Stopped. The same command carries on, from each point's checkpoint.")
            raise typer.Exit(128 + stopped)
        gather.results(plan, plot, all_rows, say)


def point(folder: Path, threads: int = 1, follow: int = 0) -> None:
    """Solve one point of a sweep."""
    from gspmag.sweep import stopping

    if follow:
        stopping.follow(follow)

    from gspmag.io.lock import locked
    from gspmag.sweep import points

    record = points.stored(folder)
    if "script" in record:
        from gspmag.sweep.scripts import solve
    else:
        from gspmag.sweep.problems import solve
    # It waits, since the job of a sweep that was killed may still be at work.
    with plain_warnings(Path(record["problem"])) as warned, locked(folder, wait=True):
        solve(folder, record, threads, say, warned)
