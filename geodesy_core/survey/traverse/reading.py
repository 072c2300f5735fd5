"""A traverse file: stations in travel order, with their angles or bearings, sides and known points."""

import csv
import io
import math
from collections.abc import Callable, Sequence
from functools import partial

from geodesy_core.geodesy.traverse import Traverse
from geodesy_core.survey.sources import Source
from geodesy_core.survey.tables import Record, TableFile
from geodesy_core.survey.traverse import by_lines
from geodesy_core.survey.traverse.columns import FIELDS, Stop, angle_of, bearing_of, is_aimed, left_hand, stops_of
from geodesy_core.survey.traverse.forms import HANGING, UNORIENTED
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import LANGUAGES, _, quoted, translations

SHORTEST_SIDE, LONGEST_SIDE, FARTHEST_POINT = 0.001, 1e6, 1e9


def read_traverse(
    source: Source,
    *,
    packed: bool = False,
    columns: str = "",
    worksheet: str = "",
    tell: Callable[[str], object] = lambda line: None,
) -> Traverse:
    """Closed or hanging with one known point, and connecting with its first and last known.

    `tell` hears how the file was understood, where there is something to say.
    """
    opening = partial(TableFile, source, columns=columns, worksheet=worksheet, foot=True)
    table = opening(FIELDS)
    if lined := by_lines.names_lines(table):
        table = opening((*FIELDS, by_lines.END))
        if "angle" in table.columns:  # a line's angle could be at either end
            raise table.error(table.header_row, "angle", _("Angles need a column of stations, not of lines."))
    if not table.columns.keys() & {"bearing", "rhumb"}:
        table.require("angle")
    records = table.all_records()
    route = _Route(table, list(by_lines.as_stations(records)) if lined else records, packed)
    traverse = route.traverse()
    recomputed = _("It is a finished sheet: all but its measurements and its known ends is computed anew.")
    if line := " ".join([table.understanding(), recomputed * route.finished]).strip():
        tell(line)
    return traverse


class _Route:
    """The stations, once the rows at either end that only orient or close them are set aside."""

    def __init__(self, table: TableFile, records: Sequence[Record], packed: bool) -> None:
        self.table, self.packed = table, packed
        self.stops = stops = stops_of(records)
        self.by_angles = any(it.turns for it in stops) or not any(is_aimed(it.side) for it in stops)
        self.staggered = staggered = any(it.side is not it.row for it in stops)
        derived = bool(table.unused) or (self.by_angles and any(is_aimed(it.side) for it in stops))
        ends = [at for at, it in enumerate(stops[:-1]) if it.goes_on]
        inner = stops[ends[0] + 1 : ends[-1] + 1] if ends else []
        self.finished = (staggered or derived) and len(inner) > (not staggered) and all(it.placed for it in inner)
        """Its coordinates are results, but for those at its ends."""
        self.backsight = stops.pop(0) if self._begins_with_a_sight() else None
        self.foresight = stops.pop() if self._ends_with_a_sight() else None
        if not (self.backsight or self.foresight) and self._only_closes():
            last = stops.pop()
            self.angle_rows = [last.row if last.turns else stops[0].row, *(it.row for it in stops[1:])]
        else:
            self.angle_rows = [it.row for it in stops]

    def _begins_with_a_sight(self) -> bool:
        """A backsight may also give its distance to the known station that follows it."""
        first, following = self.stops[0], self.stops[1:2]
        measured_to = (
            self.by_angles
            and not (self.finished or self.staggered)
            and first.placed
            and any(it.placed for it in following)
        )
        return not first.turns and (measured_to or (not first.goes_on and (first.placed or is_aimed(first.side))))

    def _ends_with_a_sight(self) -> bool:
        if len(self.stops) < 2 or self.stops[-1].turns or self.stops[-1].goes_on:
            return False
        before, last = self.stops[-2:]
        if not before.goes_on:
            return before.placed or (last.placed and last.name != self.stops[0].name)
        beyond_the_end = before.placed and last.placed and len(self.stops) > 2 and last.name != self.stops[0].name
        return self.by_angles and beyond_the_end and not (self.finished or self.staggered)

    def _only_closes(self) -> bool:
        """The last row repeats a polygon's first station, and adds nothing but perhaps that station's angle."""
        if len(self.stops) < 3:
            return False
        first, before, last = self.stops[0], *self.stops[-2:]
        agrees = not last.placed or (first.placed and abs(_point(first.row) - _point(last.row)) < 1e-6)
        return (
            first.name == last.name
            and before.goes_on
            and agrees
            and not last.goes_on
            and not (last.turns and first.turns)
        )

    def _titled(self, title: str) -> bool:
        """Our own sheet says in its title what its numbers cannot."""
        titles = (translations(code, "messages").get(title, title) for code in LANGUAGES)
        return self.staggered and any(map(self.table.title.startswith, titles))

    def traverse(self) -> Traverse:
        stops, count, file = self.stops, len(self.stops), self.table.source.name
        places = [place for place, it in enumerate(stops) if it.placed]
        if self.finished:
            places = [places[0], places[-1]][: 1 if stops[-1].goes_on and not self.foresight else 2]
        if self._titled(HANGING):
            places = places[:1]
        known = {place: _point(stops[place].row) for place in places}
        closed = len(known) < 2 and bool(stops) and (stops[-1].goes_on or stops[-1].turns)
        if count < (3 if closed else 2):
            text = _("{file} has too few stations: {count}. A closed traverse needs 3, and a connecting one 2.")
            raise InputError(text.format(file=file, count=count))
        names = _names([it.row for it in stops], loop=len(known) == 2 and known.get(0) == known.get(count - 1))
        angles = self._angles(closed) if self.by_angles else []
        if not known:
            raise InputError(_("{file} has no known point. Fill in x and y of a station.").format(file=file))
        if closed:
            self._check_closed()
        else:
            self._check_open(places)
        sides = [it.side for it in (stops if closed else stops[:-1])]
        return Traverse(
            names,
            angles,
            [_side(record) for record in sides],
            known,
            _sight(self.backsight, known.get(0)),
            _sight(self.foresight, known.get(count - 1)),
            [] if self.by_angles else [bearing_of(record, self.packed) for record in sides],
            self._orientation(closed) if self.by_angles else {},
            left_hand(self.table),
        )

    def _angles(self, closed: bool) -> list[float]:
        """An end that has no sight needs no angle."""
        ends = () if closed else ((self.stops[0], self.backsight), (self.stops[-1], self.foresight))
        spared = [end.row.row for end, sight in ends if not (end.turns or sight)]
        return [math.nan if it.row in spared else angle_of(it, self.packed) for it in self.angle_rows]

    def _orientation(self, closed: bool) -> dict[str, float]:
        """The known bearings that stand in the file. A sight's coordinates come before its bearing."""
        first, last, rows = self.stops[0], self.stops[-1], {}
        if closed or not (first.turns or last.turns or self._titled(UNORIENTED)):
            rows["first_bearing"] = first.side
        if not closed and first.turns and self.backsight and not self.backsight.placed:
            rows["bearing_in"] = self.backsight.side
        elif not closed and first.turns and not self.backsight and first.row is not first.side:
            rows["bearing_in"] = first.row
        if not closed and last.turns and not (self.foresight and self.foresight.placed):
            rows["bearing_out"] = last.side
        return {name: bearing_of(record, self.packed) for name, record in rows.items() if is_aimed(record)}

    def _check_closed(self) -> None:
        if sight := self.backsight or self.foresight:
            cause = _(
                "With one known station the traverse is closed, and takes no backsight or foresight."
                " To use them, give x and y of the last station too, which may be the first one again."
            )
            raise sight.row.error("", cause)
        if not self.stops[-1].goes_on:
            cause = _(
                "The distance back to the first station is missing. If the traverse hangs, leave this row's angle empty."
            )
            raise self.stops[-1].row.error("distance", cause)

    def _check_open(self, known: Sequence[int]) -> None:
        for place in known:
            if 0 < place < len(self.stops) - 1 and (len(known) > 1 or self.backsight):
                cause = _("Only one station, or else the first and the last, may have coordinates.")
                raise self.stops[place].row.error("x", cause)
        if self.stops[-1].goes_on and not self.foresight:
            cause = _("A connecting traverse ends at this station, so no distance runs from it.")
            raise self.stops[-1].side.error("distance", cause)


def _names(records: Sequence[Record], loop: bool) -> list[str]:
    """A connecting traverse may end where it began. No other station may come twice."""
    names = [record.text("station") for record in records]
    rows: dict[str, int] = {}
    for name, record in zip(names, records, strict=True):
        if not name:
            raise record.error("station", _("The value is missing."))
        if name in rows and not (loop and record is records[-1] and name == names[0]):
            text = _("The station {name} is repeated: it is also in row {row}.")
            raise record.error("station", text.format(name=quoted(name), row=rows[name]))
        rows[name] = record.row
    return names


def _sight(sight: Stop | None, station: complex | None) -> complex | None:
    if not (sight and sight.placed):
        return None
    if station is None:
        raise sight.row.error("x", _("This point gives no direction, since the station beside it has no coordinates."))
    if _point(sight.row) == station:
        raise sight.row.error("x", _("This point coincides with its station, so it gives no direction."))
    return _point(sight.row)


def _point(record: Record) -> complex:
    x, y = (record.number(key) for key in "xy")
    if max(abs(x), abs(y)) > FARTHEST_POINT:
        key = "x" if abs(x) > abs(y) else "y"
        raise record.error(key, _("{value} is too large for a coordinate.").format(value=quoted(record.text(key))))
    return complex(x, y)


def _side(record: Record) -> float:
    if not SHORTEST_SIDE <= (side := record.number("distance")) <= LONGEST_SIDE:
        text = _("The distance is {value}. A side cannot have zero length: it must be from 1 mm to 1000 km.")
        raise record.error("distance", text.format(value=quoted(record.text("distance"))))
    return side


def traverse_text(traverse: Traverse) -> str:
    """The traverse as a plain file that reads back the same."""

    def degrees(angle: float | None) -> str:
        return "" if angle is None or math.isnan(angle) else f"{angle:.11f}".rstrip("0").rstrip(".")

    def coordinates(point: complex | None) -> list[object]:
        return ["", ""] if point is None else [point.real, point.imag]

    def sight(point: complex | None, bearing: float | None = None) -> list[list[object]]:
        return [] if point is None and bearing is None else [["", "", "", *coordinates(point), degrees(bearing)]]

    angles, sides, given = dict(enumerate(traverse.angles)), dict(enumerate(traverse.sides)), traverse.orientation
    bearings = {0: given.get("first_bearing"), len(traverse.stations) - 1: given.get("bearing_out")}
    bearings |= enumerate(traverse.bearings)
    lines = [
        [name, degrees(angles.get(at)), sides.get(at), *coordinates(traverse.known.get(at)), degrees(bearings.get(at))]
        for at, name in enumerate(traverse.stations)
    ]
    angle = {None: "angle", True: "left angle", False: "right angle"}[traverse.left]
    before, after = sight(traverse.backsight, given.get("bearing_in")), sight(traverse.foresight)
    text = io.StringIO()
    header = ["station", angle, "distance", "x", "y", "bearing"]
    csv.writer(text, lineterminator="\n").writerows([header, *before, *lines, *after])
    return text.getvalue()
