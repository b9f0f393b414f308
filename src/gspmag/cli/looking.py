"""The commands that take results."""

from pathlib import Path
from typing import Annotated

import typer

from gspmag.cli.messages import plain_warnings, say
from gspmag.errors import InputError

Axis = Annotated[str, typer.Option(help="The normal of a state's slice.")]
Index = Annotated[int | None, typer.Option(help="Its layer. Default: the middle.")]


def picture_path(target: Path, source: Path, endings: tuple[str, ...] = ()) -> Path:
    endings = endings or (".png", ".pdf", ".svg")
    if target.suffix.lower() not in endings or target.resolve() == source.resolve():
        raise InputError(f"{target}: --out must be another file, ending in {' or '.join(endings)}")
    return target


def plot(
    file: Annotated[
        Path, typer.Argument(help="A table (.csv, .odt, .txt), an OVF file, or a folder of them.")
    ],
    out: Annotated[
        Path | None, typer.Option(help="PNG, PDF or SVG; GIF for a folder. Default: beside it.")
    ] = None,
    axis: Axis = "z",
    index: Index = None,
    segment: Annotated[int | None, typer.Option(min=0, help="Its segment, from 0.")] = None,
    compare: Annotated[Path | None, typer.Option(help="A second table, drawn dashed.")] = None,
) -> None:
    """Draw a table or an OVF file, or animate a folder of snapshots."""
    from gspmag.io import animation, pictures

    with plain_warnings(file):
        if file.is_dir():
            if compare:
                raise InputError(f"{file}: --compare is for two tables, but this is a folder")
            target = picture_path(out or file / "m.gif", file, (".gif",))
            animation.write(file, target, axis.lower(), index, segment)
        else:
            target = picture_path(out or file.parent / f"{file.stem}.png", file)
            pictures.draw_file(file, target, axis.lower(), index, segment, compare)
    say(f"Wrote {target}")


def spectrum(
    results: Annotated[Path, typer.Argument(help="The folder of a run, or a table.")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Default: where the table is.")
    ] = None,
    column: Annotated[
        list[str] | None, typer.Option(help="Repeat it for several. Default: mx, my and mz.")
    ] = None,
    stage: Annotated[int | None, typer.Option(min=1, help="Default: the last run.")] = None,
    peaks: Annotated[int, typer.Option(min=1, max=20, help="The most to list.")] = 4,
    axis: Axis = "z",
    index: Index = None,
) -> None:
    """Find the resonances of a run, and map their modes from its snapshots."""
    from gspmag.problem.solving.resonances import Resonances

    with plain_warnings(results):
        found = Resonances(results, column or ["mx", "my", "mz"], stage, peaks)
        for line in found.summary():
            typer.echo(line)
        written = found.write(out, axis.lower(), index)
    say(f"Wrote {', '.join(map(str, written))}")
