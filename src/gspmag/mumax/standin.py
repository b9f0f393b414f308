"""`gspmag-mumax3`: mumax3's own command line, for the tools that call it."""

import argparse
import re
import sys
from functools import partial
from pathlib import Path

from gspmag import __version__
from gspmag.cli.messages import plain_warnings, say
from gspmag.errors import InputError

_SWITCHES = {
    "f": "Start anew, even if the folder holds an unfinished run of this script.",
    "s": "Do not show the statements as they run.",
    "vet": "Check the scripts, and do not run them.",
    "v": "Show the version.",
    "test": "End at once, with the status 0.",
    "failfast": "Stop at the first script that fails.",
    **dict.fromkeys(("i", "sync", "paranoid"), "No effect."),
}


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("gspmag-mumax3", description=__doc__, allow_abbrev=False)
    parser.add_argument("scripts", nargs="*", type=Path, metavar="NAME.mx3")
    parser.add_argument("-o", metavar="DIR", help="The output folder. Default: NAME.out.")
    parser.add_argument("-allow-writes", type=Path, metavar="DIR", help="Where else it may write.")
    for name, words in _SWITCHES.items():
        parser.add_argument(f"-{name}", action="store_true", help=words)
    for name in ("gpu", "cache", "http"):
        parser.add_argument(f"-{name}", help="No effect.")
    return parser


def _plain(arguments: list[str]) -> list[str]:
    """Go also takes two dashes, and -f=true or -f=false."""
    plain = []
    for argument in arguments:
        flag = re.sub(r"^--(?=\w)(?!help$)", "-", argument)
        name, equals, value = flag[1:].partition("=")
        if not (flag.startswith("-") and equals):
            plain.append(flag)
        elif name not in _SWITCHES:
            plain += [f"-{name}", value]
        elif value.lower() not in ("false", "f", "0"):
            plain.append(f"-{name}")
    return plain


def _handle(script: Path, options: argparse.Namespace) -> None:
    from gspmag.mumax import command

    show = partial(print, flush=True)
    if options.vet:
        command.describe(script)
        show(f"{script} : OK")
        return
    with plain_warnings(script) as warned:
        command.run(
            script,
            Path(options.o) if options.o else script.with_suffix(".out"),
            force=options.f,
            again=True,
            pictures=False,
            progress=not options.s,
            allow_writes=options.allow_writes,
            warned=warned,
            echo=None if options.s else show,
        )


def main() -> None:
    parser = _parser()
    options = parser.parse_intermixed_args(_plain(sys.argv[1:]))
    if options.v or options.test or not options.scripts:
        print(f"//gspmag {__version__}, which runs mumax3's scripts on the CPU")
    if options.o and len(options.scripts) > 1:
        parser.error("-o takes the output of one script only")
    failed = False
    for script in [] if options.test else options.scripts:
        try:
            _handle(script, options)
        except (InputError, MemoryError, OSError) as error:
            say(f"error: {str(error) or 'out of memory'}")
            failed = True
            if options.failfast:
                break
        except KeyboardInterrupt:
            sys.exit(130)
    sys.exit(int(failed))


if __name__ == "__main__":
    main()
