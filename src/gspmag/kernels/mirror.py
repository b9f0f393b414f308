"""Code that is written once, and runs both in Python and inside a kernel, to the same bits.

Such code keeps to numbers and to arrays that exist already. It writes a power as a product or with
`math.pow`, since numba and Python round `**` differently.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import wraps
from typing import Any, TypeVar

import numba
import numpy as np
from numba.core import types
from numba.core.datamodel.models import RecordModel
from numba.core.types.containers import NamedTuple
from numba.extending import intrinsic, overload, overload_method, register_model

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "error_model": "numpy", "fastmath": False, "no_cpython_wrapper": True}


def _chooser(function: Any, fits: Callable[[Any], bool] = lambda _: True) -> Any:
    @wraps(function)
    def choose(*arguments: Any, **named: Any) -> Any:
        return function if fits(next(iter(arguments), None)) else None

    return choose


def portable(function: Function) -> Function:
    """It stays a Python function, which a kernel may call too."""
    overload(function, jit_options=_OPTIONS)(_chooser(function))
    return function


def offer_methods(kind: Any) -> list[Any]:
    """Let kernels call the public methods of a NamedTuple. Returns them."""
    methods = {n: f for n, f in vars(kind).items() if callable(f) and not n.startswith("_")}
    for name, method in methods.items():
        choose = _chooser(method, lambda self: self.instance_class is kind)
        overload_method(NamedTuple, name, jit_options=_OPTIONS)(choose)
    return list(methods.values())


class _WithMethods(types.Record):
    """numba takes any attribute of a plain record for a field."""


register_model(_WithMethods)(RecordModel)


def _with_methods(kind: Any) -> Any:
    if not isinstance(kind, types.Record):
        return kind
    fields: list[Any] = [
        (name, {"type": _with_methods(field.type), "offset": field.offset})
        for name, field in kind.fields.items()
    ]
    return _WithMethods(fields, kind.size, kind.aligned)


@intrinsic
def mirrored(typer: Any, record: Any) -> Any:
    """In a kernel: a `Mirror`'s record, with its methods."""
    return _with_methods(record)(record), lambda context, builder, signature, values: values[0]


class Mirror:
    """A record with some attributes of an object. A kernel calls the object's methods on it.

    `fields` gives each attribute's dtype, or the `Mirror` of one that is an object too. The
    methods of all mirrors need different names.
    """

    def __init__(self, fields: Mapping[str, Any], methods: Iterable[Callable[..., Any]]) -> None:
        self._inner = {name: kind for name, kind in fields.items() if isinstance(kind, Mirror)}
        self._names = list(fields)
        layout = [(n, kind.dtype if n in self._inner else kind) for n, kind in fields.items()]
        self.dtype: np.dtype[Any] = np.dtype(layout, align=True)
        self.methods, record = list(methods), _with_methods(numba.from_dtype(self.dtype))
        for method in self.methods:
            choose = _chooser(method, lambda self: self == record)
            overload_method(_WithMethods, method.__name__, jit_options=_OPTIONS)(choose)

    def values(self, source: Any) -> tuple[Any, ...]:
        """As numpy takes them for a record."""
        given, inner = vars(source), self._inner
        return tuple([inner[n].values(given[n]) if n in inner else given[n] for n in self._names])

    def restore(self, target: Any, values: Iterable[Any]) -> None:
        """From a record's `item()`."""
        own = vars(target)
        for name, value in zip(self._names, values, strict=True):
            if name in self._inner:
                self._inner[name].restore(own[name], value)
            else:
                own[name] = value.tolist() if isinstance(value, np.ndarray) else value
