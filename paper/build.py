"""Typesets report.pdf from a results folder."""

import dataclasses
import json
import shutil
import tempfile
from pathlib import Path

import typst

from paper import catalogue
from paper.facts import film, schemes, stability, validation
from paper.folder import Results, command_line

_HERE = Path(__file__).parent
_TOPICS = (
    *(schemes.origin, schemes.accuracy, schemes.scheme_a, schemes.cost, schemes.solver),
    *(stability.waves, stability.standing, stability.runs),
    *(film.settings, film.hysteresis, film.switch, film.profiles),
)


def build(results: Results, output: Path, validation_folder: str, is_shipped: bool) -> None:
    beyond = dataclasses.replace(results, folder=Path(validation_folder))
    # Typst reads nothing outside one folder, so text and results meet in a temporary one.
    with tempfile.TemporaryDirectory() as name:
        root = Path(name)
        for folder in (_HERE / "text", results.folder / "figures", results.folder / "tables"):
            shutil.copytree(folder, root / folder.name)
        for file in ("claims.csv", "verdicts.csv"):
            shutil.copy(results.folder / file, root)
        listed = {kind: catalogue.entries(kind) for kind in catalogue.FILES}
        (root / "catalogue.json").write_text(json.dumps(listed))
        facts = {key: fact for topic in _TOPICS for key, fact in topic(results).items()}
        facts |= validation.references(beyond) | validation.magnets(beyond)
        facts["validation_is_shipped"] = is_shipped
        (root / "facts.json").write_text(json.dumps(facts))
        source = root / "text" / "report.typ"
        output.write_bytes(typst.compile(source, root=root, ignore_system_fonts=True))


if __name__ == "__main__":
    given, (target,), (folder, shipped) = command_line()
    build(given, target, folder, bool(shipped))
