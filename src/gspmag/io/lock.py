"""One process at a time in a folder. The lock ends with its process, however that ends."""

import errno
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from gspmag.errors import InputError


def _is_taken(handle: int) -> bool:
    """Otherwise it is ours now, unless the file system has no locks."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(handle, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno in (errno.EAGAIN, errno.EACCES)
    return False


def _acquire(path: Path, wait: bool) -> int | None:
    while True:
        try:  # NFS passes a lock on to its other clients only for a file that is open for writing
            handle = os.open(path, os.O_CREAT | os.O_RDWR, 0o666)
        except OSError as error:
            if error.errno in (errno.EACCES, errno.EROFS) and not path.exists():
                return None  # nothing here can be spoilt, and finished results can still be read
            raise
        if _is_taken(handle):
            os.close(handle)
            if not wait:
                raise InputError(f"{path.parent}: another run is at work here")
            time.sleep(0.5)
            continue
        with suppress(FileNotFoundError):  # its last holder may have removed it meanwhile
            if os.path.samestat(os.fstat(handle), path.stat()):
                return handle
        os.close(handle)


@contextmanager
def locked(folder: Path, wait: bool = False) -> Iterator[None]:
    """Makes the folder, if need be."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: --out must name a folder, but this is a file")
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / ".lock"
    handle = _acquire(path, wait)
    try:
        yield
    finally:
        if handle is not None:
            if sys.platform == "win32":  # which removes a file only once nobody has it open
                os.close(handle)
            with suppress(OSError):
                path.unlink()
            if sys.platform != "win32":
                os.close(handle)
