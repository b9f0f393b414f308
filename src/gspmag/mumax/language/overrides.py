"""NAME=VALUE from the command line, in place of a value at the top of a script."""

from collections.abc import Sequence
from typing import Any

from lark import Token, Tree

from gspmag.errors import InputError
from gspmag.mumax.language.parsing import Source, parse


def _value(text: str, old: Any, name: Token, setting: str) -> Any:
    """It stands at the place of the old one, and keeps its kind where that is plain to see."""
    if old.data == "string" and not text.startswith('"'):
        return Tree("string", [name.update("STRING", f'"{text}"')])
    was_whole = old.data == "number" and old.children[0].isdigit()
    if text.isdigit() and not was_whole and old.data in ("number", "unary", "binary"):
        text += ".0"
    nodes: list[Any] = parse(Source(f"--set {setting}", f"x = {text}")).children
    if len(nodes) != 1:
        raise InputError(f"--set {setting}: the value must be one expression")
    for token in nodes[0].scan_values(lambda child: isinstance(child, Token)):
        token.line, token.column = name.line, name.column
    return nodes[0].children[2]


def overridden(script: Tree[Token], settings: Sequence[str], source: Source) -> list[Any]:
    """The statements. A setting replaces the value of NAME := ..., or of the only NAME = ..."""
    nodes: list[Any] = script.children
    plain = [n for n in nodes if n.data in ("define", "assign") and n.children[1] in (":=", "=")]
    for setting in settings:
        name, equals, text = (part.strip() for part in setting.partition("="))
        if not (name and equals and text):
            raise InputError(f"--set {setting}: write NAME=VALUE")
        found = [node for node in plain if node.children[0].lower() == name.lower()]
        if not found:
            names = ", ".join(dict.fromkeys(node.children[0] for node in plain)) or "nothing"
            raise InputError(
                f"--set {setting}: {source.name} does not set {name} outside its loops and "
                f"branches. It sets {names}"
            )
        first = found[0].children
        if found[0].data == "assign" and len(found) > 1:
            problem = f"{name} is assigned {len(found)} times. Give the script a variable for it"
            raise source.error(found[1], f"--set {setting}: {problem}")
        first[2] = _value(text, first[2], first[0], setting)
    return nodes
