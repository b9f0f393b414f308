"""The one way in which this package compiles a function."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache

from gspmag.kernels.register import REGISTER_BYTES

Kernel = Callable[..., Any]


def _shared_code_digest() -> str:
    digest = hashlib.sha256(str(REGISTER_BYTES).encode())
    for path in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:8]


_SHARED_CODE = _shared_code_digest()


class _QuickCache(FunctionCache):
    """Before it loads a kernel numba imports its whole compiler, which takes half a second.

    Kernels without the runtime link to none of that.
    """

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return self._load_overload(signature, context)
        except Exception:  # such as a numba with other internals: take its own way
            return super().load_overload(signature, context)


def _compile(function: Kernel, tag: str, **options: Any) -> Kernel:
    # numba's cache only notices edits to a function's own file. The name of the cache entry
    # comes from __qualname__, so a digest there covers the code that is linked in as well.
    function.__qualname__ += f"_{_SHARED_CODE}{tag}"
    # Without the runtime (_nrt) there is no reference counting, and a kernel cannot allocate.
    options |= {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
    compiled: Any = numba.njit(**options)(function)
    with suppress(RuntimeError):  # no folder is writable: compile in every process
        compiled._cache = _QuickCache(function)
    return compiled


def kernel(function: Kernel, tag: str = "") -> Kernel:
    """Compile `function` on its first call, and keep the result on disk.

    A kernel that calls kernels of a file outside this folder passes their digest as `tag`.
    """
    return _compile(function, tag, fastmath={"contract"})


def summing_kernel(function: Kernel) -> Kernel:
    """As `kernel`, but sums may be reordered, which lets them use vector registers."""
    return _compile(function, "", fastmath={"contract", "reassoc", "nsz"})


def inlined(function: Kernel) -> Kernel:
    """A part of a kernel, pasted into its callers."""
    return numba.njit(inline="always")(function)
