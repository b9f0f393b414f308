"""What `gspmag run`, `check` and `sweep` do with a script."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from gspmag.errors import InputError
from gspmag.io.lock import locked
from gspmag.mumax.output.folder import Folder, record_in
from gspmag.mumax.output.places import Places
from gspmag.mumax.running.cost import summary
from gspmag.mumax.running.rehearsal import rehearse
from gspmag.mumax.running.script import Script
from gspmag.mumax.running.session import Session
from gspmag.mumax.world import World

_REHEARSAL_BEFORE_A_RUN, _REHEARSAL_FOR_A_CHECK = 0.5, 10.0  # seconds


def _show(line: str) -> None:
    print(line, flush=True)


class Description(NamedTuple):
    key: str
    memory: float  # bytes
    text: str


def _as_it_would_run(path: Path, overrides: Sequence[str], text: str | None = None) -> Script:
    return Script(Places(path, path.with_suffix(".out")), overrides, text)


def describe(path: Path, overrides: Sequence[str] = (), text: str | None = None) -> Description:
    """Raises any slip that can be found quickly. `text` stands in for the file's."""
    script = _as_it_would_run(path, overrides, text)
    return Description(script.key, rehearse(script, _REHEARSAL_BEFORE_A_RUN).memory, script.text)


def check(path: Path, overrides: Sequence[str] = ()) -> list[str]:
    return list(summary(rehearse(_as_it_would_run(path, overrides), _REHEARSAL_FOR_A_CHECK)))


def is_finished(out: Path) -> bool:
    return record_in(out).get("status") == "finished"


def _draw(w: World, folder: Folder) -> None:
    from gspmag import plot
    from gspmag.io import pictures

    if folder.table.exists() and (target := folder.for_picture("table.png")):
        with suppress(InputError):  # it may have no rows, or lines of the script's own
            pictures.draw_file(folder.table, target, "z", None)
    if w.m.any() and (target := folder.for_picture("m_final.png")):
        layer = pictures.filled_layer(w.m, 2)
        pictures.save(target, partial(plot.state, w.frame.mesh, w.m, "z", layer))


def run(
    path: Path,
    out: Path,
    *,
    threads: int | None = None,
    checkpoint_every: float = 60,
    force: bool = False,
    pictures: bool = True,
    progress: bool = True,
    overrides: Sequence[str] = (),
    allow_writes: Path | None = None,
    say: Callable[[str], None] = lambda message: None,
    text: str | None = None,
    warned: Sequence[str] = (),
    show: Callable[[str], None] = _show,
    echo: Callable[[str], None] | None = None,
    again: bool = False,
) -> None:
    """Carries on from a checkpoint in `out`, and does nothing if that holds the finished run.

    `show` is given what the script prints, and `echo` each statement. `warned` is a list that
    gathers the warnings, for run.json. With `again`, only an unfinished run is kept.
    """
    began = time.monotonic()
    script = Script(Places(path, out, allow_writes), overrides, text)
    plan = rehearse(script, _REHEARSAL_BEFORE_A_RUN)
    with locked(out):
        folder = Folder(script.places, script.key, force or again, show, warned)
        if again and not force:
            force = True
            with suppress(InputError):
                force = folder.status() != "running"
        if force:
            folder.forget()
        elif folder.status() == "finished":
            say(f"{out} holds the results already. To run the script again, add --force")
            return
        if folder.checkpoint.exists():
            say(f"Carrying on from {out / folder.checkpoint.name}")
        effort = plan.effort if plan.is_whole else math.inf
        session = Session(script, folder, threads, checkpoint_every, progress, effort, echo)
        try:
            session.run()
        except InputError as error:
            folder.fail(str(error))
            raise
        if pictures and session.world.evaluations:
            _draw(session.world, folder)
        folder.finish()
    say(f"Wrote {out} in {time.monotonic() - began:.1f} s")
