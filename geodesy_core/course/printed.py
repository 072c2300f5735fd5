"""The manuals' printed tables, as kept in data/."""

import csv
from functools import cache
from pathlib import Path

from geodesy_core.sheet.example import Printed

DATA = Path(__file__).parent / "data"


@cache
def records(name: str) -> list[dict[str, str]]:
    with (DATA / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def printed_table(table: str) -> tuple[Printed, ...]:
    """One table of the spheroidal geodesy manual, by its number there."""
    return tuple(
        Printed(
            line["key"],
            line["printed"],
            float(line["tolerance"]),
            float(line["recomputed"]) if line["status"] == "erratum" else None,
            line["cause"],
        )
        for line in records("worked-examples.csv")
        if line["table"] == table
    )
