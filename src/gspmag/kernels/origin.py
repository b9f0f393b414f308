"""A digest of all that goes into a kernel's machine code, as it stands in memory."""

import hashlib
from collections.abc import Iterator
from contextlib import suppress
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
from numba.core import types
from numba.core.dispatcher import Dispatcher

_PLAIN = (int, float, complex, str, bytes, type(None), np.generic, np.dtype)


def digest(*values: Any) -> str:
    """Equal in any process for equal values. A function counts with all that it refers to."""
    return hashlib.sha256("\0".join(_parts(values, {})).encode()).hexdigest()


def closure(function: Any) -> list[Any]:
    values = []
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # not assigned yet
            values.append(cell.cell_contents)
    return values


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _referred_to(function: FunctionType) -> Iterator[Any]:
    """numba freezes these: the closure, the globals, and the attributes of modules among them."""
    names, scope = dict.fromkeys(_names(function.__code__)), function.__globals__
    for value in (*closure(function), *(scope[name] for name in names if name in scope)):
        yield value
        if isinstance(value, ModuleType) and not _is_library(value.__name__):
            yield [vars(value)[name] for name in names if name in vars(value)]


def _is_library(module: str | None) -> bool:
    """Its version stands for its code."""
    return (module or "").partition(".")[0] in ("numba", "numpy", "llvmlite")


def _parts(value: Any, seen: dict[int, int]) -> Iterator[str]:
    yield type(value).__name__
    if isinstance(value, _PLAIN):
        yield repr(value)
    elif isinstance(value, tuple | list):
        yield f"{len(value)} {getattr(value, '_fields', '')}"
        for item in value:
            yield from _parts(item, seen)
    elif isinstance(value, frozenset):
        yield from sorted(map(repr, value))
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype} {value.shape} {hashlib.sha256(value.tobytes()).hexdigest()}"
    elif isinstance(value, types.Type):
        yield f"{value} {getattr(value, 'fields', '')}"
        yield from _parts(getattr(value, "types", None), seen)
    elif isinstance(value, CodeType):
        yield from _parts((value.co_code, value.co_consts, value.co_names, value.co_varnames), seen)
    elif isinstance(value, Dispatcher):
        yield from _parts(value.py_func, seen)
    elif isinstance(value, FunctionType) and not _is_library(value.__module__):
        if id(value) in seen:
            yield str(seen[id(value)])
        else:
            seen[id(value)] = len(seen)
            linked = list(_referred_to(value))
            yield from _parts(
                (value.__qualname__, value.__code__, value.__defaults__, linked), seen
            )
    else:  # such as a class or an intrinsic, known by its name
        yield f"{getattr(value, '__name__', '')} {getattr(value, '_fields', '')}"
