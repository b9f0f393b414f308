"""The commands that take a problem file or a script."""

import math
import warnings
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from gspmag.cli.looking import Index, picture_path
from gspmag.cli.messages import plain_warnings, say
from gspmag.errors import InputError, InputWarning

EXAMPLES = {path.stem: path for path in sorted(Path(__file__).parents[1].glob("examples/*.toml"))}


class Ovf(StrEnum):
    binary8 = "binary8"
    binary4 = "binary4"
    text = "text"


def _finite(seconds: float) -> float:
    if not math.isfinite(seconds):
        raise InputError(f"--checkpoint-every must be a number of seconds, not {seconds}")
    return seconds


def is_script(path: Path) -> bool:
    return path.suffix.lower() == ".mx3"


def _refuse(path: Path, other_kind: str, given: dict[str, object]) -> None:
    """Options that would have no effect on this kind of file."""
    for option, value in given.items():
        if value is not None:
            raise InputError(f"{path}: {option} is only for {other_kind}")


File = Annotated[Path, typer.Argument(help="A problem file in TOML, or a mumax3 script (.mx3).")]
Out = Annotated[Path, typer.Option(metavar="DIR", help="The folder for the results.")]
Force = Annotated[bool, typer.Option("--force", help="Replace what is there.")]
Every = Annotated[
    float,
    typer.Option(metavar="SECONDS", min=0, callback=_finite, help="Time between checkpoints."),
]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Override a key, as in material.alpha=0.01."),
]


def example(
    name: Annotated[str, typer.Argument(help=f"One of {', '.join(EXAMPLES)}.")],
    out: Annotated[Path | None, typer.Option(help="Default: NAME.toml; - prints it.")] = None,
    force: Force = False,
) -> None:
    """Write a commented problem file to start from."""
    from gspmag.io.atomic import replacing

    if name not in EXAMPLES:
        raise InputError(f"there is no example {name!r}; choose from {', '.join(EXAMPLES)}")
    target, content = out or Path(f"{name}.toml"), EXAMPLES[name].read_bytes()
    if str(target) == "-":
        typer.echo(content, nl=False)
        return
    if target.exists() and not force and target.read_bytes() != content:
        raise InputError(f"{target}: exists already. Choose another --out, or add --force")
    with replacing(target) as file:
        file.write(content)
    say(f"Wrote {target}. Solve it with: gspmag run {target} --out {target.stem}")


def check(
    problem: File,
    out: Annotated[
        Path | None, typer.Option(help="PNG, PDF or SVG. Default: FILE_check.png.")
    ] = None,
    axis: Annotated[str | None, typer.Option(help="The normal of the slice.")] = None,
    index: Index = None,
    settings: Settings = None,
) -> None:
    """Print a problem's lengths and memory, and draw its regions and start, without solving."""
    if is_script(problem):
        from gspmag.mumax import command

        _refuse(problem, "problem files", {"--out": out, "--axis": axis, "--index": index})
        with plain_warnings(problem):
            typer.echo("\n".join(command.check(problem, settings or [])))
        return

    from gspmag.problem.building import doubts
    from gspmag.problem.building.load import load
    from gspmag.problem.reading.document import Document
    from gspmag.problem.solving import check

    target = picture_path(out or problem.parent / f"{problem.stem}_check.png", problem)
    with plain_warnings(problem):
        loaded = load(Document.read(problem, settings or ()))
        if target.exists() and any(map(target.samefile, loaded.source.inputs.values())):
            raise InputError(f"{target}: the problem reads this file. Choose another --out")
        for line in check.summary(loaded):
            typer.echo(line)
        for doubt in doubts.before_running(loaded):
            warnings.warn(doubt, InputWarning, stacklevel=1)
        check.draw(loaded, target, axis and axis.lower(), index)
    say(f"Wrote {target}")


def run(
    problem: File,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="The folder for the results. For a script: NAME.out."),
    ] = None,
    checkpoint_every: Every = 60,
    force: Force = False,
    threads: Annotated[int | None, typer.Option(min=1, help="Default: all cores.")] = None,
    pictures: Annotated[bool, typer.Option(help="Draw the results.")] = True,
    progress: Annotated[
        bool, typer.Option(help="Show a bar in long stages, and any compiling.")
    ] = True,
    ovf: Annotated[
        Ovf | None, typer.Option(case_sensitive=False, help="How states are stored (binary8).")
    ] = None,
    settings: Settings = None,
    allow_writes: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where else a script may write.")
    ] = None,
) -> None:
    """Solve a problem or run a script. After an interruption, the same command carries on."""
    if is_script(problem):
        from gspmag.mumax import command

        _refuse(problem, "problem files. A script sets OutputFormat", {"--ovf": ovf})
        with plain_warnings(problem):
            command.run(
                problem,
                out or problem.with_suffix(".out"),
                threads=threads,
                checkpoint_every=checkpoint_every,
                force=force,
                pictures=pictures,
                progress=progress,
                overrides=settings or [],
                allow_writes=allow_writes,
                say=say,
            )
        return

    from gspmag.io.lock import locked
    from gspmag.problem.building import doubts
    from gspmag.problem.building.load import load
    from gspmag.problem.reading.document import Document
    from gspmag.problem.solving.solve import Options, solve

    _refuse(problem, "scripts", {"--allow-writes": allow_writes})
    if out is None:
        raise typer.BadParameter(
            "a problem file needs a folder for its results", param_hint="--out"
        )
    form = (ovf or Ovf.binary8).value
    options = Options(checkpoint_every, force, threads, pictures, progress, form)
    with plain_warnings(problem) as warned:
        loaded = load(Document.read(problem, settings or ()))
        for doubt in doubts.before_running(loaded):
            warnings.warn(doubt, InputWarning, stacklevel=1)
        with locked(out):
            solve(loaded, out, options, say, warned)
