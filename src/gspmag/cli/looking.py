"""The commands that take results."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from gspmag.cli.messages import plain_warnings, say
from gspmag.errors import InputError

Axis = Annotated[str, typer.Option(help="The normal of a state's slice.")]
Index = Annotated[int | None, typer.Option(help="Its layer. Default: the middle.")]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="Default: beside the results.")]
Stage = Annotated[int | None, typer.Option(min=1, help="Default: the last run.")]
Window = Annotated[str, typer.Option(help="auto, hann, rectangular, or another of scipy's.")]
View = tuple[str, int | None, int | None]  # the axis, index and segment of a slice


def picture_path(target: Path, source: Path, endings: tuple[str, ...] = ()) -> Path:
    endings = endings or (".png", ".pdf", ".svg")
    if target.suffix.lower() not in endings or target.resolve() == source.resolve():
        raise InputError(f"{target}: --out must be another file, ending in {' or '.join(endings)}")
    return target


def _refuse_sweep(folder: Path, command: str) -> None:
    from gspmag.sweep.listing import points_in

    if points := points_in(folder):
        raise InputError(
            f"{folder}: is a sweep, whose sweep.csv names the folder of each point. For "
            f"{points[0].label}, try: gspmag {command} {shlex.quote(str(points[0].folder))}"
        )


def _plot_folder(folder: Path, out: Path | None, compare: Path | None, view: View) -> list[Path]:
    """Another program's folder has no pictures yet, so its table is drawn too."""
    from gspmag.io import animation, folders, pictures

    _refuse_sweep(folder, "plot")
    is_ours, written = (folder / "table.csv").exists(), []
    wants_gif = out is None or out.suffix.lower() == ".gif"
    if compare or not wants_gif or (not out and not is_ours and folders.foreign_tables(folder)):
        written.append(picture_path(out or folder / "table.png", folder))
        pictures.draw_file(folders.table_in(folder), written[0], *view, compare)
    if wants_gif and (not written or folders.states_in(folder)):
        written.append(picture_path(out or folder / "m.gif", folder, (".gif",)))
        animation.write(folder, written[-1], *view)
    return written


def plot(
    file: Annotated[
        Path, typer.Argument(help="A table (.csv, .odt, .txt), an OVF file, or a run's folder.")
    ],
    out: Annotated[
        Path | None, typer.Option(help="PNG, PDF or SVG; GIF for snapshots. Default: beside it.")
    ] = None,
    axis: Axis = "z",
    index: Index = None,
    segment: Annotated[int | None, typer.Option(min=0, help="Its segment, from 0.")] = None,
    compare: Annotated[Path | None, typer.Option(help="A second table, drawn dashed.")] = None,
) -> None:
    """Draw a table or an OVF file, or animate a folder of snapshots."""
    from gspmag.io import pictures

    view = axis.lower(), index, segment
    with plain_warnings(file):
        if file.is_dir():
            written = _plot_folder(file, out, compare, view)
        else:
            written = [picture_path(out or file.parent / f"{file.stem}.png", file)]
            pictures.draw_file(file, written[0], *view, compare)
    _say_written(written)


def _say_written(paths: list[Path]) -> None:
    say(f"Wrote {', '.join(map(str, paths))}")


def spectrum(
    results: Annotated[Path, typer.Argument(help="The folder of a run or a sweep, or a table.")],
    out: Out = None,
    column: Annotated[
        list[str] | None, typer.Option(help="Repeat it for several. Default: mx, my and mz.")
    ] = None,
    stage: Stage = None,
    peaks: Annotated[int, typer.Option(min=1, max=20, help="The most to list.")] = 4,
    axis: Axis = "z",
    index: Index = None,
    window: Window = "auto",
) -> None:
    """Find the resonances of a run, and map their modes from its snapshots."""
    from gspmag.problem.solving.resonances import Resonances
    from gspmag.sweep.listing import points_in
    from gspmag.sweep.spectra import Spectra

    options = column, stage, peaks, window.lower()
    with plain_warnings(results):
        if results.is_dir() and (points := points_in(results)):
            spectra = Spectra(results, points, *options)
            typer.echo("\n".join(spectra.summary()))
            written = spectra.write(out)
        else:
            found = Resonances(results, *options)
            typer.echo("\n".join(found.summary()))
            written = found.write(out, axis.lower(), index)
    _say_written(written)


def dispersion(
    results: Annotated[Path, typer.Argument(help="The folder of a run that has snapshots.")],
    out: Out = None,
    along: Annotated[
        str | None, typer.Option(help="x, y or z. Default: the one with the most cells.")
    ] = None,
    stage: Stage = None,
    window: Window = "auto",
) -> None:
    """Draw the spin waves' frequency against their wave number, from a run's snapshots."""
    from gspmag.problem.solving.resonances import write_dispersion

    with plain_warnings(results):
        _refuse_sweep(results, "dispersion")
        written = write_dispersion(results, out, along and along.lower(), stage, window.lower())
    _say_written(written)
