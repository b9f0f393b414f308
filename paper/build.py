"""Typesets report.pdf from a results folder."""

import json
import shutil
import tempfile
from pathlib import Path

import typst

from paper import catalogue
from paper.facts import facts
from paper.folder import Results, command_line

_HERE = Path(__file__).parent


def build(results: Results, output: Path) -> None:
    # Typst reads nothing outside one folder, so text and results meet in a temporary one.
    with tempfile.TemporaryDirectory() as name:
        root = Path(name)
        for folder in (_HERE / "text", results.folder / "figures", results.folder / "tables"):
            shutil.copytree(folder, root / folder.name)
        shutil.copy(results.folder / "claims.csv", root)
        listed = {kind: catalogue.entries(kind) for kind in catalogue.FILES}
        (root / "catalogue.json").write_text(json.dumps(listed))
        (root / "facts.json").write_text(json.dumps(facts(results)))
        source = root / "text" / "report.typ"
        output.write_bytes(typst.compile(source, root=root, ignore_system_fonts=True))


if __name__ == "__main__":
    given, (target,), _ = command_line()
    build(given, target)
