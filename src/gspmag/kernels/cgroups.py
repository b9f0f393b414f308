"""The limits that a container or a cluster's job sets on Linux, in cgroups of version 1 or 2."""

import math
from collections.abc import Iterator
from pathlib import Path

_OWN_GROUPS = Path("/proc/self/cgroup")
_MOUNT = Path("/sys/fs/cgroup")


def _read(path: Path) -> str:
    try:
        return path.read_text(errors="replace")
    except OSError:
        return ""


def _folders(controller: str) -> Iterator[Path]:
    """This process's group and all above it. A container may see only the top one."""
    for line in _read(_OWN_GROUPS).splitlines():
        controllers, _, group = line.partition(":")[2].partition(":")
        if not controllers or controller in controllers.split(","):
            top, own = _MOUNT / controller if controllers else _MOUNT, Path(group.lstrip("/"))
            yield from (top / folder for folder in (own, *own.parents))


def _limit(folder: Path, *files: str) -> list[int]:
    """The positive numbers in those files, or none if a "max" or a -1 stands among them."""
    words = [word for name in files for word in _read(folder / name).split()]
    return list(map(int, words)) if all(word.isdecimal() and int(word) for word in words) else []


def cores() -> float:
    """The CPU quota, or infinity."""
    files = "cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"
    quotas = [_limit(folder, *files) for folder in _folders("cpu")]
    return min((quota[0] / quota[1] for quota in quotas if len(quota) == 2), default=math.inf)


def memory() -> float:
    """In bytes, or infinity."""
    files = "memory.max", "memory.limit_in_bytes"
    limits = [limit for folder in _folders("memory") for limit in _limit(folder, *files)]
    return min(limits, default=math.inf)
