"""The commands of a sweep."""

from pathlib import Path
from typing import Annotated

import typer

from gspmag.cli.messages import plain_warnings, say
from gspmag.cli.solving import Every, File, Form, Out, Ovf, Settings
from gspmag.errors import InputError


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
    ovf: Form = Ovf.binary8,
    slurm: Annotated[bool, typer.Option("--slurm", help="Submit each point as a job.")] = False,
    jobs: Annotated[int | None, typer.Option(min=1, help="SLURM: at a time (32).")] = None,
    minutes: Annotated[int | None, typer.Option(min=1, help="SLURM: for a job (60).")] = None,
    partition: Annotated[str | None, typer.Option(help="SLURM: the partition.")] = None,
    account: Annotated[str | None, typer.Option(help="SLURM: the account.")] = None,
) -> None:
    """Solve every combination of values. The same command carries on."""
    from gspmag.io.lock import locked
    from gspmag.sweep import gather, launch, points, problems

    asked = {"jobs": jobs, "minutes": minutes, "partition": partition, "account": account}
    cluster = {name: value for name, value in asked.items() if value is not None}
    if cluster and not slurm:
        raise InputError(f"--{next(iter(cluster))} needs --slurm")
    if cores and slurm:
        raise InputError("--cores is for this machine. With --slurm use --jobs and --threads")
    launch.check(out, slurm)
    with plain_warnings(problem):
        plan = points.checked(problems.ProblemFile(problem, settings or []), vary, out)
    with locked(out):
        pending = points.prepare(plan, {"checkpoint_every": checkpoint_every, "ovf": ovf.value})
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
    from gspmag.sweep import points, problems

    record = points.stored(folder)
    # It waits, since the job of a sweep that was killed may still be at work.
    with plain_warnings(Path(record["problem"])) as warned, locked(folder, wait=True):
        problems.solve(folder, record, threads, say, warned)
