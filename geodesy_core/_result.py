"""What the front door's functions return."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from geodesy_core.sheet import page
from geodesy_core.sheet.table import Table, to_text


@dataclass(frozen=True, eq=False, repr=False)
class Result(Mapping[str, Any]):
    """Values by their keys, unrounded. It prints, and shows in a notebook, as the tables of its sheet."""

    _values: Mapping[str, Any]
    _tables: Callable[[], Sequence[Table | None]]
    warnings: Sequence[str]
    within_tolerance: bool

    def __getitem__(self, key: str) -> Any:
        return self._values[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return "\n\n".join(
            [*(to_text(table) for table in self._tables() if table), *(f"⚠ {it}" for it in self.warnings)]
        )

    def _repr_html_(self) -> str:
        return page.block(page.tables(self._tables()), *map(page.notice, self.warnings))
