"""A table as it is to be shown, before it becomes HTML, Typst or plain text."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Literal

from geodesy_core.formula.symbols import flat, subscripts

Style = Literal["text", "number", "symbol", "code", "note"]
Tone = Literal["", "good", "bad", "warn", "muted", "strong"]


@dataclass(frozen=True)
class Cell:
    """Text is always shown as it is, except that a symbol's σ_1 or A_{1,2} gets its subscript."""

    text: str = ""
    style: Style = "text"
    tone: Tone = ""
    above: str = ""
    """A correction, written in red over the value."""
    rows: int = 1
    columns: int = 1
    words: str = ""
    """In a heading: what the column holds, written over its symbol. A terminal has no room for it."""


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[Cell]
    body: Sequence[Sequence[Cell]]
    wide: bool = False
    """Needs a landscape page."""
    subheader: Sequence[Cell] = ()
    """A second line of headings, under those of the first that do not span both."""

    @property
    def head(self) -> list[Sequence[Cell]]:
        return [self.header, self.subheader] if self.subheader else [self.header]

    @property
    def ruled(self) -> bool:
        """Staggered rows and grouped headings need lines all round their cells."""
        return bool(self.subheader) or any(cell.rows > 1 for line in self.body for cell in line)


def symbol_html(symbol: str) -> str:
    return "".join(escape(text) + (f"<sub>{escape(low)}</sub>" if low else "") for text, low in subscripts(symbol))


def to_html(table: Table) -> str:
    def element(tag: str, cell: Cell) -> str:
        text = symbol_html(cell.text) if cell.style == "symbol" else escape(cell.text)
        above = f'<span class="above">{escape(cell.above)}</span>' if cell.above else ""
        words = f'<span class="words">{escape(cell.words)}</span>' if cell.words else ""
        spans = f' rowspan="{cell.rows}" colspan="{cell.columns}"' if cell.rows * cell.columns > 1 else ""
        return f'<{tag} class="{cell.style} {cell.tone}"{spans}>{words}{above}{text}</{tag}>'

    def lines(tag: str, cells: Sequence[Sequence[Cell]]) -> str:
        return "".join(f"<tr>{''.join(element(tag, cell) for cell in line)}</tr>" for line in cells)

    caption = f"<caption>{escape(table.title)}</caption>" if table.title else ""
    head, body = lines("th", table.head), lines("td", table.body)
    ruled = ' class="ruled"' if table.ruled else ""
    return f'<div class="scroll"><table{ruled}>{caption}<thead>{head}</thead><tbody>{body}</tbody></table></div>'


def to_text(table: Table) -> str:
    """Aligned columns for a terminal. A cell that spans stands in its first place."""
    grid: dict[tuple[int, int], Cell] = {}
    for y, line in enumerate([*table.head, *table.body]):
        x = 0
        for cell in line:
            while (y, x) in grid:
                x += 1
            grid |= {(y + down, x + right): Cell() for down in range(cell.rows) for right in range(cell.columns)}
            grid[y, x] = cell

    def text(cell: Cell) -> str:
        shown = (flat(cell.text) if cell.style == "symbol" else cell.text).replace("\u202f", " ")
        return f"{shown} ({cell.above})" if cell.above else shown

    widths: dict[int, int] = {}
    for (_y, x), cell in grid.items():
        widths[x] = max(widths.get(x, 0), 0 if cell.columns > 1 else len(text(cell)))
    lines = [table.title]
    for y in range(len(table.head) + len(table.body)):
        cells = [(grid.get((y, x), Cell()), widths[x]) for x in sorted(widths)]
        lines.append(
            "  ".join(f"{text(cell):{'>' if cell.style == 'number' else '<'}{width}}" for cell, width in cells)
        )
    return "\n".join(line.rstrip() for line in lines if line.strip())
