"""Short ways to declare the kinds of name that there are many of."""

import math
from collections.abc import Callable
from typing import Any

from gspmag.mumax import quantities as kinds
from gspmag.mumax.language import library
from gspmag.mumax.language.library import F
from gspmag.mumax.quantities import Quantity, View
from gspmag.mumax.world import DEFAULTS, World

LIBRARY = library.Library()


class InputName(str):
    """The name of a file to read."""

    __slots__ = ()


class OutputName(str):
    """The name of a file to save."""

    __slots__ = ()


class LinesName(str):
    """The name of a file to add lines to."""

    __slots__ = ()


def positive(name: str, value: float) -> None:
    if not 0 < value < math.inf:
        raise ValueError(f"{name} must be positive, not {value:g}")


def not_negative(name: str, value: float) -> None:
    if not 0 <= value < math.inf:
        raise ValueError(f"{name} must be 0 or more, not {value:g}")


def doc_of(function: Any, unit: str = "") -> str:
    text = " ".join((function if isinstance(function, str) else function.__doc__ or "").split())
    return f"{text.removesuffix('.')}, in {unit}." if unit not in ("", "arb.") else text


class Topic(library.Topic):
    def __init__(self, title: str) -> None:
        super().__init__(LIBRARY, title)

    def setting(
        self,
        name: str,
        default: Any,
        doc: str,
        check: Callable[[str, Any], None] | None = None,
        affects: str = "",
        logged: bool = False,
    ) -> None:
        """The solver hears of it as `affects`. If `logged`, the log gets its line of the manual."""
        DEFAULTS[name] = default

        def assign(w: World, value: Any) -> None:
            if check:
                check(name, value)
            if logged:
                w.note(f"{name}: {doc}")
            if value != w[name]:
                w.settings[name] = value
                w.changed(affects or "setting")

        self.variable(name, type(default), lambda w: w[name], doc, assign)

    def quantity(self, name: str, unit: str, components: int, mean: Any = None) -> Callable[[F], F]:
        """For a function of a `View`, which a custom field can compile."""

        def declare(parts: Any) -> Any:
            kind = kinds.field_kind(components)
            self.constant(name, kind(name, unit, components, parts, mean), doc_of(parts, unit))
            return parts

        return declare

    def _measured(self, kind: type[Quantity], name: str, unit: str, components: int) -> Any:
        def declare(measure: Any) -> Any:
            def parts(view: View) -> kinds.Parts:
                return view.measured(measure, components)

            is_value = kind in (kinds.ScalarValue, kinds.VectorValue)
            made = kind(name, unit, components, parts, measure if is_value else None)
            self.constant(name, made, doc_of(measure, unit))
            return measure

        return declare

    def field(self, name: str, unit: str, components: int = 1) -> Callable[[F], F]:
        """For a function of the world that gives an array by cell."""
        return self._measured(kinds.field_kind(components), name, unit, components)

    def value(self, name: str, unit: str, components: int = 1) -> Callable[[F], F]:
        """For a function of the world that gives one number or one vector."""
        kind = kinds.ScalarValue if components == 1 else kinds.VectorValue
        return self._measured(kind, name, unit, components)
