"""The command line. Heavy modules are imported by the command that needs them."""

import atexit
import gc
import inspect
import math
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from gspmag import __version__
from gspmag.errors import InputError

EXAMPLES = {path.stem: path for path in sorted(Path(__file__).parent.glob("examples/*.toml"))}

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
Force = Annotated[bool, typer.Option("--force", help="Replace what is there.")]


class Ovf(StrEnum):
    binary8 = "binary8"
    binary4 = "binary4"
    text = "text"


def _say(message: str) -> None:
    typer.echo(message, err=True)


def _raised_here() -> bool:
    """Whether gspmag called warnings.warn. Its file name is no guide: libraries blame callers."""
    frame = inspect.currentframe()
    while frame and not frame.f_globals.get("__name__", "").endswith("warnings"):
        frame = frame.f_back
    while frame and frame.f_globals.get("__name__", "").endswith("warnings"):
        frame = frame.f_back
    return frame is not None and frame.f_globals.get("__name__", "").startswith("gspmag.")


@contextmanager
def _plain_warnings(source: Path) -> Iterator[list[str]]:
    """Our own get a line each, at once, and are kept for run.json. Others pass as they are."""
    seen: list[str] = []
    others, usual = set(), warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *rest: Any, **named: Any) -> None:
        if issubclass(category, UserWarning) and _raised_here():
            if str(message) not in seen:
                seen.append(str(message))
                _say(f"warning: {source}: {message}")
        elif str(message) not in others:
            others.add(str(message))
            usual(message, category, *rest, **named)

    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = show
        yield seen


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"gspmag {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """A micromagnetic solver for the CPU. Start with: gspmag example sp4"""


@app.command()
def run(
    problem: Annotated[Path, typer.Argument(help="A problem file in TOML.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the results.")],
    checkpoint_every: Annotated[
        float, typer.Option(metavar="SECONDS", min=0, help="Time between checkpoints.")
    ] = 60,
    force: Force = False,
    threads: Annotated[int | None, typer.Option(min=1, help="Default: all cores.")] = None,
    pictures: Annotated[bool, typer.Option(help="Draw the results.")] = True,
    progress: Annotated[bool, typer.Option(help="Show a bar during long stages.")] = True,
    ovf: Annotated[
        Ovf, typer.Option(case_sensitive=False, help="How states are stored.")
    ] = Ovf.binary8,
) -> None:
    """Solve a problem. After an interruption, the same command carries on."""
    from gspmag.io.lock import locked
    from gspmag.problem import doubts
    from gspmag.problem.folder import Folder
    from gspmag.problem.load import load
    from gspmag.problem.solve import Solution

    if not math.isfinite(checkpoint_every):
        raise InputError(f"--checkpoint-every must be a number of seconds, not {checkpoint_every}")
    folder = Folder(out)
    with _plain_warnings(problem) as warned:
        loaded = load(problem)
        for doubt in doubts.before_running(loaded):
            warnings.warn(doubt, stacklevel=1)
        with locked(out):
            finished = not force and folder.status(loaded.key()) == "finished"
            if finished and folder.table.exists() and folder.final_state.exists():
                _say(f"{out} holds the finished results already. --force runs the problem again.")
                return
            if force:
                loaded.refuse_to_lose(folder.results())
            solution = Solution(loaded, folder, threads, progress, ovf.value)
            for path in folder.results() if force else ():
                path.unlink()
            try:
                for doubt in solution.run(checkpoint_every, pictures, _say, warned):
                    warnings.warn(doubt, stacklevel=1)
            except (KeyboardInterrupt, SystemExit):
                _say("Stopped. The same command carries on from the checkpoint.")
                raise
    _say(f"The results are in {out}")


@app.command()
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
    _say(f"Wrote {target}. Solve it with: gspmag run {target} --out {target.stem}")


@app.command()
def plot(
    file: Annotated[Path, typer.Argument(help="A table (.csv, .odt, .txt) or an OVF file.")],
    out: Annotated[Path | None, typer.Option(help="PNG, PDF or SVG. Default: FILE.png.")] = None,
    axis: Annotated[str, typer.Option(help="The normal of an OVF file's slice.")] = "z",
    index: Annotated[int | None, typer.Option(help="Its layer. Default: the middle.")] = None,
    segment: Annotated[int | None, typer.Option(min=0, help="Its segment, from 0.")] = None,
    compare: Annotated[Path | None, typer.Option(help="A second table, drawn dashed.")] = None,
) -> None:
    """Draw a table or an OVF file."""
    from gspmag.io.pictures import draw_file

    target = out or file.parent / f"{file.stem}.png"
    if target.suffix.lower() not in (".png", ".pdf", ".svg") or target.resolve() == file.resolve():
        raise InputError(f"{target}: --out must be another file, ending in .png, .pdf or .svg")
    with _plain_warnings(file):
        draw_file(file, target, axis.lower(), index, segment, compare)
    _say(f"Wrote {target}")


def main() -> None:
    atexit.register(gc.freeze)  # tidying up the libraries takes a sixth of a short run
    try:
        app(prog_name="gspmag")
    except (InputError, MemoryError) as error:
        sys.exit(f"error: {str(error) or 'out of memory'}")
    except OSError as error:
        sys.exit(
            f"error: {error.filename}: {error.strerror}" if error.filename else f"error: {error}"
        )
