"""The command line. Heavy modules are imported by the command that needs them."""

import atexit
import gc
import sys
from typing import Annotated

import typer

from gspmag import __version__
from gspmag.cli import looking, solving, sweeping
from gspmag.errors import InputError

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    solving.example,
    solving.check,
    solving.run,
    sweeping.sweep,
    looking.plot,
    looking.spectrum,
    looking.dispersion,
):
    app.command()(command)
app.command(hidden=True)(sweeping.point)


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


def main() -> None:
    gc.set_threshold(50_000)  # imports and the compiler make many objects, and little garbage
    atexit.register(gc.freeze)  # tidying up the libraries takes a sixth of a short run
    try:
        app(prog_name="gspmag")
    except (InputError, MemoryError) as error:
        sys.exit(f"error: {str(error) or 'out of memory'}")
    except OSError as error:
        sys.exit(
            f"error: {error.filename}: {error.strerror}" if error.filename else f"error: {error}"
        )
