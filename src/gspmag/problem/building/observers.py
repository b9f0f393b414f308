"""From the names in `columns`, `save`, `until` and `window` to the observers of a stage."""

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from typing import Any

from gspmag.magnet.grid import Array
from gspmag.observers import Column, Snapshots, Until, Window
from gspmag.observers.condition import Condition
from gspmag.observers.quantities import find
from gspmag.problem.building.layout import Layout
from gspmag.problem.reading import schema
from gspmag.problem.reading.schema.observers import Watched
from gspmag.stages import Stage
from gspmag.stages.watch import Observer
from gspmag.terms.term import Term

_OF_A_TERM = r"\b(E|H|torque|energy_density)_{}(?=(_[xyz])?(_J|_A_per_m)?(?![\w-]))"


class Saved(Snapshots):
    """It learns where to `store` once the problem has a folder."""

    store: Callable[[int, float, Array], None]

    def __init__(self, quantity: str, every: float | None, region: Any, name: str) -> None:
        super().__init__(quantity, every, lambda *shot: self.store(*shot), region, name)


class Watchers:
    """Those of one stage. `term_names` are all of its magnet's, and `terms` the file's by name."""

    def __init__(self, layout: Layout, terms: dict[str, Term], term_names: list[str]) -> None:
        self._layout, self._terms, self._term_names = layout, terms, term_names

    def _by_columns(self, text: str) -> str:
        """A term may go by its name in the file, as in H_kick, where that is no column's."""
        for name, term in self._terms.items():
            if name not in (*self._term_names, "total"):
                text = re.sub(_OF_A_TERM.format(name), rf"\1_{term.name}", text)
        return text

    def _mask(self, table: Any) -> Array | None:
        return None if table.region is None else self._layout.region(table.region)

    def knows(self, table: Watched) -> bool:
        with suppress(ValueError):
            return bool(find(self._by_columns(table.quantity), self._term_names))
        return False

    def column(self, table: Watched) -> Column:
        regions = None if table.region is None else {table.region: self._mask(table)}
        return Column(self._by_columns(table.quantity), table.every, regions)

    def saved(self, table: Watched) -> Saved:
        quantity = find(self._by_columns(table.quantity), self._term_names).name
        name = "_".join(filter(None, (quantity, table.region)))
        return Saved(quantity, table.every, self._mask(table), name)

    def window(self, table: Any) -> Window:
        stay = [self._terms[name].name if name in self._terms else name for name in table.stay]
        beyond = table.beyond or ("repeat" if self._layout.grains else None)
        return Window(table.follow, table.axis, self._mask(table), table.entering, beyond, stay)

    def until(self, text: str, observers: list[Observer], own_columns: Collection[str]) -> Until:
        """Names are looked up now, so that a slip of the pen does not show only hours later."""
        text, columns = self._by_columns(text), [o for o in observers if isinstance(o, Column)]
        for name in (comparison.name for comparison in Condition(text).comparisons):
            if name not in own_columns and not any(column.unit_of(name) for column in columns):
                find(name, self._term_names)
        return Until(text)

    def of_all_stages(self, tables: list[Watched], stage: Stage) -> Iterator[Watched]:
        """Those of [output] that this stage can take. Only a run has intervals."""
        for table in filter(self.knows, tables):
            yield table if stage.in_time else table.model_copy(update={"every": None})

    def attach(
        self, stage: Stage, table: Any, output: schema.OutputTable, own_columns: Collection[str]
    ) -> None:
        columns = dict.fromkeys([*self.of_all_stages(output.columns, stage), *table.columns])
        fields = dict.fromkeys([*self.of_all_stages(output.save, stage), *table.save])
        # Where [output] and the stage name the same, the stage's interval holds.
        by_name = {(each.quantity, each.region): each for each in columns}
        observers: list[Observer] = [
            self.column(each)
            for each in by_name.values()
            if f"{'mx' if each.quantity == 'm' else each.quantity}_{each.region}" not in own_columns
        ]
        observers += {saved.name: saved for saved in map(self.saved, fields)}.values()
        if getattr(table, "window", None):
            observers.append(self.window(table.window))
        for observer in observers:
            observer.check(self._term_names)
        if getattr(table, "until", None) is not None:
            observers.append(self.until(table.until, observers, own_columns))
            observers[-1].check(self._term_names)
        stage.watch(observers)
