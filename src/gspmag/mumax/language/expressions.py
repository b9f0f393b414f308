"""Checks the names and types in an expression, and compiles it to closures."""

import math
from collections import ChainMap
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from difflib import get_close_matches
from functools import partial
from typing import Any

from lark import Token, Tree

from gspmag.mumax.language.library import Function, Library, Variable
from gspmag.mumax.language.parsing import Source
from gspmag.mumax.language.values import (
    CLOCK,
    Curve,
    Expression,
    Live,
    Numbers,
    Run,
    Triple,
    Vector,
    described,
    divide,
    whole,
)

Node = Any  # a tree, or a token

# The kind of the operands, that of the result, and the closure.
_OPERATORS: dict[str, tuple[type, type, Callable[[Run, Run], Run]]] = {
    "+": (float, float, lambda a, b: lambda v: a(v) + b(v)),
    "-": (float, float, lambda a, b: lambda v: a(v) - b(v)),
    "*": (float, float, lambda a, b: lambda v: a(v) * b(v)),
    "/": (float, float, lambda a, b: lambda v: divide(a(v), b(v))),
    "<": (float, bool, lambda a, b: lambda v: a(v) < b(v)),
    ">": (float, bool, lambda a, b: lambda v: a(v) > b(v)),
    "<=": (float, bool, lambda a, b: lambda v: a(v) <= b(v)),
    ">=": (float, bool, lambda a, b: lambda v: a(v) >= b(v)),
    "==": (float, bool, lambda a, b: lambda v: a(v) == b(v)),
    "!=": (float, bool, lambda a, b: lambda v: a(v) != b(v)),
    "&&": (bool, bool, lambda a, b: lambda v: a(v) and b(v)),
    "||": (bool, bool, lambda a, b: lambda v: a(v) or b(v)),
}


def literal(value: Any) -> Expression:
    return Expression(type(value), lambda v: value, constant=True)


def _calling(call: Callable[..., Any], runs: Sequence[Run]) -> Run:
    if len(runs) == 1:
        (a,) = runs
        return lambda v: call(a(v))
    if len(runs) == 2:
        a, b = runs
        return lambda v: call(a(v), b(v))
    return lambda v: call(*[run(v) for run in runs])


def _element(values: Sequence[Any], index: int) -> Any:
    if not 0 <= index < len(values):
        raise ValueError(f"the index {index} is not within 0 to {len(values) - 1}")
    return values[index]


def _nearest(name: str, known: Iterable[str]) -> str:
    spelling = {each.lower(): each for each in known}
    close = get_close_matches(name.lower()[:100], spelling, n=1)
    return f". Did you mean {spelling[close[0]]}?" if close else ""


class Expressions:
    def __init__(self, library: Library, host: Any, source: Source) -> None:
        self.library, self.host, self.source = library, host, source
        self.scope: ChainMap[str, tuple[str, int, Any]] = ChainMap()  # spelling, slot, kind
        self.slots: list[Any] = [None]
        self.lives: list[Expression] = []
        self.texts: list[tuple[Any, str, Source, Node]] = []  # literals, and the kind they serve as
        self.used: set[str] = set()  # the built-in names, in lower case
        self._unread: dict[int, Exception] = {}  # by slot, of variables that must be read
        self._is_live = False

    def new_slot(self) -> int:
        self.slots.append(None)
        return len(self.slots) - 1

    def compile(self, node: Node) -> Expression:
        return getattr(self, f"_{node.data}")(*node.children)

    def value(self, node: Node) -> Expression:
        if (expression := self.compile(node)).kind is None:
            raise self.source.error(node, "this call gives no value")
        return expression

    def typed(self, node: Node, kind: Any, role: str) -> Expression:
        if not issubclass(kind, Live):
            return self.converted(self.value(node), kind, node, role)
        outer, self._is_live = self._is_live, True
        self.lives.append(inner := self.typed(node, kind.gives, role))
        self._is_live, number = outer, len(self.lives) - 1
        return Expression(kind, lambda v: Live(number, inner, v))

    def converted(self, given: Expression, kind: Any, node: Node, role: str) -> Expression:
        if issubclass(given.kind, kind) and (given.kind, kind) != (bool, int):
            return given
        if given.kind is str and issubclass(kind, str):
            if given.constant:
                self.texts.append((kind, given.run(None), self.source, node))
            return given
        if (given.kind, kind) in ((int, float), (float, int)):
            change = float if kind is float else whole
            return self.joined(kind, _calling(change, [given.run]), [given], node)
        if (get := self.library.method(given.kind, "get")) and len(get.arguments) == 1:
            answer = self._invoke(get, [given])
            answer = replace(answer, fixed=answer.fixed | answer.sampled, sampled={})
            return self.converted(answer, kind, node, role)
        wanted, found = described(kind), described(given.kind)
        hint = ". Its mean is .Average()" * bool(self.library.method(given.kind, "average"))
        raise self.source.error(node, f"{role} must be {wanted}, but this is {found}{hint}")

    def joined(self, kind: Any, run: Run, parts: list[Expression], node: Node = None) -> Expression:
        """With a `node` it is worked out now, if all its parts are constant."""
        if node is not None and all(part.constant for part in parts):
            try:
                return literal(run(None))
            except ValueError as error:
                raise self.source.error(node, str(error)) from None
        if not self._is_live:
            return Expression(kind, run)
        reads = frozenset().union(*(part.reads for part in parts))
        fixed = {slot: ask for part in parts for slot, ask in part.fixed.items()}
        sampled = {slot: ask for part in parts for slot, ask in part.sampled.items()}
        return Expression(kind, run, False, reads, fixed, sampled)

    def builtin(self, name: Token) -> Function | Variable:
        if (found := self.library.names.get(name.lower())) is not None:
            self.used.add(name.lower())
            return found
        if reason := self.library.refused.get(name.lower()):
            raise self.source.error(name, f"{name} {reason}")
        known = [each.name for each in self.library.names.values()]
        known += [spelling for spelling, _, _ in self.scope.values()]
        raise self.source.error(name, f"{name[:60]} is not defined{_nearest(name, known)}")

    def _number(self, token: Token) -> Expression:
        digits = token.replace("_", "")
        if math.isinf(value := float(digits)):
            raise self.source.error(token, "this number is too large")
        return literal(
            int(digits.lstrip("0") or 0) if digits.isdigit() and value < 2**63 else value
        )

    def _string(self, token: Token) -> Expression:
        return literal(str(token[1:-1]))  # mumax3 knows no escapes

    def _group(self, inner: Node) -> Expression:
        return self.compile(inner)

    def _name(self, name: Token) -> Expression:
        if name.lower() in self.scope:
            _, slot, kind = self.scope[name.lower()]
            self._unread.pop(slot, None)
            return Expression(kind, lambda v: v[slot], reads=frozenset([slot]))
        found = self.builtin(name)
        if isinstance(found, Function):
            raise self.source.error(name, f"{name} is a function, and needs ( ) after it")
        if found.get is None:
            return literal(found.value)
        get, host = found.get, self.host
        asking = Expression(found.kind, lambda v: get(host))
        if found.name == self.library.clock:
            return replace(self._held(asking, CLOCK), reads=frozenset([CLOCK]))
        if not self._is_live:
            return asking
        slot = self.new_slot()
        held = self._held(asking, slot)
        return replace(held, fixed={slot: held.run})

    @staticmethod
    def _held(asking: Expression, slot: int) -> Expression:
        """Its slot may hold the answer already."""
        ask = asking.run
        return replace(asking, run=lambda v: ask(v) if (held := v[slot]) is None else held)

    def _unary(self, sign: Token, operand: Node) -> Expression:
        kind = bool if sign == "!" else float
        inner = self.typed(operand, kind, f"what follows {sign}")
        run = inner.run
        signed = {"!": lambda v: not run(v), "-": lambda v: -run(v), "+": run}[sign]
        return self.joined(kind, signed, [inner], sign)

    def _binary(self, left: Node, sign: Token, right: Node) -> Expression:
        takes, gives, closure = _OPERATORS[sign]
        a, b = (self.typed(side, takes, f"each side of {sign}") for side in (left, right))
        return self.joined(gives, closure(a.run, b.run), [a, b], sign)

    def _index(self, owner: Node, place: Node) -> Expression:
        values, index = self.value(owner), self.typed(place, int, "an index")
        if not issubclass(values.kind, Numbers | Triple):
            raise self.source.error(owner, f"{described(values.kind)} takes no index")
        if values.kind is Vector and index.constant and not 0 <= index.run(None) < 3:
            raise self.source.error(place, "a vector's index is 0, 1 or 2")
        run = _calling(_element, [values.run, index.run])
        return self.joined(int if values.kind is Triple else float, run, [values, index])

    def _call(self, name: Token, given: Tree[Token]) -> Expression:
        if name.lower() not in self.scope and isinstance(found := self.builtin(name), Function):
            arguments = self._arguments(name, found.arguments, found.variadic, given)
            call = self._invoke(found, arguments)
            is_vector = found.kind is Vector and [*found.arguments.values()] == [float] * 3
            return replace(call, parts=tuple(arguments)) if is_vector else call
        if (curve := self._name(name)).kind is not Curve:
            raise self.source.error(name, f"{name} is {described(curve.kind)}, and no function")
        (x,) = self._arguments(name, {"x": float}, False, given)
        return self.joined(float, lambda v: curve.run(v).at(x.run(v)), [curve, x])

    def _method(self, node: Node, name: Token, given: Tree[Token]) -> Expression:
        owner = self.value(node)
        if (found := self.library.method(owner.kind, name)) is None:
            known = [each.name for each in self.library.methods_of(owner.kind).values()]
            lack = f"has no method {name[:60]}{_nearest(name, known)}"
            if reason := self.library.refused.get(f".{name.lower()}"):
                raise self.source.error(name, f"{name} {reason}")
            raise self.source.error(name, f"{described(owner.kind)} {lack}")
        kinds = dict(list(found.arguments.items())[1:])
        return self._invoke(found, [owner, *self._arguments(name, kinds, found.variadic, given)])

    def _arguments(
        self, name: Token, kinds: dict[str, Any], variadic: bool, given: Tree[Token]
    ) -> list[Expression]:
        nodes, count = given.children, len(kinds)
        if len(nodes) < count or (len(nodes) > count and not variadic):
            wanted = f"{name}({', '.join(kinds)}) takes {count} argument{'s' * (count != 1)}"
            raise self.source.error(name, f"{wanted}{' or more' * variadic}, not {len(nodes)}")
        named = zip(nodes, kinds.items(), strict=False)
        checked = [self.typed(node, kind, f"{key} of {name}") for node, (key, kind) in named]
        return checked + [self.value(node) for node in nodes[count:]]

    def _invoke(self, function: Function, arguments: list[Expression]) -> Expression:
        host, runs = self.host, [argument.run for argument in arguments]
        if function.context == "frame":
            runs.insert(0, lambda v: host.frame)
        call = partial(function.call, host) if function.context == "w" else function.call
        result = self.joined(function.kind, _calling(call, runs), arguments)
        if function.context != "w" or not self._is_live:
            return result
        slot = self.new_slot()
        held = self._held(result, slot)
        return replace(held, sampled={slot: held.run})
