"""The one way in which this package compiles a function."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from types import FunctionType
from typing import Any, cast

import numba
from numba.core.types.misc import unliteral

from gspmag.kernels.cache import KernelCache
from gspmag.kernels.origin import closure, digest
from gspmag.kernels.pipeline import LinkedPipeline, Pipeline

Kernel = Callable[..., Any]

# Without the runtime (_nrt) there is no reference counting, and a kernel cannot allocate.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "fastmath": {"contract"},
    "error_model": "numpy",
    "_nrt": False,
    "no_cfunc_wrapper": True,
}


def _shared_code_digest() -> str:
    sources = [path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))]
    return hashlib.sha256(b"".join(sources)).hexdigest()


_SHARED_CODE = _shared_code_digest()


def _renamed(function: Any, suffix: str) -> Kernel:
    code, scope = function.__code__, function.__globals__
    twin = FunctionType(code, scope, function.__name__, function.__defaults__, function.__closure__)
    twin.__qualname__ = f"{function.__qualname__}_{suffix}"
    return twin


def _compile(function: Kernel, tag: str, from_python: bool = True) -> Kernel:
    # The linker knows machine code by its qualified name, so the kernels of one factory must
    # differ in theirs. The name also enters the cache's digest.
    function = _renamed(function, digest(tag, closure(function))[:16])
    options = _OPTIONS | {"no_cpython_wrapper": not from_python}
    compiled: Any = numba.njit(pipeline_class=Pipeline, **options)(function)
    with suppress(RuntimeError, OSError):  # no folder is writable: compile in every process
        compiled._cache = KernelCache(function, _SHARED_CODE)
    return compiled


def kernel(function: Kernel, tag: str = "") -> Kernel:
    """Compile `function` on its first call, and keep the result on disk.

    It is compiled anew when its file or this folder changes, or a kernel or constant that it
    reaches through its globals or its closure. `tag` is a digest of whatever else it depends on,
    such as the intrinsics and overloads of other files, or the attributes of an object.
    """
    return _compile(function, tag)


def is_at_hand(kernel: Any, *arguments: Any) -> bool:
    """Whether a call with these arguments needs no compiling."""
    kinds, cache = tuple(map(numba.typeof, arguments)), kernel._cache
    with suppress(OSError):
        return kinds in kernel.overloads or (
            isinstance(cache, KernelCache) and cache.holds(kinds, kernel.targetctx)
        )
    return False


def addressed(function: Kernel) -> Kernel:
    """A kernel that others call by `calls.call_at`. Python must not call it."""
    return _compile(function, "addressed", from_python=False)


def inner(function: Kernel, inline: bool = False) -> Kernel:
    """Kernels call it by name, and each holds its own copy. Python must not call it."""
    options = _OPTIONS | {"no_cpython_wrapper": True, "forceinline": inline}
    compiled: Any = numba.njit(pipeline_class=LinkedPipeline, **options)(function)
    typed = compiled.get_call_template
    # numba would compile it again for each constant that it is called with.
    compiled.get_call_template = lambda kinds, named: typed(tuple(map(unliteral, kinds)), named)
    return cast(Kernel, compiled)


def inlined(function: Kernel) -> Kernel:
    """As `inner`, and pasted into its callers. LLVM does that sooner than numba would."""
    return inner(function, inline=True)
