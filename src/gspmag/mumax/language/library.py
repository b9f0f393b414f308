"""The built-in names. Each is declared beside its code, and typed by its annotations.

A function whose first argument is `w` gets the host there, and one whose first is `frame` gets the
host's `frame`, which never changes. The docstring is the name's line in the manual.
"""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Any, TypeVar

from gspmag.mumax.language.values import Made

MOST_PARTS = 1_000_000  # of a shape, a state or a quantity

F = TypeVar("F", bound=Callable[..., Any])


@dataclass(frozen=True)
class Function:
    name: str
    doc: str
    topic: str
    call: Callable[..., Any]
    context: str  # "w", "frame" or ""
    arguments: dict[str, Any]  # their kinds, with a method's owner first
    variadic: bool
    kind: Any


@dataclass(frozen=True)
class Variable:
    name: str
    doc: str
    topic: str
    kind: Any
    get: Callable[[Any], Any] | None  # None for a constant
    value: Any = None
    set: Callable[[Any, Any], None] | None = None
    takes: Any = None  # the kind that is assigned, if it is another


class Library:
    """Its keys are in lower case."""

    def __init__(self) -> None:
        self.names: dict[str, Function | Variable] = {}
        self.methods: dict[Any, dict[str, Function]] = {}
        self.refused: dict[str, str] = {}  # with the reason
        self.recent: set[str] = set()  # older scripts may have a variable of such a name
        self.recipes: dict[str, Callable[..., Any]] = {}
        self.clock = "t"

    def method(self, kind: Any, name: str) -> Function | None:
        return self.methods_of(kind).get(name.lower())

    def methods_of(self, kind: Any) -> dict[str, Function]:
        owners = reversed(getattr(kind, "__mro__", ()))
        return {key: f for owner in owners for key, f in self.methods.get(owner, {}).items()}


class Topic:
    """Declares the names of one part of the manual."""

    def __init__(self, library: Library, title: str) -> None:
        self._library, self.title = library, title

    def recipe(self, name: str) -> Callable[[F], F]:
        """For a function that makes a `Made` from its arguments alone. Checkpoints store `name`."""

        def declare(make: Any) -> Any:
            @wraps(make)
            def stamping(*arguments: Any) -> Any:
                made = make(*arguments)
                if made.recipe is None:
                    made.recipe = name, arguments
                    made.weight = 1 + sum(a.weight for a in arguments if isinstance(a, Made))
                if made.weight > MOST_PARTS:  # it doubles each time that it is joined to itself
                    raise ValueError(f"this is built from more than {MOST_PARTS:,} parts")
                return made

            self._library.recipes[name] = stamping
            return stamping

        return declare

    def _function(self, name: str, key: str, call: Any) -> Function:
        kinds, code = dict(call.__annotations__), inspect.unwrap(call).__code__
        kind, first = kinds.pop("return"), next(iter(kinds), "")
        context = first if first in ("w", "frame") else ""
        kinds.pop(context, None)
        if variadic := bool(code.co_flags & inspect.CO_VARARGS):
            kinds.popitem()
        if isinstance(kind, type) and issubclass(kind, Made) and context != "w":
            call = self.recipe(key)(call)
        doc = " ".join((call.__doc__ or "").split())
        return Function(name, doc, self.title, call, context, kinds, variadic, kind)

    def function(self, name: str) -> Callable[[F], F]:
        def declare(call: Any) -> Any:
            self._library.names[name.lower()] = function = self._function(name, name, call)
            return function.call

        return declare

    def method(self, name: str) -> Callable[[F], F]:
        """Of the kind of its first argument."""

        def declare(call: Any) -> Any:
            owner = next(k for n, k in call.__annotations__.items() if n not in ("w", "frame"))
            function = self._function(name, f"{owner.__name__}.{name}", call)
            self._library.methods.setdefault(owner, {})[name.lower()] = function
            return function.call

        return declare

    def variable(
        self, name: str, kind: Any, get: Any, doc: str, set: Any = None, takes: Any = None
    ) -> None:
        variable = Variable(name, doc, self.title, kind, get, None, set, takes)
        self._library.names[name.lower()] = variable

    def constant(self, name: str, value: Any, doc: str, set: Any = None, takes: Any = None) -> None:
        """With `set`, an assignment changes what the value stands for."""
        if isinstance(value, Made):
            self.recipe(name)(lambda: value)()
        variable = Variable(name, doc, self.title, type(value), None, value, set, takes)
        self._library.names[name.lower()] = variable

    def refuse(self, name: str, reason: str) -> None:
        self._library.refused[name.lower()] = reason
