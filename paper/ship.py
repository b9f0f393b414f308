"""Replaces the shipped results: ship.py FRESH SHIPPED FILE..."""

import shutil
import sys
from pathlib import Path

_MOST_BYTES = 20e6


def ship(fresh: Path, shipped: Path, files: list[Path]) -> None:
    if (size := sum(path.stat().st_size for path in files)) > _MOST_BYTES:
        sys.exit(
            f"The results have {size / 1e6:.0f} MB, but at most {_MOST_BYTES / 1e6:g} can ship."
        )
    targets = {shipped / path.relative_to(fresh): path for path in files}
    for target, source in targets.items():
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
    for outdated in set(shipped.glob("data/*")) - set(targets):
        outdated.unlink()


if __name__ == "__main__":
    first, second, *rest = map(Path, sys.argv[1:])
    ship(first, second, rest)
