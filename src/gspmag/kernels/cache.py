"""Compiled kernels on disk: one file each, named by what it was compiled from.

numba's own cache writes an index before its data, without a lock, and trusts what it reads. Here
there is no index, a file appears whole or not at all, and it starts with a checksum. So whatever
goes wrong with the folder costs a compilation and no more.
"""

import hashlib
import os
import pickle
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import config, types
from numba.core.caching import FunctionCache
from numba.core.serialize import dumps

from gspmag.kernels.origin import digest
from gspmag.kernels.register import REGISTER_BYTES

_TOOLS = (sys.implementation.cache_tag, numba.__version__, llvmlite.__version__, np.__version__)
_SETTINGS = ("OPT", "BOUNDSCHECK", "DEBUGINFO_DEFAULT", "LOOP_VECTORIZE", "SLP_VECTORIZE")
_CHECKSUM_BYTES = 32


def _checksum(entry: Path, content: bytes) -> bytes:
    return hashlib.sha256(entry.name.encode() + content).digest()


class KernelCache(FunctionCache):
    """Keeps numba's choice of folder and its way to serialise machine code."""

    def __init__(self, function: Any, shared_code: str) -> None:
        super().__init__(function)
        self._module = Path(function.__code__.co_filename).stem.strip("<>")
        # Read now: by the first call the file may have been edited.
        self._edition = digest(self._impl.locator.get_source_stamp(), shared_code)[:8]

    def _entry(self, signature: Any, codegen: Any) -> Path:
        settings = [repr(getattr(config, name, None)) for name in _SETTINGS]
        # No part of the edition, or unlike nodes that share a folder would delete each other's.
        machine = codegen.magic_tuple(), REGISTER_BYTES
        origin = digest(self._py_func, signature, _TOOLS, settings, machine)
        name = f"{self._module}.{self._edition}.{self._py_func.__name__.strip('<>')}-{origin[:24]}"
        return Path(self.cache_path, f"{name}.kernel")

    def holds(self, signature: Any, context: Any) -> bool:
        return self._entry(signature, context.codegen()).is_file()

    def load_overload(self, signature: Any, context: Any) -> Any:
        with suppress(Exception):  # what a damaged entry raises has no common base
            entry = self._entry(signature, context.codegen())
            stored = entry.read_bytes()
            content = stored[_CHECKSUM_BYTES:]
            if stored[:_CHECKSUM_BYTES] == _checksum(entry, content):
                # numba would import its whole compiler first, which takes half a second.
                # Kernels without the runtime link to none of that.
                return self._impl.rebuild(context, pickle.loads(content))
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        # A kernel as an argument is typed by its address, which no later process shares.
        if any(isinstance(kind, types.Dispatcher) for kind in compiled.signature.args):
            return
        if self._impl.check_cachable(compiled):
            with suppress(OSError, pickle.PicklingError):
                self._remove_other_editions()
                content = dumps(self._impl.reduce(compiled))
                _write(self._entry(signature, compiled.codegen), content)

    def _remove_other_editions(self) -> None:
        """They would fill the folder, one for each edit."""
        for entry in Path(self.cache_path).glob("*.kernel"):
            module, _, rest = entry.name.partition(".")
            if module == self._module and not rest.startswith(self._edition):
                with suppress(OSError):
                    entry.unlink()

    def flush(self) -> None:
        """There is no index to empty, and an entry cannot be out of date."""


def _write(entry: Path, content: bytes) -> None:
    entry.parent.mkdir(parents=True, exist_ok=True)
    partial = entry.with_name(f"{os.urandom(8).hex()}.partial")
    try:
        partial.write_bytes(_checksum(entry, content) + content)
        partial.replace(entry)
    finally:
        partial.unlink(missing_ok=True)
