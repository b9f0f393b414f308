"""A whole script, checked and compiled before any of it runs."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from typing import Any

from lark import Token, Tree

from gspmag.errors import InputError
from gspmag.mumax.language.expressions import Expressions, Node
from gspmag.mumax.language.library import Library, Variable
from gspmag.mumax.language.overrides import overridden
from gspmag.mumax.language.parsing import MOST_CHARACTERS, MOST_LEVELS, Source, parse, text_of
from gspmag.mumax.language.statements import Block, Host, If, Loop, Simple, Statement
from gspmag.mumax.language.values import Run

MOST_SOURCES = 200  # calls of source(), in all
_TRUE = Tree("name", [Token("NAME", "true")])


@contextmanager
def deep_recursion() -> Iterator[None]:
    """Trees, and shapes that a loop has built, are walked by functions that call themselves."""
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(max(before, 12 * MOST_LEVELS))
    try:
        yield
    finally:
        sys.setrecursionlimit(before)


class Program(Expressions):
    """`read` gives the file that a script includes with source()."""

    def __init__(
        self,
        source: Source,
        library: Library,
        host: Host,
        read: Callable[[str], Source],
        overrides: Sequence[str] = (),
    ) -> None:
        super().__init__(library, host, source)
        self._read, self._places = read, count()
        self._included: list[str] = []
        statements: list[Statement] = []
        texts = []
        with deep_recursion():
            for node in overridden(parse(source), overrides, source):
                texts.append(text_of(node))
                statements += [self._announcement(node, texts[-1]), self._statement(node)]
        for error in self._unread.values():
            raise error
        self._body = Block(statements)
        self.text = "\n".join(texts + self._included)  # without comments and layout

    def run(self, place: int | None = None) -> None:
        """From the start, or on from the work that a statement has left."""
        with deep_recursion():
            if place is None:
                self._body.run(self.slots)
            elif not self._body.resume(self.slots, place):
                raise InputError(f"{self.source.name}: has no statement number {place}")

    def _simple(self, action: Run, node: Node) -> Simple:
        return Simple(action, next(self._places), self.host, self.source, node)

    def _announcement(self, node: Node, text: str) -> Simple:
        return self._simple(lambda v: self.host.begin(text), node)

    def _statement(self, node: Node) -> Statement:
        if node is None:
            return Block([])
        if node.data in ("block", "if", "for", "while"):
            self.scope = self.scope.new_child()
            statement: Statement = getattr(self, f"_{node.data}")(*node.children)
            self.scope = self.scope.parents
            return statement
        if node.data in ("define", "assign", "count"):
            return self._simple(getattr(self, f"_{node.data}")(*node.children), node)
        if node.data == "call" and node.children[0].lower() == "source":
            return self._source(*node.children)
        return self._simple(self.compile(node).run, node)

    def _block(self, *nodes: Node) -> Statement:
        return Block([self._statement(node) for node in nodes])

    def _condition(self, node: Node) -> Run:
        return self._simple(self.typed(node, bool, "a condition").run, node).run

    def _if(self, _: Token, condition: Node, then: Node, otherwise: Node) -> Statement:
        return If(self._condition(condition), self._statement(then), self._statement(otherwise))

    def _for(self, _: Token, first: Node, condition: Node, each: Node, body: Node) -> Statement:
        start, holds = self._statement(first), self._condition(condition or _TRUE)
        after = self._statement(each)
        return Block([start, Loop(holds, Block([self._statement(body), after]))])

    def _while(self, keyword: Token, condition: Node, body: Node) -> Statement:
        return self._for(keyword, None, condition, None, body)

    def _source(self, name: Token, given: Node) -> Statement:
        if [node.data for node in given.children] != ["string"]:
            raise self.source.error(name, "source takes one file name, written in quotes")
        if len(self._included) >= MOST_SOURCES or sum(map(len, self._included)) > MOST_CHARACTERS:
            limits = f"{MOST_SOURCES} files and {MOST_CHARACTERS:,} characters"
            raise self.source.error(name, f"source is limited to {limits}. Does it go in a circle?")
        file = given.children[0].children[0][1:-1]
        inner = Simple(lambda v: self._read(file), -1, self.host, self.source, name).run(None)
        tree = parse(inner)
        self._included.append(text_of(tree))
        outer, self.source = self.source, inner
        block = self._block(*tree.children)
        self.source = outer
        return block

    def _define(self, name: Token, _: Token, node: Node) -> Run:
        value, key = self.value(node), name.lower()
        if key in self.scope.maps[0]:
            raise self.source.error(name, f"{name} is defined already. To change it, write =")
        taken, slot = self.library.names.get(key), self.new_slot()
        if len(self.scope.maps) == 1 and isinstance(taken, Variable) and taken.set:
            advice = "To set it, write =. Upper and lower case count as the same"
            error = self.source.error(name, f"{taken.name} is built in. {advice}")
            if key not in self.library.recent:
                raise error
            self._unread[slot] = error  # then it was meant as the built-in one
        self.scope[key] = str(name), slot, value.kind
        return _storing(slot, value.run)

    def _assign(self, name: Token, sign: Token, node: Node) -> Run:
        if sign != "=":
            operator = sign.update(value=sign[0])
            node = Tree("binary", [Tree("name", [name]), operator, node])
        if name.lower() in self.scope:
            _, slot, kind = self.scope[name.lower()]
            return _storing(slot, self.typed(node, kind, name).run)
        found: Any = self.builtin(name)
        if not getattr(found, "set", None):
            raise self.source.error(name, f"{found.name} cannot be assigned")
        run, host = self.typed(node, found.takes or found.kind, found.name).run, self.host
        return lambda v: found.set(host, run(v))

    def _count(self, name: Token, sign: Token) -> Run:
        return self._assign(name, sign, Tree("number", [sign.update("NUMBER", "1")]))


def _storing(slot: int, run: Run) -> Run:
    def store(v: Any) -> None:
        v[slot] = run(v)

    return store
