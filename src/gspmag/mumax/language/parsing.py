"""Text to a tree, within limits on its size, and a tree back to text."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import accumulate
from pathlib import Path
from typing import Any

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken
from lark.lark import PostLex

from gspmag.errors import InputError, InputWarning

MOST_CHARACTERS = 20_000_000
MOST_BRACKETS = 200  # that are open at once
MOST_LEVELS = 5_000  # of a tree: a chain of operators, methods or `else if` has one for each link

_ENDS_A_STATEMENT = {"NAME", "NUMBER", "STRING", "COUNT", "RPAR", "RSQB", "RBRACE"}
_PLAIN = {"NAME", "NUMBER", "STRING", "COMMA", "LPAR", "RPAR"}
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_LEFT_OUT = {"func", "var", "import", "package", "switch", "return", "break", "continue", "goto"}
_HINTS = {
    "^": "a power is pow(x, y)",
    "%": "a remainder is mod(x, y)",
    "#": "a comment starts with //",
    "'": "a text stands in double quotes",
    '"': "this text does not end on its line",
    "/": "this comment never ends",
}


class ScriptError(InputError):
    """Its message names the file, the line and the column."""


@dataclass(frozen=True)
class Source:
    name: str
    text: str

    def error(self, place: Any, message: str) -> ScriptError:
        """`place` is a tree, or has a line and a column."""
        while isinstance(place, Tree):
            place = next((child for child in place.children if child is not None), None)
        line, column = getattr(place, "line", None) or 1, getattr(place, "column", None) or 1
        text = self.text.split("\n", line)[line - 1]
        start = max(0, column - 70)
        shown = "".join(c if c.isprintable() else " " for c in text[start : start + 100])
        where = f"{self.name}: line {line}, column {column}"
        return ScriptError(f"{where}: {message}\n    {shown}\n    {' ' * (column - start - 1)}^")


class _Refusal(Exception):
    pass


def _lacks_only_its_last_bracket(statement: list[Token]) -> bool:
    """As in f(1, g(2). With no operator in it, the bracket has no other place that fits."""
    types = [token.type for token in statement]
    is_call = types[:2] == ["NAME", "LPAR"] and types[-1] == "RPAR"
    depths = list(accumulate((kind == "LPAR") - (kind == "RPAR") for kind in types))
    return is_call and _PLAIN.issuperset(types) and depths[-1] == 1 and 0 not in depths[1:]


class _Lines(PostLex):
    always_accept = ("LINE_END", "LONG_COMMENT")

    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        opened: list[Token] = []
        statement: list[Token] = []
        last, ended = "", None
        for token in stream:
            if token.type in self.always_accept:
                if "\n" in token and last in _ENDS_A_STATEMENT and ended is None:
                    ended = token
                continue
            if ended is not None and token != ")":
                if token.type == "NAME" and _lacks_only_its_last_bracket(statement):
                    slip = f"line {ended.line}: a ) is missing at its end, and was added"
                    warnings.warn(f"{slip}. mumax3 would refuse it", InputWarning, stacklevel=1)
                    yield Token.new_borrow_pos("RPAR", _CLOSING[opened.pop()], ended)
                if opened and opened[-1] != "{":
                    raise _Refusal(opened[-1], f"this {opened[-1]} is not closed at the line's end")
                yield Token.new_borrow_pos("_END", "\n", ended)
                statement = []
            last, ended = token.type, None
            statement.append(token)
            if token in _CLOSING:
                opened.append(token)
                if len(opened) > MOST_BRACKETS:
                    raise _Refusal(token, f"brackets may be nested at most {MOST_BRACKETS} deep")
            elif opened and token == _CLOSING[opened[-1]]:
                opened.pop()
            elif token.type == "NAME" and token in _LEFT_OUT:
                raise _Refusal(token, f"{token} is no part of mumax3's language")
            yield token
        if opened:
            raise _Refusal(opened[-1], f"this {opened[-1]} is never closed")


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text()
    return Lark(grammar, start="script", parser="lalr", lexer="basic", postlex=_Lines())


def _unexpected(token: Token) -> str:
    if token.type == "$END":
        return "the script ends in the middle of a statement"
    if token == "\n":
        return "the line ends too early"
    hint = ": it must stand on the line of the } before it" if token == "else" else ""
    return f"{token[:40]} is not expected here{hint}"


def parse(source: Source) -> Tree[Token]:
    if len(source.text) > MOST_CHARACTERS:
        raise ScriptError(
            f"{source.name}: a script may have {MOST_CHARACTERS:,} characters at most"
        )
    try:
        tree = _parser().parse(source.text)
    except _Refusal as refusal:
        raise source.error(*refusal.args) from None
    except UnexpectedCharacters as error:
        hint = _HINTS.get(error.char, "it is no part of the language")
        raise source.error(error, f"{error.char!r} is not expected here: {hint}") from None
    except UnexpectedToken as error:
        raise source.error(error.token, _unexpected(error.token)) from None
    level = [tree]
    for _ in range(MOST_LEVELS):
        level = [child for node in level for child in node.children if isinstance(child, Tree)]
        if not level:
            return tree
    raise source.error(level[0], f"an expression may have at most {MOST_LEVELS:,} levels")


_LAYOUTS = {
    "define": "{} {} {}",
    "assign": "{} {} {}",
    "for": "{} {}; {}; {} {}",
    "while": "{} {} {}",
    "group": "({})",
    "call": "{}({})",
    "method": "{}.{}({})",
    "index": "{}[{}]",
}


def text_of(node: Any, spaced: bool = True) -> str:
    """In one fixed layout with no comments, close to that of mumax3's log."""
    if not isinstance(node, Tree):
        return "" if node is None else str(node)
    kind, many = node.data, len(node.children) > 1
    inner = kind != "binary" and (spaced and not many if kind == "arguments" else spaced)
    parts = [text_of(child, inner) for child in node.children]
    if kind == "script":
        return "\n".join(parts)
    if kind == "block":
        return "\n\t".join(["{", *(part.replace("\n", "\n\t") for part in parts)]) + "\n}"
    if kind == "if":
        return " ".join(parts[:3]) + (f" else {parts[3]}" if parts[3] else "")
    if kind in _LAYOUTS:
        return _LAYOUTS[kind].format(*parts)
    wide = kind == "binary" and (spaced or parts[2].startswith(("-", "+")))
    return (", " if kind == "arguments" else " " * wide).join(parts)
